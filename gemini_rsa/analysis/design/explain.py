"""Why a number is so large: the share of each mode, residual and anchor movement in it.

Under every rule, doubling all the signed terms t doubles the result R. By Euler's theorem R = Σ tₖ ∂R/∂tₖ, so the
shares (tₖ/R) ∂R/∂tₖ add up to 1. Each slope is a central difference of the very code that combines the results.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.design.named_values import named_values, signed_row
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.spectrum.combination import Combination
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.combine.peaks import over_directions, over_modes
from gemini_rsa.combine.quadratic import ModalResponses, with_sets_summed
from gemini_rsa.combine.repeated import lead_modes
from gemini_rsa.elements import MEASURES
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.explanation import ANCHOR, MODE, OTHER_MODES, RESIDUAL, Explanation, Share
from gemini_rsa.model.governing import BASE_SHEARS, TableValue, peak
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.results import Case

MOST_MODES = (
    30  # terms that get a share of their own: the largest. This keeps the cost apart from the model's size
)
_STEP = 1e-6  # by which a term is scaled up and down
_NOTHING = 1e-9  # a term this small beside the largest is round-off


def explanations(
    problem: Problem, loading: Loading, every: Sequence[Quantities], case: Case, governing: bool
) -> Iterator[Explanation]:
    """Of the values that the problem names, and then of the governing ones in the case's tables."""
    values = [("", value) for request in problem.options.explain for value in named_values(request, case)]
    for measure in [*BASE_SHEARS, *MEASURES] if governing else ():
        if found := peak(measure, [case]):
            values.append((measure.name, found.entry))
    for name, value in values:
        table = value.table
        shares: tuple[Share, ...] = ()
        if value.peak:
            factors = _column_factors(problem, case, value)
            responses = signed_row(value, every, loading.states)[factors != 0]
            terms = _Terms.of(loading.combination, responses, factors[factors != 0])
            shares = _shares(problem, terms, has_responses=not table.is_derived)
        key = table.key_of(value.row)
        yield Explanation(
            name, value.where, table.kind, table.group, key, table.columns[value.column], value.peak, shares
        )


def _column_factors(problem: Problem, case: Case, value: TableValue) -> Floats:
    """The value's slope with each combined value of its row. A pipe's stress rests on three; most on themselves."""
    table, row, column = value
    if not table.is_derived:
        return np.eye(len(table.columns))[column]
    group = problem.structure.groups[table.group - 1]
    forces = case.table(group.kind, table.group).values
    slopes = np.zeros(forces.shape[1])
    for at in np.flatnonzero(forces[row]):
        step = _STEP * (np.arange(len(slopes)) == at)
        more, less = (group.derive(forces * (1 + sign * step))[row, column] for sign in (1, -1))
        slopes[at] = (more - less) / (2 * _STEP * forces[row, at])
    return slopes


class _Terms(NamedTuple):
    """The signed terms of a few quantities, whose peaks times `factors` add up to the value to be explained.

    The terms run through each source's modes and its residual, and then through the anchor movements.
    """

    combination: Combination
    sources: list[ModalResponses]  # with each repeated set as one mode
    moved: Floats  # (quantities, movements): under a unit movement
    factors: Floats  # (quantities,)

    @classmethod
    def of(cls, combination: Combination, responses: Floats, factors: Floats) -> "_Terms":
        sources = [with_sets_summed(own, combination.form) for own in combination.by_source(responses)]
        return cls(
            combination, sources, responses[:, responses.shape[1] - len(combination.anchors) :], factors
        )

    @property
    def signed(self) -> Floats:
        """(quantities, terms)"""
        shaken = (part for own in self.sources for part in (own.modal, own.residual))
        return np.column_stack([*shaken, self.moved * self.combination.anchors.sum(axis=1)])

    def value(self, scales: Floats) -> Floats:
        """The value under each row of scales on the terms."""
        combination, options = self.combination, self.combination.options
        *by_source, of_anchors = np.split(
            scales, (len(combination.omega) + 1) * np.arange(1, len(self.sources) + 1), axis=1
        )
        total = np.zeros(len(scales))
        for at, factor in enumerate(self.factors):
            scaled = [
                own._replace(modal=own.modal[at] * scale[:, :-1], residual=own.residual[at] * scale[:, -1])
                for own, scale in zip(self.sources, by_source, strict=True)
            ]
            found = over_modes(scaled, combination.form, options)
            inertial = over_directions(
                options, found.peaks_of_1999() if options.legacy else found.peaks, found.cross
            )
            total += factor * combination.total(
                inertial, combination.anchor_part(self.moved[at] * of_anchors)
            )
        return total


def _shares(problem: Problem, terms: _Terms, has_responses: bool) -> tuple[Share, ...]:
    named = list(_parts(problem, terms, has_responses))
    chosen = np.array([among for _, among in named])
    change = terms.value(1 + _STEP * chosen) - terms.value(1 - _STEP * chosen)
    # The changes add up to 2 × step × R, except where a rule takes the largest of several values that tie.
    shares = (
        part._replace(share=float(own)) for (part, _), own in zip(named, change / change.sum(), strict=True)
    )
    return tuple(sorted(shares, key=lambda part: -round(abs(part.share), 6)))


def _parts(problem: Problem, terms: _Terms, has_responses: bool) -> Iterator[tuple[Share, Bools]]:
    """Each part that is to have a share, and which terms it holds."""
    assert problem.excitation is not None
    inputs, signed = terms.combination.inputs, terms.signed
    lead, size = lead_modes(terms.combination.omega), terms.factors @ np.abs(signed)
    term, is_real = np.arange(len(size)), size > _NOTHING * size.max()
    source, mode = np.divmod(term, len(lead) + 1)
    is_anchor = source >= len(inputs)
    is_mode = is_real & ~is_anchor & (mode < len(lead))
    falling = np.argsort(-(size * is_mode / size.max()).round(9), kind="stable")
    is_other = is_mode & ~np.isin(term, falling[:MOST_MODES])

    groups = problem.excitation.support_groups
    anchors = [(axis, group.name) for group in groups for axis, move in enumerate(group.movement) if move]
    for at in np.flatnonzero(is_real & ~is_other):
        response = float(signed[0, at]) if has_responses else None
        if is_anchor[at]:
            yield Share(ANCHOR, *anchors[at - np.argmax(is_anchor)], (), response, 0.0), term == at
        else:
            own, modes = inputs[source[at]], tuple((np.flatnonzero(lead == mode[at]) + 1).tolist())
            yield (
                Share(MODE if is_mode[at] else RESIDUAL, own.axis, own.group, modes, response, 0.0),
                term == at,
            )
    for number, own in enumerate(inputs):
        if (others := is_other & (source == number)).any():
            yield Share(OTHER_MODES, own.axis, own.group, (), None, 0.0), others
