import re

import numpy as np
import pytest

from gemini_rsa.report.html.curves import curve_figure
from gemini_rsa.report.sheets.sheet import Band, Curve, CurveChart


def test_a_power_law_is_straight_on_logarithmic_axes_which_leave_out_zero():
    x = np.array([0, 0.1, 1, 10])
    curves = [Curve("<b>", x, x**2), Curve("<b>", x, x), Curve("", x, x)]
    figure = curve_figure(CurveChart("", "", "", curves, [Band("zone", x, x, 2 * x)], log_x=True, log_y=True))
    path = re.search(r'class="series s0" d="M([^"]*)"', figure.picture)[1]
    first, middle, last = np.unique(np.array(path.split(), float).reshape(-1, 2), axis=0)
    assert middle == pytest.approx((first + last) / 2, abs=0.1) and last[1] < first[1]
    assert [label for _, label in figure.key] == ["zone", "<b>"]


@pytest.mark.parametrize("is_log", [False, True])
@pytest.mark.parametrize("values", [[], [0.0], [2.0], [np.nan, 1.0]])
def test_next_to_nothing_can_be_drawn(values, is_log):
    curve = Curve("a", np.array(values), np.array(values))
    picture = curve_figure(CurveChart("", "", "", [curve], log_x=is_log, log_y=is_log)).picture
    assert "nan" not in picture and "inf" not in picture
