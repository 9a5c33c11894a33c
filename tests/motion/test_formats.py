import json

import numpy as np
import pytest
from centre_files import VALUES, cosmos, csmip, csmip_channel, esm, fields, knet, smc
from hypothesis import given
from hypothesis import strategies as st

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.motion.record_file import parse_records

PEER = "A\nB\nACCELERATION IN CM/S/S\nNPTS= 12, DT= 0.02 SEC\n" + fields(VALUES, "8.1f", 5)
FILES = {
    "knet": knet(),
    "esm": esm(),
    "smc": smc(),
    "csmip": csmip_channel(1, "90 Deg", VALUES),
    "old csmip": csmip_channel(1, "90 Deg", VALUES)
    .replace(", in cm/sec2. (8f10.6)", ".  (units: cm/sec/sec)")
    .upper(),
    "cosmos": cosmos(),
    "cosmos with velocity": cosmos() + cosmos("Velocity data"),
    "peer": PEER,
    "peer with an end mark": PEER + "*** end of record 7 ***\n",
}


def read(text, **options):
    warnings = []
    return parse_records(text, "r", warn=warnings.append, **options), [warning.code for warning in warnings]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("around", ["{}", "\n\n{}\n\n"])
def test_each_format_is_known_by_its_content(name, around):
    [record], warnings = read(around.format(FILES[name]))
    assert (record.name, record.dt, record.units, warnings) == ("r", 0.02, "cm/s2", [])
    assert record.acceleration == pytest.approx(VALUES)


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(("flag", "code"), [({"dt": 0.01}, "E503"), ({"units": "g"}, "E506")])
def test_a_flag_cannot_contradict_a_format(name, flag, code):
    with pytest.raises(InputError, match=code):
        read(FILES[name], **flag)


@pytest.mark.parametrize(
    "text", [csmip(), cosmos(number=4) + cosmos(direction="Up", number=5) + cosmos(number=6)]
)
def test_a_file_gives_all_its_channels(text):
    records, _ = read(text)
    assert [(r.name[:8], r.vertical) for r in records] == [
        ("r chan 4", False),
        ("r chan 5", True),
        ("r chan 6", False),
    ]


@pytest.mark.parametrize("name", ["6", "90", "90 Deg", "chan 6", "chan 6: 90 Deg"])
def test_a_channel_goes_by_its_number_or_its_direction(name):
    [record], _ = read(csmip(), columns=[name])
    assert record.acceleration == pytest.approx(VALUES / 2)


def test_csmip_takes_the_digits_of_its_step_that_the_text_drops():
    assert read(csmip_channel(1, "Up", VALUES, 0.0025))[0][0].dt == 0.0025


def test_kik_net_names_its_channels_by_number():
    assert [read(knet(direction))[0][0].vertical for direction in "36245"] == [
        True,
        True,
        False,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (knet(peak="305.000"), ["W517"]),
        (smc(peak="0.31"), []),
        (PEER.replace("IN CM/S/S", "IN UNITS OF G, PGA= .35 G, PGV= 30 CM/S"), ["W517"]),
    ],
)
def test_a_peak_that_is_a_little_off_or_not_binding_is_only_warned_of(text, codes):
    assert read(text)[1] == codes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (knet(peak="30.000"), "r:8: error.E517"),
        (esm(**{"PGA_CM/S^2": "200"}), "E517"),
        (smc(peak="200.0"), "r:7: error.E517"),
        (csmip().replace("=   150.000", "=   180.000"), "E517"),
        (cosmos().replace("-300.000000", "-200.000000"), "E517"),
        (knet(duration=60), "E501"),
        (esm(NDATA=13), "E501"),
        (smc().rsplit("\n", 2)[0], "E501"),
        (csmip()[: csmip().index("Peak", 5000)], "E501"),
        (cosmos().replace("      12 acc", "      14 acc"), "E501"),
        (cosmos().replace("approx    0", "approx   60"), "E503"),
        (PEER.replace("0.02 SEC", "1e308 SEC"), "r:4: error.E503"),
        (PEER + PEER, "E522"),
        (knet().replace("Memo.", "Note"), "E511"),
        (esm(PROCESSING="none"), "E512.*ESM"),
        (smc("1 UNCORRECTED ACCELEROGRAM"), "E512.*SMC"),
        (cosmos("Uncorrected acceleration"), "E512.*COSMOS"),
        (cosmos("Raw acceleration counts"), "E512.*COSMOS"),
        ("Uncorrected Accelerogram Data\n 1 2\n 3 4\n", "E512.*CSMIP"),
        (esm(DATA_TYPE="VELOCITY", UNITS="cm/s"), "E502.*ESM"),
        (esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), "E502.*spectrum"),
        (smc("3 VELOCITY"), "E502.*SMC"),
        (cosmos("Displacement data"), "E502.*COSMOS"),
        (smc(rate=1.7e38), "E513.*SMC"),
        ("Corrected accelerogram 20010203_ABC GNS Science\n1 2\n", "E513.*GeoNet"),
        ("Response and Fourier amplitude spectra\n1 2\n", "E513.*CSMIP"),
    ],
)
def test_a_damaged_or_unsuitable_file_is_refused_by_name(text, expected):
    with pytest.raises(InputError, match=expected):
        read(text)


@pytest.mark.parametrize("name", FILES)
@given(st.data())
def test_a_file_that_has_lost_lines_is_refused_or_still_right(name, data):
    lines = FILES[name].split("\n")
    first = data.draw(st.integers(0, len(lines)))
    end = data.draw(st.sampled_from([first + 1, len(lines)]))
    try:
        [record], warnings = read("\n".join(lines[:first] + lines[end:]))
    except InputError:
        return
    is_cut_within_a_second = name == "knet" and len(record.acceleration) < len(VALUES)
    assert warnings or is_cut_within_a_second or np.allclose(record.acceleration, VALUES)


def test_the_command_gives_each_channels_peak_and_converts_to_the_first_files_units(run, tmp_path):
    (tmp_path / "a.v2").write_bytes(csmip().replace("\n", "\r\n").encode())
    (tmp_path / "b.csv").write_text("period,sa (g)\n0,1\n1,2\n")
    result = run(
        "spectrum", tmp_path / "a.v2", "--table", tmp_path / "b.csv", "--periods", 0, "--format", "json"
    )
    assert np.ravel(json.loads(result.stdout)["sa"]) == pytest.approx([300, 75, 150, 980.665])


def test_an_archive_is_named(run, tmp_path):
    (tmp_path / "r.zip").write_bytes(b"PK\x03\x04\0\0")
    assert "unpack" in run("spectrum", tmp_path / "r.zip").stderr
