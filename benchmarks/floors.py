"""The benchmark of floor spectra as a command line: 30 matched sets, 10 nodes and 3 dampings on model W.

python floors.py FOLDER writes the deck, and prints the arguments of gemini-rsa, one to a line.
"""

import sys
from pathlib import Path

import numpy as np
from walls import problem_of

from gemini_rsa.deck.writing.problems import write_deck

SETS, NODES, DAMPINGS = 30, 10, "0.02,0.05,0.07"


def arguments(folder):
    """The nodes are spread through those that are free."""
    problem, deck = problem_of("W"), folder / "W.inp"
    deck.write_text(write_deck([problem]))
    free = np.flatnonzero(~problem.structure.nodes.fixed.any(axis=1)) + 1
    nodes = ",".join(map(str, free[np.linspace(0, len(free) - 1, NODES).astype(int)]))
    flags = ["--matched", SETS, "--nodes", nodes, "--equipment-damping", DAMPINGS]
    return ["floor", deck, *flags, "-o", folder / "floors.json"]


if __name__ == "__main__":
    print(*arguments(Path(sys.argv[1])), sep="\n")
