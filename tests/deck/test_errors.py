"""A damaged deck gets the message that names the cause, and no follow-on errors."""

import tracemalloc

import pytest
from deck_samples import EXAMPLE, MIXED, ROOT, SAP4, STATIC, edit, errors, read, remarks

from gemini_rsa.files import text as text_files

MASTER = "    7    1    0    4    1"
RESTART = "    7    1         4   -3"
NODE = "    3         1    1    1    1    1     288.0       0.0       0.0"
CONTROL = "    2    5    1    0    1"
BEAM = "    2    2    3    7    1    1"
MASS = "    3    0    259.07"
SPECTRA = "    1         1    1    1    0"
RULES = "    2    0    1    1       4.7"
POINT = "       0.4       0.9"

# fmt: off
IN_EXAMPLE = [
    (MASS, "    3    0    259.O7", "E101", 23, "259.O7"),
    (BEAM, "    2    2    3    7    l    1", "E101", 17, "letter"),
    (MASS, "    3     0   259.07", "E102", 23, "blank inside"),
    (BEAM, "    2    2   3.    7    1    1", "E103", 17, "J node"),
    (POINT, POINT + "   ok", "E104", 43, "'ok'"),
    (MASS, "    3    0     259.07", "E105", 23, "runs from"),
    (MASTER, " 7 1 0 4 1", "E106", 2, "squeezed"),
    (MASS, "3 0 259.07", "E106", 23, "squeezed"),
    (MASS, "    3    0    259,07", "E107", 23, "decimal comma"),
    ("     501.8", "     501,8", "E107", 61, "decimal comma"),
    ("     501.8", "   1,501.8", "E107", 61, "comma"),
    ("      0.05\nel", "0,05\nel", "E107", 33, "decimal comma"),
    (MASS, "    3    0      mass", "E108", 23, "must be a number"),
    (MASS, "    3    0       NaN", "E109", 23, "finite"),
    (MASS, "    3    0   1.0E999", "E109", 23, "absurd exponent"),
    (MASS, "    3    0   1.0E300", "E109", 23, "limit"),
    (MASS, "    3    0**********", "E109", 23, "finite"),
    (POINT, "0,4,0,9", "E110", 43, "more values"),
    (RULES, "*MODAL cqc\n" + RULES, "E111", 31, "keyword"),
    (RULES, "    7    0    1    1       4.7", "E112", 31, "ICORR is 7"),
    ("4541760       0.3", "4541760       0.7", "E112", 11, "Poisson"),
    (MASTER, "    7    1    0    0    1", "E112", 2, "NF is 0"),
    (MASS, "    3    0   -259.07", "E113", 23, "negative mass"),
    ("   4541760", "  -4541760", "E113", 11, "modulus"),
    (POINT, "       0.4      -0.9", "E113", 43, "ordinate"),
    ("4.7\n      0.05", "4.7\n       5.0", "E114", 32, "damping"),
    (BEAM, "    2    2    3         1    1", "E115", 17, "K node is blank"),
    (MASTER, "    8    1    0    4    1", "E121", 10, "NUMNP is 8"),
    (CONTROL, "    2    6    1    0    1", "E121", 21, "6 elements"),
    (CONTROL, "    2    4    1    0    1", "E121", 20, "one more beam card"),
    (MASTER, "    7    2    0    4    1", "E121", 21, "group 2 of 2"),
    ("\n    5\n", "\n    4\n", "E121", 26, "counts 4"),
    ("   21     386.0", "   20     386.0", "E121", 56, "20 points"),
    ("   21     386.0", "   22     386.0", "E121", 61, "22 points"),
    ("       1.0\n\n\n\n", "       1.0\n    2       1.0\n\n\n\n", "E121", 13, "one more beam section"),
    (RULES, "    2    0    0    0       4.7", "E122", 61, "left over"),
    ("     501.8", "     501.8\nthird problem", "E122", 62, "left over"),
    ("       1.0\n\n\n\n", "       1.0\n\n      -1.0\n", "E123", 14, "3 load factor cards"),
    (MASTER, "    7    1    0    4    2", "E125", 2, "time history"),
    (NODE, NODE + "\n" + NODE, "E201", 6, "node 3"),
    (NODE + "\n", "", "E202", 8, "node 3"),
    (BEAM, "    2    2    3   17    1    1", "E203", 17, "beam 2 names node 17, but the model has 7 nodes"),
    (MASS, "    9    0    259.07", "E203", 23, "node 9"),
    (BEAM, "    2    2    3    7    2    1", "E204", 17, "material 2"),
    (BEAM, "    2    2    3    7    1    3", "E204", 17, "section 3"),
    (MASS, "    3    1    259.07", "E204", 23, "load case 1"),
    (NODE, NODE + "    2", "E205", 5, "steps of 2"),
    (BEAM, "    2    2    2    7    1    1", "E206", 17, "no length"),
    (BEAM, "    2    2    3    6    1    1", "E207", 17, "K node 6"),
    (NODE, "    3    3" + NODE[10:], "E208", 5, "itself"),
    (BEAM, "    1    2    3    7    1    1", "E212", 17, "beam 1 follows beam 1"),
    (SPECTRA, "    1         1    2    1    0", "E220", 30, "spectrum 2"),
    (POINT, "      0.04       0.9", "E221", 43, "out of order"),
    (SPECTRA, "    1         0    0    0    0", "E223", 30, "no direction"),
    ("\n     501.8", "     501.8", "E225", 60, "f1 for X is 501.8"),
    (RULES, "    1    0    1    1", "E226", 31, "DUREFF"),
    (RESTART, "    8    1         4   -3", "E231", 29, "NUMNP"),
    (RESTART, "    7    1         5   -3", "E231", 29, "NF"),
]
IN_MIXED = [
    ("    2      20.0", "    1      20.0", "E201", 21, "section 1 is defined twice"),
    ("               1.0E5", "              -1.0E5", "E113", 31, "stiffness"),
    ("    8    9     ", "    8    8     ", "E207", 31, "no direction"),
    ("    7    1    2    1   10", "    7    1    2    1    3", "E207", 32, "parallel"),
    ("0.0       0.0       1.0\n    3", "1.0       0.0       0.0\n    3", "E207", 46, "along the pipe"),
    ("    7          ", "    7    6     ", "E208", 7, "X of node 7 is slaved to node 6"),
    ("     0.216", "       2.0", "E209", 37, "wall"),
    ("      10.0   TI", "      11.0   TI", "E210", 45, "radius of 11"),
    ("   TI       0.0      50.0", "   CC       5.0      45.0", "E210", 45, "in line"),
    ("   TI ", "      ", "E115", 45, "CC or TI"),
    ("     200.0    2.8E07", "      60.0    2.8E07", "E211", 36, "rise"),
    ("50.0       0.0          100.0\n    9", "50.0       0.0          900.0\n    9", "E211", 46, "500"),
    ("       0.5       0.1", "       0.0       0.1", "E221", 65, "frequency of 0"),
    ("    7    2\n       1.0", "    7   -2\n       1.0", "E112", 29, "number of elements"),
]
# fmt: on


@pytest.mark.parametrize(
    ("deck", "case"),
    [(EXAMPLE, case) for case in IN_EXAMPLE] + [(MIXED, case) for case in IN_MIXED],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_one_fault_gives_one_error(deck, case):
    old, new, code, line, words = case
    [error] = errors(edit(deck, old, new))
    assert (error.code, error.place.line) == (code, line)
    assert words in error.message


def test_an_error_shows_its_field(run):
    result = run("convert", "-", stdin=edit(EXAMPLE, BEAM, "    2    2    3   17    1    1"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.splitlines() == [
        "<stdin>:17:16: error[E203] beam 2 names node 17, but the model has 7 nodes",
        "   17 |     2    2    3   17    1    1",
        "      |                ^^^^^ K node, columns 16-20",
    ]


def test_all_errors_come_in_one_run():
    text = EXAMPLE
    faults = {
        NODE: NODE.replace("288.0", "288.O"),
        BEAM: BEAM.replace("7", "9"),
        MASS: "    3    0   -259.07",
        POINT: "       0,4       0.9",
        RULES: RULES[:20].replace("2", "1"),
    }
    for old, new in faults.items():
        text = edit(text, old, new)
    assert [error.code for error in errors(text)] == ["E101", "E203", "E113", "E226", "E107"]


def test_a_flood_of_errors_is_cut_off():
    found = errors(edit(EXAMPLE, "\n    5\n", "\n  105\n" + "    2    0       1.O\n" * 100))
    assert [error.code for error in found] == ["E101"] * 40 + ["E126"]


@pytest.mark.parametrize("lines", [*range(1, 26), *range(28, 56)])
def test_a_deck_cut_short(lines):
    [error] = errors("\n".join(EXAMPLE.splitlines()[:lines]))
    assert error.code == ("E122" if lines == 28 else "E120")


def test_a_chain_through_the_masters_rotation():
    # Node 7's X follows node 8's RZ only if it is off the line along X through node 8.
    text = edit(MIXED, "    7          ", "    7    8     ")
    text = edit(text, "    8" + " " * 36, "    8" + " " * 29 + "5" + " " * 6)
    assert read(text)[0].structure.nodes.master[6, 0] == 7
    found = errors(edit(text, "30.0      50.0", "30.0      51.0"))
    assert [error.code for error in found] == ["E208"]


def test_a_restart_needs_a_model():
    restart = EXAMPLE[EXAMPLE.index("Problem1: Part 2") :]
    assert [error.code for error in errors(restart)] == ["E230"]
    assert [error.code for error in errors(restart, {"static.inp": STATIC}, model="static.inp")] == ["E230"]


def test_sap4_masses_under_the_wrong_dialect():
    assert [error.place.line for error in errors(SAP4, dialect="gemini")] == [15]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "E004"),
        (b" \n\n", "E004"),
        (b"$ only a comment\n", "E004"),
        (bytes(range(256)) * 4, "E003"),
        (b"PK\x03\x04\x14\0\0\0\x08\0", "E003"),
    ],
)
def test_files_that_are_no_deck(content, code):
    assert [error.code for error in errors(content)] == [code]


@pytest.mark.parametrize("encoding", ["ascii", "klingon", "hex"])
def test_a_wrong_encoding(encoding):
    assert [error.code for error in errors(MIXED, encoding=encoding)] == ["E005"]


def test_files_that_cannot_be_read(run, tmp_path, monkeypatch):
    assert "E001] cannot read the file: no such file" in run("convert", tmp_path / "none.inp").stderr
    assert "it is a folder" in run("convert", tmp_path).stderr
    monkeypatch.setattr(text_files, "MOST_BYTES", 100)
    assert "E002" in run("convert", ROOT / "decks/five_storey.inp").stderr
    assert "E002" in run("convert", "-", stdin=EXAMPLE).stderr


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (MASTER, "900000000,1,0,4,1"),
        (MASTER, "7,1,0,900000,1"),
        (MASTER, "7,1,900000,4,1"),
        (CONTROL, "2,900000000,1,0,1"),
        ("        1.       1.0   21     386.0", "1.,1.,900000000"),
        ("     501.8", "     501.8\n*DESIGN elements=1-900000000 forces=r1_i"),
    ],
)
def test_limits_are_refused_in_little_memory(old, new):
    tracemalloc.start()
    try:
        [error] = errors(edit(EXAMPLE, old, new))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "limit" in error.message
    assert peak < 20e6


@pytest.mark.parametrize(
    ("deck", "old", "new", "code"),
    [
        (EXAMPLE, BEAM, "    2    2    3    7    1   1", "W102"),
        (EXAMPLE, "     501.8", "501,8", "W103"),
        (EXAMPLE, "Problem1: Part 2", "*LEGACY", "W105"),
        (EXAMPLE, "    5    5    6", "    5    4    5", "W201"),
        (EXAMPLE, MASS, MASS + "       1.0", "W202"),
        (EXAMPLE, MASS, "    2    0    259.07", "W203"),
        (MIXED, "   10    0    1", "   10    0    0", "W204"),
        (EXAMPLE, "4.7\n      0.05", "4.7\n       0.5", "W220"),
        (EXAMPLE, "4.7\n      0.05", "4.7\n       0.0", "W221"),
    ],
    ids=lambda value: value if len(value) == 4 else "",
)
def test_what_is_legal_but_suspicious(deck, old, new, code):
    assert [found for found in remarks(read(edit(deck, old, new))) if found[0] == "W"] == [code]
