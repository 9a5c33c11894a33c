"""The flags of `match` that name its target spectra."""

from dataclasses import dataclass, fields

import click

from gemini_rsa.cli.flags import DAMPING, gathered, refuse_misuse
from gemini_rsa.cli.records import abscissa_flag, pga_flag
from gemini_rsa.files.text import display_name
from gemini_rsa.model.record import G_IN
from gemini_rsa.motion.design_spectra import rg160
from gemini_rsa.motion.matching import target
from gemini_rsa.motion.matching.target import Target, target_of
from gemini_rsa.motion.matching.target_file import parse_target
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.units import Warn


@dataclass(frozen=True)
class TargetFlags:
    """Which spectra are the targets, and how their tables are read."""

    rg160: str | None
    pga: float | None
    table: str | None
    vertical_table: str | None
    damping: float | None
    interpolation: str | None
    abscissa: str | None
    table_column: str | None
    table_units: str | None

    @property
    def files(self) -> list[str]:
        """Those that are read."""
        return [path for path in (self.table, self.vertical_table) if path]

    def targets(self, components: int, reading: RecordFlags, warn: Warn) -> list[Target]:
        """One for each component of a set, of which the third is the vertical."""
        self._require_sense(components)
        first = self._tabled(self.table, reading, warn) if self.table else self._rg160(self.rg160 or "")
        if components < 3:
            return [first] * components
        if self.vertical_table is None:
            return [first, first, self._rg160("vertical")]
        is_same = self.vertical_table == self.table
        return [first, first, first if is_same else self._tabled(self.vertical_table, reading, warn)]

    def _require_sense(self, components: int) -> None:
        for_tables = (self.damping, self.interpolation, self.abscissa, self.table_column, self.table_units)
        faults = {
            "give one target: --table FILE, or --rg160 with --pga": bool(self.table) == bool(self.rg160),
            "--rg160 and --pga go together": (self.rg160 is None) != (self.pga is None),
            "a set of components starts with --rg160 horizontal": self.rg160 == "vertical" and components > 1,
            "--vertical-table is for the third of --components 3": self.vertical_table and components < 3,
            "the third component is vertical: give --vertical-table, which may be the same file": (
                self.table and components == 3 and not self.vertical_table
            ),
            "RG 1.60 is taken in g at 5 %: leave out the flags that say how to read a table": (
                not self.files and any(flag is not None for flag in for_tables)
            ),
        }
        refuse_misuse(faults)

    def _rg160(self, direction: str) -> Target:
        return target_of(rg160(direction, target.DAMPING, self.pga or 0.0), "g")

    def _tabled(self, path: str, reading: RecordFlags, warn: Warn) -> Target:
        return parse_target(
            reading.text(path),
            display_name(path),
            damping=self.damping,
            columns=[self.table_column] if self.table_column else [],
            abscissa=self.abscissa or "",
            units=self.table_units or "",
            decimal=reading.decimal,
            log_log=self.interpolation == "log-log" if self.interpolation else None,
            warn=warn,
        )


_FLAGS = (
    click.option("--rg160", type=click.Choice(["horizontal", "vertical"]), help="The target is RG 1.60's."),
    pga_flag,
    click.option("--table", metavar="FILE", help="The target is the spectrum in this CSV file."),
    click.option("--vertical-table", metavar="FILE", help="The target of the third component."),
    click.option("--damping", type=DAMPING, metavar="Z", help="The table's damping.  [default: 0.05]"),
    click.option(
        "--interpolation",
        type=click.Choice(["linear", "log-log"]),
        help="Between a table's points.  [default: what it states, or linear in period]",
    ),
    abscissa_flag,
    click.option("--table-column", metavar="C", help="The table's column, by number from 1 or by name."),
    click.option(
        "--table-units", type=click.Choice(list(G_IN)), help="The units of a table that states none."
    ),
)


target_flags = gathered(_FLAGS, [field.name for field in fields(TargetFlags)], TargetFlags, "wanted")
