"""The inertial and anchor parts of a spectrum case, apart: piping codes hold them to different limits."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.states import States
from gemini_rsa.analysis.spectrum.case import spectrum_case
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.model.results import Case
from gemini_rsa.model.structure import Structure


def part_cases(structure: Structure, loading: Loading, wanted: Sequence[Quantities]) -> tuple[Case, ...]:
    """The spectrum case with only the shaking, and with only the anchor movements. None, if no anchor moves."""
    states, movements = loading.states, len(loading.combination.anchors)
    if not movements:
        return ()
    is_anchor, cases = np.arange(states.columns) >= states.columns - movements, []
    for later, (kind, acts) in enumerate({"inertial": ~is_anchor, "anchors": is_anchor}.items(), 1):
        alone = States(*(values * acts for values in states.dynamic))
        case, _ = spectrum_case(structure, loading._replace(states=alone), wanted)
        tables = tuple(replace(table, angle=None) for table in case.tables)
        cases.append(Case(case.number + later, kind, tables))
    return tuple(cases)
