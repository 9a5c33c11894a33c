"""The 26 tables of the 1999 report on GEMINI."""

from collections.abc import Iterator
from typing import Any

from gemini_rsa.report.documents.verification import PublishedItem
from gemini_rsa.verification.problem_set import ProblemSet, to_the_digit

_TOLERANCE = "Tolerance: the model is known exactly, so every printed digit must be met."
_LEGACY = (
    "These tables do not follow the report's own Eq. 40. The deck says *LEGACY, which gives the 1999 "
    "arithmetic; the default follows Eq. 40 and differs."
)


def gemini_checks(published: Any, problem_set: ProblemSet) -> Iterator[PublishedItem]:
    for deck in dict.fromkeys(table["deck"] for table in published["tables"]):
        tables = [table for table in published["tables"] if table["deck"] == deck]
        run = problem_set.run(f"gemini_1999/{deck}")
        values = [
            to_the_digit(
                f"{table['title']}: beam {beam}",
                printed,
                run.response(table["problem"], "spectrum", "beam", 1, beam, "r1_i"),
            )
            for table in tables
            for beam, printed in enumerate(table["axial_r1"], 1)
        ]
        notes = [
            f"Source: {published['source']}: {published['quantity']}.",
            f"Deck: decks/gemini_1999/{deck}.",
            _TOLERANCE,
            *([_LEGACY] if any(table["needs_legacy"] for table in tables) else []),
        ]
        yield PublishedItem("GEMINI 1999", deck.removesuffix(".inp"), None, values, notes, run.error)
