"""The two halves of a node's six degrees of freedom, in the order of `arrays.DOF_NAMES`."""

TRANSLATIONS = slice(0, 3)
ROTATIONS = slice(3, 6)
