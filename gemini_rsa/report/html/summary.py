"""What a reviewer reads first: governing results, base shear, mass captured and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Residual
from gemini_rsa.model.results import COLUMNS, Result
from gemini_rsa.report.html.governing import AXIAL, BENDING, MEASURES, Measure, Peak, families, peak
from gemini_rsa.report.html.svg import readable
from gemini_rsa.report.html.tables import PageTable, page_table
from gemini_rsa.report.sheet import Column, Sheet

_BASE_SHEAR = [Measure(name, {"base_shear": (name,)}) for name in COLUMNS["base_shear"][:3]]


class Direction(NamedTuple):
    axis: str
    base_shear: str  # "" without load cases
    case: str
    mass: float | None  # per cent; None without modes or free mass


@dataclass(frozen=True)
class Summary:
    facts: str
    directions: list[Direction]
    has_modes: bool
    families: list[str]
    governing: list[tuple[str, list[tuple[str, str]]]]  # a quantity, with its value and place in each family
    remarks: list[str]


def analysis_of(result: Result) -> str:
    problem = result.problem
    if problem.check_only:
        return "checked only"
    return next(iter(families(result.cases)), "eigenvalues" if problem.modes else "static").lower()


def summary(result: Result) -> Summary:
    found, modes = families(result.cases), result.modes
    leading = next(iter(found.values()), [])
    directions = []
    for axis, measure in enumerate(_BASE_SHEAR if leading or modes else []):
        shear = peak(measure, leading)
        case = f"load case {shear.case}" if shear and len(result.cases) > 1 else ""
        mass = 100 * modes.mass_fraction[:, axis].sum() if modes and modes.free_mass[axis] else None
        directions.append(
            Direction(AXES[axis], readable(shear.value if shear else 0) * bool(leading), case, mass)
        )
    governing = [
        (
            measure.name,
            [
                _cells(found_peak, len(cases) > 1)
                for found_peak, cases in zip(peaks, found.values(), strict=True)
            ],
        )
        for measure in MEASURES
        if any(peaks := [peak(measure, cases) for cases in found.values()])
    ]
    return Summary(_facts(result), directions, bool(modes), list(found), governing, list(_remarks(result)))


def _cells(found: Peak | None, name_case: bool) -> tuple[str, str]:
    return (readable(found.value), found.where + f", case {found.case}" * name_case) if found else ("–", "")


def _facts(result: Result) -> str:
    structure = result.problem.structure
    counts = {"node": len(structure.nodes)}
    for group in structure.groups:
        counts[group.kind] = counts.get(group.kind, 0) + len(group.nodes)
    counts |= {
        "equation": result.equations,
        "static case": structure.loads.cases,
        "mode": len(result.frequency_hz),
    }
    words = [f"{n:,} {name}{('es' if name == 'truss' else 's') * (n > 1)}" for name, n in counts.items() if n]
    if len(hertz := result.frequency_hz):
        words[-1] += (
            f" from {hertz[0]:#.4g} to {hertz[-1]:#.4g} Hz" if len(hertz) > 1 else f" at {hertz[0]:#.4g} Hz"
        )
    return " · ".join([analysis_of(result).capitalize(), *words])


def _remarks(result: Result) -> Iterator[str]:
    if result.problem.check_only:
        yield "The deck was read and checked. Nothing was solved."
    if result.shaking:
        yield "Spectrum results are peaks of either sign, which do not occur together."
        if result.problem.options.residual == Residual.NONE:
            yield "The mass that the modes miss is left out."
        else:
            yield "The mass that the modes miss is included, as a rigid response."
    if result.cases:
        yield "All values are in the deck's own units."


def overview(results: Sequence[Result]) -> PageTable:
    """A row a problem."""
    leading = [next(iter(families(result.cases).values()), []) for result in results]
    columns = [
        Column("problem", np.arange(1, len(results) + 1)),
        Column("title", [result.title for result in results]),
        Column("analysis", [analysis_of(result) for result in results]),
    ]
    named = {f"base shear {axis}": measure for axis, measure in zip(AXES, _BASE_SHEAR, strict=True)}
    for name, measure in (named | {"largest axial": AXIAL, "largest bending": BENDING}).items():
        peaks = [peak(measure, cases) for cases in leading]
        if any(peaks):
            blank = np.array([not cases for cases in leading])
            columns.append(Column(name, [found.value if found else 0.0 for found in peaks], blank=blank))
    shares = [
        r.modes.mass_fraction.sum(axis=0)[r.modes.free_mass > 0] if r.modes else np.zeros(0) for r in results
    ]
    if (has := np.array([len(share) > 0 for share in shares])).any():
        columns.append(
            Column("least mass %", [100 * share.min(initial=1.0) for share in shares], ".2f", ~has)
        )
    columns.append(Column("warnings", [sum(d.severity == "warning" for d in r.diagnostics) for r in results]))
    return page_table(Sheet("The problems of this deck", columns))


def remarks(results: Sequence[Result]) -> list[tuple[Diagnostic, str]]:
    """Each once, warnings first, with where it arose."""
    found: dict[Diagnostic, list[int]] = {}
    for number, result in enumerate(results, 1):
        for d in result.diagnostics:
            found.setdefault(Diagnostic(d.code, d.message, hint=d.hint), []).append(number)
    rows = [(d, _problems(sorted(set(numbers))) * (len(results) > 1)) for d, numbers in found.items()]
    return sorted(rows, key=lambda row: row[0].severity != "warning")


def _problems(numbers: list[int]) -> str:
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    listed = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"Problem{'s' * (len(numbers) > 1)} {listed}"
