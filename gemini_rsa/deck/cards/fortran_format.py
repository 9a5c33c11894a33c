"""The grammar of Fortran FORMATs, in which a layout gives a card's columns."""

import pyparsing as pp

_MOST_ITEMS = 256

_COUNT = pp.Regex("[1-9][0-9]{0,2}")
_EDIT = pp.Regex(r"[IAT][1-9][0-9]{0,2}|[FEDG][1-9][0-9]{0,2}(\.[0-9]{1,2})?|X")
_GROUP = pp.Forward()
_REPEATED = pp.Opt(_COUNT, "1") + (_EDIT | _GROUP)
_GROUP <<= pp.Suppress("(") + pp.DelimitedList(_REPEATED) + pp.Suppress(")")


@_REPEATED.set_parse_action
def _repeat(text: str, at: int, found: pp.ParseResults) -> list[str]:
    count, *edits = found
    if int(count) * len(edits) > _MOST_ITEMS:
        raise pp.ParseFatalException(text, at, "too many fields")
    return edits * int(count)


def parse_format(text: str) -> list[str]:
    """The edit descriptors, with repeats written out: I5, I5, F10.0, X."""
    try:
        return _GROUP.parse_string(text.upper(), parse_all=True).as_list()
    except (pp.ParseBaseException, RecursionError) as error:
        raise ValueError(
            f"{text!r} is not a FORMAT of I, F, E, D, G, A, X and T, such as (2I5,6F10.0)"
        ) from error
