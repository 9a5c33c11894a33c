"""The beam tables of a listing archived from GEMINI. The layout is reconstructed: see docs/nightly.md."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gemini_rsa.files.numbers import parse_real
from gemini_rsa.golden.grid import DamagedError, Grid, RowKey

_FORCE = "[rm][123]"
_HEADER = re.compile(rf"(?:beam|number|no|load|case|axial|shear|torsion|bending|{_FORCE}|[./|])+")
_REAL = r"[+-]?(?:\d+\.\d*|\.\d+)(?:[ed][+ -]?\d+|[+-]\d{3}(?![\d.]))?|\*{3,}|[+-]?(?:nan|inf(?:inity)?)"
_ROW = re.compile(rf"\s*((?:\d{{1,9}}(?:\s+|(?=-)))*)((?:(?>{_REAL})\s*)+)")


@dataclass
class _Table:
    forces: list[str]
    line: int
    rows: list[tuple[int, int]] = field(default_factory=list)  # beam and load case
    ends: list[list[list[str]]] = field(default_factory=list)  # of each row: the cells of I, and of J if any

    def goes_on_with(self, keys: list[int], cells: list[str]) -> bool:
        """Whether a line after some text, such as a page's header, is the next of this table."""
        if not self.rows or len(cells) != len(self.forces):
            return False
        if not keys:
            return len(self.ends[-1]) == 1
        beam, case = self.rows[-1]
        return keys[:-1] == [beam + 1] or (keys[:-1] in ([], [beam]) and keys[-1] > case)

    def add(self, keys: list[int], cells: list[str], line: int) -> None:
        """Take a line of forces: a new row if it has keys, or else end J of the last."""
        if len(cells) != len(self.forces):
            raise DamagedError(f"expected {len(self.forces)} forces on this line, not {len(cells)}", line)
        if len(keys) == 2 or (len(keys) == 1 and self.rows):
            self.rows.append((keys[0] if len(keys) == 2 else self.rows[-1][0], keys[-1]))
            self.ends.append([cells])
        elif not keys and self.rows and len(self.ends[-1]) == 1:
            self.ends[-1].append(cells)
        else:
            raise DamagedError("expected a beam's number and a load case before the forces", line)

    def grid(self) -> Grid:
        """The table, not yet named after one of ours."""
        count = max(map(len, self.ends))
        absent = [["nan"] * len(self.forces)]  # where other rows have an end J
        cells = [[_number(cell) for end in (own + absent)[:count] for cell in end] for own in self.ends]
        values, rounding = np.array(cells).transpose(2, 0, 1)
        columns = tuple(f"{force}_{end}" for end in "ij"[:count] for force in self.forces)
        rows: list[RowKey] = [(str(beam), str(case)) for beam, case in self.rows]
        return Grid(0, "beam forces", ("beam no.", "load case"), rows, columns, values, rounding)


def read_archive(text: str) -> list[Grid]:
    """The tables in order. They do not say which problem and group they are of: see `paired`."""
    tables: list[_Table] = []
    header: _Table | None = None  # one that has had no row yet
    is_open = after_text = False
    previous = ""
    for number, line in _lines(text):
        if row := _ROW.fullmatch(line):
            keys, cells = list(map(int, row[1].split())), re.findall(_REAL, row[2])
            goes_on = is_open and tables[-1].goes_on_with(keys, cells)
            if header and not (is_open and header.forces == tables[-1].forces and _follows(tables[-1], keys)):
                tables.append(header)
            is_open = bool(header) or goes_on or (is_open and not after_text)
            if is_open:
                tables[-1].add(keys, cells, number)
            header, after_text, previous = None, False, ""
        elif squeezed := re.sub(r"[\s_=-]", "", line):
            forces = re.findall(_FORCE, squeezed)
            if forces and _HEADER.fullmatch(squeezed) and "beam" in previous + squeezed:
                header = _Table(forces, number)
            after_text, previous = True, squeezed
    if header:
        raise DamagedError("it is cut short: this header has no rows", header.line)
    last = text.rpartition("\n")[2].lower()
    if is_open and _ROW.fullmatch(last) and not re.search(r"[ed][+ -]\d\d$|\s$", last):
        raise DamagedError("it is cut short", text.count("\n") + 1)
    return [table.grid() for table in tables]


def paired(archived: Sequence[Grid], ours: Sequence[Grid]) -> tuple[list[Grid], list[Grid]]:
    """The archive's tables under the names of our beam tables, and ours with only the archive's columns."""
    beams = [
        g for g in ours if (g.subject.section, g.subject.kind, g.subject.angles) == ("forces", "beam", False)
    ]
    golden = [
        replace(a, problem=own.problem, title=own.title) for a, own in zip(archived, beams, strict=False)
    ]
    for at, grid in enumerate(golden):
        chosen = [beams[at].columns.index(column) for column in grid.columns]
        beams[at] = replace(beams[at], columns=grid.columns, values=beams[at].values[:, chosen])
    return [*golden, *archived[len(beams) :]], beams


def _follows(table: _Table, keys: list[int]) -> bool:
    """Under a repeated header, a table goes on unless its numbering starts again."""
    return len(keys) < 2 or tuple(keys) > table.rows[-1]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered, in lower case, and without Fortran's carriage control."""
    lines = text.lower().replace("\f", "").split("\n")
    starts = [line[0] for line in lines if line.strip()]
    is_controlled = sum(start in " 01+" for start in starts) >= 0.9 * len(starts)
    for number, line in enumerate(lines, 1):
        control = line[:1] in ("0", "1", "+") if is_controlled else re.match(r"0(?![\d.])|1\s*[a-z]", line)
        yield number, line[1:] if control else line


def _number(cell: str) -> tuple[float, float]:
    """The value, and half a unit of its last digit. Fortran's stars for an overflow are NaN."""
    value = parse_real(cell)
    if value is None:
        return np.nan, 0.0
    digits = re.fullmatch(r"[+-]?\d*\.(\d*)(.*)", cell)
    assert digits
    if not value and (digits[2] or not digits[1]):  # 0.0000E+00 and 0. are nothing but zero
        return 0.0, 0.0
    return value, parse_real(f".{'0' * len(digits[1])}5{digits[2]}") or 0.0
