"""The grammar of Fortran FORMATs, in which a layout gives a card's columns."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import pyparsing as pp

_MOST_ITEMS = 256
_N = "[1-9][0-9]{0,2}"
_DATA = re.compile(rf"(?P<letter>E[SN]|[IFEDGA])(?P<width>{_N})(\.(?P<digits>[0-9]{{1,2}})(E[1-9])?)?|A")
_BLANKS = {"BZ": "0", "BN": ""}
_NOT_READ = {"/": "a / would go on to another card", "DC": "decimal commas (DC) are not read"}

_SCALE = pp.Regex("[+-]?[0-9]{1,2}P")
# Those that set the sign, the rounding or the end of output mean nothing here.
_CONTROL = pp.Regex(rf"T[LR]?{_N}|X|B[NZ]|S[PS]?|R[UDZNCP]|D[PC]|[:$/]")
_GROUP = pp.Forward()
_REPEATED = pp.Opt(pp.Regex(rf"{_N}|\*"), "1") + (_CONTROL | pp.Regex(_DATA) | _GROUP)
_ITEM = (_SCALE | _REPEATED) + pp.Opt(pp.Suppress(","))
_GROUP <<= pp.Suppress("(") + pp.OneOrMore(_ITEM) + pp.Suppress(")")


class Edit(NamedTuple):
    """How a FORMAT reads one value."""

    letter: str  # I, F, E, D, G or A
    first: int
    last: int
    decimals: int
    scale: int
    blanks: str | None


@_REPEATED.set_parse_action
def _repeat(text: str, at: int, found: pp.ParseResults) -> list[str]:
    count, *items = found
    times = _MOST_ITEMS // len(items) if count == "*" else int(count)
    if times * len(items) > _MOST_ITEMS:
        raise pp.ParseFatalException(text, at, "too many fields")
    return items * times


def parse_format(text: str) -> Iterator[Edit]:
    """The edit of each value in turn. As in Fortran, what follows the last one that is taken has no effect."""
    column, scale, blanks = 1, 0, None
    for item in _items(text):
        if item in _NOT_READ or item == "A":
            raise ValueError(_NOT_READ.get(item, "give A its width, such as A4"))
        if data := _DATA.fullmatch(item):
            letter, width = data["letter"][0], int(data["width"])
            yield Edit(letter, column, column + width - 1, int(data["digits"] or 0), scale, blanks)
            column += width
        elif item in _BLANKS:
            blanks = _BLANKS[item]
        elif item == "X":
            column += 1
        elif item.startswith("T"):
            way, count = item.rstrip("0123456789"), int(item.lstrip("TLR"))
            column = {"T": count, "TR": column + count, "TL": max(1, column - count)}[way]
        elif item[0] in "+-0123456789":
            scale = int(item.removesuffix("P"))


def _items(text: str) -> list[str]:
    """With repeats written out: I5, I5, 1P, F10.0, X."""
    wrong = ValueError(f"{text!r} is not a FORMAT of I, F, E, D, G and A fields, such as (2I5,6F10.0)")
    # Blanks mean nothing, but "I5 6F10.0" is more likely to lack a comma than to mean I56.
    squeezed = "".join(text.upper().split()).removeprefix("FORMAT")
    if re.search(r"[IFEDGA][0-9.]+(?!E[1-9][,):/])[IFEDGAXT(]", squeezed):
        raise wrong
    try:
        return _GROUP.parse_string(squeezed, parse_all=True).as_list()
    except (pp.ParseBaseException, RecursionError) as error:
        raise wrong from error
