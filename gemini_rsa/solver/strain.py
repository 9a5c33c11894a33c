"""The stiffness as K = BᵀB, where ½‖B q‖² is the strain energy and each row of B belongs to one element.

Summing K loses what is soft beside what is stiff, and lets a rigid motion seem to strain. B does neither, so it
can tell a mechanism from an ill-conditioned model, and can correct the solutions of one.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import ElementMatrices, Structure
from gemini_rsa.solver.assembly import System, matrices_of
from gemini_rsa.solver.dofs import Sparse, diagonal, scatter
from gemini_rsa.solver.placement import rows_on_master

_RIGID = 1e-13  # an eigenvalue of an element's scaled stiffness below this is that of a rigid motion


class Strains(NamedTuple):
    of_dofs: Sparse  # the elements' rows of B, over the degrees of freedom
    of_unknowns: Sparse  # all of B: those, and then the rows of the springs
    owner: Ints  # (element rows, 2): the rows of each one's group and element


def strains_of(structure: Structure, system: System) -> Strains:
    """B, from each element's own stiffness."""
    size = 6 * len(structure.nodes)
    blocks, owners = [sparse.csr_array((0, size))], [np.zeros((0, 2), np.int64)]
    for row in system.elements.recoveries:
        group = structure.groups[row]
        dofs, root = rows_on_master(
            group, _root(matrices_of(group, structure.nodes, system.shell_normals)), structure.nodes
        )
        element, own = np.nonzero(root.any(axis=2))
        blocks.append(
            scatter(np.arange(len(own))[:, None], dofs[element], root[element, own], (len(own), size))
        )
        owners.append(np.column_stack([np.full(len(element), row), element]))
    of_dofs = sparse.vstack(blocks, format="csr")
    springs = diagonal(np.sqrt(system.spring_stiffness.ravel())) @ system.spring_extension
    return Strains(
        of_dofs, sparse.vstack([of_dofs @ system.T, springs, system.holding], format="csr"), np.vstack(owners)
    )


def deformation_share(structure: Structure, system: System, motion: Floats) -> float:
    """The sum of all the elements' strains and bends in a motion of the unknowns, over its largest turn.

    Whatever their stiffness and number, it takes a sum of about 1 to move a sound model. A translation counts
    as a turn through the model's size.
    """
    xyz, displacement = structure.nodes.xyz, (system.T @ motion).reshape(-1, 6)
    translation, rotation = np.abs(displacement).reshape(-1, 2, 3).max(axis=(0, 2))
    along, about = np.abs(system.spring_extension @ motion).reshape(-1, 2).sum(axis=0)
    total = along / structure.typical_length + about
    for row in system.elements.recoveries:
        group = structure.groups[row]
        joined, matrices = group.joined_nodes, matrices_of(group, structure.nodes, system.shell_normals)
        moved = displacement[joined, : group.dofs_per_node].reshape(len(group), -1, 3, 1)
        if matrices.local:
            moved = matrices.local.axes @ moved
        deformed = np.abs(_less_rigid_motion(matrices, moved.reshape(len(group), -1), group.dofs_per_node))
        edges = np.linalg.norm(xyz[joined] - xyz[joined[:, :1]], axis=2)
        shortest = np.min(edges, axis=1, where=edges > 0, initial=np.inf)
        is_rotation = np.arange(deformed.shape[1]) % group.dofs_per_node >= 3
        total += np.where(is_rotation, deformed, deformed / shortest[:, None]).max(axis=1).sum()
    return float(
        total / max(rotation, translation / max(np.ptp(xyz, axis=0).max(), structure.typical_length))
    )


class _OwnModes(NamedTuple):
    """The eigenpairs of each element's stiffness with a diagonal of 1, in local axes where it has them."""

    scale: Floats  # (n, d): the root of the diagonal
    values: Floats  # (n, d): 0 for a rigid motion
    vectors: Floats  # (n, d, d): in columns


def _own_modes(matrices: ElementMatrices) -> _OwnModes:
    """In local axes, stretching hides no bending."""
    stiffness = matrices.stiffness if matrices.local is None else matrices.local.stiffness
    scale = np.sqrt(np.einsum("nii->ni", stiffness))
    inverse = np.divide(1.0, scale, out=np.zeros_like(scale), where=scale > 0)
    values, vectors = np.linalg.eigh(stiffness * inverse[:, :, None] * inverse[:, None, :])
    return _OwnModes(scale, np.where(values > _RIGID, values, 0.0), vectors)


def _root(matrices: ElementMatrices) -> Floats:
    """(n, d, d): rows √λ vᵀ for the eigenvalues of each stiffness."""
    scale, values, vectors = _own_modes(matrices)
    root = np.sqrt(values)[:, :, None] * vectors.mT * scale[:, None, :]
    return root if matrices.local is None else matrices.local.to_global(root.mT).mT


def _less_rigid_motion(matrices: ElementMatrices, moved: Floats, dofs_per_node: int) -> Floats:
    """(n, d): the part of each element's displacements that strains it."""
    scale, values, vectors = _own_modes(matrices)
    amplitudes = np.einsum("ndm,nd->nm", vectors, scale * moved) * (values > 0)
    if dofs_per_node == 6 and matrices.local is None:
        # A shell hardly feels a turn about an axis near its normal, so that must not count as a large bend.
        turning = scale.reshape(len(scale), -1, 2, 3)[:, :, 1]
        turning[:] = turning.max(axis=2, keepdims=True)
    return np.divide(np.einsum("ndm,nm->nd", vectors, amplitudes), scale, out=0 * scale, where=scale > 0)
