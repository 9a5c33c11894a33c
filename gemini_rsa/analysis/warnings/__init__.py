"""Warnings about an analysis that is legal, but may not be what the engineer needs."""
