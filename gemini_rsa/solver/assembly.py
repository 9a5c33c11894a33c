"""A structure as matrices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from gemini_rsa.elements.spring import SpringGroup, Springs, springs_of
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.structure import NONE, ElementGroup, ElementMatrices, Nodes, Structure
from gemini_rsa.solver.dofs import Sparse, SparseSum, congruent, diagonal, dofs_of, slaving_matrix
from gemini_rsa.solver.drilling import drilling_of, release_normals
from gemini_rsa.solver.idle import holding_springs, idle_motions, presence_of, slack_membranes
from gemini_rsa.solver.mass import factor_mass
from gemini_rsa.solver.placement import Recovery, place
from gemini_rsa.solver.springs import spring_lines, spring_unknowns


@dataclass(frozen=True, eq=False)
class ElementSums:
    """The sums over all elements but the springs, on the six degrees of freedom of every node."""

    stiffness: Sparse
    uncancelled_diagonal: Floats  # the stiffness's diagonal as it would be if nothing cancelled
    mass: Floats  # lumped, with the concentrated masses
    loads: Floats  # (dofs, 4): in element load cases A to D
    uncancelled_loads: Floats  # like those, but the sum of their sizes
    presence: Sparse  # which motions of each node any element resists
    recoveries: dict[int, Recovery]  # by the group's row


@dataclass(frozen=True, eq=False)
class System:
    """The equations K q = Tᵀ f. The unknowns q give the displacement of every degree of freedom, u = T q."""

    K: Sparse  # with the springs
    T: Sparse
    G: Sparse  # M = GᵀG, with a row for each mode that exists
    base_inertia: Floats  # (rows of G, 3): Gᵀ times this is the inertia of a unit base acceleration
    uncancelled_diagonal: Floats  # K's diagonal as it would be if nothing cancelled
    dof_of_unknown: Ints  # which each unknown is named after
    elements: ElementSums
    slaving: Sparse  # all degrees of freedom from those that are not slaved
    springs: Springs
    spring_lines: Sparse  # the extension of each spring row from u
    spring_extension: Sparse  # the same from q
    held: Sparse  # a row over the degrees of freedom for each idle motion
    holding: Sparse  # H, where HᵀH is the part of K that holds motions on which nothing acts
    shell_normals: Floats  # (nodes, 3): about which no shell resists a turn; zero where there is none
    diagnostics: tuple[Diagnostic, ...]

    @cached_property
    def M(self) -> Sparse:
        return (self.G.T @ self.G).tocsr()

    @property
    def unknowns(self) -> int:
        return len(self.dof_of_unknown)

    @property
    def spring_stiffness(self) -> Floats:
        """(spring rows, 1)"""
        return self.springs.stiffness.reshape(-1, 1)


def assemble(structure: Structure) -> System:
    """Sum the elements, choose the unknowns, and form K and M over them."""
    nodes, springs = structure.nodes, springs_of(structure)
    identity = diagonal(np.ones(6 * len(nodes)))
    slaving, lines = slaving_matrix(nodes), spring_lines(springs, 6 * len(nodes))
    drilling = drilling_of(structure, springs, slaving)
    elements = sum_elements(structure, drilling.normals)

    # The unknowns are the degrees of freedom that are not fixed, slaved or idle, turned to suit skewed springs.
    free = (~nodes.fixed & (nodes.master == NONE)).ravel()
    resisted = elements.presence + lines.T @ lines
    presence = resisted + diagonal(np.sign(elements.mass))
    idle = idle_motions(congruent(presence, slaving), free)
    dof_of_unknown = np.flatnonzero(free & ~idle.along_axes)
    selection = identity[:, dof_of_unknown]
    turning, extension = spring_unknowns(lines @ slaving @ selection, springs.stiffness.ravel())
    to_unslaved = selection @ turning
    T = slaving @ to_unslaved

    unslaved = congruent(elements.stiffness, slaving) if (nodes.master != NONE).any() else elements.stiffness
    bracing = diagonal(np.sqrt(drilling.bracing.ravel())) @ extension
    holding = sparse.vstack([holding_springs(idle.skewed, unslaved) @ to_unslaved, bracing], format="csr")
    K = congruent(unslaved, to_unslaved) + (
        congruent(diagonal(springs.stiffness.ravel()), extension) + holding.T @ holding
    )
    G, base_inertia = factor_mass(elements.mass, slaving, free)
    return System(
        K=K,
        T=T,
        G=G @ to_unslaved,
        base_inertia=base_inertia,
        uncancelled_diagonal=np.maximum((T * T).T @ elements.uncancelled_diagonal, K.diagonal()),
        dof_of_unknown=dof_of_unknown,
        elements=elements,
        slaving=slaving,
        springs=springs,
        spring_lines=lines,
        spring_extension=extension,
        held=sparse.vstack([identity[np.flatnonzero(idle.along_axes)], idle.skewed], format="csr"),
        holding=holding,
        shell_normals=drilling.normals,
        diagnostics=(*drilling.diagnostics, *slack_membranes(structure, resisted, free)),
    )


def matrices_of(group: ElementGroup, nodes: Nodes, shell_normals: Floats) -> ElementMatrices:
    """The group's matrices, in which shells resist no turn about the nodes' normals."""
    matrices = group.matrices(nodes)
    if isinstance(group, ShellGroup):
        release_normals(group, matrices, nodes, shell_normals)
    return matrices


def sum_elements(structure: Structure, shell_normals: Floats) -> ElementSums:
    """Add each element's stiffness, mass and loads to the degrees of freedom of its nodes."""
    size = 6 * len(structure.nodes)
    stiffness, presence = SparseSum(size), SparseSum(size)
    mass, uncancelled = structure.masses.astype(np.float64).ravel(), np.zeros(size)
    loads, uncancelled_loads = np.zeros((2, size, 4))
    recoveries = {}
    for row, group in enumerate(structure.groups):
        if isinstance(group, SpringGroup):
            continue
        matrices = matrices_of(group, structure.nodes, shell_normals)
        dofs = dofs_of(group.joined_nodes, group.dofs_per_node)
        placed = place(group, matrices, structure.nodes)
        recoveries[row], at = placed.recovery, placed.dofs
        stiffness.add(at, placed.stiffness)
        presence.add(*presence_of(matrices, dofs))
        np.add.at(uncancelled, at, placed.uncancelled)
        np.add.at(mass, dofs_of(group.joined_nodes, 3), matrices.mass.repeat(3, axis=1))
        if structure.loads.cases:
            np.add.at(loads, dofs, matrices.loads)
            np.add.at(uncancelled_loads, dofs, np.abs(matrices.loads))
    return ElementSums(
        stiffness.total(), uncancelled, mass, loads, uncancelled_loads, presence.total(), recoveries
    )
