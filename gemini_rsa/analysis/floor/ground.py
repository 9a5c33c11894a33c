"""The deck's spectra as the ground's motion, for matched records and for the direct estimate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gemini_rsa.analysis.spectrum.support_motions import sources_of
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.damping import damping_range
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.options import GroupRule
from gemini_rsa.model.problem import Problem
from gemini_rsa.motion.design_spectra import RG160_DAMPING_RANGE, rg160
from gemini_rsa.motion.interpolate import Motion, points
from gemini_rsa.motion.matching.target import DAMPING, LOWEST_HZ, Target

Family = tuple[Spectrum, ...]

_NEARLY_RIGID_HZ = 32.0  # design spectra end at 33 Hz, or at 0.03 s


@dataclass(frozen=True, eq=False)
class GroundSpectrum:
    """What the deck says of the motion along one axis, with its direction factor."""

    axis: int
    motion: Motion
    assumed_damping: float  # for spectra whose cards give none

    @property
    def states_damping(self) -> bool:
        """A spectrum's damping of 0 is most often a blank card."""
        return all(family[-1].damping for family in self.motion.families)

    def nearest_damping(self, wanted: float) -> float:
        """The nearest at which the spectrum is known."""
        if not self.states_damping:
            return self.assumed_damping
        least = max(family[0].damping for family in self.motion.families)
        return min(max(wanted, least), *(family[-1].damping for family in self.motion.families))

    def target(self, damping: float = DAMPING) -> Target:
        """The spectrum at the nearest damping that is known, as far as its tables go."""
        zeta, families = self.nearest_damping(damping), self.motion.families
        periods = [points(spectrum)[0] for family in families for spectrum in family]
        shortest, longest = max(own[0] for own in periods), min(own[-1] for own in periods)
        name = "; ".join(dict.fromkeys(family[0].title or "the deck's spectrum" for family in families))
        return Target(
            partial(self.motion.sa, damping=zeta),
            name + (f", times {self.motion.factor:g}" if self.motion.factor != 1 else ""),
            damping=zeta,
            lowest_hz=1 / longest if longest else 0.0,
            highest_hz=1 / shortest if shortest else np.inf,
        )


def ground_spectra(problem: Problem, dampings: Sequence[float]) -> list[GroundSpectrum]:
    """One for each axis that the problem excites. Support groups give the envelope of their spectra.

    RG 1.60 is known at other dampings than the deck's, so it is taken at 5 % and at each of `dampings`.
    """
    if not problem.excitation:
        return []
    least, most = damping_range(problem.excitation.damping)
    assumed = least if 0 < least == most else DAMPING
    found = []
    for source in sources_of(problem.excitation, replace(problem.options, group_rule=GroupRule.ENVELOPE)):
        families = tuple(_at_all_dampings(family, dampings) for family in source.motion.families)
        if any(spectrum.values.any() for family in families for spectrum in family):
            found.append(GroundSpectrum(source.axis, replace(source.motion, families=families), assumed))
    return found


def _at_all_dampings(family: Family, dampings: Sequence[float]) -> Family:
    first, direction = family[0], _rg160_direction(family[0])
    if not direction or len({(_rg160_direction(s), s.values[0]) for s in family}) > 1:
        return family
    known = np.unique(np.clip([DAMPING, *dampings], *RG160_DAMPING_RANGE))
    return tuple(rg160(direction, zeta, _zpa(first), first.unit_factor) for zeta in known.tolist())


def _rg160_direction(spectrum: Spectrum) -> str:
    """Which of the spectra of RG 1.60 this is, point for point. Empty if it is neither."""
    if spectrum.always_log_log and RG160_DAMPING_RANGE[0] <= spectrum.damping <= RG160_DAMPING_RANGE[1]:
        for direction in ("horizontal", "vertical"):
            unit = rg160(direction, spectrum.damping, 1.0, spectrum.unit_factor)
            if np.array_equal(unit.period, spectrum.period) and 0 < _zpa(spectrum) <= 10:
                return direction if np.allclose(_zpa(spectrum) * unit.values, spectrum.values, atol=0) else ""
    return ""


def _zpa(spectrum: Spectrum) -> float:
    """Before the unit factor."""
    return float(spectrum.values[0] / spectrum.unit_factor)


def other_gravity(problem: Problem, g: float | None) -> Iterator[Diagnostic]:
    """Warn if --g is not the gravity with which the deck scales RG 1.60."""
    spectra = problem.excitation.spectra if problem.excitation else ()
    for own in sorted({s.unit_factor for s in spectra if _rg160_direction(s)}):
        if g and abs(g / own - 1) > 0.01:
            message = f"--g is {g:g}, but the deck's RG 1.60 spectrum takes gravity to be {own:g}"
            yield Diagnostic("W797", message, hint="give gravity in the model's units")


def ground_remarks(
    problem: Problem, grounds: Sequence[GroundSpectrum], lowest_mode_hz: float
) -> Iterator[Diagnostic]:
    """What had to be assumed to take these spectra for the ground's motion."""
    if problem.excitation and problem.excitation.support_groups:
        message = "all supports are moved as one, by the envelope of the groups' spectra and with no anchor movements"
        yield Diagnostic("W797", message)
    for ground in grounds:
        target, name = ground.target(), f"the spectrum along {AXES[ground.axis]}"
        if not ground.states_damping:
            message = f"{name} states no damping, and is taken to be at {100 * target.damping:g} %"
            yield Diagnostic("W797", message, hint="give the spectrum's damping on its card")
        elif target.damping != DAMPING:
            yield Diagnostic(
                "N797", f"{name} is not known at 5 %, so it is fitted at {100 * target.damping:g} %"
            )
        if not target.covers(np.array(LOWEST_HZ)):
            message = f"{name} ends at {target.lowest_hz:.3g} Hz, below which its displacement is held"
            is_felt = target.lowest_hz > lowest_mode_hz
            yield Diagnostic("W797", message, hint="extend it") if is_felt else Diagnostic("N797", message)
        if target.highest_hz < _NEARLY_RIGID_HZ:
            message = f"{name} ends at {target.highest_hz:.3g} Hz, and its value there is taken for the ZPA"
            yield Diagnostic("W797", message, hint="extend it")
