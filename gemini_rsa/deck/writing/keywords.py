"""Writing what cards cannot say."""

from collections.abc import Iterator
from dataclasses import replace

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.keywords.cuts import cut_line, drift_line, quoted, storeys_line
from gemini_rsa.deck.keywords.damping import damping_line
from gemini_rsa.deck.keywords.options import OPTIONS, REQUESTS
from gemini_rsa.deck.keywords.values import spell_list
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.compatibility import has_effect
from gemini_rsa.model.damping import DampingRule
from gemini_rsa.model.excitation import Excitation, SupportGroup
from gemini_rsa.model.options import METHODS, DesignRequest, Options, Rigid, SetBy


def keyword_lines(excitation: Excitation, options: Options, carded: Options) -> Iterator[str]:
    """The lines for what no card holds, and for each option that differs from what the cards give, `carded`."""
    if any(factor != 1 for factor in excitation.direction_factors):
        yield f"*DIRECTIONS factors={_spelled(excitation.direction_factors)}"
    if isinstance(excitation.damping, DampingRule):
        yield damping_line(excitation.damping)
    yield from map(_group, excitation.support_groups)
    if options.cutoff_follows_spectrum:  # only a method says so
        method = "rg1.92-a" if options.f2_at_cutoff or any(options.f2) else "rg1.92-b"
        yield f"*METHOD {method}"
        carded = replace(carded, **METHODS[method])
    for name in (name for name in OPTIONS if name not in REQUESTS):
        field = name.replace("-", "_")
        value = getattr(options, field, None)
        if name == "about":
            yield from _about_line(options)
        elif name == "f2" and options.f2_at_cutoff and not any(options.f2):
            # Under another rule it is a preset's, and would be refused on its own.
            if options.rigid == Rigid.GUPTA and not options.cutoff_follows_spectrum:
                yield "*F2 cutoff"
        elif value != getattr(carded, field, None) or _was_stated(options, field):
            yield f"*{name.upper()} {catalogue.XYZ[options.vertical] if name == 'vertical' else _spelled(value)}"
    yield from _request_lines(options)


def lines_without_a_spectrum(options: Options) -> Iterator[str]:
    """The keyword lines of a problem that has none."""
    yield from _about_line(options)
    if options.vertical != Options.vertical or _was_stated(options, "vertical"):
        yield f"*VERTICAL {catalogue.XYZ[options.vertical]}"
    yield from _request_lines(options)


def _request_lines(options: Options) -> Iterator[str]:
    yield from map(cut_line, options.cuts)
    yield from map(drift_line, options.drifts)
    if options.storeys:
        yield storeys_line(options.storeys)
    yield from map(_design, options.design)
    yield from (f"*EXPLAIN {_values(request)}" for request in options.explain)


def _about_line(options: Options) -> list[str]:
    """None, if the base moments are about the origin."""
    return [f"*ABOUT {','.join(map(_spelled, options.about))}"] if any(options.about) else []


def _was_stated(options: Options, field: str) -> bool:
    """Whether the user gave a value that would earn a remark if it were left to its default."""
    is_stated = options.origin(field).set_by > SetBy.CARD
    is_remarked_on = field in ("gamma", "coherency", "interpolation") and has_effect(options, field)
    return is_stated and (is_remarked_on or field == "vertical")


def _spelled(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case tuple():
            return ",".join(map(_spelled, value[:1] if len(set(value)) == 1 else value))
        case int() | float():
            return repr(float(value)).removesuffix(".0")
    return str(value)


def _group(group: SupportGroup) -> str:
    pairs = {
        "springs": spell_list([row + 1 for row in group.springs]),
        "nodes": spell_list([row + 1 for row in group.nodes]),
        **{axis: str(number) for axis, number in zip(catalogue.XYZ, group.spectra, strict=True)},
        **{
            f"d{axis}": _spelled(move)
            for axis, move in zip(catalogue.XYZ, group.movement, strict=True)
            if move
        },
    }
    return " ".join(
        [f"*GROUP {quoted(group.name)}", *(f"{key}={value}" for key, value in pairs.items() if value)]
    )


def _design(request: DesignRequest) -> str:
    return (
        f"*DESIGN {_values(request)}"
        + f" static={request.static_case}" * bool(request.static_case)
        + " permutations" * request.permutations
        + " concurrent" * request.concurrent
    )


def _values(request: DesignRequest) -> str:
    """The rows and the forces that a request names."""
    noun, numbers = TABLE_TYPES[request.kind].noun if request.kind else "", spell_list(request.elements)
    if request.names:
        subject = f"{noun}={quoted(','.join(request.names))}"
    elif request.group:
        subject = f"group={request.group} elements={numbers}"
    else:
        subject = f"{noun}s={numbers}" if noun else "base-shear"
    return f"{subject} forces={','.join(request.forces)}"
