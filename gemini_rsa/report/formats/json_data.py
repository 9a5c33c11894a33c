"""Results as JSON, at full precision. docs/results.md describes the keys."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.cuts import LocatedCut
from gemini_rsa.model.damping import CompositeDamping, ModalDamping
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.explanation import ANCHOR, RESIDUAL, Explanation
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Case, DesignSets, Modes, Result, SpectralInput, Table
from gemini_rsa.report.sheets.method import option_rows
from gemini_rsa.report.sheets.provenance import library_versions, solver_names
from gemini_rsa.report.sheets.sheet import Document
from gemini_rsa.version import __version__

SCHEMA = 1
Data = dict[str, Any]


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """A run as JSON, with an entry for each problem."""
    problems = [_problem(result, sections) for result in results]
    return encode({"problems": problems}, deck, [result.solver for result in results])


def of_document(document: Document) -> bytes:
    """A document's data as JSON, under the same head as a run's."""
    return encode(document.data, document.deck, document.solvers)


def diagnostics_data(diagnostics: Sequence[Diagnostic]) -> list[Data]:
    """The code, severity and message of each."""
    return [{"code": d.code, "severity": d.severity, "message": d.message} for d in diagnostics]


def encode(data: Mapping[str, Any], deck: Deck | None = None, solvers: Sequence[str] = ()) -> bytes:
    """The data under the head that all our JSON has: the schema, and what it was made from and with."""
    head = {"schema": SCHEMA, "version": __version__} | ({"deck_sha256": deck.sha256} if deck else {})
    head |= {"solver": solver_names(solvers), "libraries": library_versions()}
    text = json.dumps({**head, **data}, default=lambda array: array.tolist(), allow_nan=False)
    return f"{text}\n".encode()


def _problem(result: Result, sections: Collection[str]) -> Data:
    problem = result.problem
    data: Data = {
        "title": result.title,
        "equations": result.equations,
        "solver": solver_names([result.solver]),
        "diagnostics": diagnostics_data(result.diagnostics),
        "fixed_automatically": [{"node": node, "freedom": freedom} for node, freedom in result.held],
        "frequency_hz": result.frequency_hz,
    }
    if any(problem.options.about):
        data["about"] = problem.options.about
    if result.modes:
        data["modes"] = _modes(result.modes, "shapes" in sections)
    if problem.excitation:
        rows = option_rows(problem.excitation, problem.options)
        data["options"] = {name: {"value": value, "set_by": origin} for name, value, origin in rows}
    if result.damping_source:
        data |= {"damping": result.damping, "damping_source": _damping_source(result.damping_source)}
    if result.shaking:
        data["directions"] = [_shaking(shaking) for shaking in result.shaking]
        if "correlation" in sections:
            data["correlation"] = result.correlation
    if result.records:
        data["records"] = [{"axis": AXES[axis], "name": r.name, "dt": r.dt} for axis, r in result.records]
    if result.cuts:
        data["cuts"] = [{"name": located.cut.name, **_located(located)} for located in result.cuts]
    if result.storeys:
        data["storeys"] = [
            {"storey": number, **_located(storey.foot), "top": storey.top, "pairs": len(storey.pairs)}
            for number, storey in enumerate(result.storeys, 1)
        ]
    data["cases"] = [{"case": case.number, **_case(case)} for case in result.cases]
    if result.parts and "parts" in sections:
        data["parts"] = [{"case": case.number, **_case(case)} for case in result.parts]
    if result.design:
        data["design"] = [_design(design) for design in result.design]
    if result.explanations and "explain" in sections:
        data["explain"] = [_explanation(own) for own in result.explanations]
    if result.signed:
        data["signed"] = [{"mode": c.number, "direction": c.label, **_case(c)} for c in result.signed]
    return data


def _damping_source(found: ModalDamping) -> Data:
    data: Data = {"rule": found.rule.name if found.rule else "given", "set_by": found.set_by}
    if isinstance(found.rule, CompositeDamping):
        data |= {"group_ratios": found.rule.ratios, "energy_shares": found.energy_shares}
    return data


def _located(located: LocatedCut) -> Data:
    return {
        "axis": AXES[located.cut.axis],
        "position": located.cut.position,
        "about": located.about,
        "elements": located.element_count,
        "slaves": located.slaves,
    }


def _modes(modes: Modes, with_shapes: bool) -> Data:
    masses = ("effective_mass", "free_mass", "total_mass")
    names = ("period", "participation", *masses, "residual", "sturm_count", "sturm_hz")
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
        if table.type.static_only:
            data["groups"][-1]["principal"] = _values(table)
        elif table.is_derived:
            data["groups"][-1]["stresses"] = table.values
        elif table.group:
            head = {"type": table.kind, "group": table.group, "element": table.ids}
            points = {} if table.points is None else {"point": table.points}
            data.setdefault("groups", []).append(head | points | _values(table))
        else:
            key = "name" if table.type.has_names else table.type.noun
            data[table.kind] = ({key: table.labels} if key else {}) | _values(table)
            if table.type.note:
                data[table.kind]["note"] = table.type.note
    return data


def _values(table: Table) -> Data:
    extras = {name: own for name in ("angle", "time", "between") if (own := getattr(table, name)) is not None}
    return {"columns": table.columns, "values": table.values + 0.0, **_round_off(table), **extras}


def _round_off(table: Table) -> Data:
    """Each value's, rounded up to one digit; and for each column, a limit that no real value of it is within."""
    decade = 10 ** np.floor(np.log10(np.maximum(table.round_off, 1e-300)))
    digits, of_each = np.unique(np.ceil(table.round_off / decade) * decade, return_inverse=True)
    each = np.array([float(f"{limit:.0e}") for limit in digits])[of_each].reshape(table.values.shape)
    least_real = np.where(table.shown != 0, np.abs(table.values), np.inf).min(axis=0, initial=np.inf)
    of_column = np.minimum(table.round_off.max(axis=0, initial=0.0), np.nextafter(least_real, 0))
    return {"round_off": of_column, "round_off_each": each}


def _design(design: DesignSets) -> Data:
    request, sets = design.request, design.sets
    rows: Data = {"group": request.group, "element": request.elements}
    if request.kind:
        rows = {"table": request.kind, "name" if request.names else design.noun: request.rows}
    return {
        **rows,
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
        for name in ("permutations", "inertial", "anchors", "concurrent")
        if (values := getattr(design, name)) is not None
    }


def _explanation(own: Explanation) -> Data:
    parts = [
        {
            "kind": part.kind,
            "axis": AXES[part.axis],
            "support_group": part.support_group or None,
            "modes": part.modes,
            "response": part.response,
            "share": part.share,
        }
        for part in own.shares
    ]
    return {
        "governs": own.measure or None,
        "where": own.where,
        "table": own.kind,
        "group": own.group or None,
        "row": own.key,
        "column": own.column,
        "value": own.value,
        "directions": [own.share_along(axis) for axis in range(len(AXES))],
        "anchors": own.share_of(ANCHOR),
        "residual": own.share_of(RESIDUAL),
        "parts": parts,
    }
