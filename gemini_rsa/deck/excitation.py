"""Joining the spectrum cards, the keyword lines and the flags, and checking the whole."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.deck.keywords.damping import parse_damping
from gemini_rsa.deck.keywords.design_requests import design_faults
from gemini_rsa.deck.keywords.lines import DATA_KEYWORDS, Keyword, read_keywords, reporting
from gemini_rsa.deck.keywords.named_values import value_faults
from gemini_rsa.deck.keywords.options import Setting, apply
from gemini_rsa.deck.keywords.supports import read_groups
from gemini_rsa.deck.keywords.values import only, triple, whole
from gemini_rsa.deck.seismic.spectra import ASSUMED_DAMPING, Draft
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.damping import CompositeDamping, Damping, DampingRule, damping_range, has_zero
from gemini_rsa.model.excitation import Excitation, SupportGroup
from gemini_rsa.model.options import Correlation, Interpolation, Options, Origin, Rigid, SetBy
from gemini_rsa.model.structure import Structure

_HIGH_DAMPING = 0.3


def finish_excitation(
    stream: CardStream,
    draft: Draft,
    structure: Structure,
    modes: int,
    flags: Sequence[Setting],
    open_file: Callable[[str], tuple[str, Path]],
) -> tuple[Excitation, Options]:
    """Read the keyword lines, and give the excitation and options. Flags override keywords, and those the cards."""
    sound = not stream.errors
    settings, keywords = read_keywords(stream)
    options = apply(apply(Options(**draft.options, origins=draft.origins), settings), flags)
    by_name = {name: [keyword for keyword in keywords if keyword.name == name] for name in DATA_KEYWORDS}
    for keyword in by_name["directions"][1:]:
        stream.add("E253", "*DIRECTIONS is given twice", keyword.place, "keep one of them")
    for _, changes, origin in (setting for setting in [*settings, *flags] if setting.name == "modal-damping"):
        try:
            _set_damping(parse_damping(changes["damping"], structure, modes), origin, draft)
        except ValueError as error:
            stream.add("E252", f"{origin.detail}: {error}", origin.place or draft.place)
    if by_name["spectrum"] and not np.isfinite(
        sum(s.points.sum() for s in draft.spectra) + sum(damping_range(draft.damping))
    ):
        stream.stop()  # a value that could not be read cannot be built on
    for keyword in by_name["spectrum"]:
        from gemini_rsa.deck.keywords.named_spectra import define_spectrum

        with reporting(stream, "E257", keyword.name, keyword.place):
            define_spectrum(keyword, draft, open_file, options.interpolation == Interpolation.LOG_LOG)
    for keyword in by_name["directions"]:
        with reporting(stream, "E252", keyword.name, keyword.place):
            _set_directions(keyword, draft)
    groups = read_groups(stream, by_name["group"], draft, structure)

    excited = np.any([group.spectra for group in groups] or [tuple(draft.directions)], axis=0).tolist()
    _check_spectra(stream, draft, excited)
    _check_options(stream, draft, options, excited)
    _remark(stream, draft, options, excited)
    _remark_on_damping(stream, draft, options, structure)
    for setting in [*settings, *flags] if sound else ():
        origin = setting.origin
        for name, faults in (("design", design_faults), ("explain", value_faults)):
            in_force = [own for own in setting.changes.get(name, ()) if own in getattr(options, name)]
            for fault in (fault for request in in_force for fault in faults(request, structure, options)):
                stream.add("E255", f"{origin.detail} names {fault}", origin.place or draft.place)
    return _excitation(draft, groups, modes), options


def _set_damping(damping: Damping, origin: Origin, draft: Draft) -> None:
    """A spectrum that states no damping is taken to be for the deck's own, which a flag does not change."""
    if origin.set_by < SetBy.FLAG or draft.damping_is_assumed:
        draft.spectrum_damping = 0.0 if isinstance(damping, DampingRule) else float(damping[0])
    for at, spectrum in enumerate(draft.spectra):
        is_blank = not (spectrum.damping or spectrum.family)
        if draft.sap4 or (is_blank and origin.set_by == SetBy.FLAG):
            draft.spectra[at] = replace(spectrum, damping=draft.spectrum_damping)
    draft.damping, draft.origins["damping"] = damping, origin


def _set_directions(keyword: Keyword, draft: Draft) -> None:
    only(keyword.pairs, (*catalogue.XYZ, "factors"))
    if keyword.words or not keyword.pairs:
        raise ValueError("name a spectrum for each direction that changes, as in x=1 y=1 z=0")
    for axis, name in enumerate(catalogue.XYZ):
        if name in keyword.pairs:
            draft.excite(axis, whole(keyword.pairs[name]), keyword.place)
    if "factors" in keyword.pairs:
        draft.factors = triple(keyword.pairs["factors"], -np.inf)


def _check_spectra(stream: CardStream, draft: Draft, excited: list[bool]) -> None:
    count = len(set(draft.places))
    for who, (number, place) in draft.named.items():
        if number > count:
            stream.add("E220", f"{who} names spectrum {number}, but the problem has {count}", place)
    if not any(excited) and not stream.errors:
        hint = "name a spectrum in columns 11-25 of the control card, or with *DIRECTIONS x=1"
        stream.add("E223", "no direction is given a spectrum", draft.place, hint)
    seen: dict[tuple[int, float], int] = {}
    for number, (spectrum, place) in enumerate(zip(draft.spectra, draft.places, strict=True), 1):
        first = seen.setdefault((spectrum.family, spectrum.damping), number)
        if spectrum.family and first != number:
            message = f"spectra {first} and {number} of family {spectrum.family} have the same damping"
            stream.add("E222", message, place)


def _check_options(stream: CardStream, draft: Draft, options: Options, excited: list[bool]) -> None:
    correlation = options.correlation if options.modal.is_double_sum else None
    if correlation == Correlation.ROSENBLUETH and not options.duration:
        place = options.origin("duration").place or options.origin("correlation").place or draft.place
        hint = "give DUREFF in columns 21-30 of card 1a, or *DURATION, or --duration"
        message = "Rosenblueth's correlation needs DUREFF, the duration of the strong motion"
        stream.add("E226", message, place, hint)
    if correlation == Correlation.GIVEN and draft.correlation is None:
        message = "correlation given needs its cards, which ICORR = 99 announces"
        stream.add("E227", message, options.origin("correlation").place or draft.place)
    lacking = [AXES[axis] for axis in range(3) if excited[axis] and axis not in (draft.alpha or {})]
    if options.rigid == Rigid.GIVEN and lacking:
        message = f"rigid given needs cards of α for {' and '.join(lacking)}"
        hint = "IRRC = 99 announces them, for each direction that the control card excites"
        stream.add("E227", message, options.origin("rigid").place or draft.place, hint)


def _remark(stream: CardStream, draft: Draft, options: Options, excited: list[bool]) -> None:
    if draft.sap4 and sum(excited) > 1 and not options.origin("spatial").set_by:
        message = (
            "directions are joined by SRSS. SAP IV's own rule, as we recall it, adds them within each mode"
        )
        stream.add("N220", message, draft.place, "that rule is --order directions-first --spatial abs")


def _remark_on_damping(stream: CardStream, draft: Draft, options: Options, structure: Structure) -> None:
    uses_damping = options.modal.is_double_sum and options.correlation != Correlation.GIVEN
    damping, place = draft.damping, options.origin("damping").place or draft.place
    if draft.damping_is_assumed:
        message = f"a plain SAP IV deck gives no damping, so {100 * ASSUMED_DAMPING:g} % is assumed"
        families = [spectrum.family for spectrum in draft.spectra if spectrum.family]
        if uses_damping or len(set(families)) < len(families):
            use = "the correlation of modes" if uses_damping else "reading a family of spectra"
            stream.add("W221", f"{message} for {use}", draft.place, "state it with *DAMPING")
        else:
            stream.add("N221", f"{message}; this modal rule does not use it", draft.place)
    elif uses_damping and has_zero(damping):
        message = "a modal damping is 0, which leaves modes all but uncorrelated"
        stream.add("W221", message, place)
    stated = list(damping_range(damping))
    if isinstance(damping, CompositeDamping):  # springs that stand for soil may well have so much
        by_group = zip(damping.ratios, structure.groups, strict=False)
        stated = [ratio for ratio, group in by_group if not isinstance(group, SpringGroup)]
    highest = max([*stated, *(spectrum.damping for spectrum in draft.spectra)], default=0.0)
    if highest >= _HIGH_DAMPING:
        message = f"a damping of {highest:g} is {100 * highest:g} % of critical"
        stream.add("W220", message, place, f"for {highest:g} %, write {highest / 100:g}")


def _excitation(draft: Draft, groups: tuple[SupportGroup, ...], modes: int) -> Excitation:
    alpha: Floats | None = None
    if draft.alpha is not None:
        alpha = np.zeros((3, modes))
        for axis, values in draft.alpha.items():
            alpha[axis] = values if draft.directions[axis] else 0.0
    spectra, directions = tuple(draft.spectra), tuple(draft.directions)
    return Excitation(spectra, directions, draft.damping, draft.factors, groups, draft.correlation, alpha)
