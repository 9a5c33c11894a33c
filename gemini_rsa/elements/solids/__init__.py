"""Bricks and solids. `brick` and `solid` declare them, and `hexahedra` forms the matrices of both."""

from gemini_rsa.elements.solids.brick import BrickGroup
from gemini_rsa.elements.solids.solid import SolidGroup
from gemini_rsa.model.structure import ElementGroup

TYPES: tuple[type[ElementGroup], ...] = (BrickGroup, SolidGroup)
