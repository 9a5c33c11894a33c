"""What every two-node element gives to the solver, and the rotations that they share."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints, unit


class Members(NamedTuple):
    """A group of elements, each with k results, such as its 12 end forces."""

    nodes: Ints  # (n, 2)
    recovery: Floats  # (n, k, 12): results from the global displacements of both ends
    initial: Floats  # (n, k, 4): results with both ends held, in element load cases A to D
    stiffness: Floats  # (n, 12, 12), global
    loads: Floats  # (n, 12, 4): global loads on the nodes, in cases A to D
    mass: Floats  # (n,): half goes to each end's translations


def axes_from(along: Floats, toward: Floats) -> Floats:
    """(n, 3, 3) with rows axis 1, axis 2 normal to it on the side of `toward`, and 3 = 1 × 2."""
    first = unit(along)
    third = unit(np.cross(first, toward))
    return np.stack([first, np.cross(third, first), third], axis=1)


def from_local(nodes: Ints, axes: Floats, stiffness: Floats, fixed_end: Floats, mass: Floats) -> Members:
    """Members whose results are the forces that the nodes put on their ends, in local axes.

    `axes` is (n, 2, 3, 3), one set for each end; `stiffness` and `fixed_end` are in those axes.
    """
    back = np.repeat(axes, 2, axis=1).swapaxes(2, 3)

    def to_global(local: Floats) -> Floats:
        return (back @ local.reshape(len(local), 4, 3, local.shape[2])).reshape(local.shape)

    recovery = np.ascontiguousarray(to_global(stiffness).swapaxes(1, 2))
    loads = -to_global(fixed_end) if fixed_end.any() else fixed_end
    return Members(nodes, recovery, fixed_end, to_global(recovery), loads, mass)
