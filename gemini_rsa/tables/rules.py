"""The modal and spatial rules, applied to a table of results as an analysis applies them to a model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gemini_rsa.combine.correlation import close_pairs, form_of
from gemini_rsa.combine.directions import IMPOSSIBLE_RXY, critical_angle, is_possible_rxy
from gemini_rsa.combine.peaks import (
    EXCESS_HINT,
    DirectionalPeaks,
    excess_in_words,
    is_excessive,
    over_directions,
    over_modes,
    sums_rigid_magnitudes,
)
from gemini_rsa.combine.quadratic import ModalResponses
from gemini_rsa.combine.repeated import lead_modes, repeated_sets, uneven_sets
from gemini_rsa.combine.rigid import alpha_by_rule
from gemini_rsa.model.arrays import AXES, Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.options import (
    NEED_GAMMA,
    NEED_RXY,
    NEED_SIGNS,
    ModalRule,
    Options,
    Order,
    Rigid,
    RigidSum,
)
from gemini_rsa.model.wording import and_more
from gemini_rsa.tables.choices import DEFAULT_DAMPING, Choices, choose, refuse_if
from gemini_rsa.tables.cutoff import doubtful_cutoff
from gemini_rsa.tables.responses import CROSS, Responses


@dataclass(frozen=True, eq=False)
class Combined:
    """What the combine command reports."""

    table: Responses
    columns: dict[str, Floats]  # of rx, ry, rz, rxy, combined and critical_angle, those that apply
    choices: Choices
    warnings: list[Diagnostic]


def combine_table(table: Responses, flags: Mapping[str, Any]) -> Combined:
    """Combine the modes, if the table is by mode, and the directions. `flags` are the command's, by name."""
    options, choices = choose(table, flags)
    rule, (x, y) = options.spatial, options.horizontal
    refuse_if(
        rule in NEED_SIGNS and not {x, y} <= set(table.directions),
        f"--spatial {rule} needs responses to both horizontal directions, {AXES[x]} and {AXES[y]}",
    )
    warnings: list[Diagnostic] = []
    if table.frequency is None:
        refuse_if(
            rule in NEED_RXY and CROSS not in table.directions, f"--spatial {rule} needs Rxy in the table"
        )
        found = DirectionalPeaks(np.abs(table.values[:CROSS, 0]), table.values[CROSS, 0])
    else:
        found, warnings = _over_modes(table, table.frequency, options, choices)

    axes = [axis for axis in table.directions if axis != CROSS and options.order == Order.MODES_FIRST]
    columns = {f"r{AXES[axis].lower()}": found.peaks[axis] for axis in axes}
    if rule in NEED_RXY and found.cross is not None:
        columns["rxy"] = found.cross
        possible = is_possible_rxy(found.peaks[x], found.peaks[y], found.cross)
        if not possible.all():
            raise InputError(
                Diagnostic("E544", f"{' '.join(table.labels[possible.argmin()])}: {IMPOSSIBLE_RXY}")
            )
    columns["combined"] = over_directions(options, found.peaks, found.cross)
    if table.frequency is not None and sums_rigid_magnitudes(options):
        signed, _ = _over_modes(
            table, table.frequency, replace(options, rigid_sum=RigidSum.ALGEBRAIC), choices
        )
        warnings += _rigid_sum_adds_much(
            table, columns["combined"], over_directions(options, signed.peaks, signed.cross)
        )
    if rule == "cqc3":
        columns["critical_angle"] = critical_angle(found.peaks[x], found.peaks[y], columns["rxy"])
    return Combined(table, columns, choices, warnings)


def _over_modes(
    table: Responses, frequency: Floats, options: Options, choices: Choices
) -> tuple[DirectionalPeaks, list[Diagnostic]]:
    """Each direction's peak, and the warnings that the modal rule earns."""
    ratio, set_by = choices.get("damping", (DEFAULT_DAMPING, "default"))
    damping = np.full(len(frequency), table.damping if set_by == "table" else ratio)
    alpha = np.array([_alpha(table, frequency, options, axis) for axis in range(3)])
    x, y = options.horizontal
    alike = all(np.allclose(v[x], v[y], rtol=1e-6, atol=0) for v in (alpha, table.sa) if v is not None)
    refuse_if(
        options.spatial in NEED_GAMMA and not alike,
        f"--spatial {options.spatial} needs the same spectrum on {AXES[x]} and {AXES[y]}, but their alpha or sa differ",
    )
    residual = np.zeros_like(table.values[:, 0]) if table.residual is None else table.residual
    responses = [ModalResponses(at, table.values[at].T, alpha[at], residual[at]) for at in table.directions]
    warnings = _close_modes(responses, frequency, damping) if options.modal == ModalRule.SRSS else []
    warnings += _repeated_modes(frequency, damping, alpha[list(table.directions)], options)
    if options.modal.is_double_sum and set_by == "default":
        message = f"no damping is given, so the double sum takes {DEFAULT_DAMPING}"
        warnings.append(Diagnostic("W547", message, hint="give --damping, or a column 'damping'"))
    if "cutoff" in choices and choices["cutoff"][1] == "default":
        warnings += doubtful_cutoff(table, frequency, options)
    return over_modes(responses, form_of(options, frequency, damping), options), warnings


def _alpha(table: Responses, frequency: Floats, options: Options, axis: int) -> Floats:
    """Each mode's rigid response coefficient in one direction."""
    if not options.has_rigid_part:
        return np.zeros_like(frequency)
    sa, given = (None if column is None else column[axis] for column in (table.sa, table.alpha))
    refuse_if(options.rigid == Rigid.GIVEN and given is None, "--rigid given needs a column 'alpha'")
    refuse_if(options.rigid == Rigid.LINDLEY_YOW and sa is None, "--rigid lindley-yow needs a column 'sa'")
    settings = {name: getattr(options, name)[axis] for name in ("cutoff", "f1", "f2", "zpa")}
    return alpha_by_rule(options.rigid, frequency, sa=sa, given=given, **settings)


def _repeated_modes(frequency: Floats, damping: Floats, alpha: Floats, options: Options) -> list[Diagnostic]:
    """Name the sets, since a table's rounded frequencies can make some, and warn where their data differ."""

    def at(sets: list[Ints]) -> str:
        named = ", ".join(f"{frequency[own].min():.5g}" for own in sets[:5])
        return f"{named} Hz" + and_more(len(sets), 5, "frequencies")

    lead, found = lead_modes(frequency), []
    if sets := repeated_sets(lead):
        message = (
            f"the modes at {at(sets)} are repeated, so each set is added with its signs and acts as one mode"
        )
        found.append(
            Diagnostic("N442", message, hint="if they only seem so, give the frequencies more digits")
        )
    for name, taken, values, is_given in (
        ("damping", "the least", damping, options.modal.is_double_sum),
        ("alpha", "the lowest mode's", alpha.T, options.rigid == Rigid.GIVEN),
    ):
        if is_given and (sets := uneven_sets(values, lead)):
            message = (
                f"the repeated modes at {at(sets)} are given different {name}, so each set takes {taken}"
            )
            found.append(Diagnostic("W441", message, hint=f"give the modes of a set the same {name}"))
    return found


def _rigid_sum_adds_much(table: Responses, absolute: Floats, algebraic: Floats) -> list[Diagnostic]:
    """Every quantity counts: a table's are of unknown units, so none can be called small beside another."""
    if not len(counted := np.flatnonzero(is_excessive(absolute, algebraic))):
        return []
    at = counted[np.argmin(algebraic[counted] / absolute[counted])]
    message = excess_in_words(" ".join(table.labels[at]) or "the response", absolute[at], algebraic[at])
    return [Diagnostic("W440", message, hint=EXCESS_HINT)]


def _close_modes(responses: list[ModalResponses], frequency: Floats, damping: Floats) -> list[Diagnostic]:
    for own in responses:
        if close := close_pairs(frequency, damping, own.modal.any(axis=0) & (own.alpha < 1)):
            pair = " and ".join(f"{frequency[mode]:.5g}" for mode in close[0]) + " Hz"
            message = f"SRSS takes modes to be independent, but some are close, such as those at {pair}"
            return [Diagnostic("W548", message, hint="use a rule for close modes, such as --modal cqc")]
    return []
