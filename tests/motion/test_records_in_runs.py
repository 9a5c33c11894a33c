"""Records and tables in `history` and in decks, and the hints that lead to them."""

import json

import numpy as np
import pytest
from centre_files import VALUES, csmip, csmip_channel, esm, fields, knet

import gemini_rsa
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.motion.interpolate import acceleration

# A unit mass between two bars at right angles, along the diagonals of X and Y.
DIAGONAL = """\
diagonal
    3    1    0    2    3
    1    1    1    1    1    1    1       0.0       0.0       0.0
    2    0    0    1    1    1    1       1.0       1.0       0.0
    3    1    1    1    1    1    1       2.0       0.0       0.0
    1    2    1
    1    4000.0       0.0       0.0       1.0
       0.0
       0.0
       0.0
       0.0
    1    1    2    1
    2    3    2    1
    1
    2    0       1.0       1.0
    0
    0
      0.05
*SPECTRUM 1 rg1.60 horizontal pga=0.3 g=9.81 x
"""
FLOORS = """\
frequency (Hz),node 6 X 2% (g),node 6 X 7% (g),node 16 X 2% (g),node 16 X 7% (g)
1,3.0,2.0,6.0,4.0
50,3.0,2.0,6.0,4.0
"""
BY_ROWS = "node,direction,damping,frequency (Hz),sa (g)\n" + "".join(
    f"{node},X,{damping},{hertz},{sa}\n"
    for node, damping, sa in ((6, 0.02, 3), (6, 0.07, 2), (16, 0.02, 6), (16, 0.07, 4))
    for hertz in (1, 50)
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)

    write(deck=DIAGONAL)
    return write


def timed(values, start=0.0):
    return "time,acc (cm/s2)\n" + "".join(f"{start + 0.02 * at:.3f},{a}\n" for at, a in enumerate(values))


@pytest.fixture
def history(run):
    def as_json(*arguments):
        result = run("history", "deck", *arguments, "--g", 9.81, "--format", "json")
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)["problems"][-1], result.stderr

    return as_json


def forces(problem):
    return np.array(problem["cases"][-1]["groups"][0]["values"])[:, -1]


@pytest.mark.parametrize(
    ("x", "y"),
    [
        (timed(VALUES), timed(VALUES[1:], 0.02)),
        (timed(VALUES, 5.0), "dt = 0.02\nstart time: 5.02 s\nunits: gal\n" + fields(VALUES[1:], "8.1f", 1)),
        (esm(), esm(VALUES[1:], DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS="20010203_040506.020")),
        (esm(), esm(DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS="20110203_040506.020")),  # another event
    ],
)
def test_equal_components_in_step_load_only_the_bar_along_them(folder, history, x, y):
    folder(x=x, y=y)
    problem, messages = history("x", "y")
    along, across = forces(problem)
    assert (along > 1, across, messages) == (True, pytest.approx(0, abs=1e-9), "")


@pytest.mark.parametrize(("x", "y"), [(timed(VALUES), timed(VALUES, 0.01)), (timed(VALUES, 0.02), knet())])
def test_starts_that_cannot_be_matched_are_warned_of(folder, history, x, y):
    folder(x=x, y=y)
    assert "W761" in history("x", "y")[1]


def test_a_vertical_channel_takes_the_vertical_axis_wherever_it_stands(folder, history, run):
    folder(three=csmip(), flat="".join(csmip_channel(n, "90 Deg", VALUES) for n in (1, 2, 3)))
    assert [record["axis"] for record in history("three")[0]["records"]] == ["X", "Z", "Y"]
    assert "W763" in history("three", "--directions", "x,y,z")[1]
    assert "E762" in run("history", "deck", "flat", "--g", 9.81).stderr


def test_a_third_record_on_a_model_that_stands_on_y_is_doubted_in_the_report(folder, history):
    folder(x=timed(VALUES))
    assert "W420" in [remark["code"] for remark in history("x", "x", "x")[0]["diagnostics"]]


def test_a_second_record_along_a_plane_models_gravity_is_doubted(folder, history):
    no_gravity, along_y = "       0.0\n" * 4, "       0.0\n      -1.0\n" + "       0.0\n" * 2
    folder(x=timed(VALUES), deck=DIAGONAL.replace(f"\n{no_gravity}", f"\n{along_y}"))
    assert "gravity acts along Y" in history("x", "x")[1]


def problem(folder, line, **files):
    folder(deck=DIAGONAL + line + "\n", **files)
    return gemini_rsa.read_deck("deck").problems[-1]


def test_a_deck_picks_one_channel_as_its_error_says(folder):
    with pytest.raises(InputError) as error:
        problem(folder, "*SPECTRUM 1 record=three g=980.665", three=csmip())
    assert error.value.diagnostics[0].hint.startswith("choose one with column=: 4 or '360 Deg', 5 or 'Up'")
    [spectrum] = problem(folder, "*SPECTRUM 1 record=three g=980.665 column=up scale=2").excitation.spectra
    assert spectrum.values[0] == pytest.approx(150)


def test_a_deck_hears_a_records_warnings(folder):
    found = problem(folder, "*SPECTRUM 1 record=r g=9.81", r=timed(np.tile(VALUES, 10) + 200))
    assert [warning.code for warning in found.diagnostics] == ["W516"]


def test_a_deck_reads_a_spectrum_as_its_error_says(folder):
    with pytest.raises(InputError) as error:
        problem(folder, "*SPECTRUM 1 record=s unit-factor=1", s="0;0,4\n0,1;1,250\n0,2;0,5\n")
    assert error.value.diagnostics[0].hint.startswith("read it with file= and abscissa=period;")
    found = problem(folder, "*SPECTRUM 1 file=s abscissa=period unit-factor=1 decimal=comma")
    assert found.excitation.spectra[0].values.tolist() == [0.4, 1.25, 0.5]


@pytest.mark.parametrize("table", [FLOORS, BY_ROWS])
@pytest.mark.parametrize(
    ("lines", "sa"),
    [
        ('*SPECTRUM 1 file=f column="node 6 X" g=1', 2.4),  # 5 % is 3/5 of the way from 2 to 7 %
        ('*SPECTRUM 1 file=f column="6 x" g=1 damping=0.07', 2.0),
        ('*SPECTRUM 1 file=f column="node 6 X" g=1\n*SPECTRUM 2 file=f column="node 16 X" g=1 x', 4.8),
        ('*SPECTRUM 1 file=f column="node 6 X" g=1\n*SPECTRUM 1 broaden=0.1', 2.4),
        (
            '*SPECTRUM 2 file=f column="node 6 X" g=1\n*SPECTRUM 3 file=f column="node 16 X" g=1\n'
            "*SPECTRUM 1 envelope=2,3",
            4.8,
        ),
    ],
)
def test_a_table_of_several_dampings_is_a_family(folder, table, lines, sa):
    problem(folder, lines + "\n*MODAL cqc", f=table)
    [result] = gemini_rsa.analyse(gemini_rsa.read_deck("deck"))
    assert result.shaking[0].sa == pytest.approx([sa, sa])
    assert ("W413" in [found.code for found in result.diagnostics]) == ("damping=" in lines)


def test_a_family_is_not_enveloped_with_one_spectrum(folder):
    with pytest.raises(InputError, match="same dampings"):
        problem(folder, '*SPECTRUM 2 file=f column="node 6 X" g=1\n*SPECTRUM 3 envelope=1,2', f=FLOORS)


def test_a_heading_with_its_damping_names_one_spectrum(folder):
    [spectrum] = problem(folder, '*SPECTRUM 1 file=f column="node 16 X 2%" g=1', f=FLOORS).excitation.spectra
    assert (spectrum.damping, acceleration(spectrum, np.array([0.1])).item()) == (0.02, 6)


def test_a_table_of_results_may_have_a_row_of_units(folder, run):
    folder(table="# Case,Mode,Period,FX\n,,sec,kN\nRSX,1,0.5,30\nRSX,2,0.2,40\n")
    assert "5.0000E+01" in run("combine", "table").stdout
