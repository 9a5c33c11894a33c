"""Reading, writing and reading again gives the same problems."""

from dataclasses import replace

import numpy as np
import pytest
from deck_samples import EXAMPLE, MIXED, ROOT, SAMPLES, edit, plain, read
from hypothesis import assume, given
from hypothesis import strategies as st

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.keywords.options import OPTIONS
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.seismic import codes
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import (
    AnchorJoin,
    AnchorRule,
    Correlation,
    GroupRule,
    Interpolation,
    ModalRule,
    Options,
    Order,
    Residual,
    Rigid,
    RigidSum,
)
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.structure import NONE, Loads, Nodes, Structure


def assert_survives(problems, comments=False):
    text = write_deck(problems, comments)
    again = read(text)
    assert plain(again) == plain(problems)
    return text


@pytest.mark.parametrize("path", sorted((ROOT / "decks").rglob("*.inp")), ids=lambda path: path.name)
def test_every_shipped_deck(path):
    assert_survives(read_deck(path).problems)


@pytest.mark.parametrize("comments", [False, True])
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_samples(sample, comments):
    text = assert_survives(read(SAMPLES[sample]), comments)
    assert write_deck(read(text), comments) == text


@pytest.mark.parametrize(
    "lines",
    [
        '*GROUP "a ""b""" springs=1 x=1 dy=-0.25\n*GROUP c nodes=1,10 z=2\n*GROUP-RULE srss',
        "*SPECTRUM 3 rg1.60 vertical pga=0.2 g=386.4 damping=0.05 y family=2\n*SPECTRUM 1 broaden=0.15",
        "*METHOD rg1.92-a\n*ANGLE 0\n*LEGACY\n*PROBABILITY 0.1",
        "*MODAL srss rigid=none residual=none",
    ],
)
def test_keyword_lines(lines):
    assert_survives(read(MIXED + lines))


def test_coefficients_that_are_read_in():
    text = (
        edit(EXAMPLE, "    2    0    1    1", "   99    0   99    1")
        + "1.\n0.,1.\n0.,0.,1.\n.4,.5,.6,1.\n\n\n0.,1.\n"
    )
    assert_survives(read(text))
    assert_survives(read(text, flags={"modal": "srss", "rigid": "gupta"}))


CHOICES = {
    name: [None, *OPTIONS[name].values.replace("|given", "").split("|")]
    for name in ("modal", "correlation", "rigid", "residual", "interpolation", "order", "legacy")
}


@given(st.fixed_dictionaries({name: st.sampled_from(values) for name, values in CHOICES.items()}))
def test_any_rules(flags):
    assume(flags["modal"] != "cqc" or not flags["correlation"])
    assert_survives(read(EXAMPLE, flags={name: value for name, value in flags.items() if value}))


KINDS = {
    "modal": ModalRule,
    "correlation": Correlation,
    "rigid": Rigid,
    "residual": Residual,
    "interpolation": Interpolation,
    "order": Order,
    "group-rule": GroupRule,
    "rigid-sum": RigidSum,
    "anchor-rule": AnchorRule,
    "anchor-join": AnchorJoin,
}


@pytest.mark.parametrize(
    ("name", "rule"), [(name, rule) for name, kind in KINDS.items() for rule in kind if rule != "given"]
)
def test_every_rule_is_read_back_as_itself(name, rule):
    problems = read(assert_survives(read(EXAMPLE, flags={name: rule})))
    assert getattr(problems[-1].options, name.replace("-", "_")) is rule


def test_the_point_of_the_base_moments_is_read_back():
    assert read(assert_survives(read(EXAMPLE, flags={"about": "-2,-2,-2"})))[-1].options.about == (-2, -2, -2)


def test_the_codes_are_geminis():
    assert (
        dict(enumerate(["srss", "grouping", "ten-percent", "nrc-double-sum", "double-sum", "abs"]))
        == codes.NABS
    )
    assert codes.ICORR == {0: "gupta-cordero", 1: "rosenblueth", 2: "der-kiureghian", 3: "cqc", 99: "given"}
    assert codes.IRRC == {0: "none", 1: "gupta", 2: "asce-4-86", 3: "lindley-yow", 99: "given"}


@pytest.mark.parametrize(
    ("card", "name", "table"),
    [
        (catalogue.RULES, "icorr", codes.ICORR),
        (catalogue.RULES, "irrc", codes.IRRC),
        (catalogue.RULES, "irrr", codes.IRRR),
        (catalogue.CONTROL, "interpolation", codes.INTERPOLATION),
        (catalogue.SPECTRUM, "ordinate", codes.ORDINATE),
        (catalogue.SAP_CONTROL, "ordinate", codes.SAP_ORDINATE),
    ],
)
def test_a_card_admits_just_the_codes_that_have_a_meaning(card, name, table):
    [field] = (field for field in card.fields if field.name == name)
    assert set(field.range.choices) == set(table)


@pytest.mark.parametrize(
    ("name", "table", "code"),
    [
        ("modal", codes.NABS, 2),
        ("correlation", codes.ICORR, 0),
        ("rigid", codes.IRRC, 2),
        ("interpolation", codes.INTERPOLATION, 1),
    ],
)
def test_a_rule_without_a_code_is_written_as_a_keyword_line(monkeypatch, name, table, code):
    rule = table[code]
    problems = read(EXAMPLE, flags={name: rule})
    monkeypatch.delitem(table, code)
    assert f"*{name.upper()} {rule}" in assert_survives(problems).splitlines()


def generated(seed, count):
    rng = np.random.default_rng(seed)

    def reals(*shape, low=0.1):
        values = rng.uniform(low, 1, shape) * 10.0 ** rng.integers(-8, 9, shape)
        return np.where(rng.random(shape) < 0.8, np.vectorize(lambda v: float(f"{v:.3g}"))(values), values)

    def nodes(width):
        return (rng.integers(0, count, (count, 1)) + np.arange(width)) % count

    def rows(most, *shape, least=0):
        return rng.integers(least, most, (count, *shape))

    master = np.where((rng.random((count, 6)) < 0.1) & (np.arange(count) > 1)[:, None], 1, NONE)
    fixed = (rng.random((count, 6)) < 0.3) & (master == NONE)
    xyz = rng.uniform(-100, 100, (count, 3)).round(rng.choice([3, 20]))
    materials = reals(2, 4)
    materials[:, 1] = rng.uniform(-0.5, 0.5, 2)
    groups = (
        TrussGroup(nodes(2), reals(4, 4, low=-1), rows(3), reals(count, low=-1), reals(3, 5)),
        BeamGroup(
            nodes(3),
            np.zeros((3, 4)),
            rows(2),
            rows(3),
            rows(2, 4, least=NONE),
            rows(2, 12) > 0,
            materials,
            reals(3, 6),
            reals(2, 12, low=-1),
        ),
        SpringGroup(nodes(5), reals(1, 4), rows(2, 2) > 0, reals(count, 2, low=-1), reals(count)),
    )
    loads = Loads(rows(count), rows(2), reals(count, 6, low=-1), reals(2, 4) * rng.integers(0, 2, (2, 1)))
    structure = Structure(
        Nodes(xyz, fixed, master, reals(count)), groups, reals(count, 6) * rows(2, 1), loads
    )
    points = np.column_stack([np.cumsum(rng.uniform(0.1, 1, 15)), reals(15)])
    spectra = (Spectrum("# 1", points, 0.0), Spectrum("", points[::-1], 1 / 30, in_hertz=True))
    excitation = Excitation(spectra, (2, 0, 1), rng.uniform(0, 0.1, 11), tuple(reals(3, low=-1).tolist()))
    options = Options(
        modal=rng.choice(np.array(ModalRule, object)), rigid=Rigid.GUPTA, residual=Residual.MISSING_MASS
    )
    model = Problem("$ 1", structure, ModeRequest(11, 1 / 3), excitation, options)
    return [model, replace(model, title="", restart_of=model.modes), Problem("*static", structure)]


@pytest.mark.parametrize("seed", range(12))
def test_generated_models(seed):
    assert_survives(generated(seed, 6 + 5 * seed), comments=seed % 2)


def test_numbers_too_long_for_their_columns():
    text = "line\n100002,1,0,1,1\n1,1,1,1,1,1,1\n100002,,,,,,,100001.,,,1\n"
    text += "1,2,1\n1,1.,,1.,1.\n1,1,100002,1\n2,9,100001,1\n0\n0\n"
    [problem] = read(text)
    [again] = read(write_deck([problem]))
    assert np.array_equal(again.structure.nodes.xyz[:, 0], np.arange(100002))
    assert again.structure.groups[0].nodes.tolist() == [[0, 100001], [8, 100000]]


def test_convert_writes_a_file_but_never_over_its_input(run, tmp_path):
    deck = tmp_path / "deck.inp"
    deck.write_bytes(MIXED.encode("cp037"))
    assert run("convert", deck, "--comments", "-o", tmp_path / "clean.inp").exit_code == 0
    assert plain(read_deck(tmp_path / "clean.inp").problems) == plain(read(MIXED))
    assert "E011" in run("convert", deck, "-o", deck).stderr
    assert deck.read_bytes() == MIXED.encode("cp037")
