"""What one source does to each mode: its spectral acceleration and its rigid response coefficient."""

from dataclasses import replace

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.support_motions import SupportMotion, motion_of
from gemini_rsa.combine.rigid import DEFAULT_CUTOFF_HZ
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Options, Residual, Rigid
from gemini_rsa.model.results import Derived, SpectralInput
from gemini_rsa.motion import landmarks


def shake(
    source: SupportMotion,
    excitation: Excitation,
    options: Options,
    frequency: Floats,
    damping: Floats,
    participation: Floats,
) -> SpectralInput:
    axis, sa, curve = source.axis, source.motion.sa(1 / frequency, damping), source.motion.curve(damping[0])
    name = source.group.name if source.group else ""
    shaking = SpectralInput(axis, name, source.spectra, curve, sa, np.zeros_like(sa), participation)
    if options.rigid == Rigid.NONE and options.residual == Residual.NONE:
        return shaking

    def given(option: str) -> Derived | None:
        value = getattr(options, option)[axis]
        return Derived(value, str(options.origin(option))) if value else None

    def curve_of(number: int) -> tuple[Floats, str]:
        if number and source.spectra != (number,):
            return motion_of(excitation, options, [number]).curve(damping[0]), f"spectrum {number}"
        return curve, f"spectrum {number}" if number else "its own spectrum"

    cutoff = given("cutoff") or Derived(DEFAULT_CUTOFF_HZ, "default")
    if options.cutoff_spectrum[axis] and not given("cutoff"):
        table, which = curve_of(options.cutoff_spectrum[axis])
        cutoff = Derived(landmarks.flat_from_hz(table), f"from where {which} is flat within 1 %")
    zpa = given("zpa") or Derived(
        float(source.motion.sa(np.array([1 / cutoff.value]), damping[0])[0]), "Sa at Fr"
    )

    f1, f2, alpha = None, None, shaking.alpha
    if options.rigid in (Rigid.GUPTA, Rigid.ASCE_4_86) and curve[:, 1].any():
        table, which = curve_of(options.f1_spectrum[axis])
        f1 = given("f1") or Derived(landmarks.gupta_f1(table), f"Sa_max/(2 pi Sv_max) of {which}")
        alpha = combine.alpha_asce_4_86(frequency, f1.value)
        if options.rigid == Rigid.GUPTA:
            between = Derived((f1.value + 2 * cutoff.value) / 3, "(f1 + 2 Fr)/3")
            f2 = given("f2") or (Derived(cutoff.value, "Fr") if options.f2_at_cutoff else between)
            _refuse_crossed(f1, f2, axis, options)
            alpha = combine.alpha_gupta(frequency, f1.value, f2.value)
    elif options.rigid == Rigid.LINDLEY_YOW:
        f1 = given("f1") or Derived(landmarks.lowest_peak_hz(curve), "its spectrum's lowest-frequency peak")
        alpha = combine.alpha_lindley_yow(frequency, sa, zpa.value, f1.value)
    elif options.rigid == Rigid.GIVEN and excitation.given_alpha is not None:
        alpha = excitation.given_alpha[axis, : len(frequency)]
    return replace(
        shaking, alpha=np.where(frequency >= cutoff.value, 1.0, alpha), f1=f1, f2=f2, cutoff=cutoff, zpa=zpa
    )


def _refuse_crossed(f1: Derived, f2: Derived, axis: int, options: Options) -> None:
    if not 0 < f1.value < f2.value:
        message = (
            f"rigid gupta needs f1 below f2, but for {AXES[axis]} f1 is {f1.value:g} Hz ({f1.origin}) "
            f"and f2 is {f2.value:g} Hz ({f2.origin})"
        )
        raise InputError(Diagnostic("E302", message, options.origin("rigid").place, "give --f1 and --f2"))
