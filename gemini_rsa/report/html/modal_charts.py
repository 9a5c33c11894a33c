"""Charts of the spectra, the mass that the modes capture, and their correlation."""

from collections.abc import Iterator
from math import ceil

import numpy as np

from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import Interpolation, Options
from gemini_rsa.model.results import Modes, Result, SpectralInput
from gemini_rsa.motion.interpolate import Motion
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.axes import Axes, counting, linear, logarithmic
from gemini_rsa.report.html.svg import Figure

_SHADES = (0.01, 0.1, 0.3, 0.5, 0.7, 0.9)  # where each shade of the correlation matrix starts
_MAX_CELLS = 100  # along a side of that matrix


def spectrum_figures(result: Result) -> Iterator[Figure]:
    """One for each motion, shared by the directions that feel it alike; then the spectra that drive nothing."""
    excitation, options = result.problem.excitation, result.problem.options
    if not excitation:
        return
    alike: dict[object, list[SpectralInput]] = {}
    for s in result.shaking:
        landmarks = tuple(derived and derived.value for derived in (s.f1, s.f2, s.cutoff, s.zpa))
        alike.setdefault((s.spectra, s.sa.tobytes(), landmarks), []).append(s)
    for directions in alike.values():
        yield _felt(result, excitation, directions)
    for number, spectrum in enumerate(excitation.spectra, 1):
        if not any(number in direction.spectra for direction in result.shaking):
            axes, curve = _curve(_motion(excitation, options, (number,)), spectrum.damping, np.zeros((0, 2)))
            title = f"Spectrum {number}"
            caption = _titles(excitation, (number,)) + "It drives no direction." * bool(result.shaking)
            yield Figure(title, svg.picture(axes.width, axes.height, title, [axes.draw(), curve]), caption)


def _felt(result: Result, excitation: Excitation, directions: list[SpectralInput]) -> Figure:
    """The spectrum that these directions feel, with the modes, f1, f2, Fr and the ZPA marked on it."""
    first, hertz = directions[0], result.frequency_hz
    damping = result.damping
    assert damping is not None
    named = {name: d.value for name, d in (("f1", first.f1), ("f2", first.f2), ("Fr", first.cutoff)) if d}
    zpa = first.zpa.value if first.zpa else 0.0
    motion = _motion(
        excitation, result.problem.options, first.spectra, excitation.direction_factors[first.axis]
    )
    marked = np.vstack([np.column_stack([hertz, first.sa]), *([f, zpa] for f in (hertz[0], *named.values()))])
    axes, curve = _curve(motion, damping[0], marked)
    parts, facts = [axes.draw()], [f"{name} = {value:.4g} Hz" for name, value in named.items()]
    together: list[tuple[float, list[str]]] = []
    for name, value in sorted(named.items(), key=lambda item: item[1]):
        line = axes.at(value, [axes.y.low, axes.y.high])
        parts.append(svg.lines("landmark", [line]))
        if together and line[0, 0] - together[-1][0] < 10 * len(together[-1][1]) + 6:
            together[-1][1].append(name)
        else:
            together.append((line[0, 0], [name]))
    parts += [svg.text(x, axes.top - 6, ", ".join(names), "mark middle") for x, names in together]
    if first.zpa:
        line = axes.at([axes.x.low, axes.x.high], zpa)
        parts += [svg.lines("landmark", [line]), svg.text(axes.left + 5, line[0, 1] - 5, "ZPA", "mark halo")]
        facts.append(f"ZPA = {zpa:.5g}")
    points = axes.at(hertz, first.sa)
    numbers = _mode_numbers(points)
    parts += [curve, svg.marks("dot", svg.circle(3.4), points), numbers]
    title = f"Direction{'s' * (len(directions) > 1)} {', '.join(s.label for s in directions)}"
    caption = "; ".join(facts) + ". " * bool(facts)
    caption += _titles(excitation, first.spectra) + "Their envelope is drawn. " * (len(motion.families) > 1)
    if any(len(family) > 1 for family in motion.families):
        caption += f"The curve is at {100 * damping[0]:g} % damping"
        caption += ", and each mode at its own. " if np.ptp(damping) else ". "
    caption += f"Times {motion.factor:g}. " * (motion.factor != 1)
    key = [(svg.swatch("dot", svg.circle(3.4)), "modes")]
    if 'class="curve held"' in curve:
        key.append((svg.swatch("curve held"), "beyond the table: its end value"))
    return Figure(title, svg.picture(axes.width, axes.height, title, parts), caption, tuple(key))


def _mode_numbers(points: Floats) -> str:
    """Modes too close for a number each share one label, such as 6–8."""
    runs: list[list[int]] = []
    for mode, point in enumerate(points):
        if runs and abs(point[0] - points[runs[-1][0], 0]) < (12 if mode < 9 else 30):
            runs[-1].append(mode)
        else:
            runs.append([mode])
    spots = np.array([(points[run, 0].mean(), points[run, 1].min() - 8) for run in runs])
    return svg.labels(spots, (f"{run[0] + 1}" + f"–{run[-1] + 1}" * (len(run) > 1) for run in runs))


def _motion(
    excitation: Excitation, options: Options, numbers: tuple[int, ...], factor: float = 1.0
) -> Motion:
    families: dict[int, list[Spectrum]] = {}
    for number in sorted(numbers, key=lambda n: excitation.spectra[n - 1].damping):
        spectrum = excitation.spectra[number - 1]
        families.setdefault(spectrum.family or -number, []).append(spectrum)
    log_log = options.interpolation == Interpolation.LOG_LOG
    return Motion(tuple(map(tuple, families.values())), log_log, abs(factor))


def _curve(motion: Motion, damping: float, marked: Floats) -> tuple[Axes, str]:
    """Axes that take in the marked points, and the curve as the analysis reads it between its own."""
    period, _ = motion.curve(damping).T
    marked_hertz, marked_sa = marked.T
    with np.errstate(divide="ignore"):
        table = 1 / period
    # Tables are often closed with a point at an absurd period, which would squeeze the rest.
    wanted = np.r_[table[(table >= 0.05) & (table <= 200)], marked_hertz]
    x = logarithmic("frequency (Hz)", wanted if len(wanted) > 1 else [0.1, 50])
    hertz = np.union1d(np.geomspace(x.low, x.high, 160), table[(table > x.low) & (table < x.high)])
    sa = motion.sa(1 / hertz, damping)
    axes = Axes(x, linear("Sa, in model units", np.r_[0, sa, marked_sa], margin=0.07))
    points, slow, fast = axes.at(hertz, sa), table.min(), table.max()
    held = [points[beyond] for beyond in (hertz <= slow, hertz >= fast) if beyond.sum() > 1]
    given = svg.lines("curve", [points[(hertz >= slow) & (hertz <= fast)]])
    return axes, given + "".join(svg.lines("curve held", [part]) for part in held)


def _titles(excitation: Excitation, numbers: tuple[int, ...]) -> str:
    words = ""
    for number in numbers:
        spectrum = excitation.spectra[number - 1]
        damping = f" ({100 * spectrum.damping:g} % damping)" * bool(spectrum.damping)
        words += f"Spectrum {number}{damping}: {spectrum.title}".rstrip(":. ") + ". "
    return words


def mass_figure(modes: Modes) -> Figure:
    """The effective mass of the first n modes against n, as a share of the free mass in each direction."""
    count = len(modes.omega)
    axes = Axes(counting("modes included", count), linear("% of the free mass", [0, 100], margin=0, steps=5))
    parts, key = [axes.draw(), svg.lines("landmark", [axes.at([0, count], 90)])], []
    for axis in np.flatnonzero(modes.free_mass):
        percent, style = np.r_[0, 100 * modes.mass_fraction[:, axis].cumsum()], f"series s{axis}"
        points = axes.at(np.arange(count + 1), percent)
        parts.append(svg.lines(f"{style} dash{axis}", [points]))
        if count <= 30:
            parts.append(svg.marks(f"{style} filled", svg.circle(1.8), points[1:]))
        key.append((svg.swatch(f"{style} dash{axis}"), f"{AXES[axis]}: {percent[-1]:.2f} %"))
    title = "Cumulative effective mass"
    key.append((svg.swatch("landmark"), "90 %"))
    return Figure(title, svg.picture(axes.width, axes.height, title, parts), key=tuple(key))


def correlation_figure(matrix: Floats) -> Figure:
    """The size of the coefficients as shades. With many modes, a cell shows the largest of a block."""
    count = len(matrix)
    block = ceil(count / _MAX_CELLS)
    starts = np.arange(0, count, block)
    sizes = np.maximum.reduceat(np.maximum.reduceat(np.abs(matrix), starts, axis=0), starts, axis=1)
    left, top, side = 96, 34, 252
    cell, shade = side / len(sizes), np.digitize(sizes, _SHADES)
    corners = np.indices(sizes.shape).T * cell + (left, top)
    square = f"h{cell:.2f}v{cell:.2f}h-{cell:.2f}z"
    parts = [svg.marks(f"shade{n}", square, corners[shade == n]) for n in range(1, len(_SHADES) + 1)]
    parts.append(svg.path("axis", f"M{left} {top}h{side}v{side}h-{side}z"))
    if count <= 8:
        for at in np.ndindex(matrix.shape):
            x, y = corners[at] + cell / 2
            style = "small middle" + " inverse" * int(shade[at] > 3)
            parts.append(svg.text(x, y + 4, f"{matrix[at]:z.{3 if count < 7 else 2}f}", style))
    for mode in range(1, count + 1) if count <= 15 else counting("", count).ticks[1:]:
        along = (mode - 0.5) * cell / block
        parts.append(svg.text(left + along, top - 6, f"{mode:g}", "tick middle"))
        parts.append(svg.text(left - 6, top + along + 4, f"{mode:g}", "tick end"))
    parts.append(svg.text(left + side / 2, 11, "mode", "middle"))
    caption = "The size of the coefficient that joins each pair of modes."
    if np.array_equal(matrix, np.eye(count)):
        caption = "The modal rule takes these modes as independent."
    if block > 1:
        caption += f" Each cell shows the largest of {block} by {block} pairs."
    key = tuple((svg.swatch(f"shade{n}", svg.square(6)), f"≥ {low:g}") for n, low in enumerate(_SHADES, 1))
    return Figure(
        "Correlation of the modes", svg.picture(440, 290, "Correlation matrix", parts), caption, key
    )
