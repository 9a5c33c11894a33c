"""Each card's values land where they belong."""

import hashlib
import pickle
from pathlib import Path

import numpy as np
import pytest
from deck_samples import EXAMPLE, MIXED, ROOT, SAP4, STATIC, edit, errors, plain, read, remarks

from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.reference import card_reference, option_table
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.model.problem import ModeRequest

MODEL, RESTART = EXAMPLE.split("Problem1: Part 2")


def with_nodes(count, nodes, group="1,1,1\n1,1.0,0,0,1.0\n1,1,2,1"):
    return f"title\n{count},1,0,1,1\n{nodes}\n{group}\n0\n-1\n"


def test_the_example():
    model, restart = read(EXAMPLE)
    assert restart.structure is model.structure
    assert (model.modes, model.excitation, restart.restart_of) == (ModeRequest(4), None, ModeRequest(4))
    assert model.structure.masses[:, 0].tolist() == [0, *[259.07] * 5, 0]
    options, [spectrum] = restart.options, restart.excitation.spectra
    assert (options.modal, options.correlation, options.rigid, options.residual) == (
        "double-sum",
        "der-kiureghian",
        "gupta",
        "missing-mass",
    )
    assert (options.duration, options.zpa, options.f1_spectrum) == (4.7, (501.8, 0, 0), (1, 1, 1))
    assert [str(options.origin(name)) for name in ("modal", "zpa", "spatial")] == [
        "card NABS = 4",
        "card 5e",
        "default",
    ]
    assert (len(spectrum.points), spectrum.values[0], spectrum.damping) == (21, 0.6 * 386, 0.05)


def test_trusses_beams_and_springs():
    truss, beam, spring, _ = read(MIXED)[0].structure.groups
    assert plain([truss.nodes, truss.materials, truss.stress_free_temperature]) == [
        [[9, 4]],
        [[2.9e7, 6.5e-6, 7.3e-4, 2.5, 0.283]],
        [70],
    ]
    assert truss.factors[:, :2].tolist() == [[0, 0], [-1, 0], [0, 0], [0, 1]]
    assert beam.nodes.tolist() == [[0, 1, 9], [1, 2, 9], [2, 3, 9], [3, 4, 9]]
    assert plain([beam.section, beam.fixed_end_set[:, 0]]) == [[0, 0, 0, 1], [0, 0, 0, -1]]
    assert beam.sections.tolist() == [[10, 8, 7, 5, 30, 40], [20, 0, 0, 50, 300, 400]]
    assert np.argwhere(beam.released).tolist() == [[3, 4], [3, 5], [3, 11]]
    assert beam.fixed_end_sets.tolist() == [[1, 2, 0, 0, 0, 0, 3, 4, 0, 0, 0, 0]]
    assert spring.nodes.tolist() == [[7, 8, -1, -1, -1], [6, 0, 1, 0, 9]]
    assert plain([spring.acts, spring.imposed[0], spring.stiffness]) == [
        [[True, False], [False, True]],
        [0.1, 0],
        [1e5, 1e10],
    ]


def test_pipes():
    [problem] = read(MIXED)
    pipe = problem.structure.groups[3]
    assert pipe.bend_centre[0] == pytest.approx([10, 40, 0], abs=1e-12)
    assert plain([pipe.bend_radius, pipe.pressure, pipe.axis_2[1]]) == [[10, 0], [150, 150], [0, 0, 1]]
    assert pipe.sections[0] == pytest.approx([3.5, 0.216, 0, 0.7728, 0.002])
    assert (pipe.material_labels, pipe.section_labels) == (("carbon steel, A106",), ("3 inch",))
    assert remarks([problem]) == ["N201", "N202"]
    by_centre = read(edit(MIXED, "TI       0.0      50.0", "cc      10.0      40.0"))[0]
    assert by_centre.structure.groups[3].bend_centre[0].tolist() == [10, 40, 0]


def test_the_centre_of_a_60_degree_bend():
    reach = 10 * np.tan(np.pi / 6).item()
    nodes = f"1,1,1,1,1,1,1,{-reach}\n2,0,0,0,0,0,0,{reach / 2},{reach * 3**0.5 / 2}"
    group = "12,1,1,1,1\n1,1\n0.,1.E7,0.3\n1,2.,0.1\n1,B,1,2,1,1\n10.,TI,0.,0.,0."
    pipe = read(with_nodes(2, nodes, group))[0].structure.groups[0]
    assert pipe.bend_centre[0] == pytest.approx([-reach, 10, 0])


def test_loads_modes_and_spectra():
    [problem] = read(MIXED)
    loads, excitation, options = problem.structure.loads, problem.excitation, problem.options
    assert plain([loads.node, loads.case, loads.values[:, 0], loads.multipliers[:, :2]]) == [
        [6],
        [1],
        [50],
        [[1, 0], [0, 1]],
    ]
    assert problem.modes == ModeRequest(3, 200.0, sturm_check=False)
    assert (excitation.directions, excitation.damping.tolist()) == ((1, 2, 1), [0.02, 0.03, 0.04])
    assert excitation.spectra[0].values[1] == pytest.approx(0.9 * 2 * 386.4)
    assert excitation.spectra[1].period.tolist() == [0.02, 0.2, 2]
    assert (options.modal, options.correlation, options.close_modes, options.rigid) == (
        "nrc-double-sum",
        "rosenblueth",
        True,
        "asce-4-86",
    )
    assert (options.cutoff_spectrum, options.cutoff, options.f1, options.interpolation) == (
        (1, 2, 1),
        (0, 40, 0),
        (8, 9, 8),
        "log-log",
    )


def test_a_static_problem():
    [problem] = read(STATIC)
    assert (problem.modes, problem.structure.loads.multipliers[:, 0].tolist()) == (None, [0, 1.5])


def test_generated_nodes_take_the_codes_of_the_card_before():
    nodes = read(with_nodes(5, "1,0,1,0,0,0,0,0.,0.,0.,0,10.\n5,1,0,0,0,0,0,8.,4.,0.,1,50."))[
        0
    ].structure.nodes
    assert plain([nodes.xyz[1], nodes.temperature]) == [[2, 1, 0], [10, 20, 30, 40, 50]]
    assert nodes.fixed[:, :2].tolist() == [[False, True]] * 4 + [[True, False]]


def test_a_node_may_be_repeated_to_start_another_line():
    text = with_nodes(
        6, "1,,,,,,,0.\n3,,,,,,,2.,,,1\n4,,,,,,,0.,5.\n3,,,,,,,2.\n5,,,,,,,2.,8.,,2\n6,,,,,,,9."
    )
    assert read(text)[0].structure.nodes.xyz[:, 0].tolist() == [0, 1, 2, 0, 2, 9]
    assert [error.code for error in errors(edit(text, "3,,,,,,,2.\n", "3,,,,,,,2.5\n"))] == ["E201"]


def test_minus_one_fixes_until_a_card_gives_one():
    nodes = read(with_nodes(5, "1,0\n2,-1,,,,,,1.\n3,0\n4,1\n5,0"))[0].structure.nodes
    assert nodes.fixed[:, 0].tolist() == [False, True, True, True, False]


def test_cylindrical_nodes():
    text = with_nodes(2, f"C   1{'':30}       2.0       5.0      30.0\nc2,,,,,,,3.,0.,90.")
    assert read(text)[0].structure.nodes.xyz.tolist() == [pytest.approx([1, 5, 3**0.5]), [3, 0, 0]]


def test_generated_springs_keep_their_direction():
    nodes = "1,,,,,,,0.\n3,,,,,,,2.,,,1\n4,,,,,,,0.,1.\n6,,,,,,,2.,1.,,1"
    text = with_nodes(6, nodes, "7,3\n\n1,4,,,,1,0,1,,,5.\n3,6,,,,1,0,0,,,7.")
    spring = read(text)[0].structure.groups[0]
    assert plain([spring.nodes[:, :2], spring.stiffness]) == [[[0, 3], [1, 4], [2, 5]], [5, 5, 7]]
    assert [
        error.code for error in errors(edit(text, "1,4,,", "1,5,,").replace("6,,,,,,,2.,1.", "6,,,,,,,4.,1."))
    ] == ["E205"]


def test_coefficients_that_are_read_in():
    text = edit(EXAMPLE, "    2    0    1    1", "   99    0   99    1").replace(
        "1    1    1    0 ", "1    0    1    0 "
    )
    text += "1.0\n0.1,1.0\n0.2,0.3,1.0\n0.4,0.5,0.6,1.0\n\n0.0,0.1,0.2,1.0\n"
    excitation = read(text)[1].excitation
    assert excitation.given_correlation[1].tolist() == [0.1, 1, 0.3, 0.5]
    assert excitation.given_alpha.tolist() == [[0] * 4, [0] * 4, [0, 0.1, 0.2, 1]]
    assert [error.code for error in errors(edit(text, "0.3,1.0", "0.3"))] == ["E224"]


@pytest.mark.parametrize("dialect", [None, "sap4"])
def test_a_plain_sap4_deck(dialect):
    [problem] = read(SAP4, dialect=dialect)
    excitation = problem.excitation
    assert problem.structure.masses[:, 2].tolist() == [0, 1.5, 2.5, 0]
    assert (excitation.directions, excitation.direction_factors) == ((1, 0, 1), (1, 1, 0.67))
    assert (excitation.spectra[0].values[1], problem.options.modal) == (0.9 * 386.4, "srss")
    assert remarks([problem]) == ["N220", "N221"]


def test_sap4_damping_is_not_assumed_quietly():
    assert "W221" in remarks(read(SAP4, flags={"modal": "cqc"}))
    [problem] = read(SAP4 + "*DAMPING 0.02\n", flags={"modal": "cqc"})
    assert (problem.excitation.damping.tolist(), remarks([problem])) == ([0.02], ["N220"])


def test_a_sap4_deck_without_mass_cards():
    text = "".join(
        line for line in SAP4.splitlines(True) if not line.startswith(("    2    0 ", "    3    0 "))
    )
    assert plain(read(text)[0].excitation) == plain(read(SAP4)[0].excitation)


@pytest.mark.parametrize("end", ["\n", "    0\n", ""])
def test_static_sap4_loads_end_at_node_0(end):
    clean = edit(STATIC, "\n\n       1.5", "\n       1.0\n       1.5")
    text = edit(edit(clean, "\n    2\n", "\n"), "-20.0\n", "-20.0\n" + end)
    assert plain(read(text)) == plain(read(clean))


def test_a_restart_in_its_own_file(tmp_path):
    model, restart = tmp_path / "model.inp", tmp_path / "restart.inp"
    model.write_text(MODEL)
    restart.write_text("Problem1: Part 2" + RESTART)
    deck = read_deck(restart, pickle.loads(pickle.dumps(ReadSettings(model=model))))
    assert plain(deck.problems) == plain(read(EXAMPLE)[1:])
    assert (deck.inputs, deck.sha256) == ((restart, model), hashlib.sha256(restart.read_bytes()).hexdigest())


def test_modex_1_is_check_only():
    assert read(edit(STATIC, "    2    1    2    0    0", "    2    1    2    0    0    1"))[0].check_only


LAYOUT = """
[load]
fields = ["node", "-", "x", "case"]
format = "(I8, A2, 2X, F8.2, T30, I1)"
"""


def test_a_layout_moves_fields_and_implies_decimals():
    text = EXAMPLE
    for node in range(2, 7):
        text = edit(
            text, f"    {node}    0    259.07", f"       {node}ab  {'25907' if node % 2 else '259.07':>8}"
        )
    assert plain(read(text, {"site.toml": LAYOUT}, layout=Path("site.toml"))) == plain(read(EXAMPLE))


def test_a_layout_may_be_wider_than_a_card():
    layout = '[load-case]\nfields = ["d", "c", "b", "a"]\nformat = "(4F30.0)"'
    text = edit(STATIC, "       1.5", "1.5".rjust(120))
    assert plain(read(text, {"site.toml": layout}, layout=Path("site.toml"))) == plain(read(STATIC))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[load]", "[loads]", "did you mean load"),
        ("[load]", "[load", "TOML"),
        ('"case"', '"kase"', "did you mean case"),
        ('"case"', '"x"', "cannot read"),
        (", I1)", ")", "4 fields are named"),
        ("T30", "T15", "overlap"),
        ("I8", "999(999(I8))", "FORMAT"),
        ("I8", "(" * 500, "FORMAT"),
        ("format", "formt", "needs"),
    ],
    ids=lambda value: value[:12],
)
def test_a_wrong_layout(old, new, words):
    [error] = errors(EXAMPLE, {"site.toml": edit(LAYOUT, old, new)}, layout=Path("site.toml"))
    assert (error.code, words in error.message) == ("E130", True)


def test_the_docs_are_current():
    assert (ROOT / "docs/cards.md").read_text("utf-8") == card_reference()
    assert option_table() in (ROOT / "docs/keywords.md").read_text("utf-8")
