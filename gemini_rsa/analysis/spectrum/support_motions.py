"""The sources of motion: each excited direction of each support group."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.response.solution import Solution
from gemini_rsa.analysis.response.states import States
from gemini_rsa.model.excitation import NO_SPECTRUM, Excitation, SupportGroup
from gemini_rsa.model.options import GroupRule, Interpolation, Options
from gemini_rsa.motion.interpolate import Motion
from gemini_rsa.solver.statics import solve_static


class SupportMotion(NamedTuple):
    axis: int
    group: SupportGroup | None  # None when all supports move as one
    spectra: tuple[int, ...]
    motion: Motion


def sources_of(excitation: Excitation, options: Options) -> list[SupportMotion]:
    groups, sources = excitation.support_groups, []
    for axis, factor in enumerate(excitation.direction_factors):
        named: list[tuple[SupportGroup | None, list[int]]] = [(g, [g.spectra[axis]]) for g in groups]
        if not groups:
            named = [(None, [excitation.directions[axis]])]
        elif options.group_rule == GroupRule.ENVELOPE:
            named = [(None, sorted({g.spectra[axis] for g in groups} - {NO_SPECTRUM}))]
        for group, numbers in named:
            if factor and any(numbers):
                members = tuple(sorted({n for number in numbers for n in _family(excitation, number)}))
                sources.append(
                    SupportMotion(axis, group, members, motion_of(excitation, options, numbers, abs(factor)))
                )
    return sources


def motion_of(excitation: Excitation, options: Options, numbers: list[int], factor: float = 1.0) -> Motion:
    families = tuple(
        tuple(excitation.spectra[n - 1] for n in _family(excitation, number)) for number in numbers
    )
    return Motion(families, options.interpolation == Interpolation.LOG_LOG, factor)


def _family(excitation: Excitation, number: int) -> list[int]:
    """The numbers of the spectra that are this one's motion, by rising damping."""
    family = excitation.spectra[number - 1].family
    members = [
        n for n, s in enumerate(excitation.spectra, 1) if n == number or (family and s.family == family)
    ]
    return sorted(members, key=lambda n: excitation.spectra[n - 1].damping)


def support_movements(solution: Solution, moves: list[tuple[SupportGroup, int]]) -> States:
    """The static response to a unit movement of each group along an axis, with the other supports held."""
    system, fixed = solution.system, solution.structure.nodes.fixed
    spring_ends, restraints = (
        np.zeros((2 * len(system.springs), len(moves))),
        np.zeros((fixed.size, len(moves))),
    )
    for column, (group, axis) in enumerate(moves):
        springs, nodes = np.array(group.springs, np.int64), np.array(group.nodes, np.int64)
        spring_ends[2 * springs, column] = system.springs.direction[springs, axis]
        restraints[6 * nodes + axis, column] = fixed[nodes, axis]
    no_load = np.zeros_like(restraints)
    return States(*solve_static(solution.equations, no_load, spring_ends, restraints), no_load)
