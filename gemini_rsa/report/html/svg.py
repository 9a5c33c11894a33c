"""SVG as text. Colours and type are classes in report.css."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup, escape
from numpy.typing import ArrayLike

from gemini_rsa.files.printable import printable
from gemini_rsa.model.arrays import Floats

# Marks, as paths that start from the point they stand on.
DIAMOND = "m0-5l5 5-5 5-5-5z"
CROSS = "m-6 0h12m-6-6v12"
CHARACTER = 6.4  # about the width of one


@dataclass(frozen=True)
class Figure:
    """A picture, and the words that go with it."""

    title: str
    picture: Markup
    caption: str = ""
    key: tuple[tuple[Markup, str], ...] = ()  # a small picture of each mark, and its meaning


def picture(width: float, height: float, description: str, parts: Iterable[str]) -> Markup:
    """An SVG element that holds the parts, described for those who cannot see it."""
    head = f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(printable(description))}">'
    return Markup(f"{head}{''.join(parts)}</svg>")


def square(half: float) -> str:
    """A mark that reaches `half` to each side."""
    return f"m-{half:g}-{half:g}h{2 * half:g}v{2 * half:g}h-{2 * half:g}z"


def triangle(height: float) -> str:
    """A mark that points upward."""
    return f"m0-{height / 3:g}l{0.6 * height:g} {height:g}h-{1.2 * height:g}z"


def circle(radius: float) -> str:
    """A round mark."""
    return f"m-{radius} 0a{radius} {radius} 0 1 0 {2 * radius} 0a{radius} {radius} 0 1 0-{2 * radius} 0"


def swatch(style: str, mark: str = "m-8 0h16") -> Markup:
    """A mark, or a short line, as it stands in a key."""
    return Markup(f'<svg viewBox="-9 -9 18 18" aria-hidden="true">{marks(style, mark, [(0, 0)])}</svg>')


def text(x: float, y: float, words: str, style: str = "") -> str:
    """The words at a point, escaped."""
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{style}">{escape(printable(words))}</text>'


def path(style: str, data: str) -> str:
    """A path element, or nothing if there is no data."""
    return f'<path class="{style}" d="{data}"/>' if data else ""


def lines(style: str, points: ArrayLike) -> str:
    """One path for lines of shape (lines, points, 2), which is what keeps a large model's picture small."""
    rows = np.asarray(points).round(1).tolist()
    return path(style, "".join("M" + " ".join(f"{x:g} {y:g}" for x, y in row) for row in rows))


def marks(style: str, mark: str, points: ArrayLike) -> str:
    """One path with the mark at each distinct point."""
    spots = np.unique(np.asarray(points).round(1).reshape(-1, 2), axis=0).tolist()
    return path(style, "".join(f"M{x:g} {y:g}{mark}" for x, y in spots))


def labels(points: Floats, names: Iterable[str], style: str = "small") -> str:
    """Each name centred on its point, less those that would cover an earlier one."""
    placed: list[tuple[float, float, str]] = []
    for (x, y), name in zip(points.tolist(), names, strict=True):
        if all(
            abs(y - v) > 10 or abs(x - u) > CHARACTER * (len(name) + len(n)) / 2 + 1 for u, v, n in placed
        ):
            placed.append((x, y, name))
    return "".join(text(x, y, name, f"{style} middle halo") for x, y, name in placed)


def readable(value: float, digits: int = 5) -> str:
    """99,823 or 0.012346, and an exponent only where the number would be long."""
    if value == 0 or not np.isfinite(value):
        return f"{value:zg}"
    if not 1e-3 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}E}"
    return f"{value:,.{max(0, digits - 1 - int(np.floor(np.log10(abs(value)))))}f}"
