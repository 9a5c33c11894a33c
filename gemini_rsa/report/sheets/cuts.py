"""Where the cuts, drifts and storeys were found to lie. Their results are tables like any other."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.cuts import LocatedCut, LocatedStorey
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.sheet import Column, Sheet

_LINKS = "Rigid links are those of slaves whose masters lie across the plane. What they carry is counted."


def cut_sheets(result: Result, sections: Collection[str]) -> Iterator[Sheet]:
    """For each of these sections that the problem has requests for, what a reviewer needs to check them."""
    if "cuts" in sections and result.cuts:
        yield _cuts(result.cuts)
    if "drifts" in sections and (drifts := result.problem.options.drifts):
        columns = [
            Column("drift", [drift.name for drift in drifts]),
            Column("upper node", [drift.upper for drift in drifts]),
            Column("lower node", [drift.lower for drift in drifts]),
        ]
        yield Sheet("Nodes of the drifts", columns)
    if "storeys" in sections and result.storeys:
        yield _storeys(result.storeys)


def _cuts(located: Sequence[LocatedCut]) -> Sheet:
    cuts = [own.cut for own in located]
    columns = [
        Column("cut", [cut.name for cut in cuts]),
        Column("plane", [f"{AXES[cut.axis].lower()}={cut.position:.10g}" for cut in cuts]),
        Column("within", [",".join(f"{limit:.10g}" for limit in cut.within) or "-" for cut in cuts]),
        Column("groups", [",".join(map(str, cut.groups)) or "all" for cut in cuts]),
    ]
    return Sheet("Where the cuts pass", [*columns, *_contents(located)], _notes(located))


def _storeys(storeys: Sequence[LocatedStorey]) -> Sheet:
    feet = [storey.foot for storey in storeys]
    axis = AXES[feet[0].cut.axis].lower()
    columns = [
        Column("storey no.", np.arange(1, len(storeys) + 1)),
        Column("levels", [f"{axis}={storey.bottom:.10g} to {storey.top:.10g}" for storey in storeys]),
        Column("pairs of nodes", [len(storey.pairs) for storey in storeys]),
    ]
    note = "A storey's drift is the largest of its pairs: a node on its upper level, and one straight below."
    return Sheet("Where the storeys stand", [*columns, *_contents(feet)], [note, *_notes(feet)])


def _contents(located: Sequence[LocatedCut]) -> list[Column]:
    links = [len(own.slaves) for own in located]
    # Rounded, so that a centre at 0 does not print its round-off.
    about = np.array([own.about for own in located]).round(10)
    return [
        Column("elements", [own.element_count for own in located]),
        *([Column("rigid links", links)] if any(links) else []),
        Column("moments about", [", ".join(f"{x:z.8g}" for x in point) for point in about]),
    ]


def _notes(located: Sequence[LocatedCut]) -> list[str]:
    return [_LINKS] if any(own.slaves for own in located) else []
