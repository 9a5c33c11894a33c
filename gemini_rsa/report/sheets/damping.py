"""Each mode's damping, and where it came from."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.model.damping import CompositeDamping, Damping, DampingRule, N411Damping, damping_range
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.sheet import Column, Sheet


def damping_rows(result: Result) -> Iterator[tuple[str, str]]:
    """For the table of the input: the damping as it was stated, and who stated it."""
    problem, found = result.problem, result.damping_source
    if problem.excitation:
        stated, set_by = problem.excitation.damping, str(problem.options.origin("damping"))
    elif found:
        stated, set_by = found.rule or found.ratios, found.set_by
    else:
        return
    yield "modal damping", _in_short(stated)
    yield "damping set by", set_by


def damping_sheets(result: Result) -> Iterator[Sheet]:
    """A table, unless one value was given for all the modes."""
    found = result.damping_source
    if found is None or result.damping is None or not (found.rule or np.ptp(result.damping)):
        return
    columns = [
        Column("mode", np.arange(1, len(result.damping) + 1)),
        Column("damping", result.damping, ".6g"),
    ]
    if found.energy_shares is not None:
        columns += [
            Column(f"group {n} %", 100 * own, ".2f") for n, own in enumerate(found.energy_shares.T, 1)
        ]
    yield Sheet("Modal damping", columns, [f"{_in_words(found.rule)} Set by: {found.set_by}."])


def _in_short(damping: Damping) -> str:
    least, most = damping_range(damping)
    if isinstance(damping, DampingRule):
        return f"{damping.name}, within {least:g} to {most:g}"
    return f"{least:g}" + f" to {most:g}, by mode" * (most > least)


def _in_words(rule: DampingRule | None) -> str:
    match rule:
        case CompositeDamping():
            ratios = ", ".join(f"{ratio:g} in group {n}" for n, ratio in enumerate(rule.ratios, 1))
            return (
                f"Composite damping: {ratios}, weighted by each group's share of the mode's strain energy, which "
                "the table gives. A repeated set has the mean shares of its modes, and the least damping of any mix."
            )
        case N411Damping():
            return "As Code Case N-411 is described: 5 % up to 10 Hz, 2 % from 20 Hz, and linear between."
    return "Given for each mode."
