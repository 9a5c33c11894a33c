import click
import numpy as np
import pytest
from click.testing import CliRunner
from deck_samples import EXAMPLE, MIXED, STATIC, edit, errors, plain, read

from gemini_rsa.cli.reading import reading_options
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import DesignRequest

NO_SPECTRA = EXAMPLE[: EXAMPLE.index("    1         1    1    1    0")] + "    0\n      0.05\n"
FILES = {
    "floor.csv": "frequency,Sa 2%,Sa 5%\n1,0.4,0.3\n10,2.0,1.5\n40,0.5,0.5\n",
    "step.txt": "".join(f"{step / 100} 2.0\n" for step in range(300)),
}


def options(lines="", **flags):
    return read(EXAMPLE + lines, flags=flags)[1].options


def excitation(lines, deck=NO_SPECTRA):
    return read(deck + lines, FILES)[-1].excitation


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("modal", "Ten-Percent", {"modal": "ten-percent"}),
        ("modal", "cqc", {"modal": "double-sum", "correlation": "cqc"}),
        ("close-modes", "yes", {"close_modes": True}),
        ("f1", "2.8", {"f1": (2.8, 2.8, 2.8)}),
        ("zpa", "1, 2,3d2", {"zpa": (1, 2, 300)}),
        ("f2", "cutoff", {"f2_at_cutoff": True}),
        (
            "method",
            "rg1.92-a",
            {"correlation": "cqc", "rigid": "gupta", "f2_at_cutoff": True, "residual": "missing-mass"},
        ),
        ("method", "RG1.92-B", {"correlation": "cqc", "rigid": "lindley-yow", "residual": "static-zpa"}),
        ("spatial", "100-30-30", {"spatial": "100-30-30"}),
        ("angle", "-30", {"angle": -30}),
        ("angle", "critical", {"angle": None}),
        ("vertical", "Y", {"vertical": 1}),
        ("order", "directions-first", {"order": "directions-first"}),
        ("group-rule", "srss", {"group_rule": "srss"}),
        ("rigid-sum", "algebraic", {"rigid_sum": "algebraic"}),
        ("anchor-rule", "signed", {"anchor_rule": "signed"}),
        ("anchor-join", "abs", {"anchor_join": "abs"}),
        ("about", "1,-2,3.5", {"about": (1, -2, 3.5)}),
        (
            "design",
            "elements=1,3-5 forces=R1_i,m2_j",
            {"design": (DesignRequest(1, (1, 3, 4, 5), ("r1_i", "m2_j")),)},
        ),
    ],
)
def test_a_keyword_and_its_flag_do_the_same(name, text, expected):
    for found, level in ((options(f"*{name} {text}"), "keyword"), (options(**{name: text}), "flag")):
        assert {key: getattr(found, key) for key in expected} == expected
        assert {str(found.origin(key)).split()[0] for key in expected} == {level}


def test_a_probability_sets_the_coherency():
    found = options("*SPATIAL coherent probability=0.15")
    assert found.coherency == pytest.approx(0.6, abs=0.02)
    assert str(found.origin("coherency")) == "keyword *PROBABILITY 0.15"


def test_a_flag_beats_a_keyword_beats_a_card():
    found = options(
        "*RIGID gupta f1 = 2.8 f2=6 $ from the report\n\n  *modal abs legacy", f2="7", legacy="no"
    )
    assert (found.modal, found.f1[0], found.f2[0], found.legacy, found.zpa[0]) == (
        "abs",
        2.8,
        7,
        False,
        501.8,
    )


def test_a_preset_gives_way_only_on_its_own_level():
    assert options("*F2 6\n*METHOD rg1.92-a").f2 == (6, 6, 6)
    found = options("*F2 6", method="rg1.92-a")
    assert (found.f2, found.f2_at_cutoff) == ((0, 0, 0), True)


def test_designs_add_up_on_one_level_and_flags_replace_them():
    lines = "*DESIGN elements=1 forces=r1_i\n*DESIGN elements=2 forces=r1_i"
    assert [request.elements for request in options(lines).design] == [(1,), (2,)]
    assert [request.elements for request in options(lines, design=["elements=3 forces=r1_i"]).design] == [
        (3,)
    ]


def test_keywords_belong_to_their_own_problem():
    restart = EXAMPLE[EXAMPLE.index("Problem1: Part 2") :]
    assert [p.options.legacy for p in read(EXAMPLE + "*LEGACY\n" + restart)] == [False, True, False]


def test_a_flag_can_supply_dureff():
    text = edit(EXAMPLE, "    2    0    1    1       4.7", "    1    0    1    1")
    assert read(text, flags={"duration": "10"})[1].options.duration == 10


@pytest.mark.parametrize(
    ("lines", "code", "words"),
    [
        ("*SPATAL cqc3", "E251", "did you mean spatial"),
        ("*SPATIAL cqc3 gama=0.5", "E251", "did you mean gamma"),
        ("*** the end ***", "E251", "comment"),
        ("*SPATIAL cqc3 gamma=", "E250", "key=value"),
        ("*SPATIAL 100-40-30", "E252", "100-X-X"),
        ("*SPATIAL", "E252", "spatial rule"),
        ("*GAMMA 65", "E252", "from 0 to 1"),
        ("*F1 2,8", "E252", "one, or three"),
        ("*DURATION nan", "E252", "not a number"),
        ("*PROBABILITY 15", "E252", "0.15"),
        ("*DAMPING 5", "E252", "0.05"),
        ("*MODAL srss\n*MODAL abs", "E253", "twice"),
        ("*MODAL cqc correlation=rosenblueth", "E253", "twice"),
        ("*COHERENCY 0.5 probability=0.1", "E253", "twice"),
        ("*CORRELATION given", "E227", "ICORR = 99"),
        ("*RIGID given", "E227", "IRRC = 99"),
        ("*DESIGN elements=6 forces=r1_i", "E255", "beam 6"),
        ("*DESIGN group=2 elements=1 forces=r1_i", "E255", "group 2"),
        ("*DESIGN elements=1 forces=axial", "E255", "r1_i"),
        ("*DESIGN elements=1 forces=r1_i static=1", "E255", "LL is 0"),
        ("*DESIGN elements=5-1 forces=r1_i", "E252", "backwards"),
        ("*DIRECTIONS x=2", "E220", "spectrum 2"),
        ("*SPECTRUM 3 envelope=1", "E257", "before spectrum 2"),
        ("*SPECTRUM 2 envelope=1,2", "E257", "not defined"),
        ("*SPECTRUM 2 rg1.60 horizontal pga=0.3", "E257", "g="),
        ("*SPECTRUM 2 file=floor.csv g=386.4", "E507", "units= and g="),
        ("*SPECTRUM 2 file=floor.csv units=g g=1 damping=0.07", "E257", "damping 0.02"),
        ("*SPECTRUM 1 broaden=15", "E257", "ratio"),
        ("*SPECTRUM 1 family=1\n*SPECTRUM 2 envelope=1 family=1", "E222", "same damping"),
    ],
)
def test_a_wrong_keyword_line(lines, code, words):
    [error] = errors(EXAMPLE + lines, FILES)
    assert (error.code, error.place.line) == (code, 62 + lines.count("\n"))
    assert words in f"{error.message} {error.hint}"


def test_other_problems_ignore_good_flags_but_refuse_bad_ones_and_keywords():
    assert plain(read(STATIC, flags={"modal": "cqc"})) == plain(read(STATIC))
    assert [error.code for error in errors(STATIC, flags={"modal": "cq", "gamma": "2"})] == ["E252"] * 2
    assert [error.code for error in errors(STATIC + "*MODAL cqc")] == ["E254"]


GROUPS = '*GROUP "upper deck" springs=1 x=1 y=2 dx=0.5\n*group base nodes=1,10 x=0 z=1\n'


def test_support_groups():
    assert excitation(GROUPS, MIXED).support_groups == (
        SupportGroup("upper deck", (0,), (), (1, 2, 1), (0.5, 0, 0)),
        SupportGroup("base", (), (0, 9), (0, 2, 1)),
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("nodes=1,10", "nodes=1", "no support group holds node 10"),
        ("springs=1", "springs=2", "no support group holds spring 1"),
        ("nodes=1,10", "nodes=1,10 springs=1", "already in upper deck"),
        ("nodes=1,10", "nodes=1,7,10", "nothing is fixed at node 7"),
        ("springs=1", "springs=1-3", "spring 3"),
        ("z=1", "z=3", "spectrum 3"),
        ("base ", "", "one name"),
    ],
)
def test_wrong_support_groups(old, new, words):
    [error] = errors(MIXED + edit(GROUPS, old, new))
    assert words in error.message


def test_rg_160_needs_no_spectrum_cards():
    found = excitation(
        "*SPECTRUM 1 rg1.60 horizontal pga=0.3 g=386.4 x y\n*SPECTRUM 2 RG1.60 vertical pga=0.2 g=386.4 damping=0.02 z"
    )
    horizontal, vertical = found.spectra
    assert (found.directions, horizontal.always_log_log) == ((1, 1, 2), True)
    assert [horizontal.values.max(), vertical.values.max()] == pytest.approx(
        [3.13 * 0.3 * 386.4, 4.05 * 0.2 * 386.4]
    )


def test_a_spectrum_from_a_table_at_the_modes_damping():
    [spectrum] = excitation("*SPECTRUM 1 file=floor.csv units=g g=10 scale=2\n*DIRECTIONS y=1").spectra
    assert (spectrum.period.tolist(), spectrum.values.tolist()) == ([0.025, 0.1, 1], [10, 30, 6])


def test_a_spectrum_from_a_record():
    [spectrum] = excitation("*SPECTRUM 1 record=step.txt unit-factor=3 damping=0 x").spectra
    assert np.interp(1.0, spectrum.period, spectrum.values) == pytest.approx(
        2 * 2.0 * 3, rel=3e-3
    )  # a step doubles


def test_an_envelope_may_be_broadened_and_replace_a_card_spectrum():
    lines = "*SPECTRUM 2 file=floor.csv units=g g=386 damping=0.02\n*SPECTRUM 1 envelope=1,2 broaden=0.15"
    spectrum = excitation(lines, EXAMPLE).spectra[0]
    assert np.interp([1 / 11.5, 1 / 8.5], spectrum.period, spectrum.values) == pytest.approx([2 * 386] * 2)


def test_the_decorator_passes_only_what_was_given():
    seen = []
    command = click.command()(reading_options(lambda settings: seen.append(settings)))
    arguments = ["--no-legacy", "--group-rule", "srss", "--design", "a", "--design", "b", "--dialect", "SAP4"]
    CliRunner().invoke(command, arguments, catch_exceptions=False)
    assert (seen[0].dialect, seen[0].flags) == (
        "sap4",
        {"legacy": "no", "group-rule": "srss", "design": ("a", "b")},
    )
