"""gemini-rsa verify"""

import sys
from pathlib import Path

import click

from gemini_rsa.cli.messages import progress_line
from gemini_rsa.cli.output import deliver, deliver_document, output_options
from gemini_rsa.regression.verification import verify
from gemini_rsa.regression.verification.library import Library
from gemini_rsa.report.text import render_text
from gemini_rsa.report.verification import summary_sheets, verification_document


@click.command("verify")
@output_options()
@click.pass_context
def command(context: click.Context, output: Path | None, format_name: str | None) -> None:
    """Solve the published problems on this installation.

    They are GEMINI's 26 tables, the examples of the spatial rules, the NRC's piping benchmarks and three
    frames. The summary is always printed, and the exit code is 1 if a check fails.

    -o also writes the full report, with every value and the versions used. With --format alone, or -o -,
    that report goes to standard output and the summary to standard error.
    """
    with progress_line() as progress:
        library = Library(progress=progress)
        verification = verify(library)
    summary = render_text(summary_sheets(verification.checks))
    wants_report = format_name or context.get_parameter_source("output") != click.core.ParameterSource.DEFAULT
    if wants_report and not output:
        click.echo(summary, err=True, nl=False)
    else:
        deliver(summary.encode(), None)
    if wants_report:
        inputs = [library.root / name for name in library.sha256]
        deliver_document(verification_document(verification), output, format_name, inputs)
    if not verification.passed:
        sys.exit(1)
