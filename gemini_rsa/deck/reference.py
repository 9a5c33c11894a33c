"""The card reference, and the table of options: `python -m gemini_rsa.deck.reference` prints docs/cards.md."""

import sys
from collections.abc import Iterator

from gemini_rsa.deck.cards import catalogue, solids, surfaces
from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.keywords.options import OPTIONS

_INTRODUCTION = """\
# Cards

<!-- Written by `python -m gemini_rsa.deck.reference > docs/cards.md` from gemini_rsa/deck/cards/. -->

GEMINI descends from SAP IV. We have neither program's manual, so each card says how well it is known. If your
site's columns differ, [a layout](decks.md#layouts) moves them, by the card and field names given here.

| mark | meaning |
|---|---|
| documented | The columns are in LLNL's 1999 report on GEMINI's combination rules, UCRL-ID-134511. |
| SAP IV | SAP IV's columns, known second-hand. The report's example has its fields in the same order. |
| reconstructed | The report's example shows the values, but not the columns or all meanings. We chose them. |
| seen | The columns are those of a program that descends from SAP IV. |
| recalled | From memory. Check them against the *SAP IV User's Guide* (UG-0026, DTIC AD-A266907). |
| ours | An extension, in columns or codes that the example leaves blank. |

## Order

A file holds one or more problems. Each starts with a heading and a master card, and NDYN says what follows.

| NDYN | analysis | cards |
|---|---|---|
| 0 | static | nodes, element groups, loads, load-case cards |
| 1 | eigenvalues | nodes, element groups, masses and loads, any load-case cards, eigen card |
| 3 | response spectrum | as for 1, then the spectrum cards and any [keyword lines](keywords.md) |
| -3 | restart on the last NDYN 1 or 3 | the spectrum cards and any keyword lines |

A restart repeats NUMNP and NELTYP and may ask for fewer modes. It keeps its model's static cases, and none of its
keywords. NDYN 2, -2 and 4 are not supported.

Elements count from 1 in each group. A gap in their numbers is generated from the card before it.
A blank field is 0, and 0 means the default where one is given."""

_CHAPTERS = {
    catalogue.MASTER: "Problem and nodes",
    catalogue.FACTORS: "Elements",
    catalogue.LOAD_COUNT: "Masses, loads and modes",
    catalogue.CONTROL: "Spectra",
    catalogue.SAP_CONTROL: "Spectra in plain SAP IV decks",
    surfaces.MEMBRANE_CONTROL: "Membranes, plane elements and shells",
    solids.BRICK_CONTROL: "Bricks and solids",
}
_EDITS = {Kind.INTEGER: "I", Kind.DIGITS: "I", Kind.REAL: "F"}


def card_reference() -> str:
    """The text of docs/cards.md."""
    lines = [line for card in catalogue.BY_NAME.values() for line in _describe(card)]
    return "\n".join([_INTRODUCTION, *lines]) + "\n"


def option_table() -> str:
    """The table in docs/keywords.md."""
    rows = ["| keyword | flag | values | meaning |", "|---|---|---|---|"]
    for name, option in OPTIONS.items():
        values = ", ".join(f"`{value}`" for value in option.values.split("|"))
        rows.append(f"| `*{name.upper()}` | `--{name}` | {values} | {option.help} |")
    return "\n".join(rows) + "\n"


def _describe(card: Card) -> Iterator[str]:
    if card in _CHAPTERS:
        yield f"\n## {_CHAPTERS[card]}"
    yield f"\n### {card.title[0].upper()}{card.title[1:]}\n"
    yield f"`{card.name}`, known as: {card.known}. {card.note}".rstrip()
    yield "\n| columns | format | name | meaning | must be |\n|---|---|---|---|---|"
    if card.field("value_1"):
        one, count = card.fields[0], len(card.fields)
        names = f"`value_1` to `value_{count}`"
        yield f"| 1-{card.fields[-1].last} | {count}{_edit(one)} | {names} | {one.label} | {one.range.wording} |"
        return
    for f in card.fields:
        columns = f"{f.first}-{f.last}" if f.width > 1 else f.first
        meaning = f"{f.label}: {f.note}" if f.note else f.label
        yield f"| {columns} | {_edit(f)} | `{f.name}` | {meaning} | {f.range.wording or ', '.join(f.words)} |"


def _edit(field: Field) -> str:
    return f"{_EDITS.get(field.kind, 'A')}{field.width}"


if __name__ == "__main__":
    sys.stdout.buffer.write(card_reference().encode())
