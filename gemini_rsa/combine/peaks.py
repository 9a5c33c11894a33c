"""From signed responses to peaks: over support groups, modes and directions.

An analysis and the combine command both come this way.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.combine.correlation import ModalForm
from gemini_rsa.combine.directions import spatial
from gemini_rsa.combine.quadratic import ModalResponses, Parts, product, split, square, square_of_1999
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.options import NEED_RXY, GroupRule, Options, Order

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
        return np.where(squares < 0, self.peaks, np.sqrt(np.abs(squares)))


def over_modes(
    responses: Sequence[ModalResponses], form: ModalForm, options: Options, with_cross: bool = False
) -> DirectionalPeaks:
    """Each direction's peak, with Rxy if the spatial rule needs it or `with_cross` asks for it."""
    squares = np.zeros((3, len(responses[0].modal)))
    if options.order == Order.DIRECTIONS_FIRST:
        squares[0] = square(_directions_first(responses, form, options.group_rule), form)
        return DirectionalPeaks(np.sqrt(squares))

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


def parts_by_axis(responses: Sequence[ModalResponses], form: ModalForm, rule: GroupRule) -> dict[int, Parts]:
    """For each excited axis, the periodic parts and the rigid part, each joined over the support groups."""
    joined = {}
    for axis, groups in _by_axis(responses).items():
        parts = [split(group, form) for group in groups]
        periodic, rigid = [part.periodic for part in parts], [part.rigid for part in parts]
        joined[axis] = Parts(_over_groups(periodic, rule), _over_groups(rigid, rule))
    return joined


def _directions_first(responses: Sequence[ModalResponses], form: ModalForm, rule: GroupRule) -> Parts:
    """The groups joined, and then the directions by SRSS, within each mode and within the residual."""

    def joined(term: Callable[[ModalResponses], Floats]) -> Floats:
        by_axis = [_over_groups(list(map(term, groups)), rule) for groups in _by_axis(responses).values()]
        return np.linalg.norm(by_axis, axis=0)

    periodic = joined(lambda own: split(own, form).periodic)
    rigid = joined(lambda own: own.modal * own.rigid_share)
    residual = joined(lambda own: own.residual)
    return Parts(periodic, residual + rigid.sum(axis=1))


def _by_axis(responses: Sequence[ModalResponses]) -> dict[int, list[ModalResponses]]:
    return {axis: [r for r in responses if r.axis == axis] for axis in sorted({r.axis for r in responses})}


def _over_groups(values: list[Floats], rule: GroupRule) -> Floats:
    """One group keeps its signs, as does an envelope, which is one motion. Several are joined by magnitude."""
    return values[0] if len(values) == 1 else _OVER_GROUPS[rule](values)
