"""Fixing what the eigenproblem leaves open, so that every solver and machine gives the same mode shapes."""

import numpy as np

from gemini_rsa.model.arrays import Floats

SETTLED = 1e-9  # modes whose ω² differ by less than this share get a mix of our choosing
_SEEN = 1e-6  # the least overlap with a probe that is surely not round-off


def settle(squares: Floats, vectors: Floats, base_inertia: Floats, same: float) -> Floats:
    """Choose each mode's sign, and the mix within a set whose ω² are within the ratio `same`.

    The first of a set takes all of its participation in X, the next what is left in Y, and so on.
    """
    sets = np.split(np.arange(len(squares)), np.flatnonzero(squares[1:] > same * squares[:-1]) + 1)
    probes = np.hstack([base_inertia, _fixed_probes(max(map(len, sets)) + 3, len(base_inertia)).T])
    overlaps = vectors @ (probes / np.maximum(np.linalg.norm(probes, axis=0), 1e-300))
    leading = overlaps[np.arange(len(squares)), np.argmax(np.abs(overlaps) > _SEEN, axis=1)]
    settled = vectors * np.where(leading < 0, -1.0, 1.0)[:, None]
    for modes in (modes for modes in sets if len(modes) > 1):
        turn = np.zeros((0, len(modes)))
        for overlap in overlaps[modes].T:
            rest = overlap - (turn @ overlap) @ turn
            if len(turn) < len(modes) and np.linalg.norm(rest) > _SEEN:
                rest -= (turn @ rest) @ turn
                turn = np.vstack([turn, rest / np.linalg.norm(rest)])
        settled[modes] = turn @ vectors[modes]
    return settled


def _fixed_probes(count: int, length: int) -> Floats:
    """For modes with no participation: Steele, Lea and Flood's SplitMix64 hash of 1, 2, 3 …, from −0.5 to 0.5.

    Stored golden files hold the signs that these give, and numpy's generators may change their streams.
    """
    bits = np.arange(1, count * length + 1, dtype=np.uint64)
    for multiplier, shift in ((0x9E3779B97F4A7C15, 30), (0xBF58476D1CE4E5B9, 27), (0x94D049BB133111EB, 31)):
        bits *= np.uint64(multiplier)
        bits ^= bits >> np.uint64(shift)
    return (bits / 2.0**64 - 0.5).reshape(count, length)
