"""The modal rules, applied to a table of results by mode."""

from typing import Any

import numpy as np

from gemini_rsa.combine import quadratic, rigid
from gemini_rsa.combine.correlation import ModalForm, close_pairs, modal_form
from gemini_rsa.combine.directions import NEED_GAMMA, NEED_SIGNS
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Correlation, ModalRule, Options, Order, Rigid
from gemini_rsa.tables.choices import Choices, refuse_if
from gemini_rsa.tables.responses import Responses

_DAMPING = 0.05


def over_modes(
    table: Responses, frequency: Floats, choices: Choices, rule: str, horizontal: tuple[int, int]
) -> tuple[Floats, Floats, list[Diagnostic]]:
    """For a spatial `rule`: the peaks for X, Y and Z (one row if directions come first), Rxy, warnings."""
    x, y = horizontal
    form, damping = _form(table, frequency, choices)
    alpha = _alpha(table, frequency, choices)
    modal = choices.made["modal"][0]
    refuse_if(
        rule in NEED_SIGNS and not form.keeps_signs,
        f"--spatial {rule} needs a modal rule that keeps signs, such as cqc, not {modal}",
    )
    refuse_if(
        rule in NEED_GAMMA
        and not all(np.allclose(v[x], v[y], rtol=1e-6, atol=0) for v in (alpha, table.sa) if v is not None),
        f"--spatial {rule} needs the same spectrum on {AXES[x]} and {AXES[y]}, but their alpha or sa differ",
    )
    warnings = _doubts(table, frequency, damping, alpha, choices)
    residual = np.zeros_like(table.values[:, 0]) if table.residual is None else table.residual
    parts = [quadratic.parts_of(table.values[at], form, alpha[at], residual[at]) for at in range(3)]
    if _directions_first(choices, rule, form):
        joined = np.linalg.norm([part.periodic for part in parts], axis=0)
        in_phase = np.linalg.norm(table.values[:3] * alpha[..., None], axis=0).sum(axis=0)
        whole = quadratic.Parts(joined, in_phase + np.linalg.norm(residual, axis=0))
        return np.sqrt([quadratic.square(whole, form)]), 0 * in_phase, warnings
    peaks = np.sqrt([quadratic.square(part, form) for part in parts])
    cross = np.where(peaks[x] * peaks[y] > 0, quadratic.product(parts[x], parts[y], form), 0.0)
    return peaks, cross, warnings


def _form(table: Responses, frequency: Floats, choices: Choices) -> tuple[ModalForm, Floats]:
    rule, settings, damping = choices.use("modal", Options.modal), {}, np.full(len(frequency), _DAMPING)
    if rule == "cqc" or ModalRule(rule).is_double_sum:
        correlation = settings["correlation"] = choices.use("correlation", Options.correlation)
        if correlation == Correlation.ROSENBLUETH:
            settings["duration"] = choices.need("duration", "--correlation rosenblueth")
        if correlation == Correlation.GUPTA_CORDERO:
            settings["close_modes"] = choices.use("close_modes", False)
    if settings or rule == ModalRule.SRSS:
        if table.damping is None or choices.has("damping"):
            damping[:] = choices.use("damping", _DAMPING)
        else:
            choices.use("damping", "each mode's", "table")
            damping = table.damping
    return modal_form(rule, frequency, damping, **settings), damping


def _alpha(table: Responses, frequency: Floats, choices: Choices) -> Floats:
    """Shape (3, modes)."""
    rule = choices.use("rigid", *((Rigid.NONE, "default") if table.alpha is None else (Rigid.GIVEN, "table")))
    alpha = np.zeros((3, len(frequency)))
    if table.residual is not None:
        choices.use("residual", "given", "table")
    elif rule == Rigid.NONE:
        return alpha

    def by_axis(values: Any) -> Floats:
        refuse_if(
            np.size(values) not in (1, 3),
            "--f1, --f2, --cutoff and --zpa take one value, or one each for X,Y,Z",
        )
        return np.broadcast_to(values, 3)

    cutoff = by_axis(choices.use("cutoff", rigid.DEFAULT_CUTOFF_HZ))
    if rule == Rigid.GIVEN:
        refuse_if(table.alpha is None, "--rigid given needs a column 'alpha'")
        alpha = np.asarray(table.alpha)
    elif rule != Rigid.NONE:
        f1 = by_axis(choices.need("f1", f"--rigid {rule}"))
        if rule == Rigid.GUPTA:
            f2 = by_axis(choices.use("f2", tuple(((f1 + 2 * cutoff) / 3).tolist()), "(f1 + 2 cutoff)/3"))
            alpha = np.array([rigid.alpha_gupta(frequency, *ends) for ends in zip(f1, f2, strict=True)])
        elif rule == Rigid.ASCE_4_86:
            alpha = np.array([rigid.alpha_asce_4_86(frequency, step) for step in f1])
        else:
            refuse_if(table.sa is None, "--rigid lindley-yow needs a column 'sa'")
            each = zip(np.asarray(table.sa), by_axis(choices.need("zpa", f"--rigid {rule}")), f1, strict=True)
            alpha = np.array([rigid.alpha_lindley_yow(frequency, *own) for own in each])
    return np.where(frequency >= cutoff[:, None], 1.0, alpha)


def _directions_first(choices: Choices, rule: str, form: ModalForm) -> bool:
    """Whether directions must be joined within each mode."""
    if choices.use("order", Options.order) == Order.MODES_FIRST:
        return False
    modal = choices.made["modal"][0]
    refuse_if(rule != "srss", f"--order directions-first joins directions by SRSS, not by --spatial {rule}")
    refuse_if(
        form.keeps_signs and modal != ModalRule.SRSS,
        f"--order directions-first loses the signs that --modal {modal} needs: use nrc-double-sum",
    )
    return True


def _doubts(
    table: Responses, frequency: Floats, damping: Floats, alpha: Floats, choices: Choices
) -> list[Diagnostic]:
    if "correlation" in choices.made and choices.made["damping"][1] == "default":
        hint = "give --damping, or a column 'damping'"
        return [Diagnostic("W547", f"no damping is given, so the double sum takes {_DAMPING}", hint=hint)]
    if choices.made["modal"][0] != ModalRule.SRSS:
        return []
    for axis in table.directions:
        if close := close_pairs(frequency, damping, table.values[axis].any(axis=1) & (alpha[axis] < 1)):
            pair = " and ".join(f"{frequency[mode]:.5g}" for mode in close[0]) + " Hz"
            message = f"SRSS takes modes to be independent, but some are close, such as those at {pair}"
            return [Diagnostic("W548", message, hint="use a rule for close modes, such as --modal cqc")]
    return []
