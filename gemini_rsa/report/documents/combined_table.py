"""A combined table of another program's results, as text, CSV and JSON."""

from typing import Any

from gemini_rsa.model.arrays import AXES, horizontal_axes
from gemini_rsa.report.formats.json_data import encode
from gemini_rsa.report.formats.sheet_data import sheet_csv
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet, sheet_of_rows
from gemini_rsa.tables.rules import Combined


def combined_text(result: Combined) -> str:
    rules = sheet_of_rows("Rules", ("option", "value", "set by"), _choices(result), [_contents(result)])
    return render_text([rules, _results(result)])


def combined_csv(result: Combined) -> str:
    return sheet_csv(_results(result))


def combined_json(result: Combined) -> str:
    table = result.table
    data = {
        "rules": {name: {"value": value, "set_by": by} for name, (value, by) in result.choices.items()},
        "labels": {name: [label[at] for label in table.labels] for at, name in enumerate(table.label_names)},
        **({} if table.frequency is None else {"frequency_hz": table.frequency.tolist()}),
        **{name: values.tolist() for name, values in result.columns.items()},
        "warnings": [{"code": warning.code, "message": warning.message} for warning in result.warnings],
    }
    return encode(data).decode()


def rules_in_a_line(result: Combined) -> str:
    return "; ".join(f"{name} {value} ({by})" for name, value, by in _choices(result))


def _choices(result: Combined) -> list[tuple[str, str, str]]:
    return [(name.replace("_", "-"), _words(value), by) for name, (value, by) in result.choices.items()]


def _words(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_words, value if len(set(value)) > 1 else value[:1]))
    return f"{value:g}" if isinstance(value, float) else str(value)


def _contents(result: Combined) -> str:
    table = result.table
    axes = ", ".join(name for axis, name in enumerate(AXES) if axis in table.directions)
    if table.frequency is None:
        return f"The table gives responses to {axes}, with the modes already combined."
    span = f"{table.frequency.min():.5g} to {table.frequency.max():.5g} Hz"
    return f"The table gives responses to {axes} by mode: {len(table.frequency)} of them, from {span}."


def _results(result: Combined) -> Sheet:
    table, notes = result.table, []
    labels = [
        Column(name, [label[at] for label in table.labels]) for at, name in enumerate(table.label_names)
    ]
    values = [
        Column(name, column, ".2f" if name == "critical_angle" else GEMINI_STYLE)
        for name, column in result.columns.items()
    ]
    if "rxy" in result.columns:
        x, y = (AXES[axis] for axis in horizontal_axes(AXES.index(result.choices["vertical"][0])))
        notes.append(f"rxy is the cross term of the responses to {x} and {y}.")
        if "critical_angle" in result.columns:
            notes.append(f"The critical angle is the major component's, in degrees from {x} toward {y}.")
    return Sheet("Combined responses", [*labels, *values], notes)
