"""Spectra, damping and rigid response, on oscillators whose answers can be written down."""

from dataclasses import replace

import numpy as np
import pytest
from builders import SPECTRUM, assert_close, codes, flat, frame, solve, springs, structure

from gemini_rsa import GeminiError, InputError
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.model.options import Interpolation, ModalRule, Residual, Rigid


def oscillators(*hertz):
    """Unit masses on springs along X, so that each spring's force is Sa at its frequency."""
    count = len(hertz)
    group = springs([(at, count) for at in range(count)], (2 * np.pi * np.array(hertz)) ** 2)
    xyz = [(at + 1, 0, 0) for at in range(count)] + [(0, 0, 0)]
    return structure(xyz, [group], {count: "111111"}, {at: [1, 0, 0, 0, 0, 0] for at in range(count)})


def shaken(hertz, *spectra, **options):
    return solve(oscillators(*hertz), len(hertz), spectra, (1, 0, 0), **options)


def sa(hertz, *spectra, **options):
    return shaken(hertz, *spectra, **options).cases[0].groups[0].values[:, 0]


def table(*points, damping=0.05, **more):
    return Spectrum("", np.array(points, float), damping, **more)


def test_interpolation():
    rising = table((0, 1), (0.25, 2), (1, 8 * 4))
    assert_close(sa([2, 8], rising), [12, 1.5])
    assert_close(sa([2, 8], rising, interpolation=Interpolation.LOG_LOG), [8, 1.5])
    assert_close(sa([2], table((4, 2), (1, 32), in_hertz=True, ordinate_scale=2, unit_factor=5)), [120])
    assert_close(sa([2], table((0, 0), (1, 6), ordinate=Ordinate.DISPLACEMENT)), [3 * (4 * np.pi) ** 2])
    assert_close(sa([2], table((0.1, 5), (1, 5), ordinate=Ordinate.VELOCITY)), [5 * 4 * np.pi])


def test_outside_the_table_the_end_value_holds_with_a_warning():
    result = shaken([0.5, 2, 20], table((0.25, 2), (1, 32)))
    assert_close(result.shaking[0].sa, [32, 12, 2])
    assert result.diagnostics[0].message.endswith("modes 1, 3")


def test_damping_by_mode_in_a_family():
    family = [
        replace(flat(value), damping=zeta, family=1) for value, zeta in ((4, 0.07), (10, 0.02), (7, 0.05))
    ]
    assert_close(sa([1, 3, 9], *family, damping=[0.03, 0.05, 0.06]), [9, 7, 5.5])
    result = shaken([1], *family, damping=0.1)
    assert (result.shaking[0].sa.tolist(), codes(result)) == ([4], ["W413"])


def test_derived_values_and_their_origins():
    spectrum = table((0.02, 1.0), (0.04, 1.005), (0.1, 2.0), (0.4, 3.0), (2.0, 1.2))
    (shaking,) = shaken([1, 5, 30], spectrum, rigid=Rigid.GUPTA, cutoff_spectrum=(1, 0, 0)).shaking
    assert_close(
        [shaking.f1.value, shaking.cutoff.value, shaking.f2.value, shaking.zpa.value],
        [1.25, 25, 51.25 / 3, 1.005],
    )
    assert_close(shaking.alpha, [0, np.log(4) / np.log(51.25 / 3.75), 1])
    assert "spectrum 1 is flat" in shaking.cutoff.origin
    (shaking,) = shaken([1, 10, 40], spectrum, rigid=Rigid.LINDLEY_YOW, zpa=(1.1, 0, 0)).shaking
    assert_close(shaking.alpha, [0, 0.55, 1])
    assert shaking.f1.value == pytest.approx(2.5)


def test_f1_above_f2_is_refused():
    with pytest.raises(InputError, match="f1 below f2"):
        shaken([1], SPECTRUM, rigid=Rigid.GUPTA, f1=(40.0,) * 3)


def test_the_residual_restores_a_stiff_support_where_the_1999_arithmetic_loses_it():
    def run(**options):
        return solve(oscillators(2, 100), 1, [SPECTRUM], (1, 0, 0), **options)

    assert codes(run()) == ["W410"]
    rules = {"modal": ModalRule.DOUBLE_SUM, "residual": Residual.MISSING_MASS, "zpa": (3.0,) * 3}
    assert_close(run(**rules).cases[0].groups[0].values[:, 0], [9, 3])
    assert run(**rules).cases[0].base_shear[0] == pytest.approx(np.hypot(9, 3))
    assert_close(run(**rules, legacy=True).cases[0].groups[0].values[:, 0], [9, 0])
    assert "-100 %" in run(**rules).diagnostics[0].message


@pytest.mark.parametrize(
    ("rule", "square"), [(ModalRule.DOUBLE_SUM, None), (ModalRule.NRC_DOUBLE_SUM, 9 + 18)]
)
def test_legacy_with_a_rigid_mode(rule, square):
    result = solve(
        oscillators(50, 100),
        1,
        [SPECTRUM],
        (1, 0, 0),
        modal=rule,
        residual=Residual.MISSING_MASS,
        zpa=(3.0,) * 3,
        legacy=True,
    )
    # The signed sum is 9 − 18, so Eq. 40 stands for it.
    assert result.cases[0].base_shear[0] ** 2 == pytest.approx(square or 36)
    assert ("W415" in codes(result)) == (square is None)


def test_warnings():
    assert codes(shaken([2, 2.4], SPECTRUM)) == ["W411"]
    assert codes(shaken([2, 2.4], replace(SPECTRUM, damping=0.02), damping=0.02)) == []
    assert codes(shaken([2, 2.4], SPECTRUM, modal=ModalRule.GROUPING)) == []
    assert codes(solve(oscillators(1, 3), 1, [SPECTRUM], (1, 0, 0), residual=Residual.MISSING_MASS)) == [
        "W416"
    ]
    assert codes(shaken([2], SPECTRUM, residual=Residual.MISSING_MASS, zpa=(0.3, 0, 0))) == ["W414"]
    assert codes(solve(oscillators(2), 1, [SPECTRUM], (0, 1, 0))) == ["W418"]
    rippled = table((0.03, 3), (0.2, 9), (1.5, 1), (2, 1.1), (4, 0.5))
    assert codes(shaken([0.7], rippled, rigid=Rigid.LINDLEY_YOW)) == ["W419"]
    assert codes(shaken([0.7], rippled, rigid=Rigid.LINDLEY_YOW, f1=(5.0,) * 3)) == []


def test_overflow_is_an_error_and_not_a_result():
    with pytest.raises(GeminiError, match=r"too large.* to compute with"):
        solve(frame(1, 1, 1), 3, [replace(SPECTRUM, unit_factor=1e300)])
