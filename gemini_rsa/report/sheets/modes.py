"""The modes, and what the spectra do to them."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.combine.repeated import lead_modes, repeated_sets
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.results import Modes, Result
from gemini_rsa.model.tables import DISPLACEMENTS
from gemini_rsa.report.sheets.damping import damping_sheets
from gemini_rsa.report.sheets.sheet import Column, Sheet


def modal_sheets(result: Result) -> Iterator[Sheet]:
    """The frequencies, then Sa, participation and effective mass by direction, and the damping if it varies."""
    if not (modes := result.modes):
        return
    number = Column("mode", np.arange(1, len(modes.omega) + 1))
    timing = [number, Column("frequency (Hz)", modes.frequency_hz), Column("period (s)", modes.period)]
    yield Sheet("Modes", [*timing, Column("omega (rad/s)", modes.omega)], [proof(modes), *_repeated(result)])
    for axis, name in enumerate(AXES):
        own = [s for s in result.shaking if s.axis == axis and not s.group]
        if not modes.free_mass[axis]:
            continue
        percent = 100 * modes.mass_fraction[:, axis]
        shaken = [column for s in own for column in (Column("Sa", s.sa), Column("alpha", s.alpha, ".4f"))]
        masses = [
            Column("participation", modes.participation[:, axis]),
            Column("effective mass", modes.effective_mass[:, axis]),
            Column("mass %", percent, ".2f"),
            Column("cumulative %", percent.cumsum(), ".2f"),
        ]
        note = f"Free mass {modes.free_mass[axis]:.4E}, of a total of {modes.total_mass[axis]:.4E}."
        yield Sheet(f"Modes in direction {name}", [*timing, *shaken, *masses], [note])
    for direction in (s for s in result.shaking if s.group):
        shaken = [Column("Sa", direction.sa), Column("alpha", direction.alpha, ".4f")]
        title = f"Modes in direction {AXES[direction.axis]}, support group {direction.group}"
        yield Sheet(title, [*timing, *shaken, Column("participation", direction.participation)])
    yield from damping_sheets(result)


def _repeated(result: Result) -> list[str]:
    """The note that marks the sets of repeated modes, if there are any."""
    if not (sets := repeated_sets(lead_modes(result.frequency_hz))):
        return []
    named = ", ".join(f"{own[0] + 1}-{own[-1] + 1}" for own in sets)
    acts = " Each set's responses are added with their signs, and it then acts as one mode."
    return [f"Repeated modes: {named}." + acts * bool(result.shaking)]


def proof(modes: Modes) -> str:
    """The residual is given as a bound, since its digits are round-off and differ between machines."""
    bound = 10 ** np.ceil(np.log10(max(modes.residual.max(), 1e-6)))
    residuals = f"Shapes have unit modal mass, and residuals of at most {bound:.0E}."
    if modes.sturm_count is None:
        return f"{residuals} The Sturm check was skipped."
    return (
        f"{residuals} Sturm count below {modes.sturm_hz:.4E} Hz: {modes.sturm_count}, so no mode was missed."
    )


def shape_sheets(result: Result) -> Iterator[Sheet]:
    """The shapes at every node, with what is below 1e-9 of a shape's largest value as zero."""
    if modes := result.modes:
        nodes, _, count = modes.shapes.shape
        size = np.abs(modes.shapes)
        shown = np.where(size > 1e-9 * size.max(axis=(0, 1)), modes.shapes, 0.0)
        values = shown.transpose(1, 2, 0).reshape(len(DISPLACEMENTS.names), -1)
        mode, node = np.indices((count, nodes)).reshape(2, -1) + 1
        columns = [Column(name, row) for name, row in zip(DISPLACEMENTS.names, values, strict=True)]
        yield Sheet("Mode shapes", [Column("mode", mode), Column("node", node), *columns])


def correlation_sheets(result: Result) -> Iterator[Sheet]:
    """Each pair of modes whose coefficient shows in four decimals."""
    if result.correlation is not None:
        first, second = np.nonzero(np.triu(np.abs(result.correlation), 1) >= 5e-5)
        columns = [Column("mode", first + 1), Column("with mode", second + 1)]
        values = Column("coefficient", result.correlation[first, second], ".4f")
        yield Sheet(
            "Correlation of the modes", [*columns, values], ["Pairs that are not listed have 0.0000."]
        )
