"""Text to problem and back."""
