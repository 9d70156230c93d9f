"""Stored plans: finding, approving, comparing, verifying and exporting them."""
