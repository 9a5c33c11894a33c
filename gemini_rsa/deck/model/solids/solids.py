"""Groups of solids with 8 to 21 nodes."""

import numpy as np

from gemini_rsa.deck.cards import catalogue, solids
from gemini_rsa.deck.cards.punch import Punch, by_field, format_cards, numbers_of
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import GroupCards, name_of, read_members, referred
from gemini_rsa.deck.model.solids import solid_sets
from gemini_rsa.deck.model.solids.hexahedra import (
    DEFAULT_ORDER,
    NOT_DEFINITE,
    check_shapes,
    factors_on,
    load_sets_of,
    note_totals,
    read_before_elements,
)
from gemini_rsa.deck.model.solids.solid_nodes import NodeCards
from gemini_rsa.elements.solids.interpolation import CORNERS, EDGE_ENDS, EDGES, PLACES
from gemini_rsa.elements.solids.solid import SolidGroup
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes

_ORDERS = ("order_rs", "order_t")
_NUMBERING = (
    "nodes 1-4 go round a face, clockwise seen from the side of 5-8, which is the mirror of a brick's order; "
    "an edge node lies in the middle half of its edge"
)
_STRAIGHT = 0.01  # of an edge's length: a node that is nearer its middle than this is only rounded


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> SolidGroup:
    materials = solid_sets.read_materials(stream, control)
    axis_sets = solid_sets.read_axis_sets(stream, control, nodes)
    load_sets = solid_sets.read_load_sets(stream, control)
    point_sets = solid_sets.read_point_sets(stream, control)

    def is_solid(line: int) -> bool:
        """A solid's card can look like a factor card, but only it is followed by eight nodes."""
        return stream.fits(solids.SOLID, line) and stream.fits(
            solids.SOLID_NODES, stream.next_filled(line + 1)
        )

    factors = read_before_elements(stream, [catalogue.FACTORS] * len(SolidGroup.load_kinds), is_solid)
    node_cards = NodeCards(stream, control.whole("maxnod") or PLACES)
    rows = node_cards.read(read_members(stream, solids.SOLID, control, node_cards.solid_lines(), stepping=()))
    _check_counts(rows, node_cards.most_nodes)
    orders = [
        np.where(rows[name] > 0, rows.whole(name), control.whole(name) or DEFAULT_ORDER) for name in _ORDERS
    ]
    group = SolidGroup(
        nodes=_generated_nodes(rows, len(nodes)),
        factors=factors_on(factors),
        material=referred(rows, "material", len(materials.tables), "material"),
        stress_free_temperature=rows["temperature"],
        load_set=load_sets_of(rows, len(load_sets)),
        load_sets=load_sets,
        orders=np.column_stack(orders),
        axis_set=referred(rows, "axis_set", len(axis_sets), "axis set", optional=True),
        point_set=referred(rows, "point_set", len(point_sets), "stress point set", optional=True),
        materials=materials.tables,
        material_densities=materials.densities,
        axis_sets=axis_sets,
        point_sets=point_sets,
        material_labels=materials.labels,
    )
    if not stream.errors:
        check_shapes(group, nodes, rows, _least_compliance(group, nodes, rows), _NUMBERING)
    if not stream.errors:
        note_totals(group, nodes, control, "the cards of solids are recalled")
        _note_raised_orders(group, rows)
        _warn_of_curved_edges(group, nodes, rows)
    return group


def _check_counts(rows: Rows, most: int) -> None:
    """The count on each solid's card is the proof that its node cards were found."""
    places = rows.reals(*solids.NODES)
    wanted, found = np.where(rows["nodes"] == 0, most, rows["nodes"]), (places != 0).sum(axis=1)
    rows.refuse(
        (np.abs(wanted - found) > 0) & ~np.isnan(places).any(axis=1),
        "nodes",
        "E238",
        lambda r: f"{name_of(rows, r)} should have {wanted[r]:.0f} nodes, but its cards list {found[r]}",
        f"give the number of its nodes here: a blank means MAXNOD, which is {most}",
    )


def _generated_nodes(rows: Rows, count: int) -> Ints:
    """(n, 21): every node that is there steps by the increment."""
    _, first, card = np.unique(rows.lines, return_index=True, return_inverse=True)
    shift = (np.arange(len(rows)) - first[card]) * np.where(rows["increment"] == 0, 1, rows["increment"])
    nodes = np.full((len(rows), PLACES), NONE)
    for place, name in enumerate(solids.NODES):
        is_there = rows[name] != 0
        rows[name][is_there] += shift[is_there]
        nodes[is_there, place] = referred(rows.take(is_there), name, count, "node")
    return nodes


def _least_compliance(group: SolidGroup, nodes: Nodes, rows: Rows) -> Floats:
    """Of each solid's material at its temperature, which the material's cards must cover."""
    spans = [table[[0, -1], 0] if len(table) > 1 else (-np.inf, np.inf) for table in group.materials]
    (low, high), mean = np.array(spans)[group.material].T, group.mean_temperature(nodes)
    rows.refuse(
        ((mean < low) & ~np.isclose(mean, low)) | ((mean > high) & ~np.isclose(mean, high)),
        "material",
        "E211",
        lambda r: (
            f"{name_of(rows, r)} is at {mean[r]:g}°, but its material covers {low[r]:g}° to {high[r]:g}°"
        ),
        "a solid's temperature is the mean of its corners'",
    )
    least = group.properties(nodes).least_compliance()
    rows.refuse(
        least < NOT_DEFINITE,
        "material",
        "E236",
        lambda r: f"the material of {name_of(rows, r)} is not positive definite at {mean[r]:g}°",
    )
    return least


def _note_raised_orders(group: SolidGroup, rows: Rows) -> None:
    raised = (group.orders_used() - group.asked_orders()).max(axis=1) > 0
    message = (
        "the order of integration is raised to 3 along the edges that have a node, in {}: order 2 would leave "
        "motions without stiffness. A coarse mesh is a few per cent stiffer than with order 2"
    )
    rows.remark(raised, "order_rs", "N237", group.kind, message)


def _warn_of_curved_edges(group: SolidGroup, nodes: Nodes, rows: Rows) -> None:
    """Every node shapes its element. That matters only if the card says otherwise, and the node is off centre."""
    is_there = group.nodes != NONE
    for_geometry = np.where(rows["geometry"] > 0, rows["geometry"], PLACES)
    is_left_out = is_there & (is_there.cumsum(axis=1) > for_geometry[:, None])
    some = np.flatnonzero(is_left_out.any(axis=1))
    xyz = nodes.xyz[group.nodes[some]]
    ends = xyz[:, EDGE_ENDS]
    offset = np.linalg.norm(xyz[:, EDGES] - ends.mean(axis=2), axis=2)
    is_off = is_left_out[some, EDGES] & (
        offset > _STRAIGHT * np.linalg.norm(np.diff(ends, axis=2), axis=(2, 3))
    )
    message = (
        "an edge node that is left out of the geometry is off the middle of its edge in {}, and does shape it"
    )
    hint = "for a straight edge, move the node to its middle"
    rows.remark(
        np.isin(np.arange(len(group)), some[is_off.any(axis=1)]),
        "geometry",
        "W246",
        group.kind,
        message,
        hint,
    )


def _write(punch: Punch, group: SolidGroup, nodes: Nodes) -> None:
    counts = (group.nodes != NONE).sum(axis=1)
    has_more = counts.max() > len(solids.CORNER_NODES)
    punch.card(
        solids.SOLID_CONTROL,
        type=CARDS.code,
        elements=len(group),
        materials=len(group.materials),
        points=max(map(len, group.materials)),
        axis_sets=len(group.axis_sets),
        load_sets=len(group.load_sets),
        maxnod=PLACES if has_more else len(solids.CORNER_NODES),
        point_sets=len(group.point_sets),
    )
    solid_sets.write_sets(punch, group)
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    cards = {
        solids.SOLID: {
            "number": numbers_of(group),
            "nodes": counts,
            "geometry": counts,
            "material": group.material + 1,
            "axis_set": group.axis_set + 1,
            "point_set": group.point_set + 1,
            "temperature": group.stress_free_temperature,
            **by_field(_ORDERS, group.orders),
            **by_field(solids.LOAD_SETS, group.load_set + 1),
        },
        solids.SOLID_NODES: by_field(solids.CORNER_NODES, group.nodes[:, CORNERS] + 1),
    }
    if has_more:
        cards[solids.SOLID_EDGE_NODES] = by_field(
            solids.NODES[EDGES.start :], group.nodes[:, EDGES.start :] + 1
        )
    for card in cards:
        punch.label(card)
    for lines in zip(*(format_cards(card, columns) for card, columns in cards.items()), strict=True):
        punch.lines += lines


CARDS = GroupCards(8, SolidGroup, solids.SOLID_CONTROL, _read, _write)
