"""Warnings about what was assumed because nothing states it: the vertical, the components and the damping."""

from collections.abc import Iterator, Sequence

import numpy as np

from gemini_rsa.model.arrays import AXES, Bools
from gemini_rsa.model.compatibility import has_effect
from gemini_rsa.model.damping import damping_range, has_zero
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Options
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.structure import Structure


def doubtful_vertical(structure: Structure, options: Options, by_supports: bool = True) -> list[Diagnostic]:
    """Warn if the vertical is the default one, though gravity, piping or the supports suggest another."""
    weight = np.abs(structure.gravity).sum(axis=1)
    if options.origin("vertical").set_by or weight[options.vertical]:
        return []
    stands_on = _stands_on(structure)
    if weight.any():
        clue = f"gravity acts along {AXES[int(weight.argmax())]}"
    elif any(group.kind == "pipe" for group in structure.groups):
        clue = "piping usually has Y up"
    elif by_supports and stands_on[AXES.index("Y")] and not stands_on[options.vertical]:
        clue = "all the supports are at the model's lowest Y"
    else:
        return []
    message = f"{AXES[options.vertical]} is taken as the vertical by default, but {clue}"
    return [Diagnostic("W420", message, hint="name the axis with --vertical or *VERTICAL")]


def doubtful_record_axes(structure: Structure, options: Options, axes: Sequence[int]) -> list[Diagnostic]:
    """As `doubtful_vertical`, for records placed by default. Supports do not tell a plane frame from a plan."""
    fill_the_plane = options.vertical not in axes and structure.nodes.fixed[:, options.vertical].all()
    return doubtful_vertical(structure, options, by_supports=not fill_the_plane) if len(axes) > 1 else []


def _stands_on(structure: Structure) -> Bools:
    """For each axis, whether the model extends along it, and has all its pinned or fixed nodes at the low end."""
    is_joined = np.zeros(len(structure.nodes), bool)
    for group in structure.groups:
        is_joined[group.joined_nodes] = True
    xyz = structure.nodes.xyz[is_joined]
    supports = xyz[structure.nodes.fixed[is_joined, : len(AXES)].all(axis=1)]
    if not len(supports):
        return np.zeros(len(AXES), bool)
    return supports.max(axis=0) - xyz.min(axis=0) < 0.01 * np.ptp(xyz, axis=0)


def assumed_components(options: Options) -> Iterator[Diagnostic]:
    """Note a default that says how the horizontal components relate, which no spectrum can tell."""

    def is_default(name: str) -> bool:
        is_set = options.origin(name).set_by or getattr(options, name) != getattr(Options, name)
        return has_effect(options, name) and not is_set

    if is_default("gamma"):
        message = f"the minor horizontal component is taken as {options.gamma:g} of the spectrum, by default"
        yield Diagnostic("N435", message, hint="if the design basis has equal components, give --gamma 1")
    if is_default("coherency"):
        message = (
            f"the horizontal components are taken to have a coherency of {options.coherency:g}, by default"
        )
        yield Diagnostic("N435", message, hint="if they are one motion along a skew line, give --coherency 1")


def doubtful_damping(problem: Problem, use: str) -> Iterator[Diagnostic]:
    """Warn of a damping that the deck's own rule does not use, and so may never have been given, where `use` does."""
    remarks = {remark.code for remark in problem.diagnostics}
    if not problem.excitation or "W221" in remarks:
        return
    hint = "state it with *DAMPING"
    if "N221" in remarks:
        assumed = 100 * max(damping_range(problem.excitation.damping))
        message = f"a plain SAP IV deck gives no damping, so {assumed:g} % is assumed for {use}"
        yield Diagnostic("W221", message, problem.place, hint)
    elif has_zero(problem.excitation.damping):
        yield Diagnostic(
            "W221", f"a modal damping is blank or 0, and is used so for {use}", problem.place, hint
        )
