import base64
import hashlib
import json
import re
import zlib
from dataclasses import replace

import numpy as np
import pytest
from builders import DECKS, SPECTRUM, beams, frame, pipes, problem, solve, structure, trusses
from report_pages import page_of, pictures, points, words

from gemini_rsa import __version__, analyse, read_deck
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.options import Options, Origin, SetBy
from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.report.formats import render_document
from gemini_rsa.report.html import viewer
from gemini_rsa.report.html.view import directions, upward_axis
from gemini_rsa.report.html.wireframe import wireframe
from gemini_rsa.report.sheets.sections import SECTIONS
from gemini_rsa.report.sheets.sheet import Column, Document, RangeChart, Sheet

MARKUP = '<script>alert("x")</script> & {{ 7*7 }}'


def test_the_five_storey_report_opens_with_its_summary_and_ends_with_its_record(run):
    deck = DECKS / "five_storey.inp"
    page = run(deck, "--format", "html").stdout
    summary, _, rest = words(page).partition("Problem 1 Problem1")
    assert "Base shear X 99,823 99.84 % of the mass captured" in summary
    assert "Axial force 99,823 group 1, beam 1, end I, r1" in summary
    assert "Warning W414" in summary
    assert "f1 = 2.165 Hz; f2 = 22.72 Hz; Fr = 33 Hz; ZPA = 501.8" in rest
    assert "the double sum with their signs" in rest
    assert hashlib.sha256(deck.read_bytes()).hexdigest() in rest
    assert f"gemini-rsa {__version__}" in rest
    assert str(DECKS) not in page
    assert {"Direction X", "Cumulative effective mass", "Correlation matrix", "Axial force"} < set(
        pictures(page)
    )


def test_a_chain_that_moves_along_itself_shows_its_modes_sideways():
    page = page_of(*analyse(read_deck(DECKS / "five_storey.inp")))
    across, down = points(pictures(page)["Mode 2: 1.459 Hz"], "node").T
    exact = np.sin(3 * np.pi * np.arange(6) / 11)  # of a uniform shear building
    np.testing.assert_allclose((down - down[0]) / (down[1] - down[0]), exact / exact[1], atol=0.01)
    np.testing.assert_allclose(np.diff(across, 2), 0, atol=0.21)


def test_the_force_pair_diagram_has_the_sets_round_the_static_point_and_the_permutations():
    diagram = pictures(page_of(*analyse(read_deck(DECKS / "column.inp"))))[
        "Beam 1: axial r1_i and bending m2_i"
    ]
    corners, permutations = points(diagram, "set"), points(diagram, "ring")
    assert (len(corners), len(permutations)) == (4, 24)
    np.testing.assert_allclose(points(diagram, "origin"), [corners.mean(axis=0)], atol=0.1)
    np.testing.assert_allclose(np.ptp(permutations, axis=0), np.ptp(corners, axis=0), atol=0.2)


def test_restarts_share_one_drawing_and_support_groups_are_shown():
    results = analyse(read_deck(DECKS / "benchmarks" / "nureg1677_v2_p2.inp"))
    page = page_of(*results)
    assert (
        page.count("<h3>Model</h3>")
        == page.count("<h3>Support groups</h3>")
        == page.count("<h4>Mode 1:")
        == 1
    )
    assert all(group.name in words(page) for group in results[-1].problem.excitation.support_groups)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))


@pytest.mark.parametrize("section", SECTIONS)
def test_a_section_alone_brings_only_its_own_parts(run, section):
    requests = ["--cut", "base z=0", "--drift", "first upper=9 lower=1", "--storeys", "0,3.5"]
    deck = [DECKS / "benchmarks/sdld30a.inp"] if section == "parts" else [DECKS / "building.inp", *requests]
    page = run(*deck, "--format", "html", "--print", section).stdout
    signs = {
        "input": "<summary>Control",
        "model": "The model and its supports",
        "modes": "<summary>Modes in direction X",
        "shapes": "<summary>Mode shapes",
        "correlation": "<summary>Correlation",
        "displacements": "<summary>Displacements",
        "accelerations": "<summary>Accelerations",
        "forces": 'scope="row">Axial force',
        "reactions": "<summary>Reactions",
        "base-shear": "<summary>Base shear",
        "cuts": "<summary>Cut forces",
        "drifts": "<summary>Drifts",
        "storeys": "Overturning moment",
        "explain": "Shares of the modes",
        "design": "the 8 design sets",
        "signed": "<summary>Signed results",
        "parts": "<summary>Inertial and anchor parts",
    }
    assert [name for name, sign in signs.items() if sign in page] == [section]
    assert "Sections that were not asked for" in page


def test_static_eigenvalue_checked_and_history_problems(run):
    cantilever = structure(
        [(0, 0, 0), (2, 0, 0), (0, 1, 0)], [beams([(0, 1, 2)])], [0, 2], {1: 5.0}, {1: (0, 30, 0, 0, 0, 0)}
    )
    assert "Bending moment -60.000 group 1, beam 1, end I, m3" in words(page_of(solve(cantilever)))
    modal = words(page_of(solve(frame(1, 1, 1), 12)))
    assert "Direction X 100.00 % of the mass captured" in modal
    assert "Base shear" not in modal
    checked = run(DECKS / "building.inp", "--format", "html", "--check-only").stdout
    assert "Nothing was solved" in checked
    assert set(pictures(checked)) == {"The model and its supports", "Spectrum 1", "Spectrum 2"}
    record = DECKS.parent / "examples" / "synthetic_x.at2"
    history = words(run("history", DECKS / "building.inp", record, "--g", 9.81, "--format", "html").stdout)
    assert "Times of the peaks" in history
    assert "no combination rule is used" in history
    assert "Static cases are solved" not in history


def test_a_large_model_stays_small_keeps_what_governs_and_says_so():
    model = frame(24, 24, 28)
    count = len(model.groups[0].nodes)
    forces = np.random.default_rng(1).uniform(0, 1, (count, 12))
    governing = 4000 * np.arange(1, 13) + 7
    forces[governing - 1, np.arange(12)] = 2 + np.arange(12)
    table = Table(TABLE_TYPES["beam"], 1, np.arange(1, count + 1), forces, np.zeros_like(forces))
    page = page_of(Result(problem(model), (Case(1, "spectrum", (table,)),)))
    assert count > 50_000
    view_size = len(re.search('data-models="[^"]*', page)[0])
    assert len(page) - view_size < 1_000_000
    assert view_size < 5_000_000  # 600,000 values that do not compress
    assert all(f"<tr><td>{beam}<td>1<td" in page for beam in governing)
    text = words(page)
    assert f"100 of {count:,} elements are shown" in text
    assert f"6,000 of the {count:,} members are drawn" in text
    assert "Bending moment 13.000 group 1, beam 48007, end J, m3" in text
    bending = pictures(page)["Bending moment"]
    assert len(points(bending, "band band6 fine")) == 4  # the ends of the two above 5/6 of 13


def test_round_off_is_shown_as_zero_and_never_governs():
    model = structure([(0, 0, 0), (1, 0, 0)], [trusses([(0, 1)])], [0])
    table = Table(TABLE_TYPES["truss"], 1, np.array([1]), np.array([[3e-12, 3e-10]]), np.array([1e-9, 1e-7]))
    page = page_of(Result(problem(model), (Case(1, "static", (table,)),)))
    assert "3.0000E-1" not in page
    assert "Axial force" not in page


def test_bends_are_arcs_and_direction_nodes_are_not_drawn():
    bend = pipes([(0, 1)], bend_radius=np.array([2.0]), bend_centre=np.zeros((1, 3)))
    model = structure([(2, 0, 0), (0, 2, 0), (0, 3, 0), (1e6, 0, 0)], [bend, beams([(1, 2, 3)])], [0, 3])
    drawn = wireframe(model)
    np.testing.assert_allclose(np.linalg.norm(drawn.points[0], axis=1), 2)
    np.testing.assert_allclose(drawn.points[0, 4], [2**0.5, 2**0.5, 0])
    assert drawn.xyz.max() == 3


def test_members_bend_as_a_cantilever_does():
    drawn = wireframe(structure([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [beams([(0, 1, 2)])], [0, 2]))
    shape, x = np.zeros((3, 6)), drawn.points[0, :, 0]
    shape[1, [1, 5]] = 1, 1.5
    np.testing.assert_allclose(
        drawn.movement(shape, np.array([0]))[0, :, 1], (3 * x**2 - x**3) / 2, atol=1e-12
    )


def test_which_way_is_up():
    def up(model, **options):
        return upward_axis(model, wireframe(model).used, [Options(**options)])

    building = frame(2, 2, 2)
    lying = replace(building, nodes=replace(building.nodes, xyz=building.nodes.xyz[:, [1, 2, 0]]))
    pipe = structure([(0, 0, 0), (1, 0, 0), (1, 1, 1)], [pipes([(0, 1), (1, 2)])], [0])
    assert [up(building), up(lying), up(pipe)] == [2, 1, 1]
    assert up(pipe, vertical=2, origins={"vertical": Origin(SetBy.FLAG)}) == 2
    for axis in range(3):
        looking = directions(np.ones(3, bool), axis)
        assert looking[0, axis] == 0
        assert looking[1, axis] > 0.9
        assert looking[2, axis] > 0  # from above, and so not mirrored


def test_users_text_stays_text():
    result = solve(frame(1, 1, 1), 3, [replace(SPECTRUM, title=MARKUP)])
    result = replace(result, problem=replace(result.problem, title=MARKUP + "\x1b"))
    chart = RangeChart(MARKUP, MARKUP, [MARKUP], np.array([0.9]), np.array([1.2]), caption=MARKUP)
    document = Document(MARKUP, [Sheet(MARKUP, [Column(MARKUP, [MARKUP])], [MARKUP])], {}, [chart])
    for page in (page_of(result), page_of(result, result), render_document("html", document).decode()):
        assert page.count("<script") == 1
        assert "\x1b" not in page
        assert MARKUP in words(page)
        assert pictures(page)


def test_a_range_chart_is_to_scale():
    low, high, middle = np.array([[0.5, 1.0, np.nan], [1.0, 2.0, np.nan], [0.75, 1.5, np.nan]])
    document = Document("t", [], {}, [RangeChart("c", "ratio", ["a", "b", "none"], low, high, middle)])
    chart = pictures(render_document("html", document).decode())["c"]
    bars, reference = points(chart, "range")[:, 0], points(chart, "landmark")[0, 0]
    unit = bars[3] - reference
    np.testing.assert_allclose(1 + (bars - reference) / unit, [0.5, 1, 1, 2], atol=1e-3)
    np.testing.assert_allclose(1 + (points(chart, "dot")[:, 0] - reference) / unit, [0.75, 1.5], atol=1e-3)


def in_view(page):
    return json.loads(zlib.decompress(base64.b64decode(re.search('data-models="([^"]*)', page)[1])))


def test_the_view_holds_each_modes_shape_to_a_part_in_500():
    result = solve(frame(1, 1, 2, seed=1), 4)
    [model] = in_view(page_of(result))["models"]
    assert len(model["modes"]) == 4
    for mode, shape in zip(model["modes"], np.moveaxis(result.modes.shapes[:, :3], 2, 0), strict=True):
        moves = np.cumsum(mode["steps"], axis=1).T
        at_nodes = moves[: len(shape)] / np.linalg.norm(moves, axis=1).max()
        scale = (at_nodes * shape).sum() / (shape**2).sum()
        assert np.abs(at_nodes).max() > 0.5
        np.testing.assert_allclose(at_nodes, scale * shape, atol=1.5 / 500)


def test_a_view_with_too_many_values_keeps_the_earthquake_and_says_so(monkeypatch):
    monkeypatch.setattr(viewer, "MAX_VALUES", 10)
    page = page_of(*analyse(read_deck(DECKS / "building.inp")))
    assert [case["name"] for case in in_view(page)["models"][0]["cases"]] == ["2: response spectrum"]
    assert "The view holds 1 of the 2 load cases" in words(page)
