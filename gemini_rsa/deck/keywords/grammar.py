"""The grammars of keyword lines and of Fortran FORMATs. Import it only when one is met: pyparsing is slow."""

import pyparsing as pp

_MOST_ITEMS = 256

_QUOTED = pp.QuotedString('"', esc_quote='""', convert_whitespace_escapes=False) | pp.QuotedString(
    "'", convert_whitespace_escapes=False
)
_BARE = pp.Regex(r"""[^\s=,"'$#][^\s=,"]*(?:\s*,\s*[^\s=,"$#]+)*""")
_VALUE = _QUOTED | _BARE.set_parse_action(lambda found: "".join(found[0].split()))
_PAIR = pp.Regex(r"[A-Za-z][\w-]*") + pp.Suppress("=") + _VALUE + ~pp.Literal("=")
_ITEMS = pp.ZeroOrMore(pp.Group(_PAIR | _VALUE + ~pp.Literal("="))) + pp.Opt(pp.Regex("[$#].*").suppress())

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


def parse_items(text: str) -> tuple[list[str], dict[str, str]]:
    """The words of a line, and its pairs of key=value with the keys in lower case."""
    try:
        items = _ITEMS.parse_string(text, parse_all=True).as_list()
    except pp.ParseBaseException as error:
        raise ValueError(f"expected a word or key=value at {text[error.loc :][:30]!r}") from error
    pairs: dict[str, str] = {}
    for key, value in ((item[0].lower().replace("_", "-"), item[1]) for item in items if len(item) == 2):
        if key in pairs:
            raise ValueError(f"{key}= is given twice")
        pairs[key] = value
    return [item[0] for item in items if len(item) == 1], pairs


def parse_format(text: str) -> list[str]:
    """The edit descriptors, with repeats written out: I5, I5, F10.0, X."""
    try:
        return _GROUP.parse_string(text.upper(), parse_all=True).as_list()
    except (pp.ParseBaseException, RecursionError) as error:
        raise ValueError(
            f"{text!r} is not a FORMAT of I, F, E, D, G, A, X and T, such as (2I5,6F10.0)"
        ) from error
