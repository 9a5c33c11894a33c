"""gemini-rsa run, when the decks go to workers."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from gemini_rsa.batch.decks import BatchInputs, Entry, find_decks
from gemini_rsa.batch.job import Job, Resources
from gemini_rsa.batch.outputs import Output, output_of, store
from gemini_rsa.batch.tasks import Outcome, Task, run_tasks
from gemini_rsa.cli.batch import tally, watching
from gemini_rsa.files.printable import printable
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place, SolveError
from gemini_rsa.report.formats import FORMATS, check_format


def run_batch(
    paths: Sequence[Path], job: Job, format_name: str, folder: Path | None, resources: Resources
) -> None:
    """With no folder, nothing is written."""
    check_format(format_name)
    entries = find_decks(paths, job.reading)
    inputs, statuses = BatchInputs(entries), []
    failed: list[Outcome[Output]] = []
    outcomes = run_tasks([_task(entry, job, format_name) for entry in entries], resources)
    try:
        with watching(outcomes, len(entries)) as (coming, say):
            for outcome in coming:
                if folder:
                    path = outcome.entry.file_in(folder, FORMATS[format_name].suffix)
                    outcome = store(outcome, path, inputs)
                if outcome.product:
                    warnings = [d for d in outcome.product.remarks if d.severity == "warning"]
                    say(map(_on_one_line, warnings))
                    statuses.append(("written" if folder else "checked") + " with warnings" * bool(warnings))
                else:
                    say(outcome.errors)
                    statuses.append("failed")
                    failed.append(outcome)
    finally:
        for outcome in sorted(failed, key=lambda outcome: outcome.entry.path):
            error = next(d for d in outcome.errors if d.severity == "error")
            click.echo(printable(f"failed  {outcome.entry.path}  [{error.code}] {error.message}"), err=True)
        click.echo(tally(statuses, len(entries)), err=True)
        if folder and len(statuses) < len(entries):
            click.echo("any output of a deck that was not run is from an earlier run", err=True)
    sys.exit(max((outcome.exit_code for outcome in failed), default=0))


def run_apart(path: Path, job: Job, format_name: str, resources: Resources) -> tuple[Output, Sequence[Path]]:
    """One deck in a worker: its output and its inputs."""
    [entry] = find_decks([path], job.reading)
    [outcome] = run_tasks([_task(entry, job, format_name)], resources)
    if not outcome.product:
        raise (SolveError if outcome.exit_code == SolveError.exit_code else InputError)(*outcome.errors)
    return outcome.product, entry.inputs


def _task(entry: Entry, job: Job, format_name: str) -> Task[Output]:
    return Task(entry, job.reading, partial(output_of, job, format_name))


def _on_one_line(diagnostic: Diagnostic) -> Diagnostic:
    place = diagnostic.place and Place(diagnostic.place.file, diagnostic.place.line)
    return replace(diagnostic, place=place, hint="")
