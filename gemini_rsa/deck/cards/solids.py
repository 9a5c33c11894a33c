"""The cards of bricks and solids."""

from gemini_rsa.deck.cards.card import ANY, Field, Kind, Range
from gemini_rsa.deck.cards.catalogue import (
    AMOUNT,
    COUNT,
    ELEMENT_COUNT,
    ELEMENT_TYPE,
    MATERIAL_NUMBER,
    NUMBER,
    POISSON,
    POSITIVE,
    RECALLED,
    SEEN,
    STEP_NOTE,
    SWITCH,
    define,
    integer,
    integers,
    one_of,
    real,
    reals,
)

PRESSURE, HYDROSTATIC = 1, 2  # the kinds of load set

NODES = tuple(f"node_{number}" for number in range(1, 22))
CORNER_NODES = NODES[:8]
LOAD_SETS = ("set_a", "set_b", "set_c", "set_d")
MODULI = ("e1", "e2", "e3", "nu12", "nu13", "nu23")
SHEAR_AND_EXPANSION = ("g12", "g13", "g23", "alpha1", "alpha2", "alpha3")
CORNER_PRESSURES = ("p1", "p2", "p3", "p4")
FLUID_SURFACE = ("surface_x", "surface_y", "surface_z")
FLUID_BELOW = ("below_x", "below_y", "below_z")
SET_POINTS = tuple(f"point_{number}" for number in range(1, 8))

MANUAL = "the SAP IV User's Guide (Naval Civil Engineering Laboratory UG-0026, DTIC AD-A266907)"
_CHECK = f"Check them against {MANUAL}."
_SET_ID = integer("id", 1, "set number", NUMBER)
_FACE = Range("from 1 to 6", 1, 6)
_FACE_OR_NONE = Range("from 0 to 6", 0, 6)
_ORDER = Range("2, 3 or 4", choices=(0, 2, 3, 4))
_NODE_COUNT = Range("from 8 to 21", choices=(0, *range(8, 22)))


def _load_sets(admits: Range, note: str = "") -> list[Field]:
    return [
        integer(name, 61 + 2 * n, f"load set for case {'ABCD'[n]}", admits, note, width=2)
        for n, name in enumerate(LOAD_SETS)
    ]


# fmt: off
BRICK_CONTROL = define(
    "brick-control", "brick control card", SEEN,
    ELEMENT_TYPE, ELEMENT_COUNT, integer("materials", 11, "number of materials", NUMBER),
    integer("sets", 16, "number of load sets", COUNT),
    note="Type 5. Then come the materials, the load sets, the gravity card, five load factor cards (pressure, "
    "thermal, gravity X, Y, Z) and the elements. The order of loads, the axes and the signs are recalled. " + _CHECK,
)
BRICK_MATERIAL = define(
    "brick-material", "brick material card", SEEN,
    MATERIAL_NUMBER, real("e", 6, "modulus E", POSITIVE),
    real("poisson", 16, "Poisson's ratio", POISSON, "below 0.5"),
    real("weight", 26, "weight density", AMOUNT), real("expansion", 36, "thermal coefficient"),
)
BRICK_LOAD_SET = define(
    "brick-load-set", "brick load set card", SEEN,
    _SET_ID, integer("kind", 6, "kind of load", one_of(PRESSURE, HYDROSTATIC), "1 uniform, 2 hydrostatic"),
    real("load", 11, "load, or the fluid's weight density"), real("surface", 21, "Y of the fluid's surface"),
    integer("face", 31, "face", _FACE),
    note="Faces 1 to 6 have nodes 1 2 6 5, 4 3 7 8, 3 7 6 2, 4 8 5 1, 8 5 6 7 and 4 1 2 3. A positive uniform load "
    "pulls on faces 1, 3 and 5 and pushes on the others (weakly recalled). A fluid pushes, below its surface only.",
)
BRICK_GRAVITY = define(
    "brick-gravity", "gravity card", SEEN,
    real("g", 1, "g", AMOUNT, "mass is weight over g; needed if there is weight"),
)
BRICK = define(
    "brick", "brick card", SEEN,
    integer("number", 1, "element number", NUMBER), *integers(CORNER_NODES, 6, "node {}", NUMBER),
    integer("order", 46, "order of integration", Range("2, 3 or 4, of either sign", choices=(0, 2, 3, 4, -2, -3, -4)),
            "default that of the brick before, or 2. Each brick's own stiffness is computed, whatever the sign"),
    integer("material", 51, "material", NUMBER), integer("increment", 56, "increment", note=STEP_NOTE),
    *_load_sets(ANY, "a negative one is not passed on to generated bricks"),
    integer("face_1", 69, "first face for stresses", _FACE_OR_NONE, "the centre is always given", width=1),
    integer("face_2", 70, "second face for stresses", _FACE_OR_NONE, width=1),
    real("temperature", 71, "stress-free temperature"),
    note="Nodes 1-4 go round a face, counter-clockwise seen from the side of 5-8, which lie opposite them in order. "
    "A wedge repeats nodes, as in 1 2 3 3 5 6 7 7.",
)
SOLID_CONTROL = define(
    "solid-control", "solid control card", RECALLED,
    ELEMENT_TYPE, ELEMENT_COUNT, integer("materials", 11, "number of materials", NUMBER),
    integer("points", 16, "most temperature points", COUNT, "unused"),
    integer("axis_sets", 21, "number of axis sets", COUNT), integer("load_sets", 26, "number of load sets", COUNT),
    integer("maxnod", 31, "MAXNOD", _NODE_COUNT, "the most nodes of an element; default 21"),
    integer("point_sets", 36, "number of stress point sets", COUNT),
    integer("order_rs", 41, "order of integration in r and s", _ORDER,
            "default 2; raised to 3 along edges with nodes"),
    integer("order_t", 46, "order of integration in t", _ORDER, "likewise"),
    note="Type 8. Then come the materials, the axis sets, the load sets, the stress point sets, five load factor "
    "cards (gravity X, Y, Z, thermal, pressure) and the elements. " + _CHECK,
)
SOLID_MATERIAL = define(
    "solid-material", "solid material card", RECALLED,
    MATERIAL_NUMBER, integer("points", 6, "number of temperatures", COUNT, "default 1"),
    real("weight", 11, "weight density", AMOUNT), real("mass", 21, "mass density", AMOUNT, "default weight/386.4"),
    Field("label", 31, 66, Kind.TEXT, "label"),
    note="The next two cards follow it for each temperature, rising.",
)
SOLID_MODULI = define(
    "solid-moduli", "solid moduli card", RECALLED,
    real("temperature", 1, "temperature"), *reals(MODULI[:3], 11, "modulus {}", POSITIVE),
    real("nu12", 41, "ν12", note="the contraction along 2 over the extension along 1, under stress along 1"),
    real("nu13", 51, "ν13"), real("nu23", 61, "ν23"),
)
SOLID_SHEAR = define(
    "solid-shear", "solid shear and expansion card", RECALLED,
    *reals(SHEAR_AND_EXPANSION[:3], 1, "shear modulus {}", POSITIVE),
    real("alpha1", 31, "α1"), real("alpha2", 41, "α2"), real("alpha3", 51, "α3"),
)
AXIS_SET = define(
    "solid-axes", "axis set card", RECALLED, _SET_ID, *integers("ijk", 6, "{} node", NUMBER),
    note="The material's axis 1 runs from I to J, axis 2 is normal to it toward K, and 3 = 1 × 2.",
)
SOLID_LOAD_SET = define(
    "solid-load-set", "solid load set card", RECALLED,
    _SET_ID, integer("face", 6, "face", _FACE, "+r, −r, +s, −s, +t or −t"),
    integer("kind", 11, "kind of load", one_of(0, PRESSURE, HYDROSTATIC), "1 pressure (the default), 2 hydrostatic"),
    note="One of the next two cards follows it.",
)
SOLID_PRESSURE = define(
    "solid-pressure", "corner pressure card", RECALLED, *reals(CORNER_PRESSURES, 1, "pressure {}"),
    note="It pushes. A blank or 0 takes P1. The corners of faces 1 to 6 are nodes 1 4 8 5, 2 3 7 6, 1 5 6 2, "
    "4 8 7 3, 1 2 3 4 and 5 6 7 8, in that order (weakly recalled).",
)
SOLID_FLUID = define(
    "solid-fluid", "fluid card", RECALLED,
    real("weight", 1, "weight density"), *reals(FLUID_SURFACE, 11, "{} of a point on the surface"),
    *reals(FLUID_BELOW, 41, "{} of a point straight below it"),
)
POINT_SET = define(
    "solid-points", "stress point set card", RECALLED,
    integer("point_1", 1, "point 1", Range("from 1 to 27", 1, 27), "1-20 the nodes, 21 the centre, 22-27 the faces"),
    *integers(SET_POINTS[1:], 6, "point {}", Range("from 0 to 27", 0, 27)),
    note="The centre is always given.",
)
SOLID = define(
    "solid", "solid card", RECALLED,
    integer("number", 1, "element number", NUMBER),
    integer("nodes", 6, "number of nodes", _NODE_COUNT, "as many as its node cards list; default MAXNOD"),
    integer("geometry", 11, "number of nodes for geometry", _NODE_COUNT,
            "only checked: every node shapes the element"),
    integer("material", 16, "material", NUMBER),
    integer("axis_set", 21, "axis set", COUNT, "default the global axes"),
    integer("point_set", 26, "stress point set", COUNT), real("temperature", 31, "stress-free temperature"),
    integer("increment", 41, "increment", note=STEP_NOTE),
    integer("order_rs", 46, "order of integration in r and s", _ORDER, "default the control card's"),
    integer("order_t", 51, "order of integration in t", _ORDER, "likewise"),
    integer("same", 56, "same stiffness flag", SWITCH, "unused: each solid's own is computed"),
    *_load_sets(COUNT),
    note="Its node cards follow it.",
)
SOLID_NODES = define(
    "solid-nodes", "solid node card", RECALLED,
    *integers(CORNER_NODES, 1, "node {}", NUMBER), *integers(NODES[8:16], 41, "node {}", COUNT),
    note="In r, s and t, nodes 1-4 are at (+,+,+), (−,+,+), (−,−,+) and (+,−,+), and 5-8 the same at t = −1: the "
    "mirror of a brick's order. Nodes 9-16 are blank here, unless the deck splits its nodes 16 and 5.",
)
SOLID_EDGE_NODES = define(
    "solid-edge-nodes", "edge node card", RECALLED, *integers(NODES[8:], 1, "node {}", COUNT),
    note="If MAXNOD is above 8. Nodes 9-12 are on edges 1-2, 2-3, 3-4 and 4-1; 13-16 likewise on 5-8; 17-20 on "
    "1-5, 2-6, 3-7 and 4-8; and 21 is the centre. 0 is no node.",
)
SOLID_LAST_NODES = define(
    "solid-last-nodes", "card of nodes 17 to 21", RECALLED, *integers(NODES[16:], 1, "node {}", COUNT),
    note="In place of the edge node card, if any solid node card of the group has a node past column 40 (weakly "
    "recalled).",
)
# fmt: on
