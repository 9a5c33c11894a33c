"""A structure as matrices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gemini_rsa.elements import MEMBER_TYPES
from gemini_rsa.elements.members import Members
from gemini_rsa.elements.spring import Springs, springs
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.structure import NONE, Structure
from gemini_rsa.solver import freedoms
from gemini_rsa.solver.placement import Recovery, freedoms_of, place
from gemini_rsa.solver.sparse import Sparse


@dataclass(frozen=True, eq=False)
class System:
    """Freedoms are the six of every node. Unknowns are what the equations are solved for."""

    stiffness: Sparse  # unknowns × unknowns, with the springs
    gross_diagonal: Floats  # its diagonal as it would be if nothing cancelled
    mass_root: Sparse  # G, with a row for each mode that exists, and GᵀG the mass matrix of the unknowns
    ground_motion: Floats  # (rows of G, 3): Gᵀ times this is the inertia load of a unit base acceleration
    spread: Sparse  # freedoms from unknowns
    stretch: Sparse  # of each spring row, from unknowns
    unknown_freedom: Ints  # the freedom that each unknown is named after
    member_stiffness: Sparse  # freedoms × freedoms
    member_diagonal: Floats  # its diagonal as it would be if nothing cancelled
    mass: Floats  # on each freedom
    element_loads: Floats  # (freedoms, 4)
    gross_loads: Floats  # like those, but the sum of their sizes
    slaving: Sparse  # freedoms from those that are not slaved
    spring_lines: Sparse  # spring rows × freedoms: each one's direction
    springs: Springs
    members: dict[int, Recovery]  # by the group's row
    idle: Sparse  # a row for each motion with neither stiffness nor mass, which is held

    @cached_property
    def mass_matrix(self) -> Sparse:
        return self.mass_root.T @ self.mass_root


def assemble(structure: Structure) -> System:
    nodes, size = structure.nodes, 6 * len(structure.nodes)
    mass, diagonal = structure.masses.astype(np.float64), np.zeros(size)
    loads, gross_loads = np.zeros((2, size, 4))
    parts, presence, recoveries = [], np.zeros(3 * size), {}
    for row, group in enumerate(structure.groups):
        if group.kind in MEMBER_TYPES:
            members = MEMBER_TYPES[group.kind](group, nodes)
            recoveries[row], stiffness_of_each, gross = place(members, nodes)
            at, ends = recoveries[row].freedoms, members.nodes
            parts.append(Sparse.of(at[:, :, None], at[:, None, :], stiffness_of_each, (size, size)))
            diagonal += np.bincount(at.ravel(), gross.ravel(), size)
            mass[:, :3] += np.bincount(ends.ravel(), np.repeat(members.mass / 2, 2), len(nodes))[:, None]
            if structure.loads.cases:
                np.add.at(loads, freedoms_of(ends), members.loads)
                np.add.at(gross_loads, freedoms_of(ends), np.abs(members.loads))
            places = 18 * ends[:, :, None] + np.arange(18)
            presence += np.bincount(places.ravel(), _end_blocks(members).ravel(), presence.size)
    member_stiffness, mass = Sparse.total(parts, (size, size)), mass.ravel()

    grounded = springs(structure)
    directions = grounded.direction * (grounded.stiffness > 0)[:, None]
    lines = Sparse.of(np.arange(len(grounded))[:, None], grounded.freedoms, directions, (len(grounded), size))
    slaving = freedoms.slaving(nodes)
    free = (~nodes.fixed & (nodes.master == NONE)).ravel()

    present = freedoms.block_diagonal(presence.reshape(-1, 3, 3), np.arange(size // 3), size)
    present = Sparse.total([present, lines.T @ lines, Sparse.diagonal_of(np.sign(mass))], present.shape)
    idle, skew_block, skew = freedoms.idle_directions(
        freedoms.blocks_of(_congruent(present, slaving), 3), free
    )
    unknown_freedom = np.flatnonzero(free & ~idle)
    chosen = freedoms.selection(unknown_freedom, size)
    change, stretch = freedoms.spring_unknowns(lines @ slaving @ chosen, grounded.stiffness)
    own = chosen @ change

    # An idle motion along no axis is held by a spring as stiff as its neighbours, which carries nothing.
    slaved_stiffness = _congruent(member_stiffness, slaving)
    neighbours = slaved_stiffness.diagonal().reshape(-1, 3).sum(axis=1)[skew_block]
    holding = np.where(neighbours > 0, neighbours, 1.0)[:, None, None] * skew[:, :, None] * skew[:, None, :]
    stiffness = _congruent(slaved_stiffness + freedoms.block_diagonal(holding, skew_block, size), own)
    stiffness += stretch.T @ stretch.scaled(grounded.stiffness[stretch.row])

    spread = slaving @ own
    gross_of_unknowns = np.bincount(
        spread.column, spread.value**2 * diagonal[spread.row], len(unknown_freedom)
    )
    root, ground_motion = _mass_root(mass, slaving, free)
    idle_block = np.r_[np.flatnonzero(idle) // 3, skew_block]
    idle_direction = np.vstack([np.eye(3)[np.flatnonzero(idle) % 3], skew])
    return System(
        stiffness=stiffness,
        gross_diagonal=np.maximum(gross_of_unknowns, stiffness.diagonal()),
        mass_root=root @ own,
        ground_motion=ground_motion,
        spread=spread,
        stretch=stretch,
        unknown_freedom=unknown_freedom,
        member_stiffness=member_stiffness,
        member_diagonal=diagonal,
        mass=mass,
        element_loads=loads,
        gross_loads=gross_loads,
        slaving=slaving,
        spring_lines=lines,
        springs=grounded,
        members=recoveries,
        idle=Sparse.of(
            np.arange(len(idle_block))[:, None],
            3 * idle_block[:, None] + np.arange(3),
            idle_direction,
            (len(idle_block), size),
        ),
    )


def rigid_translations(nodes: int) -> Floats:
    """(freedoms, 3): a unit movement of everything along X, Y and Z."""
    return np.tile(np.eye(6, 3), (nodes, 1))


def _end_blocks(members: Members) -> Floats:
    """(n, 2, 2, 3, 3): each end's stiffness in translation and in rotation, scaled to a trace of 1."""
    blocks = np.einsum("naiaj->naij", members.stiffness.reshape(-1, 4, 3, 4, 3))
    trace = np.einsum("naii->na", blocks)[..., None, None]
    return (blocks / np.where(trace > 0, trace, 1.0)).reshape(-1, 2, 2, 3, 3)


def _congruent(matrix: Sparse, change: Sparse) -> Sparse:
    """Tᵀ A T. Where T only picks rows, as it does in most models, nothing needs sorting or adding."""
    if not (
        (change.value == 1).all() and (np.diff(change.row) > 0).all() and (np.diff(change.column) > 0).all()
    ):
        product = change.T @ (matrix @ change)
        return (product + product.T).scaled(0.5)  # what cancels does not do so alike on both sides
    number = np.full(change.shape[0], NONE)
    number[change.row] = change.column
    row, column = number[matrix.row], number[matrix.column]
    kept = (row != NONE) & (column != NONE)
    return Sparse(row[kept], column[kept], matrix.value[kept], (change.shape[1], change.shape[1]))


def _mass_root(mass: Floats, slaving: Sparse, free: Bools) -> tuple[Sparse, Floats]:
    """G of full rank over the freedoms, and the ground motion in its terms.

    Slaves put their mass on their master, so the mass matrix is a 6 × 6 block for each node.
    """
    is_free = free.reshape(-1, 6)
    blocks = freedoms.blocks_of(_congruent(Sparse.diagonal_of(mass), slaving), 6)
    blocks *= is_free[:, :, None] & is_free[:, None, :]
    scale = np.sqrt(np.einsum("nii->ni", blocks))
    inverse = np.divide(1.0, scale, out=np.zeros_like(scale), where=scale > 0)
    values, vectors = 1.0 * (scale > 0), np.tile(np.eye(6), (len(blocks), 1, 1))
    coupled = np.flatnonzero((blocks * (1 - np.eye(6))).any(axis=(1, 2)))
    values[coupled], vectors[coupled] = np.linalg.eigh(
        blocks[coupled] * inverse[coupled, :, None] * inverse[coupled, None, :]
    )
    node, which = np.nonzero(values > 1e-12)
    root, vector = np.sqrt(values[node, which])[:, None], vectors[node, :, which]
    rows, columns, shape = (
        np.arange(len(node))[:, None],
        6 * node[:, None] + np.arange(6),
        (len(node), len(mass)),
    )
    left_inverse = Sparse.of(rows, columns, vector * inverse[node] / root, shape)
    inertia_load = slaving.T.times(mass[:, None] * rigid_translations(len(blocks)))
    return Sparse.of(rows, columns, vector * scale[node] * root, shape), left_inverse.times(inertia_load)
