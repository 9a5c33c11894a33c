"""The warnings of a spectrum case, and those about its mass, its close modes and its ZPA."""

from collections.abc import Iterable, Iterator

import numpy as np

from gemini_rsa.analysis.response.damping import blind_to_unequal_damping
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.analysis.spectrum.support_motions import SupportMotion
from gemini_rsa.analysis.warnings.landmarks import landmark_warnings
from gemini_rsa.analysis.warnings.tables import table_warnings
from gemini_rsa.analysis.wording import gathered
from gemini_rsa.combine.correlation import close_pairs
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.damping import damping_range
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import NEED_GAMMA, ModalRule, Options, Residual
from gemini_rsa.model.results import Modes, SpectralInput
from gemini_rsa.motion.landmarks import FAR

ENOUGH_MASS = 0.9


def spectrum_warnings(loading: Loading, modes: Modes) -> list[Diagnostic]:
    """The warnings that a spectrum problem earns, once its modes are known."""
    options, inputs = loading.combination.options, loading.combination.inputs
    found = list(_low_mass(options, inputs, modes))
    if options.modal == ModalRule.SRSS:
        found += _close_modes(inputs, modes, loading.damping)
    found += blind_to_unequal_damping(options, loading.combination.form.matrix, loading.damping)
    found += table_warnings(loading, modes)
    found += _residual_too_low(loading, modes)
    found += landmark_warnings(loading, modes)
    if options.spatial in NEED_GAMMA and modes.free_mass[list(options.horizontal)].all():
        first, second = (s for s in inputs if s.axis in options.horizontal)
        if (first.zpa and second.zpa and first.zpa.value != second.zpa.value) or (
            first.alpha != second.alpha
        ).any():
            message = (
                f"spatial {options.spatial} needs like horizontal motions, but their ZPA or alpha differ"
            )
            found.append(Diagnostic("W417", message))
    return found


def unlikely_zpa(
    excitation: Excitation, options: Options, sources: list[SupportMotion]
) -> Iterator[Diagnostic]:
    """Warn of a given ZPA far from its spectrum's. This needs no modes, so a deck that is only checked gets it."""
    given = [source for source in sources if options.zpa[source.axis]]
    least, _ = damping_range(excitation.damping)
    pairs = (((options.zpa[s.axis], s.motion.curve(least)[0, 1]), AXES[s.axis]) for s in given)
    for (zpa, own), axes in gathered(pairs):
        if not own / FAR <= zpa <= own * FAR:
            message = (
                f"the ZPA given for {axes}, {zpa:g}, is far from "
                f"its spectrum's value at the shortest period, {own:g}"
            )
            yield Diagnostic(
                "W414", message, options.origin("zpa").place, "a ZPA is in model units: no scale applies"
            )


def short_of_mass(modes: Modes, axes: Iterable[int]) -> list[int]:
    """Those of the axes along which the modes capture less than ENOUGH_MASS of the free mass."""
    captured = modes.mass_fraction.sum(axis=0)
    return [axis for axis in sorted(axes) if modes.free_mass[axis] and captured[axis] < ENOUGH_MASS]


def _low_mass(options: Options, inputs: tuple[SpectralInput, ...], modes: Modes) -> Iterator[Diagnostic]:
    captured = modes.mass_fraction.sum(axis=0)
    low = short_of_mass(modes, {s.axis for s in inputs})
    if low and options.residual == Residual.NONE:
        shares = ", ".join(f"{100 * captured[axis]:.1f} % in {AXES[axis]}" for axis in low)
        message = (
            f"the modes capture too little of the free mass ({shares}), and no residual response is added"
        )
        yield Diagnostic("W410", message, hint="ask for more modes, or add --residual missing-mass")
    if not any(modes.free_mass[s.axis] for s in inputs):
        yield Diagnostic("W418", "no direction that is excited has any free mass")


def _close_modes(inputs: tuple[SpectralInput, ...], modes: Modes, damping: Floats) -> Iterator[Diagnostic]:
    active = ((own.participation != 0) & (own.alpha < 1) for own in inputs)
    pairs = {pair for among in active for pair in close_pairs(modes.omega, damping, among)}
    if pairs:
        named = ", ".join(f"{a + 1} and {b + 1}" for a, b in sorted(pairs)[:3])
        more = f", and {len(pairs) - 3} more pairs" if len(pairs) > 3 else ""
        message = f"SRSS takes modes to be independent, but there are close modes: {named}{more}"
        yield Diagnostic("W411", message, hint="use a rule for close modes, such as --modal cqc")


def _residual_too_low(loading: Loading, modes: Modes) -> Iterator[Diagnostic]:
    if loading.combination.options.residual == Residual.NONE:
        return
    missing, pairs = (modes.free_mass > 0) & (modes.mass_fraction.sum(axis=0) < 1 - 1e-6), []
    for source, own in zip(loading.sources, loading.combination.inputs, strict=True):
        if own.zpa and missing[source.axis]:
            periods = np.minimum(own.curve[:, 0], 2 * np.pi / modes.next_omega)
            pairs.append(((source.motion.sa(periods, loading.damping[-1]).max(), own.zpa.value), own.label))
    for (highest, zpa), labels in gathered(pairs):
        if highest > FAR * zpa:
            message = (
                f"the residual takes the modes left out to be rigid, but for {labels} the spectrum reaches "
                f"{highest:g} among them, against a ZPA of {zpa:g}"
            )
            yield Diagnostic("W416", message, hint="ask for all modes up to the cutoff frequency")
