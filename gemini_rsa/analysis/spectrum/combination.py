"""The rules of one problem, applied to the responses in its states."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gemini_rsa.combine.correlation import ModalForm
from gemini_rsa.combine.peaks import DirectionalPeaks, over_anchors, over_modes, parts_by_axis, with_anchors
from gemini_rsa.combine.quadratic import ModalResponses, Parts, products_of_pairs, square
from gemini_rsa.combine.repeated import lead_modes, repeated_sets
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.options import Correlation, Options, Order, Residual
from gemini_rsa.model.results import SpectralInput


@dataclass(frozen=True, eq=False)
class Combination:
    """The rules of one problem.

    Its responses have shape (quantities, states). The states are the modes at unit amplitude, then a residual
    for each source if residuals are used, then the anchor movements.
    """

    options: Options
    form: ModalForm
    omega: Floats
    inputs: tuple[SpectralInput, ...]  # one for each source
    anchors: Floats  # (movements, 3): each one's size along X, Y and Z

    def by_source(self, responses: Floats) -> list[ModalResponses]:
        """Each source's signed responses: its residual, and each mode's at the amplitude Γ Sa / ω²."""
        modes, rule, found = len(self.omega), self.options.residual, []
        for column, own in enumerate(self.inputs, start=modes):
            modal = responses[:, :modes] * (own.participation * own.sa / self.omega**2)
            residual = np.zeros(len(responses)) if rule == Residual.NONE else responses[:, column]
            found.append(ModalResponses(own.axis, modal, own.alpha, residual, rule == Residual.STATIC_ZPA))
        return found

    def directions(self, responses: Floats, with_cross: bool = False) -> DirectionalPeaks:
        """The support groups and the modes combined, for each direction."""
        return over_modes(self.by_source(responses), self.form, self.options, with_cross)

    def anchor_part(self, responses: Floats) -> Floats:
        """The response to the anchor movements alone."""
        moved = responses[:, responses.shape[1] - len(self.anchors) :]
        return over_anchors(moved, self.anchors, self.options.anchor_rule)

    def total(self, inertial: Floats, anchors: Floats) -> Floats:
        """The inertial and anchor parts joined."""
        return with_anchors(inertial, anchors, self.options.anchor_join)

    @cached_property
    def is_one_form(self) -> bool:
        """Whether Rx² + Ry² + Rz² is all that is wanted, and is a quadratic form in the states' responses."""
        options = self.options
        by_srss = options.spatial == "srss" and options.order == Order.MODES_FIRST
        has_groups = len({own.axis for own in self.inputs}) < len(self.inputs)
        # Given coefficients can make one direction's square negative, which the sum would hide.
        needs_each_direction = options.differs_from_1999 or options.correlation == Correlation.GIVEN
        # The form takes the magnitude of each state's response, so it cannot first add some with their signs.
        adds_signed = self.form.signed_rigid_part or bool(repeated_sets(lead_modes(self.omega)))
        is_quadratic = (self.form.keeps_signs or not adds_signed) and not self.form.largest_apart
        return by_srss and is_quadratic and not has_groups and not needs_each_direction

    def by_whole_form(self, responses: Floats) -> Floats:
        """√(Rx² + Ry² + Rz²) in one double sum, at a third of the work. It holds only if `is_one_form`."""
        peak_of_state, correlation = self._whole_form
        terms = (responses if self.form.keeps_signs else np.abs(responses)) * peak_of_state
        return np.sqrt(square(Parts(periodic=terms, rigid=np.zeros(len(terms))), correlation))

    @cached_property
    def _whole_form(self) -> tuple[Floats, ModalForm]:
        """s and ρ of Rx² + Ry² + Rz² = Σ Σ ρₖₗ (sₖrₖ)(sₗrₗ), where rₖ is a quantity's response in state k.

        Take for each state a quantity that is 1 in it and 0 in the others. Their products, summed over the
        directions, are Xₖₗ. Then sₖ = √Xₖₖ and ρₖₗ = Xₖₗ / (sₖsₗ), so that `square` sees each term's true size.
        """
        residuals = 0 if self.options.residual == Residual.NONE else len(self.inputs)
        unit_responses = np.eye(len(self.omega) + residuals + len(self.anchors))
        parts = parts_by_axis(self.by_source(unit_responses), self.form, self.options.group_rule)
        products = np.sum([products_of_pairs(own, self.form) for own in parts.values()], axis=0)
        peak_of_state = np.sqrt(np.diag(products))
        scale = np.outer(peak_of_state, peak_of_state)
        return peak_of_state, ModalForm(products / np.where(scale > 0, scale, 1.0), self.form.keeps_signs)
