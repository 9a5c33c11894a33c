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


def _root(matrices: ElementMatrices) -> Floats:
    """(n, d, d): rows √λ vᵀ for the eigenvalues of each stiffness, in local axes where stretching hides no bending."""
    stiffness = matrices.stiffness if matrices.local is None else matrices.local.stiffness
    scale = np.sqrt(np.einsum("nii->ni", stiffness))
    inverse = np.divide(1.0, scale, out=np.zeros_like(scale), where=scale > 0)
    values, vectors = np.linalg.eigh(stiffness * inverse[:, :, None] * inverse[:, None, :])
    root = np.sqrt(np.where(values > _RIGID, values, 0.0))[:, :, None] * vectors.mT * scale[:, None, :]
    return root if matrices.local is None else matrices.local.to_global(root.mT).mT
