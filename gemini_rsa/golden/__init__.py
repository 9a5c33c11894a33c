"""Results against golden files."""
