"""The quantities that a problem asks for by name: cuts, drifts and storeys."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.design.cut_forces import cut_forces
from gemini_rsa.analysis.design.cut_planes import doubts_on_cut, locate_cut
from gemini_rsa.analysis.design.storeys import doubts_on_storeys, held_floors, locate_storeys
from gemini_rsa.analysis.response.about import moments_about
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.solution import Solution
from gemini_rsa.analysis.response.states import States
from gemini_rsa.analysis.warnings.defaults import doubtful_vertical
from gemini_rsa.model.arrays import TRANSLATIONS, Floats, Ints
from gemini_rsa.model.cuts import Drift, LocatedCut, LocatedStorey
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.structure import NONE, Structure
from gemini_rsa.model.tables import CUTS, DRIFTS, STOREY_DRIFTS, storey_forces


class Requested(NamedTuple):
    """A problem's cuts, drifts and storeys, found in its structure."""

    cuts: tuple[LocatedCut, ...]
    drifts: tuple[Drift, ...]
    storeys: tuple[LocatedStorey, ...]
    diagnostics: tuple[Diagnostic, ...]

    def quantities(self, solution: Solution) -> list[Quantities]:
        """A table for each sort that is asked for."""
        structure, system, tables = solution.structure, solution.system, []
        if self.cuts:
            names = np.array([located.cut.name for located in self.cuts])
            forces = cut_forces(structure, system, self.cuts)
            tables.append(Quantities(CUTS, 0, _numbers(self.cuts), forces, names=names))
        if self.drifts:
            tables.append(_drifts(self.drifts))
        if self.storeys:
            feet = [storey.foot for storey in self.storeys]
            forces = cut_forces(structure, system, feet)
            tables.append(Quantities(storey_forces(feet[0].cut.axis), 0, _numbers(feet), forces))
        if any(len(storey.pairs) for storey in self.storeys):
            tables.append(_storey_drifts(self.storeys))
        return tables

    def remarks(self, solution: Solution) -> list[Diagnostic]:
        """The warnings that need the assembled model."""
        return held_floors(solution.structure, solution.system, self.storeys)


def requested_by(problem: Problem) -> Requested:
    """Find them, with nothing solved. InputError has every request that does not fit the structure."""
    structure, options = problem.structure, problem.options
    doubts: list[Diagnostic] = []
    cuts, errors = [], [error for drift in options.drifts for error in _faults(structure, drift)]
    for cut in options.cuts:
        subject = f"cut {cut.name}"
        try:
            cuts.append(locate_cut(structure, cut, subject))
            doubts += doubts_on_cut(structure, cuts[-1], subject)
        except InputError as error:
            errors += error.diagnostics
    storeys: tuple[LocatedStorey, ...] = ()
    if options.storeys:
        try:
            storeys = tuple(locate_storeys(structure, options.storeys, options.vertical))
        except InputError as error:
            hint = "" if options.origin("vertical").set_by else "if Z is not up, give --vertical or *VERTICAL"
            errors += [replace(d, hint="; ".join(filter(None, [d.hint, hint]))) for d in error.diagnostics]
        doubts += [*doubtful_vertical(structure, options), *doubts_on_storeys(structure, storeys)]
    if errors:
        raise InputError(*errors)
    return Requested(tuple(cuts), options.drifts, storeys, tuple(doubts))


def quantities_with(problem: Problem, solution: Solution) -> list[Quantities]:
    """Every table of the problem: the structure's, with base moments about its point, and those it asks for."""
    return [
        *moments_about(problem.options.about, solution.quantities),
        *requested_by(problem).quantities(solution),
    ]


def _faults(structure: Structure, drift: Drift) -> list[Diagnostic]:
    """Nodes that do not exist, and free ones that nothing moves. A fixed one may stand for the ground."""
    nodes, faults = structure.nodes, []
    for number in (drift.upper, drift.lower):
        if number > len(nodes):
            faults.append(f"node {number}, but the model has {len(nodes)}")
            continue
        row = number - 1
        is_joined = any(
            (named == row).any() for named in (nodes.master, *(g.joined_nodes for g in structure.groups))
        )
        if not (is_joined or (nodes.master[row] != NONE).any() or nodes.fixed[row, TRANSLATIONS].all()):
            faults.append(f"node {number}, which is joined to nothing")
    return [Diagnostic("E452", f"drift {drift.name} names {fault}", drift.place) for fault in faults]


def _numbers(rows: Sequence[object]) -> Ints:
    return np.arange(1, len(rows) + 1)


def _relative(states: States, pairs: Ints) -> Floats:
    """(pairs, 6, states): u(upper) − u(lower)."""
    upper, lower = states.displacement.reshape(-1, 6, states.columns)[pairs.T]
    return upper - lower


def _drifts(drifts: Sequence[Drift]) -> Quantities:
    pairs = np.array([(drift.upper - 1, drift.lower - 1) for drift in drifts])
    names = np.array([drift.name for drift in drifts])
    return Quantities(
        DRIFTS, 0, _numbers(drifts), lambda states, rows: _relative(states, pairs[rows]), names=names
    )


def _storey_drifts(storeys: Sequence[LocatedStorey]) -> Quantities:
    """A row for every pair of nodes, under its storey's number. The largest is taken once they are combined."""
    counts, pairs = [len(storey.pairs) for storey in storeys], np.vstack([storey.pairs for storey in storeys])
    heights = np.repeat([storey.top - storey.bottom for storey in storeys], counts)

    def evaluate(states: States, rows: Ints) -> Floats:
        drift = _relative(states, pairs[rows])[:, TRANSLATIONS]
        return np.concatenate([drift, drift / heights[rows, None, None]], axis=1)

    between = np.array([f"{upper}-{lower}" for upper, lower in pairs + 1])
    return Quantities(STOREY_DRIFTS, 0, np.repeat(_numbers(storeys), counts), evaluate, between)
