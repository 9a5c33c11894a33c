"""Making many sets of matched records in workers. They only compute: the caller writes every file."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gemini_rsa.batch.workers import LostCall, Workers, usable_cores
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, SolveError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching.at2 import at2_text
from gemini_rsa.motion.matching.survey import Examined, examine, pairs_of
from gemini_rsa.motion.matching.target import Target
from gemini_rsa.motion.record_file import parse_records


class WantedSet(NamedTuple):
    """A set that is wanted: how to make it, and the names of its files."""

    make: Callable[[], Sequence[Record]]
    files: Sequence[str]


class MadeSet(NamedTuple):
    """The text of each component's file, and the check of what is read back from it."""

    texts: Sequence[str]
    components: Sequence[Examined]


def made_sets(
    orders: Iterable[WantedSet], targets: Sequence[Target], jobs: int | None
) -> Generator[MadeSet, None, None]:
    """The sets in their order, with only a few under way. Closing the generator stops them all.

    Each worker has one thread however many cores are idle, as more would change the round-off, and so the records.
    """
    at_once = jobs or usable_cores()
    workers, pool = Workers(threads_each=1), ThreadPoolExecutor(at_once)
    under_way: deque[Future[MadeSet | GeminiError | LostCall]] = deque()
    try:
        for order in orders:
            under_way.append(pool.submit(workers.call, partial(_fill, order, targets), None))
            if len(under_way) > 2 * at_once:
                yield _received(under_way.popleft().result())
        while under_way:
            yield _received(under_way.popleft().result())
    finally:
        workers.close()
        pool.shutdown(cancel_futures=True)


def _received(answer: MadeSet | GeminiError | LostCall) -> MadeSet:
    if isinstance(answer, LostCall):
        hint = "if memory ran out, make fewer sets at once with -j"
        raise SolveError(Diagnostic("E786", "the process that matched a set died", hint=hint))
    if isinstance(answer, GeminiError):
        raise answer
    return answer


def _fill(order: WantedSet, targets: Sequence[Target]) -> MadeSet | GeminiError:
    """A worker's job. An error is its answer, for the caller to raise."""
    try:
        texts = [at2_text(record, target) for record, target in zip(order.make(), targets, strict=True)]
        components = list(map(_read_back, texts, order.files, targets))
    except GeminiError as error:
        return error
    criteria = [criterion for component in components for criterion in component.finding.criteria]
    for criterion in (*criteria, *(pair.correlation for pair in pairs_of(components))):
        if not criterion.passes:
            return InputError(
                Diagnostic("E781", f"the set of {order.files[0]} fails as written: {criterion}")
            )
    return MadeSet(texts, components)


def _read_back(text: str, file: str, target: Target) -> Examined:
    [record] = parse_records(text, file)
    return examine(replace(record, name=file), target)
