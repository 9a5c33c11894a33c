"""Design combinations: each force's own extreme first, and then every set of signs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.design.concurrent import state_weights
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.combine.signs import permutation_share, permutations_with_anchors, signs
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.results import Case, DesignSets


def design_sets(
    request: DesignRequest, forces: Quantities, cases: list[Case], loading: Loading
) -> DesignSets:
    """The static part and the extreme of each force asked for, with the 2^M signs and any 24 permutations."""
    columns = np.array([forces.type.names.index(name) for name in request.forces])
    seismic = cases[-1].table(forces.kind, forces.group)
    rows = seismic.rows_of(request.rows)
    chosen = np.ix_(rows, columns)
    extreme = seismic.values[chosen]
    static = static_round_off = np.zeros_like(extreme)
    if request.static_case:
        table = cases[request.static_case - 1].table(forces.kind, forces.group)
        static, static_round_off = table.values[chosen], table.round_off[chosen]
    permutations = concurrent = None
    if request.permutations or request.concurrent:
        by_element = forces.evaluate(loading.states, rows)[:, columns]
        responses = by_element.reshape(extreme.size, -1)
    if request.concurrent:  # a force that is round-off has no peak for others to act with
        weights = state_weights(loading.combination, responses, seismic.shown[chosen].ravel())
        concurrent = weights.reshape(by_element.shape) @ by_element.mT
    if request.permutations:
        directions = loading.combination.directions(responses)
        peaks = directions.peaks_of_1999() if loading.combination.options.legacy else directions.peaks
        x, y, z = peaks.reshape(3, *extreme.shape)
        permutations = combine.permutations(
            x, y, z, permutation_share(loading.combination.options.spatial)
        ).swapaxes(0, 1)
    round_off = static_round_off, seismic.round_off[chosen]
    design = DesignSets(
        request,
        forces.kind,
        static,
        extreme,
        signs(len(columns)),
        round_off,
        permutations,
        concurrent=concurrent,
    )
    if permutations is None:
        return design
    anchors = loading.combination.anchor_part(responses).reshape(extreme.shape)
    if not anchors.any():
        return design
    whole = permutations_with_anchors(permutations, anchors, loading.combination.options.anchor_join)
    return replace(design, permutations=whole, inertial=permutations, anchors=anchors)


def impossible_ellipsoids(designs: Sequence[DesignSets]) -> Iterator[Diagnostic]:
    """Warn if a force comes out above its own peak, as under coefficients that are no true correlation."""
    for number, design in enumerate((design.shown for design in designs), 1):
        _, round_off = design.round_off
        limit = 1.001 * design.extreme + round_off
        if design.concurrent is not None and (np.abs(design.concurrent) > limit[:, None]).any():
            message = (
                f"in design {number} a concurrent force is above its own peak: "
                "the coefficients of the double sum are not a possible correlation of these modes"
            )
            yield Diagnostic("W466", message, hint="give --modal cqc")
