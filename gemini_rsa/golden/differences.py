"""Golden grids against new ones, number by number."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from gemini_rsa.golden.grid import Grid, RowKey
from gemini_rsa.golden.round_off import once_printed_as_zero, round_off
from gemini_rsa.golden.tolerances import Tolerances
from gemini_rsa.model.arrays import Ints
from gemini_rsa.model.results import Result

KEPT = 50
Key = str | RowKey  # of a column or a row


@dataclass(frozen=True)
class Difference:
    """A value, row, column or table that is not as in the golden file."""

    where: str
    what: str
    excess: float = np.inf  # the difference over what is allowed

    def __str__(self) -> str:
        return f"{self.where}: {self.what}"


@dataclass
class Differences:
    """All that differs from one golden file."""

    compared: int = 0  # values
    count: int = 0  # differences
    unrecorded: int = 0  # small real values for which the golden file has 0
    worst: list[Difference] = field(default_factory=list)  # at most KEPT, the worst first

    def note(self, differences: Iterable[Difference], count: int = 1) -> None:
        """Count so many more differences, and keep those that are among the worst."""
        self.count += count
        # Rounded, so that round-off does not reorder values that drift together.
        self.worst = heapq.nlargest(KEPT, [*self.worst, *differences], key=lambda d: float(f"{d.excess:.3g}"))


def compare(
    golden: Sequence[Grid], ours: Sequence[Grid], results: Sequence[Result], tolerances: Tolerances
) -> Differences:
    """Match the grids by name, and their rows and columns by key, and compare every value."""
    comparison, unmatched = Differences(), {grid.name: grid for grid in ours}
    for grid in golden:
        if own := unmatched.pop(grid.name, None):
            _compare_grids(comparison, grid, own, results[own.problem - 1], tolerances)
        else:
            where = grid.name if grid.problem else f"a further table of {grid.title}"
            comparison.note([Difference(where, "the table is only in the golden file")])
    for name in unmatched:
        comparison.note([Difference(name, "the table is not in the golden file")])
    return comparison


def _compare_grids(
    comparison: Differences, golden: Grid, ours: Grid, result: Result, tolerances: Tolerances
) -> None:
    """A value may differ by rtol × |golden| + atol + the golden file's rounding + our round-off."""
    for sort, theirs, own in (("column", golden.columns, ours.columns), ("row", golden.rows, ours.rows)):
        unmatched = list(_unmatched(theirs, own))
        labelled = (
            (key if isinstance(key, str) else ours.describe(key), what) for key, what in unmatched[:KEPT]
        )
        found = (Difference(f"{ours.name}, {label}", f"the {sort} is {what}") for label, what in labelled)
        comparison.note(found, len(unmatched))
    golden_rows, rows = _matched(golden.rows, ours.rows)
    golden_columns, columns = _matched(golden.columns, ours.columns)
    there, here = np.ix_(golden_rows, golden_columns), np.ix_(rows, columns)
    old, new = golden.values[there], ours.values[here]
    relative, absolute = (tolerance[here] for tolerance in tolerances.of(ours))
    rounding = np.broadcast_to(golden.rounding, golden.values.shape)[there]
    noise = np.broadcast_to(round_off(ours, result), ours.values.shape)[here]
    is_angle = ours.subject.angles

    with np.errstate(all="ignore"):
        change = (new - old + 90) % 180 - 90 if is_angle else new - old
        allowed = relative * np.abs(old) + absolute + rounding * (1 + 1e-9) + noise
        differs = ~(np.isfinite(change) & (np.abs(change) <= allowed))
        if (unrecorded := differs & (old == 0)).any():
            unrecorded &= (
                np.abs(change) <= np.broadcast_to(once_printed_as_zero(ours, result), ours.values.shape)[here]
            )
            differs &= ~unrecorded
        excess = np.nan_to_num(np.abs(change) / allowed, nan=np.inf, posinf=np.inf)
    comparison.compared += old.size
    comparison.unrecorded += int(unrecorded.sum())
    worst = []
    for r, c in np.argwhere(differs)[np.argsort(-excess[differs], kind="stable")[:KEPT]]:
        where = f"{ours.name}, {ours.describe(ours.rows[rows[r]])}, {ours.columns[columns[c]]}"
        what = in_words(old[r, c], new[r, c], change[r, c], is_angle)
        worst.append(Difference(where, what, float(excess[r, c])))
    comparison.note(worst, int(differs.sum()))


def _matched(theirs: Sequence[Key], ours: Sequence[Key]) -> Ints:
    """Two rows: where each key that both have stands in theirs, and in ours."""
    places = {key: at for at, key in enumerate(theirs)}
    pairs = [(places[key], at) for at, key in enumerate(ours) if key in places]
    return np.array(pairs, np.int64).reshape(-1, 2).T


def _unmatched(theirs: Sequence[Key], ours: Sequence[Key]) -> Iterator[tuple[Key, str]]:
    golden, own = Counter(theirs), Counter(ours)
    yield from ((key, "not in the golden file") for key in own - golden)
    yield from ((key, f"{'repeated' if key in own else 'only'} in the golden file") for key in golden - own)


def in_words(old: float, new: float, change: float, is_angle: bool) -> str:
    """A golden value, ours, and the change."""
    if not np.isfinite(old):
        return f"the golden value is not a number, now {new:.6g}"
    values = f"golden {old:.7g}, now {new:.7g}"
    if is_angle:
        return f"{values} ({change:+.3g} degrees)"
    return f"{values} ({100 * float(change) / abs(float(old)):+.3g} %)" if old else values
