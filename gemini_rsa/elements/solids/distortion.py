"""Measures of how far each hexahedron is from a cube."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.solids.hexahedra import Batch, HexahedronGroup
from gemini_rsa.elements.solids.interpolation import (
    CORNERS,
    EDGE_ENDS,
    EDGES,
    FACE_CENTRES,
    determinants,
    first_places,
    gauss,
    jacobians,
)
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import NONE, Nodes


class Distortion(NamedTuple):
    """Squareness is the scaled Jacobian: 1 where r, s and t are at right angles, 0 if flat, negative if inside out."""

    least_within: Floats  # squareness, over the Gauss points and the centre
    most_within: Floats
    least_at_nodes: Floats  # squareness, over the corners and the middles of the edges
    least_at_stress_points: Floats
    slenderness: Floats  # the longest edge over the shortest that has a length
    taper: Floats  # the tangent by which the ends lean toward each other, along the longest direction


def distortion_of(group: HexahedronGroup, nodes: Nodes) -> Distortion:
    """Of each element. Its repeated nodes must be sound."""
    measures = np.empty((len(Distortion._fields), len(group)))
    for batch in group.batches():
        measures[:, batch.rows] = _of_batch(batch, nodes.xyz[batch.nodes], nodes.xyz[group.nodes[batch.rows]])
    return Distortion(*measures)


def _of_batch(batch: Batch, xyz: Floats, at_places: Floats) -> Distortion:
    interpolation = batch.interpolation

    def squareness(points: Floats) -> Floats:
        jacobian = jacobians(interpolation, xyz, points)
        return determinants(unit(jacobian))

    within = squareness(np.vstack([gauss(*batch.orders).points, interpolation.centre]))
    is_straight = len(interpolation.places) <= 8
    outline = interpolation.natural[CORNERS if is_straight else slice(EDGES.stop)]
    lengths = np.linalg.norm(np.diff(at_places[:, EDGE_ENDS], axis=2), axis=(2, 3))
    shortest = np.where(lengths > 0, lengths, np.inf).min(axis=1)
    return Distortion(
        least_within=within.min(axis=1),
        most_within=within.max(axis=1),
        least_at_nodes=squareness(interpolation.inside(outline)).min(axis=1),
        least_at_stress_points=squareness(batch.stress_points).min(axis=1),
        slenderness=lengths.max(axis=1) / shortest,
        taper=_taper(jacobians(interpolation, xyz, FACE_CENTRES)),
    )


def _taper(at_faces: Floats) -> Floats:
    """From J at the faces' centres: the most by which one side is longer than the opposite, over twice their gap."""
    elements = np.arange(len(at_faces))
    lengths = np.linalg.norm(at_faces, axis=3)  # (n, face, direction)
    sizes = lengths.mean(axis=1)
    longest = sizes.argmax(axis=1)
    plus, minus = np.moveaxis(lengths[elements, :, longest].reshape(-1, 3, 2), 2, 0)
    tangents = np.abs(plus - minus) / np.where(sizes > 0, 2 * sizes, np.inf)
    tangents[elements, longest] = 0.0
    return tangents.max(axis=1)


def wrongly_repeated(nodes: Ints) -> Bools:
    """The elements in which a node is repeated otherwise than by collapsing edges.

    Corners with one node must be joined by collapsed edges, and not be diagonally apart on a face that stays. A
    collapsed edge has its corner's node or none, edges that coincide have the same node, and no others share one.
    """
    patterns, pattern = np.unique(first_places(nodes).astype(np.int8), axis=0, return_inverse=True)
    return np.array([not _is_collapse(first) for first in patterns], bool)[pattern.ravel()]


def _is_collapse(first: Ints) -> bool:
    ends = [frozenset(pair) for pair in first[EDGE_ENDS].tolist()]
    # One corner is a point, two are an edge, and four are a face. Three are two edges, but leave a fold.
    for corner in set(first[CORNERS].tolist()):
        places, edges = int((first[CORNERS] == corner).sum()), ends.count(frozenset([corner]))
        if (places, edges) not in ((1, 0), (2, 1), (4, 4)):
            return False
    node_of: dict[frozenset[int], int] = {}
    for edge, node in zip(ends, first[EDGES].tolist(), strict=False):  # a brick has no edge nodes
        if node not in (NONE, *edge) if len(edge) == 1 else node_of.setdefault(edge, node) != node:
            return False
    others = [node for node in (*node_of.values(), *first[EDGES.stop :].tolist()) if node != NONE]
    return len(set(others)) == len(others) and min(others, default=EDGES.start) >= EDGES.start
