"""Spectra, and the measures of their records, as text, CSV and JSON."""

from dataclasses import asdict
from typing import Any

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.record import Record
from gemini_rsa.motion.components import from_one_start
from gemini_rsa.motion.measures import PrincipalAxes, effective_duration, principal_directions, same_step
from gemini_rsa.motion.study import Study
from gemini_rsa.report.formats.json_data import encode
from gemini_rsa.report.formats.sheet_data import sheet_csv
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.report.sheets.sheet import Column, Sheet


def units_in_words(study: Study) -> str:
    return study.units or ("the record's units" if study.records else "the table's units")


def labels(study: Study) -> list[str]:
    """Each spectrum's name, as far as it differs from the others'."""
    several = len({spectrum.title for spectrum in study.spectra}) > 1
    return [f"{s.title + ', ' if several else ''}{100 * s.damping:g} %" for s in study.spectra]


def spectra_text(study: Study, window: float) -> str:
    sheets = [_records_sheet(study)] if study.records else []
    if pair := _pair(study, window):
        sheets.append(_pair_sheet(study, *pair))
    period, sa = study.grid()
    columns = [
        Column("period (s)", period, ".5f"),
        Column("frequency (Hz)", 1 / np.where(period > 0, period, 1.0), ".4f", blank=period == 0),
        *(
            Column(name, np.nan_to_num(row), blank=np.isnan(row))
            for name, row in zip(labels(study), sa, strict=True)
        ),
    ]
    titles = "; ".join(dict.fromkeys(spectrum.title for spectrum in study.spectra))
    notes = [f"Pseudo-acceleration in {units_in_words(study)}, at each damping, of: {titles}.", *study.notes]
    return render_text([*sheets, Sheet("Response spectra", columns, notes)])


def spectra_csv(study: Study) -> str:
    """A row for each point, which `spectrum_file` reads back as it was."""
    counts = [len(spectrum.points) for spectrum in study.spectra]
    scales = ["log-log" if spectrum.always_log_log else "linear" for spectrum in study.spectra]
    columns = [
        Column("period", np.concatenate([spectrum.period for spectrum in study.spectra])),
        Column(
            f"sa ({study.units})" if study.units else "sa", np.concatenate([s.values for s in study.spectra])
        ),
        Column("damping", np.repeat([spectrum.damping for spectrum in study.spectra], counts)),
        Column("interpolation", np.repeat(scales, counts).tolist()),
        Column("spectrum", np.repeat([spectrum.title for spectrum in study.spectra], counts).tolist()),
    ]
    return sheet_csv(Sheet("", columns))


def spectra_json(study: Study, window: float) -> str:
    period, sa = study.grid()
    rows = [Column("", row, blank=np.isnan(row)).cells() for row in sa]
    data: dict[str, Any] = {
        "units": study.units or None,
        "period": period.tolist(),
        "sa": rows[0] if len(rows) == 1 else rows,
        "spectra": [
            {
                "name": s.title,
                "damping": s.damping,
                "interpolation": "log-log" if s.always_log_log else "linear",
            }
            for s in study.spectra
        ],
        "records": [_measures(record) for record in study.records],
        "notes": study.notes,
    }
    if pair := _pair(study, window):
        whole, moving = map(asdict, pair)
        data["pair"] = {
            "whole": {key: values.item() for key, values in whole.items()},
            "windows": {key: values.tolist() for key, values in moving.items()},
        }
    return encode(data).decode()


def _measures(record: Record) -> dict[str, Any]:
    return {
        "name": record.name,
        "points": len(record.acceleration),
        "dt": record.dt,
        "pga": float(np.abs(record.acceleration).max()),
        "duration_5_75": effective_duration(record, 0.05, 0.75),
        "duration_5_95": effective_duration(record, 0.05, 0.95),
    }


def _records_sheet(study: Study) -> Sheet:
    headings = {
        "name": ("record", ""),
        "points": ("points", ""),
        "dt": ("step (s)", "g"),
        "pga": ("peak", ".4E"),
        "duration_5_75": ("5-75 % (s)", ".2f"),
        "duration_5_95": ("5-95 % (s)", ".2f"),
    }
    rows = [_measures(record) for record in study.records]
    note = (
        f"Peaks are in {units_in_words(study)}. Effective durations are by shares of the Arias intensity."
        " In our reading, the 5-75 % one serves as DUREFF."
    )
    columns = [Column(name, [row[key] for row in rows], style) for key, (name, style) in headings.items()]
    return Sheet("Records", columns, [note])


def _pair(study: Study, window: float) -> tuple[PrincipalAxes, PrincipalAxes] | None:
    """Over the whole, and over a moving window, if the records can be a pair."""
    if len(study.records) != 2 or not same_step(*study.records):
        return None
    x, y = from_one_start(study.records)
    return principal_directions(x, y), principal_directions(x, y, max(window, 4 * x.dt))


def _pair_sheet(study: Study, whole: PrincipalAxes, moving: PrincipalAxes) -> Sheet:
    def both(name: str) -> Floats:
        return np.concatenate([getattr(whole, name), getattr(moving, name)])

    columns = [
        Column("window", ["whole", *(str(number + 1) for number in range(len(moving.start)))]),
        Column("from (s)", both("start"), ".2f"),
        Column("to (s)", both("end"), ".2f"),
        Column("angle (deg)", both("angle"), ".1f"),
        Column("directivity", both("directivity"), ".3f"),
        Column("correlation", both("correlation"), ".3f"),
    ]
    note = (
        f"This takes the two records for components at right angles. The major axis is at the angle from"
        f" {study.records[0].name} toward {study.records[1].name}. Directivity is 1 for motion along a line,"
        " and 0 for motion with no preferred direction."
    )
    return Sheet("Principal directions", columns, [note])
