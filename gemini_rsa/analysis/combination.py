"""From the responses in each state to combined peaks: over support groups, modes and directions."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gemini_rsa import combine
from gemini_rsa.combine import quadratic
from gemini_rsa.combine.directions import NEED_RXY
from gemini_rsa.combine.quadratic import Parts
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.options import Correlation, GroupRule, Options, Order, Residual
from gemini_rsa.model.results import SpectralInput


class DirectionalPeaks(NamedTuple):
    """The modes combined, for each quantity."""

    peaks: Floats  # (3, quantities): for X, Y and Z
    cross: Floats | None = None  # Rxy of the two horizontal directions
    squares_of_1999: Floats | None = None  # like peaks, squared; they can be negative

    def peaks_of_1999(self) -> Floats:
        """Where the 1999 arithmetic has no answer, the right one stands."""
        squares = self.peaks**2 if self.squares_of_1999 is None else self.squares_of_1999
        return np.where(squares < 0, self.peaks, np.sqrt(np.abs(squares)))


@dataclass(frozen=True, eq=False)
class Combination:
    """The rules of one problem.

    Its responses have shape (quantities, states). The states are the modes at unit amplitude, then a residual
    for each source if residuals are used, then the anchor movements.
    """

    options: Options
    form: combine.ModalForm
    omega: Floats
    shaking: tuple[SpectralInput, ...]
    anchors: Floats = field(default_factory=lambda: np.zeros((0, 3)))  # each one's size along X, Y and Z

    def amplitude(self, shaking: SpectralInput) -> Floats:
        return shaking.participation * shaking.sa / self.omega**2

    def directions(self, responses: Floats, with_cross: bool = False) -> DirectionalPeaks:
        unit = responses if self.form.keeps_signs else np.abs(responses)
        if self.options.order == Order.DIRECTIONS_FIRST:
            joined = quadratic.square(self._directions_first(np.abs(unit)), self.form)
            return DirectionalPeaks(np.sqrt([joined, 0 * joined, 0 * joined]))
        parts = [self._parts(unit, axis) for axis in range(3)]
        squares = np.array([quadratic.square(part, self.form) for part in parts])
        cross, of_1999 = None, None
        if with_cross or self.options.spatial in NEED_RXY:
            first, second = (parts[axis] for axis in self.options.horizontal)
            cross = quadratic.product(first, second, self.form)
            cross[(squares[self.options.horizontal] == 0).any(axis=0)] = 0.0
        elif differs_from_1999(self.options) and self._one_source_an_axis:
            of_1999 = squares.copy()
            for column, shaking in enumerate(self.shaking, len(self.omega)):
                at = shaking.axis
                of_1999[at] = quadratic.square_of_1999(
                    squares[at], parts[at].rigid, unit[:, column], self.form.keeps_signs
                )
        return DirectionalPeaks(np.sqrt(squares), cross, of_1999)

    @cached_property
    def whole_form(self) -> tuple[Floats, combine.ModalForm] | None:
        """Where SRSS joins directions that each are a quadratic form, their sum is one too, at a third of the work.

        It acts on the states times these weights.
        """
        options = self.options
        plain = options.spatial == "srss" and options.order == Order.MODES_FIRST and self._one_source_an_axis
        if not plain or differs_from_1999(options) or options.correlation == Correlation.GIVEN:
            return None
        states = len(self.omega) + len(self.shaking) * (options.residual != Residual.NONE) + len(self.anchors)
        parts = [self._parts(np.eye(states), axis) for axis in range(3)]
        matrix = sum(p.periodic @ self.form.matrix @ p.periodic.T + np.outer(p.rigid, p.rigid) for p in parts)
        weights = np.sqrt(np.diag(matrix))
        both = np.outer(weights, weights)
        return weights, combine.ModalForm(matrix / np.where(both > 0, both, 1.0), self.form.keeps_signs)

    @property
    def _one_source_an_axis(self) -> bool:
        return len({shaking.axis for shaking in self.shaking}) == len(self.shaking)

    def anchor_part(self, responses: Floats) -> Floats:
        """By absolute sum over the groups, and SRSS over the directions."""
        moved = responses[:, responses.shape[1] - len(self.anchors) :]
        return np.linalg.norm(np.abs(moved) @ np.abs(self.anchors), axis=1)

    def _weights(self, shaking: SpectralInput) -> tuple[Floats, Floats]:
        """What turns unit modal responses into periodic and rigid parts."""
        amplitude = self.amplitude(shaking) if self.form.keeps_signs else np.abs(self.amplitude(shaking))
        # The static response to the ZPA stands for the rigid parts of all modes.
        counted = self.options.residual != Residual.STATIC_ZPA
        return amplitude * np.sqrt(1 - shaking.alpha**2), amplitude * shaking.alpha * counted

    def _residual(self, unit: Floats, source: int) -> Floats:
        if self.options.residual == Residual.NONE:
            return np.zeros(len(unit))
        return unit[:, len(self.omega) + source]

    def _over_groups(self, values: list[Floats], shape: int) -> Floats:
        """One group keeps its signs. Several are joined by magnitude."""
        if len(values) == 1:
            return values[0]
        stacked = np.reshape(values, (len(values), shape))
        by_srss = self.options.group_rule == GroupRule.SRSS
        return np.sqrt((stacked**2).sum(axis=0)) if by_srss else np.abs(stacked).sum(axis=0)

    def _parts(self, unit: Floats, axis: int) -> Parts:
        modal = unit[:, : len(self.omega)]
        weights = {at: self._weights(s) for at, s in enumerate(self.shaking) if s.axis == axis}
        periodic = self._over_groups([periodic for periodic, _ in weights.values()], len(self.omega))
        rigid = [modal @ rigid + self._residual(unit, at) for at, (_, rigid) in weights.items()]
        return Parts(modal * periodic, self._over_groups(rigid, len(unit)))

    def _directions_first(self, unit: Floats) -> Parts:
        """The directions joined by SRSS within each mode, and within the residual."""
        modal = unit[:, : len(self.omega)]

        def join(values: list[Floats], shape: int) -> Floats:
            by_axis = (
                [v for v, s in zip(values, self.shaking, strict=True) if s.axis == at] for at in range(3)
            )
            return np.linalg.norm([self._over_groups(own, shape) for own in by_axis], axis=0)

        periodic, rigid = (
            join([self._weights(s)[part] for s in self.shaking], len(self.omega)) for part in (0, 1)
        )
        residual = join([self._residual(unit, at) for at in range(len(self.shaking))], len(unit))
        return Parts(modal * periodic, modal @ rigid + residual)


def differs_from_1999(options: Options) -> bool:
    return options.modal.is_double_sum and options.residual == Residual.MISSING_MASS


def over_directions(options: Options, peaks: Floats, cross: Floats | None) -> Floats:
    x, y = peaks[options.horizontal]
    return combine.spatial(
        options.spatial,
        x,
        y,
        peaks[options.vertical],
        rxy=cross,
        gamma=options.gamma,
        angle=options.angle,
        coherency=options.coherency,
    )
