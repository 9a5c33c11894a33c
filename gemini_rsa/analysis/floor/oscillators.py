"""The spectra of finely sampled histories, for tens of thousands of oscillators.

The oscillator is that of motion/response.py, with its complex state z: u = Im z. Its exact state is found only at
the ends of strides of several steps, by one matrix product. A bound then shows which strides can hold the peak,
and those alone are followed step by step. So the answer is the largest |u| over all the samples.

Strides are laid out as (turn, lap), where stride = lap × _LAP + turn, so that all laps advance in one operation.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.motion.response import Complexes, exact_step

_STRIDES = np.array([1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64])  # in steps
_STRIDE_ANGLE = 1.3  # the most (1 + ζ)ωH of a stride H: with more, the bound lets too many strides through
_LAP = 32  # strides
_STATES_AT_ONCE = 2**18  # few enough to stay in the processor's cache


def spectra_of(histories: Floats, dt: float, omega: Floats, damping: Floats) -> Floats:
    """(histories, oscillators): Sa = ω² max|u| over the samples, and over the free vibration that follows."""
    steps_allowed = np.maximum(1, _STRIDE_ANGLE / ((1 + damping) * omega * dt))
    strides = _STRIDES[np.searchsorted(_STRIDES, steps_allowed, side="right") - 1]
    sa = np.zeros((len(histories), len(omega)))
    for stride in np.unique(strides).tolist():
        alike = np.flatnonzero(strides == stride)
        at_once = max(8, _STATES_AT_ONCE * stride // histories.shape[1])
        groups = np.array_split(alike, -(-len(alike) // at_once))
        banks = [_bank(omega[group], damping[group], dt, stride) for group in groups]
        for row in np.flatnonzero(histories.any(axis=1)):
            samples = _in_strides(histories[row], stride)
            largest = np.abs(samples).max(axis=0)
            for group, bank in zip(groups, banks, strict=True):
                sa[row, group] = bank.omega**2 * bank.peaks(samples, largest)
    return sa


def _in_strides(history: Floats, stride: int) -> Floats:
    """(stride + 1, turns, laps): the samples of each stride, with stillness after the last."""
    laps = len(history) // (stride * _LAP) + 2
    padded = np.pad(history, (0, laps * _LAP * stride + 1 - len(history)))
    return sliding_window_view(padded, stride + 1)[::stride].reshape(laps, _LAP, -1).T.copy()


@dataclass(frozen=True, eq=False)
class _Bank:
    """Oscillators that take strides of one length."""

    omega: Floats
    damping: Floats
    seconds: float  # of a stride
    step: tuple[Complexes, Complexes, Complexes]  # the factors of `exact_step`
    weights: Complexes  # (stride + 1, oscillators): z at a stride's end from rest, for each unit sample

    def peaks(self, samples: Floats, largest: Floats) -> Floats:
        """max|u| of each oscillator. `largest` is the max|a| of each stride."""
        z = self._at_ends(samples)
        size = np.abs(z.imag)
        peak = np.maximum(size.max(axis=0).max(axis=0), self._free_peak(z[-1, -1]))
        if len(samples) > 2:
            stride, own = self._may_hold_peak(size, peak, largest)
            (lap, turn), (last_lap, last_turn) = np.divmod(stride, _LAP), np.divmod(stride - 1, _LAP)
            state, ground = z[last_turn, last_lap, own] * (stride > 0), samples[:, turn, lap]
            decay, of_first, of_last = (factor[own] for factor in self.step)
            within = of_first * ground[:-1] + of_last * ground[1:]
            for row in within:
                row += decay * state
                state = row
            np.maximum.at(peak, own, np.abs(within.imag).max(axis=0))
        return peak

    def _at_ends(self, samples: Floats) -> Complexes:
        """(turns, laps, oscillators): z at the end of each stride."""
        steps, laps = len(samples) - 1, samples.shape[2]
        from_rest = samples.reshape(steps + 1, -1).T @ self.weights.view(np.float64)
        z = from_rest.view(np.complex128).reshape(_LAP, laps, -1)
        decay = np.tile(self.step[0] ** steps, (laps, 1))
        lap_ends = z[0].copy()
        for turn in z[1:]:
            lap_ends *= decay
            lap_ends += turn
        _recur(lap_ends, decay[0] ** _LAP)
        state = np.vstack([np.zeros_like(decay[:1]), lap_ends[:-1]])
        for turn in z:
            turn += decay * state
            state = turn
        return z

    def _may_hold_peak(self, size: Floats, peak: Floats, largest: Floats) -> tuple[Ints, Ints]:
        """The strides and oscillators in which |u| may pass `peak`, given its `size` at the strides' ends.

        At a peak U, u̇ = 0, and an end of the stride H lies within H/2. So |u| is there at least U − H²/8 max|ü|,
        where the equation of motion gives max|ü| ≤ (max|a| + ω²U) / (1 − ζωH).
        """
        drop = self.seconds**2 / 8 / (1 - self.damping * self.omega * self.seconds)
        least, by_stride = peak * (1 - drop * self.omega**2), largest.T.ravel()
        is_near = size > np.tile(least - drop * largest.max(), (size.shape[1], 1))
        turn, lap, own = np.unravel_index(np.flatnonzero(is_near), size.shape)
        # An end belongs to two strides, each with its own max|a|. The first stride also starts from rest.
        ending, at_end, count = lap * _LAP + turn, size[turn, lap, own], len(peak)
        pairs = [np.arange(count)]
        for stride in (ending, np.minimum(ending + 1, len(by_stride) - 1)):
            pairs.append((stride * count + own)[at_end + drop[own] * by_stride[stride] > least[own]])
        every = np.sort(np.concatenate(pairs))
        return np.divmod(every[np.diff(every, prepend=-1) > 0], count)

    def _free_peak(self, z: Complexes) -> Floats:
        """|u| at the first turn of a free vibration from z, where its phase is arccos ζ."""
        root = np.sqrt(1 - self.damping**2)
        phase_to_go = (np.arccos(self.damping) - np.angle(z)) % np.pi
        return np.abs(z) * root * np.exp(-self.damping / root * phase_to_go)


def _bank(omega: Floats, damping: Floats, dt: float, stride: int) -> _Bank:
    decay, of_first, of_last = step = exact_step(dt, omega, damping)
    to_the_end = decay ** np.arange(stride - 1, -1, -1)[:, None]
    weights = np.zeros((stride + 1, len(omega)), np.complex128)
    weights[:-1] += to_the_end * of_first
    weights[1:] += to_the_end * of_last
    return _Bank(omega, damping, stride * dt, step, weights)


def _recur(z: Complexes, decay: Complexes) -> None:
    """z[k] += decay · z[k − 1] down the rows, in place. The odd rows make the same recurrence, half as long."""
    if len(z) > 1:
        z[1::2] += decay * z[:-1:2]
        _recur(z[1::2], decay * decay)
        z[2::2] += decay * z[1:-1:2]
