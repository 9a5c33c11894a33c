"""The least time that this machine would need for each heavy phase: python limits.py DECK...

It is that of its arithmetic at the speed of a matrix product, or of its reading from memory, whichever is longer.
"""

import sys
import time
from dataclasses import replace

import numpy as np
import rslab
from scipy import sparse

from gemini_rsa import read_deck
from gemini_rsa.solver.assembly import assemble
from gemini_rsa.solver.equations import factorise_stiffness
from gemini_rsa.solver.factor import RSLAB_SETTINGS, node_incidence
from gemini_rsa.solver.lanczos import BLOCK
from gemini_rsa.solver.search import Search


def best_time(work):
    def timed():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(timed() for _ in range(5))


def size_of_factor(system):
    """Its entries, and the operations that form it, with each node's unknowns kept together as in a run."""
    incidence = node_incidence(system.dof_of_unknown // 6)
    pattern = incidence.T @ (incidence @ abs(system.K) @ incidence.T) @ incidence
    ordered = rslab.analyze(sparse.tril(pattern, format="csc"), path="ldlt", **RSLAB_SETTINGS)
    flops = sum(((rows - np.arange(columns)) ** 2.0).sum() for columns, rows in ordered.front_dims)
    return ordered.factor_nnz, flops


def vectors_in_search(equations, modes):
    widths = []

    def solve(loads):
        widths.append(loads.shape[1])
        return equations.factor.solve(loads)

    Search(replace(equations, factor=equations.factor._replace(solve=solve)), modes, len).find_gap(1.0)
    return sum(widths)


def main(decks):
    square, long = np.ones((3000, 3000)), np.ones(2**27)
    speed = 2 * 3000**3 / best_time(lambda: square @ square)
    bandwidth = long.nbytes / best_time(lambda: long @ long)
    print(f"a matrix product: {speed / 1e9:.0f} GFlop/s; reading memory: {bandwidth / 1e9:.0f} GB/s")

    def least(flops, numbers_read):
        return max(flops / speed, 8 * numbers_read / bandwidth)

    for deck in decks:
        problem = read_deck(deck).problems[0]
        system, modes = assemble(problem.structure), problem.modes.count
        entries, flops = size_of_factor(system)
        vectors = vectors_in_search(factorise_stiffness(problem.structure, system), modes)
        # A block goes twice through the factor, and twice through the basis, which is half grown on average.
        passed = vectors / BLOCK * (2 * entries + vectors * system.G.shape[0])
        recovery = sum(own.matrix.size for own in system.elements.recoveries.values())
        quantities = sum(own.matrix[..., 0].size for own in system.elements.recoveries.values())
        quantities += 12 * len(problem.structure.nodes)  # displacements and accelerations
        seconds = {
            "a factorisation": least(flops, entries),
            "finding modes": least(2 * BLOCK * passed, passed),
            "mode shapes": least(4 * entries * modes, 2 * entries),
            "combining": least(2 * modes * (recovery + modes * quantities), modes * quantities),
        }
        print(f"{deck}: {entries / 1e6:.0f} million entries, {flops / 1e9:.0f} GFlop, {vectors} vectors")
        print("   least seconds:", {name: round(float(value), 2) for name, value in seconds.items()})


if __name__ == "__main__":
    main(sys.argv[1:])
