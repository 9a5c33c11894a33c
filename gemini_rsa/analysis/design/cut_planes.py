"""What a cut passes through: geometry alone, so that a faulty cut is refused before anything is solved."""

from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from gemini_rsa.analysis.response.axisymmetry import has_resultant
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import AXES, Bools, Floats, Ints
from gemini_rsa.model.cuts import Cut, LocatedCut
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.structure import NONE, Structure

_SAME_PLACE = 1e-3  # of the mean length of the elements' edges: what rounding may do to a coordinate
_GRAZED = 0.02  # of an element's depth: a plane this near its far end was probably meant to be there
_SPLIT = 0.25  # of an element's width: with more than this on each side of a box's edge, it is split


def tolerance(structure: Structure) -> float:
    """Coordinates that differ by no more than this are the same."""
    return _SAME_PLACE * structure.typical_length


def lies_beyond(structure: Structure, cut: Cut) -> Bools:
    """For each node, whether it is beyond the plane. One that is on it is not."""
    return structure.nodes.xyz[:, cut.axis] > cut.position + tolerance(structure)


def locate_cut(structure: Structure, cut: Cut, subject: str) -> LocatedCut:
    """The elements and rigid links with a node beyond the plane and one on or before it. `subject` is for errors."""
    _refuse_misfit(structure, cut, subject)
    beyond, xyz = lies_beyond(structure, cut), structure.nodes.xyz
    elements, acting = {}, np.zeros(len(xyz), bool)
    for row, crossing in _crossing(structure, cut):
        joined = structure.groups[row].joined_nodes[crossing]
        taken = _is_within(structure, cut, (xyz[joined].min(axis=1) + xyz[joined].max(axis=1)) / 2)
        if taken.any():
            elements[row], acting[joined[taken]] = crossing[taken], True
    links = _links(structure, cut, subject)
    acting[links // 6] = acting[structure.nodes.master.ravel()[links]] = True
    if not acting.any():
        _refuse_empty(structure, cut, subject)
    about = np.array(cut.about) if cut.about else xyz[acting & ~beyond].mean(axis=0)
    return LocatedCut(cut, about, elements, links)


def doubts_on_cut(structure: Structure, located: LocatedCut, subject: str) -> Iterator[Diagnostic]:
    """Warn of a plane that just misses some nodes, and of a box that splits elements."""
    yield from _near_miss(structure, located, subject)
    yield from _split_elements(structure, located.cut, subject)


def _crossing(structure: Structure, cut: Cut) -> Iterator[tuple[int, Ints]]:
    """The row of each group that the cut may take, and the rows of its elements that have nodes on both sides."""
    beyond = lies_beyond(structure, cut)
    for row, group in enumerate(structure.groups):
        if not cut.groups or row + 1 in cut.groups:
            sides = beyond[group.joined_nodes]
            if len(crossing := np.flatnonzero(sides.any(axis=1) & ~sides.all(axis=1))):
                yield row, crossing


def _box(structure: Structure, cut: Cut) -> tuple[Floats, Floats]:
    """The least and greatest coordinates of `within`. Across the plane it has no limits: the plane decides there."""
    low, high = np.reshape(cut.within or (-np.inf, np.inf) * 3, (3, 2)).T.astype(float)
    low[cut.axis], high[cut.axis] = -np.inf, np.inf
    return low - tolerance(structure), high + tolerance(structure)


def _is_within(structure: Structure, cut: Cut, points: Floats) -> Bools:
    low, high = _box(structure, cut)
    return np.asarray(((points >= low) & (points <= high)).all(axis=1))


def _links(structure: Structure, cut: Cut, subject: str) -> Ints:
    """The slaved degrees of freedom whose masters are across the plane. A link is in no group."""
    beyond, nodes = lies_beyond(structure, cut), structure.nodes
    slaved = np.flatnonzero((nodes.master.ravel() != NONE) & (not cut.groups))
    slave, master = slaved // 6, nodes.master.ravel()[slaved]
    across = beyond[slave] != beyond[master]
    has_slave, has_master = (_is_within(structure, cut, nodes.xyz[end]) for end in (slave, master))
    if len(halved := np.flatnonzero(across & (has_slave != has_master))):
        message = (
            f"{subject}: node {slave[halved[0]] + 1} is slaved to node {master[halved[0]] + 1} across the plane, "
            "and within= holds only one of them, so the share of that rigid link is not known"
        )
        hint = "add groups= to take elements alone, or move the plane or the box"
        raise InputError(Diagnostic("E451", message, cut.place, hint))
    return slaved[across & has_slave]


def _refuse_misfit(structure: Structure, cut: Cut, subject: str) -> None:
    """Groups that cannot be cut, and a plane through which a body of revolution has no resultant."""
    faults = []
    for number in cut.groups:
        if number > len(structure.groups):
            faults.append(f"names group {number}, but the model has {len(structure.groups)}")
        elif isinstance(structure.groups[number - 1], SpringGroup):
            faults.append(f"names group {number}, whose springs are supports and cross no plane")
    if not has_resultant(structure)[cut.axis]:
        faults.append(f"is across {AXES[cut.axis]}, but an axisymmetric model can be cut only across Z")
    if faults:
        raise InputError(*(Diagnostic("E452", f"{subject} {fault}", cut.place) for fault in faults))


def _refuse_empty(structure: Structure, cut: Cut, subject: str) -> NoReturn:
    axis = AXES[cut.axis].lower()
    joined = np.concatenate([np.zeros(0, np.int64), *(g.joined_nodes.ravel() for g in structure.groups)])
    along = structure.nodes.xyz[joined, cut.axis]
    hint = "an element is cut if it has a node beyond the plane, and one on or before it"
    if any(_crossing(structure, cut)):
        hint = "the plane cuts elements, but within= holds the centre of none"
    elif len(along):
        hint += f"; the model runs from {axis}={along.min():g} to {along.max():g}"
    narrowed = " of its groups" * bool(cut.groups)
    message = f"{subject} at {axis}={cut.position:g} meets no element{narrowed}"
    raise InputError(Diagnostic("E450", message, cut.place, hint))


def _near_miss(structure: Structure, located: LocatedCut, subject: str) -> Iterator[Diagnostic]:
    """A plane a little short of a floor cuts the storey below it. In an irregular mesh, some near misses are chance."""
    cut, height = located.cut, structure.nodes.xyz[:, located.cut.axis] - located.cut.position
    missed: list[int] = []
    is_on_nodes = False
    for row, elements in located.elements.items():
        joined = structure.groups[row].joined_nodes[elements]
        farthest = joined[np.arange(len(joined)), height[joined].argmax(axis=1)]
        missed += farthest[height[farthest] < _GRAZED * np.ptp(height[joined], axis=1)].tolist()
        is_on_nodes |= bool((np.abs(height[joined]) <= tolerance(structure)).any())
    if missed and (is_on_nodes or len(missed) == located.element_count):
        node, axis = min(missed), AXES[cut.axis].lower()
        message = (
            f"{subject} at {axis}={cut.position:g} passes only {height[node]:.3g} short of node {node + 1}, "
            "so it takes the elements before that node, and not those beyond it"
        )
        hint = f"to cut at the node, give {structure.nodes.xyz[node, cut.axis]:.10g}"
        yield Diagnostic("W450", message, cut.place, hint)


def _split_elements(structure: Structure, cut: Cut, subject: str) -> Iterator[Diagnostic]:
    """A box may reach a little into the next wall, but an edge near an element's middle has no clear meaning."""
    low, high = _box(structure, cut)
    for row, crossing in _crossing(structure, cut) if cut.within else ():
        group = structure.groups[row]
        corners = structure.nodes.xyz[group.joined_nodes[crossing]]
        least, most = corners.min(axis=1), corners.max(axis=1)
        inside, width = np.minimum(most, high) - np.maximum(least, low), most - least
        is_split = (inside >= _SPLIT * width).all(axis=1) & (inside < (1 - _SPLIT) * width).any(axis=1)
        if is_split.any():
            message = (
                f"{subject}: an edge of within= runs through group {row + 1} {group.results.noun} "
                f"{crossing[is_split][0] + 1}, which counts whole if its centre is inside, and else not at all"
            )
            yield Diagnostic("W451", message, cut.place, "put the box's edges on lines of nodes")
            return
