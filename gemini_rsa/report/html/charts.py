"""The force-pair diagram of a design combination, and the range chart of a Document."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.model.results import DesignSets
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.axes import Axes, Scale, linear
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.html.tables import largest_rows
from gemini_rsa.report.sheets.sheet import RangeChart

MAX_DIAGRAMS = 12  # for one design request
_FORCES = {"r1": "axial", "r2": "shear", "r3": "shear", "m1": "torsion", "m2": "bending", "m3": "bending"}


def force_pairs(design: DesignSets) -> list[tuple[int, int]]:
    """Every pair of up to three forces. Of more, the first with each of the others."""
    count = len(design.request.forces)
    return [(0, other) for other in range(1, count)] + [(1, 2)] * (count == 3)


def drawn_elements(design: DesignSets) -> list[int]:
    """The rows of those with the largest |static| + extreme, as many as there is room for."""
    room = MAX_DIAGRAMS // max(1, len(force_pairs(design)))
    return largest_rows(np.abs(design.static) + design.extreme, room)[:room].tolist()


def force_pair_figures(design: DesignSets) -> Iterator[Figure]:
    """For each element and pair of forces: the rectangle static ± extreme, whose corners are the design sets."""
    for row in sorted(drawn_elements(design)):
        for pair in force_pairs(design):
            yield _force_pair(design, row, list(pair))


def _force_pair(design: DesignSets, row: int, pair: list[int]) -> Figure:
    static, extreme = design.static[row, pair], design.extreme[row, pair]
    forces = [design.request.forces[at] for at in pair]
    names = [f"{_FORCES.get(force[:2], '')} {force}".strip() for force in forces]
    signs = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
    corners = static + signs * extreme
    permutations = (
        np.zeros((0, 2)) if design.permutations is None else static + design.permutations[row][:, pair]
    )
    ordinates, abscissae = np.vstack([corners, permutations]).T  # the first force is drawn upward
    x, y = linear(names[1], abscissae, margin=0.12), linear(names[0], ordinates, margin=0.12)
    axes = Axes(x, y, height=320, left=82, top=10)
    points = axes.at(corners[:, 1], corners[:, 0])
    parts = [
        axes.draw(),
        svg.lines("envelope", [points[[0, 1, 2, 3, 0]]]),
        *_ellipse(design, row, pair, axes),
        svg.marks("ring", svg.circle(3.2), axes.at(permutations[:, 1], permutations[:, 0])),
        svg.marks("set", svg.square(4.5), points),
        svg.marks("origin", svg.CROSS, axes.at(static[1], static[0])),
    ]
    sets = [np.flatnonzero((design.signs[:, pair] == sign).all(axis=1)) + 1 for sign in signs]
    words = [", ".join(map(str, own)) if len(own) <= 4 else f"{len(own)} sets" for own in sets]
    parts.append(svg.labels(points + np.outer(signs[:, 0], (0, -13)) + (0, 4), words))
    key = [
        (svg.swatch("set", svg.square(4.5)), f"the {len(design.signs)} design sets"),
        (svg.swatch("origin", svg.CROSS), "static"),
    ]
    if design.concurrent is not None:
        key += [
            (svg.swatch("curve"), "forces that act together"),
            (svg.swatch("dot", svg.DIAMOND), "at a peak"),
        ]
    if len(permutations):
        key.append((svg.swatch("ring", svg.circle(3.2)), "static + the 24 permutations"))
    title = f"{design.noun.capitalize()} {design.request.rows[row]}: {names[0]} and {names[1]}"
    caption = "; ".join(
        f"{force} = {svg.readable(middle)} ± {svg.readable(half)}"
        for force, middle, half in zip(forces, static, extreme, strict=True)
    )
    return Figure(title, svg.picture(axes.width, axes.height, title, parts), caption, tuple(key))


def _ellipse(design: DesignSets, row: int, pair: list[int], axes: Axes) -> list[str]:
    """x = R₁ cos t and y = R₂ cos(t − δ), where cos δ = X₁₂ / (R₁R₂), with the points where each force peaks."""
    if design.concurrent is None:
        return []
    static, extreme = design.static[row, pair], design.extreme[row, pair]
    at_peaks = design.concurrent[row][np.ix_(pair, pair)]
    lag = np.arccos(np.clip(at_peaks[0, 1] / (extreme[1] or 1.0), -1, 1))
    outline = static + extreme * np.cos(np.linspace(0, 2 * np.pi, 73)[:, None] - [0, lag])
    points = static + np.vstack([at_peaks, -at_peaks])[np.tile(extreme > 0, 2)]
    return [
        svg.lines("curve", [axes.at(outline[:, 1], outline[:, 0])]),
        svg.marks("dot", svg.DIAMOND, axes.at(points[:, 1], points[:, 0])),
    ]


def range_figure(chart: RangeChart) -> Figure:
    """A bar from low to high for each label, with a line at the reference value."""
    count = len(chart.labels)
    ends = np.column_stack([chart.low, chart.high])
    middle = np.full(count, np.nan) if chart.middle is None else np.asarray(chart.middle)
    values = np.r_[ends.ravel(), middle, chart.reference]
    x = linear(chart.axis_label, values[np.isfinite(values)], steps=9)
    names = [name if len(name) <= 56 else name[:55] + "…" for name in chart.labels]
    left = max(14 + svg.CHARACTER * max(map(len, names), default=0), 200)
    rows = Scale("", count - 0.4, -0.6, np.zeros(0))
    axes = Axes(x, rows, width=790, height=22 * count + 56, left=left, top=6)
    parts = [axes.draw(), svg.lines("landmark", [axes.at(chart.reference, [rows.low, rows.high])])]
    for row, (name, (low, high)) in enumerate(zip(names, ends, strict=True)):
        down = axes.at(x.low, row)[1] + 4
        parts.append(svg.text(left - 8, down, name, "end"))
        parts.append(svg.text(axes.right + 12, down, f"{low:z#.4g} to {high:z#.4g}", "tick"))
        if np.isfinite(ends[row]).all():
            bar = axes.at([low, high], row)
            parts += [svg.lines("range", [bar]), svg.marks("curve", "m0-5.5v11", bar)]
        if np.isfinite(middle[row]):
            parts.append(svg.marks("dot", svg.circle(4.2), axes.at(middle[row], row)))
    return Figure(chart.title, svg.picture(910, axes.height, chart.title, parts), chart.caption)
