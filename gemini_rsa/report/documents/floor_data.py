"""Floor spectra as JSON, in model units. docs/floor-spectra.md describes the keys."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.floor import FloorSpectra, FloorSpectrum
from gemini_rsa.model.problem import Deck
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.report.formats.json_data import Data, diagnostics_data

REQUEST = "floor_request"


def floor_data(deck: Deck, found: FloorSpectra) -> Data:
    """`spectra` and `floors` are from records if there are any, and `direct` then holds the estimates."""
    records = [_from_the_deck(path, deck) for path in found.request.records]
    data = {
        REQUEST: asdict(found.request) | {"records": records},
        "title": found.title,
        "diagnostics": diagnostics_data(found.diagnostics),
        "g": found.request.g,
        "sets": found.sets,
        "modal_frequency_hz": found.modal_hz,
        "modal_damping": found.modal_damping,
        "ground": [
            own._asdict()
            | {
                "axis": AXES[own.axis],
                "fit": own.fit and dict(zip(("least", "greatest", "zpa"), own.fit, strict=True)),
            }
            for own in found.ground
        ],
        **_spectra(found, found.spectra, "records" if found.from_records else "direct estimate"),
    }
    if found.from_records and found.direct:
        data["direct"] = _spectra(found, found.direct, "direct estimate")
    return data


def _spectra(found: FloorSpectra, spectra: Sequence[FloorSpectrum], method: str) -> Data:
    floors = found.request.floors
    return {
        "method": method,
        "spectra": [{"node": s.place.nodes[0], **_curve(found, s)} for s in spectra if s.place not in floors],
        "floors": [
            {"name": s.place.name, "nodes": s.place.nodes, **_curve(found, s)}
            for s in spectra
            if s.place in floors
        ],
    }


def _curve(found: FloorSpectra, spectrum: FloorSpectrum) -> Data:
    on_the_grid = {"unbroadened": spectrum.unbroadened} if found.request.broaden else {}
    if scatter := spectrum.scatter:
        on_the_grid |= {
            "standard_deviation": scatter.deviation,
            "standard_error": scatter.standard_error,
            "least": scatter.least,
            "greatest": scatter.greatest,
        }
    return {
        "direction": AXES[spectrum.axis],
        "damping": spectrum.damping,
        "zpa": spectrum.zpa,
        "frequency_hz": found.frequency_hz,
        "sa": acceleration(spectrum.final, 1 / found.frequency_hz),
        **{key: np.interp(found.frequency_hz, found.grid_hz, values) for key, values in on_the_grid.items()},
    }


def _from_the_deck(path: str, deck: Deck) -> str:
    """A record's path from the deck's folder, so that the two can move together."""
    if path != "-":
        with suppress(ValueError):  # on another drive
            path = os.path.relpath(Path(path).resolve(), Path(deck.name).parent.resolve())
    return Path(path).as_posix()
