"""Other programs' results, for the combine command."""
