"""What `floor` reports: the method, the ground's motion, the peaks, and each place's spectra."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.floor import Floor, FloorSpectra, FloorSpectrum
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.wording import first_few
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.matching import AIM
from gemini_rsa.report.documents.floor_data import floor_data
from gemini_rsa.report.documents.floor_tables import units_of
from gemini_rsa.report.sheets.problems import remarks
from gemini_rsa.report.sheets.sheet import Band, Column, Curve, CurveChart, Document, Sheet

_MOST_NAMED = 9  # files


def floor_document(deck: Deck, found: FloorSpectra, drawn: bool = False) -> Document:
    """Where the spectra are `drawn`, their tables of hundreds of rows are left to the other formats."""
    request = found.request
    sheets = [
        Sheet(found.title.strip() or "Method", notes=[*_method(found), *remarks(found.diagnostics)]),
        _ground_sheet(found),
    ]
    if found.from_records:
        sheets.append(_peak_sheet("Peaks from records", found, found.from_records))
    if found.direct:
        sheets.append(_peak_sheet("Peaks of the direct estimate", found, found.direct))
    charts: list[CurveChart] = []
    for place in (*request.floors, *request.places[: len(request.all_nodes)]):
        recorded, direct = (
            [s for s in own if s.place == place] for own in (found.from_records, found.direct)
        )
        title = f"Spectra of {place.name}"
        sheets.append(
            _place_sheet(title, found, place, recorded, direct, not drawn or bool(request.frequencies))
        )
        charts += _charts(title, found, recorded, direct)
    title = "Floor spectra" if found.from_records else "Floor spectra: a direct estimate"
    return Document(title, sheets, floor_data(deck, found), charts, deck, [found.solver])


def _method(found: FloorSpectra) -> Iterator[str]:
    request, hertz, damping = found.request, found.modal_hz, 100 * found.modal_damping
    units = (
        f"g, which is {request.g:g} in the model's units"
        if request.g
        else "the model's units (--g gives them in g)"
    )
    yield f"Pseudo-accelerations and absolute accelerations are in {units}."
    dampings = f"{damping.min():.3g} to {damping.max():.3g}" if np.ptp(damping) else f"{damping[0]:.3g}"
    yield (
        f"Modes: {len(hertz)}, from {hertz[0]:.4g} to {hertz[-1]:.4g} Hz, with {dampings} % damping. "
        "What they miss follows the ground. The equipment is taken to be too light to change the floor's motion."
    )
    if found.from_records:
        axes = ", ".join(AXES[axis] for axis in request.directions)
        yield f"Sets of records: {found.sets}, with components at once along {axes}. {_origin(found)}"
    if found.direct:
        yield (
            f"The direct estimate is by random vibration, for a strong motion of {request.duration:g} s, with "
            "directions joined by SRSS. It is an estimate and no bound: check it with records before any design."
        )
    steps = ["averaged over the sets"] * (found.sets > 1) + ["enveloped over each floor's nodes"] * bool(
        request.floors
    )
    steps += [f"broadened by {100 * request.broaden:g} %"] * bool(request.broaden)
    yield (f"The spectra are {', then '.join(steps)}. " if steps else "") + "They are not broadened." * (
        not request.broaden
    )


def _origin(found: FloorSpectra) -> str:
    request = found.request
    if request.matched:
        return (
            f"They are synthetic, made with seed {request.seed} to fit {AIM:g} times the deck's spectra, "
            f"and divided by {AIM:g}."
        )
    scale = f", times {request.reading['scale']:g}" if request.reading.get("scale") else ""
    if request.synthetic:
        return f"They are synthetic pairs of 0.3 g{scale}, and fit no spectrum."
    names = first_few([Path(path).name for path in request.records], _MOST_NAMED)
    return f"They are from {names}{scale}. The deck's spectra and direction factors do not scale them."


def _ground_sheet(found: FloorSpectra) -> Sheet:
    rows, (units, unit) = found.ground, units_of(found.request)
    columns = [
        Column("direction", [AXES[row.axis] for row in rows]),
        Column("method", [row.method for row in rows]),
        Column("from", [row.source for row in rows]),
        Column(f"ZPA ({units})", [row.zpa / unit for row in rows], "#.4g"),
    ]
    unfitted = np.array([row.fit is None for row in rows])
    if unfitted.all():
        return Sheet("The ground's motion", columns)
    fits = np.array([row.fit or (0.0, 0.0, 0.0) for row in rows]).T
    columns.append(Column("damping", [row.damping for row in rows], "g", unfitted))
    names = "least ratio", "greatest ratio", "ZPA ratio"
    columns += [Column(name, values, ".3f", unfitted) for name, values in zip(names, fits, strict=True)]
    note = "The ratios are of the motion's mean spectrum to the deck's, from 0.1 to 50 Hz as far as the deck gives it."
    if found.direct:
        note += " The estimate's misfit passes to all that is stiff, but a support takes the deck's spectrum itself."
    return Sheet("The ground's motion", columns, [note])


def _peak_sheet(title: str, found: FloorSpectra, spectra: Sequence[FloorSpectrum]) -> Sheet:
    rows, (units, unit) = [s for s in spectra if s.zpa], units_of(found.request)
    at = [int(s.unbroadened.argmax()) for s in rows]
    peak = np.array([s.unbroadened.max() for s in rows])
    columns = [
        Column("spectrum", [s.name for s in rows]),
        Column("damping", [s.damping for s in rows], "g"),
        Column("at (Hz)", found.grid_hz[at], ".3f"),
        Column(f"peak ({units})", peak / unit, "#.4g"),
        Column(f"ZPA ({units})", [s.zpa / unit for s in rows], "#.4g"),
    ]
    notes = ["Spectra that are 0 throughout are left out."] * (len(rows) < len(spectra))
    if scatters := [(s.scatter, k) for s, k in zip(rows, at, strict=True) if s.scatter]:
        columns += [
            Column("least set", np.array([own.least[k] for own, k in scatters]) / peak, ".2f"),
            Column("greatest set", np.array([own.greatest[k] for own, k in scatters]) / peak, ".2f"),
            Column("deviation %", np.array([100 * own.deviation[k] for own, k in scatters]) / peak, ".1f"),
            Column(
                "standard error %",
                np.array([100 * own.standard_error[k] for own, k in scatters]) / peak,
                ".1f",
            ),
        ]
        notes.append(
            "Each peak is the highest of the mean. The least and greatest set, the sets' standard deviation and the "
            "mean's standard error are at its frequency, as shares of it."
        )
    if found.from_records and spectra is found.direct:
        recorded = {(s.name, s.damping): s.unbroadened.max() for s in found.from_records}
        over = np.array([recorded[s.name, s.damping] for s in rows])
        columns.append(Column("over the records' peak", peak / np.where(over > 0, over, 1), ".2f", over == 0))
    return Sheet(title, columns, notes)


def _place_sheet(
    title: str,
    found: FloorSpectra,
    place: Floor,
    recorded: Sequence[FloorSpectrum],
    direct: Sequence[FloorSpectrum],
    tabled: bool,
) -> Sheet:
    units, unit = units_of(found.request)
    notes = [f"The envelope of nodes {', '.join(map(str, place.nodes))}."] * (place in found.request.floors)
    if not tabled:
        return Sheet(title, notes=notes)
    columns = [Column("frequency (Hz)", found.frequency_hz, ".4f")]
    for mark, spectra in (("", recorded), (" est.", direct)):
        for s in (s for s in spectra if s.zpa):
            name = f"{AXES[s.axis]} {100 * s.damping:g} %{mark}"
            columns.append(Column(name, acceleration(s.final, 1 / found.frequency_hz) / unit))
    notes.append(
        f"Sa in {units}, by direction and equipment damping."
        + " 'est.' is the direct estimate." * bool(direct)
    )
    return Sheet(title, columns, notes)


def _charts(
    sheet: str, found: FloorSpectra, recorded: Sequence[FloorSpectrum], direct: Sequence[FloorSpectrum]
) -> Iterator[CurveChart]:
    """One for each direction that moves. Colour tells dampings apart."""
    request, (units, unit), grid = found.request, units_of(found.request), found.grid_hz

    def final(spectrum: FloorSpectrum) -> tuple[Floats, Floats]:
        corners = 1 / spectrum.final.period[spectrum.final.period > 0]
        hertz = np.union1d(grid, corners.clip(grid[0], grid[-1]))
        return hertz, acceleration(spectrum.final, 1 / hertz) / unit

    for axis in range(3):
        curves, bands, name = [], [], ""
        for s in (s for s in (*recorded, *direct) if s.axis == axis and s.zpa):
            name, colour, label = s.name, request.equipment_damping.index(s.damping), f"{100 * s.damping:g} %"
            if s in direct:
                curves.append(Curve(f"{label}, estimate", *final(s), colour, "dashed"))
            else:
                curves.append(Curve(label, *final(s), colour))
            if request.broaden and (s in recorded or not recorded):
                curves.append(Curve("", grid, s.unbroadened / unit, colour, "thin"))
            if s.scatter and s.damping == min(request.equipment_damping):
                bands.append(
                    Band(
                        f"all sets at {label}",
                        grid,
                        s.scatter.least / unit,
                        s.scatter.greatest / unit,
                        colour,
                    )
                )
        if curves:
            curves.append(Curve("", grid[[0, -1]], np.zeros(2), line="thin"))  # so that the axis starts at 0
            caption = "Thin lines are before broadening." * bool(request.broaden)
            yield CurveChart(
                name,
                "frequency (Hz)",
                f"Sa ({units})",
                curves,
                bands,
                True,
                caption=caption,
                sheet=sheet,
                height=270,
            )
