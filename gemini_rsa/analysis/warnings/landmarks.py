"""Warnings that Fr, the ZPA or f1 does not suit the spectrum."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.analysis.spectrum.spectral_input import table_end_hz
from gemini_rsa.analysis.spectrum.support_motions import SupportMotion
from gemini_rsa.analysis.wording import gathered, mode_numbers
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Options, Residual, Rigid
from gemini_rsa.model.results import Modes, SpectralInput
from gemini_rsa.motion import landmarks
from gemini_rsa.motion.landmarks import FAR, NEAR

_REACH = 1.5  # the ratio of frequencies within which a mode feels a peak
_ROUNDED = 1.05  # a table that ends this close below Fr reaches it: 0.031 s stands for 33 Hz
_HIGH_HZ = 10.0  # a table that is level from below here to its end is a code's plateau, and not cut short
_MOSTLY = 0.5**0.5  # the α above which a mode is more rigid than periodic


class _Shaken(NamedTuple):
    """One source, as the rigid response rules read it."""

    source: SupportMotion
    own: SpectralInput
    damping: float  # the least of the modes', at which the spectrum's peaks stand out most
    curve: Floats  # at that damping


def landmark_warnings(loading: Loading, modes: Modes) -> Iterator[Diagnostic]:
    """The warnings about Fr and f1, wherever they came from."""
    options, damping = loading.combination.options, float(loading.damping.min())
    if not options.has_rigid_part:
        return
    shaken = [
        _Shaken(source, own, damping, source.motion.curve(damping))
        for source, own in zip(loading.sources, loading.combination.inputs, strict=True)
        if modes.total_mass[own.axis]
    ]
    yield from _cutoff_too_low(shaken)
    yield from _cut_short(shaken, options)
    if options.rigid == Rigid.LINDLEY_YOW:
        yield from _slow_yet_rigid(shaken, modes)
    if options.rigid in (Rigid.GUPTA, Rigid.ASCE_4_86):
        derived = [each for each in shaken if not options.f1[each.own.axis]]
        yield from _f1_below_a_peak(derived, options, modes)
        yield from _f1_of_another_spectrum(derived, options)


def _cutoff_too_low(shaken: list[_Shaken]) -> Iterator[Diagnostic]:
    """From Fr up the spectrum should be down to its last value, and rise no more."""
    found = []
    for source, own, damping, curve in shaken:
        if own.cutoff:
            from_cutoff = source.motion.sa(
                np.minimum(np.r_[np.inf, curve[:, 0]], 1 / own.cutoff.value), damping
            )
            highest, at_cutoff, last = from_cutoff.max(), from_cutoff[0], curve[0, 1]
            if highest > FAR * last or highest > NEAR * at_cutoff:
                found.append(((own.cutoff, highest, at_cutoff, last, landmarks.at_zpa_hz(curve)), own.label))
    for (cutoff, highest, at_cutoff, last, down_hz), labels in gathered(found):
        message = (
            f"modes count as rigid from Fr = {cutoff.value:.4g} Hz ({cutoff.origin}), but from there up the "
            f"spectrum for {labels} reaches {highest:.4g}: "
            f"it is {at_cutoff:.4g} at Fr, and its last value is {last:.4g}"
        )
        hint = "check the spectrum's shortest periods"
        if down_hz > cutoff.value:
            hint = f"give --cutoff {down_hz:.4g}, where the spectrum has come down to its last value"
        yield Diagnostic("W421", message, hint=hint)


def _cut_short(shaken: list[_Shaken], options: Options) -> Iterator[Diagnostic]:
    """A table should reach Fr if the ZPA is read off it, and should not end on a high-frequency peak."""
    uses_zpa = options.residual != Residual.NONE or options.rigid == Rigid.LINDLEY_YOW
    found = []
    for source, own, _, curve in shaken:
        end_hz, (period, sa) = table_end_hz(source), curve.T
        if not own.cutoff or np.isinf(end_hz):
            continue
        on_peak = FAR * sa >= sa.max()
        if uses_zpa and not options.zpa[own.axis] and _ROUNDED * end_hz < own.cutoff.value:
            fault = f"Fr = {own.cutoff.value:.4g} Hz lies beyond it, and its last value is taken as the ZPA"
            found.append(((end_hz, fault, ", or give --zpa"), own.label))
        elif on_peak[0] and period[on_peak].max() < 1 / _HIGH_HZ and not on_peak.all():
            fault = "it is still on its peak there, so it shows neither Fr nor a ZPA"
            found.append(((end_hz, fault, ""), own.label))
    for (end_hz, fault, other_way), labels in gathered(found):
        message = f"the spectrum's table for {labels} ends at {end_hz:.4g} Hz: {fault}"
        yield Diagnostic("W422", message, hint=f"extend the table until it is down to the ZPA{other_way}")


def _f1_below_a_peak(shaken: list[_Shaken], options: Options, modes: Modes) -> Iterator[Diagnostic]:
    """The formula for f1 is for one peak. Modes on a peak resonate, and f1 below it puts them in phase."""
    found, wanted = [], list(options.f1)
    for _, own, _, curve in shaken:
        responds = own.participation != 0
        has_residual = options.residual != Residual.NONE and np.isfinite(modes.next_omega)
        if not (own.f1 and own.cutoff) or responds.sum() + has_residual < 2:
            continue  # α does nothing to a response that has one term
        for peak_hz in reversed(landmarks.peaks_missed_by(own.f1.value, curve)):
            near = responds & (np.abs(np.log(modes.frequency_hz / peak_hz)) <= np.log(_REACH))
            if near.any() and peak_hz < own.cutoff.value:
                found.append(((own.f1.value, peak_hz, mode_numbers(near)), own.label))
                wanted[own.axis] = max(wanted[own.axis], peak_hz)
                break
    excited = {wanted[each.own.axis] for each in shaken} | set(filter(None, options.f1))
    flag = ",".join(f"{f1:.4g}" for f1 in (excited if len(excited) == 1 else wanted))
    for (f1, peak_hz, near_modes), labels in gathered(found):
        message = (
            f"the f1 derived for {labels}, {f1:.4g} Hz, lies below the spectrum's peak at {peak_hz:.4g} Hz, "
            f"so the response of {near_modes} near that peak counts as rigid, in part or whole"
        )
        yield Diagnostic("W423", message, hint=f"give --f1 {flag}")


def _f1_of_another_spectrum(shaken: list[_Shaken], options: Options) -> Iterator[Diagnostic]:
    """A blank on card 5c names spectrum 1, whichever spectrum the direction has."""
    found = []
    for source, own, _, _ in shaken:
        if own.f1 and options.f1_spectrum[own.axis] == 1 and 1 not in source.spectra:
            own_f1 = landmarks.gupta_f1(own.curve)
            if not own_f1 / FAR <= own.f1.value <= own_f1 * FAR:
                found.append(((own.f1.value, own_f1), own.label))
    for (f1, own_f1), labels in gathered(found):
        message = (
            f"f1 for {labels} is that of spectrum 1, {f1:.4g} Hz, as a blank on card 5c means; "
            f"its own spectrum gives {own_f1:.4g} Hz"
        )
        hint = "name each direction's spectrum on card 5c, or give --f1"
        yield Diagnostic("W424", message, options.origin("f1_spectrum").place, hint)


def _slow_yet_rigid(shaken: list[_Shaken], modes: Modes) -> Iterator[Diagnostic]:
    """A ripple at a low frequency counts as the lowest peak, and the weak spectrum there reads as rigid."""
    wholly, mostly = np.zeros((2, len(modes.omega)), bool)
    for _, own, _, _ in shaken:
        (period, sa), responds = own.curve.T, own.participation != 0
        if sa.max() > sa.min():
            below_highest = responds & (modes.period > period[sa == sa.max()].max())
            below_all = modes.frequency_hz < min(landmarks.major_peaks_hz(own.curve), default=0.0)
            wholly |= below_highest & (own.alpha == 1)
            mostly |= below_highest & below_all & (own.alpha > _MOSTLY)
    if (slow := wholly | mostly).any():
        message = (
            f"lindley-yow makes {mode_numbers(slow)} {'wholly' if (slow == wholly).all() else 'mostly'} rigid, "
            "though below the frequency of the spectrum's highest peak"
        )
        yield Diagnostic("W419", message, hint="name the peak below which no mode is rigid with --f1")
