"""Remarks on how the arithmetic of GEMINI's 1999 program differs from Eq. 40 of its report."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.combine.peaks import DirectionalPeaks
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Correlation, Options, Rigid, SetBy
from gemini_rsa.model.results import Table
from gemini_rsa.model.structure import Structure

_RULES = ("modal", "correlation", "rigid", "residual", "spatial", "order")
_TRACE = 1e-6  # the share of a response, or of a square, that may be the round-off of the modes


class BothWays(NamedTuple):
    """One table's quantities by Eq. 40 and by the 1999 arithmetic."""

    quantities: Quantities
    exact: Table
    of_1999: Floats  # (quantities,)
    has_no_answer: Bools  # like that


def owes_to_1999(options: Options) -> bool:
    """Whether there may be a listing from 1999 to match: the rules are that program's, and on its cards."""
    if options.legacy or options.origin("legacy").set_by:
        return True
    set_by = {name: options.origin(name).set_by for name in _RULES}
    has_our_codes = options.rigid == Rigid.LINDLEY_YOW or (
        options.correlation == Correlation.CQC and set_by["correlation"] == SetBy.CARD
    )
    return max(set_by.values()) <= SetBy.CARD and not has_our_codes


def has_no_answer(directions: DirectionalPeaks) -> Bools:
    """The quantities for which a direction's 1999 sum of squares is negative, by more than round-off."""
    if directions.squares_of_1999 is None:
        return np.zeros(directions.peaks.shape[1], bool)
    responds = directions.peaks > _TRACE * directions.peaks.max(axis=0)
    return np.any(responds & (directions.squares_of_1999 < -_TRACE * directions.peaks**2), axis=0)


def remarks_on_1999(structure: Structure, options: Options, tables: Iterable[BothWays]) -> list[Diagnostic]:
    """The largest difference from the 1999 arithmetic in each sort of result, and where that has no answer."""
    if not (options.differs_from_1999 and owes_to_1999(options)):
        return []
    largest: dict[str, tuple[float, str]] = {}
    negatives = []
    for q, table, of_1999, is_negative in tables:
        exact, real = table.values.ravel(), table.shown.ravel() != 0
        if q.kind == "accelerations":
            real &= ~structure.nodes.fixed.ravel()  # there the residual is all there is, and always lost
        # Rounded, so that round-off does not choose between equal differences.
        change = np.divide(of_1999 - exact, exact, out=np.zeros_like(exact), where=real).round(9)
        sort = "forces" if q.is_force else q.type.title.lower()
        if np.abs(change).max(initial=0.0) > abs(largest.get(sort, (0.0, ""))[0]):
            at = int(np.argmax(np.abs(change)))
            largest[sort] = change[at], q.describe(at)
        negatives += [(q, int(at)) for at in np.flatnonzero(real & is_negative)]

    remarks = []
    if largest:
        where = ", ".join(
            f"{100 * change:+.3g} % in {sort} ({place})"
            for sort, (change, place) in sorted(largest.items(), reverse=True)
        )
        lead = (
            "--legacy is on, so these results follow the arithmetic of GEMINI's 1999 program, which leaves out "
            "the square of the residual response. They differ from Eq. 40 of its report"
            if options.legacy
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
        remarks.append(Diagnostic("W415" if options.legacy else "N403", message))
    return remarks
