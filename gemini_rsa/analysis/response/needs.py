"""The least memory that each part of an analysis takes.

Each counts only arrays that are certain to be held at once, so work that fits is never refused.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from gemini_rsa.analysis.response.quantities import SAMPLES
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.files.memory import Need
from gemini_rsa.model.options import Residual
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.wording import counted
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.factor import dense_need

_FLOAT = 8  # bytes
_FOR_A_NODE = 1500  # bytes, while the unknowns are chosen


class Work(NamedTuple):
    """What will be asked of one model."""

    problems: Sequence[Problem] = ()
    tables: Collection[str] = ()
    signed: bool = False

    def before_assembly(self, structure: Structure) -> list[Need]:
        """The needs that follow from the deck alone."""
        return [_load_cases(structure, self.tables)] if self.problems and structure.loads.cases else []

    def before_factorising(self, system: System, solver: str) -> list[Need]:
        """Those that wait for the number of masses. How many modes lie below a cutoff is not yet known."""
        needs, signed = [], 0
        for problem in self.problems:
            if request := problem.modes:
                count = 1 if request.cutoff_hz else min(request.count, system.G.shape[0])
                has_residual = bool(problem.excitation) and problem.options.residual != Residual.NONE
                needs.append(modes_need(system, count, copies=1 + has_residual))
                signed += self.signed * signed_values(problem, count, self.tables)
                if solver == "dense" and request.sturm_check:  # which holds a second matrix
                    needs.append(dense_need(system.unknowns, copies=3))
        hint = "leave signed out of --print, or print fewer tables"
        return [*needs, Need(2 * _FLOAT * signed, f"{signed:,} signed results", hint)]


def assembly_need(structure: Structure) -> Need:
    """The matrices that give each element's results, with the stiffnesses of the largest group or the nodes' arrays."""
    nodes, kept, passing = len(structure.nodes), 0, [0]
    for group in structure.groups:
        if not isinstance(group, SpringGroup):
            dofs = group.joined_nodes.shape[1] * group.dofs_per_node
            kept += len(group) * len(group.results.columns) * (dofs + 4)
            # A member has its stiffness in local axes too, and half-way between the two.
            passing.append(len(group) * dofs * (dofs + 4) * (2 if group.shape == LINE else 1))
    at_nodes = 6 * nodes * 10  # masses, a diagonal, and two sets of four loads
    size = _FLOAT * kept + max(_FLOAT * (max(passing) + at_nodes), _FOR_A_NODE * nodes)
    cause = f"{nodes:,} nodes and {sum(map(len, structure.groups)):,} elements"
    return Need(size, cause, "use a coarser model, or more memory")


def modes_need(system: System, count: int, copies: int = 1) -> Need:
    """Each mode's shape and each copy of its displacements and accelerations, or else the vectors of the search."""
    (dofs, unknowns), masses = system.T.shape, system.G.shape[0]
    size = count * max(unknowns + 2 * copies * dofs, 2 * unknowns + 2 * masses)
    return Need(_FLOAT * size, f"{count:,} modes of {dofs // 6:,} nodes", "ask for fewer modes")


def values_in_a_case(structure: Structure, tables: Collection[str]) -> int:
    """How many displacements and element results these kinds of table hold, at the least."""
    in_elements = (len(g) * len(g.results.columns) for g in structure.groups if g.kind in tables)
    return 6 * len(structure.nodes) * ("displacements" in tables) + sum(in_elements)


def signed_values(problem: Problem, modes: int, tables: Collection[str]) -> int:
    """How many results there are of each of so many modes, in each direction of shaking."""
    if not (excitation := problem.excitation):
        return 0
    named = zip(
        *([group.spectra for group in excitation.support_groups] or [excitation.directions]), strict=True
    )
    directions = sum(bool(f) and any(n) for f, n in zip(excitation.direction_factors, named, strict=True))
    return directions * modes * values_in_a_case(problem.structure, tables)


def _load_cases(structure: Structure, tables: Collection[str]) -> Need:
    """Each case's loads and displacements, its results with their round-off, and the samples that give that."""
    cases, dofs = structure.loads.cases, 6 * len(structure.nodes)
    size = cases * (4 * dofs + 2 * values_in_a_case(structure, tables)) + 3 * SAMPLES * min(cases, 16) * dofs
    cause = f"{counted(cases, 'load case')} on {len(structure.nodes):,} nodes"
    return Need(_FLOAT * size, cause, "share the load cases among several decks, or --print fewer tables")
