"""The modal and spatial rules, applied to a table of results as an analysis applies them to a model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gemini_rsa.combine.coherency import coherency_exceeded
from gemini_rsa.combine.directions import (
    NEED_GAMMA,
    NEED_RXY,
    NEED_SIGNS,
    check_rule,
    critical_angle,
    spatial,
)
from gemini_rsa.model.arrays import AXES, Floats, horizontal_axes
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.options import Options
from gemini_rsa.tables.choices import Choices, refuse_if
from gemini_rsa.tables.modal_rules import over_modes
from gemini_rsa.tables.responses import CROSS, Responses


@dataclass(frozen=True, eq=False)
class Combined:
    table: Responses
    columns: dict[str, Floats]  # of rx, ry, rz, rxy, combined and critical_angle, those that apply
    choices: dict[str, tuple[Any, str]]  # each value, and what set it
    warnings: list[Diagnostic]


def combine_table(table: Responses, flags: Mapping[str, Any]) -> Combined:
    """`flags` are those of the combine command, by name."""
    choices = Choices(flags)
    warnings: list[Diagnostic] = []
    rule = flags.get("spatial") or Options.spatial
    check_rule(rule)
    vertical = AXES.index(flags.get("vertical") or AXES[Options.vertical])
    x, y = horizontal_axes(vertical)
    refuse_if(
        rule in NEED_SIGNS and not {x, y} <= set(table.directions),
        f"--spatial {rule} needs responses to both horizontal directions, {AXES[x]} and {AXES[y]}",
    )
    if table.frequency is None:
        refuse_if(
            rule in NEED_RXY and CROSS not in table.directions, f"--spatial {rule} needs Rxy in the table"
        )
        peaks, cross = np.abs(table.values[:3, 0]), table.values[CROSS, 0]
    else:
        peaks, cross, warnings = over_modes(table, table.frequency, choices, rule, (x, y))
    joined = len(peaks) == 1  # the directions were joined first
    peaks = np.pad(peaks, ((0, 3 - len(peaks)), (0, 0)))
    columns = {
        f"r{AXES[axis].lower()}": peaks[axis] for axis in table.directions if axis != CROSS and not joined
    }
    if rule in NEED_RXY:
        columns["rxy"] = cross
    settings = _spatial_settings(choices)
    choices.refuse_idle()
    columns["combined"] = _over_directions(table, rule, np.array([*peaks[[x, y, vertical]], cross]), settings)
    if rule == "cqc3":
        columns["critical_angle"] = critical_angle(peaks[x], peaks[y], cross)
    return Combined(table, columns, choices.made, warnings)


def _spatial_settings(choices: Choices) -> dict[str, Any]:
    rule, settings = choices.use("spatial", Options.spatial), {}
    if rule in NEED_SIGNS:
        choices.use("vertical", AXES[Options.vertical])
    if rule in NEED_GAMMA:
        settings["gamma"] = choices.use("gamma", Options.gamma)
    if rule == "cqc3":
        choices.use("angle", "critical")
        settings["angle"] = choices.given.get("angle")
    if rule == "coherent" and choices.has("probability"):
        refuse_if(choices.has("coherency"), "give --coherency or --probability, not both")
        exceeded = coherency_exceeded(choices.use("probability", None))
        settings["coherency"] = choices.use("coherency", exceeded, "the probability")
    elif rule == "coherent":
        settings["coherency"] = choices.use("coherency", Options.coherency)
    return settings


def _over_directions(table: Responses, rule: str, responses: Floats, settings: dict[str, Any]) -> Floats:
    """`responses` are the two horizontal ones, the vertical one and Rxy."""
    try:
        return spatial(rule, *responses[:3], rxy=responses[CROSS], **settings)
    except InputError:
        for label, own in zip(table.labels, responses.T, strict=True):  # to say which quantity it is
            try:
                spatial(rule, *own[:3], rxy=own[CROSS], **settings)
            except InputError as error:
                raise InputError(
                    Diagnostic("E544", f"{' '.join(label)}: {error.diagnostics[0].message}")
                ) from error
        raise
