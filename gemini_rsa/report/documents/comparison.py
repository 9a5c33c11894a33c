"""What `compare` and the audit of `history` report."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.comparison import WORST_SHARE, Audit, Comparison, Ratios
from gemini_rsa.model.problem import Deck
from gemini_rsa.report.formats.json_data import diagnostics_data
from gemini_rsa.report.sheets.problems import remarks
from gemini_rsa.report.sheets.sheet import Column, Document, RangeChart, Sheet, sheet_of_rows

_FAMILIES = {"deck": "The deck's own rules", "spatial": "Spatial rules", "modal": "Modal rules"}


def comparison_document(deck: Deck, comparisons: Sequence[Comparison]) -> Document:
    """For each problem, the least and greatest ratio of each rule's results to the reference rule's."""
    sheets: list[Sheet] = []
    charts = []
    for comparison in comparisons:
        name = f"Problem {deck.problems.index(comparison.problem) + 1}"
        sheets += _comparison_sheets(name, comparison)
        for family in ("spatial", "modal"):
            rows = [row for row in comparison.ratios if row.family == family]
            low, high = np.array([(row.least, row.greatest) for row in rows]).T
            caption = (
                "Each bar runs from the least ratio to the greatest. Left of the line, the rule gives less."
            )
            title, labels = f"{name}: {_FAMILIES[family].lower()}", [row.rule for row in rows]
            charts.append(RangeChart(title, f"ratio to {rows[0].over}", labels, low, high, caption=caption))
    data = [
        {
            "title": comparison.problem.title,
            "reference": comparison.reference,
            "gamma": comparison.gamma,
            "compared": comparison.compared,
            "rules": [asdict(row) for row in comparison.ratios],
            "not_applicable": dict(comparison.left_out),
            "diagnostics": diagnostics_data(comparison.diagnostics),
        }
        for comparison in comparisons
    ]
    return Document(
        "Combination rules side by side",
        sheets,
        {"problems": data},
        charts,
        deck,
        [c.solver for c in comparisons],
    )


def _comparison_sheets(name: str, comparison: Comparison) -> Iterator[Sheet]:
    options = comparison.problem.options
    gamma = "" if comparison.gamma is None else f", gamma {comparison.gamma:g}"
    notes = [
        f"Reference: {comparison.reference}. Settings: rigid {options.rigid}, residual {options.residual}, "
        f"vertical {AXES[options.vertical]}{gamma}, coherency {options.coherency:.4g}.",
        f"{comparison.compared} displacements, forces and reactions are compared: those above "
        f"{100 * comparison.ignored_below:g} % of the largest of their sort.",
    ]
    yield Sheet(f"{name}: {comparison.problem.title}", notes=[*notes, *remarks(comparison.diagnostics)])
    for family, title in _FAMILIES.items():
        yield _ratio_sheet(
            f"{name}: {title.lower()}", [row for row in comparison.ratios if row.family == family]
        )
    if comparison.left_out:
        yield sheet_of_rows(f"{name}: rules that do not apply", ("rule", "why"), comparison.left_out)


def _ratio_sheet(title: str, rows: Sequence[Ratios]) -> Sheet:
    columns = [
        Column("rule", [row.rule for row in rows]),
        Column("least", [row.least for row in rows], ".4f"),
        Column("least at", [row.least_at for row in rows]),
        Column("greatest", [row.greatest for row in rows], ".4f"),
        Column("greatest at", [row.greatest_at for row in rows]),
    ]
    notes = [f"Each rule's result over that of {rows[0].over}."]
    unbounded = np.array([row.bounds is None for row in rows])
    if not unbounded.all():
        low, high = np.array([row.bounds or (0.0, 0.0) for row in rows]).T
        columns += [
            Column("lower bound", low, ".4f", unbounded),
            Column("upper bound", high, ".4f", unbounded),
        ]
        notes.append(
            "The bounds are López's, for two horizontal components: a vertical one can take a ratio past them."
        )
    return Sheet(title, columns, notes)


def audit_document(deck: Deck, audit: Audit) -> Document:
    """For each rule, the statistics of exact peaks over its estimates."""
    worst = f"worst {100 * WORST_SHARE:g} %"
    axes = ", ".join(AXES[axis] for axis in audit.axes)
    notes = [
        f"Sets of records: {len(audit.records)}, applied at once along {axes}. "
        f"The first is {', '.join(audit.records[0])}.",
        f"Quantities: {audit.subject}. Ratios behind each figure: {audit.ratios}.",
        "Each ratio is the exact peak of a time history over a rule's estimate from the same records' own spectra. "
        f"Above 1, the rule is too low. The spread is the standard deviation, "
        f"and '{worst}' is the mean of the highest ratios.",
    ]
    sheets, charts = [Sheet(audit.problem.title, notes=[*notes, *remarks(audit.diagnostics)])], []
    explanations = {
        "spatial": f"Modes are combined by cqc. Coherent takes c = {audit.coherency:.4g}. Cqc3 and srss-gamma take "
        f"gamma = {audit.gamma:g}, and for the major component the spectrum sqrt((Sx^2 + Sy^2)/(1 + gamma^2)).",
        "modal": "Directions are combined by srss.",
    }
    for family, explanation in explanations.items():
        if scores := [score for score in audit.scores if score.family == family]:
            rules = [score.rule for score in scores]
            mean, spread, tail = np.array([(s.mean, s.spread, s.worst_mean) for s in scores]).T
            figures = {"mean": mean, "spread": spread, worst: tail}
            columns = [Column(name, values, ".3f") for name, values in figures.items()]
            sheets.append(Sheet(_FAMILIES[family], [Column("rule", rules), *columns], [explanation]))
            caption = (
                f"The dot is the mean. Each bar runs from one spread below it to the mean of the {worst}."
            )
            label = "exact peak over estimate (above 1, the rule is too low)"
            charts.append(
                RangeChart(_FAMILIES[family], label, rules, mean - spread, tail, mean, caption=caption)
            )
    data = {
        "title": audit.problem.title,
        "records": audit.records,
        "directions": [AXES[axis] for axis in audit.axes],
        "quantities": audit.subject,
        "ratios": audit.ratios,
        "worst_share": WORST_SHARE,
        "rules": [asdict(score) for score in audit.scores],
        "diagnostics": diagnostics_data(audit.diagnostics),
    }
    return Document("Combination rules against time history", sheets, data, charts, deck, [audit.solver])
