"""Warnings about a spectrum analysis that is legal, but may not be what the engineer needs."""

from collections.abc import Iterable, Iterator

import numpy as np

from gemini_rsa.analysis.combination import horizontal_axes
from gemini_rsa.analysis.loading import Loading
from gemini_rsa.analysis.sources import Source
from gemini_rsa.combine.correlation import close_pairs
from gemini_rsa.combine.directions import NEED_GAMMA
from gemini_rsa.model.arrays import AXES, Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import ModalRule, Options, Residual, Rigid
from gemini_rsa.model.results import Modes, Shaking

ENOUGH_MASS = 0.9
FAR = 1.2  # the ratio at which two accelerations are far apart


def cautions(loading: Loading, modes: Modes) -> list[Diagnostic]:
    options, shaking = loading.combination.options, loading.combination.shaking
    found = list(_low_mass(options, shaking, modes))
    if options.modal == ModalRule.SRSS:
        found += _close_modes(shaking, modes, loading.damping)
    for source, own in zip(loading.sources, shaking, strict=True):
        found += _beyond_the_tables(source, own, modes, loading.damping)
        found += _residual_too_low(options, source, own, modes, float(loading.damping[-1]))
        if options.rigid == Rigid.LINDLEY_YOW:
            found += _slow_yet_rigid(own, modes)
    if options.spatial in NEED_GAMMA:
        first, second = (s for s in shaking if s.axis in horizontal_axes(options))
        if (first.zpa and second.zpa and first.zpa.value != second.zpa.value) or (
            first.alpha != second.alpha
        ).any():
            message = (
                f"spatial {options.spatial} needs like horizontal motions, but their ZPA or alpha differ"
            )
            found.append(Diagnostic("W417", message))
    return list(dict.fromkeys(found))


def unlikely_zpa(excitation: Excitation, options: Options, sources: list[Source]) -> Iterator[Diagnostic]:
    """This one needs no modes, so that a deck which is only checked gets it too."""
    for source in sources:
        if not (zpa := options.zpa[source.axis]):
            continue
        own = source.motion.curve(excitation.damping[0])[0, 1]
        if not own / FAR <= zpa <= own * FAR:
            message = (
                f"the ZPA given for {AXES[source.axis]}, {zpa:g}, is far from its spectrum's value at the "
                f"shortest period, {own:g}"
            )
            yield Diagnostic(
                "W414", message, options.origin("zpa").place, "a ZPA is in model units: no scale applies"
            )


def short_of_mass(modes: Modes, axes: Iterable[int]) -> list[int]:
    captured = modes.mass_fraction.sum(axis=0)
    return [axis for axis in sorted(axes) if modes.free_mass[axis] and captured[axis] < ENOUGH_MASS]


def _low_mass(options: Options, shaking: tuple[Shaking, ...], modes: Modes) -> Iterator[Diagnostic]:
    captured = modes.mass_fraction.sum(axis=0)
    low = short_of_mass(modes, {s.axis for s in shaking})
    if low and options.residual == Residual.NONE:
        shares = ", ".join(f"{100 * captured[axis]:.1f} % in {AXES[axis]}" for axis in low)
        message = (
            f"the modes capture too little of the free mass ({shares}), and no residual response is added"
        )
        yield Diagnostic("W410", message, hint="ask for more modes, or add --residual missing-mass")
    if not any(modes.free_mass[s.axis] for s in shaking):
        yield Diagnostic("W418", "no direction that is excited has any free mass")


def _close_modes(shaking: tuple[Shaking, ...], modes: Modes, damping: Floats) -> Iterator[Diagnostic]:
    active = ((own.participation != 0) & (own.alpha < 1) for own in shaking)
    pairs = {pair for among in active for pair in close_pairs(modes.omega, damping, among)}
    if pairs:
        named = ", ".join(f"{a + 1} and {b + 1}" for a, b in sorted(pairs)[:3])
        more = f", and {len(pairs) - 3} more pairs" if len(pairs) > 3 else ""
        message = f"SRSS takes modes to be independent, but there are close modes: {named}{more}"
        yield Diagnostic("W411", message, hint="use a rule for close modes, such as --modal cqc")


def _beyond_the_tables(
    source: Source, shaking: Shaking, modes: Modes, damping: Floats
) -> Iterator[Diagnostic]:
    active, which = shaking.participation != 0, "spectrum " + ", ".join(map(str, source.spectra))
    for family in source.motion.families:
        shortest, longest = max(s.period[0] for s in family), min(s.period[-1] for s in family)
        outside = active & ((modes.period < shortest * (1 - 1e-9)) | (modes.period > longest * (1 + 1e-9)))
        if outside.any():
            message = (
                f"periods lie outside {which} ({shortest:g} to {longest:g} s), so its end value is used: "
                + _mode_numbers(np.flatnonzero(outside) + 1)
            )
            yield Diagnostic("W412", message, hint="extend the spectrum")
        least, most = family[0].damping, family[-1].damping
        outside = active & ((damping < least - 1e-9) | (damping > most + 1e-9))
        if outside.any() and most > 0:
            span = f"{least:g}" if least == most else f"{least:g} to {most:g}"
            message = (
                f"{which} is for a damping of {span}, and is used as it is for other damping: "
                + _mode_numbers(np.flatnonzero(outside) + 1)
            )
            yield Diagnostic("W413", message, hint="give a family of spectra that spans the modal damping")


def _residual_too_low(
    options: Options, source: Source, shaking: Shaking, modes: Modes, damping: float
) -> Iterator[Diagnostic]:
    missing = modes.free_mass[source.axis] and modes.mass_fraction[:, source.axis].sum() < 1 - 1e-6
    if options.residual == Residual.NONE or not shaking.zpa or not missing:
        return
    periods = np.minimum(shaking.curve[:, 0], 2 * np.pi / modes.next_omega)
    highest = source.motion.sa(periods, damping).max()
    if highest > FAR * shaking.zpa.value:
        message = (
            f"the residual takes the modes left out to be rigid, but for {shaking.label} the spectrum reaches "
            f"{highest:g} among them, against a ZPA of {shaking.zpa.value:g}"
        )
        yield Diagnostic("W416", message, hint="ask for all modes up to the cutoff frequency")


def _slow_yet_rigid(shaking: Shaking, modes: Modes) -> Iterator[Diagnostic]:
    """A ripple at a low frequency counts as the lowest peak, and the weak spectrum there reads as rigid."""
    period, sa = shaking.curve.T
    slow = (modes.period > period[sa == sa.max()].max()) & (shaking.alpha == 1) & (shaking.participation != 0)
    if slow.any() and sa.max() > sa.min():
        message = (
            f"lindley-yow makes {_mode_numbers(np.flatnonzero(slow) + 1)} wholly rigid in {shaking.label}, "
            "though below the frequency of the spectrum's highest peak"
        )
        yield Diagnostic("W419", message, hint="name the peak below which no mode is rigid with --f1")


def _mode_numbers(numbers: Ints) -> str:
    """As runs: "modes 1, 4-9"."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    listed = ", ".join(f"{run[0]}" if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
    return f"mode {listed}" if len(numbers) == 1 else f"modes {listed}"
