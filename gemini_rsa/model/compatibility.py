"""Which options have an effect, and which cannot work together, in an analysis and in `combine` alike."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gemini_rsa.model.options import (
    NEED_GAMMA,
    NEED_SIGNS,
    Correlation,
    Options,
    Order,
    Residual,
    Rigid,
    RigidSum,
)

# The options at fault, and why.
Conflict = tuple[tuple[str, ...], str]


class Prerequisite(NamedTuple):
    """What an option needs, to have an effect."""

    wording: str
    rulers: tuple[str, ...]  # the options that decide it
    is_met: Callable[[Options], bool]


def _of_correlation(wanted: Correlation) -> Prerequisite:
    rulers = ("modal", "correlation")
    return Prerequisite(
        f"correlation {wanted}", rulers, lambda o: o.modal.is_double_sum and o.correlation == wanted
    )


PREREQUISITES = {
    "correlation": Prerequisite("a double sum", ("modal",), lambda o: o.modal.is_double_sum),
    "close_modes": _of_correlation(Correlation.GUPTA_CORDERO),
    "duration": _of_correlation(Correlation.ROSENBLUETH),
    "f1": Prerequisite(
        "a rigid response rule", ("rigid",), lambda o: o.rigid not in (Rigid.NONE, Rigid.GIVEN)
    ),
    "f2": Prerequisite("rigid gupta", ("rigid",), lambda o: o.rigid == Rigid.GUPTA),
    "cutoff": Prerequisite(
        "a rigid response rule or a residual", ("rigid", "residual"), lambda o: o.has_rigid_part
    ),
    "rigid_sum": Prerequisite(
        "a rigid part under a modal rule or an order that drops signs",
        ("modal", "rigid", "residual", "order"),
        lambda o: o.has_rigid_part and (not o.modal.keeps_signs or o.order == Order.DIRECTIONS_FIRST),
    ),
    "zpa": Prerequisite(
        "a residual, or rigid lindley-yow",
        ("rigid", "residual"),
        lambda o: o.rigid == Rigid.LINDLEY_YOW or o.residual != Residual.NONE,
    ),
    "vertical": Prerequisite(
        "a spatial rule that tells it apart", ("spatial",), lambda o: o.spatial in NEED_SIGNS
    ),
    "gamma": Prerequisite("spatial cqc3 or srss-gamma", ("spatial",), lambda o: o.spatial in NEED_GAMMA),
    "angle": Prerequisite("spatial cqc3", ("spatial",), lambda o: o.spatial == "cqc3"),
    "coherency": Prerequisite("spatial coherent", ("spatial",), lambda o: o.spatial == "coherent"),
}


def has_effect(options: Options, name: str) -> bool:
    """Whether the rules in use read the option that has this field name."""
    return name not in PREREQUISITES or PREREQUISITES[name].is_met(options)


def is_met_anyway(options: Options, name: str) -> bool:
    """Whether the option only asks for what the rules in use always do, so that it is not idle."""
    return name == "rigid_sum" and options.rigid_sum == RigidSum.ALGEBRAIC and options.modal.keeps_signs


def rule_conflicts(options: Options) -> Iterator[Conflict]:
    """The rules that cannot work together, whatever they are applied to."""
    modal, spatial = options.modal, options.spatial
    if spatial in NEED_SIGNS and not modal.keeps_signs:
        reason = f"needs a modal rule that keeps signs, such as cqc, not {modal}"
        yield ("spatial", "modal"), f"spatial {spatial} {reason}"
    if options.order == Order.DIRECTIONS_FIRST:
        order = f"order {options.order}"
        if spatial not in ("srss", "abs"):
            yield (
                ("order", "spatial"),
                f"{order} joins directions by SRSS or absolute sum, not by spatial {spatial}",
            )
        if modal.needs_signs:
            reason = f"loses the signs that modal {modal} needs: use --modal nrc-double-sum"
            yield ("order", "modal"), f"{order} {reason}"
        if any(request.permutations for request in options.design):
            yield ("order", "design"), f"{order} leaves no response by direction for the 24 permutations"
    if options.residual == Residual.STATIC_ZPA and options.rigid != Rigid.LINDLEY_YOW:
        yield ("residual", "rigid"), f"residual static-zpa needs rigid lindley-yow, not {options.rigid}"
