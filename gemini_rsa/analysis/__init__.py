"""Problem to results."""
