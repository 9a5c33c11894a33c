"""The flags given for a table as options, and a log of every choice made, so that none is silent or idle."""

from collections.abc import Mapping
from typing import Any

from gemini_rsa.combine.coherency import coherency_exceeded
from gemini_rsa.combine.directions import check_rule
from gemini_rsa.combine.rigid import DEFAULT_CUTOFF_HZ, default_f2
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.compatibility import PREREQUISITES, has_effect, is_met_anyway, rule_conflicts
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.options import CQC, Correlation, ModalRule, Options, Order, Residual, Rigid, RigidSum
from gemini_rsa.tables.responses import Responses

DEFAULT_DAMPING = 0.05
Choices = dict[str, tuple[Any, str]]  # by the flag's name: its value, and what set it

_SPATIAL_FLAGS = ("spatial", "vertical", "gamma", "angle", "probability", "coherency")
_WITHOUT_DEFAULT = {"duration": "correlation", "f1": "rigid", "zpa": "rigid"}  # and the rule that needs each


def choose(table: Responses, flags: Mapping[str, Any]) -> tuple[Options, Choices]:
    """The options that the flags and the table give, and those of them that have an effect."""
    given = {name: value for name, value in flags.items() if value is not None}
    options = _options(table, given)
    lacks = {name: _lack(name, table, options) for name in given if name != "vertical"}
    if table.frequency is not None:
        lacks = {name: lack for name, lack in lacks.items() if not is_met_anyway(options, name)}
    idle = [
        f"--{name.replace('_', '-')} has no meaning without {lack}" for name, lack in lacks.items() if lack
    ]
    if idle:
        raise InputError(*(Diagnostic("E546", message) for message in idle))
    if conflicts := [Diagnostic("E545", f"--{reason}") for _, reason in rule_conflicts(options)]:
        raise InputError(*conflicts)
    choices = _defaults(table, options, given) | {name: (value, "flag") for name, value in given.items()}
    made = {name: own for name, own in choices.items() if own[1] and not _lack(name, table, options)}
    for name, rule in _WITHOUT_DEFAULT.items():
        refuse_if(name in made and name not in given, f"--{rule} {getattr(options, rule)} needs --{name}")
    return options, made


def refuse_if(wrong: object, message: str) -> None:
    """Refuse rules that cannot work together, or on this table."""
    if wrong:
        raise InputError(Diagnostic("E545", message))


def _options(table: Responses, given: Mapping[str, Any]) -> Options:
    fields = {name: value for name, value in given.items() if name not in ("damping", "probability")}
    fields.setdefault("rigid", Rigid.NONE if table.alpha is None else Rigid.GIVEN)
    fields["residual"] = Residual.NONE if table.residual is None else Residual.MISSING_MASS
    if given.get("modal") == "cqc":
        correlation = given.get("correlation", Correlation.CQC)
        refuse_if(correlation != Correlation.CQC, f"--modal cqc cannot take --correlation {correlation}")
        fields |= CQC
    if "probability" in given:
        refuse_if("coherency" in given, "give --coherency or --probability, not both")
        fields["coherency"] = coherency_exceeded(given["probability"])
    kinds = {
        "modal": ModalRule,
        "correlation": Correlation,
        "rigid": Rigid,
        "rigid_sum": RigidSum,
        "order": Order,
    }
    fields |= {name: kind(fields[name]) for name, kind in kinds.items() if name in fields}
    fields |= {name: _by_axis(given[name]) for name in ("f1", "f2", "cutoff", "zpa") if name in given}
    fields["vertical"] = AXES.index(given.get("vertical", AXES[Options.vertical]))
    cutoff = fields.setdefault("cutoff", (DEFAULT_CUTOFF_HZ,) * 3)
    fields.setdefault("f2", tuple(map(default_f2, fields.get("f1", Options.f1), cutoff)))
    check_rule(fields.get("spatial", Options.spatial))
    return Options(**fields)


def _by_axis(values: tuple[float, ...]) -> tuple[float, ...]:
    refuse_if(
        len(values) not in (1, 3), "--f1, --f2, --cutoff and --zpa take one value, or one each for X,Y,Z"
    )
    return values * 3 if len(values) == 1 else values


def _lack(name: str, table: Responses, options: Options) -> str:
    """What a flag lacks to have an effect: nothing, if it has one."""
    if table.frequency is None and name not in _SPATIAL_FLAGS:
        return "a table by mode"
    if name == "damping":  # under SRSS it tells which modes are close
        return (
            "" if options.modal.is_double_sum or options.modal == ModalRule.SRSS else "a double sum or SRSS"
        )
    if name == "zpa":  # a table's residual is given, so it needs none
        return "" if options.rigid == Rigid.LINDLEY_YOW else "rigid lindley-yow"
    option = "coherency" if name == "probability" else name
    return "" if has_effect(options, option) else PREREQUISITES[option].wording


def _defaults(table: Responses, options: Options, given: Mapping[str, Any]) -> Choices:
    """Every choice where no flag makes it, in the order of the report. One that nothing sets is left out of it."""
    return {
        "modal": (options.modal, "default"),
        "correlation": (options.correlation, "default"),
        "duration": (None, "needed"),
        "close_modes": (options.close_modes, "default"),
        "damping": (DEFAULT_DAMPING, "default") if table.damping is None else ("each mode's", "table"),
        "rigid": (options.rigid, "default" if table.alpha is None else "table"),
        "rigid_sum": (options.rigid_sum, "default"),
        "residual": ("given", "" if table.residual is None else "table"),
        "cutoff": (DEFAULT_CUTOFF_HZ, "default"),
        "f1": (None, "needed"),
        "f2": (options.f2, "(f1 + 2 cutoff)/3"),
        "zpa": (None, "needed"),
        "order": (options.order, "default"),
        "spatial": (options.spatial, "default"),
        "vertical": (AXES[options.vertical], "default"),
        "gamma": (options.gamma, "default"),
        "angle": ("critical", "default"),
        "probability": (None, ""),
        "coherency": (options.coherency, "the probability" if "probability" in given else "default"),
    }
