"""Pictures of the model: with its supports, in its modes, and coloured by force."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import compress

import numpy as np
from markupsafe import Markup

from gemini_rsa.model.arrays import AXES, DOF_NAMES, ROTATIONS, TRANSLATIONS, Floats, Ints
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.governing import Measure, Peak, peak
from gemini_rsa.model.results import Case, Modes
from gemini_rsa.model.wording import counted
from gemini_rsa.report.geometry import centre_of
from gemini_rsa.report.html import supports, svg
from gemini_rsa.report.html.governing import envelope
from gemini_rsa.report.html.shading import Sight, image, ramp, sight_of
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.html.view import View, directions, fitted, spanned_axes
from gemini_rsa.report.html.wireframe import Wireframe

MAX_MEMBERS = 6000  # in the picture of the model; half as many in the smaller ones
MAX_SHAPES = 12
_FINE = 400  # from so many members on, lines are thin and straight
_FEW = 8  # members and faces, which need no tall picture
_NUMBERED = 60  # nodes, at most
_BANDS = 6
_SWING = 18  # the largest movement of a mode of surfaces, in the units of its picture
_NO_PIXELS = np.zeros(0, np.int64)


def model_figure(wires: Wireframe, up: int, groups: Sequence[SupportGroup] = ()) -> Figure:
    """The model at rest, with its supports, masses and masters. `up` is the axis drawn upward."""
    height = 340 if _is_small(wires) else 560
    view = fitted(directions(spanned_axes(wires.xyz), up), wires.xyz, 900, height, margin=30)
    sight = sight_of(wires.faces, wires.structure.nodes.xyz, view)
    view, (faces, key) = _behind(sight, view), _groups_of_faces(wires, sight)
    rows = view.choose(wires.points[:, [0, -1]], MAX_MEMBERS)
    layers = [*supports.masses_and_masters(wires, view), *supports.restraints(wires, view)]
    layers += [*supports.springs(wires, view), *supports.support_groups(wires, view, groups)]
    parts = [faces, view.triad(), _members("member", wires, view, rows), *(layer.drawing for layer in layers)]
    words = [_left_out(wires, rows, "those nearest the eye")]
    if wires.used.sum() <= _NUMBERED:
        nodes = np.flatnonzero(wires.used & view.sees(wires.structure.nodes.xyz))
        parts.append(svg.labels(view.at(wires.structure.nodes.xyz[nodes]) - (10, 8), map(str, nodes + 1)))
        words.append("Numbers are those of nodes.")
    if sight and spanned_axes(wires.xyz).all():
        words.append("Members and supports behind a surface are hidden.")
    if common := list(compress(DOF_NAMES, supports.fixed_everywhere(wires))):
        words.append(f"Every node is fixed in {', '.join(common)}, which is not marked.")
    if unused := int((~wires.used).sum()):
        words.append(f"Not drawn: {counted(unused, 'node')} on no element, or only giving a direction.")
    key += [(layer.swatch, layer.meaning) for layer in layers]
    title, caption = "The model and its supports", " ".join(filter(None, words))
    return Figure(title, svg.picture(view.width, view.height, title, parts), caption, tuple(key))


def drawn_modes(modes: Modes, most: int = MAX_SHAPES) -> list[int]:
    """At most so many: the lowest, and those with the most mass."""
    count, share = len(modes.omega), modes.mass_fraction
    wanted = [*range(min(count, most // 2)), *share.argmax(axis=0), *np.argsort(-share.max(axis=1))]
    return sorted(list(dict.fromkeys(map(int, wanted)))[:most])


def shape_figures(wires: Wireframe, up: int, modes: Modes) -> Iterator[Figure]:
    """A picture of each drawn mode. A straight model's twist or axial movement is drawn sideways, to be seen."""
    xyz, nodes = wires.xyz, wires.structure.nodes.xyz[wires.used]
    size = float(np.ptp(xyz, axis=0).max()) or 1.0
    _, widths, principal = np.linalg.svd(xyz - xyz.mean(axis=0), full_matrices=False)
    line = principal[0] * np.sign(principal[0].sum() or 1) if widths[1:].sum() <= 1e-6 * widths[0] else None
    rest = fitted(directions(spanned_axes(xyz), up), xyz, 600, 600)
    rows = rest.choose(wires.points[:, [0, -1]], MAX_MEMBERS // 2)
    height = 190 if _is_small(wires) else 250

    @cache
    def at_rest(*shown: bool) -> tuple[View, Sight | None]:
        """Surfaces take long to draw, so their modes share a view and a ghost."""
        view = fitted(directions(np.array(shown), up), xyz, 280, height + _SWING, margin=_SWING + 1)
        return view, sight_of(wires.faces, wires.structure.nodes.xyz, view)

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
        shown = spanned_axes(xyz) | (np.abs(moves).max(axis=0) > 0.01 * np.abs(moves).max())
        furthest = np.linalg.norm(moves, axis=1).max() or 1.0
        if len(wires.faces.group):
            view, ghost = at_rest(*shown)
            scale = _SWING / view.scale / furthest
            faces, view = _moved_faces(wires, view, scale * shape[:, TRANSLATIONS], ghost)
        else:
            scale = (0.09 if line is None else 0.17) * size / furthest
            reach = [xyz, nodes + scale * at_nodes, *(wires.points[rows] + scale * along)]
            reach += [] if line is None else [nodes - scale * at_nodes]
            faces, view = "", fitted(directions(shown, up), np.vstack(reach), 280, height, margin=10)
        moved, moved_nodes = wires.points[rows] + scale * along, nodes + scale * at_nodes
        distance = np.linalg.norm(at_nodes, axis=1)
        if not view.sees(moved_nodes[distance >= 0.8 * distance.max()]).any():
            remark = "The largest movement is out of sight."
        parts = [faces, view.triad()]
        if len(rows) < _FINE and not faces:
            parts.append(_members("rest", wires, view, rows))
        style = "moved" if len(rows) < _FINE else "moved hair"
        parts.append(svg.lines(style, view.seen_lines(moved if len(rows) < _FINE else moved[:, [0, -1]])))
        if len(nodes) <= _NUMBERED and not faces:
            parts.append(svg.marks("node", svg.circle(1.8), view.at(moved_nodes)))
        parts.append(supports.small_supports(wires, view))
        percent = 100 * modes.mass_fraction[mode]
        mass = ", ".join(f"{AXES[at]} {percent[at]:.1f} %" for at in np.flatnonzero(percent >= 0.05))
        title = f"Mode {mode + 1}: {modes.frequency_hz[mode]:#.4g} Hz"
        caption = f"Mass: {mass or 'below 0.05 %'}. {remark}".strip()
        yield Figure(title, svg.picture(view.width, view.height, title, parts), caption)


def force_figures(
    wires: Wireframe, up: int, measures: Sequence[Measure], cases: Sequence[Case], most: int
) -> list[Figure]:
    """For each measure that members or faces carry, the elements coloured by their largest magnitude of it."""
    view = fitted(directions(spanned_axes(wires.xyz), up), wires.xyz, 440, 220 if _is_small(wires) else 340)
    drawn, figures = {*np.unique(wires.group), *np.unique(wires.faces.group)}, []

    @cache
    def sight(*groups: int) -> Sight | None:
        return sight_of(wires.faces.only(np.isin(wires.faces.group, groups)), wires.structure.nodes.xyz, view)

    for measure in measures:
        sizes, best = envelope(measure, cases), peak(measure, cases)
        if best and best.group in drawn:
            sights = sight(*sorted(sizes)), sight(*sorted(drawn - set(sizes)))
            figures.append(_force_figure(wires, view, measure.name, sizes, best, sights, most))
    return figures


def _force_figure(
    wires: Wireframe,
    view: View,
    title: str,
    sizes: dict[int, Floats],
    best: Peak,
    sights: tuple[Sight | None, Sight | None],
    most: int,
) -> Figure:
    """`sights` are of the faces that have these sizes, and of the others."""
    (sight, ghost), faces, structure = sights, wires.faces, wires.structure
    of_members, of_faces = (
        _of_each(sizes, wires.group, wires.element),
        _of_each(sizes, faces.group, faces.element),
    )
    carries = ~np.isnan(of_faces)
    edges = np.linspace(0, abs(best.value), _BANDS + 1)
    view = _behind(sight, view)
    colour = sight.of_faces(np.digitize(of_faces[carries], edges[1:-1])) if sight else _NO_PIXELS

    is_top = (wires.group == best.group) & (wires.element == best.number)
    most_loaded = np.argsort(-np.nan_to_num(of_members), kind="stable")[: most // 6]
    rows = view.choose(wires.points[:, [0, -1]], most, np.union1d(most_loaded, np.flatnonzero(is_top)))
    band = np.where(np.isnan(of_members[rows]), 0, np.digitize(of_members[rows], edges[:-1]))
    parts = [image(sight, ramp("band"), colour, ghost), view.triad()]
    parts.append(_members("member thin" if sight else "rest", wires, view, rows[band == 0]))
    parts += [_members(f"band band{n}", wires, view, rows[band == n]) for n in range(1, _BANDS + 1)]
    parts += [supports.small_supports(wires, view), _colour_bar(view, edges)]

    if is_top.any():
        [place], is_seen = wires.points[is_top, wires.points.shape[1] // 2], True
    else:
        place = centre_of(structure, best.group, best.number)
        is_top = ((faces.group == best.group) & (faces.element == best.number))[carries]
        is_seen = bool(sight and sight.of_faces(is_top.astype(np.int64)).any())
    parts += [
        svg.marks(own, svg.circle(9), view.at(place))
        for own in ("peak-rim", "peak" + " behind" * (not is_seen))
    ]
    words = [
        f"Largest, ringed{'' if is_seen else ' but out of sight'}: {svg.readable(abs(best.value))} in {best.where}.",
        "Thin grey members have no such result." * bool((band == 0).any()),
        "Pale surfaces have no such result, and are seen through." * bool(ghost),
        _left_out(wires, rows, f"the {most // 6:,} most loaded, and those nearest the eye"),
    ]
    picture = svg.picture(view.width, view.height + 16, title, parts)
    return Figure(title, picture, " ".join(filter(None, words)))


def _of_each(sizes: dict[int, Floats], group: Ints, element: Ints) -> Floats:
    """The size of each of these elements, or NaN if its group has none."""
    values = np.full(len(group), np.nan)
    for number, own in sizes.items():
        values[group == number] = own[element[group == number] - 1]
    return values


def _is_small(wires: Wireframe) -> bool:
    return len(wires.group) + len(wires.faces.group) <= _FEW


def _behind(sight: Sight | None, view: View) -> View:
    """The view in which these faces hide what stands behind them."""
    return replace(view, cover=sight.raster if sight else None)


def _groups_of_faces(wires: Wireframe, sight: Sight | None) -> tuple[str, list[tuple[Markup, str]]]:
    """The faces with a tint for each group, and the key to the tints."""
    numbers, own = np.unique(wires.faces.group, return_inverse=True)
    tints, key = ramp("tint"), []
    for tint in range(min(len(numbers), len(tints))):
        names = (f"group {n}, {wires.structure.groups[n - 1].kind}" for n in numbers[tint :: len(tints)])
        key.append((svg.swatch(f"tint tint{tint + 1}", svg.square(6)), "; ".join(names)))
    return image(sight, tints, sight.of_faces(own % len(tints)) if sight else _NO_PIXELS), key


def _moved_faces(wires: Wireframe, view: View, movement: Floats, ghost: Sight | None) -> tuple[str, View]:
    """The faces in a mode, darker where they move more, before their ghost at rest; and the view behind them."""
    xyz, distance = wires.structure.nodes.xyz, np.linalg.norm(movement, axis=1)
    if not (sight := sight_of(wires.faces, xyz + movement, view)):
        return "", view
    shades = ramp("shade")[:-1]  # the darkest would hide the mesh
    edges = np.linspace(0, distance[wires.used].max() or 1.0, len(shades) + 1)
    colour = np.digitize(sight.of_nodes(distance), edges[1:-1])
    return image(sight, shades, colour, ghost), _behind(sight, view)


def _colour_bar(view: View, edges: Floats) -> str:
    stops = np.linspace((90, view.height - 10), (view.width - 30, view.height - 10), len(edges))
    bands = (svg.lines(f"bar band{n}", [stops[n - 1 : n + 1]]) for n in range(1, len(edges)))
    # From the top down, so that the largest is never the label that gives way.
    values = (f"{edge:.2E}" if edge and edges[-1] >= 1e6 else svg.readable(edge, 3) for edge in edges[::-1])
    values = (re.sub(r"E\+?(-?)0?", r"E\1", value) for value in values)
    return "".join(bands) + svg.labels(stops[::-1] + np.array([0, 18]), values, "tick")


def _members(style: str, wires: Wireframe, view: View, rows: Ints) -> str:
    style += " fine" * (len(wires.group) >= _FINE)
    points, bends = wires.points[rows], wires.is_bend[rows]
    return "".join(
        svg.lines(style, view.seen_lines(own)) for own in (points[~bends][:, [0, -1]], points[bends])
    )


def _left_out(wires: Wireframe, rows: Ints, which: str) -> str:
    whole = len(wires.group)
    return f"{len(rows):,} of the {whole:,} members are drawn: {which}." if len(rows) < whole else ""
