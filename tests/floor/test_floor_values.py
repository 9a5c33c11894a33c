"""Floor spectra against figures and calculations that share no code with them."""

import json
from functools import cache, partial

import numpy as np
import pytest
from builders import frame
from floor_models import (
    MODE_RATIOS,
    X_RECORD,
    Y_RECORD,
    codes_in,
    curve,
    deck_of,
    floor_json,
    storeys,
    write_record,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from gemini_rsa.analysis.floor.oscillators import spectra_of
from gemini_rsa.analysis.history import shaker
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.model.record import Record
from gemini_rsa.motion.design_spectra import rg160
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.matching import matched_set
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.response import oscillator_state, pseudo_acceleration

FROM_THE_RECORD = {
    (2, 0.02): (0.1948, 0.7266, 7.5841, 2.3246, 0.8439, 0.8286, 0.8238),
    (2, 0.05): (0.1876, 0.6622, 4.4492, 1.7843, 0.8428, 0.8285, 0.8238),
    (8, 0.02): (0.1617, 0.4184, 3.6765, 0.7248, 0.7490, 0.5951, 0.5413),
    (8, 0.05): (0.1423, 0.3687, 2.3664, 0.6597, 0.6950, 0.5806, 0.5413),
}
DIRECT = {
    (2, 0.02): (3.577, 31.26, 12.88, 3.856),
    (2, 0.05): (2.557, 18.44, 8.069, 3.856),
    (8, 0.02): (2.269, 30.63, 3.690, 3.176),
    (8, 0.05): (1.571, 17.92, 3.601, 3.176),
}


# The mean of 50 matched records from another program, over 1.05: at 1.001 Hz, at modes 1 and 2, and the ZPA.
OF_FIFTY = {
    (2, 0.02): (3.238, 32.80, 11.41, 3.542),
    (2, 0.05): (2.544, 19.81, 7.630, 3.542),
    (8, 0.02): (2.040, 34.17, 3.823, 3.193),
    (8, 0.05): (1.516, 19.90, 3.642, 3.193),
}


def listed(values):
    return ",".join(map(str, values))


@pytest.mark.parametrize("first_hz", [2, 8])
def test_the_roof_under_a_record(run, tmp_path, first_hz):
    hertz = [0.5, 1, *first_hz * MODE_RATIOS[:2], 15, 33]
    deck = deck_of(tmp_path, storeys(first_hz))
    data = floor_json(run, deck, X_RECORD, "--g", 1, "--nodes", 6, "--frequencies", listed(hertz))
    np.testing.assert_allclose(data["modal_frequency_hz"], first_hz * MODE_RATIOS, rtol=1e-5)
    for damping in (0.02, 0.05):
        roof = curve(data, 6, damping)
        np.testing.assert_allclose([*roof["sa"], roof["zpa"]], FROM_THE_RECORD[first_hz, damping], rtol=0.005)


@pytest.mark.parametrize("first_hz", [2, 8])
def test_the_direct_estimate_of_the_roof(run, tmp_path, first_hz):
    hertz = [1.001, *first_hz * MODE_RATIOS[:2]]
    deck = deck_of(tmp_path, storeys(first_hz))
    data = floor_json(run, deck, "--direct", "--nodes", 6, "--frequencies", listed(hertz))
    for damping in (0.02, 0.05):
        roof = curve(data, 6, damping)
        np.testing.assert_allclose([*roof["sa"], roof["zpa"]], DIRECT[first_hz, damping], rtol=0.01)
    assert data["method"] == "direct estimate" and not [code for code in codes_in(data) if code[0] == "W"]
    assert data["ground"][0]["fit"]["zpa"] == pytest.approx(1.22, abs=0.01)


@given(
    st.integers(0, 1000),
    st.integers(1, 3000),
    st.sampled_from([0, 0.005, 0.05, 0.3, 0.95]),
    st.integers(1, 60),
)
@settings(max_examples=25)
def test_strides_find_the_peak_of_all_samples(seed, count, damping, smoothing):
    random, dt = np.random.default_rng(seed), 0.001
    history = np.convolve(random.normal(size=count), np.hanning(smoothing + 2))
    history = history if seed % 2 else np.diff(history, 2, prepend=[0, 0]) + (seed % 3 == 0)
    omega = 2 * np.pi * np.geomspace(0.2, 900, 25)
    [sa] = spectra_of(history[None], dt, omega, np.full(25, damping))
    stepwise = [
        w**2 * np.abs(oscillator_state(np.pad(history, (0, 6000)), dt, w, damping)[0]).max() for w in omega
    ]
    assert (sa >= np.array(stepwise) * (1 - 1e-9)).all()
    # The last free vibration is not sampled, so it may peak between samples.
    assert (sa <= 1.003 * pseudo_acceleration(history, dt, 2 * np.pi / omega, damping)).all()


def test_every_frequency_agrees_with_the_spectrum_of_the_history(run, tmp_path):
    """Three components at once on an irregular frame, with most of its modes left to the residual."""
    deck, dt = deck_of(tmp_path, frame(1, 1, 2, seed=3), modes=9), 0.005
    ground = np.random.default_rng(1).normal(size=(3, 500)) * np.hanning(500)
    files = [write_record(tmp_path / f"{axis}.csv", own, dt) for axis, own in zip("xyz", ground, strict=True)]
    data = floor_json(run, deck, *files, "--g", 1, "--nodes", 12, "--equipment-damping", "0.005,0.05")
    model = shaker(read_deck(deck).problems[0], [0, 1, 2], None)
    # The same motion, sampled finely, and with time to ring.
    fine = [np.interp(np.arange(0, 6500, 1 / 6), np.arange(6500), np.pad(own, (0, 6000))) for own in ground]
    coordinates = model.coordinates([Record("", dt / 6, own) for own in fine])
    for axis, damping in ((0, 0.005), (1, 0.05), (2, 0.005)):
        own = curve(data, 12, damping, "XYZ"[axis])
        history = model.states.acceleration[6 * 11 + axis] @ coordinates.inertial
        periods = [0, *1 / own["frequency_hz"][::3]]
        expected = pseudo_acceleration(history, coordinates.dt, periods, damping)
        np.testing.assert_allclose([own["zpa"], *own["sa"][::3]], expected, rtol=0.005)
    assert len(own["sa"]) == 301 + 9 and set(data["modal_frequency_hz"]) <= set(own["frequency_hz"])


def test_a_support_has_the_spectrum_of_the_ground(run, tmp_path):
    data = floor_json(run, deck_of(tmp_path, storeys(2)), X_RECORD, Y_RECORD, "--g", 9.81, "--nodes", 1)
    for direction, path in (("X", X_RECORD), ("Y", Y_RECORD)):
        [record], own = RecordFlags().read([str(path)], print), curve(data, 1, 0.02, direction)
        expected = 9.81 * pseudo_acceleration(
            record.acceleration, record.dt, [0, *1 / own["frequency_hz"]], 0.02
        )
        np.testing.assert_allclose([own["zpa"], *own["sa"]], expected, rtol=0.005)
    assert not curve(data, 1, 0.02, "Z")["sa"].any() and codes_in(data).count("N793") == 2


@pytest.mark.parametrize("modal", ["0.07", "0.07,0.07,0.08,0.09,0.1", "n411"])
def test_a_support_has_the_decks_spectrum_in_the_direct_estimate(run, tmp_path, modal):
    """The deck's is at the dampings of its modes, and has a direction factor."""
    keywords = (
        f"*DAMPING {modal}\n*SPECTRUM 1 rg1.60 horizontal pga=0.3 g=9.81 x\n*DIRECTIONS factors=0.5,1,1\n"
    )
    data = floor_json(run, deck_of(tmp_path, storeys(2), keywords, damping=0.07), "--direct", "--nodes", 1)
    for damping in (0.02, 0.05):
        own = curve(data, 1, damping)
        expected = acceleration(rg160("horizontal", damping, 0.15, 9.81), np.r_[0, 1 / own["frequency_hz"]])
        np.testing.assert_allclose([own["zpa"], *own["sa"]], expected, rtol=1e-9)


@pytest.mark.parametrize("equipment_hz", [1.3, 2.02, 5.7])
def test_light_equipment_in_the_model_peaks_at_its_floor_spectrum(run, tmp_path, equipment_hz):
    """At 1 %, since one damping for all the coupled modes is not quite a dashpot between equipment and floor."""
    flags = "--nodes", 6, "--frequencies", equipment_hz, "--damping", 0.01, "--equipment-damping", 0.01
    [sa] = curve(floor_json(run, deck_of(tmp_path, storeys(2)), X_RECORD, "--g", 1, *flags), 6, 0.01)["sa"]
    coupled = deck_of(tmp_path, storeys(2, equipment_hz), modes=6)
    [record] = RecordFlags().read([str(X_RECORD)], print)
    ringing = write_record(tmp_path / "x.csv", np.pad(record.acceleration, (0, 1000)), record.dt)
    result = run(
        "history", coupled, ringing, "--g", 1, "--damping", 0.01, "--print", "forces", "--format", "json"
    )
    [bars] = json.loads(result.stdout)["problems"][0]["cases"][0]["groups"]
    force = bars["values"][-1][bars["columns"].index("force")]
    assert force / storeys(2, equipment_hz).masses[6, 0] == pytest.approx(sa, rel=0.005)


def test_tuned_equipment_gains_while_the_building_rings_after_a_pulse(run, tmp_path):
    deck, pulse = deck_of(tmp_path, storeys(2)), [0, 1, 0, -1, 0.5, 0]
    short, long = (
        curve(floor_json(run, deck, path, "--g", 1, "--nodes", 6, "--dt", 0.1, "--frequencies", 2), 6, 0.02)[
            "sa"
        ]
        for path in (write_record(tmp_path / f"{n}.csv", pulse + [0] * n, 0.1) for n in (0, 300))
    )
    assert short == pytest.approx(long, rel=1e-6)


def test_sets_are_averaged_then_enveloped_then_broadened(run, tmp_path):
    common = deck_of(tmp_path, storeys(2)), "--g", 1, "--directions", "x", "--floor", "upper=3,4"
    singles = [floor_json(run, *common, record) for record in (X_RECORD, Y_RECORD)]
    sa = np.array([[curve(data, node, 0.02)["sa"] for node in (3, 4)] for data in singles])
    hertz, envelope = curve(singles[0], 4, 0.02)["frequency_hz"], sa.mean(axis=0).max(axis=0)
    assert not np.allclose(envelope, sa.max(axis=1).mean(axis=0), rtol=1e-3)  # the other order differs

    both = floor_json(run, *common, X_RECORD, Y_RECORD)
    roof = curve(both, 4, 0.02)
    np.testing.assert_allclose(curve(both, "upper", 0.02)["sa"], envelope, rtol=1e-9)
    np.testing.assert_allclose(roof["standard_error"], np.abs(sa[0, 1] - sa[1, 1]) / 2, atol=1e-9)
    np.testing.assert_allclose([roof["least"], roof["greatest"]], np.sort(sa[:, 1], axis=0), rtol=1e-9)

    def broadened(f):
        window = np.r_[f / 1.15, f / 0.85, hertz[(f / 1.15 <= hertz) & (hertz <= f / 0.85)]]
        return np.interp(1 / window, 1 / hertz[::-1], envelope[::-1]).max()

    wide = curve(floor_json(run, *common, X_RECORD, Y_RECORD, "--broaden", 0.15), "upper", 0.02)
    inside = wide["frequency_hz"] < 80
    np.testing.assert_allclose(
        wide["sa"][inside], [broadened(f) for f in wide["frequency_hz"][inside]], rtol=1e-9
    )
    plateau = wide["frequency_hz"][np.isclose(wide["sa"], envelope.max(), rtol=1e-9)]
    np.testing.assert_allclose(plateau[[0, -1]] / hertz[envelope.argmax()], [0.85, 1.15])
    # A few frequencies still see the peak between them.
    few = floor_json(run, *common, X_RECORD, Y_RECORD, "--broaden", 0.15, "--frequencies", "2.2,1.8")
    np.testing.assert_allclose(curve(few, "upper", 0.02)["sa"], envelope.max(), rtol=1e-9)


def test_matched_sets_are_scaled_back_to_the_target_and_alike_in_workers(run, tmp_path):
    arguments = "floor", deck_of(tmp_path, storeys(2)), "--matched", 2, "--nodes", "1,6", "--format", "json"
    here, in_workers = (run(*arguments, "-j", jobs).stdout for jobs in (1, 2))
    assert here == in_workers
    base = curve(json.loads(here), 1, 0.05)
    judged = base["frequency_hz"] <= 50
    ratio = (base["sa"] / acceleration(rg160("horizontal", 0.05, 1), 1 / base["frequency_hz"]))[judged]
    assert (
        ratio.mean() == pytest.approx(1, abs=0.02) and 0.9 / 1.05 <= ratio.min() < ratio.max() <= 1.3 / 1.05
    )
    assert (
        curve(floor_json(run, *arguments[1:3], 1, "--seed", 2, "--nodes", 1), 1, 0.05)["sa"][100]
        != base["least"][100]
    )


def test_the_mean_of_matched_sets_agrees_with_another_programs(run, tmp_path, monkeypatch):
    """Within three standard errors of the difference of the two means. Both buildings take the same ten records."""
    made = cache(lambda number: matched_set([partial(acceleration, rg160("horizontal", 0.05, 1))], 1, number))
    monkeypatch.setattr(
        "gemini_rsa.analysis.floor.from_records.matched_set", lambda _, __, number: made(number)
    )
    for first_hz in (2, 8):
        hertz = listed([1.001, *first_hz * MODE_RATIOS[:2], 100])
        data = floor_json(
            run, deck_of(tmp_path, storeys(first_hz)), "--matched", 10, "--nodes", 6, "--frequencies", hertz
        )
        for damping in (0.02, 0.05):
            roof = curve(data, 6, damping)
            allowed = 3 * roof["standard_deviation"] * np.sqrt(1 / 10 + 1 / 50)
            off = np.r_[roof["sa"][:3], roof["zpa"]] - OF_FIFTY[first_hz, damping]
            assert (np.abs(off) <= allowed).all()
