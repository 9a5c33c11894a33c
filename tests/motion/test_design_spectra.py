import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.motion.design_spectra import broaden, envelope, linearised, rg160
from gemini_rsa.motion.interpolate import acceleration

DENSE = np.append(0, np.geomspace(0.005, 30, 1500))
seeds = st.integers(0, 10**6)


def random_spectrum(seed, log_log=False):
    random = np.random.default_rng(seed)
    period = np.unique(10 ** random.uniform(-2, 1, random.integers(1, 12)))
    points = np.column_stack([period, random.choice([0.5, 1.0, *random.uniform(0.1, 3, 5)], len(period))])
    if random.random() < 0.4:
        points = np.vstack([[0, random.choice([points[0, 1], 0.3])], points])
    return Spectrum("random", points, 0.05, unit_factor=random.choice([1.0, 2.0]), always_log_log=log_log)


@pytest.mark.parametrize(
    ("direction", "damping", "peak_hz", "factors"),
    [
        ("horizontal", 0.05, 2.5, (2.61, 3.13, 2.05)),
        ("horizontal", 0.005, 2.5, (4.96, 5.95, 3.20)),
        ("vertical", 0.10, 3.5, (1.90, 2.17, 1.13)),
        ("vertical", 0.035, 3.5, (3.075, 3.515, 1.52)),
    ],
)
def test_rg160_has_its_amplifications_and_a_constant_displacement(direction, damping, peak_hz, factors):
    spectrum = rg160(direction, damping, 0.5, 386.0886)
    sa = acceleration(spectrum, 1 / np.array([500, 33, (33 * 9) ** 0.5, 9, peak_hz])) / 386.0886
    assert sa == pytest.approx(0.5 * np.array([1, 1, factors[0] ** 0.5, *factors[:2]]))
    period = np.array([4.0, 7.0, 50.0])
    assert acceleration(spectrum, period) * (period / 2 / np.pi) ** 2 == pytest.approx(18 * factors[2])


@pytest.mark.parametrize("arguments", [("up", 0.05, 1), ("vertical", 0.2, 1), ("vertical", 0.05, 115.9)])
def test_rg160_is_not_extrapolated(arguments):
    with pytest.raises(InputError, match="E532"):
        rg160(*arguments, 1.0)


def test_an_envelope_has_the_crossing_point():
    lines = [Spectrum("", np.array(points), 0.05) for points in ([[1.0, 4], [3, 0]], [[1.0, 1], [3, 3]])]
    assert envelope(lines).points == pytest.approx(np.array([[1, 4], [2, 2], [3, 3]]))


@given(seeds, st.lists(st.booleans(), min_size=1, max_size=5))
def test_an_envelope_is_the_largest_at_every_period(seed, log_logs):
    spectra = [random_spectrum(seed + at, log_log) for at, log_log in enumerate(log_logs)]
    found = envelope(spectra)
    exact = found.always_log_log or not any(log_logs)
    expected = np.max([acceleration(spectrum, DENSE) for spectrum in spectra], axis=0)
    assert acceleration(found, DENSE) == pytest.approx(expected, rel=1e-9 if exact else 2e-4)


def test_a_peak_broadens_into_a_plateau():
    peak = Spectrum("", np.array([[20.0, 1], [10, 5], [5, 2]]), 0.05, in_hertz=True)
    found = broaden(peak, 0.15)
    assert 1 / found.period == pytest.approx([23, 11.5, 8.5, 4.25])
    assert found.values == pytest.approx([1, 5, 5, 2])


@given(seeds, st.booleans(), st.sampled_from([0.0, 0.1, 0.15, 0.6]))
def test_broadening_takes_the_largest_in_each_window(seed, log_log, share):
    spectrum = random_spectrum(seed, log_log)
    window = np.clip(
        np.append(spectrum.period, [0, np.inf]), *np.multiply.outer([1 - share, 1 + share], DENSE[:, None])
    )
    found = broaden(spectrum, share)
    exact = found.always_log_log or not log_log
    assert acceleration(found, DENSE) == pytest.approx(
        acceleration(spectrum, window).max(axis=1), rel=1e-9 if exact else 2e-4
    )


@pytest.mark.parametrize(
    "spectrum",
    [
        rg160("vertical", 0.02, 0.3),
        Spectrum("", np.array([[0.1, 1], [2, 9]]), 0.05, ordinate=Ordinate.DISPLACEMENT),
    ],
)
def test_a_linearised_spectrum_is_right_under_either_interpolation(spectrum):
    for log_log in (False, True):
        found = acceleration(linearised(spectrum), DENSE, log_log)
        assert found == pytest.approx(acceleration(spectrum, DENSE), rel=2e-4)


@pytest.mark.parametrize("log_log", [False, True])
def test_the_envelope_of_many_spectra_is_the_largest_of_them(log_log):
    random = np.random.default_rng(2)
    tables = (
        np.column_stack([np.sort(random.uniform(0.02, 4, 6)), random.uniform(1, 3, 6)]) for _ in range(70)
    )
    spectra, period = [Spectrum("", table, 0.05) for table in tables], np.geomspace(0.01, 5, 500)
    largest = np.max([acceleration(spectrum, period, log_log) for spectrum in spectra], axis=0)
    assert acceleration(envelope(spectra, log_log), period) == pytest.approx(largest, rel=1e-10)
