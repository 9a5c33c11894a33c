"""What every analysis shares: the solved model, its states, and the quantities that are linear in them."""
