"""Type 7: springs from a node to the ground. Force is positive when the node moves along the direction."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import SpringGroup, Structure


@dataclass(frozen=True, eq=False)
class Springs:
    """Those of all groups, two rows to each: along its direction, then about it."""

    freedoms: Ints  # (rows, 3): the three translations or rotations of the node
    direction: Floats  # (rows, 3)
    stiffness: Floats  # (rows,): zero where the spring does not act in that way
    imposed: Floats  # (rows, 4): movement of the ground end, in element load cases A to D

    def __len__(self) -> int:
        return len(self.stiffness)


def springs(structure: Structure) -> Springs:
    groups = [group for group in structure.groups if isinstance(group, SpringGroup)]
    node = np.concatenate([np.zeros(0, np.int64), *(g.nodes[:, 0] for g in groups)])
    direction = np.vstack([np.zeros((0, 3)), *(g.directions(structure.nodes.xyz) for g in groups)])
    # Round-off in a direction would couple a stiffness of 1e20 to freedoms that it does not touch.
    direction[np.abs(direction) < 1e-14] = 0.0
    return Springs(
        freedoms=(6 * node[:, None] + np.arange(6)).reshape(-1, 3),
        direction=np.repeat(direction, 2, axis=0),
        stiffness=np.concatenate([np.zeros(0), *((g.stiffness[:, None] * g.acts).ravel() for g in groups)]),
        imposed=np.vstack([np.zeros((0, 4)), *(np.outer(g.imposed * g.acts, g.factors) for g in groups)]),
    )
