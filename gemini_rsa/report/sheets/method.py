"""The rules of a spectrum problem: as a table with their origins, and in words."""

from collections.abc import Iterator

from gemini_rsa.combine.directions import percentage
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.compatibility import has_effect
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import (
    AnchorJoin,
    AnchorRule,
    Correlation,
    GroupRule,
    ModalRule,
    Options,
    Order,
    Residual,
    Rigid,
    RigidSum,
)

_MODAL = {
    ModalRule.SRSS: "the square root of the sum of their squares (SRSS)",
    ModalRule.GROUPING: "grouping: absolute sums within 10 % of a group's lowest frequency, and SRSS of the groups",
    ModalRule.TEN_PERCENT: "the ten percent rule: SRSS, with absolute cross terms for modes within 10 %",
    ModalRule.NRC_DOUBLE_SUM: "the double sum of their magnitudes",
    ModalRule.DOUBLE_SUM: "the double sum with their signs",
    ModalRule.ABSOLUTE_SUM: "the sum of their magnitudes",
    ModalRule.NRL: "the NRL sum: the magnitude of each quantity's largest mode, plus the SRSS of the others",
}
_CORRELATION = {
    Correlation.GUPTA_CORDERO: "Gupta and Cordero's correlation",
    Correlation.ROSENBLUETH: "Rosenblueth and Elorduy's correlation",
    Correlation.DER_KIUREGHIAN: "the short form of Der Kiureghian's correlation",
    Correlation.CQC: "the exact CQC correlation",
    Correlation.GIVEN: "the coefficients given in the deck",
}
_RIGID = {
    Rigid.GUPTA: "grows from 0 at f1 to 1 at f2, after Gupta and Chen",
    Rigid.ASCE_4_86: "is 1 from f1 up, as ASCE 4-86 is described",
    Rigid.LINDLEY_YOW: "is ZPA/Sa from f1 up, after Lindley and Yow",
    Rigid.GIVEN: "is given in the deck",
}
_RESIDUAL = {
    Residual.NONE: "The mass that the modes miss is left out.",
    Residual.MISSING_MASS: "The mass that the modes miss is loaded statically with the ZPA, as a rigid part.",
    Residual.STATIC_ZPA: "The static response of all mass to the ZPA is the whole rigid part (unconfirmed).",
}
_GROUPS = {
    GroupRule.ABSOLUTE_SUM: "Support groups are joined by absolute sum {when}.",
    GroupRule.SRSS: "Support groups are joined by SRSS {when}.",
    GroupRule.ENVELOPE: "All supports move as one, with the envelope of their groups' spectra.",
}
_RIGID_SUM = {RigidSum.ALGEBRAIC: " with their signs", RigidSum.ABSOLUTE: " as magnitudes"}
_ANCHOR_RULE = {
    AnchorRule.ABSOLUTE_SUM: "by absolute sum",
    AnchorRule.SRSS: "by SRSS",
    AnchorRule.SIGNED: "with their signs",
}
_ANCHOR_JOIN = {AnchorJoin.SRSS: "SRSS", AnchorJoin.ABSOLUTE_SUM: "absolute sum"}


def option_rows(excitation: Excitation, options: Options) -> Iterator[tuple[str, str, str]]:
    """Name, value and origin of each option that has an effect."""
    anchors_move = any(any(group.movement) for group in excitation.support_groups)
    values = {
        "modal": options.modal,
        "correlation": options.correlation,
        "close_modes": _yes(options.close_modes),
        "duration": f"{options.duration:g} s",
        "rigid": options.rigid,
        "rigid_sum": options.rigid_sum,
        "residual": options.residual,
        "interpolation": options.interpolation,
        "spatial": options.spatial,
        "gamma": f"{options.gamma:g}",
        "angle": "critical" if options.angle is None else f"{options.angle:g} degrees",
        "coherency": f"{options.coherency:.4g}",
        "vertical": AXES[options.vertical],
        "order": options.order,
        "group_rule": options.group_rule if excitation.support_groups else "",
        "anchor_rule": options.anchor_rule if anchors_move else "",
        "anchor_join": options.anchor_join if anchors_move else "",
        "about": ", ".join(f"{x:.12g}" for x in options.about) if any(options.about) else "",
        "legacy": _yes(options.legacy),
    }
    for name, value in values.items():
        if value and has_effect(options, name):
            yield name.replace("_", "-"), str(value), str(options.origin(name))


def in_words(excitation: Excitation, options: Options) -> str:
    """The method, as a paragraph for a reviewer."""
    correlation = f", using {_CORRELATION[options.correlation]}" if options.modal.is_double_sum else ""
    sentences = [
        f"Every quantity is found for each mode, and the modes are combined by {_MODAL[options.modal]}{correlation}."
    ]
    if options.rigid != Rigid.NONE:
        sentences.append(f"The rigid share of a mode, alpha, {_RIGID[options.rigid]}.")
    if options.has_rigid_part:
        how = _RIGID_SUM[options.rigid_sum] if has_effect(options, "rigid_sum") else ""
        sentences.append(
            f"Modes from Fr up are wholly rigid. Rigid parts are summed{how}, and join the rest by SRSS."
        )
    sentences.append(_RESIDUAL[options.residual])
    if excitation.support_groups:
        after_modes = "within each direction, once each group's modes are combined"
        when = after_modes if options.modal.needs_signs else "within each mode and direction"
        sentences.append(_GROUPS[options.group_rule].format(when=when))
    if options.order == Order.DIRECTIONS_FIRST:
        sentences.append(
            f"Directions are joined by {_spatial(options)} within each mode, before the modes are."
        )
    else:
        sentences.append(f"Directions are then joined by {_spatial(options)}.")
    if any(any(group.movement) for group in excitation.support_groups):
        sentences.append(
            f"Anchor movements add {_ANCHOR_RULE[options.anchor_rule]} over groups and by SRSS over directions, "
            f"and join the inertial part by {_ANCHOR_JOIN[options.anchor_join]}."
        )
    return " ".join(sentences)


def horizontal_names(options: Options) -> list[str]:
    """The letters of the two horizontal axes."""
    return [AXES[axis] for axis in options.horizontal]


def _spatial(options: Options) -> str:
    if (share := percentage(options.spatial)) is not None:
        return f"taking, for each quantity on its own, the largest plus {100 * share:g} % of the other two"
    first, second = horizontal_names(options)
    angle = "each quantity's critical angle" if options.angle is None else f"{options.angle:g} degrees"
    minor = f"the minor horizontal component {options.gamma:g} of the major"
    return {
        "srss": "SRSS",
        "abs": "absolute sum",
        "srss-gamma": f"SRSS, with {minor}, on whichever of {first} and {second} gives more",
        "cqc3": f"CQC3, with {minor}, and the major at {angle} from {first} toward {second}",
        "coherent": f"SRSS with a cross term for a coherency of {options.coherency:.4g} between {first} and {second}",
    }[options.spatial]


def _yes(value: bool) -> str:
    return "yes" if value else "no"
