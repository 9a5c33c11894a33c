"""Problems back to cards and keyword lines."""
