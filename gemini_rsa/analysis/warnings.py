"""Warnings about a spectrum analysis that is legal, but may not be what the engineer needs."""

from collections.abc import Iterable, Iterator

import numpy as np

from gemini_rsa.analysis.loading import Loading
from gemini_rsa.analysis.support_motions import SupportMotion
from gemini_rsa.combine.correlation import close_pairs
from gemini_rsa.model.arrays import AXES, Bools, Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import NEED_GAMMA, ModalRule, Options, Residual, Rigid
from gemini_rsa.model.results import Modes, SpectralInput
from gemini_rsa.model.structure import Structure

ENOUGH_MASS = 0.9
FAR = 1.2  # the ratio at which two accelerations are far apart


def spectrum_warnings(loading: Loading, modes: Modes) -> list[Diagnostic]:
    """The warnings that a spectrum problem earns, once its modes are known."""
    options, inputs = loading.combination.options, loading.combination.inputs
    found = list(_low_mass(options, inputs, modes))
    if options.modal == ModalRule.SRSS:
        found += _close_modes(inputs, modes, loading.damping)
    found += _beyond_the_tables(loading, modes)
    found += _residual_too_low(loading, modes)
    if options.rigid == Rigid.LINDLEY_YOW:
        found += _slow_yet_rigid(inputs, modes)
    if options.spatial in NEED_GAMMA:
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
    pairs = (
        ((options.zpa[s.axis], s.motion.curve(excitation.damping[0])[0, 1]), AXES[s.axis]) for s in given
    )
    for (zpa, own), axes in _gathered(pairs):
        if not own / FAR <= zpa <= own * FAR:
            message = (
                f"the ZPA given for {axes}, {zpa:g}, is far from "
                f"its spectrum's value at the shortest period, {own:g}"
            )
            yield Diagnostic(
                "W414", message, options.origin("zpa").place, "a ZPA is in model units: no scale applies"
            )


def doubtful_vertical(structure: Structure, options: Options) -> list[Diagnostic]:
    """Warn if the vertical is the default one, though gravity or piping suggests another."""
    weight = np.abs(structure.gravity).sum(axis=1)
    has_pipes = any(group.kind == "pipe" for group in structure.groups)
    if options.origin("vertical").set_by or weight[options.vertical] or not (weight.any() or has_pipes):
        return []
    clue = f"gravity acts along {AXES[int(weight.argmax())]}" if weight.any() else "piping usually has Y up"
    message = f"{AXES[options.vertical]} is taken as the vertical by default, but {clue}"
    return [Diagnostic("W420", message, hint="name the axis with --vertical or *VERTICAL")]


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


def _beyond_the_tables(loading: Loading, modes: Modes) -> Iterator[Diagnostic]:
    beyond = np.zeros((2, len(modes.omega)), bool)
    spectra: tuple[set[int], set[int]] = set(), set()
    for source, own in zip(loading.sources, loading.combination.inputs, strict=True):
        for family in source.motion.families:
            shortest, longest = max(s.period[0] for s in family), min(s.period[-1] for s in family)
            least, most = family[0].damping - 1e-9, family[-1].damping + 1e-9
            by_period = (modes.period < shortest * (1 - 1e-9)) | (modes.period > longest * (1 + 1e-9))
            # A spectrum's damping of 0 is most often a blank card.
            by_damping = ((loading.damping < least) | (loading.damping > most)) & (family[-1].damping > 0)
            for sort, outside in enumerate((by_period, by_damping)):
                if (felt := outside & (own.participation != 0)).any():
                    beyond[sort] |= felt
                    spectra[sort].update(source.spectra)
    wordings = (
        ("W412", "periods lie outside {1}, so the end value is used: {0}", "extend the spectrum"),
        ("W413", "the damping of {0} is not within that of {1}", "give a family of spectra that spans it"),
    )
    for (code, wording, hint), outside, numbers in zip(wordings, beyond, spectra, strict=True):
        if numbers:
            which = ("spectrum " if len(numbers) == 1 else "spectra ") + _runs(np.array(sorted(numbers)))
            yield Diagnostic(code, wording.format(_mode_numbers(outside), which), hint=hint)


def _residual_too_low(loading: Loading, modes: Modes) -> Iterator[Diagnostic]:
    if loading.combination.options.residual == Residual.NONE:
        return
    missing, pairs = (modes.free_mass > 0) & (modes.mass_fraction.sum(axis=0) < 1 - 1e-6), []
    for source, own in zip(loading.sources, loading.combination.inputs, strict=True):
        if own.zpa and missing[source.axis]:
            periods = np.minimum(own.curve[:, 0], 2 * np.pi / modes.next_omega)
            pairs.append(((source.motion.sa(periods, loading.damping[-1]).max(), own.zpa.value), own.label))
    for (highest, zpa), labels in _gathered(pairs):
        if highest > FAR * zpa:
            message = (
                f"the residual takes the modes left out to be rigid, but for {labels} the spectrum reaches "
                f"{highest:g} among them, against a ZPA of {zpa:g}"
            )
            yield Diagnostic("W416", message, hint="ask for all modes up to the cutoff frequency")


def _slow_yet_rigid(inputs: tuple[SpectralInput, ...], modes: Modes) -> Iterator[Diagnostic]:
    """A ripple at a low frequency counts as the lowest peak, and the weak spectrum there reads as rigid."""
    slow = np.zeros(len(modes.omega), bool)
    for own in inputs:
        period, sa = own.curve.T
        if sa.max() > sa.min():
            slow |= (
                (modes.period > period[sa == sa.max()].max()) & (own.alpha == 1) & (own.participation != 0)
            )
    if slow.any():
        message = (
            f"lindley-yow makes {_mode_numbers(slow)} wholly rigid, "
            "though below the frequency of the spectrum's highest peak"
        )
        yield Diagnostic("W419", message, hint="name the peak below which no mode is rigid with --f1")


def _gathered(labelled: Iterable[tuple[tuple[float, float], str]]) -> list[tuple[tuple[float, float], str]]:
    """Each pair of figures once, with the labels of all that have it."""
    labels: dict[tuple[float, float], dict[str, None]] = {}
    for figures, label in labelled:
        labels.setdefault(figures, {})[label] = None
    return [(figures, " and ".join(own)) for figures, own in labels.items()]


def _mode_numbers(chosen: Bools) -> str:
    return ("mode " if chosen.sum() == 1 else "modes ") + _runs(np.flatnonzero(chosen) + 1)


def _runs(numbers: Ints) -> str:
    """Such as "1, 4-9"."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ", ".join(f"{run[0]}" if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
