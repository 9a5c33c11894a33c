"""The cards of membranes, plane elements and shells."""

from gemini_rsa.deck.cards.catalogue import (
    AMOUNT,
    COUNT,
    ELEMENT_COUNT,
    ELEMENT_TYPE,
    MATERIAL_NUMBER,
    NUMBER,
    POSITIVE,
    RECALLED,
    SEEN,
    STEP_NOTE,
    XYZ,
    define,
    integer,
    integers,
    one_of,
    real,
    reals,
)

# fmt: off
_TEMPERATURES = integer("points", 16, "most temperature points", COUNT, "unused")
_MATERIALS = integer("materials", 11, "number of materials", NUMBER)
_COMPATIBLE = integer("compatible", 26, "flag for no incompatible modes", note="not 0 = none")
_THEN = "Then come the materials, four factor cards for cases A to D, and the elements."
_CORNERS = (
    integer("number", 1, "element number", NUMBER), *integers("ijk", 6, "{} node", NUMBER),
    integer("l", 21, "L node", COUNT, "blank, or K again, in a triangle"),
)
_IN_PLANE = (
    *_CORNERS, integer("material", 26, "material", COUNT, "default 1"),
    real("temperature", 31, "stress-free temperature"),
    real("pressure", 41, "pressure", note="on side I-J; positive inward, which is a weak memory"),
    integer("stresses", 51, "stress option", one_of(0, 1, 8, 16, 20),
       "0 or 1 the centre; 8 also the middle of L-I; 16 also of J-K and I-J; 20 also of K-L"),
    integer("increment", 56, "increment", note=STEP_NOTE),
)

MEMBRANE_CONTROL = define(
    "membrane-control", "membrane control card", RECALLED,
    ELEMENT_TYPE, ELEMENT_COUNT, _MATERIALS, _TEMPERATURES,
    integer("idealisation", 21, "kind of analysis", one_of(0, 2), "unused: a membrane is in plane stress"), _COMPATIBLE,
    note=f"Type 3. {_THEN} All but the element cards are those of type 4.",
)
MEMBRANE = define(
    "membrane", "membrane card", RECALLED, *_IN_PLANE, real("thickness", 61, "thickness"),
    note="The nodes go round the element, anywhere in space. Axis 1 runs from I to J.",
)
PLANE_CONTROL = define(
    "plane-control", "plane control card", RECALLED,
    ELEMENT_TYPE, ELEMENT_COUNT, _MATERIALS, _TEMPERATURES,
    integer("idealisation", 21, "kind of analysis", one_of(0, 1, 2), "0 axisymmetric, 1 plane strain, 2 plane stress"),
    _COMPATIBLE, note=f"Type 4. {_THEN}",
)
PLANE_MATERIAL = define(
    "plane-material", "membrane or plane material card", RECALLED,
    MATERIAL_NUMBER, integer("points", 6, "number of temperatures", COUNT, "default 1"),
    real("weight", 11, "weight density", AMOUNT), real("mass", 21, "mass density", AMOUNT),
    real("angle", 31, "angle β", note="in degrees, to n from Y in type 4; in type 3 from side I-J, a weak memory"),
    note="The next two cards follow for each temperature, rising. Axes n and s are in the plane; t is normal to it.",
)
PLANE_CONSTANTS = define(
    "plane-constants", "card of elastic constants", RECALLED,
    real("temperature", 1, "temperature"), real("e_n", 11, "En", POSITIVE), real("e_s", 21, "Es", POSITIVE),
    real("e_t", 31, "Et", AMOUNT, "unused in plane stress"),
    real("nu_ns", 41, "νns", note="we take the strain along s as −νns σn/En; the old program may have divided by Es"),
    real("nu_nt", 51, "νnt"), real("nu_st", 61, "νst"), real("g_ns", 71, "Gns", POSITIVE),
)
PLANE_EXPANSION = define(
    "plane-expansion", "card of thermal coefficients", RECALLED,
    real("alpha_n", 1, "αn"), real("alpha_s", 11, "αs"), real("alpha_t", 21, "αt"),
)
PLANE_FACTORS = define(
    "plane-factors", "membrane or plane factor card", RECALLED,
    real("thermal", 1, "thermal factor"), real("pressure", 11, "pressure factor"), *reals(XYZ, 21, "gravity {}"),
    note="Each load's share in one element load case. A gravity factor multiplies weight.",
)
PLANE = define(
    "plane", "plane card", RECALLED, *_IN_PLANE, real("thickness", 61, "thickness", note="in plane stress only"),
    note="In the Y-Z plane, with the nodes counter-clockwise from Y toward Z. Plane strain is for a thickness of 1. "
    "If the group is axisymmetric, Y is the radius, Z is the axis, and stiffness, mass and loads are for one radian.",
)
SHELL_CONTROL = define(
    "shell-control", "shell control card", SEEN, ELEMENT_TYPE, ELEMENT_COUNT, _MATERIALS,
    note="Type 6. Then come two cards for each material, five load factor cards (pressure, thermal, X, Y, Z) and "
    "the elements. A factor for X, Y or Z is an acceleration: it multiplies mass.",
)
SHELL_MATERIAL = define(
    "shell-material", "first shell material card", f"{RECALLED}; the other layout is {SEEN}",
    integer("id", 1, "material number", NUMBER, width=10),
    real("early_mass", 11, "mass density of the other layout", AMOUNT),
    real("early_alpha", 21, "αx of the other layout"),
    real("mass", 31, "mass density"), real("alpha_x", 41, "αx"), real("alpha_y", 51, "αy"), real("alpha_xy", 61, "αxy"),
    note="If columns 11-30 hold anything but zeros, the four values are read from columns 11-50 instead.",
)
SHELL_ELASTICITY = define(
    "shell-elasticity", "second shell material card", SEEN,
    real("cxx", 1, "Cxx", POSITIVE), real("cxy", 11, "Cxy"), real("cxs", 21, "Cxs"), real("cyy", 31, "Cyy", POSITIVE),
    real("cys", 41, "Cys"), real("gxy", 51, "Gxy", POSITIVE),
    note="The upper triangle of the plane stress matrix, in the element's axes. If it is isotropic, "
    "Cxx = Cyy = E/(1 − ν²), Cxy = ν Cxx and Gxy = E/2(1 + ν).",
)
SHELL = define(
    "shell", "shell card", f"{SEEN}; axes and signs are {RECALLED}",
    *_CORNERS, integer("o", 26, "O node", COUNT, "a centre node, which is checked and unused"),
    integer("material", 31, "material", COUNT, "default 1"), integer("increment", 36, "increment", note=STEP_NOTE),
    real("thickness", 41, "thickness"), real("pressure", 51, "pressure", note="along +z, which is a weak memory"),
    real("heating", 61, "mean temperature change"), real("gradient", 71, "temperature gradient", note="along +z"),
    note="x runs from the middle of L-I to the middle of J-K, and in a triangle from I to J. The nodes go "
    "counter-clockwise about z.",
)
# fmt: on
