"""The frequencies of floor spectra, and the last two steps: enveloping a floor's nodes, then broadening."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.floor import FloorRequest, FloorSpectrum, Scatter
from gemini_rsa.motion.design_spectra import broaden

_STANDARD_HZ = np.logspace(-1, 2, 301)  # 100 to a decade
_SAME = 1e-7  # frequencies that are nearer than this share are one


def grid_hz(request: FloorRequest, modal_hz: Floats) -> Floats:
    """Where spectra are computed: the standard frequencies, every mode's, and any that are asked for."""
    return _distinct(np.concatenate([_STANDARD_HZ, modal_hz, request.frequencies]))


def reported_hz(request: FloorRequest, grid: Floats) -> Floats:
    """Those asked for, or else the grid. Broadening adds both shifts of it, so that no chord cuts off a corner."""
    if request.frequencies:
        return np.array(request.frequencies)
    return _distinct(np.outer([1 - request.broaden, 1, 1 + request.broaden], grid).ravel())


def _distinct(hertz: Floats) -> Floats:
    rising = np.sort(hertz)
    return rising[np.diff(rising, prepend=0.0) > _SAME * rising]


def finished_spectra(
    request: FloorRequest, hertz: Floats, sa: Floats, scatter: Scatter | None = None
) -> Iterator[FloorSpectrum]:
    """The spectra of every place, from the nodes' table of Sa, which is already a mean over the sets."""
    period, columns = np.append(1 / hertz, 0.0), np.arange(len(hertz) + 1)
    first_freedom = {node: 3 * at for at, node in enumerate(request.all_nodes)}
    for place, axis, (level, zeta) in product(request.places, range(3), enumerate(request.equipment_damping)):
        freedoms = np.array([first_freedom[node] + axis for node in place.nodes])
        governing = freedoms[sa[freedoms, level].argmax(axis=0)], level, columns
        envelope = sa[governing]
        table = Spectrum(place.name, np.column_stack([period, envelope])[::-1], zeta)
        yield FloorSpectrum(
            place,
            axis,
            unbroadened=envelope[:-1],
            zpa=float(envelope[-1]),
            final=broaden(table, request.broaden) if request.broaden else table,
            scatter=scatter and Scatter(*(figure[governing][:-1] for figure in scatter)),
        )
