"""The six resultants across cuts, as linear functions of a state."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from gemini_rsa.analysis.design.cut_planes import lies_beyond
from gemini_rsa.analysis.response.axisymmetry import has_resultant
from gemini_rsa.analysis.response.quantities import Evaluate
from gemini_rsa.analysis.response.states import States
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.cuts import LocatedCut
from gemini_rsa.model.structure import Structure
from gemini_rsa.solver.assembly import System, matrices_of
from gemini_rsa.solver.dofs import Sparse, diagonal, dofs_of, rigid_link, scatter
from gemini_rsa.solver.placement import rows_on_master


def cut_forces(structure: Structure, system: System, cuts: Sequence[LocatedCut]) -> Evaluate:
    """The forces that the nodes on or before each plane put on the elements and rigid links that it cuts.

    Its nodes put the forces k u − p on an element, where p is its own load, thermal strain included. A link
    gives its slave what that lacks for balance: the forces of all its elements and springs, less its loads.
    """
    through_links = sparse.vstack([_link_weights(structure, cut) for cut in cuts], format="csr")
    per_displacement, per_element_case = _element_terms(structure, system, cuts, through_links)
    per_spring_force = (through_links @ system.spring_lines.T).tocsr()
    per_acceleration = (through_links @ diagonal(system.elements.mass)).tocsr()

    def evaluate(states: States, rows: Ints) -> Floats:
        at = dofs_of(rows[:, None]).ravel()
        forces = per_displacement[at] @ states.displacement + per_spring_force[at] @ states.spring_force
        if states.applied is None:
            forces -= per_acceleration[at] @ states.acceleration
        else:
            forces -= through_links[at] @ states.applied
        if states.element_cases is not None:
            forces -= per_element_case[at] @ states.element_cases
        return forces.reshape(len(rows), 6, states.columns)

    return evaluate


def _resultants(structure: Structure, cut: LocatedCut, dofs: Ints) -> Floats:
    """(*dofs.shape, 6): the resultant about the cut's point of a unit force on each degree of freedom."""
    node, direction = np.divmod(dofs.ravel(), 6)
    levers = rigid_link(structure.nodes.xyz[node] - cut.about)[np.arange(len(node)), direction]
    return levers.reshape(*dofs.shape, 6) * has_resultant(structure)


def _link_weights(structure: Structure, cut: LocatedCut) -> Sparse:
    """(6, dofs): the resultants, from the forces of the links on their slaves. A slave before the plane pushes back."""
    sign = np.where(lies_beyond(structure, cut.cut)[cut.links // 6], 1.0, -1.0)
    weights = sign[:, None] * _resultants(structure, cut, cut.links)
    return scatter(np.arange(6), cut.links[:, None], weights, (6, structure.nodes.fixed.size))


def _element_terms(
    structure: Structure, system: System, cuts: Sequence[LocatedCut], through_links: Sparse
) -> tuple[Sparse, Floats]:
    """The resultants of k u for each displacement, and of p for each element load case: six rows a cut."""
    nodes, size = structure.nodes, structure.nodes.fixed.size
    per_displacement = [sparse.csr_array((6, size)) for _ in cuts]
    per_element_case = np.zeros((len(cuts), 6, 4))
    for row, group in enumerate(structure.groups):
        touching = [at for at, cut in enumerate(cuts) if row in cut.elements or len(cut.links)]
        if isinstance(group, SpringGroup) or not touching:
            continue
        matrices = matrices_of(group, nodes, system.shell_normals)
        dofs = dofs_of(group.joined_nodes, group.dofs_per_node)
        for at in touching:
            cut = cuts[at]
            # weights[e, r, d] is the share in resultant r of the force on degree of freedom d of element e.
            weights = np.zeros((len(group), 6, dofs.shape[1]))
            if (taken := cut.elements.get(row)) is not None:
                acts = ~lies_beyond(structure, cut.cut)[dofs[taken] // 6]
                weights[taken] = (_resultants(structure, cut, dofs[taken]) * acts[..., None]).mT
                per_element_case[at] += (weights[taken] @ matrices.loads[taken]).sum(axis=0)
            if len(cut.links):
                weights += through_links[6 * at : 6 * at + 6].toarray()[:, dofs].swapaxes(0, 1)
            used = weights.any(axis=(1, 2))
            on, terms = rows_on_master(group, weights @ matrices.stiffness, nodes)
            per_displacement[at] += scatter(np.arange(6)[:, None], on[used, None], terms[used], (6, size))
    return sparse.vstack(per_displacement, format="csr"), per_element_case.reshape(-1, 4)
