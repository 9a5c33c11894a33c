"""Many decks at once, and results against golden or published values."""
