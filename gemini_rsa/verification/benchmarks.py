"""Published problems, each a deck: piping, frames, plates, shells and solids."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.results import Modes
from gemini_rsa.report.documents.verification import PublishedItem, Value
from gemini_rsa.verification.problem_set import ProblemSet, Run, to_the_digit, within


def _summed_mass_x(modes: Modes) -> Floats:
    (effective, *_), (total, *_) = modes.effective_mass.T, modes.total_mass
    return 100 * effective.cumsum() / total


_MODAL: dict[str, tuple[str, Callable[[Modes], Floats]]] = {
    "frequency_hz": ("frequency in Hz", lambda modes: modes.frequency_hz),
    "period_s": ("period in s", lambda modes: modes.period),
    "eigenvalue": ("eigenvalue", lambda modes: modes.omega**2),
    "eigenvalue_sap2000": ("eigenvalue by SAP2000", lambda modes: modes.omega**2),
    "mass_percent_x": ("effective mass in X, %", lambda modes: 100 * modes.mass_fraction[:, 0]),
    "mass_percent_y": ("effective mass in Y, %", lambda modes: 100 * modes.mass_fraction[:, 1]),
    "total_mass_sum_percent_x": ("sum of masses in X, % of all", _summed_mass_x),
}


def benchmark_checks(published: Any, problem_set: ProblemSet) -> Iterator[PublishedItem]:
    for problem in published["problems"]:
        run = problem_set.run(f"benchmarks/{problem['deck']}")
        about = [
            f"Source: {problem['source']}. {problem['provenance']}",
            f"Deck: decks/benchmarks/{problem['deck']}, {problem['subject']}. Units: {problem['units']}.",
            *problem["notes"],
        ]
        for subject, compare in (("modes", _modal), ("masses", _modal), ("responses", _responses)):
            if part := problem.get(subject):
                tolerance = part["tolerance_percent"] and part["tolerance_percent"] / 100
                limit = "the printed digit" if tolerance is None else f"{part['tolerance_percent']:g} %"
                notes = [*about, f"Tolerance: {limit}. {part['reason']}"]
                values = list(compare(part, run, tolerance))
                yield PublishedItem(problem["name"], subject, tolerance, values, notes, run.error)
                about = []  # said once, above the problem's first table


def _modal(part: Any, run: Run, tolerance: float | None) -> Iterator[Value]:
    modes = run.results[0].modes if run.results else None
    for quantity, numbers in part["values"].items():
        name, of = _MODAL[quantity]
        found = dict(enumerate(of(modes).tolist() if modes else [], 1))
        by_mode = numbers.items() if isinstance(numbers, dict) else enumerate(numbers, 1)
        for mode, published in by_mode:
            compared = f"mode {mode} {name}", published, found.get(int(mode), math.nan)
            yield to_the_digit(*compared) if tolerance is None else within(tolerance, *compared)


def _responses(part: Any, run: Run, tolerance: float) -> Iterator[Value]:
    for case in part["cases"]:
        for table, group, number, column, published, ratio in case["values"]:
            place = table, group, number, column
            ours = run.response(case["problem"], case["case"], *place, case.get("load_case", 1))
            if case["case"] == "static" and group:
                ours = abs(ours)  # programs differ in the signs of end forces
            label = f"{case['name']}: {table if group else 'node'} {number} {column}"
            yield within(tolerance, label, published, ours, ratio and ratio * published)
