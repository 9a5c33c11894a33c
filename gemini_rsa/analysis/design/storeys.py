"""Storeys: a cut at the foot of each, and the pairs of nodes that give its drift."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from gemini_rsa.analysis.design.cut_planes import doubts_on_cut, locate_cut, tolerance
from gemini_rsa.model.arrays import AXES, Bools, Ints, horizontal_axes
from gemini_rsa.model.cuts import Cut, LocatedStorey, Storeys
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.structure import NONE, Nodes, Structure
from gemini_rsa.solver.assembly import System

_UNCOUPLED = 1e-9


def locate_storeys(structure: Structure, storeys: Storeys, vertical: int) -> Iterator[LocatedStorey]:
    """From the lowest up. Moments are about a point on each storey's lower level."""
    for number, (bottom, top) in enumerate(pairwise(storeys.levels), 1):
        if top - bottom <= 2 * tolerance(structure):
            message = f"storey {number} is only {top - bottom:.3g} high, so its two levels are one"
            raise InputError(Diagnostic("E452", message, storeys.place))
        cut = Cut(str(number), vertical, bottom, about=storeys.about, place=storeys.place)
        foot = locate_cut(structure, cut, f"the foot of storey {number}")
        about = np.where(np.arange(3) == vertical, bottom, foot.about)
        yield LocatedStorey(replace(foot, about=about), top, _pairs(structure, vertical, bottom, top))


def doubts_on_storeys(structure: Structure, storeys: Sequence[LocatedStorey]) -> Iterator[Diagnostic]:
    """Warn of storeys that have no drift, and of levels that miss their floor's nodes or master."""
    for number, storey in enumerate(storeys, 1):
        cut, subject = storey.foot.cut, f"storey {number}"
        yield from doubts_on_cut(structure, storey.foot, f"the foot of {subject}")
        if not len(storey.pairs):
            axis = AXES[cut.axis].lower()
            message = (
                f"{subject} has no drift: no node at {axis}={storey.top:g} stands straight above one "
                f"at {axis}={storey.bottom:g}"
            )
            yield Diagnostic("W452", message, cut.place, "check the levels, or name two nodes with *DRIFT")
        height, links = structure.nodes.xyz[:, cut.axis], storey.foot.links
        slave, master = links // 6, structure.nodes.master.ravel()[links]
        is_raised = _is_on(structure, cut.axis, storey.bottom)[slave]
        is_raised &= height[master] < (storey.bottom + storey.top) / 2
        if is_raised.any():
            node = master[is_raised][0]
            message = (
                f"node {node + 1} is the master of nodes at the foot of {subject}, but stands "
                f"{height[node] - storey.bottom:.3g} above them, so its mass and loads count in that storey's forces"
            )
            yield Diagnostic("W453", message, cut.place, "to leave them out, use *CUT with groups=")


def held_floors(structure: Structure, system: System, storeys: Sequence[LocatedStorey]) -> list[Diagnostic]:
    """Warn of a shear building: where floors sway but are held against rocking, the restraints take the moment."""
    if not storeys:
        return []
    cut, nodes = storeys[0].foot.cut, structure.nodes
    horizontal = horizontal_axes(cut.axis)
    resists_rocking = _loaded_restraints(nodes, system)[
        :, [cut.axis, *(3 + axis for axis in horizontal)]
    ].any(axis=1)
    sways = ~nodes.fixed[:, horizontal].all(axis=1)
    is_above = nodes.xyz[:, cut.axis] > cut.position + tolerance(structure)
    if not len(held := np.flatnonzero(resists_rocking & sways & is_above)):
        return []
    message = (
        f"restraints above the lowest level, first at node {held[0] + 1}, take part of the overturning moment: "
        "the storeys' moments are those in the elements alone, and not those of the loads above"
    )
    return [Diagnostic("W454", message, cut.place, "free the floors to rock, if the whole moment is wanted")]


def _loaded_restraints(nodes: Nodes, system: System) -> Bools:
    """(nodes, 6): those that some unknown loads. A plane frame is held out of its plane, but never pushes there."""
    own = system.elements.uncancelled_diagonal.reshape(-1, 6).copy()
    slave, freedom = np.nonzero(nodes.master != NONE)
    np.add.at(own, (nodes.master[slave, freedom], freedom), own[slave, freedom])
    # Each term is judged against √(Kii Kjj), which has its units.
    coupling = (
        abs(system.slaving.T @ system.elements.stiffness @ system.T) @ system.uncancelled_diagonal**-0.5
    )
    return nodes.fixed & (own > 0) & (coupling.reshape(-1, 6) > _UNCOUPLED * np.sqrt(own))


def _is_on(structure: Structure, vertical: int, level: float) -> Bools:
    return np.abs(structure.nodes.xyz[:, vertical] - level) <= tolerance(structure)


def _pairs(structure: Structure, vertical: int, bottom: float, top: float) -> Ints:
    """Each node on the top level with each straight below it, but for nodes that only give a direction."""
    from scipy.spatial import KDTree

    nodes, in_use = structure.nodes, (structure.nodes.master != NONE).any(axis=1)
    for named in (nodes.master[nodes.master != NONE], *(group.joined_nodes for group in structure.groups)):
        in_use[named] = True
    upper, lower = (np.flatnonzero(in_use & _is_on(structure, vertical, level)) for level in (top, bottom))
    plan = nodes.xyz[:, horizontal_axes(vertical)]
    below = KDTree(plan[upper]).query_ball_tree(KDTree(plan[lower]), tolerance(structure))
    found = [(node, lower[at]) for node, own in zip(upper, below, strict=True) for at in sorted(own)]
    pairs = np.array(found, np.int64).reshape(-1, 2)
    if len(np.unique(pairs)) == pairs.size:
        return pairs
    # Several sticks may stand on one axis. A node that is joined to one of its partners keeps to those.
    part = _parts(structure, vertical, bottom, top)
    is_joined = part[pairs[:, 0]] == part[pairs[:, 1]]
    return pairs[is_joined | ~np.isin(pairs, pairs[is_joined]).any(axis=1)]


def _parts(structure: Structure, vertical: int, bottom: float, top: float) -> Ints:
    """A label for each node, shared by those that the elements between the two levels join."""
    from scipy.sparse.csgraph import connected_components

    height, slack = structure.nodes.xyz[:, vertical], tolerance(structure)
    is_between = (height >= bottom - slack) & (height <= top + slack)
    edges = [np.zeros((2, 0), np.int64)]
    for group in structure.groups:
        joined = group.joined_nodes[is_between[group.joined_nodes].all(axis=1)]
        edges.append(np.array([joined[:, :-1].ravel(), joined[:, 1:].ravel()]))
    first, second = np.hstack(edges)
    graph = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(len(height), len(height)))
    return np.asarray(connected_components(graph, directed=False)[1], np.int64)
