"""gemini-rsa verify"""

import sys
from pathlib import Path

import click

from gemini_rsa.cli.messages import progress_line
from gemini_rsa.cli.output import deliver, document_format, output_options
from gemini_rsa.report.documents.verification import summary_sheets, verification_document
from gemini_rsa.report.formats import render_document
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.verification import verify
from gemini_rsa.verification.problem_set import ProblemSet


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
    name = document_format(format_name, output)
    with progress_line() as progress:
        problem_set = ProblemSet(progress=progress)
        verification = verify(problem_set)
    summary = render_text(summary_sheets(verification.checks))
    wants_report = format_name or context.get_parameter_source("output") != click.core.ParameterSource.DEFAULT
    if wants_report and not output:
        click.echo(summary, err=True, nl=False)
    else:
        deliver(summary.encode(), None)
    if wants_report:
        inputs = [problem_set.root / file for file in problem_set.sha256]
        deliver(render_document(name, verification_document(verification)), output, inputs)
    if not verification.passed:
        sys.exit(1)
