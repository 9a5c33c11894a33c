"""The public rules against published figures and their own definitions."""

import json

import numpy as np
import pytest
from builders import ROOT, assert_close
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from gemini_rsa import InputError, combine

PUBLISHED = json.loads((ROOT / "golden_outputs/published/spatial_rules.json").read_text(encoding="utf-8"))
BNL, LOPEZ, COHERENCY = PUBLISHED["percentage_rule"], PUBLISHED["two_components"], PUBLISHED["coherency"]
responses = st.floats(0.01, 100)


@pytest.mark.parametrize("force", ["N", "My"])
def test_bnl_example(force):
    r = BNL["responses_xyz"][force]
    assert_close(combine.permutations(*r), BNL["permutations"][force])
    assert np.argmax(combine.permutations(*r)) + 1 == BNL["governing_permutation"][force]
    assert combine.spatial("100-40-40", *r) == pytest.approx(BNL["100-40-40"][force])
    assert round(combine.spatial("srss", *r), 1) == BNL["srss"][force]


def test_bnl_limits_of_100_40_40_over_srss():
    y, z = np.meshgrid(*[np.linspace(0, 1, 201)] * 2)
    percent = 100 * (combine.spatial("100-40-40", 1, y, z) / combine.spatial("srss", 1, y, z) - 1)
    assert (round(percent.max(), 1), round(percent.min(), 1)) == (14.9, -1.0)


def test_sign_sets():
    assert combine.sign_sets([620, 748], [-400, 0]).tolist() == [
        [220, 748],
        [220, -748],
        [-1020, 748],
        [-1020, -748],
    ]


@pytest.mark.parametrize("row", LOPEZ["rows"])
def test_lopez_rows(row):
    rx, ry, rxy, *expected = row
    ours = [combine.spatial(rule, rx, ry, rxy=rxy, gamma=LOPEZ["gamma"]) for rule in LOPEZ["columns"][3:]]
    np.testing.assert_allclose(ours, expected, rtol=0.004)


@pytest.mark.parametrize("rule", LOPEZ["bounds"])
def test_lopez_published_bounds(rule):
    low, high = np.array([combine.lopez_bounds(rule, gamma) for gamma in np.linspace(0.5, 0.85, 36)]).T
    assert [round(low.min(), 3), round(high.max(), 3)] == LOPEZ["bounds"][rule]


@given(
    st.sampled_from(["srss", "srss-gamma", "100-30-30", "100-40-40", "100-60-60", "abs"]), st.floats(0.2, 1)
)
def test_lopez_bounds_hold_and_are_reached(rule, gamma):
    random = np.random.default_rng(0)
    ry = np.r_[random.random(2000), np.linspace(0, 1, 1001).repeat(3)]
    rxy = ry * np.r_[random.uniform(-1, 1, 2000), np.tile([-1, 0, 1], 1001)]
    ratio = combine.spatial(rule, 1, ry, gamma=gamma) / combine.spatial("cqc3", 1, ry, rxy=rxy, gamma=gamma)
    low, high = combine.lopez_bounds(rule, gamma)
    assert low - 1e-12 <= ratio.min() < low + 1e-4
    assert high - 1e-4 < ratio.max() <= high + 1e-12


@given(responses, responses, st.floats(-1, 1), st.floats(0, 0.95), st.floats(-180, 180))
def test_cqc3_is_lopez_equation_1_and_peaks_at_the_critical_angle(rx, ry, correlation, gamma, angle):
    rxy, cos, sin = correlation * rx * ry, np.cos(np.radians(angle)), np.sin(np.radians(angle))
    square = (
        (rx**2 + (gamma * ry) ** 2) * cos**2
        + ((gamma * rx) ** 2 + ry**2) * sin**2
        + 2 * (1 - gamma**2) * rxy * sin * cos
    )

    def at(angle):
        return combine.spatial("cqc3", rx, ry, 2.0, rxy=rxy, gamma=gamma, angle=angle)

    assert at(angle) == pytest.approx(np.sqrt(square + 4))
    assert at(angle) <= at(None) * (1 + 1e-12)
    assert at(combine.critical_angle(rx, ry, rxy)) == pytest.approx(at(None))


def test_coherency():
    for probability, value in COHERENCY["exceeded_with_probability"].items():
        assert combine.coherency_exceeded(float(probability)) == pytest.approx(value, abs=0.01)
    for correlation, share in COHERENCY["share_for_cross_correlation"].items():
        ratio = COHERENCY["response_ratio"]
        ours = combine.equivalent_percentage(float(correlation), ratio)
        assert round(ours, 1) == share  # it is published to one decimal
        assert 1 + ours * ratio == pytest.approx(
            combine.spatial("coherent", 1, ratio, rxy=float(correlation) * ratio, coherency=1)
        )
    assert combine.spatial("coherent", 3, 4, 2, rxy=-10, coherency=0.35) == pytest.approx(6)


def test_grouping_starts_anew_where_ten_percent_chains():
    hertz, r = [10.0, 11.0, 12.0, 20.0], [1.0, -2.0, 3.0, 4.0]
    squares = {
        rule: combine.modal(r, combine.modal_form(rule, hertz)) ** 2
        for rule in ("srss", "grouping", "ten-percent", "abs")
    }
    assert squares == pytest.approx({"srss": 30, "grouping": 34, "ten-percent": 46, "abs": 100})
    assert combine.modal(r[::-1], combine.modal_form("grouping", hertz[::-1])) ** 2 == pytest.approx(34)


def test_exact_cqc_is_the_white_noise_correlation_at_unequal_damping():
    omega, zeta = np.array([1.0, 1.3]), np.array([0.02, 0.1])

    def covariance(i, j):
        def density(w):
            gain = 1 / (omega**2 - w**2 + 2j * zeta * omega * w)
            return (gain[i] * gain[j].conjugate()).real

        return integrate.quad(density, 0, 500, points=[1, 1.3, 3], limit=500)[0]

    expected = covariance(0, 1) / np.sqrt(covariance(0, 0) * covariance(1, 1))
    assert_close(
        combine.modal_form("cqc", omega / (2 * np.pi), zeta).matrix, [[1, expected], [expected, 1]], 1e-7
    )


def test_close_mode_correction():
    form = combine.modal_form(
        "double-sum", np.array([1.0, 1.2]) / (2 * np.pi), 0.04, correlation="gupta-cordero", close_modes=True
    )
    c = 0.14 * (1.4 - 0.44)
    assert form.matrix[0, 1] == pytest.approx(1 / (1 + (0.2 * np.sqrt(1 - 0.04**2) / (0.088 + c)) ** 2))


@pytest.mark.parametrize("correlation", ["cqc", "der-kiureghian", "gupta-cordero"])
def test_undamped_modes_are_independent_unless_repeated(correlation):
    form = combine.modal_form("double-sum", [1, 1, 2], 0.0, correlation=correlation)
    assert form.matrix.tolist() == [[1, 1, 0], [1, 1, 0], [0, 0, 1]]
    assert combine.modal([0.1 + 0.2, -0.3, 0], form) == 0


@given(st.integers(0, 1000), st.sampled_from(["cqc", "nrc-double-sum", "srss", "grouping"]))
def test_the_quadratic_form_with_the_residual_as_one_more_mode(seed, rule):
    random = np.random.default_rng(seed)
    form, alpha = combine.modal_form(rule, random.uniform(1, 3, 5)), np.r_[random.random(5), 1]
    r = random.normal(size=(6, 2, 3))
    periodic = np.sqrt(1 - alpha**2)
    matrix = np.outer(alpha, alpha) + np.outer(periodic, periodic) * np.pad(form.matrix, (0, 1))
    used = r if form.keeps_signs else np.abs(r)
    assert_close(
        combine.modal(r[:5], form, alpha=alpha[:5], residual=r[5]) ** 2,
        np.einsum("iab,ij,jab->ab", used, matrix, used),
    )
    if form.keeps_signs:
        x, y = r[:, 0], r[:, 1]
        cross = combine.cross(
            x[:5], y[:5], form, alpha_x=alpha[:5], alpha_y=alpha[:5], residual_x=x[5], residual_y=y[5]
        )
        assert_close(cross, np.einsum("ia,ij,ja->a", x, matrix, y))


def test_rigid_coefficients():
    assert_close(combine.alpha_gupta([1, 2, 4, 8, 9], 2, 8), [0, 0, 0.5, 1, 1])
    assert combine.alpha_asce_4_86([1.9, 2], 2).tolist() == [0, 1]
    assert_close(combine.alpha_lindley_yow([1, 5, 20], [0.5, 4, 0.9], 1.0, 3.0), [0, 0.25, 1])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: combine.modal_form("cqc", [1, 2], 5), "write 5 % as 0.05"),
        (lambda: combine.modal_form("mean", [1]), "unknown modal rule"),
        (lambda: combine.modal_form("double-sum", [1], correlation="rosenblueth"), "duration"),
        (lambda: combine.modal([1, 2, 3], combine.modal_form("srss", [1, 2])), "first axis"),
        (lambda: combine.modal([1, np.nan], combine.modal_form("srss", [1, 2])), "finite"),
        (lambda: combine.modal([1, -1], combine.ModalForm(np.array([[1, 2], [2, 1]]), True)), "negative"),
        (lambda: combine.cross([1], [1], combine.modal_form("abs", [1])), "keeps signs"),
        (lambda: combine.spatial("100-40-30", 1, 1), "unknown spatial rule"),
        (lambda: combine.spatial("cqc3", 1, 1), "needs Rxy"),
        (lambda: combine.spatial("cqc3", 1, 1, rxy=2), "larger in size"),
    ],
)
def test_misuse_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()


def form_in_radians(omega, zeta, **settings):
    return combine.modal_form("double-sum", np.array(omega) / (2 * np.pi), zeta, **settings)


def test_der_kiureghians_short_form_at_unequal_damping():
    # (ωi + ωj)² = 484, ωi² − ωj² = −44, ζi + ζj = 0.1 and ζi − ζj = −0.06.
    expected = 2 * 0.04 * (48.4 + 2.64) / (16 + 4.84)
    form = form_in_radians([10, 12], [0.02, 0.08], correlation="der-kiureghian")
    assert_close(form.matrix, [[1, expected], [expected, 1]])


@pytest.mark.parametrize(
    ("settings", "c"),
    [
        ({"correlation": "gupta-cordero"}, 0),
        ({"correlation": "gupta-cordero", "close_modes": True}, (0.16 - 0.5 * 0.05) * (1.4 - 0.44)),
        ({"correlation": "rosenblueth", "duration": 8}, 0.5),
    ],
)
def test_gupta_cordero_takes_each_modes_own_damping(settings, c):
    apart, width = 1.2 * 0.9936**0.5 - 0.9996**0.5, 0.02 * 1 + 0.08 * 1.2 + c
    form = form_in_radians([1, 1.2, 9], [0.02, 0.08, 0.2], **settings)
    assert form.matrix[0, 1] == pytest.approx(1 / (1 + (apart / width) ** 2))
