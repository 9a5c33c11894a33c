"""Floor spectra for the deck of what stands on the floors: as a CSV for *SPECTRUM, and as cards."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from gemini_rsa.files.header.headings import read_heading
from gemini_rsa.files.unit_names import UnitKind
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.floor import Floor, FloorRequest, FloorSpectra, FloorSpectrum
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.study import for_cards
from gemini_rsa.report.formats.sheet_data import sheet_csv
from gemini_rsa.report.sheets.sheet import Column, Sheet

_LOST = 0.9  # a table that reaches less of a peak than this has lost it


def units_of(request: FloorRequest) -> tuple[str, float]:
    """The units in which spectra are shown, and how many of the model's make one."""
    return ("g", request.g) if request.g else ("model units", 1.0)


def named_spectra(found: FloorSpectra) -> list[tuple[str, FloorSpectrum]]:
    """All of them. A deck may name a spectrum by its last words, so the mark of an estimate stands first."""
    return [(s.name, s) for s in found.from_records] + [(f"estimated {s.name}", s) for s in found.direct]


def floor_csv(found: FloorSpectra) -> str:
    """A column for each spectrum, by rising frequency. The last row, at period 0, holds the ZPA."""
    period, unit = _periods(found), units_of(found.request)[1]
    columns = [
        Column("period (s)", period),
        Column("frequency (Hz)", np.append(np.sort(found.frequency_hz), 0.0), blank=period == 0),
        *(
            Column(_heading(name, s.damping, found.request), acceleration(s.final, period) / unit)
            for name, s in named_spectra(found)
        ),
    ]
    return sheet_csv(Sheet("", columns))


def require_readable(request: FloorRequest) -> None:
    """Refuse a floor's name or a damping whose heading would be read back as something else."""
    plain, names = read_heading(_heading("node 1 X", 0.05, request)), dict[str, Floor]()
    for place, damping in product(request.places, request.equipment_damping):
        heading = _heading(f"{place.name} X", damping, request)
        said = read_heading(heading)
        is_same = said.unit == plain.unit and said.kind in (None, UnitKind.ACCELERATION)
        is_own = names.setdefault(said.name, place) == place and not heading.startswith(tuple("=+-@#$"))
        if not (
            is_same
            and is_own
            and said.damping is not None
            and math.isclose(said.damping, damping, rel_tol=1e-5)
        ):
            hint = "name a floor in plain words, such as roof or level 2, and keep dampings below 0.5"
            raise InputError(Diagnostic("E798", f"a deck would misread the heading {heading!r}", hint=hint))


def card_spectra(found: FloorSpectra) -> list[Spectrum]:
    """The dampings of one place and direction are a family, numbered from 1."""
    unit, families, spectra = units_of(found.request)[1], dict[str, int](), []
    for name, own in named_spectra(found):
        period = _periods(found)[::-1] if found.request.frequencies else own.final.period
        points = np.column_stack([period, acceleration(own.final, period) / unit])
        family = (
            families.setdefault(name, len(families) + 1) if len(found.request.equipment_damping) > 1 else 0
        )
        title = f"Floor spectrum: {_heading(name, own.damping, found.request)}"
        spectra.append(for_cards(replace(own.final, title=title, points=points, family=family), unit))
    return spectra


def lost_peaks(found: FloorSpectra) -> Iterator[Diagnostic]:
    """Warn if a table at the frequencies asked for passes under a peak."""
    period = _periods(found)[::-1]
    for name, spectrum in named_spectra(found):
        peak = spectrum.unbroadened.argmax()
        tabled = np.interp(1 / found.grid_hz[peak], period, acceleration(spectrum.final, period))
        if tabled < _LOST * spectrum.unbroadened[peak]:
            message = (
                f"at these --frequencies, the table holds only {100 * tabled / spectrum.unbroadened[peak]:.0f} % "
                f"of the peak of {name} at {found.grid_hz[peak]:.4g} Hz"
            )
            yield Diagnostic("W799", message, hint="leave out --frequencies")
            return


def _periods(found: FloorSpectra) -> Floats:
    return np.append(1 / np.sort(found.frequency_hz), 0.0)


def _heading(name: str, damping: float, request: FloorRequest) -> str:
    return f"{name} {100 * damping:.10g}% ({units_of(request)[0]})"
