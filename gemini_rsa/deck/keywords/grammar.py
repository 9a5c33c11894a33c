"""The grammar of keyword lines."""

import pyparsing as pp

_QUOTED = pp.QuotedString('"', esc_quote='""', convert_whitespace_escapes=False) | pp.QuotedString(
    "'", convert_whitespace_escapes=False
)
_BARE = pp.Regex(r"""[^\s=,"'$#][^\s=,"]*(?:\s*,\s*[^\s=,"$#]+)*""")
_VALUE = _QUOTED | _BARE.set_parse_action(lambda found: "".join(found[0].split()))
_PAIR = pp.Regex(r"[A-Za-z][\w-]*") + pp.Suppress("=") + _VALUE + ~pp.Literal("=")
_ITEMS = pp.ZeroOrMore(pp.Group(_PAIR | _VALUE + ~pp.Literal("="))) + pp.Opt(pp.Regex("[$#].*").suppress())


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
