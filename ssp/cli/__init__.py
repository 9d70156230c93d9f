"""Typer commands: build a request, call one service, print its result."""
