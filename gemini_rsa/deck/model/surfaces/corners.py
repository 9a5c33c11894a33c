"""The corners of a surface element, and the shapes that are refused or doubted."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.model.members import PARALLEL, at, name_of, referred
from gemini_rsa.elements.surfaces.facets import vector_area
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import NONE

SLENDER = 20.0  # the longest side over the height on it
WARPED = 20.0  # degrees between the planes of opposite corners
BLUNT = 170.0  # degrees at a corner
_NO_LENGTH = 1e-9  # of the longest side


class Corners(NamedTuple):
    nodes: Ints  # (n, 4), with L = K in a triangle
    xyz: Floats  # (n, 4, 3): NaN for an element that was refused, so that it causes no further error


def read_corners(rows: Rows, xyz: Floats) -> Corners:
    """Refuse an element that is collapsed, crossed or concave, and warn of poor shapes."""
    i, j, k, m = (referred(rows, name, len(xyz), "node", optional=name == "l") for name in "ijkl")
    nodes = np.column_stack([i, j, k, np.where(rows["l"] == 0, k, m)])
    points = at(xyz, nodes)
    is_triangle = (nodes[:, 2] == nodes[:, 3]) & (k != NONE)

    # The sides that leave each corner and that arrive at it. In a triangle, corner L is corner K again.
    sides = np.roll(points, -1, axis=1) - points
    leaving = np.where(is_triangle[:, None, None], sides[:, [0, 1, 3, 3]], sides)
    arriving = np.where(is_triangle[:, None, None], sides[:, [3, 0, 1, 1]], np.roll(sides, 1, axis=1))
    turns, lengths = np.cross(unit(arriving), unit(leaving)), np.linalg.norm(leaving, axis=2)
    area = vector_area(points)

    def named(row: int) -> str:
        return f"{name_of(rows, row)} (nodes {', '.join(map(str, nodes[row, : 4 - is_triangle[row]] + 1))})"

    def node_at(flags: Bools, row: int) -> int:
        return int(nodes[row, flags[row].argmax()]) + 1

    is_short = lengths <= _NO_LENGTH * lengths.max(axis=1, keepdims=True)
    is_straight = np.linalg.norm(turns, axis=2) < PARALLEL
    is_collapsed = (is_short | is_straight).any(axis=1)
    rows.refuse(
        is_collapsed,
        "i",
        "E232",
        lambda r: (
            f"{named(r)} is collapsed: "
            + (
                f"the side from node {node_at(is_short, r)} has no length"
                if is_short[r].any()
                else f"its sides at node {node_at(is_straight, r)} are in one line"
            )
        ),
        "a triangle has three corners I, J and K, and L blank or equal to K",
    )
    is_reflex = (np.vecdot(turns, area[:, None]) <= 0) & ~is_collapsed[:, None]
    is_crossed, is_concave = is_reflex.sum(axis=1) > 1, is_reflex.sum(axis=1) == 1
    rows.refuse(
        is_crossed,
        "i",
        "E233",
        lambda r: f"{named(r)} has its nodes out of order: two of its sides cross",
        "name the nodes in turn round the element",
    )
    rows.refuse(
        is_concave,
        "i",
        "E232",
        lambda r: f"{named(r)} is concave at node {node_at(is_reflex, r)}",
        "check that node's coordinates, or split the element into triangles",
    )

    is_sound = ~(is_collapsed | is_crossed | is_concave)
    height = np.linalg.norm(area, axis=1) * (1 + is_triangle) / lengths.max(axis=1)
    first, second = np.split(unit(turns), 2, axis=1)
    for is_poor, what in (
        (lengths.max(axis=1) > SLENDER * (1 + 1e-6) * height, f"over {SLENDER:g} times as long as wide"),
        (_beyond(unit(-arriving), unit(leaving), BLUNT), f"a corner of over {BLUNT:g}°"),
        (_beyond(first, second, WARPED), f"warped by over {WARPED:g}°"),
    ):
        message = f"a poor shape may spoil the results near {{}}: {what}"
        rows.remark(
            is_poor & is_sound, "i", "W230", rows.card.name, message, "check the nodes, or refine the mesh"
        )
    return Corners(nodes, np.where(is_sound[:, None, None], points, np.nan))


def _beyond(first: Floats, second: Floats, degrees: float) -> Bools:
    """Whether any pair of an element's unit vectors are further apart than this."""
    return (np.vecdot(first, second) < np.cos(np.radians(degrees))).any(axis=1)


def read_thickness(rows: Rows) -> Floats:
    thickness = rows["thickness"]
    rows.refuse(
        thickness <= 0,
        "thickness",
        "E232",
        lambda r: (
            f"{name_of(rows, r)} has "
            + (f"a thickness of {thickness[r]:g}" if thickness[r] else "no thickness")
        ),
    )
    return thickness


def read_material(rows: Rows, count: int) -> Ints:
    """The row of each element's material, which is the first by default."""
    rows["material"][rows["material"] == 0] = 1
    return referred(rows, "material", count, "material")


def is_indefinite(matrices: Floats) -> Bools:
    """Which of these symmetric matrices with a positive diagonal are not positive definite. NaN passes."""
    root = np.sqrt(np.einsum("nii->ni", matrices))
    scaled = matrices / root[:, :, None] / root[:, None, :]
    is_known = np.isfinite(scaled).all(axis=(1, 2))
    least = np.linalg.eigvalsh(np.where(is_known[:, None, None], scaled, 0.0)).min(axis=1)
    return (least < 1e-9) & ~np.isnan(matrices).any(axis=(1, 2))
