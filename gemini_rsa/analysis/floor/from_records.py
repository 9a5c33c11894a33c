"""Floor spectra from sets of records: one set's, and their mean and scatter.

A table of Sa has the shape (freedoms, dampings, frequencies + 1). Its last frequency is infinite: the ZPA.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.floor.oscillators import spectra_of
from gemini_rsa.analysis.floor.transfer import Transfer
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.floor import CONFIDENCE, Scatter
from gemini_rsa.model.record import Record
from gemini_rsa.motion.components import require_one_step
from gemini_rsa.motion.matching import AIM, Target, matched_set
from gemini_rsa.motion.response import refined

RecordSet = Callable[
    [], Sequence[Record]
]  # reads or makes the components, in model units, when they are needed


class SetSpectra(NamedTuple):
    """What one set of records gives."""

    floors: Floats  # a table of Sa
    ground: Floats  # (axes, frequencies + 1)


def set_spectra(
    records_of: RecordSet,
    transfer: Transfer,
    hertz: Floats,
    dampings: Sequence[float],
    ground_dampings: Sequence[float],
) -> SetSpectra:
    """The spectra of the freedoms under all the components at once, and that of each component."""
    records = records_of()
    require_one_step(records)
    count = max(len(record.acceleration) for record in records)
    padded = (np.pad(r.acceleration, (0, count - len(r.acceleration))) for r in records)
    fine = [refined(a, records[0].dt, 1 / hertz.max(), transfer.ringing) for a in padded]
    ground, dt = np.array([a for a, _ in fine]), fine[0][1]
    floors = [_table(histories, dt, hertz, dampings) for histories in transfer.histories(ground, dt)]
    own = [
        _table(a[None], dt, hertz, [zeta]).ravel() for a, zeta in zip(ground, ground_dampings, strict=True)
    ]
    return SetSpectra(np.vstack(floors), np.array(own))


def _table(histories: Floats, dt: float, hertz: Floats, dampings: Sequence[float]) -> Floats:
    omega, zeta = np.meshgrid(2 * np.pi * hertz, dampings)
    sa = spectra_of(histories, dt, omega.ravel(), zeta.ravel()).reshape(len(histories), *omega.shape)
    zpa = np.abs(histories).max(axis=1)
    return np.dstack([sa, np.outer(zpa, np.ones(len(dampings)))])


def matched_records(targets: Sequence[Target], seed: int, number: int) -> list[Record]:
    """A matched set, scaled back from the aim to the targets."""
    return [replace(r, acceleration=r.acceleration / AIM) for r in matched_set(targets, seed, number)]


class RunningMean:
    """The mean and scatter of arrays that come one at a time, by Welford's updates, so that none is kept."""

    def __init__(self) -> None:
        self.count = 0
        self.mean = self._squares = np.zeros(1)
        self._least, self._greatest = np.full(1, np.inf), np.full(1, -np.inf)

    def add(self, values: Floats) -> None:
        """Take in one more."""
        self.count += 1
        from_old_mean = values - self.mean
        self.mean = self.mean + from_old_mean / self.count
        self._squares = self._squares + from_old_mean * (values - self.mean)
        self._least, self._greatest = np.minimum(self._least, values), np.maximum(self._greatest, values)

    @property
    def scatter(self) -> Scatter | None:
        """None for fewer than two."""
        if self.count < 2:
            return None
        from scipy.special import stdtrit

        deviation = np.sqrt(self._squares / (self.count - 1))
        error = deviation / np.sqrt(self.count)
        margin = error * stdtrit(self.count - 1, (1 + CONFIDENCE) / 2)
        return Scatter(deviation, error, margin, self._least, self._greatest)
