"""The structure as points and lines, for the formats that draw it."""

from gemini_rsa.model.arrays import Bools
from gemini_rsa.model.structure import NONE, Structure


def nodes_in_use(structure: Structure) -> Bools:
    """All but those that only give a direction, such as a beam's K node, and those that nothing names."""
    nodes = structure.nodes
    used = (structure.masses.astype(bool) & ~nodes.fixed).any(axis=1) | (nodes.master != NONE).any(axis=1)
    used[nodes.master[nodes.master != NONE]] = True
    used[structure.loads.node[structure.loads.values.any(axis=1)]] = True
    for group in structure.groups:
        used[group.joined_nodes] = True
    return used if used.any() else ~used
