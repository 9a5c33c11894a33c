"""Rotation about a shell's normal, which no shell resists.

Where the shells at a node lie nearly in one plane, each would resist a sliver of that rotation. The node would then
turn a long way about its normal at almost no cost, and so act as a hinge. Instead such a node is given one normal, and
its shells are made to resist no turn about that: each takes its own turn in its plane for that part of the node's.
The rotation is then exactly idle, so it may be fixed, sprung or free, and no force goes to the ground through it.
"""

from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.spring import Springs
from gemini_rsa.elements.surfaces.facets import vector_area
from gemini_rsa.elements.surfaces.group import blocks
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import NONE, ElementMatrices, Nodes, Structure
from gemini_rsa.model.wording import and_more
from gemini_rsa.solver.dofs import Sparse, scatter

_SMOOTH = np.radians(20)  # a shell that is further from a node's mean plane makes the node a fold
_IN_PLANE = np.radians(10)  # an axis that is nearer to the plane is meant to lie in it
_UNRESISTED = 1e-6  # of the stiffness about the other axes
_NOTHING = 1e-14  # the same, where only round-off may be left


class Drilling(NamedTuple):
    normals: Floats  # (nodes, 3): zero at a fold, and where there is no shell
    bracing: (
        Floats  # (springs, 2): stiffness to add to springs that carry nothing, so that they may be very soft
    )
    diagnostics: tuple[Diagnostic, ...]


class _Axes(NamedTuple):
    """Lines through nodes, about which something other than a shell acts."""

    node: Ints
    direction: Floats
    stiffness: Floats  # infinite for a restraint, and zero for a load or an inertia


class _MemberEnds(NamedTuple):
    """Those of beams and pipes."""

    group: Ints  # its row
    member: Ints  # its row in the group
    node: Ints
    far_node: Ints
    resistance: Floats  # (ends, 3, 3): the stiffness against turning the end, scaled to a trace of 1 or 0


def drilling_of(structure: Structure, springs: Springs, slaving: Sparse) -> Drilling:
    """The normal at each node where the shells are smooth, and what follows from its being idle."""
    count, bracing = len(structure.nodes), np.zeros_like(springs.stiffness)
    shells = [group for group in structure.groups if isinstance(group, ShellGroup)]
    if not shells:
        return Drilling(np.zeros((count, 3)), bracing, ())
    corners = np.vstack([group.joined_nodes for group in shells])
    normals, rigidity = _mean_normals(corners, structure.nodes.xyz), np.zeros(count)
    np.maximum.at(rigidity, corners, np.concatenate([group.rigidity for group in shells])[:, None])

    axes, ends = _axes_at_nodes(structure, springs, slaving), _member_ends(structure)
    is_across = _is_across(axes.direction, normals[axes.node])

    # Unless the rotation is held firmly, the normal must be square to what acts in the plane.
    is_firm = np.bincount(axes.node, is_across & (axes.stiffness >= rigidity[axes.node]), count) > 0
    acting = np.zeros((count, 3, 3))
    np.add.at(acting, ends.node, ends.resistance)
    np.add.at(acting, axes.node[~is_across], _outer(axes.direction[~is_across]))
    loose = np.flatnonzero(normals.any(axis=1) & acting.any(axis=(1, 2)) & ~is_firm)
    normals[loose] = _square_to(acting[loose], normals[loose])

    # A spring that is alone in resisting the rotation, with no load or inertia about it, never extends.
    has_one_axis = (np.bincount(axes.node, is_across, count) == 1) & (_about(acting, normals) < _NOTHING)
    (_, turning), (_, imposed) = springs.stiffness.T, springs.imposed.swapaxes(0, 1)
    is_that_axis = (turning > 0) & _is_across(springs.direction, normals[springs.node])
    carries_nothing = is_that_axis & has_one_axis[springs.node] & ~imposed.any(axis=1)
    bracing = np.outer(carries_nothing * rigidity[springs.node], [0.0, 1.0])
    return Drilling(normals, bracing, _pinned(structure, ends, normals * ~is_firm[:, None], corners))


def release_normals(group: ShellGroup, matrices: ElementMatrices, nodes: Nodes, normals: Floats) -> None:
    """Change the group's matrices in place, so that they resist no turn about the nodes' normals.

    An element with normal z, which turns by ω in its plane, feels θ + n (ω − z·θ)/(z·n) of the rotation θ of a node
    with normal n. That is θ in a rigid motion, and does not change when θ gains a turn about n.
    """
    at_corners, own = normals[group.joined_nodes], unit(vector_area(nodes.xyz[group.joined_nodes]))
    leaning = np.flatnonzero(np.abs(np.cross(at_corners, own[:, None])).max(axis=(1, 2)) > 1e-12)
    for block in blocks(len(leaning)):
        rows = leaning[block]
        normal, z = at_corners[rows], own[rows]
        cosine = np.vecdot(normal, z[:, None])
        scaled = normal / np.where(cosine == 0, 1.0, cosine)[..., None]

        misfit = np.zeros((len(rows), 4, 4, 6))  # ω − z·θ at each corner, from the freedoms of each node
        misfit[..., :3] = group.facets(nodes, rows).spin()[:, None]
        misfit[..., 3:] = -np.eye(4)[:, :, None] * z[:, None, None]
        added = np.zeros((len(rows), 4, 6, 24))
        added[:, :, 3:] = scaled[..., None] * misfit.reshape(-1, 4, 1, 24)
        change = np.eye(24) + added.reshape(-1, 24, 24)

        matrices.stiffness[rows] = change.mT @ matrices.stiffness[rows] @ change
        matrices.recovery[rows] = matrices.recovery[rows] @ change
        if group.factors.any():
            matrices.loads[rows] = change.mT @ matrices.loads[rows]


def _is_across(axis: Floats, normal: Floats) -> Bools:
    """Whether each axis leaves the plane, so that what acts about it acts on a turn about the normal."""
    return np.abs(np.vecdot(axis, normal)) > np.sin(_IN_PLANE)


def _outer(vectors: Floats) -> Floats:
    return vectors[:, :, None] * vectors[:, None, :]


def _about(resistance: Floats, axis: Floats) -> Floats:
    """aᵀ R a, for each row."""
    return np.vecdot(axis, (resistance @ axis[..., None])[..., 0])


def _mean_normals(corners: Ints, xyz: Floats) -> Floats:
    """(nodes, 3): the mean of the shells' normals, whichever way each faces; zero where one is far from it."""
    node, own = corners.ravel(), unit(vector_area(xyz[corners])).repeat(4, axis=0)
    is_first = (np.diff(corners, axis=1, prepend=NONE) != 0).ravel()  # a triangle names a node twice
    node, own = node[is_first], own[is_first]
    any_one, total = np.zeros((2, len(xyz), 3))
    any_one[node] = own
    np.add.at(total, node, own * np.sign(np.vecdot(own, any_one[node]))[:, None])
    normals = unit(total)
    normals[node[np.abs(np.vecdot(own, normals[node])) < np.cos(_SMOOTH)]] = 0.0
    return normals


def _square_to(acting: Floats, normals: Floats) -> Floats:
    """Each normal, tipped a little if that makes it square to every axis about which something acts.

    Otherwise a long turn about the normal would undo a restraint whose axis is all but in the plane.
    """
    values, vectors = np.linalg.eigh(acting)
    free = vectors * (values <= _UNRESISTED * values.sum(axis=1, keepdims=True))[:, None]
    tipped = (free @ (free.mT @ normals[..., None]))[..., 0]
    return np.where(np.linalg.norm(tipped, axis=1, keepdims=True) > np.cos(_SMOOTH), unit(tipped), normals)


def _axes_at_nodes(structure: Structure, springs: Springs, slaving: Sparse) -> _Axes:
    """Those of fixed, slaved and masters' rotations, of rotational springs, of rotary inertias and of moments."""
    nodes, loads = structure.nodes, structure.loads
    is_followed = ((slaving != 0).sum(axis=0) > 1).reshape(-1, 6)
    tied, axis = np.nonzero((nodes.fixed | (nodes.master != NONE) | is_followed)[:, 3:])
    heavy, heavy_axis = np.nonzero(structure.masses[:, 3:])
    _, turning = springs.stiffness.T
    sprung = turning > 0

    # Cards for one node and case add up.
    pairs, pair = np.unique(np.column_stack([loads.node, loads.case]), axis=0, return_inverse=True)
    moments = np.zeros((len(pairs), 3))
    np.add.at(moments, pair.ravel(), loads.values[:, 3:])
    (loaded, _), moments = pairs[moments.any(axis=1)].T, moments[moments.any(axis=1)]
    return _Axes(
        np.concatenate([tied, springs.node[sprung], heavy, loaded]),
        np.vstack([np.eye(3)[axis], springs.direction[sprung], np.eye(3)[heavy_axis], unit(moments)]),
        np.concatenate([np.full(len(tied), np.inf), turning[sprung], np.zeros(len(heavy) + len(loaded))]),
    )


def _member_ends(structure: Structure) -> _MemberEnds:
    none = np.zeros(0, np.int64)
    parts = [_MemberEnds(none, none, none, none, np.zeros((0, 3, 3)))]
    for row, group in enumerate(structure.groups):
        if group.shape == LINE and group.dofs_per_node == 6:
            stiffness = group.matrices(structure.nodes).stiffness.reshape(-1, 2, 6, 2, 6)
            turning = np.einsum("naiaj->naij", stiffness[:, :, 3:, :, 3:]).reshape(-1, 3, 3)
            trace = np.einsum("nii->n", turning)[:, None, None]
            member, joined = np.arange(len(group)).repeat(2), group.joined_nodes
            resistance = turning / np.where(trace > 0, trace, 1.0)
            parts.append(
                _MemberEnds(
                    np.full_like(member, row), member, joined.ravel(), joined[:, ::-1].ravel(), resistance
                )
            )
    return _MemberEnds(*map(np.concatenate, zip(*parts, strict=True)))


def _pinned(
    structure: Structure, ends: _MemberEnds, normals: Floats, corners: Ints
) -> tuple[Diagnostic, ...]:
    """A warning of members that bend about a free normal, with no other member there to take the moment.

    One that runs along a shell passes its moment to it as a couple. One that stands on a shell loses only its torque.
    """
    xyz, normal = structure.nodes.xyz, normals[ends.node]
    along = unit(xyz[ends.far_node] - xyz[ends.node])
    across = normal - along * np.vecdot(normal, along)[:, None]
    bends: Bools = (np.linalg.norm(across, axis=1) > np.sin(_SMOOTH)) & (
        _about(ends.resistance, unit(across)) > _UNRESISTED
    )
    lone = np.flatnonzero(bends & (np.bincount(ends.node, bends, len(xyz))[ends.node] == 1))
    shells_at = scatter(
        corners, np.arange(len(corners))[:, None], np.ones(corners.shape), (len(xyz), len(corners))
    )
    pinned = lone[(shells_at[ends.node[lone]] * shells_at[ends.far_node[lone]]).sum(axis=1) == 0]
    if not len(pinned):
        return ()
    named = [
        f"group {ends.group[end] + 1} {structure.groups[ends.group[end]].kind} {ends.member[end] + 1} "
        f"at node {ends.node[end] + 1}"
        for end in pinned[:3]
    ]
    more = and_more(len(pinned), len(named), "ends")
    message = (
        f"a shell takes no moment about its normal, so a member is pinned about it: {', '.join(named)}{more}"
    )
    hint = (
        "run the member on along the shell for an element or more, or release that moment if a pin is meant"
    )
    return (Diagnostic("W430", message, hint=hint),)
