"""What a reviewer reads first: governing results, base shear, mass captured and warnings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gemini_rsa.elements import MEASURES
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.governing import BASE_SHEARS, Peak, peak
from gemini_rsa.model.options import Residual
from gemini_rsa.model.results import Case, Result
from gemini_rsa.model.wording import in_runs
from gemini_rsa.report.html.governing import families
from gemini_rsa.report.html.svg import readable


class Direction(NamedTuple):
    """The base shear and the mass captured along one axis."""

    axis: str
    base_shear: str  # "" without load cases
    case: str
    mass: float | None  # per cent; None without modes or free mass


class GoverningValue(NamedTuple):
    """A quantity's peak in one family of cases."""

    value: str
    where: str
    link: dict[str, int | str]  # by which the 3-D view finds it


class Governing(NamedTuple):
    """The table of governing values."""

    families: list[str]
    rows: list[tuple[str, list[GoverningValue]]]  # a quantity, with its peak in each family


class Remark(NamedTuple):
    """All the warnings or notes of one code."""

    severity: str
    code: str
    hint: str
    messages: list[str]


@dataclass(frozen=True)
class Summary:
    """What opens a problem's chapter."""

    analysis: str
    facts: str
    directions: list[Direction]
    has_modes: bool
    governing: Governing
    remarks: list[str]
    warnings: list[str]  # their codes


def analysis_of(result: Result) -> str:
    """The kind of analysis, in words."""
    problem = result.problem
    if problem.check_only:
        return "checked only"
    return next(iter(families(result.cases)), "eigenvalues" if problem.modes else "static").lower()


def summary(result: Result, number: int) -> Summary:
    """Its base shear is the earthquake's if there is one, or else the largest of the static cases."""
    found, modes = families(result.cases), result.modes
    leading = next(iter(found.values()), [])
    has_shear = any(table.kind == "base_shear" for case in leading for table in case.tables)
    directions = []
    for axis, measure in enumerate(BASE_SHEARS if has_shear or modes else []):
        shear = peak(measure, leading)
        is_one_of_several = shear and (len(result.cases) > 1 or shear.case.kind == "static")
        case = f"{shear.case.kind} case {shear.case.number}" if shear and is_one_of_several else ""
        mass = 100 * modes.mass_fraction[:, axis].sum() if modes and modes.free_mass[axis] else None
        directions.append(
            Direction(AXES[axis], readable(shear.value if shear else 0) * has_shear, case, mass)
        )
    warnings = sorted({d.code for d in result.diagnostics if d.severity == "warning"})
    return Summary(
        analysis_of(result),
        _facts(result),
        directions,
        bool(modes),
        governing_of_all([result], number),
        list(_remarks(result)),
        warnings,
    )


def governing_of_all(results: Sequence[Result], first: int = 1) -> Governing:
    """Each measure's peak over the problems, which are numbered from `first`.

    Empty if they are of several models, which cannot be compared.
    """
    if any(result.problem.structure is not results[0].problem.structure for result in results):
        return Governing([], [])
    found = families([case for result in results for case in result.cases])
    problem_of = {case: number for number, result in enumerate(results, first) for case in result.cases}

    def cells(name: str, best: Peak | None, cases: list[Case]) -> GoverningValue:
        if best is None:
            return GoverningValue("–", "", {})
        number = problem_of[best.case]
        has_others = sum(problem_of[case] == number for case in cases) > 1
        problem = f"problem {number}: " if len(results) > 1 else ""
        case = f", case {best.case.number}" if has_others else ""
        place = {"problem": number, "loadCase": best.case.number, "group": best.group, "number": best.number}
        return GoverningValue(readable(best.value), problem + best.where + case, {**place, "colour": name})

    rows = [
        (measure.name, [cells(measure.name, *own) for own in zip(peaks, found.values(), strict=True)])
        for measure in MEASURES
        if any(peaks := [peak(measure, cases) for cases in found.values()])
    ]
    return Governing(list(found), rows)


def _facts(result: Result) -> str:
    structure = result.problem.structure
    counts = Counter(node=len(structure.nodes))
    for group in structure.groups:
        counts[group.kind] += len(group)
    counts["equation"] = result.equations
    counts["static case"] = sum(case.kind == "static" for case in result.cases)
    counts["mode"] = len(result.frequency_hz)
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


def remarks(results: Sequence[Result]) -> list[Remark]:
    """Each once, warnings first, with the problems in which it arose."""
    found: dict[tuple[str, str, str], dict[str, set[int]]] = {}
    for number, result in enumerate(results, 1):
        for d in result.diagnostics:
            found.setdefault((d.severity, d.code, d.hint), {}).setdefault(d.message, set()).add(number)
    rows = []
    for key, messages in found.items():
        texts = [f"{_problems(sorted(own))}: " * (len(results) > 1) + text for text, own in messages.items()]
        rows.append(Remark(*key, texts))
    return sorted(rows, key=lambda row: row.severity != "warning")


def _problems(numbers: list[int]) -> str:
    return f"Problem{'s' * (len(numbers) > 1)} {in_runs(numbers, '–')}"
