"""Sails plans through random delays, and makes plans that stand up to them."""
