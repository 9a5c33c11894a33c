"""What the governing results, and those that the user names, are made up of."""

from collections.abc import Iterator, Sequence

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.explanation import ANCHOR, MODE, RESIDUAL, Explanation, Share
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet

MEANING = (
    "A share of 40 % says that the result would rise by 0.4 % if that part alone rose by 1 %. The shares add up to "
    "100 % under every rule. A negative one belongs to a part that cancels others."
)
# How many parts are listed, and the least share of each, for a governing result and for one that was named.
_GOVERNING, _NAMED = (4, 0.01), (20, 0.001)


def explanation_sheets(result: Result) -> Iterator[Sheet]:
    """The shares of the directions, and then those of the largest parts."""
    if not (explained := result.explanations):
        return
    columns = [
        Column("result", [name_of(own) for own in explained]),
        Column("where", [own.where for own in explained]),
        Column("value", [own.value for own in explained]),
    ]
    for axis in sorted({own.axis for own in result.shaking}):
        columns.append(_percent(f"{AXES[axis]} %", [own.share_along(axis) for own in explained]))
    notes, kinds = [MEANING], {share.kind for own in explained for share in own.shares}
    if ANCHOR in kinds:
        columns.append(_percent("anchors %", [own.share_of(ANCHOR) for own in explained]))
    if RESIDUAL in kinds:
        columns.append(_percent("residual %", [own.share_of(RESIDUAL) for own in explained]))
        notes.append("The residual's share is counted within those of the directions.")
    yield Sheet("Shares of the directions", columns, notes)
    yield _parts(result, explained)


def _parts(result: Result, explained: Sequence[Explanation]) -> Sheet:
    rows: list[tuple[str, Share | None, float]] = []
    for own in explained:
        listed, rest = largest_parts(own)
        parts = [*((part, part.share) for part in listed), *[(None, rest)] * bool(rest)]
        rows += [("" if at else own.where, part, share) for at, (part, share) in enumerate(parts)]
    parts_only = [part for _, part, _ in rows]
    hertz = [result.frequency_hz[part.modes[0] - 1] if part and part.modes else None for part in parts_only]
    return Sheet(
        "Shares of the modes",
        [
            Column("where", [where for where, _, _ in rows]),
            Column("part", [in_words(part) if part else "the rest" for part in parts_only]),
            _with_blanks("frequency (Hz)", hertz),
            _with_blanks("response", [part.response if part else None for part in parts_only]),
            _percent("share %", [share for _, _, share in rows]),
        ],
        ["A response is the part's own, with its sign, before it is combined. A repeated set is one mode."],
    )


def name_of(explanation: Explanation) -> str:
    """What the value is the largest of, or that it was asked for."""
    return explanation.measure or "Asked for"


def largest_parts(explanation: Explanation) -> tuple[list[Share], float]:
    """Those worth a line of their own, and the share of all the rest: 0 if it is too small to print."""
    most, least = _GOVERNING if explanation.measure else _NAMED
    single = (part for part in explanation.shares if part.kind in (MODE, RESIDUAL, ANCHOR))
    listed = [part for part in single if abs(part.share) >= least][:most]
    rest = sum(part.share for part in explanation.shares if part not in listed)
    return listed, rest if abs(rest) >= 5e-4 else 0.0


def in_words(part: Share) -> str:
    """Such as "mode 3 in X" or "anchor in Y (upper)", with the name of the support group."""
    name = part.kind
    if part.modes:
        name = f"modes {part.modes[0]}-{part.modes[-1]}" if len(part.modes) > 1 else f"mode {part.modes[0]}"
    return f"{name} in {AXES[part.axis]}" + f" ({part.support_group})" * bool(part.support_group)


def _percent(name: str, shares: Sequence[float]) -> Column:
    return Column(name, (100 * np.array(shares, float)).round(6) + 0.0, ".1f")


def _with_blanks(name: str, values: Sequence[float | None]) -> Column:
    is_blank = np.array([value is None for value in values], bool)
    return Column(name, np.array([value or 0.0 for value in values]), GEMINI_STYLE, is_blank)
