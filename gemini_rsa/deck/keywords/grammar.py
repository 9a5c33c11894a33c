"""The grammar of keyword lines."""

from functools import cache
from typing import Any


@cache
def _grammar() -> Any:
    import pyparsing as pp  # it is slow to import, and few old decks need it

    quoted = pp.QuotedString('"', esc_quote='""', convert_whitespace_escapes=False)
    quoted_singly = pp.QuotedString("'", convert_whitespace_escapes=False)
    bare = pp.Regex(r"""[^\s=,"'$#][^\s=,"]*(?:\s*,\s*[^\s=,"$#]+)*""")
    value = quoted | quoted_singly | bare.set_parse_action(lambda found: "".join(found[0].split()))
    pair = pp.Regex(r"[A-Za-z][\w-]*") + pp.Suppress("=") + value + ~pp.Literal("=")
    return pp.ZeroOrMore(pp.Group(pair | value + ~pp.Literal("="))) + pp.Opt(pp.Regex("[$#].*").suppress())


def parse_items(text: str) -> tuple[list[str], dict[str, str]]:
    """The words of a line, and its pairs of key=value with the keys in lower case."""
    from pyparsing import ParseBaseException

    try:
        items = _grammar().parse_string(text, parse_all=True).as_list()
    except ParseBaseException as error:
        raise ValueError(f"expected a word or key=value at {text[error.loc :][:30]!r}") from error
    pairs: dict[str, str] = {}
    for key, value in ((item[0].lower().replace("_", "-"), item[1]) for item in items if len(item) == 2):
        if key in pairs:
            raise ValueError(f"{key}= is given twice")
        pairs[key] = value
    return [item[0] for item in items if len(item) == 1], pairs
