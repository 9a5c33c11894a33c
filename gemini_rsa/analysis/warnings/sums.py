"""Warnings about how the modes' responses are added up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.spectrum import variants
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.combine.peaks import (
    CANCELLING,
    EXCESS_HINT,
    excess_in_words,
    is_excessive,
    sums_rigid_magnitudes,
)
from gemini_rsa.combine.repeated import lead_modes, uneven_sets
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.damping import DampingRule
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Correlation, Order, Rigid, RigidSum

SAMPLED_ROWS = 1000  # of all tables together
SIGNIFICANT = 0.1  # of the largest value of a sort: what is added to lesser ones decides no design
GOVERNING = 0.99  # of that value: the warning names such a result, if one is affected


def sum_warnings(loading: Loading, excitation: Excitation, tables: Sequence[Quantities]) -> list[Diagnostic]:
    """Those of repeated modes and of the rigid sum. `tables` are all that the model has, printed or not."""
    return [*_unlike_within_a_set(loading, excitation), *_rigid_sum_adds_much(loading, tables)]


def _unlike_within_a_set(loading: Loading, excitation: Excitation) -> Iterator[Diagnostic]:
    options, lead = loading.combination.options, lead_modes(loading.combination.omega)
    count, alpha, epsilon = len(lead), excitation.given_alpha, excitation.given_correlation
    given: dict[tuple[str, str], Floats] = {}
    if not isinstance(excitation.damping, DampingRule):
        given["damping", "the least"] = np.resize(excitation.damping, count)
    if options.rigid == Rigid.GIVEN and alpha is not None:
        given["alpha", "the first mode's"] = alpha[:, :count].T
    if options.modal.is_double_sum and options.correlation == Correlation.GIVEN and epsilon is not None:
        given["coefficients", "the first mode's"] = epsilon[:count, :count]
    for (name, taken), values in given.items():
        if sets := uneven_sets(values, lead):
            modes = ", ".join(f"{own[0] + 1}-{own[-1] + 1}" for own in sets)
            message = f"repeated modes {modes} are given different {name}, so each set takes {taken}"
            yield Diagnostic("W441", message, hint=f"give the modes of a set the same {name}")


def _rigid_sum_adds_much(loading: Loading, tables: Sequence[Quantities]) -> Iterator[Diagnostic]:
    """Compare the two sums. A large model is sampled, as the absolute sum errs only on the safe side."""
    combination = loading.combination
    if not (
        sums_rigid_magnitudes(combination.options) and any(own.alpha.any() for own in combination.inputs)
    ):
        return
    sample = _sample(tables)
    signed = replace(
        combination,
        options=replace(combination.options, rigid_sum=RigidSum.ALGEBRAIC),
        form=replace(combination.form, signed_rigid_part=True),
    )
    absolute = variants.totals(loading, sample)
    algebraic = variants.totals(loading._replace(combination=signed), sample)
    counted = variants.significant(absolute, sample, SIGNIFICANT, loading.errors()) & is_excessive(
        absolute, algebraic
    )
    if not counted.any():
        return
    governing = (
        counted
        & (algebraic >= CANCELLING * absolute)
        & variants.significant(algebraic, sample, GOVERNING, loading.errors())
    )
    among = np.flatnonzero(governing if governing.any() else counted)
    # Rounded, so that round-off does not choose between equal ratios.
    at = among[np.argmin((algebraic[among] / absolute[among]).round(6))]
    message = excess_in_words(variants.describe(sample, at), absolute[at], algebraic[at])
    yield Diagnostic("W440", message, hint=EXCESS_HINT)


def _sample(tables: Sequence[Quantities]) -> list[Quantities]:
    step = 1 + sum(len(q.ids) for q in tables) // SAMPLED_ROWS
    return [q.some_rows(np.arange(0, len(q.ids), step)) for q in tables]


def with_sap4_figure(note: Diagnostic, loading: Loading, tables: Sequence[Quantities]) -> Diagnostic:
    """The reader's note on SAP IV's directions, with how much higher the forces are by its recalled rule."""
    own = loading.combination
    if note.code != "N220" or own.options.modal.needs_signs:
        return note
    forces = [q for q in tables if q.is_force]
    recalled = replace(own, options=replace(own.options, order=Order.DIRECTIONS_FIRST, spatial="abs"))
    ours, theirs = (variants.totals(loading._replace(combination=rule), forces) for rule in (own, recalled))
    counted = variants.significant(ours, forces, SIGNIFICANT, loading.errors())
    # Rounded, so that round-off does not choose between equal ratios.
    ratio = np.divide(theirs, ours, out=np.ones_like(ours), where=counted).round(6)
    at = int(np.argmax(ratio))
    figure = f"forces up to {100 * (ratio[at] - 1):.1f} % higher ({variants.describe(forces, at)})"
    return replace(
        note, message=f"{note.message}, and gives {figure if ratio[at] > 1 else 'no higher force here'}"
    )
