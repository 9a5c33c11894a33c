"""Membranes, plane elements and shells."""

from gemini_rsa.elements.surfaces.plane import MembraneGroup, PlaneGroup
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.structure import ElementGroup

TYPES: tuple[type[ElementGroup], ...] = (ShellGroup, MembraneGroup, PlaneGroup)
