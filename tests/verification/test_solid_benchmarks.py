"""Why the solids' benchmarks differ from their answers, and what they warn of."""

import re

import numpy as np
import pytest
from builders import DECKS
from scipy import sparse
from scipy.sparse.linalg import eigsh

import gemini_rsa
from gemini_rsa.elements.solids.interpolation import gauss
from gemini_rsa.solver.assembly import assemble

CLOSED_FORM = np.array([45.897, 109.44, 109.44, 167.89, 193.59, 206.19, 206.19])


@pytest.mark.parametrize(
    ("deck", "published", "tolerance"),
    [
        # Altair's OptiStruct verification problem OS-V 0455, as ratios to four decimals.
        (
            "solid_fv52_bricks.inp",
            CLOSED_FORM * [0.9874, 1.0413, 1.0413, 1.0322, 1.0164, 1.0164, 1.0164],
            1e-4,
        ),
        ("solid_fv52_20.inp", [44.762, 110.52, 110.52, 169.08, 193.93, 206.64, 206.64], 1e-3),
    ],
)
def test_with_a_consistent_mass_fv52_has_the_published_frequencies(deck, published, tolerance):
    structure = gemini_rsa.read_deck(DECKS / "benchmarks" / deck).problems[0].structure
    group, rule, system = structure.groups[0], gauss(3, 3, 3), assemble(structure)
    mass = np.zeros((len(structure.nodes),) * 2)
    for batch in group.batches():
        N = batch.interpolation.values(rule.points)
        own = 8000 * 100 / len(group) * (N.T * rule.weights / 8) @ N
        np.add.at(mass, (batch.nodes[:, :, None], batch.nodes[:, None, :]), own)
    M = system.T.T @ sparse.kron(sparse.csr_array(mass), sparse.eye_array(6)) @ system.T
    values = eigsh(system.K.tocsc(), 12, M, sigma=-1e4, v0=np.cos(np.arange(system.unknowns) ** 2))[0]
    assert np.sqrt(np.sort(values)[3:10]) / (2 * np.pi) == pytest.approx(published, rel=tolerance)


@pytest.mark.parametrize(
    "deck", sorted((DECKS / "benchmarks").glob("solid_*.inp")), ids=lambda path: path.name
)
def test_a_deck_earns_just_the_warnings_that_its_comments_explain(deck):
    found = {
        each.code for result in gemini_rsa.analyse(gemini_rsa.read_deck(deck)) for each in result.diagnostics
    }
    assert {code for code in found if code[0] == "W"} == set(re.findall(r"\bW\d{3}\b", deck.read_text()))
