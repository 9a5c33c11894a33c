"""From the ground's motion to that of a few nodes: all that floor spectra need of a solved model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gemini_rsa.analysis.history import Shaker
from gemini_rsa.analysis.response.quantities import MODAL_ROUND_OFF
from gemini_rsa.model.arrays import TRANSLATIONS, Bools, Floats
from gemini_rsa.motion.response import oscillator_state

_RINGING = 6.0  # ζωt, after which a free vibration is down to 0.25 %
_SAMPLES_AT_ONCE = 2**23  # of all the histories in hand: 64 MB
_MODES_AT_ONCE = 16


@dataclass(frozen=True, eq=False)
class Transfer:
    """The modes that move some freedoms, which are the X, Y and Z of each node in turn. It is small to send."""

    omega: Floats  # (modes,)
    damping: Floats  # (modes,)
    participation: Floats  # (modes, axes): Γ
    shapes: Floats  # (freedoms, modes): φ
    influence: Floats  # (freedoms, axes): r, which is 1 along the ground's motion and 0 across it

    @property
    def residual(self) -> Floats:
        """(freedoms, axes): r − ΣΓφ, the share that the modes miss and that follows the ground."""
        return self.influence - self.shapes @ self.participation

    @property
    def is_rigid(self) -> Bools:
        """For each freedom, whether no mode moves it, as at a support."""
        return np.count_nonzero(self.shapes, axis=1) == 0

    @property
    def ringing(self) -> float:
        """For how many seconds the structure rings once the ground is still. Tuned equipment gains all the while."""
        return float((_RINGING / (self.damping * self.omega)).max(initial=0.0))

    def histories(self, ground: Floats, dt: float) -> Iterator[Floats]:
        """The absolute accelerations under `ground` (axes, steps), some freedoms at a time.

        Each is residual · ground − Σ φ (ω²q + 2ζωq̇), where q̈ + 2ζωq̇ + ω²q = −Γ · ground.
        """
        at_once, modes = max(3, _SAMPLES_AT_ONCE // ground.shape[1]), range(len(self.omega))
        for first in range(0, len(self.shapes), at_once):
            rows = slice(first, first + at_once)
            absolute = self.residual[rows] @ ground
            for start in modes[::_MODES_AT_ONCE]:
                some = modes[start : start + _MODES_AT_ONCE]
                absolute -= self.shapes[rows, some] @ [self._restoring(mode, ground, dt) for mode in some]
            yield absolute

    def _restoring(self, mode: int, ground: Floats, dt: float) -> Floats:
        omega, zeta = self.omega[mode], self.damping[mode]
        q, velocity = oscillator_state(self.participation[mode] @ ground, dt, omega, zeta)
        return omega**2 * q + 2 * zeta * omega * velocity


def transfer_to(nodes: Sequence[int], model: Shaker) -> Transfer:
    """For these nodes, by number. A Γφ that is only round-off is 0, so that a symmetric model stays so."""
    modes, axes = model.basis.modes, list(model.axes)
    participation = modes.participation[:, axes]
    shapes = modes.shapes[np.array(nodes) - 1, TRANSLATIONS].reshape(3 * len(nodes), -1)
    shapes = shapes * (np.abs(shapes) * np.abs(participation).max(axis=1) > MODAL_ROUND_OFF)
    felt, influence = shapes.any(axis=0), np.tile(np.eye(3)[:, axes], (len(nodes), 1))
    return Transfer(modes.omega[felt], model.damping[felt], participation[felt], shapes[:, felt], influence)
