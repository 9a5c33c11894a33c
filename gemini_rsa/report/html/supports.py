"""The marks on a model's nodes: restraints, springs, masses and masters."""

from collections.abc import Iterator, Sequence, Sized
from math import ceil
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from gemini_rsa.elements.spring import springs_of
from gemini_rsa.model.arrays import TRANSLATIONS, Bools, Floats, unit
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.structure import NONE
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.view import View
from gemini_rsa.report.html.wireframe import Wireframe

MAX_MARKS = 1500  # of one kind
_CROWD = 150  # from so many on, marks are drawn small
_COLOURS = 8
_ZIGZAG = np.array(
    [(0, 0), (6, 0), (8, 3.5), (11, -3.5), (14, 3.5), (17, -3.5), (19, 0), (23, 0), (23, 5), (23, -5)]
)


class Layer(NamedTuple):
    """The marks of one kind, and their entry in the key."""

    drawing: str
    swatch: Markup
    meaning: str


def fixed_everywhere(wires: Wireframe) -> Bools:
    """The freedoms that a plane model gives up at every node. They are no supports."""
    fixed = np.asarray(wires.structure.nodes.fixed[wires.used].all(axis=0))
    return fixed & ~fixed.all()


def restrained(wires: Wireframe) -> Bools:
    """The nodes that are marked as supports."""
    return (
        wires.used & (wires.structure.nodes.fixed & ~fixed_everywhere(wires)).any(axis=1) & ~_masters(wires)
    )


def restraints(wires: Wireframe, view: View, size: float = 1.0) -> Iterator[Layer]:
    """A square on each node that is wholly fixed, and a triangle on each that is fixed in part."""
    nodes, held = wires.structure.nodes, restrained(wires)
    whole, pinned = nodes.fixed.all(axis=1), nodes.fixed[:, TRANSLATIONS].all(axis=1)
    size = min(size, _room(view.seen(nodes.xyz[held]))) if held.sum() < _CROWD else 0.25
    for style, mark, chosen, meaning in (
        ("support", svg.square(4.5 * size), whole, "fixed"),
        ("support", svg.triangle(9 * size), pinned & ~whole, "fixed in X, Y and Z"),
        ("support open", svg.triangle(9 * size), ~pinned, "partly fixed"),
    ):
        yield from _marked(style, mark, view.seen(nodes.xyz[held & chosen]), meaning)


def small_supports(wires: Wireframe, view: View) -> str:
    """For the pictures of results, where a spring is only a dot."""
    points = view.seen(wires.structure.nodes.xyz[springs_of(wires.structure).node])
    dots = _marked("sprung", svg.circle(2.6 if len(points) < _CROWD else 1), points, "")
    return "".join(layer.drawing for layer in (*restraints(wires, view, 0.7), *dots))


def springs(wires: Wireframe, view: View) -> Iterator[Layer]:
    """A zigzag for a spring along a line, a cross if it is seen end on, and a ring for one about a line."""
    own = springs_of(wires.structure)
    xyz = wires.structure.nodes.xyz[own.node]
    points = view.at(xyz)
    away = -own.direction @ view.directions[:2].T * (1, -1)
    along, about = (own.stiffness.T > 0) & view.sees(xyz)
    end_on = np.hypot(*away.T) < 0.1
    if (rows := np.flatnonzero(along & ~end_on)).size:
        shown = rows[:: ceil(len(rows) / MAX_MARKS)]
        axes = np.stack([unit(away[shown]), unit(away[shown])[:, ::-1] * (1, -1)], axis=1)
        zigzags = points[shown, None] + _ZIGZAG * (1 if len(rows) < _CROWD else 0.4) @ axes
        swatch = svg.swatch("spring", "m-9 0h3l2 3 3-6 3 6 3-6 2 3h2")
        yield Layer(svg.lines("spring", zigzags), swatch, "spring" + _share(shown, rows))
    yield from _marked("spring", "m-4-4l8 8m0-8l-8 8", points[along & end_on], "spring, seen end on")
    yield from _marked("spring", svg.circle(5.5), points[about], "rotational spring")


def masses_and_masters(wires: Wireframe, view: View) -> Iterator[Layer]:
    """Lines from slaves to their masters, and marks on masters and masses, unless there are too many."""
    nodes, masses = wires.structure.nodes, wires.structure.masses
    slaves, freedoms = np.nonzero(nodes.master != NONE)
    links = np.unique(np.column_stack([slaves, nodes.master[slaves, freedoms]]), axis=0)
    if 0 < len(links) <= MAX_MARKS:
        yield Layer(svg.lines("link", view.seen_lines(nodes.xyz[links])), svg.swatch("link"), "slaved to")
    yield from _marked("master", svg.DIAMOND, view.seen(nodes.xyz[_masters(wires)]), "master node")
    if (massive := wires.used & masses.any(axis=1)).sum() < _CROWD:
        yield from _marked("mass", svg.circle(2.6), view.seen(nodes.xyz[massive]), "concentrated mass")


def support_groups(wires: Wireframe, view: View, groups: Sequence[SupportGroup]) -> Iterator[Layer]:
    """A coloured ring on the supports of each group."""
    structure = wires.structure
    sprung = springs_of(wires.structure).node
    for at, group in enumerate(groups):
        nodes = sorted({*group.nodes, *(sprung[spring] for spring in group.springs)})
        points, style = view.at(structure.nodes.xyz[nodes]), f"zone s{at % _COLOURS}"
        drawing = svg.marks(style, svg.circle(11), points[:MAX_MARKS])
        if len(nodes) < _CROWD:
            drawing += svg.labels(points + np.array([22, 20]), [f"G{at + 1}"] * len(nodes), "strong")
        meaning = f"G{at + 1}: support group {group.name}{_share(points[:MAX_MARKS], points)}"
        yield Layer(drawing, svg.swatch(style, svg.circle(7)), meaning)


def _room(points: Floats) -> float:
    """The size at which marks on these points stay apart, as along the foot of a wall."""
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    nearest = np.where(apart > 0.1, apart, np.inf).min(axis=1, initial=np.inf)
    return round(float(np.clip(np.median(nearest) / 16, 0.25, 1)), 2) if len(points) else 1.0


def _masters(wires: Wireframe) -> Bools:
    """Those on no element: their restraints only take away the freedoms that no slave follows."""
    is_master = np.isin(np.arange(len(wires.used)), wires.structure.nodes.master)
    is_master[wires.ends] = is_master[wires.faces.ring] = False
    return is_master


def _marked(style: str, mark: str, points: Floats, meaning: str) -> Iterator[Layer]:
    if len(points):
        shown = points[:: ceil(len(points) / MAX_MARKS)]
        yield Layer(svg.marks(style, mark, shown), svg.swatch(style, mark), meaning + _share(shown, points))


def _share(shown: Sized, whole: Sized) -> str:
    return f" ({len(shown):,} of {len(whole):,} drawn)" if len(shown) < len(whole) else ""
