"""gemini-rsa history"""

from dataclasses import replace
from pathlib import Path

import click

from gemini_rsa.analysis.audit import audit
from gemini_rsa.analysis.history import history
from gemini_rsa.analysis.warnings.defaults import doubtful_record_axes, doubtful_vertical
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, deliver, document_format, output_options
from gemini_rsa.cli.reading import chosen_problem, flagged_damping, problem_flag, some_options
from gemini_rsa.cli.records import damping_flag, directions_flag, named_axes, record_flags, synthetic_flag
from gemini_rsa.cli.run import print_option
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.keywords.design_requests import design_faults, parse_design
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.record import Record
from gemini_rsa.motion.components import from_one_start, turned_channels, usual_axes
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.units import Warn
from gemini_rsa.report.documents.comparison import audit_document
from gemini_rsa.report.formats import check_format, format_for, render_document, render_run
from gemini_rsa.report.sheets.sections import kinds_in

_FOR_AUDITS = ("spatial", "gamma", "coherency", "probability")


@click.command("history", short_help="A time history, or an audit of the rules against it.", cls=TopicCommand)
@click.argument("path", metavar="DECK")
@click.argument("record_paths", metavar="[RECORD]...", nargs=-1)
@directions_flag
@damping_flag
@problem_flag
@click.option(
    "--audit", "auditing", is_flag=True, help="Score each rule's estimates against the exact peaks."
)
@click.option(
    "--quantities",
    metavar="REQUEST",
    help='The forces to audit, such as "group=1 elements=1,5-9 forces=r1_i".  [default: all of some size]',
)
@synthetic_flag
@output_options(with_model=True)
@print_option
@record_flags
@some_options(*_FOR_AUDITS, "modal-damping", "vertical", "about", "cut", "drift", "storeys")
def command(
    path: str,
    record_paths: tuple[str, ...],
    directions: str | None,
    damping: float | None,
    number: int | None,
    auditing: bool,
    quantities: str | None,
    synthetic: int | None,
    output: Path | None,
    format_name: str | None,
    sections: tuple[str, ...],
    reading: RecordFlags,
    settings: ReadSettings,
) -> None:
    """Run a modal time history under one to three components at once, and report each peak and its time.

    \b
    gemini-rsa history deck.inp x.at2 y.at2 --g 9.81
    gemini-rsa history deck.inp 1x.at2 1y.at2 2x.at2 2y.at2 --directions x,y --g 9.81 --audit

    With --audit the records may be many sets, one after another.
    """
    if not auditing and "spatial" in settings.flags:
        raise click.UsageError(
            f"--spatial {settings.flags['spatial']} is not offered for time histories, whose components act at "
            "once: RG 1.92 is described as not endorsing the 100-X-X rules for them"
        )
    if not auditing and (quantities or set(settings.flags) & set(_FOR_AUDITS)):
        raise click.UsageError("--quantities, --gamma, --coherency and --probability go with --audit")
    if bool(synthetic) == bool(record_paths):
        raise click.UsageError("name the records, or give --synthetic")
    name = document_format(format_name, output) if auditing else format_name or format_for(output)
    check_format(name)
    deck = read_deck(path, settings)
    problem, inputs = chosen_problem(deck, number), [*deck.inputs, *map(Path, record_paths)]
    check_output(output, inputs)
    stated = flagged_damping(damping, settings, problem)
    doubts: list[Diagnostic] = []
    records = _records(
        record_paths, synthetic or 0, replace(reading, encoding=settings.encoding), doubts.append
    )
    axes = _axes(directions, records[:2] if synthetic else records, problem)
    if len(records) % len(axes) or (synthetic and len(axes) != 2):
        raise click.UsageError(f"the {len(records)} records do not make sets of {len(axes)} components")
    sets = [
        from_one_start(records[first : first + len(axes)], doubts.append)
        for first in range(0, len(records), len(axes))
    ]
    doubts += turned_channels(records, axes, problem.options.vertical)
    if auditing and len(axes) > 1:
        doubts += doubtful_vertical(problem.structure, problem.options)
    elif directions is None:
        doubts += doubtful_record_axes(problem.structure, problem.options, axes)
    if auditing:
        with progress_line() as progress:
            found = audit(problem, sets, axes, stated, _chosen(quantities, problem), progress)
        found = replace(found, diagnostics=tuple(dict.fromkeys([*doubts, *found.diagnostics])))
        deliver(render_document(name, audit_document(deck, found)), output, inputs)
        remarks = found.diagnostics
    else:
        if len(sets) > 1:
            raise click.UsageError("several sets of records need --audit")
        with progress_line() as progress:
            result = history(problem, sets[0], axes, stated, kinds_in(sections), progress)
        result = replace(result, diagnostics=tuple(dict.fromkeys([*doubts, *result.diagnostics])))
        deliver(render_run(name, deck, [result], sections), output, inputs)
        remarks = result.diagnostics
    show(d for d in remarks if d.severity == "warning")


def _records(paths: tuple[str, ...], pairs: int, reading: RecordFlags, warn: Warn) -> list[Record]:
    """In model units."""
    records = [record for seed in range(1, pairs + 1) for record in reading.synthetic(seed)]
    records += reading.read(paths, warn)
    if reading.unit_factor and len({record.units for record in records} - {""}) > 1:
        raise click.UsageError("one --unit-factor cannot serve records in different units: give --g")
    return list(map(reading.in_model_units, records))


def _axes(directions: str | None, records: list[Record], problem: Problem) -> list[int]:
    if directions is None:
        if len(records) > 3:
            raise click.UsageError(
                f"there are {len(records)} records: choose up to three channels of a file with --column, "
                "or give --audit and --directions for the axes of one set"
            )
        return usual_axes(records, problem.options.horizontal, problem.options.vertical)
    return named_axes(directions)


def _chosen(text: str | None, problem: Problem) -> DesignRequest | None:
    if text is None:
        return None
    try:
        request = parse_design(text)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--quantities") from error
    for fault in design_faults(request, problem.structure, problem.options):
        raise click.BadParameter(f"it names {fault}", param_hint="--quantities")
    return request
