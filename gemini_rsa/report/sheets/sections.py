"""The sections of a listing, and the kinds of table that each needs."""

from collections.abc import Collection

from gemini_rsa.elements import ELEMENT_TABLES
from gemini_rsa.model.diagnostics import Diagnostic, InputError

SECTIONS: dict[str, tuple[str, ...]] = {
    "input": (),
    "model": (),
    "modes": (),
    "shapes": (),
    "correlation": (),
    "displacements": ("displacements",),
    "accelerations": ("accelerations",),
    "forces": tuple(ELEMENT_TABLES),
    "reactions": ("reactions",),
    "base-shear": ("base_shear",),
    "cuts": ("cuts",),
    "drifts": ("drifts",),
    "storeys": ("storeys", "storey_drifts"),
    "design": (),
    "explain": (),
    "signed": (),
    "parts": (),
}
ON_REQUEST = ("shapes", "correlation", "signed", "parts")
DEFAULT_SECTIONS = tuple(name for name in SECTIONS if name not in ON_REQUEST)


def sections_named(lists: Collection[str]) -> tuple[str, ...]:
    """The sections in texts such as "modes,forces" or "default,signed"."""
    groups = {"default": DEFAULT_SECTIONS, "all": tuple(SECTIONS)}
    words = [word.strip().lower() for text in lists for word in text.split(",")]
    if unknown := [word for word in words if word not in (*SECTIONS, *groups)]:
        choices = ", ".join([*SECTIONS, *groups])
        raise InputError(
            Diagnostic("E306", f"there is no section {unknown[0]!r} to print: choose from {choices}")
        )
    return tuple(dict.fromkeys(name for word in words for name in groups.get(word, [word])))


def kinds_needed(sections: Collection[str]) -> tuple[str, ...]:
    """The kinds of table to compute. Parts and shares are of the tables printed or, if none is, of them all."""
    return kinds_in(sections) or kinds_in(SECTIONS if {"parts", "explain"} & set(sections) else ())


def kinds_in(sections: Collection[str]) -> tuple[str, ...]:
    """The kinds of result table that these sections print."""
    return tuple(kind for name in sections for kind in SECTIONS[name])
