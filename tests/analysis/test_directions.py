"""Spatial rules, design combinations and `compare`, on the sample decks."""

import json
from dataclasses import replace

import numpy as np
import pytest
from builders import DECKS, ROOT, SPECTRUM, assert_close, codes, frame, solve
from scipy.spatial.transform import Rotation

import gemini_rsa
from gemini_rsa import combine
from gemini_rsa.analysis.run import analyse
from gemini_rsa.solver import assembly

BUILDING, COLUMN = DECKS / "building.inp", DECKS / "column.inp"
BNL = json.loads((ROOT / "golden_outputs/published/spatial_rules.json").read_bytes())["percentage_rule"]


def building(signed=False, **flags):
    return gemini_rsa.analyse(gemini_rsa.read_deck(BUILDING, **flags), signed=signed)[0]


def forces(result):
    return np.vstack([table.shown for table in result.cases[-1].groups])


@pytest.mark.parametrize("degrees", [17.0, 60.0])
def test_turning_the_building_leaves_its_critical_forces_unchanged(degrees):
    (problem,) = gemini_rsa.read_deck(BUILDING).problems
    nodes = problem.structure.nodes
    turned = replace(nodes, xyz=Rotation.from_euler("z", degrees, degrees=True).apply(nodes.xyz))
    moved = replace(problem, structure=replace(problem.structure, nodes=turned))
    before, after = analyse([problem, moved])
    assert_close(forces(after), forces(before))
    shift = (after.cases[-1].groups[0].angle - before.cases[-1].groups[0].angle) % 180
    assert_close(shift, np.full_like(shift, degrees), 1e-6)
    by_30 = [
        replace(p, options=replace(p.options, spatial="100-30-30", origins={})) for p in (problem, moved)
    ]
    assert not np.allclose(*map(forces, analyse(by_30)), rtol=0.01)


def test_a_sweep_over_angles_peaks_at_the_critical_value():
    (problem,) = gemini_rsa.read_deck(BUILDING).problems
    sweep = [replace(problem, options=replace(problem.options, angle=float(a))) for a in range(0, 180, 3)]
    critical, *others = map(forces, analyse([problem, *sweep]))
    assert (np.max(others, axis=0) <= critical * (1 + 1e-12)).all()
    assert (np.max(others, axis=0) >= critical * np.cos(np.radians(1.5))).all()


def test_with_y_up_the_same_building_gives_the_same_forces():
    (problem,) = gemini_rsa.read_deck(BUILDING).problems
    model, order = problem.structure, [1, 2, 0, 4, 5, 3]
    nodes = replace(
        model.nodes,
        xyz=model.nodes.xyz[:, order[:3]],
        fixed=model.nodes.fixed[:, order],
        master=model.nodes.master[:, order],
    )
    lying = replace(
        problem,
        structure=replace(model, nodes=nodes, masses=model.masses[:, order]),
        excitation=replace(problem.excitation, directions=(1, 2, 1)),
        options=replace(problem.options, vertical=1),
    )
    assert_close(*map(forces, analyse([lying, problem])))


@pytest.mark.parametrize(
    "rule", ["srss", "abs", "100-40-40", "100-12.5-12.5", "srss-gamma", "cqc3", "coherent"]
)
def test_the_public_functions_give_the_same_from_the_signed_results(rule):
    result = building(signed=True, spatial=rule)
    x, y, z = np.array([case.groups[0].values for case in result.signed]).reshape(3, -1, 24, 12)
    form, alpha = combine.modal_form("cqc", result.frequency_hz), result.shaking[0].alpha
    peaks = (combine.modal(r[:-1], form, alpha=alpha, residual=r[-1]) for r in (x, y, z))
    rxy = combine.cross(
        x[:-1], y[:-1], form, alpha_x=alpha, alpha_y=alpha, residual_x=x[-1], residual_y=y[-1]
    )
    assert_close(result.cases[-1].groups[0].values, combine.spatial(rule, *peaks, rxy=rxy))


def test_the_column_shows_bnls_point():
    (design,) = gemini_rsa.analyse(gemini_rsa.read_deck(COLUMN))[0].design
    assert_close(design.permutations[0].T, [BNL["permutations"]["N"], BNL["permutations"]["My"]], 1e-6)
    assert_close(design.sets[0], [[1020, 748], [1020, -748], [-220, 748], [-220, -748]], 1e-6)
    reach = np.abs(design.permutations[0]) / design.extreme[0]
    assert_close(reach.max(axis=0), [1, 1])
    assert reach.min(axis=1).max() < 0.75


def test_the_listing_marks_the_governing_permutations(run):
    text = run(COLUMN, "--print", "design").stdout
    marked = {
        line.split()[-1]: int(line.split()[1])
        for line in text.split("governs")[1].splitlines()
        if line.endswith("_i")
    }
    assert marked == {"r1_i": BNL["governing_permutation"]["N"], "m2_i": BNL["governing_permutation"]["My"]}
    assert "a derivation, not load cases" in text


def test_the_presets():
    for preset, spelled in {
        "rg1.92-a": {"modal": "cqc", "rigid": "gupta", "f2": 33, "residual": "missing-mass"},
        "rg1.92-b": {"modal": "cqc", "rigid": "lindley-yow", "residual": "static-zpa"},
    }.items():
        assert_close(forces(building(method=preset)), forces(building(**spelled)))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--modal grouping", "spatial cqc3 needs a modal rule that keeps signs"),
        ("--vertical y", "same spectrum on the horizontal axes X and Z"),
        ("--order directions-first", "joins directions by SRSS"),
        ("--residual static-zpa", "needs rigid lindley-yow"),
        ("--legacy", "had no spatial cqc3"),
        ("--spatial srss --gamma 0.5", "gamma has no meaning without"),
        ("--coherency 0.5", "coherency has no meaning without"),
        ("--modal srss --correlation cqc", "correlation has no meaning without"),
        ("--group-rule srss", "without support groups"),
    ],
)
def test_meaningless_options_are_refused_by_name(run, flags, words):
    result = run(BUILDING, *flags.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_compare_solves_once_and_finds_the_extreme_ratios(run, monkeypatch):
    calls, springs = [], assembly.springs_of
    monkeypatch.setattr(assembly, "springs_of", lambda model: calls.append(1) or springs(model))
    (data,) = json.loads(run("compare", BUILDING, "--format", "json", "--ignore-below", "0").stdout)[
        "problems"
    ]
    assert (len(calls), data["reference"]) == (1, "cqc, cqc3 critical")
    rows = {(row["family"], row["rule"]): row for row in data["rules"]}

    def values(**flags):
        return np.concatenate(
            [t.shown.ravel() for t in building(**flags).cases[-1].tables if t.kind != "accelerations"]
        )

    for key, flags, reference in (
        (("spatial", "100-30-30"), {"spatial": "100-30-30"}, {}),
        (("modal", "grouping"), {"spatial": "srss", "modal": "grouping"}, {"spatial": "srss"}),
    ):
        above, below = values(**flags), values(**reference)
        ratio = above[below > 0] / below[below > 0]
        assert_close([rows[key]["least"], rows[key]["greatest"]], [ratio.min(), ratio.max()], 1e-8)
    low, high = rows["spatial", "srss"]["bounds"]
    assert low - 1e-9 <= rows["spatial", "srss"]["least"] <= rows["spatial", "srss"]["greatest"] <= high
    assert "double-sum rosenblueth" in data["not_applicable"]


def test_compare_falls_back_to_srss_and_says_where(run):
    text = run("compare", COLUMN).stdout
    assert "Reference: cqc, srss." in text
    assert "needs the same spectrum" in text


def test_a_default_vertical_that_the_model_belies_earns_a_warning():
    model = frame(1, 1, 2, seed=1)
    assert "W420" not in codes(solve(model, 12, [SPECTRUM], spatial="cqc3"))
    model.groups[0].factors[1, 0] = -1
    assert "W420" in codes(solve(model, 12, [SPECTRUM], spatial="cqc3"))
    assert "W420" not in codes(solve(model, 12, [SPECTRUM], spatial="cqc3", vertical=1))
    assert "W420" not in codes(solve(model, 12, [SPECTRUM]))


@pytest.mark.parametrize(("name", "is_warned"), [("building", True), ("five_storey", False)])
def test_unlike_horizontal_motions_matter_only_to_a_model_that_moves_along_both(name, is_warned):
    deck = gemini_rsa.read_deck(ROOT / f"decks/{name}.inp", spatial="cqc3", method="rg1.92-a", zpa="3,4,3")
    assert ("W417" in codes(gemini_rsa.analyse(deck)[-1])) == is_warned


def test_compare_doubts_the_zpa_that_its_ratios_rest_on(run):
    assert "W414" in run("compare", DECKS / "five_storey.inp").stdout
