"""The flags given for a table, and a log of every choice made, so that none is silent and none is idle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gemini_rsa.model.diagnostics import Diagnostic, InputError

_BY_MODE = "a table by mode"
_NEEDS = {
    "modal": _BY_MODE,
    "order": _BY_MODE,
    "rigid": _BY_MODE,
    "correlation": f"{_BY_MODE} and --modal double-sum or nrc-double-sum",
    "damping": f"{_BY_MODE} and a double sum or --modal srss",
    "close_modes": "--correlation gupta-cordero",
    "duration": "--correlation rosenblueth",
    "f1": "--rigid gupta, asce-4-86 or lindley-yow",
    "f2": "--rigid gupta",
    "zpa": "--rigid lindley-yow",
    "cutoff": "a rigid response rule or a residual",
    "gamma": "--spatial cqc3 or srss-gamma",
    "angle": "--spatial cqc3",
    "coherency": "--spatial coherent",
    "probability": "--spatial coherent",
}


@dataclass(eq=False)
class Choices:
    given: Mapping[str, Any]  # by the flag's name; None where it was not given
    made: dict[str, tuple[Any, str]] = field(default_factory=dict)  # each value, and what set it

    def has(self, name: str) -> bool:
        return self.given.get(name) is not None

    def use(self, name: str, otherwise: Any, set_by: str = "default") -> Any:
        self.made[name] = (self.given[name], "flag") if self.has(name) else (otherwise, set_by)
        return self.made[name][0]

    def need(self, name: str, by: str) -> Any:
        refuse_if(not self.has(name), f"{by} needs --{name}")
        return self.use(name, None)

    def refuse_idle(self) -> None:
        idle = [name for name in _NEEDS if self.has(name) and name not in self.made]
        if idle:
            messages = (f"--{name.replace('_', '-')} has no meaning without {_NEEDS[name]}" for name in idle)
            raise InputError(*(Diagnostic("E546", message) for message in messages))


def refuse_if(wrong: object, message: str) -> None:
    if wrong:
        raise InputError(Diagnostic("E545", message))
