"""A deck's problems, one after the other."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import ends_deck, is_master, is_text
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.excitation import finish_excitation
from gemini_rsa.deck.keywords.lines import options_without_a_spectrum
from gemini_rsa.deck.keywords.options import Setting, parse_flags
from gemini_rsa.deck.model.structure import ModelInput, read_model
from gemini_rsa.deck.seismic.rigid import read_rigid_cards
from gemini_rsa.deck.seismic.spectra import read_spectrum_cards
from gemini_rsa.deck.settings import DIALECTS, Load, ReadSettings
from gemini_rsa.files.text import decode, display_name, read_bytes
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.problem import Deck, ModeRequest, Problem

STATIC, EIGENVALUES, SPECTRUM, RESTART = 0, 1, 3, -3
_UNSUPPORTED = {2: "time history by modes", -2: "a time history restart", 4: "direct integration"}
_DEFAULTS = ReadSettings()


def read_deck(path: Path | str, settings: ReadSettings = _DEFAULTS, load: Load = read_bytes) -> Deck:
    """Every file is fetched by `load`, once. InputError has all the errors that could be found."""
    path, inputs = Path(path), _DeckFiles(load)
    if settings.dialect not in (None, *DIALECTS):
        message = f"the dialect {settings.dialect!r} is not {' or '.join(DIALECTS)}"
        raise InputError(Diagnostic("E252", message))
    flags = parse_flags(settings.flags)
    layout: dict[Card, Card] = {}
    if settings.layout:
        from gemini_rsa.deck.layout import parse_layout

        layout = parse_layout(inputs.text(Path(settings.layout)), display_name(settings.layout))
    with np.errstate(all="ignore"):  # NaN stands for what could not be read
        problems = _Reader(path, settings, flags, layout, inputs).read()
    named = dict.fromkeys([path, *inputs.contents, *([Path(settings.model)] if settings.model else [])])
    return Deck(problems, display_name(path), hashlib.sha256(inputs.contents[path]).hexdigest(), tuple(named))


@dataclass(frozen=True)
class _DeckFiles:
    """Every file that reading a deck touches goes through here."""

    load: Load
    contents: dict[Path, bytes] = field(default_factory=dict)

    def text(self, path: Path, encoding: str | None = None) -> str:
        """The file as text. Its bytes are loaded only once."""
        if path not in self.contents:
            self.contents[path] = self.load(path)
        return decode(self.contents[path], display_name(path), encoding)


@dataclass
class _Reader:
    path: Path
    settings: ReadSettings
    flags: Sequence[Setting]
    layout: Mapping[Card, Card]
    inputs: _DeckFiles
    last_dynamic: ModelInput | None = None
    model_unsolved: bool = False  # by its MODEX, which leaves its restarts no modes

    def read(self) -> tuple[Problem, ...]:
        """All the problems of the file."""
        text = self.inputs.text(self.path, self.settings.encoding)
        stream = CardStream(text, display_name(self.path), self.layout)
        problems = tuple(self._problem(stream, *start) for start in _headings(stream))
        if stream.errors:
            stream.stop()
        if not problems:
            raise InputError(Diagnostic("E004", "the file has no cards", Place(stream.name)))
        return problems

    def _problem(self, stream: CardStream, title: str, place: Place) -> Problem:
        master = stream.read(catalogue.MASTER, vital=True)
        _check_master(stream, master)
        ndyn, restart_of = master.whole("ndyn"), None
        if ndyn == RESTART:
            model, restart_of = self._restarted(stream, master)
            modes: ModeRequest | None = replace(restart_of, count=master.whole("nf"))
        else:
            model = read_model(stream, master, self.settings.dialect)
            modes = model.modes
            if modes:
                self.last_dynamic, self.model_unsolved = model, bool(master["modex"])

        excitation = None
        if ndyn in (SPECTRUM, RESTART):
            count = master.whole("nf")
            draft = read_spectrum_cards(stream, count, self.settings.dialect, model.dialect)
            read_rigid_cards(stream, draft, count)
            excitation, options = finish_excitation(
                stream, draft, model.structure, count, self.flags, self._open
            )
        else:
            options = options_without_a_spectrum(stream, self.flags)
        remarks = tuple(stream.warnings)
        # Tabs are a likely cause of errors, and are reported with them.
        stream.warnings = [remark for remark in remarks if stream.errors and remark.code == "W101"]
        unsolved = bool(master["modex"]) or (ndyn == RESTART and self.model_unsolved)
        return Problem(
            title, model.structure, modes, excitation, options, restart_of, unsolved, remarks, place
        )

    def _restarted(self, stream: CardStream, master: CardValues) -> tuple[ModelInput, ModeRequest]:
        if self.last_dynamic is None and self.settings.model:
            settings = replace(self.settings, model=None)
            other = _Reader(Path(self.settings.model), settings, (), self.layout, self.inputs)
            problems = [problem for problem in other.read() if problem.modes and not problem.restart_of]
            self.last_dynamic = other.last_dynamic
            stream.warnings += problems[-1].diagnostics if problems else ()
        model = self.last_dynamic
        if model is None or model.modes is None:
            hint = "put a problem with NDYN 1 or 3 before it, or name a file that has one with --model"
            stream.fail("E230", "this restart (NDYN -3) has no model", master.place("ndyn"), hint)
        structure = model.structure
        for name, own, matches in (
            ("numnp", len(structure.nodes), master["numnp"] == len(structure.nodes)),
            ("neltyp", len(structure.groups), master["neltyp"] == len(structure.groups)),
            ("ll", structure.loads.cases, master["ll"] in (0, structure.loads.cases)),
            ("nf", model.modes.count, master["nf"] <= model.modes.count),
        ):
            if not matches:
                message = f"the restart's {name.upper()} is {master.whole(name)}, but its model's is {own}"
                stream.add("E231", message, master.place(name))
        return model, model.modes

    def _open(self, name: str) -> tuple[str, Path]:
        """A file that the deck names, which is looked for beside the deck."""
        path = self.path.parent / name
        if str(path) == "-" or "\0" in name:
            raise ValueError(f"{name!r} is not the name of a file")
        return self.inputs.text(path), path


def _headings(stream: CardStream) -> Iterator[tuple[str, Place]]:
    """Each problem's title and place, leaving the stream at its master card."""
    first = True
    while (line := stream.next_filled(stream.at)) < len(stream.lines):
        following = stream.next_filled(line + 1)
        if ends_deck(stream, line):
            return
        if is_master(stream, line) and (
            first
            or (line > stream.at and stream.fits(catalogue.NODE, following))
            or _is_restart(stream, line)
        ):
            yield "", stream.place(line)
        elif (
            first or is_master(stream, following) or (is_text(stream, line) and following < len(stream.lines))
        ):
            stream.at = line + 1
            yield stream.lines[line][:80].strip(), stream.place(line)
        elif is_text(stream, line):
            hint = "if it is a heading, the deck is cut short; a comment starts with $ or #"
            stream.fail("E122", "this line is left over after the last problem", stream.place(line), hint)
        else:
            if line == stream.at:
                stream.refuse_surplus(line)
            hint = "a count above may be too small, or a card is not called for by NDYN, NABS, IRRC or IRRR"
            stream.fail("E122", "cards are left over after the problem's last", stream.place(line), hint)
        first = False


def _is_restart(stream: CardStream, line: int) -> bool:
    return stream.peek(catalogue.MASTER, line).values["ndyn"] == RESTART


def _check_master(stream: CardStream, master: CardValues) -> None:
    """Refuse an NDYN that is not supported, and a problem with no load cases or no modes to find."""
    ndyn, place = master.whole("ndyn"), master.place("ndyn")
    hint = "NDYN is 0 static, 1 eigenvalues, 3 a response spectrum, or -3 its restart"
    if ndyn in _UNSUPPORTED:
        stream.fail("E125", f"NDYN {ndyn} ({_UNSUPPORTED[ndyn]}) is not supported", place, hint)
    if ndyn not in (STATIC, EIGENVALUES, SPECTRUM, RESTART):
        stream.fail("E112", f"there is no NDYN {ndyn}", place, hint)
    if ndyn == STATIC and not master["ll"]:
        stream.fail("E112", "LL is 0, but a static problem needs load cases", master.place("ll"), hint)
    if ndyn != STATIC and not master["nf"]:
        stream.fail("E112", "NF is 0, but a dynamic problem needs modes", master.place("nf"), hint)
