"""Pipe groups: materials by temperature, tangents and bends."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_factors
from gemini_rsa.deck.cards.punch import Punch, by_field, format_cards, numbers_of
from gemini_rsa.deck.cards.rows import Rows, read_counted, read_lines
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import (
    PARALLEL,
    GroupCards,
    at,
    claim,
    end_nodes,
    in_order,
    name_of,
    read_members,
    read_properties,
    referred,
    rows_of,
    sine,
)
from gemini_rsa.elements.pipe import PipeGroup, PipeMaterial, PipeSection
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import NONE, Nodes
from gemini_rsa.model.wording import listed

GRAVITY = 386.4  # in/s², for a mass that is left blank
BEND_TOLERANCE = 0.1
KINK = 20.0  # degrees between a bend and the pipe that it joins, beyond which it is hardly meant
BEND, CENTRE = 2, 1  # the words B and CC, as they are read
_PROPERTIES = ("temperature", "e", "poisson", "expansion")
_SECTION = ("diameter", "wall", "shear", "weight", "mass")


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> PipeGroup:
    materials, material_labels = _read_materials(stream, control)
    sections = _read_sections(stream, control)
    _read_branches(stream, control, len(nodes))
    factors = read_factors(stream, len(PipeGroup.load_kinds), catalogue.PIPE)
    rows = read_members(stream, catalogue.PIPE, control, _pipe_lines(stream))

    ends, axis = end_nodes(rows, nodes.xyz)
    material = referred(rows, "material", len(materials), "material")
    section = referred(rows, "section", len(sections), "section")
    _default_masses(sections, materials, section, material)
    _check_temperatures(rows, at(nodes.temperature, ends).mean(axis=1), materials, material)
    bent = rows["shape"] == BEND
    axis_2 = np.where(bent[:, None], 0.0, rows.reals(*catalogue.XYZ))
    along = axis_2.any(axis=1) & (sine(axis, axis_2) < PARALLEL)
    rows.refuse(along, "x", "E207", lambda r: f"axis 2 of {name_of(rows, r)} lies along the pipe")
    radius, centre = np.zeros(len(rows)), np.zeros((len(rows), 3))
    if bent.any():
        points = np.where(np.isnan(axis[bent, None]), np.nan, nodes.xyz[ends[bent]])
        radius[bent], centre[bent] = _read_bends(rows.take(bent), points, at(sections["wall"], section[bent]))
        if not stream.errors:
            _warn_of_kinks(rows, ends, nodes.xyz, centre)
    return PipeGroup(
        nodes=ends,
        material=material,
        section=section,
        stress_free_temperature=rows["temperature"],
        pressure=rows["pressure"],
        axis_2=axis_2,
        bend_radius=radius,
        bend_centre=centre,
        materials=materials,
        sections=sections.reals(*_SECTION),
        factors=np.array(factors),
        axial_strain_in_bends=not control["no_axial"],
        material_labels=material_labels,
        section_labels=tuple(
            stream.peek(catalogue.PIPE_SECTION, line).texts.get("label", "") for line in sections.lines
        ),
    )


def _read_materials(stream: CardStream, control: CardValues) -> tuple[tuple[Floats, ...], tuple[str, ...]]:
    heads, tables = [], []
    for _ in range(control.whole("materials")):
        head = stream.read(catalogue.PIPE_MATERIAL, vital=True)
        count = head.whole("points") or 1
        rows = read_counted(
            stream, catalogue.PIPE_PROPERTIES, count, f"line {head.place().line} gives {count}"
        )
        falling = np.diff(rows["temperature"], prepend=-np.inf) <= 0
        rows.refuse(falling, "temperature", "E211", lambda _: "the temperatures of a material must rise")
        heads.append(head)
        tables.append(rows.reals(*_PROPERTIES))
    order = in_order(rows_of(heads), "material")
    return tuple(tables[k] for k in order), tuple(heads[k].reading.texts.get("label", "") for k in order)


def _read_sections(stream: CardStream, control: CardValues) -> Rows:
    rows = read_properties(stream, catalogue.PIPE_SECTION, control, "sections")
    wall, diameter = rows["wall"], rows["diameter"]
    rows.refuse(
        2 * wall > diameter,
        "wall",
        "E209",
        lambda r: f"a wall of {wall[r]:g} is more than half the outside diameter, {diameter[r]:g}",
    )
    return rows


def _default_masses(sections: Rows, materials: tuple[Floats, ...], section: Ints, material: Ints) -> None:
    """Make each blank mass the weight over g in inches, and warn if the pipes are not measured in them."""
    blank = (sections["mass"] == 0) & (sections["weight"] > 0)
    sections["mass"][blank] = sections["weight"][blank] / GRAVITY
    message = f"the mass of {{}} is the weight over {GRAVITY} in/s²"
    weighed = (section != NONE) & (material != NONE) & np.isin(section, np.flatnonzero(blank))
    if weighed.any() and not sections.stream.errors:
        moduli = np.array([PipeMaterial(*table.T).modulus.max() for table in materials])[material[weighed]]
        pipes = PipeSection(*sections.reals(*_SECTION)[section[weighed]].T)
        # Most of them decide, since valves and rigid links have sizes that no pipe has.
        if (foreign := ~_could_be_in_inches(pipes, moduli)).mean() > 0.5:
            first = foreign.argmax()
            message += (
                f", but E = {moduli[first]:g}, a diameter of {pipes.diameter[first]:g}, a wall of "
                f"{pipes.wall[first]:g} and a weight of {pipes.weight[first]:g} are not those of a pipe in inches"
            )
            hint = "give the mass per length in columns 46-55: the weight over g in the model's units"
            sections.remark(blank, "mass", "W260", "pipe section", message, hint)
            return
    sections.remark(blank, "mass", "N202", "pipe section", message, "in other units, give the mass")


def _could_be_in_inches(pipes: PipeSection, modulus: Floats) -> Bools:
    """Whether each is a pipe of metal or plastic that one could buy, in inches and pounds or kips."""
    density = pipes.weight / pipes.as_beam().area  # with contents and insulation; bare steel has 0.283 lb/in³
    is_metal = modulus > 8e6
    return (
        (pipes.diameter >= 0.2)
        & (pipes.diameter <= 200)
        & (pipes.wall >= 0.02)
        & (modulus <= 6e7)
        & (density <= np.where(is_metal, 5.0, 0.4))
        # A length, whatever the unit of force: about 1e8 inches for bare steel, aluminium and titanium.
        & (modulus / density <= 1.3e8)
    )


def _read_branches(stream: CardStream, control: CardValues, nodes: int) -> None:
    if control["branches"] > nodes:
        message = f"{claim(control, 'branches')}, but the model has {nodes} nodes"
        stream.fail("E121", message, control.place("branches"))
    for card in stream.laid_out(catalogue.BRANCHES).for_values(control.whole("branches")):
        branches = stream.read(card, vital=True)
        for field in card.cells:
            if branches[field.name] > nodes:
                message = (
                    f"branch node {branches.whole(field.name)} is named, but the model has {nodes} nodes"
                )
                stream.add("E203", message, branches.place(field.name))


def _pipe_lines(stream: CardStream) -> Iterator[int]:
    """The lines that are not blank, without the second card of each bend."""
    lines = stream.filled(stream.at)
    for line in lines:
        yield line
        if "B" in stream.lines[line].upper() and stream.cell(catalogue.PIPE, line, "shape").upper() == "B":
            next(lines, None)


def _check_temperatures(rows: Rows, mean: Floats, materials: tuple[Floats, ...], material: Ints) -> None:
    """Refuse a pipe whose mean temperature is outside its material's table. One point covers them all."""
    rising = (PipeMaterial(*table.T).temperature for table in materials)
    spans = np.array([(own[0], own[-1]) if len(own) > 1 else (-np.inf, np.inf) for own in rising])
    low, high = at(spans, material).T
    rows.refuse(
        (material != NONE) & (low < high) & ((mean < low) | (mean > high)),
        "material",
        "E211",
        lambda r: (
            f"{name_of(rows, r)} is at {mean[r]:g}°, but its material covers {low[r]:g}° to {high[r]:g}°"
        ),
        "a pipe's temperature is the mean of its nodes'",
    )


def _warn_of_kinks(rows: Rows, ends: Ints, xyz: Floats, centre: Floats) -> None:
    """Where just two pipes meet and one is a bend, they should leave the node in opposite directions."""
    bent, points = rows["shape"] == BEND, xyz[ends]
    leaving = points[:, ::-1] - points
    radial = unit(points[bent] - centre[bent, None])
    leaving[bent] -= radial * (leaving[bent] * radial).sum(axis=2, keepdims=True)
    node = ends.ravel()
    joined = np.flatnonzero(np.bincount(node)[node] == 2)
    pairs = joined[np.argsort(node[joined], kind="stable")].reshape(-1, 2)
    pairs = pairs[bent[pairs // 2].any(axis=1)]
    cosine = -unit(leaving.reshape(-1, 3)[pairs]).prod(axis=1).sum(axis=1)
    angles = np.degrees(np.arccos(cosine.clip(-1, 1)))
    pairs, angles = pairs[angles > KINK], angles[angles > KINK]
    if len(pairs):
        bend, other = sorted((pairs[0] // 2).tolist(), key=lambda row: not bent[row])
        message = (
            f"a bend is not tangent to the pipe it joins at {listed(node[pairs[:, 0]] + 1, 'node')}: "
            f"{name_of(rows, bend)} meets {name_of(rows, other)} at {angles[0]:.0f}°"
        )
        hint = "check its bend card: CC is the centre, and TI is where the tangents meet"
        rows.stream.add("W205", message, rows.place(bend, "shape"), hint)


def _read_bends(pipes: Rows, ends: Floats, wall: Floats) -> tuple[Floats, Floats]:
    """The radius R and centre of each bend. `ends` is (bends, 2, 3).

    Both ends must be R from the centre. Where the tangents meet at an angle 2β, the ends must be
    R / tan β from that point, and the centre is R / sin β from it.
    """
    stream = pipes.stream
    copied = np.diff(pipes.lines, prepend=NONE) == 0
    pipes.refuse(copied, "shape", "E205", lambda r: f"{name_of(pipes, r)} cannot be generated from a bend")
    if copied.any():
        stream.stop()
    lines = [stream.next_filled(line + 1) for line in pipes.lines.tolist()]
    if lines[-1] == len(stream.lines):
        stream.cut_short(f"the {catalogue.BEND.title}")
    rows = read_lines(stream, catalogue.BEND, lines)
    if lines[-1] >= stream.at:
        stream.at = lines[-1] + 1
        stream.counted = stream.counted and (catalogue.PIPE, stream.at, stream.counted[2])

    radius, point = rows["radius"], rows.reals(*catalogue.XYZ)
    arms = ends - point[:, None]
    straight = sine(arms[:, 0], arms[:, 1]) < PARALLEL
    by_centre = rows["point"] == CENTRE
    # From where the tangents meet, the centre lies along the line that halves the corner.
    sides = unit(arms)
    cos_beta, sin_beta = (np.linalg.norm(sides[:, 0] + sign * sides[:, 1], axis=1) / 2 for sign in (1, -1))
    inward = unit(sides.sum(axis=1)) * (radius / sin_beta)[:, None]
    centre = np.where(by_centre[:, None], point, point + inward)
    expected = np.where(by_centre, radius, radius * cos_beta / sin_beta)
    lengths = np.linalg.norm(arms, axis=2)
    allowed = wall * np.where(rows["tolerance"] == 0, BEND_TOLERANCE, rows["tolerance"])

    def misfit(row: int) -> str:
        return (
            f"the ends of {name_of(pipes, row)} are {lengths[row, 0]:.6g} and {lengths[row, 1]:.6g} from this "
            f"point, but a radius of {radius[row]:g} needs {expected[row]:.6g}, within {allowed[row]:.3g}"
        )

    rows.refuse(
        straight,
        "x",
        "E210",
        lambda r: f"this point is in line with the ends of {name_of(pipes, r)}",
        "a bend must turn through less than 180°: split a return bend in two",
    )
    wrong = ~straight & (np.abs(lengths - expected[:, None]).max(axis=1) > allowed)
    rows.refuse(wrong, "radius", "E210", misfit, "mend the geometry, or widen the tolerance in columns 46-55")
    return radius, centre


def _write(punch: Punch, group: PipeGroup, nodes: Nodes) -> None:
    sections = PipeSection(*group.sections.T)
    if ((sections.weight > 0) & (sections.mass == 0)).any():
        raise ValueError("no card can give a pipe weight without mass, as 0 means the default")
    punch.card(
        catalogue.PIPE_CONTROL,
        type=CARDS.code,
        elements=len(group),
        materials=len(group.materials),
        points=max(map(len, group.materials)),
        sections=len(group.sections),
        no_axial=not group.axial_strain_in_bends,
    )
    labels = group.material_labels or [""] * len(group.materials)
    for number, (table, label) in enumerate(zip(group.materials, labels, strict=True), 1):
        punch.card(catalogue.PIPE_MATERIAL, id=number, points=len(table), label=label)
        punch.table(catalogue.PIPE_PROPERTIES, **by_field(_PROPERTIES, table))
    labels = group.section_labels or [""] * len(group.sections)
    punch.numbered(catalogue.PIPE_SECTION, _SECTION, group.sections, label=labels)
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    bent = group.is_bend
    pipes = {
        "number": numbers_of(group),
        "shape": BEND * bent,
        **by_field("ij", group.nodes + 1),
        "material": group.material + 1,
        "section": group.section + 1,
        "temperature": group.stress_free_temperature,
        "pressure": group.pressure,
        **by_field(catalogue.XYZ, group.axis_2),
    }
    bends = iter(_bend_cards(group, nodes.xyz))
    punch.label(catalogue.PIPE)
    punch.label(catalogue.BEND, bool(bent.any()))
    for line, is_bend in zip(format_cards(catalogue.PIPE, pipes), bent.tolist(), strict=True):
        punch.lines += [line, next(bends)] if is_bend else [line]


def _bend_cards(group: PipeGroup, xyz: Floats) -> list[str]:
    """By their centres, each with a tolerance that admits how far its ends are from its radius."""
    bent = group.is_bend
    radius, centre = group.bend_radius[bent], group.bend_centre[bent]
    reach = np.linalg.norm(xyz[group.nodes[bent]] - centre[:, None], axis=2)
    wall = PipeSection(*group.sections.T).wall[group.section[bent]]
    misfit = np.abs(reach - radius[:, None]).max(axis=1) / wall
    tolerance = np.where(misfit < 0.999 * BEND_TOLERANCE, 0.0, np.ceil(10.01 * misfit) / 10)
    columns = {"radius": radius, "point": np.full(len(radius), CENTRE), "tolerance": tolerance}
    return format_cards(catalogue.BEND, columns | by_field(catalogue.XYZ, centre))


CARDS = GroupCards(12, PipeGroup, catalogue.PIPE_CONTROL, _read, _write)
