"""The hybrid genetic search."""
