"""Node cards: codes, cylindrical input, generation and slaved freedoms."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.rows import Rows, read_until, repeats
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.model.arrays import DOF_NAMES, Bools, Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes
from gemini_rsa.model.wording import listed

_SAME_POINT = 1e-6  # of the model's size: a typed node may be rounded where a generated one is not


def expand_counts(counts: Ints) -> tuple[Ints, Ints]:
    """For `counts[k]` items from each k: every item's k, and its place among them from 0."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def read_nodes(stream: CardStream, count: int) -> tuple[Nodes, Rows]:
    """The nodes, and the card that each comes from."""
    known_errors = len(stream.errors)
    rows = read_until(stream, catalogue.NODE, count, f"NUMNP is {count}", lambda rows: rows["node"])
    beyond = rows["node"] > count
    rows.refuse(beyond, "node", "E203", lambda r: f"this is node {rows['node'][r]:.0f}, but NUMNP is {count}")
    rows = rows.take(rows["node"] <= count)
    number, codes = rows.whole("node"), _codes(rows)
    values = np.column_stack([_positions(rows), rows["temperature"]])

    # Cards come before generated nodes, so that a node's own card is the one that counts.
    last, step = expand_counts(_generated(rows, count))
    made = number[last - 1] + (step + 1) * rows.whole("kn")[last]
    covered, span = (made - number[last - 1])[:, None], (number[last] - number[last - 1])[:, None]
    values = np.vstack([values, values[last - 1] + (values[last] - values[last - 1]) * covered / span])
    codes, number = np.vstack([codes, codes[last - 1]]), np.concatenate([number, made])
    origin = np.concatenate([np.arange(len(rows)), last])

    defined, first = np.unique(number, return_index=True)
    entry = np.full(count, NONE)
    entry[defined - 1] = first
    xyz, temperature = np.hsplit(values, [len(catalogue.XYZ)])
    changed = _differ(entry[number - 1], xyz, temperature, codes)
    _refuse_repeats(rows, origin, number, changed, entry[number - 1])
    missing = np.flatnonzero(entry == NONE)
    sound = len(stream.errors) == known_errors
    if len(missing) and (sound or stream.errors[-1].code == "E201"):
        hint = f"every node up to NUMNP needs a card or KN to generate it, and node {count} must come last"
        stream.add("E202", f"no card defines {listed(missing + 1, 'node')}", rows.place(len(rows) - 1), hint)
        if stream.fits(catalogue.NODE, line := stream.next_filled(stream.at)) and len(stream.text(line)) > 40:
            stream.stop()
    xyz, temperature, codes, rows = xyz[entry], temperature[entry], codes[entry], rows.take(origin[entry])
    xyz[missing], temperature[missing], codes[missing] = np.nan, np.nan, 0
    nodes = Nodes(xyz, np.abs(codes) == 1, _masters(rows, codes), temperature.ravel())
    _refuse_chains(rows, nodes)
    return nodes, rows


def _codes(rows: Rows) -> Ints:
    """With each -1 carried on to the following cards, until one gives 1."""
    codes = np.column_stack([rows.whole(name) for name in catalogue.FREEDOM_CODES])
    latest = np.maximum.accumulate(np.where(np.abs(codes) == 1, np.arange(len(codes))[:, None], 0))
    return np.where((codes == 0) & (np.take_along_axis(codes, latest, 0) == -1), 1, codes)


def _positions(rows: Rows) -> Floats:
    """X, Y and Z. A cylindrical card gives R, Y and θ in degrees: x = R sin θ, z = R cos θ."""
    polar, radius, degrees = rows["cylindrical"] > 0, rows["x"], rows["z"]
    turn = np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])
    turn = np.where(degrees % 90 == 0, turn.round(), turn)  # exact on the axes
    x, z = np.where(polar, radius * turn, [rows["x"], rows["z"]])
    return np.column_stack([x, rows["y"], z])


def _generated(rows: Rows, count: int) -> Ints:
    """How many nodes each card generates between the card before and itself."""
    number, increment = rows.whole("node"), rows.whole("kn")
    span = np.diff(number, prepend=number[0])
    steps, rest = np.divmod(span, np.where(increment == 0, 1, increment))
    uneven = (increment != 0) & ((rest != 0) | (steps < 0))
    rows.refuse(
        uneven,
        "kn",
        "E205",
        lambda r: f"steps of {increment[r]} do not lead from node {number[r - 1]} to node {number[r]}",
    )
    counts = np.where((increment == 0) | uneven, 0, np.maximum(steps - 1, 0))
    if counts.sum() > 3 * count:
        message = f"the cards generate {counts.sum():,} nodes, but NUMNP is {count}"
        rows.stream.fail("E205", message, rows.place(int(counts.argmax()), "kn"))
    return counts


def _differ(first: Ints, xyz: Floats, temperature: Floats, codes: Ints) -> Bools:
    """Which entries have other codes than the `first` of their node or, beyond rounding, other values."""
    changed = (np.abs(codes) != np.abs(codes[first])).any(axis=1)
    for values in (xyz, temperature):
        allowed = _SAME_POINT * np.nan_to_num(np.abs(values)).max()
        changed |= (np.abs(values - values[first]) > allowed).any(axis=1)
    return changed


def _refuse_repeats(rows: Rows, origin: Ints, number: Ints, changed: Bools, first: Ints) -> None:
    """A node may be given again, unchanged, where it starts, ends or lies on a generated line."""
    generates = rows["kn"] != 0
    on_line = (generates | np.roll(generates, -1))[origin]
    lines = rows.stream.numbers
    rows.take(origin).refuse(
        repeats(number) & (changed | ~(on_line | on_line[first])),
        "node",
        "E201",
        lambda r: (
            f"node {number[r]} is {'generated here' if r >= len(rows) else 'defined again'}, "
            f"but line {lines[rows.lines[origin[first[r]]]]} defines it too"
        ),
    )


def _masters(rows: Rows, codes: Ints) -> Ints:
    """The node that each degree of freedom is slaved to, or NONE."""
    count = len(codes)
    for name, code in zip(catalogue.FREEDOM_CODES, codes.T, strict=True):

        def message(row: int, code: Ints = code) -> str:
            return f"node {row + 1} is slaved to node {code[row]}, but the model has {count} nodes"

        rows.refuse(code > count, name, "E203", message)
    return np.where((codes > 1) & (codes <= count), codes - 1, NONE)


def _refuse_chains(rows: Rows, nodes: Nodes) -> None:
    """Refuse a slave that follows a degree of freedom which is itself slaved."""
    slaved = nodes.master != NONE
    slave, freedom = np.nonzero(slaved)
    master = nodes.master[slave, freedom]
    chained = slaved[master, freedom]
    arm = nodes.xyz[slave] - nodes.xyz[master]
    for turn in (1, 2):  # a translation also follows the master's rotations about the other two axes
        lever = arm[np.arange(len(arm)), (freedom - turn) % 3]
        chained |= (freedom < 3) & (np.abs(lever) > 0) & slaved[master, 3 + (freedom + turn) % 3]

    def message(k: int) -> str:
        whom = "itself" if master[k] == slave[k] else f"node {master[k] + 1}, which is itself a slave there"
        return f"{DOF_NAMES[freedom[k]]} of node {slave[k] + 1} is slaved to {whom}"

    rows.take(slave).refuse(chained, "node", "E208", message, "slave each node straight to a free master")
