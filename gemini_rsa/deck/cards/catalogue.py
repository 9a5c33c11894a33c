"""Every card. This table drives reading, writing, error messages and docs/cards.md."""

from collections.abc import Iterable
from math import nextafter

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.cards.card import ANY, Card, Field, Kind, Range

DOCUMENTED, SAP_IV, RECONSTRUCTED, OURS = "documented", "SAP IV", "reconstructed", "ours"
SEEN, RECALLED = "seen", "recalled"

NUMBER = Range("1 or more", 1)
COUNT = Range("0 or more", 0)
SWITCH = Range("0 or 1", choices=(0, 1))
AMOUNT = Range("0 or more", 0, code="E113")
POSITIVE = Range("above 0", nextafter(0, 1), code="E113")
POISSON = Range("above -1 and at most 0.5", nextafter(-1, 0), 0.5)
DAMPING = Range("from 0 to below 1", 0, nextafter(1, 0), code="E114", hint="write 5 % as 0.05")
POINT_COUNT = Range("2 or more", 2)

FREEDOM_CODES = ("code_x", "code_y", "code_z", "code_rx", "code_ry", "code_rz")
XYZ = ("x", "y", "z")
LOAD_VALUES = (*XYZ, "rx", "ry", "rz")
END_FORCES = ("r1", "r2", "r3", "m1", "m2", "m3")
CASES = ("a", "b", "c", "d")
FIXED_END_SETS = ("set_a", "set_b", "set_c", "set_d")

BY_NAME: dict[str, Card] = {}


def define(name: str, title: str, known: str, *fields: Field, note: str = "") -> Card:
    BY_NAME[name] = Card(name, title, known, fields, note)
    return BY_NAME[name]


def integer(name: str, first: int, label: str, admits: Range = ANY, note: str = "", width: int = 5) -> Field:
    return Field(name, first, first + width - 1, Kind.INTEGER, label, admits, note)


def real(name: str, first: int, label: str, admits: Range = ANY, note: str = "") -> Field:
    return Field(name, first, first + 9, Kind.REAL, label, admits, note)


def integers(names: Iterable[str], first: int, label: str, admits: Range = ANY) -> list[Field]:
    return [integer(name, first + 5 * n, _labelled(label, name), admits) for n, name in enumerate(names)]


def reals(names: Iterable[str], first: int, label: str, admits: Range = ANY) -> list[Field]:
    return [real(name, first + 10 * n, _labelled(label, name), admits) for n, name in enumerate(names)]


def _labelled(label: str, name: str) -> str:
    return label.format(name.rpartition("_")[2].upper())


def list_of_reals(label: str, admits: Range) -> list[Field]:
    return reals((f"value_{n}" for n in range(1, 9)), 1, label, admits)


def one_of(*choices: int) -> Range:
    return Range(f"{', '.join(map(str, choices[:-1]))} or {choices[-1]}", choices=choices)


def up_to(most: int, least: int = 0) -> Range:
    return Range(f"from {least} to the limit of {most:,}", least, most)


# fmt: off
MASTER = define(
    "master", "master card", SAP_IV,
    integer("numnp", 1, "NUMNP", NUMBER, "nodes"),
    integer("neltyp", 6, "NELTYP", up_to(limits.GROUPS, 1), "element groups"),
    integer("ll", 11, "LL", up_to(limits.LOAD_CASES), "static load cases; above 0 in a dynamic problem is ours"),
    integer("nf", 16, "NF", up_to(limits.MODES), "modes"),
    integer("ndyn", 21, "NDYN", note="0 static, 1 eigenvalues, 3 also a response spectrum, -3 a restart"),
    integer("modex", 26, "MODEX", SWITCH, "1 = check only"),
    integer("nad", 31, "first solver hint", note="unused"),
    integer("keqb", 36, "second solver hint", note="unused"),
    note="It follows the heading, which is any text in columns 1-80.",
)
NODE = define(
    "node", "node card", SAP_IV,
    Field("cylindrical", 1, 1, Kind.MARK, "cylindrical mark", words=("C",),
          note="the reals are R, Y and an angle in degrees: x = R sin, z = R cos"),
    integer("node", 1, "node number", NUMBER),
    Field("print", 6, 6, Kind.MARK, "print flag", words=("A", "B", "C"), note="unused"),
    *integers(FREEDOM_CODES, 6, "code for {}", Range("-1 or more", -1)),
    *reals(XYZ, 36, "{}"),
    integer("kn", 66, "KN", note="generate a node every KN numbers on the straight line from the card before, "
       "with that card's codes"),
    real("temperature", 71, "temperature"),
    note="In any order, ending with node NUMNP. A code is 0 for free, 1 for fixed, -1 for fixed here and on "
    "the following cards until one gives 1, and above 1 for slaved to that node. A slaved rotation equals "
    "its master's. A slaved translation is the master's plus its rotation × the offset.",
)
FACTORS = define(
    "factors", "load factor card", SAP_IV, *reals(CASES, 1, "share in case {}"),
    note="One load's share in element load cases A to D.",
)

ELEMENT_TYPE = integer("type", 1, "element type")
ELEMENT_COUNT = integer("elements", 6, "number of elements", NUMBER)
MATERIAL_NUMBER = integer("id", 1, "material number", NUMBER)
_SECTION_ID = integer("id", 1, "section number", NUMBER)
STEP_NOTE = "for elements generated from this card; default 1"

TRUSS_CONTROL = define(
    "truss-control", "truss control card", SAP_IV,
    ELEMENT_TYPE, ELEMENT_COUNT, integer("materials", 11, "number of materials", NUMBER),
    note="Type 1. Then come the materials, four load factor cards (gravity X, Y, Z, thermal) and the elements.",
)
TRUSS_MATERIAL = define(
    "truss-material", "truss material card", SAP_IV,
    MATERIAL_NUMBER, real("e", 6, "modulus E", POSITIVE), real("expansion", 16, "thermal coefficient"),
    real("mass", 26, "mass density", AMOUNT), real("area", 36, "area", AMOUNT),
    real("weight", 46, "weight density", AMOUNT),
)
TRUSS = define(
    "truss", "truss card", SAP_IV,
    integer("number", 1, "element number", NUMBER), *integers("ij", 6, "{} node", NUMBER),
    integer("material", 16, "material", NUMBER), real("temperature", 21, "stress-free temperature"),
    integer("increment", 31, "increment", note=STEP_NOTE),
)
BEAM_CONTROL = define(
    "beam-control", "beam control card", SAP_IV,
    ELEMENT_TYPE, ELEMENT_COUNT, integer("sections", 11, "number of sections", NUMBER),
    integer("sets", 16, "number of fixed-end sets", COUNT), integer("materials", 21, "number of materials", NUMBER),
    note="Type 2. Then come the materials, the sections, three load factor cards (gravity X, Y, Z), the "
    "fixed-end sets and the elements.",
)
BEAM_MATERIAL = define(
    "beam-material", "beam material card", SAP_IV,
    MATERIAL_NUMBER, real("e", 6, "modulus E", POSITIVE), real("poisson", 16, "Poisson's ratio", POISSON),
    real("mass", 26, "mass density", AMOUNT), real("weight", 36, "weight density", AMOUNT),
)
BEAM_SECTION = define(
    "beam-section", "beam section card", SAP_IV,
    _SECTION_ID, real("area", 6, "area", AMOUNT),
    real("shear_2", 16, "shear area 2", AMOUNT, "goes with I3; 0 = no shear strain"),
    real("shear_3", 26, "shear area 3", AMOUNT, "goes with I2; 0 = no shear strain"),
    *reals(("j", "i2", "i3"), 36, "{}", AMOUNT),
)
FIXED_END_I = define(
    "fixed-end-i", "first card of a fixed-end set", SAP_IV,
    integer("id", 1, "set number", NUMBER), *reals(END_FORCES, 6, "{} at I"),
)
FIXED_END_J = define("fixed-end-j", "second card of a fixed-end set", SAP_IV, *reals(END_FORCES, 6, "{} at J"))
BEAM = define(
    "beam", "beam card", SAP_IV,
    integer("number", 1, "element number", NUMBER), *integers("ijk", 6, "{} node", NUMBER),
    integer("material", 21, "material", NUMBER), integer("section", 26, "section", NUMBER),
    *integers(FIXED_END_SETS, 31, "fixed-end set for case {}", COUNT),
    Field("release_i", 51, 56, Kind.DIGITS, "releases at I", note="for R1 R2 R3 M1 M2 M3; 1 = released"),
    Field("release_j", 57, 62, Kind.DIGITS, "releases at J"),
    integer("increment", 63, "increment", note=f"{STEP_NOTE}. I and J step, and K stays", width=8),
    note="Axis 1 runs from I to J, axis 2 is normal to it toward node K, and 3 = 1 × 2.",
)
SPRING_CONTROL = define(
    "spring-control", "spring control card", SAP_IV, ELEMENT_TYPE, ELEMENT_COUNT,
    note="Type 7. Then come one load factor card (imposed movement) and the springs.",
)
SPRING = define(
    "spring", "spring card", SAP_IV,
    *integers("ni", 1, "{} node", NUMBER), *integers("jkl", 11, "{} node", COUNT),
    integer("translation", 26, "translation flag", SWITCH), integer("rotation", 31, "rotation flag", SWITCH),
    integer("increment", 36, "increment", note="if not 0, generate a spring of the same direction every so many "
       "nodes, up to the next card's N"),
    real("displacement", 41, "imposed displacement"), real("turn", 51, "imposed rotation"),
    real("stiffness", 61, "stiffness", AMOUNT, "default 1e10"),
    note="It ties N to the ground along or about the line from I to N or, if J is given, (I→J) × (K→L).",
)
PIPE_CONTROL = define(
    "pipe-control", "pipe control card", SAP_IV,
    ELEMENT_TYPE, ELEMENT_COUNT, integer("materials", 11, "number of materials", NUMBER),
    integer("points", 16, "most temperature points", COUNT, "unused"),
    integer("sections", 21, "number of sections", NUMBER), integer("branches", 26, "number of branch nodes", COUNT),
    integer("tangents", 31, "most tangents at a branch", COUNT, "unused"),
    integer("no_axial", 36, "axial strain flag", SWITCH, "1 = no axial strain in bends"),
    note="Type 12. Then come the materials, the sections, any branch nodes, five load factor cards (gravity "
    "X, Y, Z, thermal, pressure) and the elements.",
)
PIPE_MATERIAL = define(
    "pipe-material", "pipe material card", SAP_IV,
    MATERIAL_NUMBER, integer("points", 6, "number of temperatures", COUNT, "default 1"),
    Field("label", 11, 46, Kind.TEXT, "label"),
)
PIPE_PROPERTIES = define(
    "pipe-properties", "pipe temperature card", SAP_IV,
    real("temperature", 1, "temperature"), real("e", 11, "modulus E", POSITIVE),
    real("poisson", 21, "Poisson's ratio", POISSON), real("expansion", 31, "thermal coefficient"),
    note="One for each temperature of the material, rising.",
)
PIPE_SECTION = define(
    "pipe-section", "pipe section card", SAP_IV,
    _SECTION_ID, real("diameter", 6, "outside diameter", POSITIVE), real("wall", 16, "wall", POSITIVE),
    real("shear", 26, "shear factor", AMOUNT, "area over shear area; default computed"),
    real("weight", 36, "weight per length", AMOUNT),
    real("mass", 46, "mass per length", AMOUNT, "default weight/386.4"),
    Field("label", 56, 73, Kind.TEXT, "label"),
)
BRANCHES = define(
    "branches", "branch node card", SAP_IV,
    *integers((f"value_{n}" for n in range(1, 11)), 1, "branch node", NUMBER), note="Checked and unused.",
)
PIPE = define(
    "pipe", "pipe card", SAP_IV,
    integer("number", 1, "element number", NUMBER, width=4),
    Field("shape", 5, 5, Kind.WORD, "shape", words=("T", "B"), note="tangent (the default) or bend"),
    *integers("ij", 6, "{} node", NUMBER), integer("material", 16, "material", NUMBER),
    integer("section", 21, "section", NUMBER), real("temperature", 26, "stress-free temperature"),
    real("pressure", 36, "pressure"), *reals(XYZ, 46, "{} of a tangent's axis 2"),
    integer("increment", 76, "increment", note=STEP_NOTE),
    note="A tangent's default axis 2 is in the vertical plane toward +Y, or Z if it runs along Y. On a bend, "
    "axis 1 follows the arc and axis 2 points to the centre.",
)
BEND = define(
    "bend", "bend card", SAP_IV,
    real("radius", 1, "radius", POSITIVE),
    Field("point", 14, 15, Kind.WORD, "kind of point", Range("CC or TI", 1), words=("CC", "TI"),
          note="the centre, or where the tangents meet"),
    *reals(XYZ, 16, "{} of the point"),
    real("tolerance", 46, "tolerance", AMOUNT, "as a share of the wall; default 0.1"),
    note="It follows each pipe card of shape B.",
)
LOAD_COUNT = define(
    "load-count", "card that counts the masses and loads", RECONSTRUCTED,
    integer("count", 1, "number of mass and load cards", COUNT), note="Plain SAP IV decks have none.",
)
LOAD = define(
    "load", "mass or load card", SAP_IV,
    integer("node", 1, "node", COUNT), integer("case", 6, "load case", COUNT, "0 = masses and rotary inertias"),
    *reals(LOAD_VALUES, 11, "value for {}"),
    note="Cards on the same node and case add up. In a plain SAP IV deck, a card with node 0 ends them.",
)
LOAD_CASE = define(
    "load-case", "load-case card", SAP_IV, *reals(CASES, 1, "multiplier of case {}"),
    note="One for each of the LL static cases. A dynamic SAP IV deck has one, blank.",
)
EIGEN = define(
    "eigen", "eigen card", SAP_IV,
    integer("print", 1, "print flag", note="unused"),
    integer("skip_sturm", 6, "Sturm flag", SWITCH, "1 = skip the check"),
    integer("iterations", 11, "iteration limit", COUNT, "unused"),
    real("tolerance", 16, "tolerance", Range("from 0 to 1", 0, 1), "unused"),
    real("cutoff", 26, "cutoff", AMOUNT, "in Hz: no mode above it is wanted; 0 = none"),
)
CONTROL = define(
    "control", "spectrum control card (1)", f"{RECONSTRUCTED}; NABS is {DOCUMENTED}",
    integer("spectra", 1, "number of spectra", up_to(limits.SPECTRA)),
    integer("each_mode", 6, "damping flag", SWITCH, "1 = a damping for each mode"),
    *integers(XYZ, 11, "spectrum for {}", COUNT),
    integer("interpolation", 26, "interpolation", SWITCH, "0 linear in period, 1 log-log"),
    integer("print", 51, "print flag", note="unused"),
    integer("nabs", 56, "NABS", COUNT, "0 SRSS, 1 grouping, 2 ten percent, 3 double sum without signs (NRC), "
       "4 double sum with signs, above 4 absolute sum"),
)
RULES = define(
    "rules", "combination card (1a)", DOCUMENTED,
    integer("icorr", 1, "ICORR", one_of(0, 1, 2, 3, 99),
       "0 Gupta-Cordero, 1 Rosenblueth-Elorduy, 2 Der Kiureghian, 3 exact CQC (ours), 99 read in"),
    integer("iclose", 6, "ICLOSE", SWITCH, "1 = Gupta-Cordero's correction for close modes"),
    integer("irrc", 11, "IRRC", one_of(0, 1, 2, 3, 99),
       "0 none, 1 Gupta-Chen, 2 ASCE 4-86, 3 Lindley-Yow (ours), 99 read in"),
    integer("irrr", 16, "IRRR", SWITCH, "1 = add the residual rigid response"),
    real("dureff", 21, "DUREFF", AMOUNT, "effective duration in seconds"),
    note="Only if NABS is 1 to 4.",
)
MODAL_DAMPING = define(
    "modal-damping", "modal damping card (2)", RECONSTRUCTED, *list_of_reals("modal damping", DAMPING),
    note="One value, or NF values if card 1 asks for them.",
)
SPECTRUM_DAMPING = define(
    "spectrum-damping", "spectrum damping card (3)", RECONSTRUCTED, *list_of_reals("spectrum damping", DAMPING),
    note="A value for each spectrum.",
)
SPECTRUM = define(
    "spectrum", "spectrum scale card (4)", f"{RECONSTRUCTED}; columns 36-55 are {OURS}",
    real("abscissa_scale", 1, "abscissa scale", AMOUNT, "default 1"),
    real("ordinate_scale", 11, "ordinate scale", AMOUNT, "default 1"),
    integer("points", 21, "number of points", POINT_COUNT),
    real("unit_factor", 26, "unit factor", AMOUNT, "such as g; default 1"),
    integer("in_hertz", 36, "kind of abscissa", SWITCH, "0 period, 1 Hz"),
    integer("ordinate", 41, "kind of ordinate", one_of(0, 1, 2), "0 acceleration, 1 velocity, 2 displacement"),
    integer("family", 46, "family", COUNT, "spectra of one family above 0 are one motion at several dampings"),
    integer("log_log", 51, "log-log flag", SWITCH, "1 = always log-log, as a design spectrum given by its corners"),
    note="Each spectrum has a heading, this card and its points.",
)
POINT = define(
    "point", "spectrum point", RECONSTRUCTED,
    real("abscissa", 1, "period or frequency", AMOUNT), real("ordinate", 11, "ordinate", AMOUNT),
    note="In rising or in falling order.",
)
CUTOFF_SPECTRA = define(
    "cutoff-spectra", "IFR card (5a)", DOCUMENTED, *integers(XYZ, 1, "IFR for {}", COUNT),
    note="The spectrum that sets the cutoff frequency. Cards 5a to 5e come only if IRRC is not 0 or IRRR is 1.",
)
CUTOFF = define(
    "cutoff", "cutoff card (5b)", DOCUMENTED, *reals(XYZ, 1, "Fr for {}", AMOUNT),
    note="The cutoff frequency in Hz. By default it comes from spectrum IFR, or else it is 33.",
)
F1_SPECTRA = define(
    "f1-spectra", "IF1 card (5c)", DOCUMENTED, *integers(XYZ, 1, "IF1 for {}", COUNT),
    note="The spectrum that sets f1; default 1.",
)
F1 = define("f1", "f1 card (5d)", DOCUMENTED, *reals(XYZ, 1, "f1 for {}", AMOUNT), note="In Hz.")
ZPA = define(
    "zpa", "ZPA card (5e)", DOCUMENTED, *reals(XYZ, 1, "ZPA for {}", AMOUNT),
    note="In model units: no scale applies. The default is Sa at Fr.",
)
CORRELATION = define(
    "correlation", "correlation card (6)", OURS, *list_of_reals("correlation", Range("from -1 to 1", -1, 1)),
    note="If ICORR is 99: the lower triangle with its diagonal, each row starting a new card.",
)
ALPHA = define(
    "alpha", "rigid coefficient card (7)", OURS, *list_of_reals("α", Range("from 0 to 1", 0, 1)),
    note="If IRRC is 99: NF values for each direction that card 1 excites, each starting a new card.",
)
SAP_CONTROL = define(
    "sap4-control", "SAP IV spectrum control card", SAP_IV,
    *reals(XYZ, 1, "factor for {}"),
    integer("ordinate", 31, "kind of ordinate", SWITCH, "0 displacement, 1 acceleration"),
    note="In a plain SAP IV deck, in place of cards 1 to 7. Then come a heading, the next card and the points.",
)
SAP_SPECTRUM = define(
    "sap4-spectrum", "SAP IV spectrum scale card", SAP_IV,
    integer("points", 1, "number of points", POINT_COUNT), real("ordinate_scale", 6, "scale", AMOUNT, "default 1"),
)
# fmt: on
