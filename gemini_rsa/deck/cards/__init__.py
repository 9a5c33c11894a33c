"""Cards as columns of text: the catalogue of them, reading them, and telling damage."""
