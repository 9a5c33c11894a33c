"""Ground motion: spectra and records."""
