"""The cards that follow each solid's own, and list its nodes.

The card of edge nodes is blank for a solid that has none, and may have been lost. So it is the number of nodes on
the solid's own card, and never a count of cards, that says whether more nodes follow.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from gemini_rsa.deck.cards import solids
from gemini_rsa.deck.cards.fields import split
from gemini_rsa.deck.cards.punch import by_field
from gemini_rsa.deck.cards.rows import Rows, read_lines
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.deck.model.members import name_of
from gemini_rsa.elements.solids.interpolation import PLACES
from gemini_rsa.files.numbers import parse_integer

_ZEROS = re.compile(r"[ 0,]*")
_ON_A_FULL_CARD = 16


@dataclass
class NodeCards:
    """Where they stand, by the line of each solid's own card."""

    stream: CardStream
    most_nodes: int  # MAXNOD
    first: dict[int, int] = field(default_factory=dict)
    second: dict[int, int] = field(default_factory=dict)  # only those that should have nodes on them

    def solid_lines(self) -> Iterator[int]:
        """The lines of the solids' own cards, noting those of their node cards on the way."""
        stream = self.stream
        line = stream.next_filled(stream.at)
        while line < len(stream.lines):
            last = self.first[line] = stream.next_filled(line + 1)
            wanted = parse_integer(stream.cell(solids.SOLID, line, "nodes")) or self.most_nodes
            if wanted > self._nodes_on(last):
                last = self.second[line] = stream.next_filled(last + 1)
            elif self.most_nodes > len(solids.CORNER_NODES):
                last += self._is_empty(last + 1)
            yield line
            line = stream.next_filled(last + 1)

    def read(self, rows: Rows) -> Rows:
        """The solids' `rows`, with a column for each place too. The stream moves past the last node card."""
        stream, (own, card) = self.stream, np.unique(rows.lines, return_inverse=True)
        last = self.second.get(own[-1], self.first[own[-1]])
        if last >= len(stream.lines):
            stream.cut_short(f"a node card of {name_of(rows, len(rows) - 1)}")
        first = read_lines(stream, solids.SOLID_NODES, [self.first[line] for line in own])
        stream.doubt_sequence_numbers(first.card, first.lines)
        places = np.pad(first.reals(*solids.NODES[:_ON_A_FULL_CARD]), ((0, 0), (0, PLACES - _ON_A_FULL_CARD)))

        # The first card takes sixteen nodes, and the second five, if any first card has more than eight.
        is_full = bool((places[:, len(solids.CORNER_NODES) :] > 0).any())
        kind = solids.SOLID_LAST_NODES if is_full else solids.SOLID_EDGE_NODES
        names, has_second = [each.name for each in kind.fields], np.isin(own, list(self.second))
        second = read_lines(stream, kind, [self.second[line] for line in own[has_second]])
        places[has_second, -len(names) :] = second.reals(*names)

        may_be_blank = not has_second[-1] and self.most_nodes > PLACES - len(names)
        stream.at, stream.counted = last + 1 + (may_be_blank and self._is_empty(last + 1)), None
        return replace(rows, columns=rows.columns | by_field(solids.NODES, places[card]))

    def _nodes_on(self, line: int) -> int:
        cells = split(self.stream.laid_out(solids.SOLID_NODES), self.stream.text(line))
        return sum(cell.field.name in solids.NODES and bool(cell.text.strip(" 0")) for cell in cells)

    def _is_empty(self, line: int) -> bool:
        stream = self.stream
        return line < len(stream.lines) and bool(_ZEROS.fullmatch(stream.text(line)[: stream.width]))
