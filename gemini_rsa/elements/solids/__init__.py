"""Bricks and solids."""

from gemini_rsa.model.structure import ElementGroup

TYPES: tuple[type[ElementGroup], ...] = ()
