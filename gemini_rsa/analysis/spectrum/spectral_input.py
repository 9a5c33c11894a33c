"""What one source does to each mode: its spectral acceleration and its rigid response coefficient."""

from dataclasses import replace
from typing import assert_never

import numpy as np

from gemini_rsa.analysis.spectrum.support_motions import SupportMotion, motion_of
from gemini_rsa.combine.rigid import DEFAULT_CUTOFF_HZ, alpha_by_rule, default_f2
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Options, Rigid
from gemini_rsa.model.results import Derived, SpectralInput
from gemini_rsa.motion import landmarks


def spectral_input(
    source: SupportMotion,
    excitation: Excitation,
    options: Options,
    frequency: Floats,
    damping: Floats,
    participation: Floats,
) -> SpectralInput:
    """Sa and α of each mode under this source, with the Fr, ZPA, f1 and f2 behind α and where each came from."""
    axis, sa, curve = source.axis, source.motion.sa(1 / frequency, damping), source.motion.curve(damping[0])
    name = source.group.name if source.group else ""
    periodic = SpectralInput(axis, name, source.spectra, curve, sa, np.zeros_like(sa), participation)
    if not options.has_rigid_part:
        return periodic

    def given(option: str) -> Derived | None:
        value = getattr(options, option)[axis]
        return Derived(value, str(options.origin(option))) if value else None

    def curve_of(number: int) -> tuple[Floats, str]:
        if number and source.spectra != (number,):
            return motion_of(excitation, options, [number]).curve(damping[0]), f"spectrum {number}"
        return curve, f"spectrum {number}" if number else "its own spectrum"

    if given_cutoff := given("cutoff"):
        cutoff = given_cutoff
    else:
        cutoff = _default_cutoff(source, options, float(damping.min()))
        if options.cutoff_spectrum[axis]:
            table, which = curve_of(options.cutoff_spectrum[axis])
            if np.isfinite(flat_hz := landmarks.flat_from_hz(table)):
                cutoff = Derived(flat_hz, f"from where {which} is flat within 1 %")
    zpa = given("zpa") or _zpa_at(cutoff, source, float(damping[0]))

    rule, f1, f2 = options.rigid, None, None
    match rule:
        case Rigid.GUPTA | Rigid.ASCE_4_86 if not curve[:, 1].any():
            rule = Rigid.NONE  # a spectrum of zeros has no f1
        case Rigid.GUPTA | Rigid.ASCE_4_86:
            table, which = curve_of(options.f1_spectrum[axis])
            f1 = given("f1") or Derived(landmarks.gupta_f1(table), f"Sa_max/(2 pi Sv_max) of {which}")
        case Rigid.LINDLEY_YOW:
            f1 = given("f1") or _lowest_peak(curve, cutoff)
        case Rigid.NONE | Rigid.GIVEN:
            pass
        case _:
            assert_never(rule)
    if f1 and rule == Rigid.GUPTA:
        between = Derived(default_f2(f1.value, cutoff.value), "(f1 + 2 Fr)/3")
        f2 = given("f2") or (Derived(cutoff.value, "Fr") if options.f2_at_cutoff else between)
        _refuse_crossed(f1, f2, axis, options)

    f1_hz, f2_hz = f1.value if f1 else 0.0, f2.value if f2 else 0.0
    on_cards = None if excitation.given_alpha is None else excitation.given_alpha[axis, : len(frequency)]
    alpha = alpha_by_rule(
        rule, frequency, cutoff=cutoff.value, f1=f1_hz, f2=f2_hz, zpa=zpa.value, sa=sa, given=on_cards
    )
    return replace(periodic, alpha=alpha, f1=f1, f2=f2, cutoff=cutoff, zpa=zpa)


def table_end_hz(source: SupportMotion) -> float:
    """The highest frequency that all the source's tables reach. Infinite if they start at period 0."""
    shortest = max(spectrum.period[0] for family in source.motion.families for spectrum in family)
    return float(1 / shortest) if shortest else np.inf


def _default_cutoff(source: SupportMotion, options: Options, least_damping: float) -> Derived:
    """33 Hz or, under a method, the higher frequency at which the spectrum has come down to its ZPA."""
    if options.cutoff_follows_spectrum:
        curve = source.motion.curve(least_damping)
        sa_there = source.motion.sa(np.array([1 / DEFAULT_CUTOFF_HZ]), least_damping).item()
        down_hz = landmarks.at_zpa_hz(curve)
        if down_hz > DEFAULT_CUTOFF_HZ and not landmarks.has_come_down(curve, DEFAULT_CUTOFF_HZ, sa_there):
            return Derived(down_hz, "where its spectrum has come down to its ZPA")
    return Derived(DEFAULT_CUTOFF_HZ, "default")


def _zpa_at(cutoff: Derived, source: SupportMotion, damping: float) -> Derived:
    end_hz = table_end_hz(source)
    origin = "Sa at Fr" if cutoff.value <= end_hz else f"Sa at the table's end, {end_hz:.4g} Hz"
    return Derived(source.motion.sa(np.array([1 / cutoff.value]), damping).item(), origin)


def _lowest_peak(curve: Floats, cutoff: Derived) -> Derived:
    """Lindley and Yow's f1. Where Sa rises all the way to period 0, every mode below Fr is below the peak."""
    peak_hz = landmarks.lowest_peak_hz(curve)
    if np.isinf(peak_hz):
        return Derived(cutoff.value, "Fr, as its spectrum peaks at period 0")
    return Derived(peak_hz, "its spectrum's lowest-frequency peak")


def _refuse_crossed(f1: Derived, f2: Derived, axis: int, options: Options) -> None:
    if not 0 < f1.value < f2.value:
        message = (
            f"rigid gupta needs f1 below f2, but for {AXES[axis]} f1 is {f1.value:g} Hz ({f1.origin}) "
            f"and f2 is {f2.value:g} Hz ({f2.origin})"
        )
        raise InputError(Diagnostic("E302", message, options.origin("rigid").place, "give --f1 and --f2"))
