"""The axes of a chart: scales, ticks and grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.model.arrays import Floats
from gemini_rsa.report.html import svg


@dataclass(frozen=True, eq=False)
class Scale:
    """One axis of a chart."""

    name: str
    low: float
    high: float
    ticks: Floats
    is_log: bool = False

    def share(self, values: ArrayLike) -> Floats:
        """From 0 at the low end to 1 at the high end."""
        along = np.log if self.is_log else np.asarray
        return (along(values) - along(self.low)) / (along(self.high) - along(self.low))

    def label(self, tick: float) -> str:
        """A tick's text, with an exponent only if it would be long."""
        if tick == 0 or 1e-4 <= abs(tick) < 1e7:
            return f"{tick:z,.10g}"
        return np.format_float_scientific(tick, 8, trim="-", exp_digits=1).upper()


def linear(name: str, values: ArrayLike, margin: float = 0.05, steps: int = 6) -> Scale:
    """Round ticks that take in the values. Zero stays an end, where it is one."""
    low, high = float(np.min(values)), float(np.max(values))
    if high - low <= 1e-7 * abs(high):
        low, high = low - 0.1 * abs(low), high + (0.1 * abs(high) or 1.0)
    room = margin * (high - low)
    low, high = low - room * (low != 0), high + room
    sizes = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10((high - low) / steps))
    step = sizes[np.argmax(sizes >= (high - low) / steps * (1 - 1e-9))]
    ticks = step * np.arange(np.floor(low / step + 1e-9), np.ceil(high / step - 1e-9) + 1)
    return Scale(name, ticks[0], ticks[-1], ticks)


def logarithmic(name: str, values: ArrayLike) -> Scale:
    """Ticks that take in the values: at 1, 2 and 5 in each decade, or at 1 alone over a wide range."""
    low, high = float(np.min(values)) / 1.1, float(np.max(values)) * 1.1
    decades = 10 ** np.arange(np.floor(np.log10(low)) - 1, np.ceil(np.log10(high)) + 2)
    ticks = np.outer(decades, [1, 2, 5] if high / low < 2000 else [1]).ravel()
    ticks = ticks[np.flatnonzero(ticks <= low)[-1] : np.flatnonzero(ticks >= high)[0] + 1]
    return Scale(name, ticks[0], ticks[-1], ticks, is_log=True)


def counting(name: str, last: int) -> Scale:
    """From 0 to a whole number."""
    ticks = linear(name, [0, last], margin=0, steps=min(last, 10)).ticks
    return Scale(name, 0, last, ticks[(ticks <= last) & (ticks == ticks.round())])


@dataclass(frozen=True, eq=False)
class Axes:
    """Two scales, and where they stand in a picture."""

    x: Scale
    y: Scale
    width: float = 440
    height: float = 290
    left: float = 68
    top: float = 22

    @property
    def right(self) -> float:
        """Of the plotted area, in the picture."""
        return self.width - 26

    @property
    def bottom(self) -> float:
        """Of the plotted area, in the picture."""
        return self.height - 42

    def at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Points of the picture, along a new last axis."""
        across = self.left + (self.right - self.left) * self.x.share(x)
        down = self.bottom + (self.top - self.bottom) * self.y.share(y)
        return np.stack(np.broadcast_arrays(across, down), axis=-1)

    def draw(self) -> str:
        """The grid, the axes, and their ticks and names."""
        x, y = self.x, self.y
        upright = self.at(x.ticks[:, None], [y.low, y.high])
        level = self.at([x.low, x.high], y.ticks[:, None])
        parts = [
            svg.lines("grid", np.concatenate([upright, level])),
            svg.lines("axis", [self.at([x.low, x.low, x.high], [y.high, y.low, y.low])]),
            svg.labels(upright[:, 0] + (0, 16), map(x.label, x.ticks), "tick"),
            *(
                svg.text(self.left - 6, down + 4, y.label(tick), "tick end")
                for tick, down in zip(y.ticks, level[:, 0, 1], strict=True)
            ),
            svg.text((self.left + self.right) / 2, self.height - 6, x.name, "middle"),
            f'<g transform="rotate(-90)">{svg.text(-(self.top + self.bottom) / 2, 11, y.name, "middle")}</g>',
        ]
        return "".join(parts)
