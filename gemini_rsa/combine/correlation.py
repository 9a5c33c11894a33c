"""Each modal rule as a matrix ε and a choice of signs. Formulas follow LLNL's UCRL-ID-134511."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, per_mode, require
from gemini_rsa.combine.repeated import lead_modes, least_of_set
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.options import Correlation, ModalRule, Options, RigidSum

# Ten per cent, and a hair more, so that 1.0 and 1.1 Hz are close whatever the round-off.
CLOSE_RATIO = 1.1 * (1 + 1e-12)


@dataclass(frozen=True, eq=False)
class ModalForm:
    """The matrix ε of R² = Σ Σ εᵢⱼ Rᵢ Rⱼ, and whether the R keep their signs."""

    matrix: Floats
    keeps_signs: bool
    lead: Ints | None = None  # for each mode, the lowest of its repeated set; None: no mode is repeated
    signed_rigid_part: bool = False  # the rigid parts keep their signs, even if the periodic ones do not
    largest_apart: bool = False  # the NRL sum: each quantity's largest mode is added to the sum of the others


def modal_form(
    rule: str,
    frequency_hz: ArrayLike,
    damping: ArrayLike = 0.05,
    *,
    correlation: str = "cqc",
    duration: float = 0.0,
    close_modes: bool = False,
) -> ModalForm:
    """The form of "srss", "grouping", "ten-percent", "abs", "nrl", "double-sum", "nrc-double-sum" or "cqc".

    The double sums take a `correlation`: "cqc", "der-kiureghian", "gupta-cordero" (with or without the
    `close_modes` correction) or "rosenblueth" (with the strong motion's `duration` in seconds).
    Modes whose frequencies agree within 1e-4 act as one, with their lowest frequency and least damping.
    """
    names = [*ModalRule, "cqc"]
    require(rule in names, f"unknown modal rule {rule!r}: choose from {', '.join(names)}")
    require(rule != "cqc" or correlation == "cqc", f"the rule cqc cannot take the correlation {correlation}")
    chosen = ModalRule.DOUBLE_SUM if rule == "cqc" else ModalRule(rule)
    omega = 2 * np.pi * finite(frequency_hz, "frequencies")
    require(omega.ndim == 1 and np.all(omega > 0), "frequencies must be a list of values above 0")
    lead = lead_modes(omega)
    if chosen.is_double_sum:
        zeta = per_mode(damping, len(omega), "damping")
        require((zeta >= 0) & (zeta < 1), "damping must be a ratio from 0 to below 1: write 5 % as 0.05")
        matrix = _double_sum(correlation, omega[lead], least_of_set(zeta, lead), duration, close_modes)
    else:
        matrix = _BY_FREQUENCY[chosen](omega[lead])
    return ModalForm(matrix, chosen.keeps_signs, lead, largest_apart=chosen == ModalRule.NRL)


def form_of(
    options: Options, frequency_hz: Floats, damping: Floats, given: Floats | None = None
) -> ModalForm:
    """The form that the options name. `given` is ε as a deck's cards give it."""
    if options.modal.is_double_sum and options.correlation == Correlation.GIVEN and given is not None:
        count = len(frequency_hz)
        form = ModalForm(given[:count, :count], options.modal.keeps_signs, lead_modes(frequency_hz))
    else:
        settings = {name: getattr(options, name) for name in ("correlation", "duration", "close_modes")}
        form = modal_form(options.modal, frequency_hz, damping, **settings)
    return replace(form, signed_rigid_part=options.rigid_sum == RigidSum.ALGEBRAIC)


def _double_sum(correlation: str, omega: Floats, zeta: Floats, duration: float, close_modes: bool) -> Floats:
    """ε of a double sum, by the name of its correlation."""
    names = [name for name in Correlation if name != Correlation.GIVEN]
    require(correlation in names, f"unknown correlation {correlation!r}: choose from {', '.join(names)}")
    match correlation:
        case Correlation.CQC:
            return exact_cqc(omega, zeta)
        case Correlation.DER_KIUREGHIAN:
            return der_kiureghian(omega, zeta)
        case Correlation.ROSENBLUETH:
            require(duration > 0, "the correlation rosenblueth needs the duration of the strong motion")
            return gupta_cordero(omega, zeta, 4 / duration)
        case Correlation.GUPTA_CORDERO:
            return gupta_cordero(omega, zeta, close_mode_correction(omega, zeta) if close_modes else 0.0)
    raise NotImplementedError(f"the correlation {correlation} has no formula")


def close_pairs(frequency: Floats, damping: Floats, active: Bools) -> list[tuple[int, int]]:
    """Neighbours among the active modes that are too close for SRSS: within 10 %, or 5ζ if that is more.

    The modes of one repeated set are no such pair, since they are added with their signs.
    """
    rising, lead = np.argsort(frequency, kind="stable"), lead_modes(frequency)
    lower, upper = rising[active[rising]][:-1], rising[active[rising]][1:]
    spacing = np.maximum(0.1, 5 * np.maximum(damping[lower], damping[upper]))
    close = (frequency[upper] <= (1 + spacing) * frequency[lower]) & (lead[lower] != lead[upper])
    return list(zip(lower[close].tolist(), upper[close].tolist(), strict=True))


def grouping(omega: Floats) -> Floats:
    """εᵢⱼ = 1 within a group, else 0. Going up, a group takes every mode within 10 % of its lowest."""
    lowest, start = np.empty_like(omega), 0.0
    for mode in np.argsort(omega):
        if omega[mode] > start * CLOSE_RATIO:
            start = omega[mode]
        lowest[mode] = start
    return np.equal.outer(lowest, lowest).astype(np.float64)


def ten_percent(omega: Floats) -> Floats:
    """εᵢⱼ = 1 where the higher frequency is within 10 % of the lower, else 0."""
    return (np.maximum.outer(omega, omega) <= CLOSE_RATIO * np.minimum.outer(omega, omega)).astype(np.float64)


def gupta_cordero(omega: Floats, zeta: Floats, c: Floats | float) -> Floats:
    """εᵢⱼ = 1 / (1 + ((ω′ᵢ − ω′ⱼ) / (ζᵢωᵢ + ζⱼωⱼ + c))²), where ω′ is the damped frequency.

    With c = 4/duration this is Rosenblueth and Elorduy's.
    """
    damped = omega * np.sqrt(1 - zeta**2)
    width = np.add.outer(zeta * omega, zeta * omega) + c
    return _ratio(width**2, width**2 + np.subtract.outer(damped, damped) ** 2)


def close_mode_correction(omega: Floats, zeta: Floats) -> Floats:
    """Gupta and Cordero's cᵢⱼ = (0.16 − 0.5 ζ̄ᵢⱼ)(1.4 − |ωᵢ² − ωⱼ²|), ζ̄ᵢⱼ being the pair's mean damping."""
    mean_damping = np.add.outer(zeta, zeta) / 2
    # Each factor is kept from going negative, lest two negatives correlate distant, heavily damped modes.
    by_damping = np.maximum(0, 0.16 - 0.5 * mean_damping)
    by_spacing = np.maximum(0, 1.4 - np.abs(np.subtract.outer(omega**2, omega**2)))
    return by_damping * by_spacing


def der_kiureghian(omega: Floats, zeta: Floats) -> Floats:
    """Der Kiureghian's short form, which GEMINI calls CQC.

    εᵢⱼ = 2√(ζᵢζⱼ) [(ωᵢ + ωⱼ)²(ζᵢ + ζⱼ) + (ωᵢ² − ωⱼ²)(ζᵢ − ζⱼ)] / [4(ωᵢ − ωⱼ)² + (ωᵢ + ωⱼ)²(ζᵢ + ζⱼ)²]
    """
    wi, wj, zi, zj = omega[:, None], omega, zeta[:, None], zeta
    above = 2 * np.sqrt(zi * zj) * ((wi + wj) ** 2 * (zi + zj) + (wi**2 - wj**2) * (zi - zj))
    return _ratio(above, 4 * (wi - wj) ** 2 + (wi + wj) ** 2 * (zi + zj) ** 2)


def exact_cqc(omega: Floats, zeta: Floats) -> Floats:
    """The white-noise correlation: the CQC of today's programs. With r = ωⱼ/ωᵢ,

    εᵢⱼ = 8√(ζᵢζⱼ) (ζᵢ + rζⱼ) r^1.5 / [(1 − r²)² + 4ζᵢζⱼ r(1 + r²) + 4(ζᵢ² + ζⱼ²) r²]
    """
    r, zi, zj = omega / omega[:, None], zeta[:, None], zeta
    above = 8 * np.sqrt(zi * zj) * (zi + r * zj) * r**1.5
    return _ratio(above, (1 - r**2) ** 2 + 4 * zi * zj * r * (1 + r**2) + 4 * (zi**2 + zj**2) * r**2)


def _ratio(above: Floats, below: Floats) -> Floats:
    """0/0 comes only from undamped modes of one frequency, which move as one."""
    return np.divide(above, below, out=np.ones_like(below), where=below > 0)


_BY_FREQUENCY: dict[ModalRule, Callable[[Floats], Floats]] = {
    ModalRule.SRSS: lambda omega: np.eye(len(omega)),
    ModalRule.GROUPING: grouping,
    ModalRule.TEN_PERCENT: ten_percent,
    ModalRule.ABSOLUTE_SUM: lambda omega: np.ones((len(omega), len(omega))),
    ModalRule.NRL: lambda omega: np.eye(len(omega)),
}
