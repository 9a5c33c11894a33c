"""Bytes on disk to text and back, with no knowledge of what the text says."""
