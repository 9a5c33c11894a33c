"""gemini-rsa check: results against golden files."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from gemini_rsa.batch.decks import find_decks, whole_folders
from gemini_rsa.batch.job import Job, Resources
from gemini_rsa.cli.batch import resource_options, tally, watching
from gemini_rsa.cli.messages import show
from gemini_rsa.cli.output import check_output, deliver
from gemini_rsa.cli.reading import INPUT_PATH, reading_options
from gemini_rsa.cli.run import solver_option
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.atomic import write_whole
from gemini_rsa.files.printable import printable
from gemini_rsa.golden.golden_file import ARCHIVE, OUR_FORMATS, Check
from gemini_rsa.golden.junit import junit_xml
from gemini_rsa.golden.nightly import Finding, GoldenFolder
from gemini_rsa.golden.tolerances import RTOL, Tolerances, parse_tolerances
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError
from gemini_rsa.report.sheets.sections import sections_named

_SHOWN = 10  # differences from each golden file
_UNFINISHED = Diagnostic("E625", "the check did not finish")
_TOLERANCE = "[QUANTITY=]NUMBER"


@click.command("check", short_help="Compare results with golden files, as numbers.", cls=TopicCommand)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option(
    "--golden",
    "folder",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The golden files, named and arranged like the decks.",
)
@click.option("--update", is_flag=True, help="Rewrite the golden files, but never an archived listing.")
@click.option(
    "--format", "format_name", type=click.Choice(OUR_FORMATS), help="Of the files that --update adds (text)."
)
@click.option(
    "--rtol",
    multiple=True,
    metavar=_TOLERANCE,
    help=f"Relative tolerance ({RTOL:g}), for all or for a quantity: forces=1e-3, m2=1e-2. May be repeated.",
)
@click.option("--atol", multiple=True, metavar=_TOLERANCE, help="Absolute tolerance (0), likewise.")
@click.option(
    "--print",
    "sections",
    multiple=True,
    metavar="SECTION,...",
    help="Compare or write only these sections, named as for a run.",
)
@click.option(
    "--junit", type=click.Path(dir_okay=False, path_type=Path), help="Write a test case for each deck."
)
@resource_options
@click.option("--strict", is_flag=True, help="Make a deck's warnings errors.")
@solver_option
@reading_options
def command(
    paths: tuple[Path, ...],
    folder: Path,
    update: bool,
    format_name: str | None,
    rtol: tuple[str, ...],
    atol: tuple[str, ...],
    sections: tuple[str, ...],
    junit: Path | None,
    resources: Resources,
    strict: bool,
    solver: str,
    settings: ReadSettings,
) -> None:
    """Compare the results of decks with golden files, number by number.

    A PATH is a deck or a folder of decks. A golden file is our listing, our JSON, or a listing archived from
    GEMINI. Exit codes: 0 all agree, 1 results differ or have no golden file, 2 or 3 something is broken.
    """
    if format_name and not update:
        raise click.UsageError("--format is only for --update")
    findings: list[Finding] = []
    stopped: Sequence[Diagnostic] = [_UNFINISHED]
    kept = list(paths)
    try:
        entries = find_decks(paths, settings)
        kept += [path for entry in entries for path in entry.inputs]
        goldens = GoldenFolder(folder, entries)
        kept += goldens.files
        if junit and (junit.is_file() or not junit.exists()):  # a pipe gets one document alone
            _write_junit(junit, [], stopped, kept)  # what stands if the check is killed
        tolerances = Tolerances(parse_tolerances(rtol), parse_tolerances(atol))
        job = Job(settings, solver=solver, strict=strict)
        check = Check(job, tolerances, sections_named(sections) or None, update)
        with watching(goldens.check(check, resources, format_name), len(entries)) as (coming, say):
            for finding in coming:
                say([*finding.outcome.errors, *finding.warnings])
                findings.append(finding)
        stopped = ()
    except GeminiError as error:
        stopped = error.diagnostics
        raise
    finally:
        findings.sort(key=lambda finding: finding.outcome.entry.path)
        try:
            if not stopped:
                show(goldens.orphans(whole_folders(paths)))
                deliver(_summary(findings).encode(), None)
        finally:
            if junit:  # also of a check that was stopped, or the last one's would pass for this one's
                _write_junit(junit, findings, stopped, kept)
    sys.exit(max(finding.exit_code for finding in findings))


def _write_junit(
    path: Path, findings: Sequence[Finding], stopped: Sequence[Diagnostic], kept: list[Path]
) -> None:
    try:
        check_output(path, kept)
        write_whole(path, junit_xml(findings, stopped))
    except GeminiError as error:
        causes = (d for d in (*stopped, *error.diagnostics) if d != _UNFINISHED)
        raise type(error)(*dict.fromkeys(causes)) from None


def _summary(findings: Sequence[Finding]) -> str:
    """The decks that did not simply pass, the worst first."""
    lines = []
    for finding in sorted(findings, key=lambda finding: (-finding.exit_code, -finding.excess)):
        if finding.status != "passed":
            lines.append(f"{finding.status:9}  {finding.outcome.entry.path}")
            errors = [str(d) for d in finding.outcome.errors if d.severity == "error"]
            written = [f"wrote {path}" for path in finding.verdict.rewritten]
            lines += [f"  {line}" for line in (*errors[:1], *finding.explain(_SHOWN), *written)]
    compared = sum(c.compared for finding in findings for c in finding.verdict.comparisons.values())
    total = tally((finding.status for finding in findings), len(findings))
    lines.append(total + (f"; {compared:,} values compared" if compared else ""))
    if archives := sum(kind == ARCHIVE for finding in findings for kind in finding.verdict.goldens.values()):
        lines.append(f"archived listings, of which only the beam forces are compared: {archives:,}")
    return "".join(printable(line) + "\n" for line in lines)
