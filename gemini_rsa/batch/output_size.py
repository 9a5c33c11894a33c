"""The least memory that it takes to write a run, whose output is made whole before any of it is written."""

from collections.abc import Collection, Sequence

from gemini_rsa.analysis.response.needs import signed_values, values_in_a_case
from gemini_rsa.files.memory import Need
from gemini_rsa.model.problem import Problem
from gemini_rsa.report.sheets.sections import kinds_in

# Bytes for each value of a case, and of a design set: a little under what is measured.
_BYTES = {
    "text": (24, 80),
    "json": (50, 60),
    "csv": (100, 120),
    "xlsx": (250, 250),
    "html": (0, 16),
    "vtu": (8, 0),
}


def output_needs(
    problems: Sequence[Problem], modes: Sequence[int], format_name: str, sections: Collection[str]
) -> list[Need]:
    """For the cases, the signed results of so many modes of each problem, and the design sets."""
    tables, in_cases, signed, sets, in_sets = kinds_in(sections), 0, 0, 0, 0
    for problem, count in zip(problems, modes, strict=True):
        if not problem.check_only:
            cases = problem.structure.loads.cases + bool(problem.excitation)
            in_cases += cases * values_in_a_case(problem.structure, tables)
            signed += signed_values(problem, count, tables) if "signed" in sections else 0
            for request in problem.options.design if "design" in sections else ():
                own = len(request.rows) * 2 ** len(request.forces)
                sets, in_sets = sets + own, in_sets + own * len(request.forces)
    (for_a_value, for_a_design_value), written = _BYTES[format_name], f"written as {format_name}"
    return [
        Need(
            for_a_value * in_cases, f"{in_cases:,} results of load cases, {written}", "--print fewer tables"
        ),
        Need(for_a_value * signed, f"{signed:,} signed results, {written}", "leave signed out of --print"),
        Need(
            for_a_design_value * in_sets,
            f"{sets:,} design sets, {written}",
            "name fewer elements or forces in *DESIGN or --design: each force doubles the sets",
        ),
    ]
