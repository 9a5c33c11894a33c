"""A site's own columns for some cards, from a TOML file."""

import tomllib
from dataclasses import replace
from itertools import islice, pairwise

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.cards.fortran_format import Edit, parse_format
from gemini_rsa.deck.keywords.values import suggestion
from gemini_rsa.deck.model.structure import GROUP_CARDS
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_WIDEST = 256
_LETTERS = {
    Kind.INTEGER: "IG",
    Kind.DIGITS: "IAG",
    Kind.REAL: "FEDG",
    Kind.WORD: "A",
    Kind.MARK: "A",
    Kind.TEXT: "A",
}
SKIP = "-"


def parse_layout(text: str, name: str) -> dict[Card, Card]:
    """The site's card for each of ours that it changes."""
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(Diagnostic("E130", f"the layout is not valid TOML: {error}", Place(name))) from error
    layout, errors = {}, []
    for title, table in tables.items():
        try:
            if title not in catalogue.BY_NAME:
                raise ValueError(f"there is no such card: {suggestion(title, catalogue.BY_NAME)}")
            layout[catalogue.BY_NAME[title]] = _moved(catalogue.BY_NAME[title], table)
        except ValueError as error:
            errors.append(Diagnostic("E130", f"[{title}]: {error}", Place(name)))
    if errors:
        raise InputError(*errors)
    return layout


def _moved(card: Card, table: object) -> Card:
    """The card with its fields where the table's FORMAT puts them."""
    match table:
        case {"fields": list(names), "format": str(text), **rest} if not rest and names:
            names = [str(name).lower() for name in names]
        case _:
            raise ValueError('it needs fields = ["name", ...] and format = "(...)", and nothing else')
    edits = list(islice(parse_format(text), len(names)))
    if len(edits) != len(names):
        raise ValueError(f"{len(names)} fields are named, but the format has {len(edits)}")
    fields = sorted(
        (_field(card, name, edit) for name, edit in zip(names, edits, strict=True)), key=lambda f: f.first
    )
    absent = [field for field in card.fields if field.name not in names]
    _check(card, fields, absent)
    return replace(card, fields=tuple(fields), absent=tuple(field.name for field in absent))


def _field(card: Card, name: str, edit: Edit) -> Field:
    if name == SKIP:
        return Field(SKIP, edit.first, edit.last, Kind.TEXT, "skipped field")
    field = card.field(name)
    if field is None:
        raise ValueError(f"there is no field {name!r}: {suggestion(name, [f.name for f in card.fields])}")
    if edit.letter not in _LETTERS[field.kind]:
        raise ValueError(f"{name} is {field.kind}, so {edit.letter} cannot read it")
    kind = Kind.WORD if field.kind is Kind.MARK else field.kind  # it has a column of its own now
    field = replace(field, first=edit.first, last=edit.last, kind=kind)
    if kind is Kind.REAL:
        return replace(field, decimals=edit.decimals, scale=edit.scale, blanks=edit.blanks)
    return replace(field, blanks=edit.blanks) if kind is Kind.INTEGER else field


def _check(card: Card, fields: list[Field], absent: list[Field]) -> None:
    names = [field.name for field in fields if field.name != SKIP]
    if len(set(names)) < len(names) or not names:
        raise ValueError("name each field once")
    for left, right in pairwise(fields):
        if left.last >= right.first:
            raise ValueError(f"{left.name} and {right.name} overlap")
    if fields[-1].last > _WIDEST:
        raise ValueError(f"the card is wider than the limit of {_WIDEST} columns")
    if card.field("value_1"):
        if [field.name for field in fields] != [field.name for field in card.fields[: len(fields)]]:
            raise ValueError("the fields of a list are value_1, value_2 and so on, in order")
    elif needed := [field.name for field in absent if not field.range.admits(0)]:
        raise ValueError(f"it cannot do without {', '.join(needed)}")
    if (
        any(card is own.control for own in GROUP_CARDS.values())
        and replace(fields[0], blanks=None) != card.fields[0]
    ):
        raise ValueError("type must stay in columns 1-5, as it says which card this is")
