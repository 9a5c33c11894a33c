"""The rules at the ends of their ranges."""

import numpy as np
import pytest

from gemini_rsa import InputError, combine
from gemini_rsa.combine.repeated import lead_modes


@pytest.mark.parametrize(("count", "expected"), [(12, [0] * 12), (13, [0] * 5 + [5] * 8)])
def test_a_chain_is_cut_once_its_last_mode_is_over_a_thousandth_above_its_first(count, expected):
    """Twelve modes span 0.0925 %, and thirteen 0.1008 %. The widest gap follows the fifth."""
    steps = np.array([0, 8.3, 8.3, 8.3, 8.3, 9.5, 8.3, 8.3, 8.3, 8.3, 8.3, 8.3, 8.3]) * 1e-5
    assert lead_modes(5 * (1 + np.cumsum(steps[:count]))).tolist() == expected


def test_with_no_zpa_lindley_yow_finds_nothing_rigid_even_where_sa_is_zero():
    assert combine.alpha_lindley_yow([2, 10, 30], [3, 1, 0], 0.0, 2.0).tolist() == [0, 0, 0]


def test_a_percentage_rule_goes_up_to_the_absolute_sum_and_no_further():
    assert combine.spatial("100-100-100", 3, -4, 5) == 12
    with pytest.raises(InputError, match="unknown spatial rule"):
        combine.spatial("100-400-400", 3, -4, 5)
