"""The project's decks against their golden listings. `make golden` rewrites those."""

from builders import DECKS, ROOT


def test_every_deck_agrees_with_its_golden_listing(run):
    result = run("check", DECKS, "--golden", ROOT / "golden_outputs")
    assert result.exit_code == 0, result.output
    assert "W623" not in result.stderr, "a golden file has no deck"
