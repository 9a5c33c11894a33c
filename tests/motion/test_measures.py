import numpy as np
import pytest

from gemini_rsa.model.record import Record
from gemini_rsa.motion.measures import effective_duration, principal_directions
from gemini_rsa.motion.synthetic import synthetic_pair

TIME = np.arange(2001) * 0.01


def test_the_duration_of_a_ramp_follows_from_its_cubic_intensity():
    ramp = Record("", 0.01, TIME)
    assert effective_duration(ramp) == pytest.approx(20 * (0.75 ** (1 / 3) - 0.05 ** (1 / 3)), rel=1e-6)
    assert effective_duration(ramp, end=0.95) == pytest.approx(
        20 * (0.95 ** (1 / 3) - 0.05 ** (1 / 3)), rel=1e-6
    )


def test_a_still_record_has_no_duration_and_no_direction():
    still = Record("", 0.01, 0 * TIME)
    assert effective_duration(still) == 0
    assert principal_directions(still, still).directivity == 0


def test_a_moving_window_follows_an_ellipse_that_turns():
    turn = np.exp(1j * np.radians(np.where(TIME < 10, 30, -70)))
    path = (2 * np.cos(2 * np.pi * TIME) + 1j * np.sin(2 * np.pi * TIME)) * turn
    found = principal_directions(Record("", 0.01, path.real), Record("", 0.01, path.imag), 4.0)
    assert found.start == pytest.approx(np.arange(0, 17, 2))
    assert found.angle[[0, -1]] == pytest.approx([30, -70])
    assert found.directivity[[0, -1]] == pytest.approx(
        0.75, abs=0.002
    )  # a window holds one sample over 4 cycles


def test_synthetic_pairs_repeat_by_seed_and_vary_in_correlation():
    assert np.array_equal(synthetic_pair(7)[1].acceleration, synthetic_pair(7)[1].acceleration)
    pairs = [synthetic_pair(seed) for seed in range(40)]
    correlation = [principal_directions(*pair).correlation[0] for pair in pairs]
    assert correlation == pytest.approx([np.corrcoef(x.acceleration, y.acceleration)[0, 1] for x, y in pairs])
    assert min(correlation) < -0.3 < 0.3 < max(correlation)
    assert all("synthetic" in x.name for x, _ in pairs)
