"""What files say about themselves, as people and programs write it."""

import numpy as np
import pytest
from centre_files import VALUES, fields

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.motion.record_file import parse_records
from gemini_rsa.motion.spectrum_file import parse_spectra

TIMES = 0.02 * np.arange(len(VALUES))
CSV = "".join(f"{time:.2f},{value}\n" for time, value in zip(TIMES, VALUES, strict=True))
COLUMNS = CSV.replace(",", "  ")
ONE, FIVE = fields(VALUES, "8.1f", 1), fields(VALUES, "8.1f", 5)
PAIRS = fields(np.column_stack([TIMES, VALUES]).ravel(), "8.2f", 10)
TWO = "1,0.5,0.4\n5,3.0,2.0\n33,0.3,0.3\n"
SINGLE = "1,0.4\n5,2.0\n33,0.3\n"


def record(text, **options):
    warnings = []
    [found] = parse_records(text, "r", warn=warnings.append, **options)
    return found, [warning.code for warning in warnings]


def spectra(text, **options):
    """Each spectrum's damping and its peak, the units, and the warnings."""
    warnings = []
    found, units = parse_spectra(text, "s", warn=warnings.append, **options)
    assert all(s.period[s.values.argmax()] == pytest.approx(0.2) and len(s.points) == 3 for s in found)
    return [(s.damping, round(s.values.max(), 9)) for s in found], units, [w.code for w in warnings]


@pytest.mark.parametrize(
    ("heading", "units", "multiplier"),
    [
        ("acc (1e-3 m/s2)", "m/s2", 1e-3),
        ("acc [×10⁻³ m/s²]", "m/s2", 1e-3),
        ("acc (10^-2 g)", "g", 1e-2),
        ("acc (g x 1e-3)", "g", 1e-3),
        ("acc 1e-3 m/s2", "m/s2", 1e-3),
        ("acc (0.1 gal)", "cm/s2", 0.1),
        ("acc (g/10)", "g", 0.1),
        ("acc (1/1000 g)", "g", 1e-3),
        ("acc (mg)", "g", 1e-3),
        ("acc (thousandths of g)", "g", 1e-3),
        ("acc_mg", "g", 1e-3),
        ("acc (%g)", "g", 1e-2),
        ("acc (µm/s²)", "m/s2", 1e-6),
        ("a (m s-2)", "m/s2", 1),
        ("a [m·s⁻²]", "m/s2", 1),
        ("Accel in g's", "g", 1),
        ("acc g", "g", 1),
        ("a/g", "g", 1),
        ("NS gal", "cm/s2", 1),
        ("acc_m_s2", "m/s2", 1),
        ("Floor 2 in/sec^2", "in/s2", 1),
        ("acc (inches/sec/sec)", "in/s2", 1),
        ("acc (g = 9.81 m/s2)", "g", 1),
        ("line G", "", 1),
        ("SSE 0.3g", "", 1),
        ("EL 100 (ft)", "", 1),
    ],
)
def test_units_in_a_heading(heading, units, multiplier):
    found, warnings = record(f"time,{heading}\n{CSV}")
    assert (found.units, warnings) == (units, [])
    assert found.acceleration == pytest.approx(VALUES * multiplier)


@pytest.mark.parametrize(
    "heading",
    [
        "acc (g x 1000)",
        "acc*100 (m/s2)",
        "acc (x1000 g)",
        "acc (1E 3 m/s2)",
        "acc 10^3 mm/s2",
        "acc (g) x 1e-3",
    ],
)
def test_a_multiplier_that_could_go_either_way_leaves_the_units_unstated(heading):
    found, warnings = record(f"time,{heading}\n{CSV}")
    assert (found.units, warnings, found.acceleration.min()) == ("", ["W514"], -300)


@pytest.mark.parametrize(
    ("given", "peak", "codes"),
    [
        ({"scale": 2}, 0.6, []),
        ({"scale": 0.001, "units": "g"}, 0.3, ["W515"]),
        ({"scale": 0.002}, 0.0006, ["W515"]),
        ({"has_unit_factor": True}, 300, ["W515"]),
    ],
)
def test_a_multiplier_is_not_applied_twice_in_silence(given, peak, codes):
    found, warnings = record("time,acc (mg)\n" + CSV, **given)
    assert (-found.acceleration.min(), warnings) == (pytest.approx(peak), codes)


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("# dt = 0.02\n# units = g\n" + ONE, "g"),
        ("Time step: 20 ms\nUnit: gal\n" + ONE, "cm/s2"),
        ("Sampling rate (Hz): 50\nAcceleration in m/s2\n" + ONE, "m/s2"),
        ("% 50 samples per second, in g\n" + ONE, ""),
        ("dt,0.02\nunits,g\n" + ONE, "g"),
        ("Quake, NS, dt=0.02 s, PGA = 0.3 g\nacc (cm/s2)\n" + ONE, "cm/s2"),
        ("Record scaled to a PGA of 0.3 g\nPeak acceleration (g): 0.3\n" + CSV, ""),
        ("Units: s, cm/s2\n" + CSV, "cm/s2"),
        ("dt,0.02\n" + CSV, ""),
        ("Site class D, Vs30 = 760 m/s\n" + CSV, ""),
        ("Data: velocity-pulse record\nScale factor: 1.35\n" + CSV, ""),
        ("A\nB\nACCELERATION\nNPTS= 12, DT= 20 MSEC\n" + FIVE, ""),
        ("time,NS\nsec,g\n" + CSV, "g"),
        ("time,NS\n,g\n" + CSV, "g"),
        ("Station A, north\ntime,acc (g)\n" + CSV, "g"),
        ("#time,acc (g)\n" + CSV, "g"),
        ("# time, acc (g)\n" + COLUMNS, "g"),
        ("% time acc(g)\n" + COLUMNS, "g"),
        ("Time (s)   Ground acceleration (g)\n-------   ------\n" + COLUMNS + "*** End Data ***\n", "g"),
        ("Acceleration (g)\n" + COLUMNS + "EOF", "g"),
        ("t (ms),a\n" + "".join(f"{20 * at},{value}\n" for at, value in enumerate(VALUES)), ""),
        ("".join(f"{at},{line}\n" for at, line in enumerate(CSV.split(), 1)), ""),
        ("n,time,a (g)\n" + "".join(f"{at},{line}\n" for at, line in enumerate(CSV.split())), "g"),
        ("time,a (g),v (cm/s),disp\n" + CSV.replace("\n", ",1,2\n"), "g"),
        ("motion\n12 0.02\n" + ONE, ""),
        ("12 0.02\n" + FIVE, ""),
        ("12 0.02\n" + COLUMNS, ""),
        ("12 points at equal spacing of 0.02 sec\n5 points across in a row\nThe units are (g)\n" + FIVE, "g"),
        (PAIRS, ""),
        ("t  a (g)  t  a (g)\n" + fields(np.column_stack([TIMES, VALUES]).ravel(), "8.2f", 4), "g"),
    ],
)
def test_a_record_that_describes_itself_needs_no_flags(text, units):
    found, warnings = record(text)
    assert (found.dt, found.acceleration.tolist(), found.units, warnings) == (
        0.02,
        VALUES.tolist(),
        units,
        [],
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (PAIRS, {"columns": ["2"]}),
        (PAIRS, {"columns": ["across"], "dt": 0.02}),
        (FIVE, {"columns": ["across"], "dt": 0.02}),
        (
            fields(VALUES, "6.1f", 4)
            .replace("100.0", "100.")
            .replace("250.0", "250.")
            .replace("150.0", "150.")
            .replace("200.0", "200."),
            {"columns": ["across"], "dt": 0.02},
        ),
        (
            "".join(
                f"{0.08 * at} {line}\n" for at, line in enumerate(fields(VALUES, "8.1f", 4).splitlines())
            ),
            {"columns": ["across"], "dt": 0.02},
        ),
        ("# original dt = 0.005, resampled dt = 0.02\n" + ONE, {"dt": 0.02}),
    ],
)
def test_times_are_never_read_as_values(text, options):
    found, warnings = record(text, **options)
    assert (found.dt, found.acceleration.tolist(), warnings) == (0.02, VALUES.tolist(), [])


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("dt: 0.02\n" + ONE, {"dt": 0.01}, "r:1: error.E503"),
        ("original dt = 0.005, resampled dt = 0.02\n" + ONE, {}, "E503"),
        ("units: g\n" + CSV, {"units": "m/s2"}, "r:1: error.E506"),
        ("time,NS (cm/s)\n" + CSV, {}, "E502"),
        ("time,NS\ns,mm\n" + CSV, {}, "E502"),
        ("Units: cm/s\n" + CSV, {}, "E502"),
        ("Ground velocity record\n" + CSV, {}, "E502"),
        ("type: displacement\n" + CSV, {}, "E502"),
        ("13 0.02\n" + ONE, {}, "E501"),
        (CSV.replace("\n", ",1\n"), {"columns": ["across"], "dt": 0.02}, "E505"),
        (FIVE, {"columns": ["2"], "dt": 0.02}, "E505"),
        ("0,0.4\n0.1,1\n0.2,1\n0.3,0.5\n", {}, "E502"),
        ("time,acc\n0,0.4\n0.1,1\n0.2,1\n0.3,0.5\n", {}, "E502"),
        (SINGLE, {}, "E502"),
        ("4,0.1\n1,0.5\n0.2,1\n0,0.4\n", {}, "E502"),
        ("#Period (s),Response\n#PGA,0.2\n" + SINGLE, {}, "r:1: error.E502"),
    ],
)
def test_a_record_that_is_not_what_it_is_taken_for_is_refused(text, options, expected):
    with pytest.raises(InputError, match=expected):
        record(text, **options)


def test_columns_named_for_the_compass_are_all_read():
    found = parse_records("time,UD (gal),NS (gal),EW (gal)\n" + CSV.replace("\n", ",0,0\n"), "r")
    assert [(r.name, r.vertical) for r in found] == [
        ("r UD (gal)", True),
        ("r NS (gal)", False),
        ("r EW (gal)", False),
    ]


SMOOTH = np.sin(np.arange(400) * np.pi / 25)


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        (fields(VALUES + 5000, "8.0f", 1), {"dt": 0.02}, "W516"),
        (
            fields(np.column_stack([np.arange(400) / 50, np.sin(np.arange(400)) + 9]).ravel(), "8.3f", 2),
            {},
            "W516",
        ),
        ("time,NS (cm/s)\n" + CSV, {"units": "cm/s2"}, "W514"),
        ("dt = 0.01\n" + CSV, {}, "W519"),
        ("dt = 20\n" + ONE, {}, "W519"),
        ("0.02\n" + ONE, {"dt": 0.02}, "W519"),
        ("scale factor: 0.001\n" + CSV, {}, "W515"),
        ("units: m/s2\ntime,acc (g)\n" + CSV, {}, "W514"),
        ("NPTS: 4000\n" + CSV, {}, "W519"),
        (fields(SMOOTH, "8.3f", 5), {"dt": 0.02, "columns": ["2"]}, "W518"),
        (
            fields(np.outer(SMOOTH, [1, -2, 3]).ravel(), "8.3f", 3),
            {"dt": 0.02, "columns": ["across"]},
            "W518",
        ),
    ],
)
def test_a_doubtful_record_is_warned_of(text, options, code):
    assert record(text, **options)[1] == [code]


@pytest.mark.parametrize(
    ("header", "units"),
    [
        ("frequency (Hz),Sa 2% (g),Sa 5% (g)\nHz,g,g", "g"),
        ("Frequency,Sa 2%,Sa 5%\n(Hz),(g),(g)", "g"),
        ("Frequency (Hz),Damping 0.02,Damping 0.05", ""),
        ("f (Hz),ζ = 0.02,ζ = 0.05", ""),
        ("Freq,D=2%,D=5%", ""),
        ("Freq,h=0.02,h=0.05", ""),
        ("freq_hz,sa_2pct_g,sa_5pct_g", "g"),
        ("freq,2 percent,5 per cent", ""),
        ("freq,2% damped [g],5%-damped [g]", "g"),
        ("freq,Sa_0.02,Sa(0.05)", ""),
        ("Natural frequency f [Hz],0.02,0.05", ""),
        ('freq,"Sa (g,2%)","Sa (g, 5 %)"', "g"),
        ("Frequency,Sa,Sa\nHz,2%,5%", ""),
        ("Frequency,Sa (g),\nHz,0.02,0.05", "g"),
        ("Frequency,Damping (%),\n,2,5", ""),
        ("Frequency,Sa,Sa\nDamping,0.02,0.05\nUnits,g,g", "g"),
        ("Damping (%),2,5\nFrequency,Sa (g),Sa (g)", "g"),
        (",2%,5%\nFrequency,Sa,Sa", ""),
        ("Floor 2, by frequency\nUnits: g\nFrequency,2%,5%", "g"),
        ("# Spectra in g\n#frequency,2%,5%\n#ZPA,0.3,0.3", "g"),
        ("# frequency 2% 5%", ""),
        ("Frequency (Hz)   Sa 2% (g)   Sa 5% (g)", "g"),
        ("Frequency (Hz) Sa 2% (g) Sa 5% (g)", "g"),
    ],
)
def test_dampings_and_units_in_a_header(header, units):
    assert spectra(f"{header}\n{TWO}") == ([(0.02, 3), (0.05, 2)], units, [])
    if "," not in header:
        assert spectra(f"{header}\n{TWO.replace(',', '  ')}") == ([(0.02, 3), (0.05, 2)], units, [])


@pytest.mark.parametrize(
    "title",
    [
        "Damping: 2%",
        "# damping ratio = 0.02",
        "Floor 5, 2 % of critical damping",
        "Damping (%),2",
        "zeta=.02",
    ],
)
def test_damping_in_a_title(title):
    assert spectra(f"{title}\nfrequency,sa\n{SINGLE}") == ([(0.02, 2)], "", [])


@pytest.mark.parametrize(
    "header",
    [
        "freq,Sa_2,Sa_5",
        "freq,Damping 0.5,Damping 2",
        "freq,Sa 2%,Sa",
        "freq,Dämpfung 0.02,Dämpfung 0.05",
        "Floor spectra (2%)\nfreq,first,second",
        "freq,Sa 50%,Sa 84%",
        "At 2% and 5% damping\nfreq,first,second",
    ],
)
def test_a_damping_that_is_not_understood_is_warned_of(header):
    assert spectra(f"{header}\n{TWO}")[2] == ["W534"]


@pytest.mark.parametrize("heading", ["2% in 50 years", "Sa broadened 15%", "Sa ±15%", "node 6", "Sa (%g)"])
def test_not_every_number_is_a_damping(heading):
    [(damping, _)], _, warnings = spectra(f"freq,{heading}\n{SINGLE}")
    assert (damping, warnings) == (0.05, [])


@pytest.mark.parametrize(
    ("text", "options", "codes"),
    [
        ("No,freq,roof\n7,1,0.4\n8,5,2.0\n9,33,0.3", {}, []),
        (",freq,roof\n0,1,0.4\n1,5,2.0\n2,33,0.3", {}, []),
        ("#,freq,roof\n1,1,0.4\n2,5,2.0\n3,33,0.3", {}, []),
        ("freq,roof,Zeile\n1,0.4,1\n5,2.0,2\n33,0.3,3", {}, []),
        ("freq,Sd (in),Sa\n" + TWO, {}, []),
        ("freq,omega (rad/s),Sa\n" + TWO, {}, []),
        ("freq,sigma,median\n" + TWO, {}, []),
        ("freq,weight,Sa\n" + TWO, {}, ["W535"]),
        ("freq,top_sd,top_sa\n" + TWO, {"columns": ["top_sa"]}, []),
        ("freq,base (m/s2),roof (g)\n" + TWO, {"columns": ["roof"]}, []),
        ("freq,Damping 0.02,Damping 0.05\n" + TWO, {"columns": ["damping 0.05"]}, []),
        ("freq,sa\n1,0.4\n#2,9\n5,2.0\n33,0.3\nEND", {}, []),
        (SINGLE, {"abscissa": "frequency"}, []),
        ("freq,N\n" + SINGLE, {}, []),
        ("freq,roof,Zeile\n1,0.4,14\n5,2.0,13\n33,0.3,12", {}, []),
        ("Structural damping: 7%\nfreq,beta\n" + SINGLE, {}, []),
        ("T,Sa\n1,0.4\n0.2,2.0\n0.03,0.3", {"abscissa": "period"}, []),
        (TWO, {"abscissa": "frequency", "columns": ["3"]}, []),
        ("freq,Sa (%g)\n1,40\n5,200\n33,30", {}, []),
        (
            "node,dir,freq,sa\n6,Y,1,9\n6,Y,5,9\n6,X,1,0.4\n6,X,5,2.0\n6,X,33,0.3",
            {"columns": ["node 6 X"]},
            [],
        ),
    ],
)
def test_only_spectra_are_taken_for_spectra(text, options, codes):
    found, _, warnings = spectra(text, **options)
    assert (found, warnings) == ([(0.05, 2)], codes)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (TWO, {"abscissa": "frequency"}, "E530"),
        ("freq,sa\n" + SINGLE, {"abscissa": "period"}, "E530"),
        ("freq,top (cm/s)\n" + SINGLE, {}, "E502"),
        ("Displacement response spectrum\nfreq,top\n" + SINGLE, {}, "E502"),
        ("freq,sa,sd\n" + TWO, {"columns": ["sd"]}, "E502"),
        ("freq,sa\n" + SINGLE, {"columns": ["roof"]}, "E505"),
        ("freq,sa\nHz,g\n" + SINGLE, {"units": "m/s2"}, "E506"),
        (CSV, {}, "E520.*like a record"),
        ("frequency (Hz),sa,sa\n29 or so,g,g\n" + TWO, {}, "E530"),
        ("Period,X,Period Y,Y\n1,.5,2,.4\n5,3,6,2", {}, "E530.*twice"),
        ("freq,sa\nsee below\n" + SINGLE + "freq,sa\n" + SINGLE, {}, "E522"),
        (CSV, {"abscissa": "period"}, "E531.*like a record"),
    ],
)
def test_a_table_that_is_not_what_it_is_taken_for_is_refused(text, options, expected):
    with pytest.raises(InputError, match=expected):
        spectra(text, **options)
