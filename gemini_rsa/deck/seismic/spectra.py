"""Spectrum cards 1 to 4, and their plain SAP IV counterparts."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.cards.blanks import ends_problem, is_text, read_list, read_run, values_of
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.rows import read_counted
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.seismic import codes
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.damping import Damping
from gemini_rsa.model.diagnostics import Place
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.options import Options, Origin, SetBy

ASSUMED_DAMPING = 0.05


@dataclass
class Draft:
    """An excitation and its options as the cards give them, for keywords to change."""

    place: Place  # of the control card
    directions: list[int]
    damping: Damping = field(default_factory=lambda: np.array([ASSUMED_DAMPING]))
    spectrum_damping: float = ASSUMED_DAMPING  # of a spectrum that states none; 0: not known
    spectra: list[Spectrum] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)  # of each spectrum
    named: dict[str, tuple[int, Place]] = field(default_factory=dict)  # spectrum numbers, by who names them
    factors: tuple[float, ...] = (1.0, 1.0, 1.0)
    correlation: Floats | None = None
    alpha: dict[int, list[float]] | None = None  # by axis
    options: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    sap4: bool = False

    def set(self, name: str, value: object, detail: str, place: Place) -> None:
        """Record an option that a card gives."""
        self.options[name], self.origins[name] = value, Origin(SetBy.CARD, detail, place)

    def excite(self, axis: int, number: int, place: Place) -> None:
        """Give a direction its spectrum."""
        self.directions[axis] = number
        self.named[f"direction {'XYZ'[axis]}"] = (number, place)

    @property
    def damping_is_assumed(self) -> bool:
        """Whether no card, keyword or flag has given one."""
        return "damping" not in self.origins

    @property
    def has_rigid_cards(self) -> bool:
        """Whether card 1a announces cards 5a to 5e."""
        return Options(**self.options).has_rigid_part


def read_spectrum_cards(source: CardStream, modes: int, dialect: str | None, shown: str | None) -> Draft:
    """Read cards 1 to 4, as GEMINI's or as SAP IV's.

    `dialect` is the user's word, and `shown` what the mass cards looked like.
    """
    line = source.next_filled(source.at)
    gemini, sap4 = source.fits(catalogue.CONTROL, line), source.fits(catalogue.SAP_CONTROL, line)
    if dialect is None and shown == "gemini" and not gemini:
        sap4 = has_sap4_spectrum(source, line)
    elif dialect is None and gemini == sap4:
        titled = is_text(source, line + 1) or not source.text(line + 1)
        scaled = source.fits(catalogue.SAP_SPECTRUM, source.next_filled(line + 2))
        sap4 = (titled and scaled) or (shown == "sap4" and not gemini)
    if sap4 if dialect is None else dialect == "sap4":
        return _read_sap4(source)
    return _read_gemini(source, modes)


def has_sap4_spectrum(source: CardStream, line: int) -> bool:
    """Whether SAP IV's control card is here, with its heading, which may be blank, and its scale card."""
    if not source.fits(catalogue.SAP_CONTROL, line):
        return False
    heading = source.next_filled(line + 1)
    untitled = heading > line + 1 and source.fits(catalogue.SAP_SPECTRUM, heading)
    return untitled or source.fits(catalogue.SAP_SPECTRUM, source.next_filled(heading + 1))


def _read_gemini(source: CardStream, modes: int) -> Draft:
    control = source.read(catalogue.CONTROL, vital=True)
    draft = Draft(control.place(), [0, 0, 0])
    for axis, name in enumerate(catalogue.XYZ):
        draft.excite(axis, control.whole(name), control.place(name))
    nabs, count = control.whole("nabs"), control.whole("spectra")
    draft.set("modal", codes.NABS[min(nabs, codes.HIGHEST_NABS)], f"NABS = {nabs}", control.place("nabs"))
    interpolation = codes.INTERPOLATION[control.whole("interpolation")]
    draft.set("interpolation", interpolation, "1", control.place("interpolation"))
    if nabs in codes.NABS_WITH_CARD_1A:
        _read_rules(source, draft)

    values = modes if control["each_mode"] else 1
    if count:
        modal = source.laid_out(catalogue.MODAL_DAMPING).for_values(values)
        run = modal + source.laid_out(catalogue.SPECTRUM_DAMPING).for_values(count)
        records = read_run(
            source, run, lambda line: is_text(source, line) or source.fits(catalogue.SPECTRUM, line), 1
        )
    else:
        source.at = source.next_filled(source.at)
        records = read_list(source, catalogue.MODAL_DAMPING, values)
    dampings = values_of(records)
    draft.damping, draft.spectrum_damping = np.array(dampings[:values]), dampings[0]
    draft.origins["damping"] = Origin(SetBy.CARD, "2", records[0].place())
    for number, damping in enumerate(dampings[values:], 1):
        title, scales = _read_heading(source, catalogue.SPECTRUM, f"spectrum {number} of {count}")
        in_hertz = bool(scales["in_hertz"])
        points = _read_points(source, scales, in_hertz, draft.has_rigid_cards and number == count)
        draft.places.append(scales.place("family"))
        spectrum = Spectrum(
            title,
            points,
            damping,
            in_hertz,
            codes.ORDINATE[scales.whole("ordinate")],
            **{name: scales[name] or 1.0 for name in ("abscissa_scale", "ordinate_scale", "unit_factor")},
            family=scales.whole("family"),
            always_log_log=bool(scales["log_log"]),
        )
        draft.spectra.append(spectrum)
    return draft


def _read_rules(source: CardStream, draft: Draft) -> None:
    line = source.next_filled(source.at)
    if line == len(source.lines):
        source.cut_short(f"the {catalogue.RULES.title}")
    is_damping = not source.fits(catalogue.RULES, line) and (line > source.at or _is_damping(source, line))
    if is_damping:  # card 1a is blank, and may have been lost
        if line == source.at:
            hint = "NABS 1 to 4 need it, even if it is blank"
            source.add(
                "W104", f"the {catalogue.RULES.title} is missing, and is read as blank", draft.place, hint
            )
        rules = source.blank(catalogue.RULES, source.at)
        source.at += line > source.at
    else:
        rules = source.read(catalogue.RULES, vital=True)
    for option, name, value in (
        ("correlation", "icorr", codes.ICORR[rules.whole("icorr")]),
        ("close_modes", "iclose", bool(rules["iclose"])),
        ("rigid", "irrc", codes.IRRC[rules.whole("irrc")]),
        ("residual", "irrr", codes.IRRR[rules.whole("irrr")]),
        ("duration", "dureff", rules["dureff"]),
    ):
        draft.set(option, value, f"{name.upper()} = {rules[name]:g}", rules.place(name))


def _is_damping(source: CardStream, line: int) -> bool:
    reading = source.peek(catalogue.MODAL_DAMPING, line)
    return not reading.faults and "." in source.text(line)[:10]


def _read_sap4(source: CardStream) -> Draft:
    control = source.read(catalogue.SAP_CONTROL, vital=True)
    title, scales = _read_heading(source, catalogue.SAP_SPECTRUM, "the spectrum")
    ordinate = codes.SAP_ORDINATE[control.whole("ordinate")]
    points = _read_points(source, scales, in_hertz=False, blanks_follow=False)
    scale = scales["ordinate_scale"] or 1.0
    factors = control.reals(*catalogue.XYZ)
    return Draft(
        control.place(),
        [int(factor != 0) for factor in factors],
        spectra=[Spectrum(title, points, ASSUMED_DAMPING, ordinate=ordinate, ordinate_scale=scale)],
        places=[scales.place()],
        factors=tuple(factor or 1.0 for factor in factors),
        sap4=True,
    )


def _read_heading(source: CardStream, card: Card, which: str) -> tuple[str, CardValues]:
    """A spectrum's heading, which may be blank or lost, and the card after it."""
    line = source.next_filled(source.at)
    following = source.next_filled(line + 1)
    if line == len(source.lines):
        source.cut_short(f"the heading of {which}")
    title = ""
    if not source.fits(card, line) or (
        source.fits(card, following) and not source.fits(catalogue.POINT, following)
    ):
        if not source.fits(card, following):
            if not is_text(source, line):
                source.refuse_surplus(line)
                source.at = line
                return "", source.read(card, vital=True)
            if source.lines[line].lstrip().startswith("*") or source.fits(catalogue.MASTER, following):
                hint = "is the number of spectra too large?"
                source.fail("E121", f"the heading of {which} was expected here", source.place(line), hint)
        title, source.at = source.lines[line][:80].strip(), line + 1
    return title, source.read(card, vital=True)


def _read_points(source: CardStream, scales: CardValues, in_hertz: bool, blanks_follow: bool) -> Floats:
    """By rising period."""
    count = scales.whole("points")
    if count > limits.POINTS:
        source.fail(
            "E124", f"{count:,} points are asked for: the limit is {limits.POINTS:,}", scales.place("points")
        )
    claim = f"line {scales.place().line} gives {count} points"
    last = source.at + count - 1
    # SAP IV tables often start at period 0 and value 0, which may be a blank card.
    origin = scales.card is catalogue.SAP_SPECTRUM and not source.text(source.at) and bool(source.text(last))
    origin = origin and (not source.text(last + 1) or ends_problem(source, last + 1))
    rows = read_counted(source, catalogue.POINT, count - origin, claim)
    gaps = np.flatnonzero(np.diff(rows.lines) > 1)
    room = not any(ends_problem(source, source.at + n) for n in range(5))
    ended_early = blanks_follow and not room and gaps.tolist() == [count - 2]  # it may be one of cards 5
    if ended_early or not source.cell(catalogue.POINT, int(rows.lines[-1]), "ordinate"):
        hint = "mend the count; if it is a point, write its ordinate and remove blank cards before it"
        source.fail("E121", f"this is taken as the last point, as {claim}", rows.place(len(rows) - 1), hint)
    x = rows["abscissa"]
    steps = np.diff(x)
    rising = (steps > 0).sum() >= (steps < 0).sum()
    noun, way = "frequencies" if in_hertz else "periods", "rise" if rising else "fall"
    disorder = np.append(False, steps <= 0 if rising else steps >= 0)
    rows.refuse(
        disorder,
        "abscissa",
        "E221",
        lambda r: f"the {noun} are out of order: they {way}, but {x[r]:g} follows {x[r - 1]:g}",
    )
    rows.refuse((x == 0) & in_hertz, "abscissa", "E221", lambda _: "a frequency of 0 has no period")
    points = np.vstack([np.zeros((int(origin), 2)), rows.reals("abscissa", "ordinate")])
    if origin and not (rising and x[0] > 0):
        source.fail("E121", f"a point is missing or blank, as {claim}", scales.place("points"))
    return points[::-1].copy() if rising == in_hertz else points
