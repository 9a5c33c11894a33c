import numpy as np
import pytest

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.motion.record_file import parse_records
from gemini_rsa.motion.spectrum_file import parse_spectra
from gemini_rsa.motion.units import to_model_units

TITLE = "MADE UP\nNOWHERE, 000\nACCELERATION TIME SERIES IN UNITS OF G\n"
AT2 = TITLE + "NPTS=    4, DT=   .0200 SEC\n  .1000E+00-.2500E+00 .3000D+00\n-.5000E-01\n"
VALUES = [0.1, -0.25, 0.3, -0.05]
TIMED = "0 0.1\n0.02 -0.25\n0.04 0.3\n0.06 -0.05\n"
CSV = TIMED.replace(" ", ",")


@pytest.mark.parametrize(
    ("text", "options", "units"),
    [
        (AT2, {}, "g"),
        (AT2 + " 0.0 0.0", {"units": "g", "dt": 0.02}, "g"),
        (TITLE + "   4   0.0200   NPTS, DT\n.1 -.25 .3 -.05", {}, "g"),
        (AT2.replace("OF G", "OF CM/SEC/SEC"), {}, "cm/s2"),
        (TIMED, {}, ""),
        (TIMED.replace(".", ","), {}, ""),
        ("Station G\n" + TIMED, {"units": "ft/s2"}, "ft/s2"),
        ("# time (s)  acc (m/s^2)\n" + TIMED, {}, "m/s2"),
        ("A title, with a comma\n\ntime,accel_g\n" + CSV, {}, "g"),
        ("time;a\n[s];[gal]\n" + TIMED.replace(" ", ";").replace(".", ","), {}, "cm/s2"),
        ("t (ms),a\n0,.1\n20,-.25\n40,.3\n60,-.05", {"dt": 0.02}, ""),
        ("1,.1\n2,-.25\n3,.3\n4,-.05", {"dt": 0.02}, ""),
        ("0.1\n-0.25\n0.3\n-0.05", {"dt": 0.02}, ""),
        ("0,1\n-0,25\n0,3\n-0,05", {"dt": 0.02, "decimal": ","}, ""),
        ("0.1 -0.25 0.3\n-0.05", {"dt": 0.02, "columns": ["across"]}, ""),
        ("t,EW,NS (g)\n" + CSV.replace(",", ",9,"), {"columns": ["ns"]}, "g"),
        (CSV.replace(",", ",9,"), {"columns": ["3"]}, ""),
        (CSV.replace(",", ",,").replace("\n", ",9\n"), {"columns": ["3"]}, ""),
        ("a （g）,time,Remarks\n.1,0\n-.25,.02,checked\n.3,.04\n-.05,.06", {}, "g"),
    ],
)
def test_every_form_of_a_record_reads_alike(text, options, units):
    [record] = parse_records(text, "r", **options)
    assert (record.dt, record.acceleration.tolist(), record.units) == (0.02, VALUES, units)


def test_times_rounded_for_printing_are_even():
    text = "".join(f"{at / 256:.3f} 0.5\n" for at in range(513))
    assert parse_records(text, "r")[0].dt == 1 / 256


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (AT2.replace("=    4", "=    5"), {}, "r:4: error.E501"),
        (AT2.replace("=    4", "=    3"), {}, "E501"),
        (AT2.replace("ACCELERATION", "VELOCITY"), {}, "r:3: error.E502"),
        (AT2.replace(".0200", "0"), {}, "E503"),
        (AT2.replace(".3000D", ".3OOOD"), {}, "r:5: error.E522"),
        (AT2, {"units": "m/s2"}, "E506"),
        (AT2, {"dt": 0.01}, "E503"),
        (TIMED.replace("0.04 0.3\n", "") + "0.08 1\n", {}, "r:3: error.E504"),
        (TIMED.replace("0 0.1", "0 O.1"), {}, "r:1: error.E522"),
        (TIMED.replace("0 0.1", "0 #N/A"), {}, "r:1: error.E522"),
        (TIMED.replace("0.3", "nan"), {}, "r:3: error.E522"),
        ("t,a\nabout " + CSV, {}, "r:2: error.E522"),
        ("n/a\n0.1\n0.2", {"dt": 0.02}, "r:1: error.E522"),
        ("0.1\n#DIV/0!\n0.2", {"dt": 0.02}, "r:2: error.E522"),
        (TIMED + "0.08", {}, "r:5: error.E522"),
        ("1,.1\n2,-.25\n3,.3", {}, "E503"),
        ("0.1\n0.2", {}, "E503"),
        ("0,1\n-0,25\n0,3", {"dt": 0.02}, "E505"),
        ("12\n" + "0.5\n" * 12, {"dt": 0.02}, "E501"),
        (CSV.replace(",", ",9,"), {}, "E505"),
        (CSV, {"columns": ["1"]}, "E505"),
        ("time,velocity\n" + CSV, {}, "E502"),
        ("period,sa\n" + CSV, {}, "E502"),
        ("0 1", {}, "E50[14]"),
        ("only words", {}, "E520"),
        ('""', {}, "E520"),
    ],
)
def test_a_doubtful_record_is_refused(text, options, expected):
    with pytest.raises(InputError, match=expected):
        parse_records(text, "r", **options)


def test_conversion_needs_units_from_both_sides():
    assert to_model_units("cm/s2", "r", g=9.80665) == pytest.approx(0.01)
    assert to_model_units("", "r", unit_factor=12.0) == 12
    for units, given in (("", {"g": 9.81}), ("g", {}), ("g", {"g": 9.81, "unit_factor": 1.0})):
        with pytest.raises(InputError, match="E507"):
            to_model_units(units, "r", **given)


@pytest.mark.parametrize(
    ("text", "damping", "units"),
    [
        ("period,sa\n0.1,2\n0.5,3", 0.04, ""),
        ("Floor 2, by frequency\nFrequency (Hz);Sa 2,5% (g)\n2;3\n10;2,0", 0.025, "g"),
        ("T (s)   Sa (m/s2)\n0.5 3\n0.1 2", 0.04, "m/s2"),
        ("Sa by period\nSa Period Notes\n2 0.1\n3 0.5 peak", 0.04, ""),
        ("freq,sa,damping (%)\n10,2,7\n2,3,7", 0.07, ""),
    ],
)
def test_every_form_of_a_spectrum_reads_alike(text, damping, units):
    [spectrum], stated = parse_spectra(text, "s", damping=0.04)
    assert np.column_stack([spectrum.period, spectrum.values]).tolist() == [[0.1, 2], [0.5, 3]]
    assert (spectrum.damping, stated) == (damping, units)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("0.1,2\n0.5,3", "E520"),
        ("period,sv\n0.1,2\n0.5,3", "E530"),
        ("period (ms),sa\n100,2\n500,3", "E524"),
        ("period,sa\n0.1,2\n0.5,3\n0.3,1", "s:4: error.E531"),
        ("period,sa\n0.1,2\n0.5,-3", "s:3: error.E531"),
        ("frequency,sa\n0,2\n5,3", "E531"),
        ("period,sa,damping\n0.1,2,5\n0.5,3,5", "E509"),
    ],
)
def test_a_doubtful_spectrum_is_refused(text, code):
    with pytest.raises(InputError, match=code):
        parse_spectra(text, "s")
