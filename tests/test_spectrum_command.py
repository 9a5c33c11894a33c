import json
from pathlib import Path

import numpy as np
import pytest
from builders import DECKS

import gemini_rsa
from gemini_rsa.motion.interpolate import acceleration

EXAMPLES = Path(__file__).parents[1] / "examples"
X, Y, FLOOR = (EXAMPLES / name for name in ("synthetic_x.at2", "synthetic_y.at2", "floor_spectrum.csv"))
RG160 = ("--rg160", "horizontal", "--pga", 0.3)
STEP = "2.0\n" * 400


@pytest.fixture
def spectrum(run):
    def as_json(*arguments, stdin=None):
        result = run("spectrum", *arguments, "--format", "json", stdin=stdin)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return as_json


def test_one_spectrum_is_a_flat_list_in_the_records_units_and_the_order_asked(spectrum):
    found = spectrum("-", "--dt", 0.01, "--damping", 0, "--periods", "1,0,0.5", "--scale", -3, stdin=STEP)
    assert (found["period"], found["units"]) == ([1, 0, 0.5], None)
    assert found["sa"] == pytest.approx([12, 6, 12])


def test_several_spectra_are_rows_by_record_and_then_by_damping(spectrum):
    found = spectrum(X, Y, "--damping", "0.02,0.05", "--periods", "0.2,1")
    assert [(s["name"], s["damping"]) for s in found["spectra"]][1:3] == [(X.name, 0.05), (Y.name, 0.02)]
    assert found["sa"][2] == spectrum(Y, "--damping", 0.02, "--periods", "0.2,1")["sa"]
    assert found["pair"]["windows"]["start"] == [0, 2, 4, 6, 8]


def test_the_envelope_of_a_record_and_rg160_is_the_larger(spectrum):
    both, joined = spectrum(Y, *RG160), spectrum(Y, *RG160, "--envelope")
    found = np.interp(both["period"], joined["period"], joined["sa"])
    assert found == pytest.approx(np.max(both["sa"], axis=0), rel=2e-4)


def test_rg160_takes_the_units_of_the_record(spectrum):
    found = spectrum("-", "--dt", 0.01, "--units", "m/s2", *RG160, "--periods", 0.4, stdin=STEP)
    assert found["sa"][1] == pytest.approx([0.3 * 3.13 * 9.80665])


def test_broadening_at_chosen_periods_sees_the_peaks_beside_them(spectrum):
    near = spectrum(Y, "--periods", ",".join(map(str, np.linspace(0.85, 1.15, 100) * 0.42)))["sa"]
    assert spectrum(Y, "--periods", 0.42, "--broaden", 0.15)["sa"] == pytest.approx([max(near)], rel=0.01)


def test_csv_reads_back_as_it_was(run, spectrum, tmp_path):
    asked = (X, *RG160, "--damping", "0.02,0.05")
    run("spectrum", *asked, "-o", tmp_path / "s.csv")
    first, second = spectrum(*asked), spectrum("--table", tmp_path / "s.csv")
    assert [first[key] for key in ("period", "sa", "spectra", "units")] == [
        second[key] for key in ("period", "sa", "spectra", "units")
    ]


def test_files_of_one_name_are_told_apart(spectrum):
    assert len({s["name"] for s in spectrum(X, X, "--periods", 1)["spectra"]}) == 2


def test_text_states_units_durations_and_directions(run):
    text = run("spectrum", X, Y, "--periods", "0,1").stdout
    assert all(part in text for part in ("Pseudo-acceleration in g", "DUREFF", "directivity", "2.6792E-01"))


def motion_in_a_deck(run, tmp_path, *arguments):
    """The five-storey deck with its cards 3 and 4 replaced by the command's."""
    lines = (DECKS / "five_storey.inp").read_text().splitlines(keepends=True)
    cards = run("spectrum", *arguments, "--format", "cards").stdout
    (tmp_path / "deck.inp").write_text("".join([*lines[:32], cards, *lines[-5:]]))
    return gemini_rsa.read_deck(tmp_path / "deck.inp").problems[1].excitation.spectra[0]


def test_cards_carry_the_points_and_the_factor_to_the_models_units(run, tmp_path):
    spectrum = motion_in_a_deck(run, tmp_path, "--table", FLOOR, "--damping", 0.05, "--g", 386.4)
    assert acceleration(spectrum, np.array([0.25, 0.5, 2])) / 386.4 == pytest.approx([2.3, 0.8, 0.2])


def test_cards_of_rg160_stay_log_log_in_a_linear_deck(run, tmp_path):
    spectrum = motion_in_a_deck(run, tmp_path, *RG160, "--g", 9.81)
    halfway = acceleration(spectrum, np.array([(0.4 / 9) ** 0.5]))
    assert halfway == pytest.approx([9.81 * 0.3 * (2.61 * 3.13) ** 0.5], rel=1e-6)


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_plot_takes_its_format_from_the_ending(run, tmp_path, ending, start):
    odd = tmp_path / "_$\\frac$ <b>.at2"
    odd.write_bytes(X.read_bytes())
    assert run("spectrum", odd, *RG160, "--periods", "0,1", "-o", tmp_path / f"s.{ending}").exit_code == 0
    assert (tmp_path / f"s.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((), "name a record"),
        ((X, "--damping", 5), "write 5 % as 0.05"),
        ((X, "--periods", "1,nan"), "'nan' is not a period"),
        ((X, "--broaden", 15), "write 15 % as 0.15"),
        (("--rg160", "vertical"), "--pga"),
        ((X, "--g", 9.81), "are for cards"),
        ((X, "--format", "cards"), "E507"),
        (("-", "--dt", 0.01, "--g", 9.81, "--format", "cards"), "E507"),
        (("-", "--dt", 0.01, *RG160), "E506"),
        (("--table", FLOOR, "--periods", 5), "E533"),
        (("--table", FLOOR, "--damping", 0.03), "no spectrum at a damping of 0.03"),
        ((X, "-o", "s.doc"), "--format"),
        ((EXAMPLES / "absent.at2",), "E001"),
    ],
)
def test_bad_requests_are_refused(run, arguments, expected):
    result = run("spectrum", *arguments, stdin=STEP)
    assert (result.exit_code, result.stdout) == (2, "")
    assert expected in result.stderr


def test_the_record_is_never_overwritten(run, tmp_path):
    record = tmp_path / "r.txt"
    record.write_text(STEP)
    assert "E011" in run("spectrum", record, "--dt", 0.01, "-o", record).stderr
    assert record.read_text() == STEP
