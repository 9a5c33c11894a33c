"""The options of an analysis. This table drives the keywords, the flags and docs/keywords.md."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import Any, NamedTuple

from gemini_rsa.combine.coherency import coherency_exceeded
from gemini_rsa.combine.directions import check_rule
from gemini_rsa.deck.keywords.cuts import parse_cut, parse_drift, parse_storeys
from gemini_rsa.deck.keywords.damping import split_damping
from gemini_rsa.deck.keywords.design_requests import parse_design
from gemini_rsa.deck.keywords.named_values import parse_values
from gemini_rsa.deck.keywords.values import choice, point, real, suggestion, switch, triple
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.options import (
    CQC,
    F2_AT_CUTOFF,
    METHODS,
    AnchorJoin,
    AnchorRule,
    Correlation,
    GroupRule,
    Interpolation,
    ModalRule,
    Options,
    Order,
    Origin,
    Residual,
    Rigid,
    RigidSum,
    SetBy,
)

Changes = dict[str, Any]  # by field of Options
SWITCH = "yes|no"
REPEATABLE = ("design", "explain", "cut", "drift")
REQUESTS = (*REPEATABLE, "storeys")  # the whole of such a line is its own, so no other option rides on it
OF_ANY_PROBLEM = ("about", "vertical", "cut", "drift", "storeys")  # the rest need a spectrum
_NAMED = {"cut": "cuts", "drift": "drifts"}  # with their fields


class Option(NamedTuple):
    """One keyword and its flag."""

    name: str
    values: str
    help: str
    parse: Callable[[str], Changes]  # raises ValueError with the reason


class Setting(NamedTuple):
    """What one keyword line or flag changes, and where it stands."""

    name: str
    changes: Changes
    origin: Origin


def _plain(name: str, values: str, help: str, parse: Callable[[str], object]) -> Option:
    return Option(name, values, help, lambda text: {name.replace("-", "_"): parse(text)})


def _enum(name: str, kind: type[StrEnum], help: str) -> Option:
    return _plain(name, "|".join(kind), help, lambda text: kind(choice(text, list(kind))))


def _modal(text: str) -> Changes:
    rule = choice(text, [*ModalRule, "cqc"])
    return CQC if rule == "cqc" else {"modal": ModalRule(rule)}


def _f2(text: str) -> Changes:
    return F2_AT_CUTOFF if text.lower() == "cutoff" else {"f2": triple(text), "f2_at_cutoff": False}


def _spatial(text: str) -> str:
    check_rule(text.lower())
    return text.lower()


def _angle(text: str) -> float | None:
    return None if text.lower() == "critical" else real(text, -360, 360)


def _probability(text: str) -> Changes:
    return {"coherency": coherency_exceeded(real(text))}


def _modal_damping(text: str) -> Changes:
    """The text is read again with the problem, which it must fit, and goes to the excitation."""
    split_damping(text)
    return {"damping": text}


def _design(text: str) -> Changes:
    return {"design": (parse_design(text),)}


# fmt: off
OPTIONS = {option.name: option for option in (
    Option("method", "|".join(METHODS), "Method A or B as described in RG 1.92: exact CQC with Gupta's rigid "
           "response (f2 = Fr) and missing mass, or with Lindley-Yow's and the static ZPA.",
           lambda text: METHODS[choice(text, METHODS)]),
    Option("modal", "|".join([*ModalRule, "cqc"]),
           "How modes combine. cqc is double-sum with correlation cqc.", _modal),
    Option("modal-damping", "DAMPING", "One ratio, or one for each mode; n411; or by strain energy, from a ratio "
           "for each element group: composite 1=0.07 2=0.04", _modal_damping),
    _enum("correlation", Correlation, "The coefficients of a double sum. given needs ICORR 99's cards."),
    _plain("close-modes", SWITCH, "Gupta-Cordero's correction for close, low modes.", switch),
    _plain("duration", "SECONDS", "Of the strong motion, for correlation rosenblueth.", lambda t: real(t, 0)),
    _enum("rigid", Rigid, "The rigid share of each mode's response. given needs IRRC 99's cards."),
    _enum("rigid-sum", RigidSum, "How rigid parts add under a modal rule that drops signs (absolute)."),
    _plain("f1", "HZ[,HZ,HZ]", "Where rigid response starts; 0 derives it from the spectrum.", triple),
    Option("f2", "HZ[,HZ,HZ]|cutoff", "Where Gupta's response is all rigid; 0 is (f1 + 2 Fr)/3.", _f2),
    _plain("cutoff", "HZ[,HZ,HZ]", "Fr, from which modes are rigid; 0 is 33, or follows the spectrum under a method.",
           triple),
    _plain("zpa", "A[,A,A]", "Zero period acceleration in model units; 0 is Sa at Fr.", triple),
    _enum("residual", Residual, "The response of the mass that the modes miss."),
    _enum("interpolation", Interpolation, "Between a spectrum's points."),
    _plain("spatial", "srss|abs|100-X-X|srss-gamma|cqc3|coherent", "How directions combine.", _spatial),
    _plain("gamma", "0..1", "The minor horizontal component's share, for srss-gamma and cqc3 (0.65).",
           lambda text: real(text, 0, 1)),
    _plain("angle", "DEGREES|critical", "Of the major component, for cqc3 (critical).", _angle),
    _plain("coherency", "0..1", "Of the horizontal components, for coherent (0.6).", lambda t: real(t, 0, 1)),
    Option("probability", "0..1", "Sets the coherency to the one exceeded with this probability.", _probability),
    _plain("vertical", "x|y|z", "The vertical axis (z).", lambda text: "xyz".index(choice(text, list("xyz")))),
    _enum("order", Order, "Whether modes or directions are combined first."),
    _enum("group-rule", GroupRule, "How support groups combine."),
    _enum("anchor-rule", AnchorRule, "How the groups' anchor movements along one axis combine (abs)."),
    _enum("anchor-join", AnchorJoin, "How the anchor part joins the inertial part (srss)."),
    _plain("about", "X,Y,Z", "The point that base moments are taken about (the origin).", point),
    _plain("legacy", SWITCH, "The 1999 program's arithmetic for the residual in a double sum.", switch),
    Option("design", "REQUEST", "Design combinations; may be repeated. For example: group=1 elements=1,5-9 "
           "forces=r1_i,m2_i static=1 permutations concurrent", _design),
    Option("explain", "REQUEST", "The shares of the modes and directions in some results; may be repeated. For "
           "example: group=1 elements=3 forces=m2_i", lambda text: {"explain": parse_values(text)}),
    Option("cut", "REQUEST", "The six resultants across a plane; may be repeated. For example: wall z=3.5 "
           "within=0,9,0,0,0,7 groups=1,2 about=4.5,0,3.5", lambda text: {"cuts": (parse_cut(text),)}),
    Option("drift", "REQUEST", "One node's displacement less another's; may be repeated. For example: top "
           "upper=12 lower=4", lambda text: {"drifts": (parse_drift(text),)}),
    _plain("storeys", "LEVELS", "Each storey's forces and largest drift, between levels along the vertical. "
           "For example: 0,3.5,7", parse_storeys),
)}
# fmt: on


def parse_setting(name: str, text: str, set_by: SetBy, place: Place | None = None) -> Setting:
    """The setting that a keyword line or a flag makes with this text."""
    spelled = f"--{name}" if set_by is SetBy.FLAG else f"*{name.upper()}"
    name = "modal-damping" if spelled == "*DAMPING" else name
    if name not in OPTIONS:
        raise InputError(Diagnostic("E251", f"there is no option {name!r}", place, suggestion(name, OPTIONS)))
    try:
        changes = OPTIONS[name].parse(text.strip())
    except ValueError as error:
        reason = error.diagnostics[0].message if isinstance(error, InputError) else error
        raise InputError(Diagnostic("E252", f"{spelled}: {reason}", place)) from error
    # A request is held against the structure later, and its errors must name this line.
    if name in _NAMED:
        changes = {_NAMED[name]: tuple(replace(request, place=place) for request in changes[_NAMED[name]])}
    elif name == "storeys":
        changes = {name: replace(changes[name], place=place)}
    detail = f"{spelled} {text.strip().lower()}" if name in ("method", "probability") else spelled
    return Setting(name, changes, Origin(set_by, detail, place))


def parse_flags(flags: Mapping[str, str | Sequence[str]]) -> list[Setting]:
    """The settings that the flags make. Every faulty flag is reported at once."""
    settings = []
    errors: list[Diagnostic] = []
    for name, given in flags.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            try:
                settings.append(parse_setting(name.replace("_", "-"), str(value), SetBy.FLAG))
            except InputError as error:
                errors += error.diagnostics
    if errors := errors or clashes(settings):
        raise InputError(*errors)
    return settings


def clashes(settings: Iterable[Setting]) -> list[Diagnostic]:
    """Settings of one level that say two things of one option. A preset only gives way."""
    seen: dict[str, Setting] = {}
    errors = []
    for setting in settings:
        for name in _subjects(setting):
            first = seen.setdefault(name, setting)
            if first is not setting and (
                first.name == setting.name or first.changes[name] != setting.changes[name]
            ):
                message = (
                    f"{name.replace('_', '-')} is set twice: by {first.origin}, then by {setting.origin}"
                )
                errors.append(Diagnostic("E253", message, setting.origin.place, "keep one of them"))
                break
    return errors


def _subjects(setting: Setting) -> list[str]:
    """What a setting speaks of, which no other of its level may."""
    if setting.name in _NAMED:
        return [f"{setting.name} {request.name}" for request in setting.changes[_NAMED[setting.name]]]
    return {"method": ["method"], "design": [], "explain": []}.get(setting.name, list(setting.changes)[:2])


def apply(options: Options, settings: Iterable[Setting]) -> Options:
    """The options with the settings of one level, which must come after those of lower ones."""
    changes: Changes = {}
    origins = dict(options.origins)
    for setting in sorted(settings, key=lambda setting: setting.name != "method"):
        if (name := setting.name) in ("design", "explain"):
            changes[name] = changes.get(name, ()) + setting.changes[name]
        elif field := _NAMED.get(setting.name):  # it joins those of any level, in place of its namesake
            requests = (*changes.get(field, getattr(options, field)), *setting.changes[field])
            changes[field] = tuple({request.name: request for request in requests}.values())
        elif setting.name != "modal-damping":
            changes |= setting.changes
        origins |= dict.fromkeys(setting.changes, setting.origin)
    return replace(options, **changes, origins=origins)
