"""Results to listings, data files and pages."""
