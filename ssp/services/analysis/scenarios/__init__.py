"""What if: variants of the master data, planned beside a base plan."""
