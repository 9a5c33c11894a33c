"""Bars for the shares of the modes, residuals and anchor movements in a result."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.model.explanation import Explanation
from gemini_rsa.model.results import Result
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.sheets.explain import in_words, largest_parts, name_of

MOST_FIGURES = 18
_MOST_BARS, _LONGEST_NAME = 7, 20
_WIDTH, _LEFT, _RIGHT, _ROW = 290, 130, 238, 17


def share_figures(result: Result) -> Iterator[Figure]:
    """One for each explained value that is not zero, as far as there is room."""
    return map(_figure, [own for own in result.explanations if own.shares][:MOST_FIGURES])


def _figure(explanation: Explanation) -> Figure:
    listed = largest_parts(explanation)[0][:_MOST_BARS]
    bars = [(in_words(part), part.share) for part in listed]
    if abs(rest := 1 - sum(part.share for part in listed)) >= 5e-4:
        bars.append(("the rest", rest))
    shares = [share for _, share in bars]
    ends = min(0.0, *shares), max(1.0, *shares)
    zero, *tips = np.interp([0.0, *shares], ends, (_LEFT, _RIGHT))
    height = _ROW * len(bars) + 6
    parts = [svg.lines("axis", [[(zero, 2), (zero, height - 2)]])]
    for row, ((name, share), tip) in enumerate(zip(bars, tips, strict=True)):
        down = _ROW * row + 11
        short = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        parts.append(svg.text(_LEFT - 6, down + 4, short, "end"))
        parts.append(svg.lines("range", [[(zero, down), (tip, down)]]))
        parts.append(svg.text(_WIDTH - 2, down + 4, f"{100 * share:z.1f} %", "tick end"))
    title = f"{name_of(explanation)}: {svg.readable(explanation.value)}"
    return Figure(
        title, svg.picture(_WIDTH, height, f"Shares in {explanation.where}", parts), explanation.where
    )
