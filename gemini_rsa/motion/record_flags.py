"""What a user says of how to read records, and reading them so."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from gemini_rsa.files.text import decode, display_name, read_bytes
from gemini_rsa.model.record import Record
from gemini_rsa.motion.record_file import parse_records
from gemini_rsa.motion.synthetic import synthetic_pair
from gemini_rsa.motion.units import Warn, to_model_units


@dataclass(frozen=True)
class RecordFlags:
    """Each field is the flag of its name."""

    dt: float | None = None
    column: str | None = None
    units: str | None = None
    scale: float | None = None
    g: float | None = None
    unit_factor: float | None = None
    decimal: str = ""
    encoding: str | None = None  # from a flag that a command may share with its deck

    @property
    def columns(self) -> list[str]:
        """Those that --column names."""
        return [name.strip() for name in self.column.split(",")] if self.column else []

    def text(self, path: str) -> str:
        """The file's text."""
        return decode(read_bytes(path), display_name(path), self.encoding)

    def read(self, paths: Iterable[str], warn: Warn) -> list[Record]:
        """The records in their own units, times --scale."""
        return [
            record
            for path in paths
            for record in parse_records(
                self.text(path),
                display_name(path),
                dt=self.dt,
                columns=self.columns,
                units=self.units or "",
                decimal=self.decimal,
                scale=self.scale or 1.0,
                has_unit_factor=self.unit_factor is not None,
                warn=warn,
            )
        ]

    def to_model(self, units: str, name: str) -> float:
        """The factor from the units of what is named to the model's."""
        return to_model_units(units, name, self.g, self.unit_factor)

    def in_model_units(self, record: Record) -> Record:
        """The record, converted by --g or --unit-factor."""
        factor = self.to_model(record.units, record.name)
        return replace(record, acceleration=record.acceleration * factor, units="")

    def synthetic(self, seed: int) -> list[Record]:
        """A pair of synthetic records in g, times --scale."""
        return [replace(r, acceleration=r.acceleration * (self.scale or 1.0)) for r in synthetic_pair(seed)]
