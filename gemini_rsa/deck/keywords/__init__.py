"""Keyword lines, and the flags that share their table."""
