"""What the cards of bricks and solids share: blank cards, load sets, and the checks of each element's shape."""

from collections.abc import Callable, Sequence

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_run
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.solids import LOAD_SETS, MANUAL
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import name_of, referred
from gemini_rsa.elements.solids.distortion import Distortion, distortion_of, wrongly_repeated
from gemini_rsa.elements.solids.hexahedra import HexahedronGroup
from gemini_rsa.elements.solids.interpolation import CORNERS, EDGES, first_places
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes

DEFAULT_ORDER = 2

# Bounds on squareness. The standard patch test has a corner of −0.14, so a little concavity must be let through.
_FLAT = 1e-3
_CONCAVE = -0.2
_DISTORTED = 0.2  # an angle within 12° of 0° or 180°
_SHARP = 0.02  # the same for wedges, which are rightly thin round an axis
# Bounds on slenderness.
_SLENDER = 50.0
_SLENDER_IF_LINEAR = 5.0  # one layer of these is ten times too stiff in bending
_SLENDER_IF_TAPERED = 3.0
_LOCKING_TAPER = 1.0  # times the slenderness: one layer of these is nearly twice too stiff in bending
# Bounds on the least compliance, which is 1 − 2ν.
NOT_DEFINITE = 1e-9
_NEARLY_INCOMPRESSIBLE = 0.0399


def read_before_elements(
    stream: CardStream, run: Sequence[Card], is_element: Callable[[int], bool]
) -> list[CardValues]:
    """The cards that may each be blank, up to the group's first element."""
    first = stream.next_filled(stream.at)
    if not is_element(stream.at + len(run)) and not is_element(first):
        stream.refuse_surplus(first)  # one more material or set could pass for a factor card
    return read_run(stream, run, is_element, eager=True)


def factors_on(cards: Sequence[CardValues]) -> Floats:
    """(load kinds, 4)"""
    return np.array([values.reals(*catalogue.CASES) for values in cards])


def load_sets_of(rows: Rows, count: int) -> Ints:
    """(n, 4): each element's load set in cases A to D, or NONE."""
    return np.column_stack([referred(rows, name, count, "load set", optional=True) for name in LOAD_SETS])


def note_totals(group: HexahedronGroup, nodes: Nodes, control: CardValues, recalled: str) -> None:
    """Say what is `recalled`, with the totals by which a misread would show."""
    volumes = group.volumes(nodes)
    message = (
        f"{recalled}, not seen in a manual. As read, this group of {len(group)} has a volume of "
        f"{volumes.sum():.6g} and a mass of {volumes @ group.densities().mass:.6g}"
    )
    control.stream.add(
        "N235", message, control.place("type"), f"check these totals, and the cards against {MANUAL}"
    )


def check_shapes(
    group: HexahedronGroup, nodes: Nodes, rows: Rows, least_compliance: Floats, numbering: str
) -> None:
    """Refuse elements that have no sound volume, and warn of those that will be too stiff.

    `numbering` says in words how the type's nodes are ordered.
    """
    rows.refuse(
        wrongly_repeated(group.nodes),
        "node_1",
        "E235",
        lambda r: f"{name_of(rows, r)} repeats a node, but not by collapsing an edge or a face",
        "a wedge is such as 1 2 3 3 5 6 7 7, and a pyramid 1 2 3 4 5 5 5 5; edges that coincide have one node",
    )
    if rows.stream.errors:
        return
    distortion = distortion_of(group, nodes)
    _refuse_unsound(rows, distortion, numbering)
    if not rows.stream.errors:
        _warn_of_stiffness(group, rows, distortion, least_compliance)
        _warn_of_faces_without_area(group, rows)


def _refuse_unsound(rows: Rows, shape: Distortion, numbering: str) -> None:
    faults = {
        "has no volume: its nodes are in one plane": np.maximum(shape.most_within, -shape.least_within)
        < _FLAT,
        "is inside out": shape.most_within <= 0,
        "folds over itself: its nodes are out of order, or one is far out of place": shape.least_within
        < _FLAT,
        "is concave: a node is out of place or out of order": shape.least_at_nodes < _CONCAVE,
        "is flat or concave at a point where its stresses are asked for": shape.least_at_stress_points
        < _FLAT,
    }
    wrong = np.array(list(faults.values()))
    first, wordings = wrong.argmax(axis=0), list(faults)
    rows.refuse(
        wrong.sum(axis=0) > 0,
        "node_1",
        "E235",
        lambda r: f"{name_of(rows, r)} {wordings[first[r]]}",
        numbering,
    )


def _warn_of_stiffness(
    group: HexahedronGroup, rows: Rows, shape: Distortion, least_compliance: Floats
) -> None:
    is_collapsed = (first_places(group.nodes[:, CORNERS]) != np.arange(8)).any(axis=1)
    is_straight = (group.nodes[:, EDGES] == NONE).all(axis=1)
    has_modes = group.has_incompatible_modes & ~is_collapsed
    is_linear = is_straight & ~has_modes

    distorted = shape.least_at_nodes < np.where(is_collapsed, _SHARP, _DISTORTED)
    message = "a corner is nearly flat, very sharp or a little concave in {}: stresses there are poor"
    rows.remark(
        distorted, "node_1", "W240", group.kind, message, "check the coordinates, or mesh it more evenly"
    )

    slender = shape.slenderness > np.where(is_linear & ~is_collapsed, _SLENDER_IF_LINEAR, _SLENDER)
    ratio = shape.slenderness[slender].max(initial=0.0)
    message = (
        f"edges differ in length by up to {ratio:.0f} to 1 in {{}}, which may be far too stiff in bending"
    )
    rows.remark(
        slender, "node_1", "W241", group.kind, message, "use shorter elements, or solids with edge nodes"
    )
    tapered = has_modes & ~slender & (shape.slenderness > _SLENDER_IF_TAPERED)
    tapered &= shape.taper * shape.slenderness > _LOCKING_TAPER
    message = "a shape that is both slender and tapered makes {} far too stiff in bending"
    rows.remark(
        tapered, "node_1", "W241", group.kind, message, "use shorter bricks, or make their ends parallel"
    )

    message = "the material is nearly incompressible, which makes {} too stiff"
    hint = "use bricks that repeat no node, or a Poisson's ratio of 0.48 at most"
    rows.remark(
        ~has_modes & (least_compliance < _NEARLY_INCOMPRESSIBLE),
        "material",
        "W242",
        group.kind,
        message,
        hint,
    )

    message = "with no edge nodes and no incompatible modes, {} can follow bending only in a fine mesh"
    rows.remark(is_linear, "node_1", "N236", group.kind, message)


def _warn_of_faces_without_area(group: HexahedronGroup, rows: Rows) -> None:
    element, case = np.nonzero(group.load_set != NONE)
    face = np.array([load.face for load in group.load_sets], np.int64)[group.load_set[element, case]]
    corners = group.nodes[element[:, None], group.face_corners[face]]
    is_edge = (first_places(corners) == np.arange(4)).sum(axis=1) < 3
    message = "a load set acts on a collapsed face of {}, which has no area"
    rows.remark(np.isin(np.arange(len(group)), element[is_edge]), "node_1", "W243", group.kind, message)
