"""A check of many decks: pairing them with golden files, and what is found for each."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gemini_rsa.batch.decks import BatchInputs, Entry, files_under
from gemini_rsa.batch.job import Resources
from gemini_rsa.batch.outputs import write_unless_input
from gemini_rsa.batch.tasks import Outcome, Task, run_tasks
from gemini_rsa.files.text import read_bytes
from gemini_rsa.golden.differences import Differences
from gemini_rsa.golden.floor import unmarked
from gemini_rsa.golden.golden_file import Check, Golden, Verdict
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.wording import counted
from gemini_rsa.report.formats import FORMATS

GOLDEN_ENDINGS = (".out", ".json", ".lst", ".txt")


@dataclass(frozen=True)
class Finding:
    """What a check says of one deck."""

    outcome: Outcome[Verdict]
    folder: Path

    @property
    def verdict(self) -> Verdict:
        """Empty if the deck could not be solved."""
        return self.outcome.product or Verdict()

    @property
    def failures(self) -> dict[Path, Differences]:
        """The differences, by golden file, from those that have any."""
        return {path: found for path, found in self.verdict.comparisons.items() if found.count}

    @property
    def status(self) -> str:
        """The word or two that a summary shows."""
        if self.outcome.exit_code:
            return "broken"
        if self.failures:
            return "differs"
        if not self.verdict.goldens:
            return "no golden"
        return "updated" if self.verdict.rewritten else "passed"

    @property
    def exit_code(self) -> int:
        """That of the deck's error; else 1 if it differs or has no golden file; else 0."""
        return self.outcome.exit_code or int(self.status in ("differs", "no golden"))

    @property
    def excess(self) -> float:
        """The worst difference over what is allowed."""
        return max((found.worst[0].excess for found in self.failures.values()), default=0.0)

    @property
    def warnings(self) -> list[Diagnostic]:
        """Of golden files that pass, but hold 0 for small values that are real."""
        return [
            Diagnostic(
                "W624",
                f"the golden file has 0 for {found.unrecorded} small real values",
                Place(str(path)),
                "--update records them",
            )
            for path, found in self.verdict.comparisons.items()
            if found.unrecorded
        ]

    def explain(self, most: int) -> Iterator[str]:
        """Why it differs, with the `most` worst differences from each golden file."""
        if self.status == "no golden":
            expected = self.outcome.entry.file_in(self.folder, GOLDEN_ENDINGS[0])
            yield f"there is no golden file such as {expected}: --update writes it"
        for path, found in self.failures.items():
            yield f"{counted(found.count, 'difference')} from {path}, in {found.compared:,} values"
            yield from (f"  {difference}" for difference in found.worst[:most])
            if found.count > most:
                yield f"  and {found.count - most:,} more"


class GoldenFolder:
    """The golden files in a folder, each paired with the deck of its name."""

    def __init__(self, folder: Path, entries: Sequence[Entry]) -> None:
        self.folder, self.entries, self.inputs = folder, entries, BatchInputs(entries)
        self._files: dict[Path, list[Path]] = {}
        decks = {entry.name for entry in entries}
        for path in files_under(folder, GOLDEN_ENDINGS) if folder.exists() else ():
            if path not in self.inputs:
                own = path.relative_to(folder)
                name = (own if own.with_suffix("") in decks else unmarked(own)).with_suffix("")
                self._files.setdefault(name, []).append(path)

    @property
    def files(self) -> list[Path]:
        """Those that belong to a deck."""
        return [path for entry in self.entries for path in self._files.get(entry.name, ())]

    def check(
        self, check: Check, resources: Resources, new_format: str | None = None
    ) -> Generator[Finding, None, None]:
        """An update gives a deck a golden file in `new_format` if it lacks one; by default, if it has none."""
        tasks = []
        for entry in self.entries:
            try:
                goldens = self._goldens(entry, check.update, new_format)
                tasks.append(Task(entry, check.job.reading, partial(check.judge, goldens)))
            except InputError as error:
                yield Finding(Outcome[Verdict](entry).failing(error), self.folder)
        with closing(run_tasks(tasks, resources)) as outcomes:
            for outcome in outcomes:
                yield Finding(self._write(outcome), self.folder)

    def orphans(self, checked: Sequence[Path]) -> list[Diagnostic]:
        """A warning for each golden file that has no deck, within the subfolders whose decks were all checked."""
        names = {entry.name for entry in self.entries}
        hint = "delete it if its deck is gone"
        return [
            Diagnostic("W623", "no deck has this golden file", Place(str(path)), hint)
            for name, paths in self._files.items()
            for path in paths
            if name not in names and any(map(name.is_relative_to, checked)) and not _is_other_data(path)
        ]

    def _goldens(self, entry: Entry, update: bool, new_format: str | None) -> list[Golden]:
        goldens = [Golden(path, read_bytes(path)) for path in self._files.get(entry.name, ())]
        name = new_format or "text"
        if update and not any(golden.kind == name or not new_format for golden in goldens):
            path = entry.file_in(self.folder, FORMATS[name].suffix)
            if path.exists():
                message = "--update will not replace this file with another kind"
                raise InputError(Diagnostic("E624", message, Place(str(path)), "rename or delete it first"))
            goldens.append(Golden(path, b""))
        return goldens

    def _write(self, outcome: Outcome[Verdict]) -> Outcome[Verdict]:
        try:
            for path, content in outcome.product.rewritten.items() if outcome.product else ():
                write_unless_input(path, content, self.inputs)
        except InputError as error:
            return outcome.failing(error)
        return outcome


def _is_other_data(path: Path) -> bool:
    """JSON that is not a run's, such as the published values that `verify` reads."""
    with suppress(InputError):
        return path.suffix.lower() == ".json" and b'"deck_sha256"' not in read_bytes(path)
    return False
