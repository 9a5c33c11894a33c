"""Floor spectra as a golden file: the JSON of `floor` records its request, which a check runs again on the deck."""

import json
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gemini_rsa.batch.floor import solve_floors
from gemini_rsa.batch.job import Job, refuse_warnings
from gemini_rsa.golden.differences import Difference, Differences, in_words
from gemini_rsa.golden.tolerances import Tolerances
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.floor import Floor, FloorRequest
from gemini_rsa.model.problem import Deck
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.report.documents.floor import floor_document
from gemini_rsa.report.documents.floor_data import REQUEST
from gemini_rsa.report.formats import render_document
from gemini_rsa.report.formats.json_data import SCHEMA, Data

FLOOR = "floor"
_MARK = re.compile(r"(?<=.)\.floor(-[^.]*)?(?=\.json$)", re.IGNORECASE)
_ROUND_OFF = 1e-9  # of the file's largest value
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError)


class _Curve(NamedTuple):
    """A spectrum by rising frequency. The last frequency is infinite, for the ZPA."""

    hertz: Floats
    sa: Floats


def is_floor_json(text: str) -> bool:
    """The request stands right after the head that all our JSON has."""
    return text.startswith("{") and f'"{REQUEST}":' in text[:2000]


def unmarked(path: Path) -> Path:
    """deck.json from deck.floor.json or deck.floor-roof.json: the mark lets a deck have many golden files."""
    return path.with_name(_MARK.sub("", path.name))


def is_marked(path: Path, deck: Deck) -> bool:
    """Whether the name alone says floor spectra, so that --update does not replace a damaged file with a run."""
    return unmarked(path) != path and path.stem != Path(deck.name).stem


def run_again(path: Path, text: str, deck: Deck, job: Job) -> bytes:
    """The JSON that the golden file's request gives now. In a strict job, a warning raises InputError."""
    try:
        request = _request(_parsed(text)[REQUEST], Path(deck.name).parent)
    except _DAMAGE as error:
        raise _damaged(path, error, "make it again with gemini-rsa floor") from error
    found = solve_floors(deck, request, solver=job.solver)
    if job.strict:
        refuse_warnings(found.diagnostics)
    return render_document("json", floor_document(deck, found))


def differences(path: Path, text: str, now: bytes, tolerances: Tolerances) -> Differences:
    """Each spectrum is read at the golden file's frequencies, as those of the modes may have moved."""
    try:
        golden = _spectra(_parsed(text))
    except _DAMAGE as error:
        raise _damaged(path, error, "restore it, or use --update") from error
    ours, found = _spectra(json.loads(now)), Differences()
    for name in sorted(golden.keys() ^ ours.keys()):
        found.note(
            [Difference(name, f"the spectrum is {'only' if name in golden else 'not'} in the golden file")]
        )
    relative, absolute = tolerances.named("sa", FLOOR)
    noise = _ROUND_OFF * max(own.sa.max() for own in ours.values())
    for name, (hertz, old) in golden.items():
        if own := ours.get(name):
            new = np.interp(1 / hertz, 1 / own.hertz[::-1], own.sa[::-1])
            allowed = np.maximum(relative * np.abs(old) + absolute + noise, np.finfo(float).tiny)
            with np.errstate(all="ignore"):
                excess = np.nan_to_num(np.abs(new - old) / allowed, nan=np.inf, posinf=np.inf)
            found.compared += len(old)
            if (excess > 1).any():  # neighbours differ alike, so only the worst is named
                at = excess.argmax()
                where = f"{name}, {f'{hertz[at]:.5g} Hz' if np.isfinite(hertz[at]) else 'ZPA'}"
                worst = Difference(
                    where, in_words(old[at], new[at], new[at] - old[at], False), float(excess[at])
                )
                found.note([worst], int((excess > 1).sum()))
    return found


def _parsed(text: str) -> Data:
    data = json.loads(text)
    if data["schema"] != SCHEMA:
        raise ValueError(f"its schema is not {SCHEMA}")
    return data


def _spectra(data: Data) -> dict[str, _Curve]:
    spectra = {}
    for part in (data, *([data["direct"]] if "direct" in data else [])):
        for own in (*part["spectra"], *part["floors"]):
            place = f"node {own['node']}" if "node" in own else own["name"]
            name = f"floor spectrum of {place} {own['direction']} at {100 * own['damping']:.10g} % ({part['method']})"
            hertz, sa = np.array([[*own["frequency_hz"], np.inf], [*own["sa"], own["zpa"]]], float)
            if not (hertz > 0).all():
                raise ValueError("a frequency is not above 0")
            spectra[name] = _Curve(np.sort(hertz), sa[hertz.argsort()])
    return spectra


def _request(given: dict[str, Any], folder: Path) -> FloorRequest:
    """As it was recorded, with the records' paths taken from the deck's folder."""
    fields: dict[str, Any] = {key: tuple(own) if isinstance(own, list) else own for key, own in given.items()}
    plain = FloorRequest(**fields)
    if "-" in plain.records:
        raise ValueError("a record came from standard input")
    request = replace(
        plain,
        floors=tuple(Floor(str(name), tuple(nodes)) for name, nodes in given["floors"]),
        records=tuple(str(folder / path) for path in plain.records),
        reading=asdict(RecordFlags(**plain.reading)),
    )
    counts = (*request.all_nodes, *request.directions, request.matched, request.synthetic, request.seed)
    ratios = (*request.equipment_damping, request.broaden, request.damping or 0)
    if not (
        all(isinstance(count, int) and count >= 0 for count in (*counts, request.problem or 0))
        and all(0 <= ratio < 1 for ratio in ratios)
        and all(0 < size < np.inf for size in (*request.frequencies, request.duration))
        and set(request.directions) <= {0, 1, 2}
        and request.equipment_damping
        and request.all_nodes
        and (request.records or request.synthetic or request.matched or request.direct)
    ):
        raise ValueError("its request is not one that the command would take")
    return request


def _damaged(path: Path, error: Exception, hint: str) -> InputError:
    reason = f"{error} is missing" if isinstance(error, KeyError) else error
    message = f"the golden file of floor spectra cannot be used: {reason}"
    return InputError(Diagnostic("E621", message, Place(str(path)), hint))
