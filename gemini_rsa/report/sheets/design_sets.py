"""Design combinations."""

from collections.abc import Iterator, Sequence

import numpy as np

from gemini_rsa.combine.directions import percentage
from gemini_rsa.combine.signs import permutation_factors, permutation_share
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.options import Options
from gemini_rsa.model.results import DesignSets, Result
from gemini_rsa.report.sheets.sheet import Column, Sheet

PEAK_OF = "peak of"  # the heading over the force that the others act with


def design_sheets(result: Result) -> Iterator[Sheet]:
    """For each request: the extremes, the sign sets, and any concurrent forces and permutations."""
    for number, design in enumerate((design.shown for design in result.design), 1):
        request, title = design.request, f"Design {number}, {design.request.subject}"
        elements, key = np.array(request.rows), design.key
        static = f"load case {request.static_case}" if request.static_case else "no static case"
        notes = [f"Each force takes its own extreme under the spatial rule, added to {static}."]
        if request.group and result.problem.structure.groups[request.group - 1].results.has_points:
            notes.append(
                "The values are those at each element's centre. Those at its sides may be far larger."
            )
        yield Sheet(
            f"{title}: extremes and envelope",
            [
                Column(key, np.repeat(elements, len(request.forces))),
                Column("force", request.forces * len(elements)),
                Column("static", design.static.ravel()),
                Column("seismic extreme", design.extreme.ravel()),
                Column("maximum", design.sets.max(axis=1).ravel()),
                Column("minimum", design.sets.min(axis=1).ravel()),
            ],
            notes,
        )
        signs = ["".join("+" if sign > 0 else "-" for sign in row) for row in design.signs]
        keys = [*_keys(design, "set", len(signs)), Column("signs", signs * len(elements))]
        columns = [*keys, *_forces(design, design.sets)]
        yield Sheet(f"{title}: the {len(signs)} sign sets", columns, ["Design for every set."])
        if design.concurrent is not None:
            yield from _concurrent(title, design, design.concurrent)
        if design.permutations is not None:
            yield _permutations(title, design, design.permutations, result.problem.options)


def _concurrent(title: str, design: DesignSets, values: Floats) -> Iterator[Sheet]:
    def sheet(name: str, peaks: Sequence[str], table: Floats, note: str) -> Sheet:
        rows = Column(design.key, np.repeat(np.array(design.request.rows), len(peaks)))
        return Sheet(
            f"{title}: {name}",
            [rows, Column(PEAK_OF, [*peaks] * len(table)), *_forces(design, table)],
            [note],
        )

    forces, static_case = design.request.forces, design.request.static_case
    note = (
        "Each row holds the seismic forces that act with the positive peak of one, and acts with either sign. "
        "The rows are points of an ellipsoid inside the sign sets. A check in which forces interact may be "
        "governed by another of its points."
    )
    yield sheet("concurrent forces", forces, values, note)
    if static_case:
        peaks = [sign + force for sign in "+-" for force in forces]
        both = design.static[:, None] + np.concatenate([values, -values], axis=1)
        yield sheet(
            "concurrent forces with the static case",
            peaks,
            both,
            f"Load case {static_case}, plus and minus each row above.",
        )


def _permutations(title: str, design: DesignSets, values: Floats, options: Options) -> Sheet:
    rule = options.spatial
    factors = np.tile(permutation_factors(permutation_share(rule)), (len(values), 1))
    # The first of those that tie, whatever the round-off.
    first = np.argmax(values >= values.max(axis=1, keepdims=True) * (1 - 1e-9), axis=1)
    governs = [
        " ".join(name for name, at in zip(design.request.forces, own, strict=True) if at == row)
        for own in first
        for row in range(values.shape[1])
    ]
    notes = [
        "The signed sums of ASCE 4-98, seismic part alone. They serve only to find each force's extreme. "
        "Designing for these rows in place of the sign sets is unconservative."
    ]
    parts = []
    if design.inertial is not None and design.anchors is not None:
        notes.append(
            f"Each sum, _inertial, is joined with the anchor part, _anchors, by anchor-join {options.anchor_join}, "
            "and keeps its sign."
        )
        anchors = np.broadcast_to(design.anchors[:, None], values.shape)
        parts = [*_forces(design, design.inertial, "_inertial"), *_forces(design, anchors, "_anchors")]
    if percentage(rule) is None:
        notes.append(f"The extremes above follow {rule}, and so differ from these.")
    return Sheet(
        f"{title}: the 24 permutations (a derivation, not load cases)",
        [
            *_keys(design, "permutation", values.shape[1]),
            *(Column(axis, column, ".2f") for axis, column in zip(AXES, factors.T, strict=True)),
            *parts,
            *_forces(design, values),
            Column("governs", governs),
        ],
        notes,
    )


def _keys(design: DesignSets, name: str, count: int) -> list[Column]:
    elements = np.array(design.request.rows)
    numbers = np.tile(np.arange(1, count + 1), len(elements))
    return [Column(design.key, np.repeat(elements, count)), Column(name, numbers)]


def _forces(design: DesignSets, values: Floats, ending: str = "") -> list[Column]:
    return [Column(name + ending, values[:, :, at].ravel()) for at, name in enumerate(design.request.forces)]
