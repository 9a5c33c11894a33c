"""One deck and a request to its floor spectra, with the sets of records shared among the cores."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from gemini_rsa.analysis.floor.from_records import RecordSet, SetSpectra
from gemini_rsa.analysis.floor.run import floor_spectra, one_by_one
from gemini_rsa.analysis.response.solution import Progress, silent
from gemini_rsa.analysis.warnings.defaults import doubtful_record_axes
from gemini_rsa.batch.record_sets import record_sets
from gemini_rsa.batch.workers import LostCall, call_here
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, SolveError
from gemini_rsa.model.floor import FloorRequest, FloorSpectra
from gemini_rsa.model.problem import Deck


def solve_floors(
    deck: Deck, request: FloorRequest, jobs: int | None = 1, progress: Progress = silent, solver: str = "auto"
) -> FloorSpectra:
    """`jobs` is how many sets are worked on at once; None is one for each core."""
    if request.problem and request.problem > len(deck.problems):
        message = f"there is no problem {request.problem}: the deck has only {len(deck.problems)}"
        raise InputError(Diagnostic("E790", message))
    problem = deck.problems[request.problem - 1 if request.problem else -1]
    sets: list[RecordSet] = []
    doubts: list[Diagnostic] = []
    if request.records or request.synthetic:
        progress("reading the records")
        sets, axes = record_sets(request, problem.options, doubts.append)
        if not request.directions:
            doubts += doubtful_record_axes(problem.structure, problem.options, axes)
        request = replace(request, directions=axes)
    found = floor_spectra(problem, request, sets, progress, partial(_in_workers, jobs=jobs), solver)
    return replace(found, diagnostics=tuple(dict.fromkeys([*doubts, *found.diagnostics])))


def _in_workers(calls: Sequence[Callable[[], SetSpectra]], jobs: int | None) -> Iterator[SetSpectra]:
    """The answers in the order of the calls, so that their mean does not depend on which ends first."""
    if jobs == 1 or len(calls) == 1:
        yield from one_by_one(calls)
        return
    early = {}
    with closing(call_here([partial(_answer_or_error, call) for call in calls], jobs, None)) as answers:
        for due in range(len(calls)):
            while due not in early:
                index, answer = next(answers)
                early[index] = answer
            answer = early.pop(due)
            if isinstance(answer, LostCall):
                message = f"the process that worked on set {due + 1} died"
                raise SolveError(Diagnostic("E799", message, hint="if memory ran out, give a lower -j"))
            if isinstance(answer, Exception):
                raise answer
            yield answer


def _answer_or_error(call: Callable[[], SetSpectra]) -> SetSpectra | Exception:
    """An error that is raised in a worker would end it unheard."""
    try:
        return call()
    except (GeminiError, MemoryError) as error:
        return error
