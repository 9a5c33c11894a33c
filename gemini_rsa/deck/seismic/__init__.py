"""The cards of a spectrum problem."""
