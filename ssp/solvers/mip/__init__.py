"""The set-packing model over a list of columns, and two ways to search it."""
