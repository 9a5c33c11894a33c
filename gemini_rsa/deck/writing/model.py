"""Writing a model's cards."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.model.pipes import BEND, BEND_TOLERANCE, CENTRE
from gemini_rsa.deck.writing.punch import Punch, format_cards
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import NONE, BeamGroup, PipeGroup, SpringGroup, Structure, TrussGroup


def write_model(punch: Punch, structure: Structure) -> None:
    nodes, loads = structure.nodes, structure.loads
    if (nodes.master == 0).any():
        raise ValueError("no card can slave a freedom to node 1, as code 1 means fixed")
    codes = np.where(nodes.master == NONE, nodes.fixed, nodes.master + 1)
    punch.table(
        catalogue.NODE,
        node=_numbers(nodes),
        **_named(catalogue.FREEDOM_CODES, codes),
        **_named(catalogue.XYZ, nodes.xyz),
        temperature=nodes.temperature,
    )
    for group in structure.groups:
        match group:
            case TrussGroup():
                _write_trusses(punch, group)
            case BeamGroup():
                _write_beams(punch, group)
            case SpringGroup():
                _write_springs(punch, group)
            case PipeGroup():
                _write_pipes(punch, group, nodes.xyz)
    heavy = np.flatnonzero(structure.masses.any(axis=1))
    punch.card(catalogue.LOAD_COUNT, count=len(heavy) + len(loads.node))
    punch.table(
        catalogue.LOAD,
        node=np.concatenate([heavy, loads.node]) + 1,
        case=np.concatenate([np.zeros_like(heavy), loads.case + 1]),
        **_named(catalogue.LOAD_VALUES, np.vstack([structure.masses[heavy], loads.values])),
    )
    punch.table(catalogue.LOAD_CASE, **_named(catalogue.CASES, loads.multipliers))


def _named(names: Iterable[str], table: Any) -> dict[str, Any]:
    return dict(zip(names, table.T, strict=True))


def _numbers(rows: Any) -> Any:
    return np.arange(1, len(rows) + 1)


def _write_trusses(punch: Punch, group: TrussGroup) -> None:
    punch.card(catalogue.TRUSS_CONTROL, type=1, elements=len(group.nodes), materials=len(group.materials))
    properties = _named(("e", "expansion", "mass", "area", "weight"), group.materials)
    punch.table(catalogue.TRUSS_MATERIAL, id=_numbers(group.materials), **properties)
    punch.table(catalogue.FACTORS, **_named(catalogue.CASES, group.factors))
    punch.table(
        catalogue.TRUSS,
        number=_numbers(group.nodes),
        **_named("ij", group.nodes + 1),
        material=group.material + 1,
        temperature=group.stress_free_temperature,
    )


def _write_beams(punch: Punch, group: BeamGroup) -> None:
    counts = {
        "sections": len(group.sections),
        "sets": len(group.fixed_end_sets),
        "materials": len(group.materials),
    }
    punch.card(catalogue.BEAM_CONTROL, type=2, elements=len(group.nodes), **counts)
    properties = _named(("e", "poisson", "mass", "weight"), group.materials)
    punch.table(catalogue.BEAM_MATERIAL, id=_numbers(group.materials), **properties)
    properties = _named(("area", "shear_2", "shear_3", "j", "i2", "i3"), group.sections)
    punch.table(catalogue.BEAM_SECTION, id=_numbers(group.sections), **properties)
    punch.table(catalogue.FACTORS, **_named(catalogue.CASES, group.factors))
    for number, forces in enumerate(group.fixed_end_sets, 1):
        punch.card(catalogue.FIXED_END_I, id=number, **_named(catalogue.END_FORCES, forces[:6]))
        punch.card(catalogue.FIXED_END_J, **_named(catalogue.END_FORCES, forces[6:]))
    punch.table(
        catalogue.BEAM,
        number=_numbers(group.nodes),
        **_named("ijk", group.nodes + 1),
        material=group.material + 1,
        section=group.section + 1,
        **_named(catalogue.FIXED_END_SETS, group.fixed_end_set + 1),
        **_named(("release_i", "release_j"), group.released.reshape(-1, 2, 6) @ 10 ** np.arange(5, -1, -1)),
    )


def _write_springs(punch: Punch, group: SpringGroup) -> None:
    if not group.stiffness.all():
        raise ValueError("no card can give a spring no stiffness, as 0 means the default")
    punch.card(catalogue.SPRING_CONTROL, type=7, elements=len(group.nodes))
    punch.table(catalogue.FACTORS, **_named(catalogue.CASES, group.factors))
    punch.table(
        catalogue.SPRING,
        **_named("nijkl", group.nodes + 1),
        **_named(("translation", "rotation"), group.acts),
        **_named(("displacement", "turn"), group.imposed),
        stiffness=group.stiffness,
    )


def _write_pipes(punch: Punch, group: PipeGroup, xyz: Floats) -> None:
    if ((group.sections[:, 3] > 0) & (group.sections[:, 4] == 0)).any():
        raise ValueError("no card can give a pipe weight without mass, as 0 means the default")
    punch.card(
        catalogue.PIPE_CONTROL,
        type=12,
        elements=len(group.nodes),
        materials=len(group.materials),
        points=max(map(len, group.materials)),
        sections=len(group.sections),
        no_axial=not group.axial_strain_in_bends,
    )
    labels = group.material_labels or [""] * len(group.materials)
    for number, (table, label) in enumerate(zip(group.materials, labels, strict=True), 1):
        punch.card(catalogue.PIPE_MATERIAL, id=number, points=len(table), label=label)
        punch.table(catalogue.PIPE_PROPERTIES, **_named(("temperature", "e", "poisson", "expansion"), table))
    punch.table(
        catalogue.PIPE_SECTION,
        id=_numbers(group.sections),
        **_named(("diameter", "wall", "shear", "weight", "mass"), group.sections),
        label=group.section_labels or [""] * len(group.sections),
    )
    punch.table(catalogue.FACTORS, **_named(catalogue.CASES, group.factors))
    bent = group.bend_radius > 0
    pipes = {
        "number": _numbers(group.nodes),
        "shape": BEND * bent,
        **_named("ij", group.nodes + 1),
        "material": group.material + 1,
        "section": group.section + 1,
        "temperature": group.stress_free_temperature,
        "pressure": group.pressure,
        **_named(catalogue.XYZ, group.axis_2),
    }
    bends = iter(_bend_cards(group, xyz))
    punch.label(catalogue.PIPE)
    punch.label(catalogue.BEND, bool(bent.any()))
    for line, is_bend in zip(format_cards(catalogue.PIPE, pipes), bent.tolist(), strict=True):
        punch.lines += [line, next(bends)] if is_bend else [line]


def _bend_cards(group: PipeGroup, xyz: Floats) -> list[str]:
    bent = group.bend_radius > 0
    radius, centre = group.bend_radius[bent], group.bend_centre[bent]
    reach = np.linalg.norm(xyz[group.nodes[bent]] - centre[:, None], axis=2)
    misfit = np.abs(reach - radius[:, None]).max(axis=1) / group.sections[group.section[bent], 1]
    tolerance = np.where(misfit < 0.999 * BEND_TOLERANCE, 0.0, np.ceil(10.01 * misfit) / 10)
    columns = {"radius": radius, "point": np.full(len(radius), CENTRE), "tolerance": tolerance}
    return format_cards(catalogue.BEND, columns | _named(catalogue.XYZ, centre))
