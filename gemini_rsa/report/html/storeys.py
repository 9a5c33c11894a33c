"""Charts of the storeys' shears, moments and drifts over the height."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import AXES, Floats, horizontal_axes
from gemini_rsa.model.results import Case, Result
from gemini_rsa.model.tables import STOREY_DRIFTS, STOREY_FORCES
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.axes import Axes, Scale, linear
from gemini_rsa.report.html.governing import families
from gemini_rsa.report.html.svg import Figure

_MOST_TICKS = 14  # up to this many levels, each has its own


class _Chart(NamedTuple):
    title: str
    kind: str  # of table
    column: str  # its name, with {} for the axis
    wording: str  # of a series, before its axis
    is_vertical: bool = False  # it has a series for the vertical axis, and not one for each horizontal one
    is_at_foot: bool = False  # a value holds at the storey's lower level, and not over its height


_CHARTS = (
    _Chart("Storey shear", STOREY_FORCES.name, "f{}", "along"),
    _Chart("Overturning moment", STOREY_FORCES.name, "m{}", "about", is_at_foot=True),
    _Chart("Storey torsion", STOREY_FORCES.name, "m{}", "about", is_vertical=True),
    _Chart("Largest drift", STOREY_DRIFTS.name, "u{}", "along"),
    _Chart("Largest drift ratio", STOREY_DRIFTS.name, "ratio_{}", "along"),
)


def storey_figures(result: Result) -> Iterator[Figure]:
    """For the earthquake or, if there is none, the largest magnitudes in the static cases. Zeros are not drawn."""
    cases = next(iter(families(result.cases).values()), [])
    if not (cases and result.storeys):
        return
    vertical = result.storeys[0].foot.cut.axis
    levels = np.array([result.storeys[0].bottom, *(storey.top for storey in result.storeys)])
    height = linear(AXES[vertical].lower(), levels, margin=0)
    if len(levels) <= _MOST_TICKS:
        height = Scale(height.name, levels[0], levels[-1], levels)
    over = "any static case" if len(cases) > 1 else f"load case {cases[0].number}"
    for chart in _CHARTS:
        axes = [vertical] if chart.is_vertical else horizontal_axes(vertical)
        series = {axis: _sizes(chart, axis, cases, len(result.storeys)) for axis in axes}
        if series := {axis: sizes for axis, sizes in series.items() if np.nan_to_num(sizes).any()}:
            yield _figure(chart, series, levels, height, over)


def _sizes(chart: _Chart, axis: int, cases: Sequence[Case], storeys: int) -> Floats:
    """The largest magnitude in each storey; NaN where it has none."""
    sizes = np.full(storeys, np.nan)
    for table in (table for case in cases for table in case.tables if table.kind == chart.kind):
        own = table.shown[:, table.columns.index(chart.column.format(AXES[axis].lower()))]
        sizes[table.ids - 1] = np.fmax(sizes[table.ids - 1], np.abs(own))
    return sizes


def _figure(chart: _Chart, series: dict[int, Floats], levels: Floats, height: Scale, over: str) -> Figure:
    largest = max(np.nanmax(sizes) for sizes in series.values())
    axes = Axes(linear(chart.title.lower(), [0, largest], steps=4), height, height=320)
    parts, key, peaks = [axes.draw()], [], []
    for axis, sizes in series.items():
        style, name = f"series s{axis} dash{axis}", f"{chart.wording} {AXES[axis]}"
        if chart.is_at_foot:
            points = axes.at(sizes, levels[:-1])
            parts.append(svg.marks(f"series s{axis}", svg.circle(2.5), points))
        else:
            points = axes.at(sizes.repeat(2), levels.repeat(2)[1:-1])
        is_known = np.isfinite(points).all(axis=1)
        runs = np.split(points, np.flatnonzero(np.diff(is_known)) + 1)
        parts += [svg.lines(style, [run]) for run in runs if np.isfinite(run).all()]
        key.append((svg.swatch(style), name))
        peaks.append(f"{svg.readable(np.nanmax(sizes))} {name}, in storey {np.nanargmax(sizes) + 1}")
    caption = f"The largest in {over}: {'; '.join(peaks)}."
    return Figure(chart.title, svg.picture(axes.width, axes.height, chart.title, parts), caption, tuple(key))
