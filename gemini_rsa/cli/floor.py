"""gemini-rsa floor"""

from dataclasses import asdict, replace
from pathlib import Path

import click

from gemini_rsa.batch.floor import solve_floors
from gemini_rsa.cli.flags import DAMPINGS, Numbers, broaden_flag, jobs_flag
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, chosen_format, deliver, format_flag, output_flag
from gemini_rsa.cli.reading import problem_flag, some_options
from gemini_rsa.cli.records import damping_flag, directions_flag, named_axes, record_flags, synthetic_flag
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.keywords.values import number_list
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.deck.writing.problems import spectrum_cards
from gemini_rsa.model.floor import Floor, FloorRequest, FloorSpectra
from gemini_rsa.model.problem import Deck
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.report.documents.floor import floor_document
from gemini_rsa.report.documents.floor_tables import card_spectra, floor_csv, lost_peaks, require_readable
from gemini_rsa.report.formats import check_format, render_document

_ENDINGS = {
    **dict.fromkeys((".txt", ".out"), "text"),
    ".inp": "cards",
    **{f".{name}": name for name in ("json", "html", "xlsx", "csv", "cards")},
}
_FOR_DECKS = ("csv", "cards")


@click.command("floor", short_help="In-structure response spectra of nodes and floors.", cls=TopicCommand)
@click.argument("path", metavar="DECK")
@click.argument("record_paths", metavar="[RECORD]...", nargs=-1)
@click.option("--nodes", multiple=True, metavar="N,N", help="The nodes that get spectra, such as 6,12,20-24.")
@click.option(
    "--floor",
    "floors",
    multiple=True,
    metavar="NAME=N,N",
    help="A floor, which gets the envelope of its nodes' spectra. May be repeated.",
)
@click.option(
    "--equipment-damping",
    type=DAMPINGS,
    default=",".join(map(str, FloorRequest.equipment_damping)),
    show_default=True,
    metavar="Z,Z",
    help="The damping ratios of the spectra.",
)
@click.option(
    "--frequencies",
    type=Numbers("a frequency from 0.001 to 10000 Hz", lambda value: 1e-3 <= value <= 1e4, many=True),
    metavar="F,F,...",
    help="In Hz.  [default: 100 a decade from 0.1 to 100, and every mode's]",
)
@broaden_flag
@click.option(
    "--matched",
    type=click.IntRange(1, 10_000),
    metavar="SETS",
    help="In place of files, so many sets of records that are made to fit the deck's spectra.",
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Of the matched records.  [default: 1]")
@click.option("--direct", is_flag=True, help="Estimate the spectra from the deck's spectra, with no records.")
@click.option(
    "--duration",
    type=Numbers("a duration from 1 to 1000 s", lambda value: 1 <= value <= 1000),
    metavar="SECONDS",
    help=f"For --direct: from 5 to 95 % of the Arias intensity.  [default: {FloorRequest.duration:g}]",
)
@directions_flag
@damping_flag
@problem_flag
@synthetic_flag
@jobs_flag("Sets")
@output_flag
@format_flag(list(dict.fromkeys(_ENDINGS.values())))
@record_flags
@some_options("vertical")
def command(
    path: str,
    record_paths: tuple[str, ...],
    nodes: tuple[str, ...],
    floors: tuple[str, ...],
    equipment_damping: tuple[float, ...],
    frequencies: tuple[float, ...] | None,
    broaden: float | None,
    matched: int | None,
    seed: int | None,
    direct: bool,
    duration: float | None,
    directions: str | None,
    damping: float | None,
    number: int | None,
    synthetic: int | None,
    jobs: int | None,
    output: Path | None,
    format_name: str | None,
    reading: RecordFlags,
    settings: ReadSettings,
) -> None:
    """The response spectra of nodes and floors along X, Y and Z, for the equipment that stands on them.

    \b
    gemini-rsa floor deck.inp --nodes 6,12 --direct
    gemini-rsa floor deck.inp --floor roof=6,12 --matched 30 --broaden 0.15 --g 9.81 -o floors.csv
    gemini-rsa floor deck.inp 1x.at2 1y.at2 2x.at2 2y.at2 --directions x,y --g 9.81 --nodes 6

    Spectra are averaged over the sets of records, then enveloped over a floor's nodes, then broadened.
    With --g they are shown in g. JSON is always in the model's units.
    """
    _refuse_idle_flags(bool(record_paths), bool(synthetic), bool(matched), direct, reading)
    if (seed is not None and not matched) or (duration and not direct):
        raise click.UsageError("--seed goes with --matched, and --duration with --direct")
    request = FloorRequest(
        nodes=tuple(node for text in nodes for node in _nodes(text, "--nodes")),
        floors=tuple(map(_floor, floors)),
        equipment_damping=tuple(dict.fromkeys(equipment_damping)),
        frequencies=tuple(dict.fromkeys(frequencies or ())),
        broaden=broaden or 0.0,
        records=record_paths,
        reading=asdict(replace(reading, encoding=settings.encoding)),
        synthetic=synthetic or 0,
        matched=matched or 0,
        seed=FloorRequest.seed if seed is None else seed,
        direct=direct,
        duration=duration or FloorRequest.duration,
        directions=() if directions is None else tuple(named_axes(directions)),
        damping=damping,
        problem=number,
    )
    if not request.places:
        raise click.UsageError("say where, with --nodes or --floor")
    if len({place.name.lower() for place in request.places}) < len(request.places):
        raise click.BadParameter("each floor needs a name of its own", param_hint="--floor")
    kind = chosen_format(format_name, output, _ENDINGS)
    if kind == "csv":
        require_readable(request)
    elif kind != "cards":
        check_format(kind)
    deck = read_deck(path, settings)
    inputs = [*deck.inputs, *map(Path, record_paths)]
    check_output(output, inputs, kind == "cards")  # before the long part
    with progress_line() as progress:
        found = solve_floors(deck, request, jobs, progress)
    deliver(_render(kind, deck, found), output, inputs, kind == "cards")
    remarks = [*found.diagnostics, *(lost_peaks(found) if kind in _FOR_DECKS else ())]
    # A table for a deck has no room for the notes on its spectra.
    show(d for d in remarks if d.severity == "warning" or (kind in _FOR_DECKS and d.code.startswith("N79")))


def _refuse_idle_flags(
    has_files: bool, synthetic: bool, matched: bool, direct: bool, reading: RecordFlags
) -> None:
    if has_files + synthetic + matched > 1:
        raise click.UsageError("the records come from files, from --matched or from --synthetic: choose one")
    if not (has_files or synthetic or matched or direct):
        raise click.UsageError("name the records, or give --matched or --direct")
    if not (has_files or synthetic) and reading != RecordFlags(g=reading.g):
        raise click.UsageError(
            "--scale, --units, --unit-factor, --dt, --column and --decimal are for records: "
            "the deck's spectra are taken as they stand"
        )


def _nodes(text: str, flag: str) -> tuple[int, ...]:
    try:
        return number_list(text.replace(", ", ","))
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint=flag) from error


def _floor(text: str) -> Floor:
    name, _, nodes = text.rpartition("=")
    if not name.strip():
        raise click.BadParameter(f"write it as in roof=6,12, not {text!r}", param_hint="--floor")
    return Floor(" ".join(name.split()), _nodes(nodes, "--floor"))


def _render(kind: str, deck: Deck, found: FloorSpectra) -> str | bytes:
    if kind == "csv":
        return floor_csv(found)
    if kind == "cards":
        return spectrum_cards(card_spectra(found))
    return render_document(kind, floor_document(deck, found, drawn=kind == "html"))
