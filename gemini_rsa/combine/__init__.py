"""Modal and directional combination rules on plain arrays, for the results of any program.

Modes run along the first axis of a response array, and the other axes are the quantities.

>>> from gemini_rsa import combine
>>> form = combine.modal_form("ten-percent", frequency_hz=[2.0, 2.1, 9.0])
>>> print(combine.modal([20.0, -10.0, 40.0], form))
50.0
>>> print(combine.spatial("100-40-40", 100.0, 200.0, 500.0))
620.0
"""

from gemini_rsa.combine.coherency import coherency_exceeded, equivalent_percentage
from gemini_rsa.combine.correlation import ModalForm, modal_form
from gemini_rsa.combine.directions import critical_angle, lopez_bounds, spatial
from gemini_rsa.combine.ellipsoid import concurrent, farthest_point, peak_weights, response_matrix
from gemini_rsa.combine.quadratic import cross, modal
from gemini_rsa.combine.rigid import alpha_asce_4_86, alpha_gupta, alpha_lindley_yow
from gemini_rsa.combine.signs import permutations, sign_sets

__all__ = [
    "ModalForm",
    "alpha_asce_4_86",
    "alpha_gupta",
    "alpha_lindley_yow",
    "coherency_exceeded",
    "concurrent",
    "critical_angle",
    "cross",
    "equivalent_percentage",
    "farthest_point",
    "lopez_bounds",
    "modal",
    "modal_form",
    "peak_weights",
    "permutations",
    "response_matrix",
    "sign_sets",
    "spatial",
]
