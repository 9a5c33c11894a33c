"""Surfaces and solids in the report's pictures and in VTU."""

import base64
import io
import re

import meshio
import numpy as np
import pytest
import solid_builders
from builders import DECKS, SPECTRUM, problem, solve, structure, trusses
from matplotlib.image import imread
from matplotlib.path import Path as Polygon
from report_pages import page_of, pictures, points, words
from solid_builders import as_wedges, block, bricks
from surface_models import halved, mesh, shells

from gemini_rsa import analyse, read_deck
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.report.formats import render_run
from gemini_rsa.report.geometry import outer_faces
from gemini_rsa.report.html.raster import PIXELS, rasterise
from gemini_rsa.report.html.shading import ramp
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS


def pixels_of(picture):
    """Red, green and blue from 0 to 255, as another library decodes them."""
    data = base64.b64decode(picture.find("image").get("href").partition(",")[2])
    return imread(io.BytesIO(data))[..., :3] * 255.0


def band_at(picture, x, y):
    """From 1. Shading keeps a colour's hue."""
    colour, bands = pixels_of(picture)[int(y * PIXELS), int(x * PIXELS)], ramp("band")
    return 1 + np.argmax(bands @ colour / np.linalg.norm(bands, axis=1))


def with_table(model, kind, values, ids=None, names=None):
    ids = np.arange(1, len(values) + 1) if ids is None else np.array(ids)
    names = np.array(["centre"] * len(ids) if names is None else names)
    table = Table(TABLE_TYPES[kind], 1, ids, np.array(values, float), np.zeros((len(ids), 6)), points=names)
    return Result(problem(model), (Case(1, "spectrum", (table,)),))


def test_each_pixel_shows_the_nearest_triangle():
    corners = np.random.default_rng(1).uniform(-5, 45, (30, 3, 3))
    centres = (np.indices((80, 60)).T.reshape(-1, 2) + 0.5) / PIXELS
    depths = np.full((len(corners), len(centres)), -np.inf)
    for depth, own in zip(depths, corners, strict=True):
        inside = Polygon(own[:, :2]).contains_points(centres)
        plane = np.linalg.solve(np.c_[own[:, :2], np.ones(3)], own[:, 2])
        depth[inside] = centres[inside] @ plane[:2] + plane[2]
    raster = rasterise(corners, 40, 30)
    np.testing.assert_allclose(raster.depth.ravel(), depths.max(axis=0), atol=1e-9)
    nearest = np.where(np.isfinite(depths).any(axis=0), depths.argmax(axis=0), -1)
    np.testing.assert_array_equal(raster.triangle.ravel(), nearest)


def test_a_line_is_hidden_from_where_it_pierces_a_face_to_where_it_comes_out_behind():
    square = np.array([(10, 10, 0), (90, 10, 0), (90, 90, 0), (10, 90, 0)], float)
    raster = rasterise(square[[[0, 1, 2], [0, 2, 3]]], 100, 100)
    start, end = np.array([[(0, 50, 50), (20, 20, 0)], [(100, 50, -50), (80, 20, 0)]], float)
    expected = [[(0, 50), (50, 50)], [(90, 50), (100, 50)], [(20, 20), (80, 20)]]  # the last lies on the face
    np.testing.assert_allclose(raster.stretches(start, end), expected, atol=1.1)


@pytest.mark.parametrize("kind", ["bricks", "wedges", "20 nodes"])
def test_the_outer_faces_of_a_block_cover_its_surface_once(kind):
    xyz, corners = block((3, 4, 5), (3, 2, 4))
    if kind == "20 nodes":
        xyz, nodes = solid_builders.with_edge_nodes(xyz, corners)
        groups = [solid_builders.solids(nodes)]
    else:
        groups = map(bricks, np.array_split(as_wedges(corners) if kind == "wedges" else corners, 2))
    _, nodes = outer_faces(structure(xyz, list(groups), [])).triangles()
    a, b, c = np.array(xyz)[nodes.T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(2 * (12 + 15 + 20))
    assert set(nodes.ravel()) == {at for at, own in enumerate(xyz) if ((own == 0) | (own == (3, 4, 5))).any()}


def test_a_wall_hides_the_column_behind_it_and_not_the_one_before_it():
    wall = [(0, 0, 0), (10, 0, 0), (10, 0, 10), (0, 0, 10)]

    def length_drawn(y):
        xyz = [*wall, (5, y, 3), (5, y, 7)]
        model = structure(xyz, [shells(np.array([[0, 1, 2, 3]])), trusses([(4, 5)])], [])
        drawn = pictures(page_of(Result(problem(model))))["The model and its supports"]
        return np.ptp(points(drawn, "member")[:, 1]) if len(points(drawn, "member")) else 0

    assert length_drawn(1) == 0
    assert length_drawn(-1) > 50
    assert length_drawn(0) > 50


def test_an_element_takes_the_colour_of_its_largest_point_and_the_point_is_named():
    xyz, corners = block((3, 1, 1), (3, 1, 1))
    values = np.outer([1, 1, -12, 5, 1], np.eye(6)[1])
    names = ["centre", "centre", "face1", "face2", "centre"]
    page = page_of(with_table(structure(xyz, [bricks(corners)], []), "brick", values, [1, 2, 2, 2, 3], names))
    assert "Solid normal stress -12.000 group 1, brick 2, point face1, syy" in words(page)
    picture = pictures(page)["Solid normal stress"]
    [(x, y)] = points(picture, "peak")
    assert [band_at(picture, x + aside, y) for aside in (-110, 0, 110)] == [1, 6, 1]


def test_a_largest_value_inside_a_solid_is_said_to_be_out_of_sight():
    xyz, corners = block((3, 3, 3), (3, 3, 3))
    values = np.outer(np.where(np.arange(27) == 13, 9, 1), np.eye(6)[0])
    page = page_of(with_table(structure(xyz, [bricks(corners)], []), "brick", values))
    assert "Largest, ringed but out of sight: 9.0000 in group 1, brick 14, sxx." in words(page)
    picture = pictures(page)["Solid normal stress"]
    assert band_at(picture, *points(picture, "peak behind")[0] + 20) == 1


def test_the_shear_wall_building_has_principal_stresses_in_its_static_case_alone():
    page = page_of(*analyse(read_deck(DECKS / "shear_walls.inp")))
    earthquake, static = re.split("<h2>Forces: ", page)[1:]
    assert "Von Mises stress" in set(pictures(static)) - set(pictures(earthquake))
    assert "Von Mises stress – " in words(page)
    # Mode 4 sways along Y, so the roof is darker than the foot.
    [mode] = (picture for title, picture in pictures(page).items() if title.startswith("Mode 4:"))
    red = pixels_of(mode)[..., 0]
    roof, foot = (np.median(half[half < 240]) for half in np.array_split(red[(red < 240).any(axis=1)], 2))
    assert roof < 100 < 150 < foot


def test_pictures_of_25000_shells_stay_small():
    xyz, corners, _ = mesh(lambda u, v: (np.cos(6 * u), np.sin(6 * u), 2 * v), 200, 125)
    values = np.outer(np.sin(np.arange(len(corners)) / 500), np.eye(6)[0])
    page = page_of(with_table(structure(xyz, [shells(corners)], []), "shell", values))
    sizes = [len(picture) for picture in re.findall(r"<svg [^>]*role.*?</svg>", page)]
    assert len(sizes) == 2
    assert max(sizes) < 100_000


def test_vtu_has_the_cells_of_every_shape_with_their_own_results(tmp_path):
    xyz, corners = block((2, 1, 1), (2, 1, 1))
    xyz, twenty = solid_builders.with_edge_nodes(xyz, corners[1:])
    mast = len(xyz)
    xyz, top = np.vstack([xyz, (0, 0, 2)]), corners[:, 4:]
    groups = [
        shells(np.vstack([halved(top[:1]), top[1:]])),
        solid_builders.at_every_point(bricks(corners[:1])),
        trusses([(top[0, 0], mast)]),
        solid_builders.at_every_point(solid_builders.solids(twenty)),
    ]
    model = structure(xyz, groups, [mast, *np.flatnonzero(xyz[:, 2] == 0)], dict.fromkeys(top[1], 900.0))
    result = solve(model, 4, [SPECTRUM])
    (tmp_path / "a.vtu").write_bytes(render_run("vtu", Deck((result.problem,)), [result], DEFAULT_SECTIONS))
    grid = meshio.read(tmp_path / "a.vtu")
    assert [own.type for own in grid.cells] == ["quad", "triangle", "hexahedron", "line", "hexahedron20"]
    assert [own.tolist() for own in grid.cell_data["element"]] == [[3], [1, 2], [1], [1], [1]]

    quad, triangles, brick, _, solid = (grid.points[own.data] for own in grid.cells)
    np.testing.assert_array_equal(quad, xyz[top[1:]])
    np.testing.assert_array_equal(triangles, xyz[top[0, [[0, 1, 2], [0, 2, 3]]]])
    for [cell] in (brick, solid):  # VTK's order: the first face's normal points at the second face
        assert np.linalg.det(cell[[1, 3, 4]] - cell[0]) == pytest.approx(1)
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
    np.testing.assert_allclose(solid[0, 8:], solid[0, edges].mean(axis=1))

    at_centres = [t.shown[t.points == "centre", 0] for t in result.cases[-1].groups if t.points is not None]
    expected = [at_centres[0][2:], at_centres[0][:2], at_centres[1], [np.nan], at_centres[2]]
    assert all(np.all(own) for own in expected)
    np.testing.assert_array_equal(np.concatenate(grid.cell_data["p1_case1_sxx"]), np.concatenate(expected))
    assert len(pictures(page_of(result))) > 10
