"""Frozen dataclasses of arrays: what every other package passes around."""
