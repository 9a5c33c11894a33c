"""Fr, the ZPA and f1 on spectra that the old defaults do not suit."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from builders import codes, solve, springs, structure

import gemini_rsa
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.options import METHODS, Residual, Rigid
from gemini_rsa.motion.design_spectra import broaden, rg160

HERE = Path(__file__).parent / "decks"
A, B = METHODS["rg1.92-a"], METHODS["rg1.92-b"]


def in_hertz(*points, damping=0.05, **more):
    return Spectrum("", np.array(points[::-1], float), damping, in_hertz=True, **more)


HARD_ROCK = in_hertz((1, 1), (10, 6), (25, 9), (33, 12), (40, 30), (50, 30), (70, 9), (100, 6))
TWO_PEAKS = in_hertz(
    (1, 4), (2, 12), (3, 40), (4, 12), (6, 7), (12, 20), (15, 50), (18, 20), (33, 8), (50, 8)
)


def shaken(hertz, *spectra, axes=(1, 0, 0), **options):
    """Unit masses on springs along X, so that each spring's force is Sa at its frequency."""
    count = len(hertz)
    group = springs([(at, count) for at in range(count)], (2 * np.pi * np.array(hertz)) ** 2)
    xyz = [(at + 1, 0, 0) for at in range(count)] + [(0, 0, 0)]
    model = structure(xyz, [group], {count: "111111"}, {at: [1, 0, 0, 0, 0, 0] for at in range(count)})
    return solve(model, count, spectra, axes, **options)


def analysed(path, **flags):
    return gemini_rsa.analyse(gemini_rsa.read_deck(HERE / path, **flags))[-1]


def forces(result):
    return result.cases[-1].groups[0].values[:, 0]


@pytest.mark.parametrize("method", METHODS)
def test_a_mass_on_a_peak_above_33_hz_gets_m_sa(method):
    result = analysed("peak_above_33hz.inp", method=method)
    assert forces(result) == pytest.approx([1000 * 30])
    assert (result.shaking[0].cutoff.value, result.shaking[0].zpa.value) == pytest.approx((100, 6))
    assert codes(result) == []


def test_two_modes_on_that_peak_are_not_in_phase():
    result, r = shaken([41, 49], HARD_ROCK, **A), 49 / 41
    alpha = np.log(np.array([41, 49]) / 30) / np.log(100 / 30)
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    square = 2 + 2 * alpha.prod() + 2 * rho * np.sqrt(1 - alpha**2).prod()
    assert result.cases[0].base_shear[0] == pytest.approx(30 * square**0.5)


@pytest.mark.parametrize("flags", [{"residual": "missing-mass"}, {"method": "rg1.92-b", "cutoff": 33}])
def test_blank_cards_and_a_given_cutoff_stand_with_a_warning_whose_hint_works(flags):
    result = analysed("peak_above_33hz.inp", **flags)
    assert (result.shaking[0].cutoff.value, codes(result)) == (33, ["W421"])
    assert "--cutoff 100" in result.diagnostics[0].hint
    assert codes(analysed("peak_above_33hz.inp", **flags | {"cutoff": 100})) == []


@pytest.mark.parametrize(
    ("spectrum", "cutoff"),
    [
        (rg160("horizontal", 0.05, 0.3), 33),
        (broaden(rg160("horizontal", 0.05, 0.3), 0.15), 33),
        (in_hertz((1, 1), (5, 3), (20, 1), (100, 1)), 33),
        (in_hertz((1, 1), (5, 3), (33, 1), (45, 1.15), (60, 1), (100, 1)), 60),
        (Spectrum("a line from period 0", np.array([[0, 1], [0.1, 2.5], [0.5, 2.5], [4, 0.3]]), 0.05), 150),
    ],
)
def test_where_a_method_puts_the_cutoff(spectrum, cutoff):
    result = shaken([4], spectrum, **B)
    assert result.shaking[0].cutoff.value == pytest.approx(cutoff)
    assert "W421" not in codes(result)


def test_a_heavily_damped_first_mode_does_not_hide_a_peak():
    family = replace(HARD_ROCK, family=1), in_hertz((1, 1), (10, 6), (100, 6), damping=0.2, family=1)
    result = shaken([10, 45], *family, damping=[0.2, 0.05], **B)
    assert forces(result)[1] == pytest.approx(30)


def test_convert_and_compare_keep_the_cutoff(run, tmp_path):
    deck = tmp_path / "deck.inp"
    deck.write_text((HERE / "peak_above_33hz.inp").read_text() + "*METHOD rg1.92-b\n*MODAL srss\n")
    run("convert", deck, "-o", tmp_path / "converted.inp")
    assert forces(analysed(tmp_path / "converted.inp")) == pytest.approx([30_000])
    compared = json.loads(run("compare", HERE / "peak_above_33hz.inp", "--format", "json").stdout)
    (row,) = (row for row in compared["problems"][0]["rules"] if row["rule"] == "rg1.92-b")
    assert row["least"] == pytest.approx(1)


def test_a_table_that_ends_before_the_cutoff(run):
    result = analysed("short_spectrum.inp")
    assert (codes(result), result.shaking[0].zpa.origin) == (["W422"], "Sa at the table's end, 10 Hz")
    assert run(HERE / "short_spectrum.inp", "--strict").exit_code == 2
    assert codes(analysed("short_spectrum.inp", zpa=3)) == []
    assert codes(shaken([5], in_hertz((1, 1), (5, 3), (32.3, 1)), residual=Residual.MISSING_MASS)) == []


def test_a_table_that_ends_on_its_peak():
    assert "W422" in codes(shaken([45], replace(HARD_ROCK, points=HARD_ROCK.points[2:]), **A))
    assert codes(shaken([5], in_hertz((1, 1), (2, 3), (100, 3)), **A)) == []


def test_f1_below_a_later_peak():
    result = analysed("two_peaks.inp", method="rg1.92-a")
    assert [(d.code, d.hint) for d in result.diagnostics] == [("W423", "give --f1 15")]
    mended = analysed("two_peaks.inp", method="rg1.92-a", f1=15)
    assert (forces(mended)[1], codes(mended)) == (pytest.approx(41.0, abs=0.05), [])


@pytest.mark.parametrize(
    ("hertz", "spectrum", "options"),
    [
        ([2, 4], TWO_PEAKS, A),  # no mode is near the later peak
        ([15], TWO_PEAKS, A),  # one mode has no other to be in phase with
        ([12, 18], TWO_PEAKS, B),
        ([2.5, 3, 9], broaden(rg160("horizontal", 0.05, 0.3), 0.15), A),
    ],
)
def test_a_sound_f1_earns_no_warning(hertz, spectrum, options):
    assert codes(shaken(hertz, spectrum, **options)) == []


def test_f1_of_a_stiff_buildings_floor_is_set_by_the_ground():
    floor = in_hertz((0.1, 0.5), (0.25, 3), (2.5, 9), (8, 10), (15, 45), (25, 9), (33, 7), (100, 7))
    assert [(d.code, d.hint) for d in shaken([5, 15], floor, **A).diagnostics] == [("W423", "give --f1 15")]
    assert codes(shaken([5, 15], floor, **A, f1=(15.0,) * 3)) == []


def test_f1_set_by_how_far_the_table_goes():
    points = [(0, 3), (0.03, 3), (0.2, 9), (1, 2), (4, 0.3)]
    sound, held = (Spectrum("", np.array(own), 0.05) for own in (points, [*points, (100, 0.3)]))
    assert codes(shaken([4, 6], sound, **A)) == []
    assert [(d.code, d.hint) for d in shaken([4, 6], held, **A).diagnostics] == [("W423", "give --f1 5")]


def test_f1_of_spectrum_1_for_a_direction_that_has_another():
    spectra = TWO_PEAKS, in_hertz((1, 1), (10, 20), (33, 4))
    assert codes(shaken([10], *spectra, axes=(2, 0, 0), rigid=Rigid.GUPTA, f1_spectrum=(1, 1, 1))) == ["W424"]
    assert codes(shaken([10], *spectra, axes=(2, 0, 0), rigid=Rigid.GUPTA, f1_spectrum=(2, 1, 1))) == []


def test_a_ripple_that_makes_a_slow_mode_mostly_rigid():
    rippled = in_hertz((0.25, 1), (0.5, 3.5), (0.7, 3.3), (5, 9), (33, 3))
    assert codes(shaken([0.7], rippled, **B)) == ["W419"]
    assert codes(shaken([5], rippled, **B)) == []


@pytest.mark.parametrize("name", ["listing", "json", "html"])
def test_a_spectrum_that_peaks_at_period_0(run, name):
    assert analysed("peak_at_zero.inp", method="rg1.92-b").shaking[0].f1.value == 33
    flags = [] if name == "listing" else ["--format", name]
    assert run(HERE / "peak_at_zero.inp", "--method", "rg1.92-b", *flags).exit_code == 0


def test_a_table_of_one_point_at_period_0_has_a_finite_cutoff():
    result = shaken([5], Spectrum("", np.array([[0.0, 2.0]]), 0.05), cutoff_spectrum=(1, 0, 0), **B)
    assert result.shaking[0].cutoff.value == 33
