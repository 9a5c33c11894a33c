"""The shares of modes, directions, residuals and anchors, against each rule's closed form."""

import json
from dataclasses import replace

import numpy as np
import pytest
from builders import DECKS, SPECTRUM, five_storeys, flat, frame, solve

import gemini_rsa
from gemini_rsa.analysis.design.explain import MOST_MODES
from gemini_rsa.analysis.run import analyse
from gemini_rsa.deck.keywords.named_values import parse_values
from gemini_rsa.model.cuts import Storeys
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import (
    CQC,
    METHODS,
    AnchorJoin,
    GroupRule,
    ModalRule,
    Order,
    Residual,
    Rigid,
    RigidSum,
)

TEN, MODEL = DECKS / "ten_storey.inp", frame(1, 1, 2, seed=5)
MOMENT = parse_values("elements=3 forces=m2_i")
RIGID = {"rigid": Rigid.GUPTA, "f1": (1.0,) * 3, "f2": (9.0,) * 3, "residual": Residual.MISSING_MASS}
GROUPS = [
    SupportGroup("a", (), (0, 1), (1, 2, 1), (0.01, 0.004, 0)),
    SupportGroup("b", (), (2, 3), (2, 1, 0), (-0.006, 0, 0)),
]


def explained(**options):
    """The result, the moment's explanation, and its shares and signed terms as (directions, modes and residual)."""
    result = solve(MODEL, 7, [SPECTRUM], signed=True, explain=MOMENT, **options)
    terms = np.reshape([case.groups[0].values[2, 4] for case in result.signed], (3, -1))
    shares, own = np.zeros_like(terms), result.explanations[0]
    for part in own.shares:
        at = part.axis, part.modes[0] - 1 if part.modes else -1
        shares[at] = part.share
        assert part.response == pytest.approx(terms[at])
    return result, own, shares, terms


def test_the_five_storey_frame():
    """A mode's share is its weight in the state of the peak, times its base shear, over the peak."""
    own = five_storeys().explanations[0]
    weights = np.array([0.912262, 0.382488, 0.173642, 0.075770, 0.040082])
    assert (own.measure, own.value) == ("Base shear X", pytest.approx(66.4635))
    expected = weights * [abs(part.response) for part in own.shares] / 66.4635
    assert [part.share for part in own.shares] == pytest.approx(expected, abs=1e-6)


def test_cqc_with_rigid_parts_and_a_residual():
    result, own, shares, terms = explained(**CQC, **RIGID)
    alpha = np.array([direction.alpha for direction in result.shaking])
    periodic, rigid = terms[:, :-1] * np.sqrt(1 - alpha**2), terms * np.c_[alpha, np.ones(3)]
    expected = rigid * rigid.sum(axis=1, keepdims=True)
    expected[:, :-1] += periodic * (periodic @ result.correlation)
    assert shares == pytest.approx(expected / own.value**2, abs=1e-8)
    assert shares.min() < -1e-4


def test_the_absolute_sum_under_100_40_40():
    _, own, shares, terms = explained(modal=ModalRule.ABSOLUTE_SUM, spatial="100-40-40")
    factors = np.where(np.arange(3) == np.abs(terms).sum(axis=1).argmax(), 1, 0.4)
    assert shares == pytest.approx(factors[:, None] * np.abs(terms) / own.value, abs=1e-8)


def test_the_nrl_sum():
    _, own, shares, terms = explained(modal=ModalRule.NRL, spatial="abs")
    size = np.abs(terms)
    is_largest = size == size.max(axis=1, keepdims=True)
    others = np.linalg.norm(size * ~is_largest, axis=1, keepdims=True)
    assert shares == pytest.approx(np.where(is_largest, size, size**2 / others) / own.value, abs=1e-8)


@pytest.mark.parametrize(
    "rules",
    [
        *({"modal": rule, **RIGID} for rule in ModalRule),
        *({**CQC, "spatial": rule} for rule in ("cqc3", "coherent", "srss-gamma", "100-30-30")),
        {"modal": ModalRule.GROUPING, "rigid_sum": RigidSum.ALGEBRAIC, **RIGID},
        {"order": Order.DIRECTIONS_FIRST, "spatial": "abs", **RIGID},
        {**CQC, **RIGID, "legacy": True},
        METHODS["rg1.92-b"],
        {**CQC, "groups": GROUPS},
        {"groups": GROUPS, "group_rule": GroupRule.SRSS, "anchor_join": AnchorJoin.ABSOLUTE_SUM, **RIGID},
    ],
    ids=lambda rules: " ".join(
        f"{name}={value}" for name, value in list(rules.items())[:3] if name != "groups"
    ),
)
def test_a_directions_share_is_what_a_stronger_motion_along_it_adds(rules):
    def moment(factor):
        posed = result.problem
        excitation = replace(posed.excitation, direction_factors=(1.0, 1.0, factor))
        return analyse([replace(posed, excitation=excitation)])[0].explanations[0].value

    result = solve(MODEL, 12, [SPECTRUM, flat(4.0)], explain=parse_values("elements=3 forces=r1_i"), **rules)
    own = result.explanations[0]
    assert own.share_along(2) == pytest.approx((moment(1.0001) - moment(0.9999)) / 2e-4 / own.value, abs=1e-6)
    assert abs(own.share_along(2)) > 1e-5
    for own in result.explanations:
        assert sum(map(own.share_along, range(3))) + own.share_of("anchor") == pytest.approx(1)


def test_anchors():
    """Under SRSS throughout, the anchors' share is the square of their part of the published total."""
    deck = gemini_rsa.read_deck(DECKS / "benchmarks/sdld30a.inp", explain="nodes=2 forces=ux")
    own = gemini_rsa.analyse(deck)[-1].explanations[0]
    assert own.share_of("anchor") == pytest.approx((0.0354306 / 0.054382) ** 2, abs=2e-5)
    assert len({part.support_group for part in own.shares if part.kind == "anchor"}) == 2


def test_a_repeated_set_is_one_mode_and_tied_directions_share_alike():
    result = solve(frame(1, 1, 2, square=True), 2, [SPECTRUM], (1, 1, 0), spatial="100-40-40")
    axial = next(own for own in result.explanations if own.measure == "Axial force")
    assert [(p.axis, p.modes, p.share) for p in axial.shares] == [
        (axis, (1, 2), pytest.approx(0.5)) for axis in (0, 1)
    ]


def test_many_modes_are_gathered():
    result = solve(frame(1, 1, 3, seed=2), 30, [SPECTRUM], signed=True, explain=MOMENT)
    own = result.explanations[0]
    squares = np.sort([case.groups[0].values[2, 4] ** 2 for case in result.signed])
    assert sum(part.kind == "mode" for part in own.shares) == MOST_MODES
    assert own.share_of("other modes") == pytest.approx(squares[:-MOST_MODES].sum() / squares.sum(), abs=1e-8)


def test_a_pipes_stress_rests_on_three_moments():
    deck = gemini_rsa.read_deck(DECKS / "benchmarks/nureg1677_v1_p1.inp", modal="srss", spatial="srss")
    result = gemini_rsa.analyse(deck, signed=True)[-1]
    own = next(own for own in result.explanations if own.measure == "Nominal pipe stress")
    moments = [f"m{n}{own.column[-2:]}" for n in (1, 2, 3)]
    squares = {}
    for case in result.signed:
        table = case.table("pipe", own.group)
        values = table.values[own.key[0] - 1, [table.columns.index(name) for name in moments]]
        squares[case.label, case.number] = values @ values
    for part in own.shares:
        assert part.share == pytest.approx(
            squares["XYZ"[part.axis], *part.modes] / sum(squares.values()), abs=1e-7
        )


def test_a_storeys_drift_is_that_of_its_governing_pair():
    result = five_storeys(
        storeys=Storeys((0.0, 576.0, 720.0)),
        explain=parse_values("storeys=2 forces=ux"),
        modal=ModalRule.SRSS,
    )
    own = result.explanations[0]
    assert np.linalg.norm([part.response for part in own.shares]) == pytest.approx(own.value)


NAMED = [
    "group=1 elements=3 forces=m2_i",
    "nodes=1 forces=ux",
    "nodes=1 forces=fx",
    "base-shear forces=my",
    "cut=base forces=fy",
    "storeys=1 forces=ratio_x",
]


def test_keywords_flags_and_formats(run, tmp_path):
    deck = tmp_path / "deck.inp"
    deck.write_text(
        TEN.read_text() + "*CUT base z=0\n*STOREYS 0,3.3\n" + "".join(f"*EXPLAIN {text}\n" for text in NAMED)
    )
    problem = json.loads(run(deck, "--format", "json", "--print", "explain").stdout)["problems"][-1]
    moment, still, *others = problem["explain"]
    assert moment["value"] == problem["cases"][-1]["groups"][0]["values"][2][4]
    assert (moment["governs"], moment["row"], still["parts"]) == (None, [3], [])
    assert [own["table"] for own in others[:4]] == ["reactions", "base_shear", "cuts", "storey_drifts"]
    assert "Bending moment" in [own["governs"] for own in others]
    assert all(f"*EXPLAIN {text}\n" in run("convert", deck).stdout for text in NAMED)
    flagged = run(deck, "--explain", "nodes=21 forces=ux,ax", "--print", "base-shear,explain").stdout
    assert "node 21 ax" in flagged
    assert "beam 3" not in flagged
    assert "Shares in cut base fy" in run(deck, "--format", "html").stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("elements=3", "it needs forces="),
        ("nodes=3 elements=3 forces=ux", "it needs forces="),
        ("nodes=3 forces=m2_i", "is not one of ux"),
        ("nodes=999 forces=ux", "node 999"),
        ("nodes=21 forces=fx", "reactions has no row for 21"),
        ("group=7 elements=1 forces=r1_i", "group 7"),
        ("elements=1 forces=stress_i", "the force 'stress_i'"),
        ("elements=1 forces=r1_i concurrent", "no meaning"),
        ("storeys=1 forces=ux", "storey 1"),
    ],
)
def test_bad_requests(run, text, words):
    result = run(TEN, "--explain", text)
    assert result.exit_code == 2
    assert words in " ".join(result.stderr.split())
