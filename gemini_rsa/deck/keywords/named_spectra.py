"""*SPECTRUM: a design spectrum, a table, a record's spectrum or an envelope, in place of cards."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.keywords.lines import Keyword
from gemini_rsa.deck.keywords.values import choice, number_list, only, ratio, real, whole
from gemini_rsa.deck.seismic.spectra import Draft
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion import design_spectra
from gemini_rsa.motion.record_file import parse_records
from gemini_rsa.motion.response import record_spectrum
from gemini_rsa.motion.spectrum_file import parse_spectra
from gemini_rsa.motion.units import to_model_units

Open = Callable[[str], tuple[str, Path]]  # a file's text and path, by the name that the deck gives

_UNITS = ("units", "g", "unit-factor", "scale", "damping", "column", "decimal")
_KEYS = {
    "file": ("file", *_UNITS),
    "record": ("record", "dt", *_UNITS),
    "envelope": ("envelope",),
    "rg1.60": ("pga", "g", "damping"),
    "": (),
}
_FAILED = Spectrum("", np.array([[0.0, 1.0], [1.0, 1.0]]), 0.0)


def define_spectrum(keyword: Keyword, draft: Draft, open_file: Open, log_log: bool) -> None:
    words, pairs = [word.lower() for word in keyword.words], keyword.pairs
    if not words:
        raise ValueError("the spectrum's number must come first")
    number = whole(words.pop(0), 1)
    if number > min(len(draft.spectra) + 1, limits.SPECTRA):
        raise ValueError(f"spectrum {number} cannot come before spectrum {len(draft.spectra) + 1}")
    is_new = number > len(draft.spectra)
    if is_new:  # so that an error here causes none in what names it
        draft.spectra.append(_FAILED)
        draft.places.append(keyword.place)
    for axis, name in enumerate(catalogue.XYZ):
        if name in words:
            words.remove(name)
            draft.excite(axis, number, keyword.place)

    kind = "rg1.60" if "rg1.60" in words else next((key for key in _KEYS if key in pairs), "")
    only(pairs, (*_KEYS[kind], "broaden", "family"))
    if kind == "rg1.60":
        words.remove(kind)
        spectrum = _rg160(" ".join(words), pairs, _damping(pairs, draft))
    elif words:
        raise ValueError(f"{words[0]!r} is not rg1.60, x, y or z")
    elif kind == "envelope":
        members = number_list(pairs["envelope"])
        if max(members) > len(draft.spectra) - is_new:
            raise ValueError(f"spectrum {max(members)} is not defined above this line")
        spectrum = replace(
            design_spectra.envelope([draft.spectra[n - 1] for n in members], log_log), family=0
        )
    elif kind:
        spectrum = _from_file(kind, pairs, draft, *open_file(pairs[kind]))
    elif is_new:
        raise ValueError("say where it comes from: rg1.60, file=, record= or envelope=")
    else:
        spectrum = draft.spectra[number - 1]
    if "broaden" in pairs:
        spectrum = design_spectra.broaden(spectrum, ratio(pairs["broaden"]), log_log)
    family = whole(pairs["family"]) if "family" in pairs else spectrum.family
    draft.spectra[number - 1] = replace(spectrum, title=spectrum.title[:80].strip(), family=family)
    draft.places[number - 1] = keyword.place


def _damping(pairs: dict[str, str], draft: Draft) -> float:
    if "damping" in pairs:
        return ratio(pairs["damping"])
    if draft.damping_place is None or np.ptp(draft.damping) > 0:
        raise ValueError("give damping=, as the cards give no one damping for all modes")
    return float(draft.damping[0])


def _rg160(direction: str, pairs: dict[str, str], damping: float) -> Spectrum:
    if not {"pga", "g"} <= set(pairs):
        raise ValueError("rg1.60 needs pga= in g, and g= in the model's units, such as pga=0.3 g=386.4")
    g = to_model_units("g", "RG 1.60", real(pairs["g"]))
    return design_spectra.rg160(choice(direction, ("horizontal", "vertical")), damping, real(pairs["pga"]), g)


def _from_file(kind: str, pairs: dict[str, str], draft: Draft, text: str, path: Path) -> Spectrum:
    units = pairs.get("units", "").lower()
    decimal = choice(pairs["decimal"], ("point", "comma")) if "decimal" in pairs else ""
    g, factor, dt = (real(pairs[key]) if key in pairs else None for key in ("g", "unit-factor", "dt"))
    scale = real(pairs.get("scale", "1"), 0)
    if not scale:
        raise ValueError("scale= must be above 0")
    try:
        if kind == "record":
            columns = [pairs["column"]] if "column" in pairs else []
            [record] = parse_records(text, str(path), dt=dt, columns=columns, units=units, decimal=decimal)
            spectrum, units = record_spectrum(record, _damping(pairs, draft)), record.units
        else:
            unstated = ratio(pairs["damping"]) if "damping" in pairs else float(draft.damping[0])
            spectra, units = parse_spectra(text, str(path), damping=unstated, units=units, decimal=decimal)
            spectrum = _chosen(spectra, pairs, draft)
        factor = to_model_units(units, path.name, g, factor)
    except InputError as error:  # their hints name the flags of the spectrum command
        raise InputError(*(replace(d, hint=_as_keys(d.hint)) for d in error.diagnostics)) from error
    return replace(spectrum, ordinate_scale=scale, unit_factor=factor)


def _as_keys(hint: str) -> str:
    for key in ("dt", *_UNITS):
        hint = (
            hint.replace(f"--{key} and", f"{key}= and")
            .replace(f"--{key} ", f"{key}=")
            .replace(f"--{key}", f"{key}=")
        )
    return hint


def _chosen(spectra: list[Spectrum], pairs: dict[str, str], draft: Draft) -> Spectrum:
    """The one that column= names by the end of its title, at the damping that is given or the modes have."""
    offered = "; ".join(f"{spectrum.title} at damping {spectrum.damping:g}" for spectrum in spectra[:8])
    if "column" in pairs:
        name = pairs["column"].lower()
        spectra = [s for s in spectra if f" {s.title.lower()}".endswith(f" {name}")]
    if "damping" in pairs or len({spectrum.damping for spectrum in spectra}) > 1:
        damping = _damping(pairs, draft)
        spectra = [spectrum for spectrum in spectra if abs(spectrum.damping - damping) < 1e-9]
    if len(spectra) != 1:
        raise ValueError(f"choose one of the file's spectra with column= and damping=: it has {offered}")
    return spectra[0]
