"""Groups of support springs."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_factors
from gemini_rsa.deck.cards.punch import Punch, by_field
from gemini_rsa.deck.cards.rows import Rows, read_until
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import PARALLEL, GroupCards, at, claim, name_of, referred, sine
from gemini_rsa.deck.model.nodes import expand_counts
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import NONE, Nodes

DEFAULT_STIFFNESS = 1e10


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> SpringGroup:
    factors = read_factors(stream, len(SpringGroup.load_kinds), catalogue.SPRING)
    count = control.whole("elements")
    rows = read_until(stream, catalogue.SPRING, count, claim(control, "elements"), _numbers)
    rows = _generate(rows, nodes.xyz)
    by_name = {name: referred(rows, name, len(nodes), "node", optional=name in "jkl") for name in "nijkl"}
    named = np.column_stack(list(by_name.values()))
    given, by_two_lines = rows.reals("j", "k", "l") != 0, rows["j"] != 0
    partial = given.any(axis=1) & ~given.all(axis=1) & (by_name["n"] != NONE)
    rows.refuse(
        partial, "j", "E207", lambda r: f"{name_of(rows, r)} needs all of J, K and L, or none of them"
    )
    held, i, j, k, m = at(nodes.xyz, named.T)
    rows.refuse(
        np.where(by_two_lines, sine(j - i, m - k) < PARALLEL, (held == i).all(axis=1)) & ~partial,
        "i",
        "E207",
        lambda r: (
            f"{name_of(rows, r)} has no direction: "
            + ("the lines I-J and K-L are parallel" if by_two_lines[r] else "N and I are at the same point")
        ),
    )
    acts = rows.reals("translation", "rotation") != 0
    idle = ~acts.any(axis=1)
    rows.remark(idle, "translation", "W204", "spring", "both flags are 0, so nothing is held by {}")
    blank = rows["stiffness"] == 0
    rows.remark(blank, "stiffness", "N201", "spring", "the stiffness is the default, 1e10, for {}")
    stiffness = np.where(blank, DEFAULT_STIFFNESS, rows["stiffness"])
    return SpringGroup(named, np.array(factors), acts, rows.reals("displacement", "turn"), stiffness)


def _steps(rows: Rows) -> tuple[Ints, Bools]:
    """The springs that each card stands for, and where its increment does not lead to the next card."""
    node, increment = rows.whole("n"), rows.whole("increment")
    steps, rest = np.divmod(np.diff(node, append=node[-1:]), np.where(increment == 0, 1, increment))
    uneven = (increment != 0) & ((rest != 0) | (steps < 0))
    return np.where((increment == 0) | uneven, 1, np.maximum(steps, 1)), uneven


def _numbers(rows: Rows) -> Floats:
    """The number of each card's first spring."""
    steps = _steps(rows)[0].astype(float)
    return np.cumsum(steps) - steps + 1


def _generate(rows: Rows, xyz: Floats) -> Rows:
    """A row for each spring, with those between a card and the next generated from it."""
    steps, uneven = _steps(rows)
    node, increment = rows.whole("n"), rows.whole("increment")
    rows.refuse(
        uneven,
        "increment",
        "E205",
        lambda r: f"steps of {increment[r]} do not lead from node {node[r]} to the next card's {node[r + 1]}",
    )
    owner, step = expand_counts(steps)
    rows = rows.take(owner)
    rows.columns["number"] = np.arange(1.0, len(rows) + 1)
    shift = step * increment[owner]

    def line_to(held: Floats, start: Floats) -> Floats:
        ends = np.nan_to_num([held, start]).astype(np.int64) - 1
        ends[(ends < 0) | (ends >= len(xyz))] = NONE
        return unit(at(xyz, ends[0]) - at(xyz, ends[1]))

    # Where I alone gives the direction, I steps with N or stays, whichever keeps that direction.
    first = line_to(rows["n"], rows["i"])
    rows["n"][:] += shift
    stepping, staying = (
        np.linalg.norm(line_to(rows["n"], start) - first, axis=1) for start in (rows["i"] + shift, rows["i"])
    )
    by_line = (step > 0) & (rows["j"] == 0)
    rows["i"][:] += np.where(by_line & (stepping < PARALLEL), shift, 0)
    rows.refuse(
        by_line & ~(stepping < PARALLEL) & (staying >= PARALLEL),
        "increment",
        "E205",
        lambda r: f"generated {name_of(rows, r)} would not have the direction of this card's",
        "give the direction by I, J, K and L, or write a card for each spring",
    )
    return rows


def _write(punch: Punch, group: SpringGroup, nodes: Nodes) -> None:
    if not group.stiffness.all():
        raise ValueError("no card can give a spring no stiffness, as 0 means the default")
    punch.card(catalogue.SPRING_CONTROL, type=CARDS.code, elements=len(group))
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    punch.table(
        catalogue.SPRING,
        **by_field("nijkl", group.nodes + 1),
        **by_field(("translation", "rotation"), group.acts),
        **by_field(("displacement", "turn"), group.imposed),
        stiffness=group.stiffness,
    )


CARDS = GroupCards(7, SpringGroup, catalogue.SPRING_CONTROL, _read, _write)
