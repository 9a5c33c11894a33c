"""Membranes, plane elements and shells."""

from gemini_rsa.model.structure import ElementGroup

TYPES: tuple[type[ElementGroup], ...] = ()
