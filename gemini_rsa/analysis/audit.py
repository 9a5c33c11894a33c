"""Each rule's estimate, from a set of records' own spectra, against the exact peak under those records."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gemini_rsa.analysis.history import Shaker, shaker
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.solution import Progress, silent
from gemini_rsa.analysis.run import errors_placed_at
from gemini_rsa.analysis.spectrum import variants
from gemini_rsa.analysis.spectrum.loading import load_with_spectra
from gemini_rsa.combine.peaks import over_directions
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.comparison import WORST_SHARE, Audit, Score
from gemini_rsa.model.damping import Damping
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import CQC, NEED_GAMMA, DesignRequest, Options, Residual
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.record import Record
from gemini_rsa.motion.measures import effective_duration
from gemini_rsa.motion.response import record_spectrum

SIGNIFICANT = 0.01
# Besides the modes' own periods, for the rules that read f1 or a peak off the whole spectrum.
_PERIODS = np.r_[0.0, np.geomspace(0.03, 5.0, 30)]


@dataclass
class _Tally:
    """Enough of one rule's ratios to score it, without keeping them all."""

    sets: int = 0
    sums: Floats = field(default_factory=lambda: np.zeros(3))  # of the ratios to the powers 0, 1 and 2
    highest: Floats = field(default_factory=lambda: np.zeros(0))

    def add(self, ratios: Floats, keep: int) -> None:
        """Count one set's ratios, and hold on to the `keep` highest so far."""
        self.sets += 1
        self.sums += np.array([len(ratios), ratios.sum(), ratios @ ratios])
        self.highest = np.sort(np.r_[self.highest, ratios], kind="stable")[-keep:]

    def score(self, family: str, rule: str) -> Score:
        """The ratios' mean and standard deviation, and the mean of the highest."""
        _, mean, mean_square = self.sums / self.sums[0]
        worst = self.highest[-_worst(self.sums[0]) :].mean()
        return Score(family, rule, mean, max(mean_square - mean**2, 0.0) ** 0.5, worst)


def _worst(count: float) -> int:
    return max(1, round(WORST_SHARE * count))


def audit(
    problem: Problem,
    sets: Sequence[Sequence[Record]],
    axes: Sequence[int],
    damping: float | Damping | None,
    chosen: DesignRequest | None,
    progress: Progress = silent,
) -> Audit:
    """Over the chosen forces, or else over every element force of some size. Records are in model units."""
    tallies: dict[tuple[str, str], _Tally] = defaultdict(_Tally)
    with errors_placed_at(problem):
        model = shaker(problem, axes, damping, progress)
        subjects = [
            _narrowed(q, chosen)
            for q in model.quantities
            if (chosen.reads(q.kind, q.group) if chosen else q.group)
        ]
        wanted = np.concatenate(
            [
                np.tile([not chosen or name in chosen.forces for name in q.type.names], len(q.ids))
                for q in subjects
            ]
        )
        for number, records in enumerate(sets, 1):
            progress(f"set {number} of {len(sets)}")
            coordinates = model.coordinates(records)
            exact = np.concatenate([model.peaks(q, coordinates)[0] for q in subjects])
            kept = wanted & variants.significant(
                exact, subjects, 0.0 if chosen else SIGNIFICANT, model.errors(coordinates)
            )
            if not kept.any():
                names = ", ".join(record.name for record in records)
                raise InputError(Diagnostic("E752", f"the forces to audit are all zero under {names}"))
            for family, rule, estimate in _estimates(model, problem.options, records, subjects):
                tallies[family, rule].add(exact[kept] / estimate[kept], _worst(wanted.sum() * len(sets)))
    missed = next(filter(None, map(model.missed_resonance, sets)), [])
    whole = {key: tally for key, tally in tallies.items() if tally.sets == len(sets)}
    partial = [rule for _, rule in tallies.keys() - whole.keys()]
    remarks = [
        Diagnostic("N750", f"{rule} is left out, as some of the spectra do not suit it")
        for rule in sorted(partial)
    ]
    subject = f"every element force above {100 * SIGNIFICANT:g} % of the largest of its sort"
    if chosen:
        forces, elements = ", ".join(chosen.forces), ", ".join(map(str, chosen.rows))
        noun = subjects[0].type.noun if chosen.kind else f"{chosen.subject} {subjects[0].kind}"
        subject = f"{forces} of {noun} {elements}"
    return Audit(
        problem,
        tuple(tuple(record.name for record in records) for records in sets),
        tuple(axes),
        subject,
        int(next(iter(whole.values())).sums[0]),
        problem.options.gamma,
        problem.options.coherency,
        tuple(tally.score(*key) for key, tally in whole.items()),
        (*model.diagnostics, *missed, *remarks),
        model.solution.solver,
    )


def _narrowed(quantities: Quantities, chosen: DesignRequest | None) -> Quantities:
    if not chosen:
        return quantities
    labels = quantities.ids if quantities.names is None else quantities.names
    kept = np.array([labels.tolist().index(label) for label in chosen.rows])  # of an element, its centre
    return quantities.some_rows(kept)


def _estimates(
    model: Shaker, own: Options, records: Sequence[Record], subjects: Sequence[Quantities]
) -> Iterator[tuple[str, str, Floats]]:
    """Each rule's family, name and estimate of the peaks, from the records' own spectra."""
    spectra = _spectra(model, records)
    base = Options(
        **CQC,
        duration=float(np.mean([effective_duration(record) for record in records])),
        residual=Residual.MISSING_MASS,
        spatial=own.spatial,
        gamma=own.gamma,
        coherency=own.coherency,
        vertical=own.vertical,
    )

    def directions(spectra: dict[int, list[Spectrum]], options: Options) -> tuple[Floats, Floats | None]:
        numbers = np.cumsum([1, *(len(spectra.get(axis, ())) for axis in range(2))]).tolist()
        flat = tuple(spectrum for axis in sorted(spectra) for spectrum in spectra[axis])
        excitation = Excitation(
            flat, tuple(numbers[axis] * (axis in spectra) for axis in range(3)), model.damping
        )
        peak_ground = tuple(spectra[axis][0].values[0] if axis in spectra else 0.0 for axis in range(3))
        loading = load_with_spectra(
            model.solution, model.basis, excitation, replace(options, zpa=peak_ground)
        )
        found = variants.by_direction(loading, subjects, with_cross=options is base)
        return found.peaks, found.cross

    if len(spectra) > 1:
        as_recorded, principal = directions(spectra, base), _principal(spectra, base)
        alike = principal and directions(principal, base)
        for name, options in variants.spatial_variants(base):
            found = alike if options.spatial in NEED_GAMMA else as_recorded
            if found and not (options.spatial == "cqc3" and options.angle is not None):
                yield "spatial", name, over_directions(options, *found)
    for name, options in variants.modal_variants(base):
        try:
            yield "modal", name, over_directions(options, *directions(spectra, options))
        except InputError:
            continue  # such as Gupta's rule where f1 comes out above f2


def _spectra(model: Shaker, records: Sequence[Record]) -> dict[int, list[Spectrum]]:
    """For each axis a family, which is exact at every mode's period and damping."""
    periods = np.r_[_PERIODS, model.basis.modes.period]
    return {
        axis: [
            replace(record_spectrum(record, zeta, periods), family=axis + 1)
            for zeta in sorted(set(model.damping.tolist()))
        ]
        for axis, record in zip(model.axes, records, strict=True)
    }


def _principal(spectra: dict[int, list[Spectrum]], options: Options) -> dict[int, list[Spectrum]] | None:
    """Both horizontal axes with the major component's spectrum. At any angle, Sx² + Sy² = (1 + γ²) S²."""
    horizontal = options.horizontal
    if not set(horizontal) <= set(spectra):
        return None
    major = []
    for x, y in zip(*(spectra[axis] for axis in horizontal), strict=True):
        sa = np.hypot(x.values, y.values) / np.hypot(1, options.gamma)
        major.append(replace(x, points=np.column_stack([x.period, sa])))
    return spectra | {axis: [replace(s, family=axis + 1) for s in major] for axis in horizontal}
