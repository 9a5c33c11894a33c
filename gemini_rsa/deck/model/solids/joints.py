"""Beams and pipes that end on bricks or solids, whose nodes have no rotations."""

from collections.abc import Sequence

import numpy as np

from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.solids.hexahedra import HexahedronGroup
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Ints
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import NONE, ElementGroup, Nodes

_HINT = "run the member on into the solid, slave nodes of the face to its end, or release its moments if a pin is meant"


def warn_of_pinned_members(node_cards: Rows, nodes: Nodes, groups: Sequence[ElementGroup]) -> None:
    """Where a member is alone in bending at a node of solids, and comes from outside them."""
    in_solids, turning = np.zeros(len(nodes), bool), np.zeros(len(nodes), np.int64)
    ends = [np.zeros((0, 2), np.int64)]
    for group in groups:
        if isinstance(group, HexahedronGroup):
            in_solids[group.joined_nodes] = True
        elif isinstance(group, SpringGroup):
            _, about = group.acts.T
            np.add.at(turning, group.joined_nodes[about], 1)
        elif group.dofs_per_node == 6:
            np.add.at(turning, group.joined_nodes, 1)
            ends += [_bending_ends(group)] if group.shape == LINE else []
    node, far_node = np.vstack(ends).T
    is_tied = (nodes.master[:, 3:] != NONE).any(axis=1)
    is_tied[nodes.master[nodes.master != NONE]] = True
    is_lone = in_solids & (turning == 1) & ~is_tied & ~nodes.fixed[:, :3].all(axis=1)
    is_lone &= np.isin(np.arange(len(nodes)), node[~in_solids[far_node]])
    is_clamped = nodes.fixed[:, 3:].all(axis=1)
    for chosen, outcome in (
        (is_lone & ~is_clamped, "a beam or pipe is pinned to them at {}"),
        (
            is_lone & is_clamped,
            "the moment of a beam or pipe goes to the ground, by the fixed rotations of {}",
        ),
    ):
        node_cards.remark(
            chosen, "node", "W247", "node", f"solids take no moment at a node, so {outcome}", _HINT
        )


def _bending_ends(group: ElementGroup) -> Ints:
    """(ends, 2): the node at each end that can take a bending moment, and the node at the other end."""
    ends = np.stack([group.joined_nodes, group.joined_nodes[:, ::-1]], axis=1)
    if isinstance(group, BeamGroup):
        *_, about_2, about_3 = np.moveaxis(group.released.reshape(-1, 2, 6), 2, 0)
        return ends[~(about_2 & about_3)]
    return ends.reshape(-1, 2)
