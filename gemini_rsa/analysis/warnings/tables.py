"""Warnings about reading a spectrum's table: outside it, between its points, and at another damping."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.analysis.wording import mode_numbers, spectrum_numbers
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.model.options import Interpolation, SetBy
from gemini_rsa.model.results import Modes
from gemini_rsa.motion.interpolate import acceleration, points
from gemini_rsa.motion.landmarks import FAR

Family = tuple[Spectrum, ...]  # by rising damping

_GROSS = (
    1.5  # published piping problems, which are meant to be read linearly, differ from log-log by up to 1.3
)

# The message and hint of each code. The modes go in {0}, and the spectra in {1}.
_WORDINGS = {
    "W412": ("periods lie outside {1}, so the end value is used: {0}", "extend the spectrum"),
    "W413": ("the damping of {0} is not within that of {1}", "give a family of spectra that spans it"),
    "W425": (
        "displacement is read linearly between the points of {1}, which puts the Sa of {0} "
        "over 20 % above that of the points on either side",
        "add points, or give --interpolation log-log and no point at period 0",
    ),
    "N426": (
        "the points of {1} are given by frequency, but read linearly in period between them: "
        "on log-log axes the Sa of {0} would differ by a factor over 1.5",
        "if the points are the corners of a log-log plot, give --interpolation log-log",
    ),
}


def table_warnings(loading: Loading, modes: Modes) -> Iterator[Diagnostic]:
    """One warning of each sort, naming all the modes and spectra that it concerns."""
    options = loading.combination.options
    log_log = options.interpolation == Interpolation.LOG_LOG
    is_chosen = log_log or options.origin("interpolation").set_by > SetBy.CARD
    concerned = {code: np.zeros(len(modes.omega), bool) for code in _WORDINGS}
    spectra: dict[str, set[int]] = {code: set() for code in _WORDINGS}
    for source, own in zip(loading.sources, loading.combination.inputs, strict=True):
        responds = own.participation != 0
        for family in source.motion.families:
            faults = {
                "W412": _outside_the_periods(family, modes.period),
                "W413": _outside_the_dampings(family, loading.damping, responds),
                "W425": _overshoots(family[0], modes.period, log_log),
                "N426": _hangs_on_interpolation(family[0], modes.period) & (not is_chosen),
            }
            for code, at_fault in faults.items():
                if (at_fault & responds).any():
                    concerned[code] |= at_fault & responds
                    spectra[code].update(source.spectra)
    for code, (wording, hint) in _WORDINGS.items():
        if spectra[code]:
            message = wording.format(mode_numbers(concerned[code]), spectrum_numbers(spectra[code]))
            yield Diagnostic(code, message, hint=hint)


def _outside_the_periods(family: Family, period: Floats) -> Bools:
    shortest, longest = max(s.period[0] for s in family), min(s.period[-1] for s in family)
    return (period < shortest * (1 - 1e-9)) | (period > longest * (1 + 1e-9))


def _outside_the_dampings(family: Family, damping: Floats, responds: Bools) -> Bools:
    """A spectrum's damping of 0 is most often a blank card. It can be for only one damping: the first mode's."""
    least, most = family[0].damping, family[-1].damping
    if not most:
        least = most = damping[responds.argmax()]
    return (damping < least - 1e-9) | (damping > most + 1e-9)


def _overshoots(spectrum: Spectrum, period: Floats, log_log: bool) -> Bools:
    """Sa = ω² Sd bulges where Sd is a straight line, and has no bound on a line from period 0."""
    if spectrum.ordinate != Ordinate.DISPLACEMENT or len(spectrum.points) < 2:
        return np.zeros(len(period), bool)
    tabled, sa = points(spectrum)
    after = np.searchsorted(tabled, period)
    neighbours = np.maximum(sa.take(after - 1, mode="clip"), sa.take(after, mode="clip"))
    return acceleration(spectrum, period, log_log) > FAR * neighbours


def _hangs_on_interpolation(spectrum: Spectrum, period: Floats) -> Bools:
    """Whoever tabulates by frequency is unlikely to have drawn lines that are straight in period."""
    linear, in_logs = (acceleration(spectrum, period, log_log) for log_log in (False, True))
    return (np.maximum(linear, in_logs) > _GROSS * np.minimum(linear, in_logs)) & spectrum.in_hertz
