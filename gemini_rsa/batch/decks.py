"""The decks of a batch: finding them, naming their outputs, and knowing which files they read."""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath

from gemini_rsa.deck.cards.lines import split_cards
from gemini_rsa.deck.keywords.grammar import parse_items
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.text import decode, read_bytes
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

DECK_ENDINGS = (".inp", ".dat", ".deck")
_FILE_KEYS = ("file", "record")
_NAMES_A_FILE = re.compile(rf"(?:{'|'.join(_FILE_KEYS)})\s*=", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """A deck of a batch."""

    path: Path
    name: Path  # of its output or golden file within their folder, less the ending
    inputs: tuple[Path, ...]  # every file that it may read, itself too

    def file_in(self, folder: Path, ending: str) -> Path:
        """Where its output or golden file stands in that folder."""
        return folder / f"{self.name}{ending}"


class BatchInputs:
    """The files that a batch reads, under whichever name."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._known = {_identity(path) for entry in entries for path in entry.inputs} - {None}

    def __contains__(self, path: Path) -> bool:
        return _identity(path) in self._known


def find_decks(paths: Sequence[Path], settings: ReadSettings) -> list[Entry]:
    """Each deck once. Names keep the folders below the one that all the paths have in common."""
    shared = [Path(path) for path in (settings.model, settings.layout) if path]
    if Path("-") in (*paths, *shared):
        raise InputError(Diagnostic("E602", "standard input is only for a single run, with no --timeout"))
    if settings.model:
        shared += _files_named_by(Path(settings.model), settings.encoding)

    found: dict[Path, Path] = {}
    for path in paths:
        decks = list(files_under(path, DECK_ENDINGS)) if os.path.isdir(path) else [path]  # noqa: PTH112
        if not decks:
            hint = f"the name of a deck in a folder ends in {', '.join(DECK_ENDINGS)}"
            raise InputError(Diagnostic("E601", "the folder holds no decks", Place(str(path)), hint))
        found |= {_absolute(deck): deck for deck in decks}
    named = {full: _files_named_by(deck, settings.encoding) for full, deck in found.items()}
    # A spectrum or a record may end in .dat too.
    data = {_absolute(file) for full, files in named.items() for file in files if _absolute(file) != full}
    data -= set(map(_absolute, paths))
    found = {full: deck for full, deck in found.items() if full not in data} or found

    root = _common_folder(paths)
    names = _output_names([_below(root, full) for full in found])
    return [
        Entry(deck, name, (deck, *named[full], *shared))
        for (full, deck), name in zip(found.items(), names, strict=True)
    ]


def whole_folders(paths: Sequence[Path]) -> list[Path]:
    """Those of the paths that are folders, as the names of their decks start."""
    root = _common_folder(paths)
    return [_below(root, _absolute(path)) for path in filter(os.path.isdir, paths)]


def files_under(folder: Path, endings: Collection[str]) -> Iterator[Path]:
    """In order of name, through links, and without what is hidden."""

    def refuse(error: OSError) -> None:
        message = f"cannot read the folder: {error.strerror}"
        raise InputError(Diagnostic("E603", message, Place(error.filename)))

    seen = set()
    for parent, folders, files in os.walk(folder, onerror=refuse, followlinks=True):
        if (identity := _identity(Path(parent))) in seen:
            folders.clear()
            continue
        seen.add(identity)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        visible = (Path(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from (path for path in visible if path.suffix.lower() in endings)


def _common_folder(paths: Sequence[Path]) -> PurePath | None:
    folders = set(filter(os.path.isdir, paths))
    return _common_to([_absolute(path if path in folders else path.parent) for path in paths])


def _common_to(folders: Sequence[PurePath]) -> PurePath | None:
    """The deepest folder that holds them all. None if they are on several drives."""
    candidates = (folders[0], *folders[0].parents)
    return next((own for own in candidates if all(folder.is_relative_to(own) for folder in folders)), None)


def _below(root: PurePath | None, full: PurePath) -> Path:
    """The path from the common folder on or, if there is none, with its drive or share as the first folder."""
    if root is not None:
        return Path(*full.relative_to(root).parts)
    return Path(*re.findall(r"[^\\/:?]+", full.drive), *full.parts[1:])


def _output_names(decks: list[Path]) -> list[Path]:
    """A deck keeps its ending where another would have the same name, as a.inp and a.dat would."""
    stems = [deck.with_suffix("") for deck in decks]
    uses = Counter(name for pair in zip(decks, stems, strict=True) for name in {str(p).lower() for p in pair})
    return [stem if uses[str(stem).lower()] == 1 else deck for deck, stem in zip(decks, stems, strict=True)]


def _files_named_by(deck: Path, encoding: str | None) -> list[Path]:
    """From the keyword lines alone, which is quick and works on a broken deck."""
    files: list[Path] = []
    with suppress(InputError, OSError):  # the run will say what is wrong
        if deck.is_file() and _NAMES_A_FILE.search(text := decode(read_bytes(deck), "", encoding)):
            for card in filter(_NAMES_A_FILE.search, split_cards(text, "")[0]):
                with suppress(ValueError):
                    pairs = parse_items(card.partition("*")[2])[1]
                    files += [deck.parent / pairs[key] for key in _FILE_KEYS if key in pairs]
    return files


def _absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))  # links keep their own names


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
