"""The combined spectrum case, and the signed results behind it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.response.derived import with_derived
from gemini_rsa.analysis.response.quantities import Quantities, blocks, by_table
from gemini_rsa.analysis.spectrum.combination import Combination
from gemini_rsa.analysis.spectrum.legacy import BothWays, has_no_answer, remarks_on_1999
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.combine.peaks import over_directions
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Residual
from gemini_rsa.model.results import Case
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.tables import STOREY_DRIFTS


class _Peaks(NamedTuple):
    """For each quantity of a table."""

    exact: Floats
    of_1999: Floats
    negative_in_1999: Floats  # 1 where the 1999 arithmetic has no answer
    angle: Floats  # the critical angle of CQC3; 0 under a rule that has no Rxy


def spectrum_case(
    structure: Structure, loading: Loading, wanted: Sequence[Quantities]
) -> tuple[Case, list[Diagnostic]]:
    """The combined peaks of the wanted tables, with remarks on how GEMINI's 1999 arithmetic differs."""
    options = loading.combination.options
    combined = np.hstack([_combine(loading.combination, block) for block in blocks(wanted, loading.states)])
    peaks = {q: _Peaks(*part) for q, part in by_table(wanted, combined)}
    round_off = {q: q.round_off(loading.errors()) for q in wanted}
    critical = options.spatial == "cqc3" and options.angle is None
    tables = []
    for q, p in peaks.items():
        table = q.table(p.of_1999 if options.legacy else p.exact, round_off[q])
        angle = np.where(table.shown != 0, p.angle.reshape(table.values.shape), 0.0) if critical else None
        tables.append(replace(table, angle=angle))
    case = Case(structure.loads.cases + 1, "spectrum", with_derived(structure, tables))
    both_ways = (
        BothWays(q, q.table(p.exact, round_off[q]), p.of_1999, p.negative_in_1999 > 0)
        for q, p in peaks.items()
    )
    return case, remarks_on_1999(structure, options, both_ways)


def _combine(combination: Combination, responses: Floats) -> _Peaks:
    """Each quantity's peak: the modes combined, then the directions, and then the anchor movements."""
    options = combination.options
    angle: Floats = np.zeros(len(responses))
    negative_in_1999 = np.zeros_like(angle)
    if combination.is_one_form:
        exact = of_1999 = combination.by_whole_form(responses)
    else:
        directions = combination.directions(responses)
        exact = of_1999 = over_directions(options, directions.peaks, directions.cross)
        if directions.squares_of_1999 is not None:
            of_1999 = over_directions(options, directions.peaks_of_1999(), None)
            negative_in_1999[has_no_answer(directions)] = 1
        if directions.cross is not None:
            rx, ry = directions.peaks[options.horizontal]
            angle = combine.critical_angle(rx, ry, directions.cross)
    anchors = combination.anchor_part(responses)
    return _Peaks(
        combination.total(exact, anchors), combination.total(of_1999, anchors), negative_in_1999, angle
    )


def signed_cases(loading: Loading, wanted: Sequence[Quantities]) -> tuple[Case, ...]:
    """Each mode's response to each source, and that source's residual."""
    wanted = [q for q in wanted if q.kind != STOREY_DRIFTS.name]  # a mode's largest drift cannot be combined
    combination, cases = loading.combination, []
    responses = {q: combination.by_source(np.vstack(list(q.blocks(loading.states)))) for q in wanted}
    round_off = {q: q.round_off(loading.errors()) for q in wanted}
    kinds = ["mode"] * len(combination.omega) + ["residual"] * (combination.options.residual != Residual.NONE)
    for source, own in enumerate(combination.inputs):
        signed = {q: np.vstack([r[source].modal.T, r[source].residual]) for q, r in responses.items()}
        for row, kind in enumerate(kinds):
            tables = (q.table(signed[q][row], round_off[q]) for q in wanted)
            cases.append(Case(row + 1, kind, tuple(tables), own.label))
    return tuple(cases)
