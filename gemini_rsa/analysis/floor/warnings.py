"""What may make a floor spectrum less than it seems."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gemini_rsa.analysis.floor.transfer import Transfer
from gemini_rsa.analysis.history import Shaker
from gemini_rsa.model.arrays import AXES, TRANSLATIONS, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.floor import CONFIDENCE, FloorRequest, FloorSpectrum
from gemini_rsa.model.structure import NONE
from gemini_rsa.model.wording import listed

FEWEST_SETS = 10  # with fewer, the scatter that is seen says too little of the true one
WIDEST_MARGIN = 0.15  # of the mean at a peak
_AMPLIFIED = 1.1  # Sa over the ZPA, from which the ground's motion is not rigid
_MINOR = 0.1  # a peak below this share of its place's highest does not count
_TWISTED = 1.2
_FEWEST_CYCLES = 6.0
_MOST_NAMED = 6


def node_remarks(request: FloorRequest, model: Shaker, transfer: Transfer) -> Iterator[Diagnostic]:
    """Say which spectra are only the ground's, and why."""
    structure, nodes = model.solution.structure, np.array(request.all_nodes)
    master = structure.nodes.master
    in_use = (master != NONE).any(axis=1)
    in_use[master[master != NONE]] = True
    for group in structure.groups:
        in_use[group.joined_nodes[group.joined_nodes != NONE]] = True
    if len(loose := nodes[~in_use[nodes - 1]]):
        message = f"no element joins {_nodes(loose)}, so the spectra there are only the ground's"
        yield Diagnostic("W793", message, hint="such a node may only give a direction: check the numbers")
    rigid = transfer.is_rigid.reshape(-1, 3) & in_use[nodes - 1, None]
    axes_of: dict[str, list[str]] = {}
    for axis in model.axes:
        if rigid[:, axis].any():
            axes_of.setdefault(_nodes(nodes[rigid[:, axis]]), []).append(AXES[axis])
    for named, axes in axes_of.items():
        message = f"no mode moves {named} along {' or '.join(axes)}, so the spectra there are the ground's"
        yield Diagnostic("N793", message)
    if still := " and ".join(name for axis, name in enumerate(AXES) if axis not in model.axes):
        message = (
            f"the ground is still along {still}: the spectra along it hold only what the other motion causes"
        )
        yield Diagnostic("N793", message)


def modes_left_out(model: Shaker, hertz: Floats, ground: Floats) -> Iterator[Diagnostic]:
    """Warn if the ground would excite modes that the residual takes to be rigid. `ground` ends in the ZPA.

    Enough mass is no proof here: a mode of little mass may move one node much, and gives its own peak.
    """
    modes = model.basis.modes
    next_hz, captured = modes.next_omega / (2 * np.pi), modes.mass_fraction.sum(axis=0)
    for axis, (*sa, zpa) in zip(model.axes, ground, strict=True):
        amplified = hertz[np.array(sa) > _AMPLIFIED * zpa]
        if modes.free_mass[axis] and captured[axis] < 1 - 1e-6 and amplified.max(initial=0.0) > next_hz:
            message = (
                f"the modes left out start at {next_hz:.3g} Hz and are taken to be rigid, but the ground's spectrum "
                f"along {AXES[axis]} is amplified up to {amplified.max():.3g} Hz: their peaks are missing"
            )
            yield Diagnostic("W794", message, hint=f"ask for all modes up to {amplified.max():.3g} Hz")


def twisting_floors(
    request: FloorRequest, model: Shaker, hertz: Floats, ground: Floats
) -> Iterator[Diagnostic]:
    """Warn if a rigid floor turns so that other nodes of it shake much more than those chosen.

    A node's shaking is judged by the SRSS of Γφ Sa over the modes and axes.
    """
    modes, master = model.basis.modes, model.solution.structure.nodes.master[:, TRANSLATIONS]
    sa = np.array([np.interp(modes.frequency_hz, hertz, own[:-1]) for own in ground])
    amplitudes = np.linalg.norm(modes.participation[:, model.axes] * sa.T, axis=1)
    shaking = np.linalg.norm(modes.shapes[:, TRANSLATIONS] * amplitudes, axis=2)
    chosen = np.array(request.all_nodes) - 1
    for axis in model.axes:
        body = np.where(master[:, axis] == NONE, np.arange(len(master)), master[:, axis])
        for own in np.unique(body[chosen]):
            members, covered = np.flatnonzero(body == own), chosen[body[chosen] == own]
            worst, most_covered = members[shaking[members, axis].argmax()], shaking[covered, axis].max()
            if shaking[worst, axis] > _TWISTED * most_covered + 1e-6 * shaking.max():
                message = (
                    f"the rigid floor of {_nodes(covered + 1)} turns, so that its node {worst + 1} shakes over "
                    f"{100 * (_TWISTED - 1):.0f} % more along {AXES[axis]}"
                )
                yield Diagnostic("W795", message, hint="for the whole floor, name its corners in a --floor")


def too_few_sets(sets: int, spectra: Sequence[FloorSpectrum], hertz: Floats) -> Iterator[Diagnostic]:
    """Warn if the mean at a peak cannot be trusted."""
    hint = "a mean of 30 sets is good to about 10 %"
    if sets == 1:
        message = "one set of records is too few to trust a peak: other sets that fit as well give half to 1.5 times it"
        yield Diagnostic("W796", message, hint=hint)
        return
    highest: dict[str, float] = {}
    for spectrum in spectra:
        highest[spectrum.place.name] = max(highest.get(spectrum.place.name, 0.0), spectrum.unbroadened.max())
    margins = [(0.0, "")]
    for spectrum in spectra:
        peak = spectrum.unbroadened.argmax()
        if spectrum.scatter and spectrum.unbroadened[peak] > _MINOR * highest[spectrum.place.name]:
            where = f"{spectrum.name} at {100 * spectrum.damping:g} % and {hertz[peak]:.3g} Hz"
            margins.append((spectrum.scatter.margin[peak] / spectrum.unbroadened[peak], where))
    margin, where = max(margins, key=lambda pair: pair[0])
    if sets < FEWEST_SETS or margin > WIDEST_MARGIN:
        known = f": the mean of {where} is known to +/-{100 * margin:.0f} %, with {100 * CONFIDENCE:g} % confidence"
        message = f"{sets} sets of records are too few to trust a peak{known if where else ''}"
        yield Diagnostic("W796", message, hint=hint)


def too_few_cycles(transfer: Transfer, duration: float) -> Iterator[Diagnostic]:
    """Warn if the motion is too short for the direct estimate, which takes it to be stationary."""
    lowest_hz = transfer.omega.min(initial=np.inf) / (2 * np.pi)
    if lowest_hz * duration < _FEWEST_CYCLES:
        message = (
            f"the mode at {lowest_hz:.3g} Hz makes only {lowest_hz * duration:.2g} cycles in {duration:g} s: "
            f"below {_FEWEST_CYCLES:g}, the direct estimate has been a third too high"
        )
        yield Diagnostic("W798", message, hint="use --matched")


def _nodes(numbers: Iterable[int]) -> str:
    return listed(list(numbers), "node", _MOST_NAMED)
