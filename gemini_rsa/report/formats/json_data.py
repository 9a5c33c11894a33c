"""Results as JSON, at full precision. docs/outputs.md describes the keys."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Case, DesignSets, Modes, Result, SpectralInput, Table
from gemini_rsa.report.sheets.method import option_rows
from gemini_rsa.report.sheets.sheet import Document
from gemini_rsa.version import __version__

SCHEMA = 1
Data = dict[str, Any]


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    return _encode({"problems": [_problem(result, sections) for result in results]}, deck)


def of_document(document: Document) -> bytes:
    return _encode(document.data, document.deck)


def diagnostics_data(diagnostics: Sequence[Diagnostic]) -> list[Data]:
    return [{"code": d.code, "severity": d.severity, "message": d.message} for d in diagnostics]


def _encode(data: Mapping[str, Any], deck: Deck | None) -> bytes:
    head = {"schema": SCHEMA, "version": __version__} | ({"deck_sha256": deck.sha256} if deck else {})
    return (
        json.dumps({**head, **data}, default=lambda array: array.tolist(), allow_nan=False) + "\n"
    ).encode()


def _problem(result: Result, sections: Collection[str]) -> Data:
    problem = result.problem
    data: Data = {
        "title": result.title,
        "equations": result.equations,
        "diagnostics": diagnostics_data(result.diagnostics),
        "fixed_automatically": [{"node": node, "freedom": freedom} for node, freedom in result.held],
        "frequency_hz": result.frequency_hz,
    }
    if result.modes:
        data["modes"] = _modes(result.modes, "shapes" in sections)
    if problem.excitation:
        rows = option_rows(problem.excitation, problem.options)
        data["options"] = {name: {"value": value, "set_by": origin} for name, value, origin in rows}
    if result.shaking:
        data |= {"damping": result.damping, "directions": [_shaking(shaking) for shaking in result.shaking]}
        if "correlation" in sections:
            data["correlation"] = result.correlation
    if result.records:
        data["records"] = [{"axis": AXES[axis], "name": r.name, "dt": r.dt} for axis, r in result.records]
    data["cases"] = [{"case": case.number, **_case(case)} for case in result.cases]
    if result.parts and "parts" in sections:
        data["parts"] = [{"case": case.number, **_case(case)} for case in result.parts]
    if result.design:
        data["design"] = [_design(design) for design in result.design]
    if result.signed:
        data["signed"] = [{"mode": c.number, "direction": c.label, **_case(c)} for c in result.signed]
    return data


def _modes(modes: Modes, with_shapes: bool) -> Data:
    names = (
        "period",
        "participation",
        "effective_mass",
        "free_mass",
        "total_mass",
        "residual",
        "sturm_count",
        "sturm_hz",
    )
    shapes = {"shapes": modes.shapes.transpose(2, 0, 1)} if with_shapes else {}
    return {name: getattr(modes, name) for name in names} | shapes


def _shaking(shaking: SpectralInput) -> Data:
    derived = {"f1": shaking.f1, "f2": shaking.f2, "cutoff": shaking.cutoff, "zpa": shaking.zpa}
    return {
        "axis": AXES[shaking.axis],
        "support_group": shaking.group or None,
        "spectra": shaking.spectra,
        "sa": shaking.sa,
        "alpha": shaking.alpha,
        "participation": shaking.participation,
        **{name: asdict(value) for name, value in derived.items() if value},
    }


def _case(case: Case) -> Data:
    data: Data = {"kind": case.kind} | ({} if case.imbalance is None else {"imbalance": case.imbalance})
    for table in case.tables:
        if table.is_derived:
            data["groups"][-1]["stresses"] = table.values
        elif table.group:
            head = {"type": table.kind, "group": table.group, "element": table.ids}
            data.setdefault("groups", []).append(head | _values(table))
        else:
            data[table.kind] = ({table.type.noun: table.ids} if table.type.noun else {}) | _values(table)
    return data


def _values(table: Table) -> Data:
    extras = {
        name: values for name, values in (("angle", table.angle), ("time", table.time)) if values is not None
    }
    return {"columns": table.columns, "values": table.values + 0.0, "round_off": table.round_off, **extras}


def _design(design: DesignSets) -> Data:
    request, sets = design.request, design.sets
    return {
        "group": request.group,
        "element": request.elements,
        "forces": request.forces,
        "static_case": request.static_case or None,
        "static": design.static,
        "extreme": design.extreme,
        "signs": design.signs,
        "sets": sets,
        "maximum": sets.max(axis=1),
        "minimum": sets.min(axis=1),
    } | {
        name: values
        for name in ("permutations", "inertial", "anchors")
        if (values := getattr(design, name)) is not None
    }
