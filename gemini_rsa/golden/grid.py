"""A table of results as plain numbers: the one form in which golden and new results meet."""

import re
from dataclasses import dataclass
from functools import cache

from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.arrays import Floats
from gemini_rsa.report.sheets.sections import SECTIONS

RowKey = tuple[str, ...]


class DamagedError(ValueError):
    """A golden file cannot be understood."""

    def __init__(self, reason: str, line: int = 0) -> None:
        super().__init__(reason)
        self.line = line


@dataclass(frozen=True)
class Subject:
    """What a table is about."""

    section: str  # as in --print
    keys: int  # how many columns name a row
    kind: str = ""  # of a response table
    group: int = 0
    direction: str = ""  # of signed results
    angles: bool = False
    designed: str = ""  # the kind of table that design sets are of, unless it is a group's

    @property
    def has_names(self) -> bool:
        """Whether its rows start with names that the user gave."""
        kind = self.kind or self.designed
        return bool(kind) and TABLE_TYPES[kind].has_names


@dataclass(frozen=True, eq=False)
class Grid:
    """One table of one problem. `keys` name the parts of each row's key, such as node and load case."""

    problem: int
    title: str  # as in the listing
    keys: tuple[str, ...]
    rows: list[RowKey]
    columns: tuple[str, ...]
    values: Floats  # (rows, columns)
    rounding: Floats | float = 0.0  # how far printing may have moved each value

    @property
    def subject(self) -> Subject:
        """What the title says that the table is about."""
        subject = subject_of(self.title)
        assert subject, self.title
        return subject

    @property
    def name(self) -> str:
        """By which a golden grid and ours are matched."""
        return f"problem {self.problem}, {self.title[0].lower()}{self.title[1:]}"

    @property
    def row_forces(self) -> list[str]:
        """The force that each row is of, in a table that has a row for each; else nothing."""
        return [row[self.keys.index("force")] for row in self.rows] if "force" in self.keys else []

    def describe(self, row: RowKey) -> str:
        """Such as "beam 3, load case 1"."""
        return ", ".join(
            f"{key.removesuffix(' no.')} {part}" for key, part in zip(self.keys, row, strict=True)
        )


_KINDS = {table.title.lower(): kind for kind, table in TABLE_TYPES.items()}
_RESPONSE = re.compile(
    r"(?:(?P<angles>critical angles for )|signed results in direction (?P<direction>.+) for "
    r"|(?P<parts>inertial and anchor parts of ))?"
    rf"(?:group (?P<group>\d{{1,9}}): )?(?P<name>{'|'.join(_KINDS)})",
    re.IGNORECASE | re.ASCII,
)
_DESIGN = re.compile(
    r"Design \d+, (?:group (?P<group>\d{1,9})|(?P<kind>cuts|drifts|storeys)): (?P<sets>the \d+ sign sets)?.*"
)
_MODAL = {
    "Modes": Subject("modes", 1),
    "Modal damping": Subject("modes", 1),
    "Mode shapes": Subject("shapes", 2),
    "Correlation of the modes": Subject("correlation", 2),
}


@cache
def subject_of(title: str) -> Subject | None:
    """None for what is no result, such as the echo of the input."""
    if match := _RESPONSE.fullmatch(title):
        kind, direction = _KINDS[match["name"].lower()], match["direction"] or ""
        section = "signed" if direction else "parts" if match["parts"] else section_of(kind)
        keys = len(TABLE_TYPES[kind].keys) + 1
        return Subject(section, keys, kind, int(match["group"] or 0), direction, bool(match["angles"]))
    if match := _DESIGN.fullmatch(title):
        keys = 3 if match["sets"] else 2
        return Subject("design", keys, group=int(match["group"] or 0), designed=match["kind"] or "")
    return _MODAL.get(title.partition(" in direction ")[0])


def section_of(kind: str) -> str:
    """The section of --print that holds this kind of table."""
    return next(name for name, kinds in SECTIONS.items() if kind in kinds)
