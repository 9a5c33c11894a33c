"""Everything works on scipy alone, and --solver superlu shares no search with the default."""

import sys

import oracle
import pytest
from builders import assert_close, codes, frame, solve

from gemini_rsa import InputError
from gemini_rsa.solver import factor, lanczos


@pytest.fixture
def no_rslab(monkeypatch):
    monkeypatch.setitem(sys.modules, "rslab", None)


def test_superlu_takes_over_with_a_note_on_a_large_model(no_rslab, monkeypatch):
    model = frame(3, 3, 6, seed=1)
    result = solve(model, 6)
    assert (result.solver, codes(result)) == ("superlu", [])
    assert_close(result.modes.omega, oracle.modes(model, 6)[0])
    monkeypatch.setattr(factor, "_SUPERLU_IS_SLOW_FROM", result.equations)
    assert codes(solve(model, 6)) == ["N404"]
    assert codes(solve(model, 6, solver="superlu")) == []


def test_asking_for_ldlt_by_name_says_what_is_missing(no_rslab):
    with pytest.raises(InputError, match="ldlt needs rslab"):
        solve(frame(1, 1, 1), 1, solver="ldlt")


def test_the_second_opinion_does_not_use_our_search(monkeypatch):
    monkeypatch.delattr(lanczos, "_lanczos")
    model = frame(3, 3, 6, seed=1)
    assert_close(solve(model, 6, solver="superlu").modes.omega, oracle.modes(model, 6)[0])
    with pytest.raises(NameError):
        solve(model, 6)
