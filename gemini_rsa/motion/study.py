"""The spectra of records, tables and RG 1.60, enveloped and broadened on request."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.record import G_IN, Record
from gemini_rsa.motion import design_spectra
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.response import DEFAULT_PERIODS, record_spectrum


@dataclass(frozen=True, eq=False)
class Study:
    """Spectra in one unit of acceleration. Those of one motion share a family."""

    spectra: Sequence[Spectrum]
    units: str
    records: Sequence[Record]
    periods: Sequence[float]  # as asked for; none: the spectra's own
    notes: Sequence[str]

    def grid(self) -> tuple[Floats, Floats]:
        """The periods, and a row of Sa for each spectrum, with NaN outside its table."""
        own = sorted({float(f"{period:.12g}") for spectrum in self.spectra for period in spectrum.period})
        period = np.array(self.periods or own)
        return period, np.array(
            [np.where(_covers(s, period), acceleration(s, period), np.nan) for s in self.spectra]
        )


def study(
    records: Sequence[Record],
    tables: Sequence[tuple[Sequence[Spectrum], str]],
    dampings: Sequence[float],
    periods: Sequence[float] = (),
    *,
    rg160: tuple[str, float] | None = None,
    envelope: bool = False,
    broaden: float | None = None,
) -> Study:
    """The spectra, in the units of the first record or table.

    `tables` are each file's spectra and units, and `rg160` is a direction and the ground's peak in g.
    """
    named = [(r.name, r.units) for r in records] + [(own[0].title, units) for own, units in tables]
    units = _one_unit(named, needs_g=rg160 is not None)
    notes = [f"{name} is converted from {own} to {units}." for name, own in named if own != units]
    records = [replace(r, acceleration=r.acceleration * _ratio(r.units, units), units=units) for r in records]
    at = np.array(periods) if periods else DEFAULT_PERIODS
    if periods and broaden:  # broadening looks at the neighbours of each period
        at = np.concatenate(
            [DEFAULT_PERIODS, at, np.outer(np.linspace(1 - broaden, 1 + broaden, 15), at).ravel()]
        )
    families = [[record_spectrum(record, zeta, at) for zeta in dampings] for record in records]
    for own, own_units in tables:
        by_title: dict[str, list[Spectrum]] = {}
        for s in own:
            by_title.setdefault(s.title, []).append(
                replace(s, points=s.points * [1.0, _ratio(own_units, units)])
            )
        families += by_title.values()
    families = _named_apart(families)
    if rg160:
        curves = [
            design_spectra.rg160(rg160[0], zeta, rg160[1], longest_period=float(at.max()))
            for zeta in dampings
        ]
        families.append([replace(s, points=s.points * [1.0, G_IN[units]]) for s in curves])
        notes.append("The design spectrum is as described in RG 1.60, and log-log between its corners.")
    if envelope:
        notes.append(f"The envelope is of: {'; '.join(family[0].title for family in families)}.")
        if len({tuple(np.round(family[0].period[[0, -1]], 9)) for family in families}) > 1:
            notes.append("Their periods differ in range: each holds its end values outside its own.")
        families = [_envelopes([spectrum for family in families for spectrum in family])]
    if broaden:
        families = [[design_spectra.broaden(spectrum, broaden) for spectrum in family] for family in families]
    spectra = [
        replace(_at_periods(spectrum, periods), family=number if _is_family(family) else 0)
        for number, family in enumerate(families, 1)
        for spectrum in family
    ]
    return Study(spectra, units, records, periods, notes)


def for_cards(spectrum: Spectrum, unit_factor: float) -> Spectrum:
    """Ten columns hold six digits of any number."""

    def rounded(value: float) -> float:
        return float(f"{value:.6g}")

    points = np.vectorize(rounded)(spectrum.points)
    distinct = np.unique(points[:, 0], return_index=True)[1]
    return replace(spectrum, points=points[distinct], unit_factor=rounded(unit_factor))


def _ratio(given: str, wanted: str) -> float:
    return 1.0 if given == wanted else G_IN[wanted] / G_IN[given]


def _one_unit(named: Sequence[tuple[str, str]], needs_g: bool) -> str:
    """The first file's. Others can be converted to it only if both are stated."""
    first, units = named[0] if named else ("", "g")
    hint = "state the units with --units"
    for name, other in named:
        if bool(other) != bool(units):
            message = (
                f"{first} is in {units or 'unstated units'}, but {name} is in {other or 'unstated units'}"
            )
            raise InputError(Diagnostic("E506", message, hint=hint))
    if needs_g and not units:
        raise InputError(
            Diagnostic("E506", f"RG 1.60 is in g, but the units of {first} are not stated", hint=hint)
        )
    return units


def _named_apart(families: list[list[Spectrum]]) -> list[list[Spectrum]]:
    """Files in different folders may have one name."""
    titles = Counter(family[0].title for family in families)
    return [
        [replace(s, title=f"{s.title} ({number})") for s in family] if titles[family[0].title] > 1 else family
        for number, family in enumerate(families, 1)
    ]


def _envelopes(spectra: Sequence[Spectrum]) -> list[Spectrum]:
    """One for each damping, so every motion must be there at every damping."""
    groups: dict[float, list[Spectrum]] = {}
    for spectrum in spectra:
        groups.setdefault(round(spectrum.damping, 9), []).append(spectrum)
    for zeta, group in groups.items():
        if lacking := sorted({s.title for s in spectra} - {s.title for s in group}):
            raise InputError(
                Diagnostic("E533", f"the envelope lacks {lacking[0]} at {100 * zeta:g} % damping")
            )
    return [design_spectra.envelope(group) for group in groups.values()]


def _is_family(spectra: Sequence[Spectrum]) -> bool:
    return 1 < len(spectra) == len({spectrum.damping for spectrum in spectra})


def _covers(spectrum: Spectrum, period: Floats) -> Bools:
    return (period >= spectrum.period[0] * (1 - 1e-9)) & (period <= spectrum.period[-1] * (1 + 1e-9))


def _at_periods(spectrum: Spectrum, periods: Sequence[float]) -> Spectrum:
    if not periods:
        return spectrum
    period = np.unique(np.array(periods))
    if len(outside := period[~_covers(spectrum, period)]):
        first, last = spectrum.period[[0, -1]]
        message = f"{spectrum.title} runs from {first:g} to {last:g} s, and has no value at {outside[0]:g} s"
        raise InputError(Diagnostic("E533", message))
    return replace(spectrum, points=np.column_stack([period, acceleration(spectrum, period)]), in_hertz=False)
