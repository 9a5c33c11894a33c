"""Floor spectra: the response spectra of a structure's own motion, for what stands in it."""
