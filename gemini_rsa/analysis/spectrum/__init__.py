"""The spectrum case: its sources, its rules and its peaks."""
