"""What a problem asks for, with every default and derived value, and where each came from."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.results import Result
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.report.sheets.damping import damping_rows
from gemini_rsa.report.sheets.echo import INPUT_STYLE
from gemini_rsa.report.sheets.method import in_words, option_rows
from gemini_rsa.report.sheets.sheet import Column, Sheet, sheet_of_rows

_MOST_LISTED = 50  # nodes with the same motions held


def input_sheets(result: Result) -> Iterator[Sheet]:
    """The control data, the rules and the spectra or records."""
    problem = result.problem
    yield sheet_of_rows("Control", ("item", "value"), list(_control(result)))
    if result.held:
        yield _held(result.held)
    if result.records:
        yield _records(result)
    if excitation := problem.excitation:
        rows = list(option_rows(excitation, problem.options))
        yield sheet_of_rows(
            "Rules", ("option", "value", "set by"), rows, [in_words(excitation, problem.options)]
        )
        if derived := list(derived_rows(result)):
            yield sheet_of_rows("Rigid response", ("direction", "item", "value", "from"), derived)
        if excitation.support_groups:
            yield _support_groups(excitation)
        for number, spectrum in enumerate(excitation.spectra, 1):
            yield _spectrum(number, spectrum)


def _held(held: Sequence[tuple[int, str]]) -> Sheet:
    """Walls and solids have such motions at every node, so those that many nodes share are only counted."""
    motions: dict[int, list[str]] = {}
    for node, motion in sorted(held, key=lambda own: own[0]):
        motions.setdefault(node, []).append(motion)
    common = {own: n for own, n in Counter(map(", ".join, motions.values())).items() if n > _MOST_LISTED}
    by_node = {node: own for node, own in motions.items() if ", ".join(own) not in common}
    notes = ["They have neither stiffness nor mass."]
    notes += [f"Not listed: {own}, at {count:,} nodes." for own, count in common.items()]
    columns = [Column("node", list(by_node)), Column("freedoms", list(map(", ".join, by_node.values())))]
    return Sheet("Freedoms fixed automatically", columns if by_node else (), notes)


def _control(result: Result) -> Iterator[tuple[str, str]]:
    problem, structure = result.problem, result.problem.structure
    kind = "response spectrum" if problem.excitation else "eigenvalues" if problem.modes else "static"
    restarted = ", restarted from its model's modes" if problem.restart_of else ""
    yield "analysis", "modal time history" if result.records else kind + restarted
    yield "nodes", str(len(structure.nodes))
    for number, group in enumerate(structure.groups, 1):
        yield f"group {number}", f"{group.kind} elements: {len(group.nodes)}"
    yield (
        "equations",
        "not solved: the deck was only checked" if problem.check_only else str(result.equations),
    )
    yield "static load cases", str(structure.loads.cases)
    if any(problem.options.about):
        yield "base moments about", ", ".join(f"{coordinate:.12g}" for coordinate in problem.options.about)
    if problem.modes:
        cutoff = f", up to {problem.modes.cutoff_hz:g} Hz" if problem.modes.cutoff_hz else ""
        yield "modes asked for", f"{problem.modes.count}{cutoff}"
    yield from damping_rows(result)
    if (excitation := problem.excitation) and not excitation.support_groups:
        for axis, number, factor in zip(
            AXES, excitation.directions, excitation.direction_factors, strict=True
        ):
            times = "" if factor == 1 else f" times {factor:g}"
            yield f"motion along {axis}", f"spectrum {number}{times}" if number and factor else "none"


def derived_rows(result: Result) -> Iterator[tuple[str, str, str, str]]:
    """Direction, name, value and origin of each f1, f2, Fr and ZPA that the rules use."""
    for direction in result.shaking:
        named = {
            "f1 (Hz)": direction.f1,
            "f2 (Hz)": direction.f2,
            "Fr (Hz)": direction.cutoff,
            "ZPA": direction.zpa,
        }
        yield from ((direction.label, name, f"{d.value:.6g}", d.origin) for name, d in named.items() if d)


def _records(result: Result) -> Sheet:
    rows = [
        (AXES[axis], r.name, f"{r.dt:g}", f"{r.length:g}", f"{np.abs(r.acceleration).max():.4E}")
        for axis, r in result.records
    ]
    note = (
        "The components act at once. Each mode is integrated exactly for a motion that is linear between "
        "samples, and the mass that the modes miss follows the ground statically."
    )
    return sheet_of_rows(
        "Records", ("along", "record", "step (s)", "length (s)", "peak in model units"), rows, [note]
    )


def _support_groups(excitation: Excitation) -> Sheet:
    rows = [
        (
            group.name,
            " ".join(str(number or "-") for number in group.spectra),
            " ".join(f"{size:g}" for size in group.movement),
            ",".join(str(row + 1) for row in group.springs) or "-",
            ",".join(str(row + 1) for row in group.nodes) or "-",
        )
        for group in excitation.support_groups
    ]
    return sheet_of_rows(
        "Support groups", ("group", "spectra X Y Z", "movement X Y Z", "springs", "nodes"), rows
    )


def _spectrum(number: int, spectrum: Spectrum) -> Sheet:
    facts = (
        f"Damping {spectrum.damping:g}, abscissa scale {spectrum.abscissa_scale:g}, "
        f"ordinate scale {spectrum.ordinate_scale:g}, unit factor {spectrum.unit_factor:g}"
        + (f", family {spectrum.family}" if spectrum.family else "")
        + (", always read log-log." if spectrum.always_log_log else ".")
    )
    period, (abscissa, ordinate) = spectrum.period, spectrum.points.T
    columns = [
        Column("point", np.arange(1, len(period) + 1)),
        Column("given frequency" if spectrum.in_hertz else "given period", abscissa, INPUT_STYLE),
        Column(f"given {spectrum.ordinate.name.lower()}", ordinate, INPUT_STYLE),
        Column("period (s)", period),
        Column("Sa in model units", acceleration(spectrum, period)),
    ]
    return Sheet(f"Spectrum {number}: {spectrum.title}".rstrip(": "), columns, [facts])
