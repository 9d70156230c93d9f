"""Replays the book of cargoes step by step, to measure a way of planning."""
