"""Combinations of options that have no meaning."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.design.concurrent import obstacles
from gemini_rsa.analysis.spectrum.support_motions import SupportMotion, sources_of
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.compatibility import (
    PREREQUISITES,
    Conflict,
    Prerequisite,
    is_met_anyway,
    rule_conflicts,
)
from gemini_rsa.model.damping import damping_range
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import NEED_GAMMA, NEED_RXY, NEED_SIGNS, Options, Order, SetBy


def conflicts(excitation: Excitation, options: Options, with_origins: bool = True) -> list[Diagnostic]:
    """Rules that cannot work together, or on this excitation."""
    found = ((names if with_origins else (), reason) for names, reason in _conflicts(excitation, options))
    errors = as_errors("E301", options, found)
    if any(request.concurrent for request in options.design):
        errors += as_errors("E301", options, obstacles(excitation, options), "for concurrent forces, ")
    return errors


def idle_options(excitation: Excitation, options: Options) -> list[Diagnostic]:
    """Options that were asked for and would do nothing, which their author cannot have meant."""
    needs = PREREQUISITES | {
        "group_rule": Prerequisite("support groups", (), lambda _: bool(excitation.support_groups))
    }
    anchors = Prerequisite(
        "anchor movements", (), lambda _: any(any(g.movement) for g in excitation.support_groups)
    )
    needs |= {"anchor_rule": anchors, "anchor_join": anchors}
    del needs["vertical"]  # it describes the model, whatever the rules
    if not options.close_modes:  # to switch it off is never idle
        del needs["close_modes"]

    def is_asked_for(name: str, need: Prerequisite) -> bool:
        """Cards and presets carry unused values as a matter of course, and a flag may make a keyword's moot."""
        origin, rulers = options.origin(name), (options.origin(ruler).set_by for ruler in need.rulers)
        return "method" not in origin.detail.lower() and origin.set_by >= max([SetBy.KEYWORD, *rulers])

    idle = (
        ((name,), f"{name.replace('_', '-')} has no meaning without {need.wording}")
        for name, need in needs.items()
        if not need.is_met(options) and not is_met_anyway(options, name) and is_asked_for(name, need)
    )
    return as_errors("E303", options, idle)


def as_errors(code: str, options: Options, found: Iterator[Conflict], opening: str = "") -> list[Diagnostic]:
    """An error for each conflict, which says who set the options at fault and points to the last of them."""
    out = []
    for names, reason in found:
        origins = [options.origin(name) for name in names]
        sources = "; ".join(
            f"{name.replace('_', '-')}: {origin}" for name, origin in zip(names, origins, strict=True)
        )
        place = max(origins, key=lambda origin: origin.set_by).place if origins else None
        out.append(Diagnostic(code, opening + (f"{reason} ({sources})" if names else reason), place))
    return out


def _conflicts(excitation: Excitation, options: Options) -> Iterator[Conflict]:
    sources, spatial = sources_of(excitation, options), options.spatial
    several_groups = len({source.axis for source in sources}) < len(sources)
    if not sources:
        yield (), "no direction is given a spectrum"
    yield from rule_conflicts(options)
    moves_in_groups = len(excitation.support_groups) > 1 and any(source.group for source in sources)
    if spatial in NEED_SIGNS and moves_in_groups:
        yield ("spatial",), f"spatial {spatial} needs all supports to move as one, not in groups"
    elif spatial in NEED_GAMMA and not _alike([s for s in sources if s.axis != options.vertical], excitation):
        first, second = (AXES[axis] for axis in options.horizontal)
        yield (
            ("spatial", "vertical"),
            f"spatial {spatial} needs the same spectrum on the horizontal axes {first} and {second}",
        )
    if options.legacy and options.differs_from_1999:
        others = {
            f"spatial {spatial}": spatial in NEED_RXY,
            "order directions-first": options.order == Order.DIRECTIONS_FIRST,
            "support groups": several_groups,
        }
        for other in (name for name, used in others.items() if used):
            yield ("legacy",), f"legacy is the arithmetic of the 1999 program, which had no {other}"


def _alike(sources: list[SupportMotion], excitation: Excitation) -> bool:
    """Whether these are two motions with the same spectrum, at any damping that a mode may have."""
    if len(sources) != 2:
        return False
    periods = np.concatenate([source.motion.curve(0.0)[:, 0] for source in sources])
    least, most = damping_range(excitation.damping)  # Sa is linear between the spectra's own dampings
    dampings = {least, most, *(s.damping for s in excitation.spectra if least < s.damping < most)}
    first, second = ([source.motion.sa(periods, damping) for damping in dampings] for source in sources)
    return bool(np.allclose(first, second, rtol=1e-9, atol=0))
