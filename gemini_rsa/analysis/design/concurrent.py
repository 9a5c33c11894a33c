"""The state of the structure in which a response is at its peak, and so the others that act with it."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.spectrum.combination import Combination
from gemini_rsa.combine.quadratic import Parts, split
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.compatibility import Conflict
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import AnchorJoin, AnchorRule, GroupRule, Options, Order


def obstacles(excitation: Excitation, options: Options) -> Iterator[Conflict]:
    """Each rule under which R² is no quadratic form in the signed responses, so that no one state has the peak."""
    if not options.modal.keeps_signs:
        yield ("modal",), f"modal {options.modal} drops the modes' signs: use cqc, double-sum or srss"
    if options.spatial == "cqc3" and options.angle is None:
        yield ("spatial", "angle"), "spatial cqc3 takes each force at its own critical angle: give an angle"
    elif options.spatial not in ("srss", "cqc3"):
        yield ("spatial",), f"spatial {options.spatial} is no one motion: use srss, or cqc3 at a given angle"
    if options.order == Order.DIRECTIONS_FIRST:
        yield ("order",), f"order {options.order} drops the modes' signs"
    if options.legacy and options.differs_from_1999:
        yield ("legacy",), "legacy arithmetic gives peaks that no state of the structure has"
    groups, axes = excitation.support_groups, range(len(AXES))
    shaken = [
        sum(bool(g.spectra[axis] and excitation.direction_factors[axis]) for g in groups) for axis in axes
    ]
    moved = [sum(bool(g.movement[axis]) for g in groups) for axis in axes]
    if max(shaken) > 1 and options.group_rule == GroupRule.ABSOLUTE_SUM:
        yield ("group_rule",), "group-rule abs drops the groups' signs: use srss or envelope"
    if max(moved) > 1 and options.anchor_rule == AnchorRule.ABSOLUTE_SUM:
        yield ("anchor_rule",), "anchor-rule abs drops the movements' signs: use srss or signed"
    if any(moved) and options.anchor_join == AnchorJoin.ABSOLUTE_SUM:
        yield ("anchor_join",), "anchor-join abs drops the signs of the two parts: use srss"


def state_weights(combination: Combination, responses: Floats, peaks: Floats) -> Floats:
    """(quantities, states): the factors on the states that add up to each quantity's positive peak.

    R² = rᵀQ r, where r are a quantity's responses in the states, and the factors are Q r / R. Another quantity b
    then has the value bᵀQ r / R = X_ab / R. Where `peaks` is 0, so are the factors.
    """
    weights = np.zeros_like(responses)
    for unit in _independent_motions(combination, responses.shape[1]):
        weights += np.outer(responses @ unit.rigid, unit.rigid)
        weights += responses @ unit.periodic @ combination.form.matrix @ unit.periodic.T
    return weights / np.where(peaks > 0, peaks, np.inf)[:, None]


def _independent_motions(combination: Combination, states: int) -> Iterator[Parts]:
    """For each motion whose square adds to R², the parts of a quantity that is 1 in one state and 0 in the rest."""
    options, unit = combination.options, np.eye(states)
    sources = [(own.axis, split(own, combination.form)) for own in combination.by_source(unit)]
    if options.spatial == "cqc3":  # the major component at the angle, and the minor one across it
        assert options.angle is not None
        x, y = (dict(sources)[axis] for axis in options.horizontal)
        cosine, sine = np.cos(np.radians(options.angle)), np.sin(np.radians(options.angle))
        for of_x, of_y in ((cosine, sine), (-options.gamma * sine, options.gamma * cosine)):
            yield Parts(of_x * x.periodic + of_y * y.periodic, of_x * x.rigid + of_y * y.rigid)
        sources = [(axis, parts) for axis, parts in sources if axis == options.vertical]
    yield from (parts for _, parts in sources)

    sizes = combination.anchors  # those of one axis act as one if they keep their signs, and else each alone
    together = sizes if options.anchor_rule == AnchorRule.SIGNED else np.diag(sizes.sum(axis=1))
    for moved in (unit[:, states - len(sizes) :] @ together).T:
        yield Parts(np.zeros((states, len(combination.omega))), moved)
