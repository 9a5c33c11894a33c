"""The listing, the JSON and the command around them."""

import json

import numpy as np
import pytest
from builders import DECKS, assert_close
from hypothesis import given
from hypothesis import strategies as st

import gemini_rsa
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.report.sheets.sheet import Column, Sheet

FIVE_STOREY = DECKS / "five_storey.inp"
TEXT = FIVE_STOREY.read_text()


def printed(values):
    """In a table long enough to be formatted in bulk."""
    return render_text([Sheet("", [Column("x", np.resize(values, len(values) + 300))])]).split()[1:-300]


def test_short_and_long_tables_look_the_same():
    def text(copies):
        numbers, reals, last = (
            np.tile(a, copies) for a in ([3, -12, 500], [-0.0, 1.5e-7, -2e3], [False, True, False])
        )
        columns = [
            Column("n", numbers),
            Column("plain", reals, ".10g"),
            Column("a long heading", reals, blank=last),
        ]
        return render_text([Sheet("title", columns)])

    assert text(200).startswith(text(1))


@given(st.lists(st.floats(-1e98, 1e98) | st.floats(allow_nan=False), min_size=1))
def test_numbers_are_printed_as_python_prints_them(values):
    assert printed(values) == [format(value, "z.4E") for value in values]


def test_numbers_at_ties_and_powers_of_ten():
    near = np.outer(
        10.0 ** np.arange(-30, 30), [1, 9.99995, 9.99994999, 1.00005, 2.50015, -1.23455, 1.03125]
    ).ravel()
    values = np.r_[
        near, np.nextafter(near, 0), np.nextafter(near, np.inf), np.random.default_rng(0).normal(size=20_000)
    ]
    assert printed(values) == [format(value, ".4E") for value in values]
    assert printed([0, 7, 10, 99, 100_000]) == ["0", "7", "10", "99", "100000"]


def test_the_listing_shows_what_was_derived_and_who_chose_each_rule(run):
    lines = [
        " ".join(line.split())
        for line in run("-", "--spatial", "abs", stdin=TEXT + "*RESIDUAL none\n").stdout.splitlines()
    ]
    for expected in (
        "X f1 (Hz) 2.16547 Sa_max/(2 pi Sv_max) of spectrum 1",
        "X Fr (Hz) 33 default",
        "X ZPA 501.8 card 5e",
        "modal double-sum card NABS = 4",
        "residual none keyword *RESIDUAL",
        "spatial abs flag --spatial",
        "beam no. load case axial r1 shear r2 shear r3 torsion m1 bending m2 bending m3",
    ):
        assert expected in lines


def test_frequencies_of_the_chain_are_the_closed_form(run):
    data = json.loads(run(FIVE_STOREY, "--format", "json").stdout)
    hertz = np.sqrt(4541760 / 144 / 259.07) * np.sin(np.arange(1, 8, 2) * np.pi / 22) / np.pi
    assert data["schema"] == 1
    for problem in data["problems"]:
        assert_close(problem["frequency_hz"], hertz, 1e-13)


def test_json_has_the_fixed_keys_and_static_cases_first(run):
    (problem,) = json.loads(run(DECKS / "building.inp", "--format", "json", "--print", "all").stdout)[
        "problems"
    ]
    assert [(case["case"], case["kind"]) for case in problem["cases"]] == [(1, "static"), (2, "spectrum")]
    weight, shaken = problem["cases"]
    assert sum(row[2] for row in weight["reactions"]["values"]) == pytest.approx(288 * 9.81)
    assert np.shape(shaken["displacements"]["values"]) == (len(shaken["displacements"]["node"]), 6)
    assert [(group["type"], np.shape(group["values"])) for group in shaken["groups"]] == [
        ("beam", (24, 12)),
        ("beam", (30, 12)),
    ]
    assert len(problem["signed"]) == 3 * (len(problem["frequency_hz"]) + 1)


@pytest.mark.parametrize(
    ("flags", "words"), [([], "--legacy gives that arithmetic"), (["--legacy"], "--legacy is on")]
)
def test_the_note_on_the_1999_arithmetic(run, flags, words):
    text = " ".join(run(FIVE_STOREY, "--print", "forces", *flags).stdout.split())
    assert words in text
    assert f"{100 * (8.7225 / 8.7341 - 1):.3f} % in forces (group 1 beam 2" in text


def test_the_listing_holds_no_path_and_no_round_off(run, tmp_path):
    (tmp_path / "other.inp").write_bytes((DECKS / "building.inp").read_bytes())
    text = run(DECKS / "building.inp").stdout
    assert run(tmp_path / "other.inp", "--solver", "superlu").stdout == text


def test_print_chooses_the_sections(run):
    text = run(FIVE_STOREY, "--print", "base-shear,signed").stdout
    assert "Signed results in direction X for base shear" in text
    assert "axial r1" not in text
    assert run(FIVE_STOREY, "--print", "nothing").exit_code == 2


def test_check_only_and_modex_solve_nothing(run):
    mechanism = TEXT.replace("    1a   1", "    1a   0")
    assert run("-", stdin=mechanism).exit_code == 3
    for result in (
        run("-", "--check-only", stdin=mechanism),
        run("-", stdin=mechanism.replace("    4    1\n", "    4    1    1\n", 1)),
    ):
        assert (result.exit_code, "only checked" in result.stdout, "axial r1" in result.stdout) == (
            0,
            True,
            False,
        )


def test_strict_makes_warnings_errors_and_writes_nothing(run, tmp_path):
    result = run(FIVE_STOREY, "--strict", "-o", tmp_path / "out.txt")
    assert (result.exit_code, "W414" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])
    assert run(DECKS / "building.inp", "--strict").exit_code == 0
    assert run(DECKS / "ten_storey.inp", "--strict", "--modal", "srss").exit_code == 2


def test_a_heading_cannot_drive_the_terminal(run):
    result = run("-", stdin=TEXT.replace("Problem1: Part 2", "\x1b[2J[red]"))
    assert "\x1b" not in result.output
    assert "[red]" in result.stdout


def test_the_public_api_prints_what_the_command_does(run):
    deck = gemini_rsa.read_deck(FIVE_STOREY, legacy=True, zpa=(501.8, 0, 0))
    assert (
        gemini_rsa.listing(gemini_rsa.analyse(deck))
        == run(FIVE_STOREY, "--legacy", "--zpa", "501.8,0,0").stdout
    )
    with pytest.raises(gemini_rsa.InputError, match="no option 'modl'"):
        gemini_rsa.read_deck(FIVE_STOREY, modl="cqc")


def test_a_mistyped_command_and_a_format_that_we_lack_are_named(run, tmp_path):
    assert "did you mean check?" in run("chek", ".").stderr
    result = run(FIVE_STOREY, "-o", tmp_path / "report.pdf")
    assert (result.exit_code, "use .html" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])
