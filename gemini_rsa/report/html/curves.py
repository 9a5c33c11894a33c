"""The curve chart of a Document."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.axes import Axes, Scale, linear, logarithmic
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.sheets.sheet import CurveChart

_WIDTH = 910
_COLOURS = 8
_LINES = {"solid": "series", "dashed": "series dash1", "dotted": "series dash2", "thin": "series band fine"}


def curve_figure(chart: CurveChart) -> Figure:
    """The bands, the curves over them, and a key of their labels."""
    shapes = [
        (band.label, f"zone s{band.colour % _COLOURS}", svg.square(6), _outline(band.x, band.low, band.high))
        for band in chart.bands
    ] + [
        (c.label, f"{_LINES[c.line]} s{c.colour % _COLOURS}", "m-8 0h16", np.column_stack([c.x, c.y]))
        for c in chart.curves
    ]
    drawn = [_drawable(points, chart) for *_, points in shapes]
    x, y = np.vstack([np.empty((0, 2)), *drawn]).T
    across = _scale(chart.x_label, x, chart.log_x, margin=0, steps=12)
    upward = _scale(chart.y_label, y, chart.log_y, margin=0.03, steps=round(chart.height / 50))
    axes = Axes(across, upward, _WIDTH, chart.height, left=76, top=10)
    parts, key = [axes.draw()], {}
    for (label, style, mark, _), points in zip(shapes, drawn, strict=True):
        if len(points):
            # The last point twice, so that a curve of one point shows as a dot.
            parts.append(svg.lines(style, [axes.at(*np.vstack([points, points[-1]]).T)]))
            key[label] = svg.swatch(style, mark)
    entries = tuple((swatch, label) for label, swatch in key.items() if label)
    return Figure(chart.title, svg.picture(_WIDTH, chart.height, chart.title, parts), chart.caption, entries)


def _outline(x: Floats, low: Floats, high: Floats) -> Floats:
    """Out along the top, back along the bottom, and up to the start."""
    top, bottom = np.column_stack([x, high]), np.column_stack([x, low])
    return np.vstack([top, bottom[::-1], top[:1]])


def _drawable(points: Floats, chart: CurveChart) -> Floats:
    in_logs = [chart.log_x, chart.log_y]
    return points[(np.isfinite(points) & ((points > 0) | np.logical_not(in_logs))).all(axis=1)]


def _scale(name: str, values: Floats, is_log: bool, margin: float, steps: int) -> Scale:
    """A logarithmic axis ends at the first ticks that hold the values."""
    if not len(values):
        values = np.ones(1)
    if not is_log:
        return linear(name, values, margin, steps)
    low, high = values.min() * 1.0001, values.max() / 1.0001
    ticks = logarithmic(name, values).ticks
    if low < high:
        ticks = ticks[np.flatnonzero(ticks <= low)[-1] : np.flatnonzero(ticks >= high)[0] + 1]
    return Scale(name, ticks[0], ticks[-1], ticks, is_log=True)
