"""The cards of a model: nodes, element groups, masses and loads."""
