"""Compiles a snapshot or a benchmark file to a Problem."""
