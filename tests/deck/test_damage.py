"""A damaged deck gives problems or diagnostics, and what it gives is sound."""

import os
import random

import numpy as np
import pytest
from deck_samples import EXAMPLE, MIXED, SAMPLES, plain, read
from solid_builders import SAMPLE as SOLIDS

from gemini_rsa.cli.messages import describe
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.diagnostics import InputError

TRIALS = int(os.environ.get("FUZZ_TRIALS", "50"))  # for each seed
DECKS = [
    *SAMPLES.values(),
    MIXED
    + "*GROUP a springs=1 x=1 dx=0.5\n*GROUP b nodes=1,10 z=2\n*DIRECTIONS x=1 factors=1,2,3\n*DAMPING 0.02\n",
    EXAMPLE
    + "*SPECTRUM 2 rg1.60 vertical pga=0.2 g=386 z\n*SPECTRUM 3 envelope=1,2 broaden=0.15 x\n*RIGID gupta f1=2\n",
    EXAMPLE.replace("    2    0    1    1", "   99    0   99    1")
    + "1.\n0.,1.\n0.,0.,1.\n.4,.5,.6,1.\n1.\n1.\n0.,1.\n",
    SOLIDS,
]
PIECES = [
    *'0123456789 .,-+*$=\t\fOlEBC"\0é²',
    "  ",
    "-1",
    "99",
    "99999",
    "1e40",
    "1e-320",
    "nan",
    "9" * 17,
    "9" * 400,
]


def damaged(text, rng):
    lines = text.splitlines()
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(lines))
        line, piece = lines[at], rng.choice(PIECES)
        column = rng.randrange(len(line) + 1)
        end = 5 * (column // 5 + 1)
        lines[at : at + 1] = rng.choice(
            [
                [] if len(lines) > 1 else [line],
                [line, line],
                ["", line],
                [line, rng.choice(lines)],
                [line[:column]],
                [",".join(line.split())],
                [",".join([*line.split()[: column % 6], piece, *line.split()[column % 6 + 1 :]])],
                [line[:column] + piece + line[column:]],
                [line[:column] + line[column + 1 :]],
                [line[:column] + piece + line[column + len(piece) :]],
                *[[line[: end - 5].ljust(end - 5) + f"{rng.randint(-3, 12):5}" + line[end:]]] * 3,
            ]
        )
    return "\n".join(lines[: rng.randrange(len(lines)) + 1] if rng.random() < 0.05 else lines)


def numbers_in(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(item)
    elif isinstance(value, float):
        yield value


@pytest.mark.parametrize("seed", range(len(DECKS)))
def test_random_damage(seed):
    rng = random.Random(seed)
    for _ in range(TRIALS):
        text = damaged(DECKS[seed], rng)
        try:
            problems = read(text)
        except InputError as error:
            assert any("error[E" in describe(found) for found in error.diagnostics), text
            continue
        assert np.isfinite(list(numbers_in(plain(problems)))).all(), text
        clean = write_deck(problems)
        assert write_deck(read(clean)) == clean, text
