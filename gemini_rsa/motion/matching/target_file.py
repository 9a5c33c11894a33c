"""A target from a table, with all that had to be assumed about it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.matching.target import DAMPING, HERTZ, Target, target_of
from gemini_rsa.motion.spectrum_file import parse_spectra
from gemini_rsa.motion.units import Warn

_READING_GAP = 0.05  # between the two interpolations, above which the choice is worth a note


def parse_target(
    text: str,
    file: str,
    *,
    damping: float | None,
    columns: Sequence[str],
    abscissa: str,
    units: str,
    decimal: str,
    log_log: bool | None,
    warn: Warn,
) -> Target:
    """The table's one spectrum at `damping`. Without that, its one at 5 %, or else its only one."""
    parse = partial(
        parse_spectra, text, file, columns=columns, abscissa=abscissa, units=units, decimal=decimal
    )
    spectra, units = parse(damping=damping, warn=warn)
    at, place = _chosen(spectra, damping, file), Place(file)
    spectrum, name = spectra[at], PurePath(file).name
    if log_log is not None:
        spectrum = replace(spectrum, always_log_log=log_log)
    target = target_of(replace(spectrum, title=spectrum.title if name in spectrum.title else name), units)
    target.require_usable()

    # A damping that follows what we assume is one that the file does not state.
    if damping is None and parse(assumed_damping=2 * DAMPING)[0][at].damping != spectrum.damping:
        warn(Diagnostic("N785", f"{name} states no damping, so 5 % is taken", place, "give --damping"))
    if not math.isclose(target.damping, DAMPING):
        message = (
            f"{name} is at {100 * target.damping:g} % damping, and so are the spectra that are judged: "
            "the criteria are meant for 5 %, at which nothing is judged"
        )
        warn(Diagnostic("W782", message, place, "give the spectrum at 5 %"))
    if len(target.hertz) < len(HERTZ):
        gaps = [f"below {target.lowest_hz:.3g} Hz"] * bool(target.hertz[0] > HERTZ[0])
        gaps += [f"above {target.highest_hz:.3g} Hz"] * bool(target.hertz[-1] < HERTZ[-1])
        message = f"{name} gives nothing {' or '.join(gaps)}, so spectra are not judged there"
        warn(Diagnostic("W782", message, place, "extend the table to 0.1 and 50 Hz, as the criteria ask"))
    gap = abs(acceleration(spectrum, 1 / target.hertz, log_log=True) / target(1 / target.hertz) - 1).max()
    if log_log is None and gap > _READING_GAP:
        message = f"{name} is read as linear in period: log-log would differ by up to {100 * gap:.0f} %"
        warn(Diagnostic("N785", message, place, "say which is meant with --interpolation"))
    return target


def _chosen(spectra: Sequence[Spectrum], damping: float | None, file: str) -> int:
    wanted = DAMPING if damping is None else damping
    found = [at for at, spectrum in enumerate(spectra) if math.isclose(spectrum.damping, wanted)]
    if len(found) == 1:
        return found[0]
    if len(spectra) == 1 and damping is None:
        return 0
    listed = "; ".join(f"{spectrum.title} at {spectrum.damping:g}" for spectrum in spectra[:8])
    message = f"a target is one spectrum, but the table has {len(found) or 'none'} at a damping of {wanted:g}"
    hint = f"choose with {'--table-column' if found else '--damping'} from: {listed}"
    raise InputError(Diagnostic("E780", message, Place(file), hint))
