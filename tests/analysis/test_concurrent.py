"""Concurrent forces and equivalent static loads."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from builders import DECKS, ROOT, SPECTRUM, assert_close, codes, five_storeys, flat, frame, problem, solve

import gemini_rsa
from gemini_rsa.analysis.equivalent_loads import equivalent_loads
from gemini_rsa.analysis.history import shaker
from gemini_rsa.analysis.run import analyse
from gemini_rsa.deck.keywords.named_values import parse_values
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.cuts import Cut
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import (
    CQC,
    METHODS,
    AnchorRule,
    Correlation,
    DesignRequest,
    GroupRule,
    Residual,
    Rigid,
)
from gemini_rsa.motion.response import record_spectrum
from gemini_rsa.motion.synthetic import synthetic_pair

TEN, ANCHORS = DECKS / "ten_storey.inp", ROOT / "tests/analysis/decks/anchors.inp"
FORCES = ("r1_i", "r2_i", "m2_i", "m3_i", "m3_j")
REQUEST = DesignRequest(1, (1, 6, 11), FORCES, concurrent=True)
GUPTA = {**CQC, "rigid": Rigid.GUPTA, "f1": (1.0,) * 3, "f2": (9.0,) * 3, "residual": Residual.MISSING_MASS}
GROUPS = [
    SupportGroup("a", (), (0, 1), (1, 2, 1), (0.01, 0.004, 0.0)),
    SupportGroup("b", (), (2, 3), (2, 1, 0), (-0.006, 0.0, 0.0)),
]
RULES = {
    "srss": {},
    "cqc": CQC,
    "gupta": GUPTA,
    "static-zpa": METHODS["rg1.92-b"],
    "cqc3": {**GUPTA, "spatial": "cqc3", "angle": 25.0, "gamma": 0.5},
    "cqc3, y up": {**CQC, "spatial": "cqc3", "angle": -50.0, "vertical": 1},
    "groups": {**GUPTA, "groups": GROUPS, "group_rule": GroupRule.SRSS, "anchor_rule": AnchorRule.SRSS},
    "groups, srss": {"groups": GROUPS, "group_rule": GroupRule.SRSS, "anchor_rule": AnchorRule.SIGNED},
    "envelope": {**CQC, "groups": GROUPS, "group_rule": GroupRule.ENVELOPE, "anchor_rule": AnchorRule.SIGNED},
}


def test_the_five_storey_frame_and_its_loads():
    """The base shear and the top shear are the cuts' fx. Each is a reaction, and so opposes its loads."""
    cuts = (Cut("base", 2, 0.0), Cut("top", 2, 576.0))
    posed = five_storeys(cuts=cuts).problem
    found = equivalent_loads(posed, parse_values("cut=base,top forces=fx"))
    loads = found.problem.structure.loads
    base, top = (-loads.values[loads.case == case, 0] for case in (0, 1))
    assert base == pytest.approx([14.5930, 17.2113, 13.8772, 10.9672, 9.8149], abs=6e-5)
    assert top == pytest.approx([-2.8251, -6.8286, -6.3129, 8.9021, 29.3161], abs=6e-5)
    at_base, _ = analyse([found.problem])[0].cases
    assert 66.4635 * at_base.table("cuts").values[:, 0] == pytest.approx([4417.403, 652.331], rel=2e-6)


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("square", [False, True])
def test_x_is_what_the_peaks_of_sums_imply(rules, square):
    """A moment about another point is M + d V, so its peak gives X between M and V: R² = X_mm + 2 d X_mv + d² X_vv."""
    model = frame(1, 1, 2, square=True) if square else frame(1, 1, 2, seed=5)  # the first has repeated modes
    cuts = tuple(
        Cut(name, 2, 1.5, (-1, 1, -1, 9, 0, 9), about=(0, 0, z)) for name, z in (("a", 0.0), ("b", -2.0))
    )
    request = DesignRequest(0, (), ("fx", "my"), kind="cuts", names=("a",), concurrent=True)
    result = solve(model, 7, [SPECTRUM, flat(4.0)], cuts=cuts, design=(request, REQUEST), **RULES[rules])
    (shear, moment), (_, moved) = result.cases[-1].table("cuts").values[:, [0, 4]]
    cross = (moved**2 - moment**2 - 4 * shear**2) / 4
    assert_close(result.design[0].concurrent[0], [[shear, cross / shear], [cross / moment, moment]])
    design = result.design[1].shown
    assert_close(np.einsum("eaa->ea", design.concurrent), design.extreme)
    assert "W466" not in codes(result)


def solved_from_cards(tmp_path, posed, text):
    found = equivalent_loads(posed, parse_values(text))
    (tmp_path / "static.inp").write_text(write_deck([found.problem]))
    return gemini_rsa.analyse(gemini_rsa.read_deck(tmp_path / "static.inp"))[0]


@pytest.mark.parametrize("rules", RULES)
def test_the_cards_give_the_concurrent_forces_back(tmp_path, rules):
    """With masses on slaves, off their master, and on the supports."""
    model = frame(1, 1, 2, seed=5)
    model.nodes.master[9:12, [[0], [1], [5]]] = 8
    model.masses[:4, :3] = 5000.0
    options = RULES[rules] | {
        "groups": [replace(g, movement=(0, 0, 0)) for g in RULES[rules].get("groups", ())]
    }
    posed = problem(model, 5, [SPECTRUM, flat(4.0)], design=(REQUEST,), cuts=(Cut("c", 2, 4.0),), **options)
    [result] = analyse([posed])
    static = solved_from_cards(tmp_path, posed, f"elements=6 forces={','.join(FORCES)}")
    columns = [result.cases[-1].groups[0].columns.index(name) for name in FORCES]
    assert_close(
        [case.groups[0].values[5, columns] for case in static.cases], result.design[0].concurrent[1], 1e-8
    )
    for text, kind, row in (
        ("base-shear", "base_shear", 0),
        ("nodes=2", "reactions", 1),
        ("cut=c", "cuts", 0),
    ):
        static = solved_from_cards(tmp_path, posed, f"{text} forces=fx,fy,fz,mx,my,mz")
        peaks = [case.table(kind).values[row, at] for at, case in enumerate(static.cases)]
        assert peaks == pytest.approx(result.cases[-1].table(kind).values[row], rel=1e-8)
        assert not codes(static)


def test_coefficients_that_are_no_correlation_are_warned_of():
    request = DesignRequest(0, (), ("fx", "my"), kind="cuts", names=("base",), concurrent=True)
    posed = five_storeys(cuts=(Cut("base", 2, 0.0),), design=(request,)).problem
    posed = replace(
        posed,
        modes=replace(posed.modes, count=2),
        excitation=replace(posed.excitation, given_correlation=np.array([[1, 1.1], [1.1, 1]])),
        options=replace(posed.options, correlation=Correlation.GIVEN),
    )
    assert "W466" in codes(analyse([posed], tables=())[0])


@pytest.mark.parametrize(
    ("deck", "flags", "words"),
    [
        (TEN, "--modal grouping", "modal grouping"),
        (TEN, "--modal nrl", "modal nrl"),
        (TEN, "--spatial 100-40-40", "spatial 100-40-40"),
        (TEN, "--spatial coherent", "spatial coherent"),
        (TEN, "--spatial cqc3", "critical angle"),
        (TEN, "--modal srss --order directions-first", "order directions-first"),
        (TEN, "--residual missing-mass --legacy", "legacy"),
        (ANCHORS, "--group-rule abs --anchor-rule srss", "group-rule abs"),
        (ANCHORS, "--group-rule srss --anchor-rule abs", "anchor-rule abs"),
        (ANCHORS, "--group-rule srss --anchor-rule srss --anchor-join abs", "anchor-join abs"),
    ],
)
def test_rules_without_a_state_are_refused_by_name(run, deck, flags, words):
    request = f"elements=1 forces={'r1_i' if deck == TEN else 'force'} concurrent"
    result = run(deck, "--check-only", "--design", request, *flags.split())
    assert result.exit_code == 2
    assert "for concurrent forces" in result.stderr
    assert words in " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((TEN, "--peak", "base-shear forces=fx", "--modal", "abs"), "for equivalent loads, modal abs"),
        ((TEN, "--peak", "nodes=21 forces=ax"), "no static load gives node 21 ax"),
        ((TEN, "--peak", "nodes=1 forces=ux"), "node 1 ux is zero"),
        ((TEN, "--peak", "cut=none forces=fx"), "the cut 'none'"),
        ((ANCHORS, "--peak", "base-shear forces=fx"), "anchor movement"),
        ((DECKS / "five_storey.inp", "--problem", 1, "--peak", "base-shear forces=fx"), "no spectrum"),
    ],
)
def test_loads_that_cannot_be_written(run, arguments, words):
    result = run("loads", *arguments)
    assert result.exit_code == 2
    assert words in " ".join(result.stderr.split())


def test_the_loads_command_writes_a_deck_for_a_restart(run):
    written = run("loads", DECKS / "five_storey.inp", "--peak", "elements=1 forces=r1_i")
    assert written.stdout.startswith("$ Load case 1 gives the peak of group 1 beam 1 r1_i: 9.982")
    assert "1          1   9.9823E+04" in run("-", "--print", "forces", stdin=written.stdout).stdout


@pytest.mark.usefixtures("no_workers")
def test_every_format_and_check(run, tmp_path):
    deck = tmp_path / "deck.inp"
    request = "elements=1-2 forces=r1_i,m2_i,m3_i static=1 concurrent"
    deck.write_text((DECKS / "building.inp").read_text() + f"*MODAL cqc\n*DESIGN {request}\n")
    flags = ("--spatial", "srss", "--print", "design")
    design = json.loads(run(deck, *flags, "--format", "json").stdout)["problems"][-1]["design"][-1]
    values = np.array(design["concurrent"])
    assert values.shape == (2, 3, 3)
    rows = csv.DictReader(io.StringIO(run(deck, *flags, "--format", "csv").stdout))
    cells = {
        (r["id"], r["case"], r["quantity"]): r["value"] for r in rows if r["kind"] == "design_concurrent"
    }
    assert float(cells["2", "1", "m3_i"]) == values[1, 0, 2]
    assert f"{design['static'][1][2] - values[1, 0, 2]:.4E}" in run(deck, *flags).stdout
    assert "forces that act together" in run(deck, *flags, "--format", "html").stdout
    assert request in run("convert", deck).stdout
    for name in ("text", "json"):
        check = ("check", deck, "--golden", tmp_path / name, *flags)
        assert run(*check, "--update", "--format", name).exit_code == 0
        assert run(*check).exit_code == 0
        assert "concurrent forces" in run(*check, "--modal", "srss").output


def against_time_histories(pairs):
    """For the ground storey's ten columns: the forces at each one's peak under each pair, and the prediction."""
    request = DesignRequest(1, tuple(range(1, 11)), ("r1_i", "m2_i", "m3_i"), concurrent=True)
    [posed] = gemini_rsa.read_deck(TEN, residual="missing-mass").problems
    model = shaker(posed, (0, 1), None)
    columns = next(q for q in model.quantities if q.group == 1)
    responses = columns.evaluate(model.states, np.arange(10))[
        :, [columns.type.names.index(f) for f in request.forces]
    ]
    periods, found, spectra = np.r_[0.0, model.basis.modes.period], [], []
    for seed in range(1, pairs + 1):
        records = [replace(r, acceleration=9.81 * r.acceleration, units="") for r in synthetic_pair(seed)]
        spectra.append([record_spectrum(record, 0.05, periods) for record in records])
        forces = responses @ model.coordinates(records).elastic  # (columns, forces, steps)
        at_peaks = np.take_along_axis(forces, np.abs(forces).argmax(axis=2)[:, None], axis=2).mT
        found.append(at_peaks * np.sign(np.einsum("eaa->ea", at_peaks))[..., None])
    mean = tuple(
        replace(own[0], points=np.mean([s.points for s in own], axis=0)) for own in zip(*spectra, strict=True)
    )
    posed = replace(
        posed,
        excitation=replace(posed.excitation, spectra=mean, directions=(1, 2, 0)),
        options=replace(posed.options, design=(request,)),
    )
    [design] = analyse([posed])[0].design
    return np.array(found), design


def test_time_histories_have_the_predicted_concurrent_forces_on_average():
    """docs/design-results.md gives the figures of 200 pairs."""
    found, design = against_time_histories(24)
    others = ~np.eye(3, dtype=bool)
    measured, predicted = (
        (values / design.extreme[:, None])[..., others] for values in (found, design.concurrent)
    )
    standard_error = measured.std(axis=0).mean() / len(found) ** 0.5
    assert np.sqrt(np.mean((measured.mean(axis=0) - predicted) ** 2)) < 2 * standard_error
    assert np.sqrt(np.mean(predicted**2)) > 5 * standard_error, "zero would have done as well"
