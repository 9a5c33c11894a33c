"""Design combinations: each force's own extreme first, and then every set of signs."""

from dataclasses import replace

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.loading import Loading
from gemini_rsa.analysis.responses import Quantities
from gemini_rsa.combine.signs import permutation_share, permutations_with_anchors, signs
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.results import Case, DesignSets


def design_sets(
    request: DesignRequest, forces: Quantities, cases: list[Case], loading: Loading
) -> DesignSets:
    """The static part and the extreme of each force asked for, with the 2^M signs and any 24 permutations."""
    rows = np.array(request.elements) - 1
    columns = [forces.type.names.index(name) for name in request.forces]
    chosen = np.ix_(rows, columns)
    extreme = cases[-1].table(forces.kind, forces.group).shown[chosen]
    static = np.zeros_like(extreme)
    if request.static_case:
        static = cases[request.static_case - 1].table(forces.kind, forces.group).shown[chosen]
    permutations = None
    if request.permutations:
        responses = forces.evaluate(loading.states, rows)[:, columns].reshape(extreme.size, -1)
        directions = loading.combination.directions(responses)
        peaks = directions.peaks_of_1999() if loading.combination.options.legacy else directions.peaks
        x, y, z = peaks.reshape(3, *extreme.shape) * (extreme != 0)
        permutations = combine.permutations(
            x, y, z, permutation_share(loading.combination.options.spatial)
        ).swapaxes(0, 1)
    design = DesignSets(request, forces.kind, static, extreme, signs(len(columns)), permutations)
    if permutations is None:
        return design
    anchors = loading.combination.anchor_part(responses).reshape(extreme.shape) * (extreme != 0)
    if not anchors.any():
        return design
    whole = permutations_with_anchors(permutations, anchors, loading.combination.options.anchor_join)
    return replace(design, permutations=whole, inertial=permutations, anchors=anchors)
