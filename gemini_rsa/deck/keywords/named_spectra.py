"""*SPECTRUM: a design spectrum, a table, a record's spectrum or an envelope, in place of cards."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.keywords.lines import Keyword
from gemini_rsa.deck.keywords.values import choice, number_list, only, ratio, real, whole
from gemini_rsa.deck.seismic.spectra import Draft
from gemini_rsa.model.damping import damping_range
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion import design_spectra
from gemini_rsa.motion.record_file import parse_records
from gemini_rsa.motion.response import record_spectrum
from gemini_rsa.motion.spectrum_file import parse_spectra
from gemini_rsa.motion.table_columns import FREQUENCY, PERIOD
from gemini_rsa.motion.units import Warn, to_model_units

Open = Callable[[str], tuple[str, Path]]  # a file's text and path, by the name that the deck gives

_UNITS = ("units", "g", "unit-factor", "scale", "damping", "column", "decimal")
_KEYS = {
    "file": ("file", "abscissa", *_UNITS),
    "record": ("record", "dt", *_UNITS),
    "envelope": ("envelope",),
    "rg1.60": ("pga", "g", "damping"),
    "": (),
}
# The dampings of a family that is made. They include those of RG 1.60's table, where its curves have corners.
_FAMILY_STEPS = (
    0.002,
    0.005,
    0.01,
    0.015,
    0.02,
    0.025,
    0.03,
    0.04,
    0.05,
    0.06,
    0.07,
    0.085,
    0.1,
    0.125,
    0.15,
    0.2,
)
_FAILED = Spectrum("", np.array([[0.0, 1.0], [1.0, 1.0]]), 0.0)
_IN_A_DECK = {
    "with spectrum --table": "with file=",
    "without --table": "with record=",
    "keep --periods": "use periods",
}
_FLAG = re.compile(r"--([a-z-]+)(?: (?=across|comma|point|period|frequency|\d))?")

Family = list[Spectrum]  # what one line defines: one motion, at one damping or at several


def define_spectrum(keyword: Keyword, draft: Draft, open_file: Open, log_log: bool) -> None:
    """Define or change a spectrum of the draft. Warnings are raised too, once that is done, for `reporting`."""
    families, warnings = _families(draft), list[Diagnostic]()
    try:
        _define(keyword, draft, families, open_file, log_log, warnings.append)
    except InputError as error:
        raise InputError(*map(_with_keys, error.diagnostics)) from error
    finally:
        # A family's other dampings are numbered after all the spectra that the deck numbers itself.
        listed = [(family[0], place) for place, family in families]
        listed += [(other, place) for place, family in families for other in family[1:]]
        draft.spectra[:], draft.places[:] = (
            [spectrum for spectrum, _ in listed],
            [place for _, place in listed],
        )
    if len(listed) > limits.SPECTRA:
        raise ValueError(f"with all their dampings, there are more than {limits.SPECTRA:,} spectra")
    if warnings:
        raise InputError(*map(_with_keys, warnings))


def _families(draft: Draft) -> list[tuple[Place, Family]]:
    """The spectra so far, by the line that defines them."""
    by_place: dict[Place, Family] = {}
    for spectrum, place in zip(draft.spectra, draft.places, strict=True):
        by_place.setdefault(place, []).append(spectrum)
    return list(by_place.items())


def _define(
    keyword: Keyword,
    draft: Draft,
    families: list[tuple[Place, Family]],
    open_file: Open,
    log_log: bool,
    warn: Warn,
) -> None:
    words, pairs = [word.lower() for word in keyword.words], keyword.pairs
    if not words:
        raise ValueError("the spectrum's number must come first")
    number, defined = whole(words.pop(0), 1), [family for _, family in families]
    if number > min(len(defined) + 1, limits.SPECTRA):
        raise ValueError(f"spectrum {number} cannot come before spectrum {len(defined) + 1}")
    if number > len(defined):  # so that an error here causes none in what names it
        families.append((keyword.place, [_FAILED]))
    for axis, name in enumerate(catalogue.XYZ):
        if name in words:
            words.remove(name)
            draft.excite(axis, number, keyword.place)

    kind = "rg1.60" if "rg1.60" in words else next((key for key in _KEYS if key in pairs), "")
    only(pairs, (*_KEYS[kind], "broaden", "family"))
    if kind == "rg1.60":
        words.remove(kind)
        dampings = _dampings(pairs, draft, design_spectra.RG160_DAMPING_RANGE)
        spectra = [_rg160(" ".join(words), pairs, damping) for damping in dampings]
    elif words:
        raise ValueError(f"{words[0]!r} is not rg1.60, x, y or z")
    elif kind == "envelope":
        spectra = _envelope(number_list(pairs["envelope"]), defined, log_log)
    elif kind:
        spectra = _from_file(kind, pairs, draft, *open_file(pairs[kind]), warn)
    elif number > len(defined):
        raise ValueError("say where it comes from: rg1.60, file=, record= or envelope=")
    else:
        spectra = defined[number - 1]
    if "broaden" in pairs:
        spectra = [design_spectra.broaden(spectrum, ratio(pairs["broaden"]), log_log) for spectrum in spectra]
    family = whole(pairs["family"]) if "family" in pairs else spectra[0].family
    if len(spectra) > 1 and not family:
        family = limits.SPECTRA + number  # clear of the numbers that people give their own
    families[number - 1] = (
        keyword.place,
        [replace(s, title=s.title[:80].strip(), family=family) for s in spectra],
    )


def _envelope(members: tuple[int, ...], defined: list[Family], log_log: bool) -> Family:
    """One at each damping, where the members are a table's families."""
    if max(members) > len(defined):
        raise ValueError(f"spectrum {max(members)} is not defined above this line")
    families = [defined[number - 1] for number in members]
    if max(map(len, families)) > 1 and len({tuple(s.damping for s in family) for family in families}) > 1:
        raise ValueError(
            "a table's family can be enveloped only with others of the same dampings: give damping="
        )
    return [
        replace(design_spectra.envelope(level, log_log), family=0) for level in zip(*families, strict=True)
    ]


def _dampings(pairs: dict[str, str], draft: Draft, within: tuple[float, float]) -> list[float]:
    """The one that is given, or that all the modes have. Failing that, a family that spans what they may have.

    A family stays `within` these limits. The analysis warns of any mode that turns out to lie beyond them.
    """
    if "damping" in pairs:
        return [ratio(pairs["damping"])]
    if draft.damping_is_assumed:
        raise ValueError("give damping=, as the cards give no one damping for all modes")
    least, most = damping_range(draft.damping)
    if least == most:
        return [least]
    least, most = np.clip([least, most], *within).tolist()
    return sorted({least, most, *(step for step in _FAMILY_STEPS if least < step < most)})


def _rg160(direction: str, pairs: dict[str, str], damping: float) -> Spectrum:
    if not {"pga", "g"} <= set(pairs):
        raise ValueError("rg1.60 needs pga= in g, and g= in the model's units, such as pga=0.3 g=386.4")
    g = to_model_units("g", "RG 1.60", real(pairs["g"]))
    return design_spectra.rg160(choice(direction, ("horizontal", "vertical")), damping, real(pairs["pga"]), g)


def _from_file(kind: str, pairs: dict[str, str], draft: Draft, text: str, path: Path, warn: Warn) -> Family:
    units, columns = pairs.get("units", "").lower(), [pairs["column"]] if "column" in pairs else []
    marks = {"point": ".", "comma": ","}
    decimal = marks[choice(pairs["decimal"], marks)] if "decimal" in pairs else ""
    g, factor, dt = (real(pairs[key]) if key in pairs else None for key in ("g", "unit-factor", "dt"))
    scale = real(pairs.get("scale", "1"), 0)
    if not scale:
        raise ValueError("scale= must be above 0")
    if kind == "record":
        [record] = parse_records(
            text,
            str(path),
            dt=dt,
            columns=columns,
            units=units,
            decimal=decimal,
            scale=scale,
            has_unit_factor=factor is not None,
            only_one=True,
            warn=warn,
        )
        unscaled = replace(record, acceleration=record.acceleration / scale)  # the listing shows the scale
        dampings = _dampings(pairs, draft, (0.0, _FAMILY_STEPS[-1]))
        spectra, units = [record_spectrum(unscaled, damping) for damping in dampings], record.units
    else:
        spectra, units = parse_spectra(
            text,
            str(path),
            damping=ratio(pairs["damping"]) if "damping" in pairs else None,
            assumed_damping=draft.spectrum_damping,
            columns=columns,
            abscissa=choice(pairs["abscissa"], (PERIOD, FREQUENCY)) if "abscissa" in pairs else "",
            units=units,
            decimal=decimal,
            scale=scale,
            has_unit_factor=factor is not None,
            warn=warn,
        )
        spectra = _one_motion(spectra, pairs, draft)
    factor = to_model_units(units, path.name, g, factor)
    return [replace(spectrum, ordinate_scale=scale, unit_factor=factor) for spectrum in spectra]


def _with_keys(found: Diagnostic) -> Diagnostic:
    """The readers' hints name the flags of the spectrum command."""
    hint = found.hint
    for flags, keys in _IN_A_DECK.items():
        hint = hint.replace(flags, keys)
    return replace(found, hint=_FLAG.sub(r"\1=", hint))


def _one_motion(spectra: list[Spectrum], pairs: dict[str, str], draft: Draft) -> Family:
    """The spectrum at the damping that is given, or that all the modes have. Failing that, the whole family."""
    offered = "; ".join(f"{spectrum.title} at damping {spectrum.damping:g}" for spectrum in spectra[:8])
    if "damping" in pairs:
        spectra = [s for s in spectra if abs(s.damping - ratio(pairs["damping"])) < 1e-9]
    elif draft.damping_is_assumed and len({spectrum.damping for spectrum in spectra}) > 1:
        raise ValueError("give damping=, as the cards give no damping for the modes")
    else:
        least, most = damping_range(draft.damping)
        spectra = [s for s in spectra if most - 1e-9 < s.damping < least + 1e-9] or spectra
    if len({s.title for s in spectra}) != 1 or len({s.damping for s in spectra}) < len(spectra):
        raise ValueError(f"choose one of the file's spectra with column= and damping=: it has {offered}")
    return sorted(spectra, key=lambda spectrum: spectrum.damping)
