"""From signed responses to peaks: over support groups, modes and directions.

An analysis and the combine command both come this way.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, assert_never

import numpy as np

from gemini_rsa.combine.correlation import ModalForm
from gemini_rsa.combine.directions import spatial
from gemini_rsa.combine.quadratic import (
    ModalResponses,
    Parts,
    product,
    split,
    square,
    square_of_1999,
    with_sets_summed,
)
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.compatibility import has_effect
from gemini_rsa.model.options import (
    NEED_RXY,
    AnchorJoin,
    AnchorRule,
    GroupRule,
    ModalRule,
    Options,
    Order,
    RigidSum,
)

MUCH = 0.1  # the share that the absolute sum of rigid parts may add without a warning
CANCELLING = 0.01  # where the algebraic sum gives less of the absolute than this, a percentage says nothing
EXCESS_HINT = "rigid parts move in phase with the ground: --rigid-sum algebraic adds them with their signs"

_OVER_GROUPS: dict[GroupRule, Callable[[list[Floats]], Floats]] = {
    GroupRule.ABSOLUTE_SUM: lambda values: np.abs(values).sum(axis=0),
    GroupRule.SRSS: lambda values: np.linalg.norm(values, axis=0),
}


class DirectionalPeaks(NamedTuple):
    """The modes combined, for each quantity."""

    peaks: Floats  # (3, quantities): for X, Y and Z. If directions came first, the first row holds them all
    cross: Floats | None = None  # Rxy of the two horizontal directions
    squares_of_1999: Floats | None = None  # like peaks, squared; they can be negative

    def peaks_of_1999(self) -> Floats:
        """The peaks by the arithmetic of GEMINI's 1999 program. Where that has no answer, the right one stands."""
        squares = self.peaks**2 if self.squares_of_1999 is None else self.squares_of_1999
        # A sum that cancels is 0, whichever sign its round-off has.
        return np.where(squares < -1e-6 * self.peaks**2, self.peaks, np.sqrt(np.maximum(squares, 0.0)))


def over_modes(
    responses: Sequence[ModalResponses], form: ModalForm, options: Options, with_cross: bool = False
) -> DirectionalPeaks:
    """Each direction's peak, with Rxy if the spatial rule needs it or `with_cross` asks for it."""
    squares = np.zeros((3, len(responses[0].modal)))
    if options.order == Order.DIRECTIONS_FIRST:
        squares[0] = square(_directions_first(responses, form, options), form)
        return DirectionalPeaks(np.sqrt(squares))

    by_axis = _by_axis(responses)
    if options.modal.needs_signs and len(by_axis) < len(responses):
        # Joining groups loses the signs, so each group's modes are combined first. There is then no Rxy.
        peaks = np.zeros_like(squares)
        for axis, groups in by_axis.items():
            of_groups = [np.sqrt(square(split(group, form), form)) for group in groups]
            peaks[axis] = _over_groups(of_groups, options.group_rule)
        return DirectionalPeaks(peaks)

    parts = parts_by_axis(responses, form, options.group_rule)
    for axis in parts:
        squares[axis] = square(parts[axis], form)
    if with_cross or options.spatial in NEED_RXY:
        x, y = options.horizontal
        both_respond = (squares[x] > 0) & (squares[y] > 0)
        rxy = product(parts[x], parts[y], form) if both_respond.any() else 0.0
        return DirectionalPeaks(np.sqrt(squares), cross=np.where(both_respond, rxy, 0.0))
    if options.differs_from_1999 and len(responses) == len(parts):  # that program had no support groups
        of_1999 = squares.copy()
        for own in responses:
            exact, rigid = squares[own.axis], parts[own.axis].rigid
            of_1999[own.axis] = square_of_1999(exact, rigid, own.residual, form.keeps_signs)
        return DirectionalPeaks(np.sqrt(squares), squares_of_1999=of_1999)
    return DirectionalPeaks(np.sqrt(squares))


def over_directions(options: Options, peaks: Floats, cross: Floats | None) -> Floats:
    """The peaks for X, Y and Z, joined by the options' spatial rule."""
    x, y, z = peaks[[*options.horizontal, options.vertical]]
    settings = {name: getattr(options, name) for name in ("gamma", "angle", "coherency")}
    return spatial(options.spatial, x, y, z, rxy=cross, **settings)


def over_anchors(unit_responses: Floats, movements: Floats, rule: AnchorRule) -> Floats:
    """The anchor part: the groups' movements joined along each axis by the rule, and the axes by SRSS.

    `unit_responses` are (quantities, movements), and `movements` are (movements, 3): their sizes along the axes.
    """
    match rule:
        case AnchorRule.ABSOLUTE_SUM:
            by_axis = np.abs(unit_responses) @ np.abs(movements)
        case AnchorRule.SRSS:
            by_axis = np.sqrt(unit_responses**2 @ movements**2)
        case AnchorRule.SIGNED:
            by_axis = unit_responses @ movements
        case _:
            assert_never(rule)
    return np.linalg.norm(by_axis, axis=1)


def with_anchors(inertial: Floats, anchors: Floats, rule: AnchorJoin) -> Floats:
    """The whole peak, from the magnitudes of its inertial and anchor parts."""
    match rule:
        case AnchorJoin.SRSS:
            return np.hypot(inertial, anchors)
        case AnchorJoin.ABSOLUTE_SUM:
            return inertial + anchors
        case _:
            assert_never(rule)


def sums_rigid_magnitudes(options: Options) -> bool:
    """Whether rigid parts lose their signs, under a rule that is not meant to be an upper bound anyway."""
    is_absolute = has_effect(options, "rigid_sum") and options.rigid_sum == RigidSum.ABSOLUTE
    return is_absolute and options.modal != ModalRule.ABSOLUTE_SUM


def is_excessive(absolute: Floats, algebraic: Floats) -> Bools:
    """Where the absolute sum of the rigid parts adds more than MUCH to the result of their algebraic sum."""
    return absolute > (1 + MUCH) * algebraic


def excess_in_words(where: str, absolute: float, algebraic: float) -> str:
    """What the absolute sum of the rigid parts adds to one result."""
    if algebraic < CANCELLING * absolute:
        return (
            f"the absolute sum of the rigid parts gives {absolute:.4g} for {where}, where they all but cancel"
        )
    return (
        f"the absolute sum of the rigid parts adds {100 * (absolute / algebraic - 1):.0f} % to {where}: "
        f"{absolute:.4g}, against {algebraic:.4g} with their signs"
    )


def parts_by_axis(responses: Sequence[ModalResponses], form: ModalForm, rule: GroupRule) -> dict[int, Parts]:
    """For each excited axis, the periodic parts and the rigid part, each joined over the support groups."""
    joined = {}
    for axis, groups in _by_axis(responses).items():
        parts = [split(group, form) for group in groups]
        periodic, rigid = [part.periodic for part in parts], [part.rigid for part in parts]
        joined[axis] = Parts(_over_groups(periodic, rule), _over_groups(rigid, rule))
    return joined


def _directions_first(responses: Sequence[ModalResponses], form: ModalForm, options: Options) -> Parts:
    """The groups joined, and then the directions by SRSS or absolute sum, within each mode and within the residual.

    A signed rigid part is summed before that, for each source, and is then joined as one more mode would be.
    """

    def joined(term: Callable[[ModalResponses], Floats]) -> Floats:
        by_axis = [
            _over_groups(list(map(term, groups)), options.group_rule)
            for groups in _by_axis(responses).values()
        ]
        return spatial(options.spatial, *by_axis)

    periodic = joined(lambda own: split(own, form).periodic)
    if form.signed_rigid_part:
        return Parts(periodic, joined(lambda own: split(own, form).rigid))
    rigid = joined(lambda own: with_sets_summed(own, form).modal * own.rigid_share)
    residual = joined(lambda own: own.residual)
    return Parts(periodic, residual + rigid.sum(axis=1))


def _by_axis(responses: Sequence[ModalResponses]) -> dict[int, list[ModalResponses]]:
    return {axis: [r for r in responses if r.axis == axis] for axis in sorted({r.axis for r in responses})}


def _over_groups(values: list[Floats], rule: GroupRule) -> Floats:
    """One group keeps its signs, as does an envelope, which is one motion. Several are joined by magnitude."""
    return values[0] if len(values) == 1 else _OVER_GROUPS[rule](values)
