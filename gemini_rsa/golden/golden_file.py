"""One deck against its golden files: what a worker does in a check."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from gemini_rsa.batch.job import Job
from gemini_rsa.files.text import decode
from gemini_rsa.golden import floor
from gemini_rsa.golden.archive import paired, read_archive
from gemini_rsa.golden.differences import Differences, compare
from gemini_rsa.golden.grid import DamagedError, Grid
from gemini_rsa.golden.json_grids import read_json
from gemini_rsa.golden.listing_grids import grids_of_results, read_listing
from gemini_rsa.golden.tolerances import Tolerances
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats import FORMATS, format_for, render_run
from gemini_rsa.report.formats.listing import FIRST_LINE
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, ON_REQUEST, SECTIONS

OUR_FORMATS = ("text", "json")
ARCHIVE = "archive"


@dataclass(frozen=True)
class Golden:
    """A golden file, as it was read."""

    path: Path
    content: bytes

    @cached_property
    def kind(self) -> str:
        """One of OUR_FORMATS, FLOOR, or ARCHIVE for anything else. An empty file goes by its ending."""
        if not self.content.strip():
            name = format_for(self.path)
            return name if self.path.suffix.lower() == FORMATS[name].suffix else ARCHIVE
        start = self.text().lstrip()
        if floor.is_floor_json(start):
            return floor.FLOOR
        if re.match(r'{(\s*"schema"|.*"problems")', start, re.DOTALL):
            return "json"
        return "text" if start.startswith(FIRST_LINE.partition(",")[0]) else ARCHIVE

    def text(self) -> str:
        """The content, decoded."""
        return decode(self.content, str(self.path))

    def grids(self) -> list[Grid]:
        """Its tables of results. A file that has none, or is damaged, raises InputError."""
        kind = self.kind
        try:
            if not self.content.strip():
                raise DamagedError("it is empty")
            grids = {"text": read_listing, "json": read_json, ARCHIVE: read_archive}[kind](self.text())
            if not any(grid.values.size for grid in grids):
                raise DamagedError("it holds no table of results")
        except DamagedError as error:
            hint = "restore it, or use --update"
            if kind == ARCHIVE:
                hint = "docs/nightly.md has the layout that is read"
            message = f"the golden file cannot be used: {error}"
            raise InputError(Diagnostic("E621", message, Place(str(self.path), error.line), hint)) from error
        return grids


@dataclass(frozen=True)
class Verdict:
    """How one deck stands against each of its golden files."""

    comparisons: Mapping[Path, Differences] = field(default_factory=dict)  # by golden file
    rewritten: Mapping[Path, bytes] = field(default_factory=dict)  # what --update is to write
    goldens: Mapping[Path, str] = field(default_factory=dict)  # the kind of each


@dataclass(frozen=True)
class Check:
    """How decks are to be solved and compared."""

    job: Job
    tolerances: Tolerances = field(default_factory=Tolerances)
    sections: tuple[str, ...] | None = None  # None: the default ones, and any more that a golden file has
    update: bool = False

    def judge(self, goldens: Sequence[Golden], deck: Deck) -> Verdict:
        """An update rewrites our own golden files. An archived listing is only ever compared."""
        floors = [g for g in goldens if g.kind == floor.FLOOR or floor.is_marked(g.path, deck)]
        runs = [golden for golden in goldens if golden not in floors]
        verdict = self._judge_runs(runs, deck) if runs or not floors else Verdict()
        comparisons, rewritten = dict(verdict.comparisons), dict(verdict.rewritten)
        for golden in floors:
            now = floor.run_again(golden.path, golden.text(), deck, self.job)
            if not self.update:
                comparisons[golden.path] = floor.differences(golden.path, golden.text(), now, self.tolerances)
            elif now != golden.content:
                rewritten[golden.path] = now
        return Verdict(comparisons, rewritten, {golden.path: golden.kind for golden in goldens})

    def _judge_runs(self, goldens: Sequence[Golden], deck: Deck) -> Verdict:
        grids = {golden: self._read(golden) for golden in goldens}
        sections = {golden: self._sections(golden, grids[golden]) for golden in goldens}
        needed = {name for own in sections.values() for name in own}
        results = replace(self.job, sections=tuple(needed)).solve(deck)
        if not any(result.cases or result.modes for result in results):
            raise InputError(Diagnostic("E622", "the deck only asks to be checked, so it has no results"))
        comparisons, rewritten = {}, {}
        for golden, own in sections.items():
            kind = golden.kind
            if self.update and kind != ARCHIVE:
                if (content := render_run(kind, deck, results, own)) != golden.content:
                    rewritten[golden.path] = content
            else:
                sides = _sides(kind, grids[golden], deck, results, own)
                comparisons[golden.path] = compare(*sides, results, self.tolerances)
                if not (comparisons[golden.path].compared or comparisons[golden.path].count):
                    message = "the sections of --print leave nothing to compare"
                    raise InputError(Diagnostic("E622", message, Place(str(golden.path))))
        return Verdict(comparisons, rewritten)

    def _read(self, golden: Golden) -> list[Grid]:
        try:
            return golden.grids()
        except InputError:
            if self.update and golden.kind != ARCHIVE:
                return []
            raise

    def _sections(self, golden: Golden, grids: Sequence[Grid]) -> tuple[str, ...]:
        if golden.kind == ARCHIVE:
            return ("forces",)
        held = {grid.subject.section for grid in grids}
        if set(self.sections or ()) == set(SECTIONS) and "parts" not in held and not self.update:
            return tuple(name for name in SECTIONS if name != "parts")  # "all" has not always had them
        return self.sections or (*DEFAULT_SECTIONS, *(name for name in ON_REQUEST if name in held))


def _sides(
    kind: str, golden: list[Grid], deck: Deck, results: Sequence[Result], sections: Sequence[str]
) -> tuple[list[Grid], list[Grid]]:
    """The golden grids and ours, in the same form."""
    if kind == "json":
        ours = read_json(render_run(kind, deck, results, sections).decode())
    else:
        ours = list(grids_of_results(results, sections))
    if kind == ARCHIVE:
        return paired(golden, ours)
    return (
        [grid for grid in golden if grid.subject.section in sections],
        [grid for grid in ours if grid.subject.section in sections],
    )
