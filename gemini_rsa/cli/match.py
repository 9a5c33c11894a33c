"""gemini-rsa match"""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path

import click

from gemini_rsa.batch.matching import WantedSet, made_sets
from gemini_rsa.cli.flags import jobs_flag, refuse_misuse
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, deliver, document_format, output_options
from gemini_rsa.cli.records import encoding_flag, record_flags
from gemini_rsa.cli.targets import TargetFlags, target_flags
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.files.atomic import write_whole
from gemini_rsa.files.printable import printable
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.record import Record
from gemini_rsa.motion.components import from_one_start, usual_axes
from gemini_rsa.motion.matching import Target, adjusted_set, matched_set
from gemini_rsa.motion.matching.survey import Survey, examine
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.units import Warn
from gemini_rsa.report.documents.matching import matching_document, summary_sheets
from gemini_rsa.report.formats import render_document
from gemini_rsa.report.formats.text import render_text

_DEFAULT_SEED = 1


@click.command(short_help="Make or check records that fit a target spectrum.", cls=TopicCommand)
@click.argument("paths", metavar="[RECORD]...", nargs=-1)
@click.option("--count", type=click.IntRange(1, 9999), metavar="N", help="Make this many sets from noise.")
@click.option(
    "--seed", type=click.IntRange(0), metavar="N", help=f"Of the noise.  [default: {_DEFAULT_SEED}]"
)
@click.option("--from", "adjust", is_flag=True, help="Make a record from each RECORD, in place of noise.")
@click.option("--check", is_flag=True, help="Make nothing: judge each RECORD, and exit with 1 if one fails.")
@click.option(
    "--components",
    type=click.IntRange(1, 3),
    default=1,
    metavar="N",
    help="Uncorrelated records in a set: 1, 2 horizontal ones, or 3 with a vertical.  [default: 1]",
)
@click.option(
    "--out-dir", type=click.Path(file_okay=False, path_type=Path), help="The folder for the records made."
)
@target_flags
@jobs_flag("Sets")
@output_options()
@record_flags
@encoding_flag
def command(
    paths: tuple[str, ...],
    count: int | None,
    seed: int | None,
    adjust: bool,
    check: bool,
    components: int,
    out_dir: Path | None,
    jobs: int | None,
    output: Path | None,
    format_name: str | None,
    encoding: str | None,
    wanted: TargetFlags,
    reading: RecordFlags,
) -> None:
    """Make records that fit a target spectrum, or check your own, by criteria as described in SRP 3.7.1.

    \b
    gemini-rsa match --rg160 horizontal --pga 0.3 --count 30 --components 3 --out-dir records
    gemini-rsa match --table site.csv --from elcentro.at2 --out-dir records
    gemini-rsa match --table site.csv --check x.at2 y.at2 --components 2 -o check.html

    A summary is printed. -o or --format gives the whole report, which has plots in HTML.
    """
    name, reading = document_format(format_name, output), replace(reading, encoding=encoding)
    faults = {
        "give one of --count N, --from RECORD... and --check RECORD...": bool(count) + adjust + check != 1,
        "records go with --from or --check, which need at least one": bool(paths) == bool(count),
        "--seed is for the noise of --count": seed is not None and not count,
        "name a folder for the records with --out-dir": not (check or out_dir),
        "--check writes no records: name a file for its report with -o": check and out_dir,
        "--dt and --scale are for records: a target is taken as it stands": count
        and (reading.dt or reading.scale),
        "--g and --unit-factor are for a model: records keep the target's units": reading.g
        or reading.unit_factor,
    }
    refuse_misuse(faults)
    if count:  # the table is the only file
        column, units = wanted.table_column or reading.column, wanted.table_units or reading.units
        wanted = replace(wanted, table_column=column, table_units=units)
    inputs = [Path(path) for path in (*paths, *wanted.files)]
    check_output(output, inputs)
    remarks: list[Diagnostic] = []

    def warn(remark: Diagnostic) -> None:
        if remark not in remarks:
            remarks.append(remark)
            show([remark])

    targets = wanted.targets(components, reading, warn)
    survey, given = Survey(targets), _sets(paths, components, reading, warn)
    if reading.scale and check:
        warn(Diagnostic("N785", f"the records are judged after scaling by {reading.scale:g}"))
    if out_dir is None:
        _check(given, survey, warn)
    elif count:
        stem = f"rg160_{wanted.rg160}" if wanted.rg160 else _stem(Path(wanted.files[0]).stem)
        orders = _from_noise(targets, stem, _DEFAULT_SEED if seed is None else seed, count)
        _make(orders, count, survey, out_dir, jobs, inputs)
    else:
        listed = _from_records(targets, given)
        _make(listed, len(listed), survey, out_dir, jobs, inputs)

    if output or not format_name:
        deliver(render_text(summary_sheets(survey, remarks)), None)
    if output or format_name:
        deliver(render_document(name, matching_document(survey, remarks)), output, inputs)
    sys.exit(0 if survey.passes else 1)


# They come with the flags for reading records, but no model is read here.
for _flag in command.params:
    if isinstance(_flag, click.Option) and _flag.name in ("g", "unit_factor"):
        _flag.hidden = True


def _sets(paths: Sequence[str], components: int, reading: RecordFlags, warn: Warn) -> Iterator[list[Record]]:
    """The records in turn, a file at a time. In a set of three, one that says it is vertical goes last."""
    records = chain.from_iterable(reading.read([path], warn) for path in paths)
    while own := list(islice(records, components)):
        if len(own) < components:
            raise click.UsageError(
                f"the last set has {len(own)} of its {components} components: {own[0].name}"
            )
        if components == 3:
            axes = usual_axes(own, horizontal=(0, 1), vertical=2)
            own = [own[axes.index(axis)] for axis in range(3)]
        yield from_one_start(own, warn) if components > 1 else own


def _from_noise(targets: Sequence[Target], stem: str, seed: int, count: int) -> Iterator[WantedSet]:
    for number in range(1, count + 1):
        files = [f"{stem}_seed{seed}_{number:04}_{own}.at2" for own in range(1, len(targets) + 1)]
        yield WantedSet(partial(matched_set, targets, seed, number), files)


def _from_records(targets: Sequence[Target], sets: Iterable[Sequence[Record]]) -> list[WantedSet]:
    """All are read first, so that a bad file or a repeated name stops the work before it starts."""
    orders = [
        WantedSet(
            partial(adjusted_set, targets, own), [f"{_stem(record.name)}_matched.at2" for record in own]
        )
        for own in sets
    ]
    taken = set()
    for file in (file for order in orders for file in order.files):
        if file.lower() in taken:
            raise click.UsageError(f"two records would both be written to {file}: rename one")
        taken.add(file.lower())
    return orders


def _stem(name: str) -> str:
    """What is safe in the name of a file."""
    return (
        re.sub(r"[^\w-]+", "_", re.sub(r"\.(at2|csv|txt)\b", "", name, flags=re.I)).strip("_-")[:120]
        or "record"
    )


def _check(sets: Iterable[Sequence[Record]], survey: Survey, warn: Warn) -> None:
    with progress_line() as progress:
        for records in sets:
            progress(f"checking {records[0].name}")
            survey.add([examine(r, target, warn) for r, target in zip(records, survey.targets, strict=True)])


def _make(
    orders: Iterable[WantedSet],
    count: int,
    survey: Survey,
    folder: Path,
    jobs: int | None,
    inputs: Sequence[Path],
) -> None:
    """Write each set as it comes. Only sets that pass ever come."""
    try:
        with progress_line() as progress, closing(made_sets(orders, survey.targets, jobs)) as made:
            for texts, components in made:
                for text, component in zip(texts, components, strict=True):
                    write_whole(folder / component.record.name, text.encode(), inputs)
                survey.add(components)
                progress(f"{survey.sets} of {count} sets matched")
    finally:
        click.echo(printable(f"sets written to {folder}: {survey.sets} of {count}"), err=True)
