"""Reading a spectrum between its points, its dampings, and several spectra at once."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.excitation import Ordinate, Spectrum


def points(spectrum: Spectrum) -> tuple[Floats, Floats]:
    """Period and acceleration at the table's points. Period 0 gives one only in a table of accelerations."""
    if spectrum.ordinate == Ordinate.ACCELERATION:
        return spectrum.period, spectrum.values
    usable = spectrum.period > 0
    period = spectrum.period[usable]
    return period, spectrum.values[usable] * (2 * np.pi / period) ** int(spectrum.ordinate)


def acceleration(spectrum: Spectrum, period: Floats, log_log: bool = False) -> Floats:
    """Sa at each period. The given ordinate is interpolated, and outside the table the end Sa holds."""
    table, values = spectrum.period, spectrum.values
    period = np.minimum(np.maximum(period, table[0]), table[-1])
    if spectrum.ordinate != Ordinate.ACCELERATION:
        period = np.where(period > 0, period, table[table > 0].min(initial=table[-1]))
    result = np.interp(period, table, values)
    if (log_log or spectrum.always_log_log) and len(table) > 1:
        # A stretch that touches period 0 or value 0 has no logarithm, and stays linear.
        positive = (table > 0) & (values > 0)
        stretch = np.clip(np.searchsorted(table, period) - 1, 0, len(table) - 2)
        at, xs, ys = (np.log(np.maximum(x, np.finfo(float).tiny)) for x in (period, table, values))
        result = np.where(positive[stretch] & positive[stretch + 1], np.exp(np.interp(at, xs, ys)), result)
    return result * (2 * np.pi / period) ** int(spectrum.ordinate) if spectrum.ordinate else result


@dataclass(frozen=True, eq=False)
class Motion:
    """The envelope of one or more families of spectra. A family is one motion, by rising damping."""

    families: tuple[tuple[Spectrum, ...], ...]
    log_log: bool = False
    factor: float = 1.0

    def sa(self, period: Floats, damping: Floats | float) -> Floats:
        """Sa at each period: linear in damping within a family, whose end spectra hold beyond it."""
        return self.factor * reduce(
            np.maximum, (self._of(family, period, damping) for family in self.families)
        )

    def _of(self, family: tuple[Spectrum, ...], period: Floats, damping: Floats | float) -> Floats:
        if len(family) == 1:
            return acceleration(family[0], period, self.log_log)
        dampings = [spectrum.damping for spectrum in family]
        weights = [np.interp(damping, dampings, own) for own in np.eye(len(family))]
        parts = [w * acceleration(s, period, self.log_log) for w, s in zip(weights, family, strict=True)]
        return np.sum(parts, axis=0)

    def curve(self, damping: float) -> Floats:
        """Rows of period and Sa, at the periods of all the tables."""
        period = np.array(
            sorted({t for family in self.families for s in family for t in points(s)[0].tolist()})
        )
        return np.column_stack([period, self.sa(period, damping)])
