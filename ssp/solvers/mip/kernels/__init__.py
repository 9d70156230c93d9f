"""The dual simplex method, and branch and bound on it."""
