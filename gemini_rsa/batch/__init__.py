"""One deck to one output, and many decks at once."""
