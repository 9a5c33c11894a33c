"""Composite and N-411 damping, against closed forms and figures computed apart from the program."""

import json
from dataclasses import replace

import numpy as np
import pytest
from builders import (
    AREA,
    DECKS,
    SPECTRUM,
    E,
    beams,
    codes,
    flat,
    frame,
    pipes,
    solve,
    springs,
    structure,
    trusses,
)

import gemini_rsa
from gemini_rsa.model.damping import CompositeDamping, N411Damping
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import CQC, Correlation, GroupRule, ModalRule
from gemini_rsa.motion.response import pseudo_acceleration

TEN, FIVE = DECKS / "ten_storey.inp", DECKS / "five_storey.inp"
COMPOSITE = "composite 1=0.07 2=0.04"
ALONG_X = "011111"


def composite(model, modes, *ratios, **options):
    return solve(model, modes, [SPECTRUM], damping=CompositeDamping(ratios), **options)


def chain(groups, count, mass=1000.0):
    """Masses along X, a unit apart, beyond a fixed node 0."""
    free = range(1, count + 1)
    xyz = [(n, 0, 0) for n in range(count + 1)]
    return structure(xyz, groups, {0: "111111"} | dict.fromkeys(free, ALONG_X), dict.fromkeys(free, mass))


def test_the_five_storey_frame():
    model = chain([trusses([(0, 1), (1, 2)]), trusses([(2, 3), (3, 4), (4, 5)])], 5)
    result = composite(model, 5, 0.07, 0.04)
    assert 100 * result.damping == pytest.approx([5.9715, 4.9892, 4.9419, 5.3877, 4.7097], abs=6e-5)
    assert result.damping_source.energy_shares @ [0.07, 0.04] == pytest.approx(result.damping)


@pytest.mark.parametrize("solver", ["dense", "superlu"])
@pytest.mark.parametrize("stiffness", [1e6, 2e9, 1e20, 1e30])
def test_a_spring_in_series_has_the_share_of_its_flexibility(stiffness, solver):
    groups = [springs([(2, 0)], 1.0, acts=(False, True)), springs([(1, 0)], stiffness), trusses([(1, 2)])]
    model = replace(chain(groups, 2), masses=np.diag([0, 0, 1000.0]) @ np.ones((3, 6)) * [1, 0, 0, 0, 0, 0])
    share = 1 / stiffness / (1 / stiffness + 1 / (E * AREA))
    result = composite(model, 1, 0.9, 0.15, 0.02, solver=solver)
    assert result.damping == pytest.approx([0.15 * share + 0.02 * (1 - share)], rel=1e-9)


def test_a_very_stiff_member_holds_no_energy():
    link = beams([(1, 2, 3)], np.array([1, 0, 0, 1, 1, 1]) * 1e4)
    xyz = [(0, 0, 0), (3, 0, 0), (3.3, 0.2, 0.1), (0, 5, 0)]
    result = composite(structure(xyz, [beams([(0, 1, 3)]), link], [0, 3], {2: 500.0}), 2, 0.02, 0.9)
    assert result.damping == pytest.approx([0.02, 0.02], abs=1e-8)


def stiffened(group, factor):
    if group.kind == "spring":
        return replace(group, stiffness=group.stiffness * factor)
    if group.kind == "pipe":
        return replace(group, materials=(group.materials[0] * [1, factor, 1, 1],))
    return replace(group, materials=group.materials * np.r_[factor, np.ones(group.materials.shape[1] - 1)])


def test_a_share_is_the_slope_of_the_eigenvalue_with_the_groups_stiffness():
    """Rayleigh's quotient: d ln ω² / d ln Kₑ = φᵀKₑφ / ω²."""
    model = frame(1, 1, 2, seed=3)
    others = (
        pipes([(0, 5), (5, 10)]),
        trusses([(1, 6), (4, 11)]),
        springs([(9, 2), (11, 1)], 3e6, (True, True)),
    )
    model = replace(model, groups=(*model.groups, *others))
    shares = composite(model, 6, 0.07, 0.02, 0.04, 0.1).damping_source.energy_shares
    for row, group in enumerate(model.groups):
        low, high = (
            solve(
                replace(model, groups=(*model.groups[:row], stiffened(group, f), *model.groups[row + 1 :])), 6
            )
            for f in (0.9999, 1.0001)
        )
        assert shares[:, row] == pytest.approx(np.log(high.modes.omega / low.modes.omega) / 1e-4, abs=1e-6)


@pytest.mark.parametrize(
    "name", ["shear_walls", "benchmarks/solid_vm70", "benchmarks/vm70_membrane", "benchmarks/solid_fv52_20"]
)
def test_surfaces_and_solids_beside_a_spring(name):
    """The spring's share is k u² / ω², and the other elements must have all the rest."""
    problem = next(p for p in gemini_rsa.read_deck(DECKS / f"{name}.inp").problems if p.modes)
    model = problem.structure
    first = solve(model, 1).modes
    node, axis = np.unravel_index(np.abs(first.shapes[:, :3, 0]).argmax(), (len(model.nodes), 3))
    stiffness = 0.3 * (first.omega[0] / first.shapes[node, axis, 0]) ** 2
    line = model.nodes.xyz[node] - model.nodes.xyz
    lengths = np.maximum(np.linalg.norm(line, axis=1), 1e-30)
    other = np.argmax(np.abs(line[:, axis]) / lengths)
    model = replace(model, groups=(*model.groups, springs([(node, other)], stiffness)))
    result = composite(model, 2, *[0.02] * (len(model.groups) - 1), 0.1)
    stretch = line[other] / lengths[other] @ result.modes.shapes[node, :3]
    assert result.damping == pytest.approx(
        0.02 + 0.08 * stiffness * (stretch / result.modes.omega) ** 2, rel=1e-6
    )


@pytest.mark.parametrize("degrees", [0, 20, 45])
def test_a_repeated_set_takes_the_least_damping_of_any_mix(degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    bars = [trusses([(0, 2)]), trusses([(1, 2)])]
    model = structure(
        [(c, s, 0), (-s, c, 0), (0, 0, 0)], bars, {0: "111111", 1: "111111", 2: "001111"}, {2: 1e6}
    )
    result = composite(model, 2, 0.07, 0.03)
    assert result.damping == pytest.approx([0.03, 0.03])
    assert result.damping_source.energy_shares == pytest.approx(np.full((2, 2), 0.5))
    assert "W461" in codes(result)
    assert not {"W461", "W441", "W413"} & set(codes(composite(model, 2, 0.05, 0.05)))


def test_over_20_per_cent_is_warned_of_only_in_a_mode():
    def on_soil(stiffness):
        return composite(chain([springs([(1, 0)], stiffness), trusses([(0, 1)])], 1), 1, 0.4, 0.05)

    assert on_soil(E * AREA).damping == pytest.approx([0.225])
    assert "W460" in codes(on_soil(E * AREA))
    assert "W460" not in codes(on_soil(0.5 * E * AREA))


def oscillators(hertz, damping, spectra=(SPECTRUM,), **options):
    count = len(hertz)
    held = springs([(n + 1, 0) for n in range(count)], (2 * np.pi * np.array(hertz)) ** 2)
    return solve(chain([held], count, 1.0), count, spectra, (1, 0, 0), damping, **options)


def test_n411_reads_a_family_at_each_modes_damping():
    family = [replace(flat(sa), damping=zeta, family=1) for zeta, sa in ((0.02, 8.0), (0.05, 5.0))]
    result = oscillators([3, 10, 12.5, 15, 20, 30], N411Damping(), family, **CQC)
    assert result.damping == pytest.approx([0.05, 0.05, 0.0425, 0.035, 0.02, 0.02])
    assert result.shaking[0].sa == pytest.approx([5, 5, 5.75, 6.5, 8, 8])
    assert not codes(result)
    [warning] = oscillators([3, 15], N411Damping()).diagnostics
    assert (warning.code, "mode 2 " in warning.message) == ("W413", True)


def test_n411_is_not_for_independent_groups():
    groups = [SupportGroup(name, (row,), (), (1, 0, 0)) for row, name in enumerate("ab")]
    assert "W462" in codes(oscillators([3, 8], N411Damping(), groups=groups))
    assert "W462" not in codes(
        oscillators([3, 8], N411Damping(), groups=groups, group_rule=GroupRule.ENVELOPE)
    )


def test_a_correlation_that_is_blind_to_unequal_damping():
    rule = {"modal": ModalRule.DOUBLE_SUM, "correlation": Correlation.GUPTA_CORDERO}
    assert "W463" in codes(oscillators([5, 5.01], [0.02, 0.07], **rule))
    assert "W463" not in codes(oscillators([5, 8], [0.02, 0.07], **rule))
    assert "W463" not in codes(oscillators([5, 5.01], [0.02, 0.07], **CQC))


def with_lines(tmp_path, *lines):
    path = tmp_path / "deck.inp"
    path.write_text(TEN.read_text() + "\n".join(lines) + "\n")
    return path


def last(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)["problems"][-1]


@pytest.mark.parametrize("text", [COMPOSITE, "n411", "0.02"])
@pytest.mark.usefixtures("no_workers")
def test_keyword_flag_convert_history_and_check_agree(run, tmp_path, text):
    deck, converted = with_lines(tmp_path, f"*DAMPING {text} $ remark"), tmp_path / "converted.inp"
    assert run("convert", TEN, "--modal-damping", text, "-o", converted).exit_code == 0
    by_keyword, *others = (
        last(run(*words, "--format", "json", "--print", "base-shear"))
        for words in (
            [deck],
            [TEN, "--modal-damping", text],
            [converted],
            ["history", TEN, "--modal-damping", text, "--synthetic", 1, "--g", 9.81],
        )
    )
    assert by_keyword["damping_source"]["set_by"] == "keyword *DAMPING"
    assert others[0]["damping_source"]["set_by"] == "flag --modal-damping"
    assert set(by_keyword["damping"]) != {0.05}
    assert all(other["damping"] == by_keyword["damping"] for other in others)
    assert run(deck, "--print", "modes", "-o", tmp_path / "deck.out").exit_code == 0
    assert run("check", deck, "--golden", tmp_path, "--print", "modes").exit_code == 0


def test_compare_and_a_history_with_no_spectrum(run):
    assert "W460" in run("compare", FIVE, "--modal-damping", "composite 1=0.25").stderr
    words = (
        "history",
        FIVE,
        "--problem",
        1,
        "--synthetic",
        1,
        "--g",
        386,
        "--modal-damping",
        "composite 1=0.03",
    )
    assert last(run(*words, "--format", "json"))["damping"] == [0.03] * 4
    assert "not both" in run(*words, "--damping", 0.02).stderr


def test_made_spectra_become_families(tmp_path):
    time = np.arange(600) * 0.01
    record = np.sin(17 * time**1.5) * np.exp(-((time - 3) ** 2)) / 3
    np.savetxt(tmp_path / "record.txt", record)
    lines = [
        "*SPECTRUM 1 rg1.60 horizontal pga=0.3 g=9.81 x z",
        "*SPECTRUM 2 record=record.txt dt=0.01 units=g g=9.81 y",
    ]
    [result] = gemini_rsa.analyse(gemini_rsa.read_deck(with_lines(tmp_path, *lines), modal_damping=COMPOSITE))
    assert "W413" not in codes(result)
    hertz, zeta = result.frequency_hz, result.damping
    at_peak, at_9_hz = (
        np.interp(zeta, [0.02, 0.05, 0.07], f) for f in ([4.25, 3.13, 2.72], [3.54, 2.61, 2.27])
    )
    expected = 0.3 * 9.81 * at_peak * (at_9_hz / at_peak) ** (np.log(hertz / 2.5) / np.log(9 / 2.5))
    between = (hertz > 2.5) & (hertz < 9)
    assert between.sum() > 3
    assert result.shaking[0].sa[between] == pytest.approx(expected[between], rel=1e-4)
    exact = [
        pseudo_acceleration(9.81 * record, 0.01, np.array([1 / f]), z)[0]
        for f, z in zip(hertz, zeta, strict=True)
    ]
    assert result.shaking[1].sa == pytest.approx(exact, rel=0.01)


def test_a_flag_does_not_relabel_a_table_that_states_no_damping(run, tmp_path):
    (tmp_path / "table.csv").write_text("period,sa\n0,0.3\n0.2,0.9\n9,0.1\n")
    deck = with_lines(tmp_path, "*SPECTRUM 1 file=table.csv units=g g=9.81")
    assert "W413" not in run(deck, "--print", "modes").stderr
    assert "W413" in run(deck, "--print", "modes", "--modal-damping", 0.02).stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("composite 1=0.07", "group 2 has no ratio"),
        ("composite 1-3=0.07", "names group 3"),
        ("composite 1=7 2=4", "write 5 % as 0.05"),
        ("composite 1=0.07 1-2=0.04", "given twice"),
        ("composite 1=0.07,2=0.04", "with blanks between"),
        ("composite", "give each element group"),
        ("n411 0.05", "no meaning"),
        ("n412", "give a ratio"),
        ("0.02,0.03", "each of the 30 modes"),
    ],
)
def test_bad_text_is_refused(run, tmp_path, text, words):
    for result in (run(with_lines(tmp_path, f"*DAMPING {text}")), run(TEN, "--modal-damping", text)):
        assert result.exit_code == 2
        assert words in " ".join(result.stderr.split())


def test_floor_spectra_take_the_decks_rule(run, tmp_path):
    deck = with_lines(tmp_path, f"*DAMPING {COMPOSITE}", "*SPECTRUM 1 rg1.60 horizontal pga=0.3 g=9.81")
    floor = run("floor", deck, "--nodes", 21, "--direct", "--frequencies", "1,5", "--format", "json")
    of_run = last(run(deck, "--format", "json", "--print", "modes"))
    assert json.loads(floor.stdout)["modal_damping"] == of_run["damping"]
