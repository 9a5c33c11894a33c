"""Pictures of the model: with its supports, in its modes, and coloured by force."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from gemini_rsa.model.arrays import AXES, DOF_NAMES, ROTATIONS, TRANSLATIONS, Floats, Ints
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.results import Case, Modes
from gemini_rsa.report.html import supports, svg
from gemini_rsa.report.html.governing import Measure, envelope
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.html.view import View, directions, fitted, spanned_axes
from gemini_rsa.report.html.wireframe import Wireframe

MAX_MEMBERS = 6000  # in the picture of the model; half as many in the smaller ones
MAX_SHAPES = 12
_FINE = 400  # from so many members on, lines are thin and straight
_FEW = 8  # members, which need no tall picture
_NUMBERED = 60  # nodes, at most
_BANDS = 6


def model_figure(wires: Wireframe, up: int, groups: Sequence[SupportGroup] = ()) -> Figure:
    """The model at rest, with its supports, masses and masters. `up` is the axis drawn upward."""
    height = 560 if len(wires.group) > _FEW else 340
    view = fitted(directions(spanned_axes(wires.xyz), up), wires.xyz, 900, height, margin=30)
    rows = view.choose(wires.points[:, [0, -1]], MAX_MEMBERS)
    layers = [*supports.masses_and_masters(wires, view), *supports.restraints(wires, view)]
    layers += [*supports.springs(wires, view), *supports.support_groups(wires, view, groups)]
    parts = [view.triad(), _members("member", wires, view, rows), *(layer.drawing for layer in layers)]
    words = [_left_out(wires, rows, "those nearest the eye")]
    if wires.used.sum() <= _NUMBERED:
        nodes = np.flatnonzero(wires.used)
        parts.append(svg.labels(view.at(wires.structure.nodes.xyz[nodes]) - (10, 8), map(str, nodes + 1)))
        words.append("Numbers are those of nodes.")
    if common := list(compress(DOF_NAMES, supports.fixed_everywhere(wires))):
        words.append(f"Every node is fixed in {', '.join(common)}, which is not marked.")
    if unused := int((~wires.used).sum()):
        words.append(
            f"Not drawn: {unused:,} node{'s' * (unused > 1)} on no element, or only giving a direction."
        )
    title, key = "The model and its supports", tuple((layer.swatch, layer.meaning) for layer in layers)
    caption = " ".join(filter(None, words))
    return Figure(title, svg.picture(view.width, view.height, title, parts), caption, key)


def drawn_modes(modes: Modes) -> list[int]:
    """The lowest, and those with the most mass."""
    count, share = len(modes.omega), modes.mass_fraction
    wanted = [*range(min(count, MAX_SHAPES // 2)), *share.argmax(axis=0), *np.argsort(-share.max(axis=1))]
    return sorted(list(dict.fromkeys(map(int, wanted)))[:MAX_SHAPES])


def shape_figures(wires: Wireframe, up: int, modes: Modes) -> Iterator[Figure]:
    """A picture of each drawn mode. A straight model's twist or axial movement is drawn sideways, to be seen."""
    xyz, nodes = wires.xyz, wires.structure.nodes.xyz[wires.used]
    size = float(np.ptp(xyz, axis=0).max()) or 1.0
    _, widths, principal = np.linalg.svd(xyz - xyz.mean(axis=0), full_matrices=False)
    line = principal[0] * np.sign(principal[0].sum() or 1) if widths[1:].sum() <= 1e-6 * widths[0] else None
    rest = fitted(directions(spanned_axes(xyz), up), xyz, 600, 600)
    rows = rest.choose(wires.points[:, [0, -1]], MAX_MEMBERS // 2)
    for mode in drawn_modes(modes):
        shape, remark = modes.shapes[..., mode], ""
        along, at_nodes = wires.movement(shape, rows), shape[wires.used, TRANSLATIONS]
        moves = np.vstack([at_nodes, *along[:_FINE]])
        largest, turns = np.abs(moves).max(), size * np.abs(shape[:, ROTATIONS]).max()
        if line is not None and np.abs(np.cross(moves, line)).max() <= 1e-6 * max(largest, turns):
            twists = largest <= 1e-6 * turns
            sideways = np.cross(rest.directions[2], line)
            shape = np.outer(shape[:, ROTATIONS if twists else TRANSLATIONS] @ line, sideways)
            at_nodes, ends = shape[wires.used], shape[wires.ends[rows]]
            along = np.linspace(ends[:, 0], ends[:, 1], along.shape[1], axis=1)
            moves = at_nodes
            remark = "Twist, drawn sideways." if twists else "Axial movement, drawn sideways."
        scale = (0.09 if line is None else 0.17) * size / (np.linalg.norm(moves, axis=1).max() or 1.0)
        moved, moved_nodes = wires.points[rows] + scale * along, nodes + scale * at_nodes
        held = np.vstack([xyz, moved_nodes, moved.reshape(-1, 3)])
        reach = held if line is None else np.vstack([held, nodes - scale * at_nodes])
        shown = spanned_axes(xyz) | (np.abs(moves).max(axis=0) > 0.01 * np.abs(moves).max())
        view = fitted(directions(shown, up), reach, 280, 250 if len(wires.group) > _FEW else 190, margin=10)
        parts = [view.triad()]
        if len(rows) < _FINE:
            parts.append(_members("rest", wires, view, rows))
        style = "moved" if len(rows) < _FINE else "moved hair"
        parts.append(svg.lines(style, view.at(moved if len(rows) < _FINE else moved[:, [0, -1]])))
        if len(nodes) <= _NUMBERED:
            parts.append(svg.marks("node", svg.circle(1.8), view.at(moved_nodes)))
        parts.append(supports.small_supports(wires, view))
        percent = 100 * modes.mass_fraction[mode]
        mass = ", ".join(f"{AXES[at]} {percent[at]:.1f} %" for at in np.flatnonzero(percent >= 0.05))
        title = f"Mode {mode + 1}: {modes.frequency_hz[mode]:#.4g} Hz"
        caption = f"Mass: {mass or 'below 0.05 %'}. {remark}".strip()
        yield Figure(title, svg.picture(view.width, view.height, title, parts), caption)


def force_figure(
    wires: Wireframe, up: int, measure: Measure, cases: Sequence[Case], most: int
) -> Figure | None:
    """The members coloured by their largest magnitude of the measure; None if no member carries it."""
    values = np.full(len(wires.group), np.nan)
    for group, sizes in envelope(measure, cases).items():
        values[wires.group == group] = sizes[wires.element[wires.group == group] - 1]
    if not (values > 0).any():
        return None
    order = np.argsort(-np.nan_to_num(values), kind="stable")
    top = int(np.argmax(values >= values[order[0]] * (1 - 1e-9)))
    height = 340 if len(wires.group) > _FEW else 220
    view = fitted(directions(spanned_axes(wires.xyz), up), wires.xyz, 440, height)
    rows = view.choose(wires.points[:, [0, -1]], most, np.union1d(order[: most // 6], [top]))
    edges = np.linspace(0, values[top], _BANDS + 1)
    band = np.where(np.isnan(values[rows]), 0, np.digitize(values[rows], edges[:-1]))
    parts = [view.triad(), _members("rest", wires, view, rows[band == 0])]
    parts += [_members(f"band band{n}", wires, view, rows[band == n]) for n in range(1, _BANDS + 1)]
    parts += [supports.small_supports(wires, view), _colour_bar(view, edges)]
    parts.append(svg.marks("peak", svg.circle(9), view.at(wires.points[top, wires.points.shape[1] // 2])))
    kind = wires.structure.groups[wires.group[top] - 1].kind
    caption = f"Largest, ringed: {svg.readable(values[top])} in group {wires.group[top]}, {kind} {wires.element[top]}. "
    caption += "Thin grey members have no such result. " * int((band == 0).any())
    caption += _left_out(wires, rows, f"the {most // 6:,} most loaded, and those nearest the eye")
    picture = svg.picture(view.width, view.height + 16, measure.name, parts)
    return Figure(measure.name, picture, caption.strip())


def _colour_bar(view: View, edges: Floats) -> str:
    stops = np.linspace((90, view.height - 10), (view.width - 30, view.height - 10), len(edges))
    bands = (svg.lines(f"bar band{n}", [stops[n - 1 : n + 1]]) for n in range(1, len(edges)))
    # From the top down, so that the largest is never the label that gives way.
    values = (svg.readable(edge, 3) for edge in edges[::-1])
    return "".join(bands) + svg.labels(stops[::-1] + np.array([0, 18]), values, "tick")


def _members(style: str, wires: Wireframe, view: View, rows: Ints) -> str:
    style += " fine" * (len(wires.group) >= _FINE)
    points: Floats = view.at(wires.points[rows])
    bends = wires.is_bend[rows]
    return svg.lines(style, points[~bends][:, [0, -1]]) + svg.lines(style, points[bends])


def _left_out(wires: Wireframe, rows: Ints, which: str) -> str:
    whole = len(wires.group)
    return f"{len(rows):,} of the {whole:,} members are drawn: {which}." if len(rows) < whole else ""
