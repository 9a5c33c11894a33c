"""Units of acceleration: taken from where they are stated, and never guessed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gemini_rsa.files.header.titles import Statement
from gemini_rsa.files.unit_names import UNCLEAR, Unit, UnitKind
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import G_IN

Warn = Callable[[Diagnostic], None]
MOTIONS = (UnitKind.ACCELERATION, UnitKind.VELOCITY, UnitKind.DISPLACEMENT)


def unheard(warning: Diagnostic) -> None:
    """A `Warn` for a caller that has nobody to tell."""


@dataclass(frozen=True)
class GivenUnits:
    """What the user says of a file's numbers."""

    units: str = ""
    scale: float = 1.0
    has_unit_factor: bool = False

    def settle(self, stated: Sequence[Statement[Unit]], warn: Warn) -> tuple[str, float]:
        """The units of the numbers, and the multiplier to apply to them before `scale`.

        The user's units must be among those `stated`. They may insist against a unit that is no acceleration's.
        """
        if self.units and self.units not in G_IN:
            raise InputError(
                Diagnostic("E506", f"unknown units {self.units!r}: choose from {', '.join(G_IN)}")
            )
        stated = [found for found in stated if found.value.kind in MOTIONS]
        stated = [found for found in stated if found.value.name == self.units != ""] or stated
        if len(stated) > 1 and not self.units:
            message = "the file states several units, so none is taken"
            warn(Diagnostic("W514", message, stated[-1].place, "say which it is with --units"))
        if len(stated) > 1 and self.units and stated[0].value.name != self.units:
            raise InputError(Diagnostic("E506", f"none of the file's units is {self.units}", stated[0].place))
        if len(stated) != 1:
            return self.units, 1.0
        [(unit, place)] = stated
        if unit.kind != UnitKind.ACCELERATION:
            message = f"the file's units are those of {unit.kind}, not of acceleration"
            if not self.units:
                hint = "use the accelerations; only if the file is mislabelled, give --units"
                raise InputError(Diagnostic("E502", message, place, hint))
            warn(Diagnostic("W514", f"{message}, but it is taken to be in {self.units}", place))
            return self.units, 1.0
        if unit == UNCLEAR:
            message = (
                "the units or their multiplier are not understood, so the numbers are taken as they stand"
            )
            warn(Diagnostic("W514", message, place, "write them as in (g), (1e-3 m/s2) or (g/100)"))
            return self.units, 1.0
        if self.units and self.units != unit.name:
            message = f"the file states its units as {unit.name}, not {self.units}"
            raise InputError(Diagnostic("E506", message, place, "leave out --units"))
        return unit.name, self._multiplier(stated[0], warn)

    def _multiplier(self, stated: Statement[Unit], warn: Warn) -> float:
        """A user who has allowed for the file's multiplier must not get it twice."""
        (_, name, multiplier), place = stated
        scale, own = abs(self.scale), f"the file's numbers are in units of {multiplier:.6g} {name}"
        if multiplier == 1:
            return 1.0
        if math.isclose(scale, multiplier, rel_tol=0.01):
            warn(
                Diagnostic(
                    "W515", f"{own}, as the scale says: that is applied once", place, "leave out --scale"
                )
            )
            return 1.0
        if abs(math.log(scale / multiplier)) < abs(math.log(scale)):
            warn(Diagnostic("W515", f"{own}, and the scale of {scale:g} is applied as well", place))
        elif self.has_unit_factor:
            message = f"{own}, and the unit factor is taken to go from those to the model's"
            warn(Diagnostic("W515", message, place, "give --g in its place"))
            return 1.0
        return multiplier


def to_model_units(units: str, name: str, g: float | None = None, unit_factor: float | None = None) -> float:
    """The factor from `units` to a model's: `unit_factor` itself, or what the model's `g` makes it."""
    if g is not None and unit_factor is not None:
        raise InputError(
            Diagnostic("E507", "g and a unit factor both set the model's units: give one of them")
        )
    if not all(0 < value < math.inf for value in (g, unit_factor) if value is not None):
        raise InputError(Diagnostic("E507", "g and the unit factor must be above 0"))
    if unit_factor is not None:
        return unit_factor
    if not units:
        hint = "give --units and --g, or --unit-factor 1 if they are the model's"
        raise InputError(Diagnostic("E507", f"the units of {name} are not stated", hint=hint))
    if g is None:
        hint = "give g in the model's units, such as --g 386.4 or --g 9.81"
        raise InputError(
            Diagnostic("E507", f"{name} is in {units}, but the model's units are unknown", hint=hint)
        )
    return g / G_IN[units]
