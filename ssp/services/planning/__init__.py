"""From master data to a stored plan."""
