"""The report of a check of records against their targets."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.record import G_IN, Record
from gemini_rsa.motion.matching.criteria import HIGHEST_RATIO, LOWEST_RATIO, MOST_CORRELATION, integrated
from gemini_rsa.motion.matching.power import POWER_HERTZ, fitted_power
from gemini_rsa.motion.matching.survey import Spread, Survey
from gemini_rsa.motion.matching.target import Target
from gemini_rsa.report.formats.json_data import diagnostics_data
from gemini_rsa.report.sheets.sheet import Band, Column, Curve, CurveChart, Document, Sheet

_HEADINGS = {
    "lowest_ratio": ("lowest", ".3f"),
    "highest_ratio": ("highest", ".3f"),
    "points_below": ("run below", ".0f"),
    "length": ("length s", ".2f"),
    "nyquist_hz": ("Nyquist Hz", ".1f"),
    "duration": ("5-75 % s", ".2f"),
}
_MOST_FAILURES = 40  # that are put in words
_TRACE_POINTS = 1600
_TARGET, _LIMITS, _RECORDS = 7, 3, (0, 1, 2, 4, 5, 6)  # colours
_TRACES = "Traces"


def summary_sheets(survey: Survey, remarks: Sequence[Diagnostic]) -> list[Sheet]:
    """The verdict with its reasons, a row for each record, and a row for each pair."""
    return [_verdict(survey, remarks), _records(survey), *([_pairs(survey)] if survey.pairs else [])]


def matching_document(survey: Survey, remarks: Sequence[Diagnostic]) -> Document:
    """The summary, and for each target the spectra and the power, and the traces of one set."""
    sheets, charts, tables = summary_sheets(survey, remarks), [], []
    for target, spectra in survey.spectra.items():
        charts += [*_spectrum_charts(target, spectra), _power_chart(target, survey.powers[target])]
        sheets += [Sheet(charts[-3].title), Sheet(charts[-1].title)]
        tables.append(_spectrum_table(target, spectra))
    which = "first set" if survey.passes else "first set that fails"
    sheets.append(Sheet(_TRACES, notes=[f"The HTML report draws the {which}, integrated from rest."]))
    charts += [chart for record in survey.traces for chart in _trace_charts(record)]
    return Document("Records against their target", [*sheets, *tables], _data(survey, remarks), charts)


def _verdict(survey: Survey, remarks: Sequence[Diagnostic]) -> Sheet:
    failures = [
        *(f"{found.name}: {c}." for found in survey.findings for c in found.criteria if not c.passes),
        *(f"{p.first} and {p.second}: {p.correlation}." for p in survey.pairs if not p.correlation.passes),
    ]
    passed = sum(finding.passes for finding in survey.findings)
    counts = f"Records that meet the criteria: {passed} of {len(survey.findings)}."
    if survey.pairs:
        passed = sum(pair.correlation.passes for pair in survey.pairs)
        counts += f" Pairs of components that do: {passed} of {len(survey.pairs)}."
    elif survey.sets > 1:
        counts += " Each is taken alone, so no correlation is judged: --components makes sets of them."
    targets = [
        f"Target: {target.name}, at {100 * target.damping:g} % damping, in {target.units or 'unstated units'}, "
        f"judged at {len(target.hertz)} frequencies from {target.hertz[0]:.3g} to {target.hertz[-1]:.3g} Hz."
        for target in survey.spectra
    ]
    more = [f"And {len(failures) - _MOST_FAILURES} more."] * (len(failures) > _MOST_FAILURES)
    notes = [
        counts,
        *targets,
        *(f"{remark.severity}[{remark.code}] {remark.message}" for remark in remarks),
        *failures[:_MOST_FAILURES],
        *more,
        "The criteria are as described in SRP 3.7.1. The power, of which it also asks, is not judged.",
    ]
    return Sheet(f"Verdict: {'pass' if survey.passes else 'FAIL'}", notes=notes)


def _records(survey: Survey) -> Sheet:
    findings = survey.findings
    columns = [Column("record", [found.name for found in findings]), _marks([f.passes for f in findings])]
    limits = []
    for of_each in zip(*(found.criteria for found in findings), strict=True):
        first = of_each[0]
        heading, style = _HEADINGS[first.key]
        columns.append(Column(heading, np.array([criterion.value for criterion in of_each], float), style))
        limits.append(f"{first.name} {'at least' if first.is_least else 'at most'} {first.limit:g}")
    columns.append(Column("PGA", np.array([found.peak for found in findings]), "#.4g"))
    columns.append(Column("PGD/implied", np.array([found.displacement_ratio for found in findings]), ".2f"))
    notes = [
        f"The limits, by column: {'; '.join(limits)}.",
        "No verdict rests on the peak acceleration (PGA), which is in the target's units, or on the peak "
        "displacement (PGD) over that which the target implies.",
    ]
    return Sheet("Records", columns, notes)


def _pairs(survey: Survey) -> Sheet:
    columns = [
        Column("record", [pair.first for pair in survey.pairs]),
        Column("with", [pair.second for pair in survey.pairs]),
        _marks([pair.correlation.passes for pair in survey.pairs]),
        Column("correlation", np.array([pair.correlation.value for pair in survey.pairs]), ".3f"),
    ]
    return Sheet("Pairs of components", columns, [f"The correlation's size is at most {MOST_CORRELATION:g}."])


def _marks(passes: Sequence[bool]) -> Column:
    return Column("verdict", ["pass" if passed else "FAIL" for passed in passes])


def _spectrum_table(target: Target, spectra: Spread) -> Sheet:
    sa = target(1 / target.hertz)
    ratios = {"lowest": spectra.lowest, "mean": spectra.mean, "highest": spectra.highest}
    columns = [Column("frequency Hz", target.hertz, "#.4g"), Column("target", sa)]
    columns += [Column(name, own / sa, ".3f") for name, own in ratios.items()]
    return Sheet(f"Sa/target by frequency: {target.name}", columns)


def _spectrum_charts(target: Target, spectra: Spread) -> Iterator[CurveChart]:
    """On logarithmic axes, and as ratios, in which the limits can be seen."""
    hertz, sa, title = target.hertz, target(1 / target.hertz), f"Spectra: {target.name}"
    limits = f"{LOWEST_RATIO:.2f} to {HIGHEST_RATIO:.2f} of the target"
    for is_ratio in (False, True):
        divisor = sa if is_ratio else np.ones_like(sa)
        curves, bands = _spread_shapes(spectra, hertz, divisor)
        yield CurveChart(
            "As a share of the target" if is_ratio else title,
            "frequency (Hz)",
            "Sa / target" if is_ratio else _with_units(f"Sa at {100 * target.damping:g} %", target.units),
            [Curve("target", hertz, sa / divisor, _TARGET, "dashed"), *curves],
            [Band(limits, hertz, LOWEST_RATIO * sa / divisor, HIGHEST_RATIO * sa / divisor, _LIMITS), *bands],
            log_x=True,
            log_y=not is_ratio,
            sheet=title,
            height=280 if is_ratio else 380,
        )


def _power_chart(target: Target, powers: Spread) -> CurveChart:
    curves, bands = _spread_shapes(powers, POWER_HERTZ, np.ones_like(POWER_HERTZ))
    fitted = fitted_power(target)
    shown = fitted > min(powers.lowest.min(), fitted.max()) / 100  # the fit drains where Sa falls to the ZPA
    return CurveChart(
        f"Power, not judged: {target.name}",
        "frequency (Hz)",
        _with_units("PSD", target.units and f"({target.units})² s/rad"),
        [Curve("fitted to the target", POWER_HERTZ[shown], fitted[shown], _TARGET, "dashed"), *curves],
        bands,
        log_x=True,
        log_y=True,
        caption="One-sided, from 5 to 75 % of the Arias intensity, and averaged over ±20 % of each frequency. "
        "The fitted PSD is this program's own, for 12 s of shaking, and is no published target.",
        height=320,
    )


def _spread_shapes(spread: Spread, x: Floats, divisor: Floats) -> tuple[list[Curve], list[Band]]:
    """Each of a few records, or the range and the mean of many."""
    if spread.count == len(spread.first):
        named = zip(spread.first, _RECORDS, strict=False)
        return [Curve(name, x, y / divisor, colour, "thin") for (name, y), colour in named], []
    band = Band(f"range of the {spread.count} records", x, spread.lowest / divisor, spread.highest / divisor)
    return [Curve("their mean", x, spread.mean / divisor)], [band]


def _trace_charts(record: Record) -> Iterator[CurveChart]:
    """Velocity and displacement of a record in g are in centimetres."""
    units = "cm/s2" if record.units == "g" else record.units
    factor, length = G_IN[units] / G_IN[record.units] if units else 1.0, units.removesuffix("/s2")
    velocity, displacement = integrated(factor * record.acceleration, record.dt)
    for name, own_units, values in (
        ("acceleration", record.units, record.acceleration),
        ("velocity", length and f"{length}/s", velocity),
        ("displacement", length, displacement),
    ):
        steps = _extreme_steps(values)
        curve = Curve("", steps.astype(np.float64) * record.dt, values[steps], line="thin")
        title = f"{record.name}: {name}, with a peak of {np.abs(values).max():.4g} {own_units}".strip()
        yield CurveChart(title, "time (s)", own_units or name, [curve], sheet=_TRACES, height=170)


def _extreme_steps(values: Floats) -> Ints:
    """Few enough to draw: those of the least and the largest value in each short stretch."""
    stretches = np.array_split(np.arange(len(values)), min(len(values), _TRACE_POINTS // 2))
    return np.unique([steps[[values[steps].argmin(), values[steps].argmax()]] for steps in stretches])


def _with_units(name: str, units: str) -> str:
    return f"{name}, {units}" if units else name


def _data(survey: Survey, remarks: Sequence[Diagnostic]) -> dict[str, Any]:
    return {
        "passes": survey.passes,
        "diagnostics": diagnostics_data(remarks),
        "limits": {c.key: c.limit for c in survey.findings[0].criteria} | {"correlation": MOST_CORRELATION},
        "records": [
            {
                "name": found.name,
                "target": found.target,
                "passes": found.passes,
                "fails": [criterion.key for criterion in found.criteria if not criterion.passes],
                **{criterion.key: criterion.value for criterion in found.criteria},
                **{f"{c.key}_hz": c.hertz for c in found.criteria if c.hertz},
                "pga": found.peak,
                "displacement_ratio": found.displacement_ratio,
            }
            for found in survey.findings
        ],
        "pairs": [
            {"names": [first, second], "passes": correlation.passes, "correlation": correlation.value}
            for first, second, correlation in survey.pairs
        ],
        "targets": [
            {
                "name": target.name,
                "units": target.units or None,
                "damping": target.damping,
                "frequency_hz": target.hertz,
                "sa": target(1 / target.hertz),
                "lowest_sa": spectra.lowest,
                "mean_sa": spectra.mean,
                "highest_sa": spectra.highest,
                "power": {
                    "frequency_hz": POWER_HERTZ,
                    "fitted": fitted_power(target),
                    "mean": survey.powers[target].mean,
                },
            }
            for target, spectra in survey.spectra.items()
        ],
    }
