"""How requests are declared and read. Light enough to import for `--help`."""
