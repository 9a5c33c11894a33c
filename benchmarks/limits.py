"""How far the factorisation and the solves are from a matrix product's speed: python limits.py DECK..."""

import sys
import time

import numpy as np
import rslab
from scipy import sparse

from gemini_rsa import read_deck
from gemini_rsa.solver.assembly import assemble
from gemini_rsa.solver.lanczos import BLOCK


def timed(work):
    start, answer = time.perf_counter(), work()
    return time.perf_counter() - start, answer


def main(decks):
    square, long = np.ones((3000, 3000)), np.ones(2**27)
    product = 2 * 3000**3 / min(timed(lambda: square @ square)[0] for _ in range(3)) / 1e9
    memory = long.nbytes / min(timed(lambda: long @ long)[0] for _ in range(3)) / 1e9
    print(f"a matrix product: {product:.0f} GFlop/s; reading memory: {memory:.0f} GB/s")
    for deck in decks:
        stiffness = assemble(read_deck(deck).problems[0].structure).K
        scale = sparse.diags_array(stiffness.diagonal() ** -0.5)
        lower = sparse.tril(scale @ stiffness @ scale, format="csc")
        ordered = rslab.analyze(lower, path="ldlt", ordering="metis", scaling="identity", threads=0)
        flops = sum(((rows - np.arange(columns)) ** 2.0).sum() for columns, rows in ordered.front_dims)
        factorising, factor = timed(lambda: ordered.factor(lower.data))  # noqa: B023
        loads = np.ones((lower.shape[0], BLOCK))
        solving = min(timed(lambda: factor.solve_many(loads))[0] for _ in range(5))  # noqa: B023
        entries = ordered.factor_nnz
        print(f"{deck}: {entries / 1e6:.0f} million entries and {flops / 1e9:.0f} GFlop")
        print(f"   factorised at {flops / factorising / 1e9:.0f} GFlop/s")
        rate = entries / solving / 1e9  # each entry is read twice, and used twice for each vector
        print(f"   solved at {4 * BLOCK * rate:.0f} GFlop/s, or {16 * rate:.0f} GB/s")


if __name__ == "__main__":
    main(sys.argv[1:])
