"""Modal time history: all components at once, with the mass that the modes miss as a static term."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gemini_rsa.analysis.design.requested import Requested, requested_by
from gemini_rsa.analysis.response.about import moments_about
from gemini_rsa.analysis.response.axisymmetry import refuse_asymmetry
from gemini_rsa.analysis.response.damping import modal_damping
from gemini_rsa.analysis.response.derived import with_derived
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.round_off import dynamic_errors
from gemini_rsa.analysis.response.solution import ModalBasis, Progress, Solution, silent
from gemini_rsa.analysis.response.states import States, side_by_side, under_acceleration
from gemini_rsa.analysis.run import errors_placed_at
from gemini_rsa.analysis.warnings.defaults import doubtful_damping
from gemini_rsa.analysis.warnings.spectrum import short_of_mass
from gemini_rsa.analysis.warnings.units import yielding_springs
from gemini_rsa.combine.rigid import DEFAULT_CUTOFF_HZ
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.damping import Damping, DampingRule, ModalDamping
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.record import Record
from gemini_rsa.model.results import Case, Result
from gemini_rsa.motion.landmarks import FAR
from gemini_rsa.motion.measures import same_step
from gemini_rsa.motion.response import oscillator_state, pseudo_acceleration, refined
from gemini_rsa.solver.dofs import rigid_translations

_TILE = 256  # quantities and time steps are taken in tiles of this side, so that memory stays small
_TRIAL_FREQUENCIES = 24  # at which a record is searched for what the modes left out would feel


@dataclass(frozen=True, eq=False)
class Coordinates:
    """How much of each state there is at each time: (states, steps)."""

    dt: float
    elastic: Floats
    inertial: Floats  # for accelerations, which feel the damping forces too


@dataclass(frozen=True, eq=False)
class Shaker:
    """A solved model, ready for records in model units along its axes."""

    solution: Solution
    basis: ModalBasis
    axes: tuple[int, ...]
    damping_source: ModalDamping
    states: States  # the modes, then what they miss of a unit acceleration along each axis
    diagnostics: tuple[Diagnostic, ...]
    requested: Requested

    @property
    def damping(self) -> Floats:
        """The ratio of each mode."""
        return self.damping_source.ratios

    @cached_property
    def quantities(self) -> list[Quantities]:
        """The structure's tables, and then the problem's cuts, drifts and storeys."""
        return [*self.solution.quantities, *self.requested.quantities(self.solution)]

    def coordinates(self, records: Sequence[Record]) -> Coordinates:
        if not all(same_step(records[0], record) for record in records):
            steps = ", ".join(f"{record.dt:g} s in {record.name}" for record in records)
            raise InputError(
                Diagnostic("E751", f"components applied at once need one time step, not {steps}")
            )
        modes, count = self.basis.modes, max(len(record.acceleration) for record in records)
        padded = (np.pad(r.acceleration, (0, count - len(r.acceleration))) for r in records)
        fine = [refined(a, records[0].dt, modes.period[-1], modes.period[0]) for a in padded]
        ground, dt = np.array([a for a, _ in fine]), fine[0][1]
        elastic = np.vstack([modes.participation[:, self.axes] @ ground, -ground])
        inertial = elastic.copy()
        for mode, (omega, zeta) in enumerate(zip(modes.omega, self.damping, strict=True)):
            elastic[mode], velocity = oscillator_state(elastic[mode], dt, omega, zeta)
            inertial[mode] = elastic[mode] + 2 * zeta / omega * velocity
        return Coordinates(dt, elastic, inertial)

    def errors(self, coordinates: Coordinates) -> States:
        """For the round-off of the peaks."""
        return dynamic_errors(self.solution, self.basis, self.states, np.abs(coordinates.elastic).max(axis=1))

    def missed_resonance(self, records: Sequence[Record]) -> list[Diagnostic]:
        """Warn if modes that are left out, though all above 33 Hz, would still amplify these records."""
        modes = self.basis.modes
        next_hz, short = modes.next_omega / (2 * np.pi), short_of_mass(modes, self.axes)
        for axis, record in zip(self.axes, records, strict=True):
            highest_hz = 0.5 / record.dt  # that its samples can hold
            if axis in short and DEFAULT_CUTOFF_HZ <= next_hz < highest_hz:
                periods = np.r_[0.0, 1 / np.geomspace(next_hz, highest_hz, _TRIAL_FREQUENCIES)]
                ground, *sa = pseudo_acceleration(record.acceleration, record.dt, periods, self.damping[-1])
                if max(sa) > FAR * ground:
                    message = (
                        f"over 10 % of the mass is taken to be rigid, but the modes left out start at {next_hz:.3g} "
                        f"Hz, and from there up the spectrum of {record.name} "
                        f"reaches {max(sa) / ground:.2g} times its peak"
                    )
                    return [Diagnostic("W751", message, hint="ask for more modes")]
        return []

    def peaks(self, quantities: Quantities, coordinates: Coordinates) -> tuple[Floats, Floats]:
        """The largest magnitude of each quantity, and its time."""
        history = coordinates.inertial if quantities.kind == "accelerations" else coordinates.elastic
        tiles = (
            block[start : start + _TILE]
            for block in quantities.blocks(self.states)
            for start in range(0, len(block), _TILE)
        )
        peak, step = np.hstack([np.zeros((2, 0)), *(_peaks(tile, history) for tile in tiles)])
        return peak, step * coordinates.dt


def _peaks(responses: Floats, history: Floats) -> Floats:
    best, rows = np.zeros((2, len(responses))), np.arange(len(responses))
    for start in range(0, history.shape[1], _TILE):
        size = np.abs(responses @ history[:, start : start + _TILE])
        at = size.argmax(axis=1)
        best = np.where(size[rows, at] > best[0], [size[rows, at], start + at], best)
    return best


def shaker(
    problem: Problem,
    axes: Sequence[int],
    damping: float | Damping | None,
    progress: Progress = silent,
    solver: str = "auto",
) -> Shaker:
    """`damping` replaces the problem's own."""
    if not problem.modes:
        raise InputError(Diagnostic("E750", "a time history needs modes, but this problem is static"))
    if damping is not None:
        stated, set_by = damping if isinstance(damping, DampingRule) else np.atleast_1d(damping), "flag"
    elif problem.excitation:
        stated, set_by = problem.excitation.damping, str(problem.options.origin("damping"))
    else:
        raise InputError(Diagnostic("E750", "this problem has no modal damping", hint="give --damping"))
    refuse_asymmetry(problem.structure, axes)
    requested = requested_by(problem)
    solution = Solution(problem.structure, solver, progress)
    basis = solution.modal_basis(problem)
    modes, remarks = basis.modes, [*problem.diagnostics, *solution.equations.diagnostics, *basis.diagnostics]
    if problem.excitation and problem.excitation.support_groups:
        remarks.append(
            Diagnostic("W750", "a time history moves all supports as one: the groups are not used")
        )
    remarks += yielding_springs(problem, solution)
    if damping is None:
        remarks += doubtful_damping(problem, "the time history")
    next_hz = modes.next_omega / (2 * np.pi)
    if next_hz < DEFAULT_CUTOFF_HZ and short_of_mass(modes, axes):
        message = (
            f"over 10 % of the mass is taken to be rigid, but the modes left out start at {next_hz:.3g} Hz"
        )
        remarks.append(Diagnostic("W751", message, hint="ask for more modes"))
    own, on_damping = modal_damping(solution, basis, stated, set_by)
    missed = rigid_translations(len(modes.shapes)) - basis.states.displacement @ modes.participation
    states = side_by_side(basis.states, under_acceleration(solution.equations, missed[:, list(axes)]))
    remarks += [*on_damping, *requested.diagnostics, *requested.remarks(solution)]
    return Shaker(solution, basis, tuple(axes), own, states, tuple(remarks), requested)


def history(
    problem: Problem,
    records: Sequence[Record],
    axes: Sequence[int],
    damping: float | Damping | None,
    tables: Collection[str],
    progress: Progress = silent,
) -> Result:
    """The peaks under one record, in model units, along each of these axes."""
    with errors_placed_at(problem):
        model = shaker(problem, axes, damping, progress)
        solution, coordinates = model.solution, model.coordinates(records)
        progress("finding the peaks")
        wanted = [q for q in model.quantities if q.kind in (*tables, "base_shear")]
        found = {q: model.peaks(q, coordinates) for q in moments_about(problem.options.about, wanted)}
    timed, errors = [], model.errors(coordinates)
    for q, (peak, time) in found.items():
        table = q.table(peak, q.round_off(errors))
        timed.append(replace(table, time=time.reshape(table.values.shape) * (table.shown != 0)))
    return Result(
        replace(problem, excitation=None),
        (Case(problem.structure.loads.cases + 1, "history", with_derived(problem.structure, timed)),),
        model.basis.modes,
        model.damping,
        equations=solution.system.unknowns,
        solver=solution.solver,
        held=solution.held,
        diagnostics=(*model.diagnostics, *model.missed_resonance(records)),
        records=tuple(zip(axes, records, strict=True)),
        cuts=model.requested.cuts,
        storeys=model.requested.storeys,
        damping_source=model.damping_source,
    )
