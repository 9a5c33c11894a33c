"""Writing a model's cards."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.model.structure import cards_of
from gemini_rsa.model.structure import NONE, Structure


def write_model(punch: Punch, structure: Structure) -> None:
    """Add the cards from the nodes to the load-case cards."""
    nodes, loads = structure.nodes, structure.loads
    if (nodes.master == 0).any():
        raise ValueError("no card can slave a freedom to node 1, as code 1 means fixed")
    codes = np.where(nodes.master == NONE, nodes.fixed, nodes.master + 1)
    punch.table(
        catalogue.NODE,
        node=numbers_of(nodes),
        **by_field(catalogue.FREEDOM_CODES, codes),
        **by_field(catalogue.XYZ, nodes.xyz),
        temperature=nodes.temperature,
    )
    for group in structure.groups:
        cards_of(group).write(punch, group, nodes)
    heavy = np.flatnonzero(structure.masses.any(axis=1))
    punch.card(catalogue.LOAD_COUNT, count=len(heavy) + len(loads.node))
    punch.table(
        catalogue.LOAD,
        node=np.concatenate([heavy, loads.node]) + 1,
        case=np.concatenate([np.zeros_like(heavy), loads.case + 1]),
        **by_field(catalogue.LOAD_VALUES, np.vstack([structure.masses[heavy], loads.values])),
    )
    punch.table(catalogue.LOAD_CASE, **by_field(catalogue.CASES, loads.multipliers))
