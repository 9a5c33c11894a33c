"""Combinations of options that have no meaning."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.combination import differs_from_1999
from gemini_rsa.analysis.support_motions import SupportMotion, sources_of
from gemini_rsa.combine.directions import NEED_GAMMA, NEED_RXY, NEED_SIGNS
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Correlation, ModalRule, Options, Order, Residual, Rigid, SetBy

# The options at fault, and why.
Conflict = tuple[tuple[str, ...], str]


def conflicts(excitation: Excitation, options: Options, with_origins: bool = True) -> list[Diagnostic]:
    """Rules that cannot work together, or on this excitation."""
    found = ((names if with_origins else (), reason) for names, reason in _conflicts(excitation, options))
    return _diagnostics("E301", options, found)


def idle_options(excitation: Excitation, options: Options) -> list[Diagnostic]:
    """Options that were asked for and would do nothing, which their author cannot have meant."""
    has_rigid_part = options.rigid != Rigid.NONE or options.residual != Residual.NONE
    double_sum = options.modal.is_double_sum
    needs = (
        ("correlation", double_sum, ("modal",), "a double sum"),
        (
            "close_modes",
            not options.close_modes or (double_sum and options.correlation == Correlation.GUPTA_CORDERO),
            ("modal", "correlation"),
            "correlation gupta-cordero",
        ),
        (
            "duration",
            double_sum and options.correlation == Correlation.ROSENBLUETH,
            ("modal", "correlation"),
            "correlation rosenblueth",
        ),
        ("f1", options.rigid not in (Rigid.NONE, Rigid.GIVEN), ("rigid",), "a rigid response rule"),
        ("f2", options.rigid == Rigid.GUPTA, ("rigid",), "rigid gupta"),
        ("cutoff", has_rigid_part, ("rigid", "residual"), "a rigid response rule or a residual"),
        (
            "zpa",
            options.rigid == Rigid.LINDLEY_YOW or options.residual != Residual.NONE,
            ("rigid", "residual"),
            "a residual, or rigid lindley-yow",
        ),
        ("gamma", options.spatial in NEED_GAMMA, ("spatial",), "spatial cqc3 or srss-gamma"),
        ("angle", options.spatial == "cqc3", ("spatial",), "spatial cqc3"),
        ("coherency", options.spatial == "coherent", ("spatial",), "spatial coherent"),
        ("group_rule", bool(excitation.support_groups), (), "support groups"),
    )
    # Cards carry unused values as a matter of course, and a flag may well make a keyword's values moot.
    idle = (
        ((name,), f"{name.replace('_', '-')} has no meaning without {needed}")
        for name, is_used, rulers, needed in needs
        if not is_used
        and "method" not in options.origin(name).detail.lower()
        and options.origin(name).set_by >= max([SetBy.KEYWORD, *(options.origin(r).set_by for r in rulers)])
    )
    return _diagnostics("E303", options, idle)


def _diagnostics(code: str, options: Options, found: Iterator[Conflict]) -> list[Diagnostic]:
    out = []
    for names, reason in found:
        origins = [options.origin(name) for name in names]
        sources = "; ".join(
            f"{name.replace('_', '-')}: {origin}" for name, origin in zip(names, origins, strict=True)
        )
        place = max(origins, key=lambda origin: origin.set_by).place if origins else None
        out.append(Diagnostic(code, f"{reason} ({sources})" if names else reason, place))
    return out


def _conflicts(excitation: Excitation, options: Options) -> Iterator[Conflict]:
    sources, modal, spatial = sources_of(excitation, options), options.modal, options.spatial
    several_groups = len({source.axis for source in sources}) < len(sources)
    if not sources:
        yield (), "no direction is given a spectrum"
    if spatial in NEED_SIGNS and not modal.keeps_signs:
        yield (
            ("spatial", "modal"),
            f"spatial {spatial} needs a modal rule that keeps signs, such as cqc, not {modal}",
        )
    if (
        spatial in NEED_SIGNS
        and any(source.group for source in sources)
        and len(excitation.support_groups) > 1
    ):
        yield ("spatial",), f"spatial {spatial} needs all supports to move as one, not in groups"
    elif spatial in NEED_GAMMA and not _alike([s for s in sources if s.axis != options.vertical], excitation):
        first, second = (AXES[axis] for axis in options.horizontal)
        yield (
            ("spatial", "vertical"),
            f"spatial {spatial} needs the same spectrum on the horizontal axes {first} and {second}",
        )
    if several_groups and modal == ModalRule.DOUBLE_SUM:
        yield (
            ("modal",),
            "joining support groups loses the signs that modal double-sum needs: use --modal nrc-double-sum",
        )
    if options.order == Order.DIRECTIONS_FIRST:
        if spatial != "srss":
            yield (
                ("order", "spatial"),
                f"order directions-first joins directions by SRSS, not by spatial {spatial}",
            )
        if modal == ModalRule.DOUBLE_SUM:
            yield (
                ("order", "modal"),
                "order directions-first loses the signs that modal double-sum needs: use --modal nrc-double-sum",
            )
        if any(request.permutations for request in options.design):
            yield (
                ("order", "design"),
                "order directions-first leaves no response by direction for the 24 permutations",
            )
    if options.residual == Residual.STATIC_ZPA and options.rigid != Rigid.LINDLEY_YOW:
        yield ("residual", "rigid"), f"residual static-zpa needs rigid lindley-yow, not {options.rigid}"
    if options.legacy and differs_from_1999(options):
        others = {
            f"spatial {spatial}": spatial in NEED_RXY,
            "order directions-first": options.order == Order.DIRECTIONS_FIRST,
            "support groups": several_groups,
        }
        for other in (name for name, used in others.items() if used):
            yield ("legacy",), f"legacy is the arithmetic of the 1999 program, which had no {other}"


def _alike(sources: list[SupportMotion], excitation: Excitation) -> bool:
    if len(sources) != 2:
        return False
    periods = np.concatenate([source.motion.curve(0.0)[:, 0] for source in sources])
    dampings = set(excitation.damping.tolist())
    first, second = ([source.motion.sa(periods, damping) for damping in dampings] for source in sources)
    return bool(np.allclose(first, second, rtol=1e-9, atol=0))
