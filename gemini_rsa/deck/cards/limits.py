"""The most that a deck may ask for. Each is checked before any memory is taken for it."""

LINES = 10_000_000
NODES = 1_000_000  # this and ELEMENTS hold for all the models of a deck together
ELEMENTS = 2_000_000
GROUPS = 10_000
LOAD_CASES = 1_000
MODES = 5_000
SPECTRA = 1_000
POINTS = 100_000
DESIGN_FORCES = 12
MAGNITUDE = 1e50  # leaves room for the products of an analysis
ERRORS = 40
