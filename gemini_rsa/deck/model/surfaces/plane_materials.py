"""The materials of types 3 and 4, and the factor cards that follow them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gemini_rsa.deck.cards import catalogue, surfaces
from gemini_rsa.deck.cards.blanks import read_run
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.punch import Punch, by_field
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import claim, in_order, rows_of
from gemini_rsa.deck.model.surfaces.corners import is_indefinite
from gemini_rsa.elements.surfaces.materials import PlaneOrthotropic
from gemini_rsa.elements.surfaces.plane import InPlaneGroup
from gemini_rsa.model.arrays import Floats

_MATERIAL = ("weight", "mass", "angle")
_CONSTANTS = ("temperature", "e_n", "e_s", "e_t", "nu_ns", "nu_nt", "nu_st", "g_ns")
_EXPANSION = ("alpha_n", "alpha_s", "alpha_t")
_LOADS = ("thermal", "pressure", *catalogue.XYZ)


class MaterialsAndFactors(NamedTuple):
    """As InPlaneGroup has them."""

    materials: Floats
    constants: tuple[Floats, ...]
    factors: Floats


def read_materials_and_factors(
    stream: CardStream, control: CardValues, element: Card, is_plane_stress: bool
) -> MaterialsAndFactors:
    """The last thermal coefficients and the factors may all be blank, so they are read as one run of cards."""
    count, heads, elastic, thermal = control.whole("materials"), [], [], []
    for material in range(count):
        heads.append(stream.read(surfaces.PLANE_MATERIAL, vital=True))
        points, own = heads[-1].whole("points") or 1, []
        for point in range(points):
            own.append(stream.read(surfaces.PLANE_CONSTANTS, vital=True))
            if (material, point) != (count - 1, points - 1):
                follower = surfaces.PLANE_CONSTANTS if point < points - 1 else surfaces.PLANE_MATERIAL
                thermal += read_run(stream, [surfaces.PLANE_EXPANSION], _fits(stream, follower), eager=True)
        elastic.append(rows_of(own))
    _refuse_another_material(stream, control)
    run = [surfaces.PLANE_EXPANSION, *[surfaces.PLANE_FACTORS] * len(catalogue.CASES)]
    is_in_place = stream.fits(element, stream.next_filled(stream.at + len(run)))
    last, *factors = read_run(stream, run, _fits(stream, element), eager=not is_in_place)

    ends = np.cumsum([len(rows) for rows in elastic])
    expansions = np.split(rows_of([*thermal, last]).reals(*_EXPANSION), ends[:-1])
    tables = [
        np.hstack([rows.reals(*_CONSTANTS), own]) for rows, own in zip(elastic, expansions, strict=True)
    ]
    for head, rows, table in zip(heads, elastic, tables, strict=True):
        _check(head.whole("id"), rows, PlaneOrthotropic(*table.T), is_plane_stress)
    order = in_order(rows_of(heads), "material")
    return MaterialsAndFactors(
        rows_of(heads).reals(*_MATERIAL)[order],
        tuple(tables[k] for k in order),
        rows_of(factors).reals(*_LOADS).T,
    )


def _fits(stream: CardStream, card: Card) -> Callable[[int], bool]:
    return lambda line: stream.fits(card, line)


def _refuse_another_material(stream: CardStream, control: CardValues) -> None:
    for line in (stream.at + 1, stream.at + 2):  # after the thermal coefficients, and perhaps a material card
        if stream.fits(surfaces.PLANE_CONSTANTS, line) and not stream.fits(surfaces.PLANE, line):
            message = f"this looks like one more {surfaces.PLANE_CONSTANTS.title}, but {claim(control, 'materials')}"
            stream.fail("E121", message, stream.place(line), "mend that count, or the number of temperatures")


def _check(number: int, rows: Rows, constants: PlaneOrthotropic, is_plane_stress: bool) -> None:
    rows.stream.doubt_sequence_numbers(rows.card, rows.lines)
    falling = np.diff(constants.temperature, prepend=-np.inf) <= 0
    rows.refuse(falling, "temperature", "E211", lambda _: "the temperatures of a material must rise")
    lacks_et = (constants.e_t == 0) & (not is_plane_stress)
    rows.refuse(
        lacks_et,
        "e_t",
        "E234",
        lambda _: f"material {number} has no Et, which only plane stress can do without",
    )
    is_unstable = is_indefinite(constants.compliance(is_plane_stress)) & ~lacks_et
    rows.refuse(
        is_unstable,
        "nu_ns",
        "E234",
        lambda _: (
            f"material {number} is not positive definite: its Poisson's ratios are too large for its moduli"
        ),
        "we take the strain along s as −νns σn/En, and likewise −νnt σn/En and −νst σs/Es along t",
    )
    differs = constants.nu_ns * (constants.e_n - constants.e_s) != 0
    if not is_plane_stress:
        differs |= constants.nu_nt * (constants.e_n - constants.e_t) != 0
        differs |= constants.nu_st * (constants.e_s - constants.e_t) != 0
    if differs.any() and not is_unstable.any():
        message = (
            f"material {number} has unequal moduli, and which one the old program divided a Poisson's ratio by "
            "is not known: we take the strain along s as −νns σn/En"
        )
        hint = (
            "if your ratios go over the second modulus, multiply νns by En/Es, νnt by En/Et and νst by Es/Et"
        )
        rows.stream.add("W231", message, rows.place(int(differs.argmax()), "nu_ns"), hint)


def write_materials_and_factors(punch: Punch, group: InPlaneGroup) -> None:
    for number, (material, table) in enumerate(zip(group.materials, group.constants, strict=True), 1):
        punch.card(surfaces.PLANE_MATERIAL, id=number, points=len(table), **by_field(_MATERIAL, material))
        for elastic, thermal in zip(*np.hsplit(table, [len(_CONSTANTS)]), strict=True):
            punch.card(surfaces.PLANE_CONSTANTS, **by_field(_CONSTANTS, elastic))
            punch.card(surfaces.PLANE_EXPANSION, **by_field(_EXPANSION, thermal))
    punch.table(surfaces.PLANE_FACTORS, **by_field(_LOADS, group.factors.T))
