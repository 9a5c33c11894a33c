"""The combined spectrum case, and the signed results behind it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.combination import Combination
from gemini_rsa.analysis.loading import Loading
from gemini_rsa.analysis.responses import Quantities, blocks, by_table, with_derived
from gemini_rsa.combine.peaks import over_directions
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Residual
from gemini_rsa.model.results import Case
from gemini_rsa.model.structure import Structure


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
    return case, _remarks_on_1999(structure, peaks, round_off, options.legacy)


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
            negative_in_1999[(directions.squares_of_1999 < -1e-12 * directions.peaks**2).any(axis=0)] = 1
        if directions.cross is not None:
            rx, ry = directions.peaks[options.horizontal]
            angle = combine.critical_angle(rx, ry, directions.cross)
    anchors = combination.anchor_part(responses)
    return _Peaks(
        combination.total(exact, anchors), combination.total(of_1999, anchors), negative_in_1999, angle
    )


def _remarks_on_1999(
    structure: Structure, peaks: dict[Quantities, _Peaks], round_off: dict[Quantities, Floats], legacy: bool
) -> list[Diagnostic]:
    """The largest difference from the 1999 arithmetic in each sort of result, and where that has no answer."""
    largest: dict[str, tuple[float, str]] = {}
    negatives = []
    for q, p in peaks.items():
        if np.array_equal(p.exact, p.of_1999) and not p.negative_in_1999.any():
            continue
        real = q.table(p.exact, round_off[q]).shown.ravel() != 0
        if q.kind == "accelerations":
            real &= ~structure.nodes.fixed.ravel()  # there the residual is all there is, and always lost
        # Rounded, so that round-off does not choose between equal differences.
        change = np.divide(p.of_1999 - p.exact, p.exact, out=np.zeros_like(p.exact), where=real).round(9)
        sort = "forces" if q.is_force else q.kind
        if np.abs(change).max(initial=0.0) > abs(largest.get(sort, (0.0, ""))[0]):
            at = int(np.argmax(np.abs(change)))
            largest[sort] = change[at], q.describe(at)
        negatives += [(q, int(at)) for at in np.flatnonzero(real & (p.negative_in_1999 > 0))]

    remarks = []
    if largest:
        where = ", ".join(
            f"{100 * change:+.3g} % in {sort} ({place})"
            for sort, (change, place) in sorted(largest.items(), reverse=True)
        )
        lead = (
            "--legacy is on, so these results follow the arithmetic of GEMINI's 1999 program, which leaves out "
            "the square of the residual response. They differ from Eq. 40 of its report"
            if legacy
            else "these results follow Eq. 40 of GEMINI's report. Its 1999 program leaves out the square of the "
            "residual response: --legacy gives that arithmetic, which differs"
        )
        remarks.append(Diagnostic("N401", f"{lead} by up to {where}"))
    if negatives:
        (q, at), count = negatives[0], len(negatives)
        message = (
            f"the 1999 arithmetic of --legacy gives a negative sum of squares for {count} of the results, "
            f"first for {q.describe(at)}; Eq. 40 stands for those"
        )
        remarks.append(Diagnostic("W415" if legacy else "N403", message))
    return remarks


def signed_cases(loading: Loading, wanted: Sequence[Quantities]) -> tuple[Case, ...]:
    """Each mode's response to each source, and that source's residual."""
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
