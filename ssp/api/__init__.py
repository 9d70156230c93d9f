"""The Python API: build a request, call one service, return its JSON form. Import from `ssp`."""
