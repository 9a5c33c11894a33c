"""gemini-rsa spectrum"""

from dataclasses import replace
from pathlib import Path

import click

from gemini_rsa.cli.flags import DAMPINGS, POSITIVE, Numbers, broaden_flag
from gemini_rsa.cli.messages import show
from gemini_rsa.cli.output import chosen_format, deliver, format_flag, output_flag
from gemini_rsa.cli.records import abscissa_flag, encoding_flag, pga_flag, record_flags
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.files.text import display_name
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.spectrum_file import DEFAULT_DAMPING, parse_spectra
from gemini_rsa.motion.study import Study, for_cards, study
from gemini_rsa.motion.units import Warn
from gemini_rsa.report.documents.spectrum import spectra_csv, spectra_json, spectra_text

_PLOTS = ("png", "svg", "pdf")
_ENDINGS = {
    ".txt": "text",
    ".inp": "cards",
    **{f".{name}": name for name in ("json", "csv", "cards", *_PLOTS)},
}


@click.command(short_help="Response spectra of records, and design spectra.", cls=TopicCommand)
@click.argument("paths", metavar="[RECORD]...", nargs=-1)
@click.option(
    "--damping",
    type=DAMPINGS,
    metavar="Z,Z",
    help="Damping ratios.  [default: 0.05, or those of the tables]",
)
@click.option(
    "--periods",
    type=Numbers("a period from 0 to 1000 s", lambda value: value == 0 or 1e-9 <= value <= 1000, many=True),
    metavar="T,T,...",
    help="Periods in seconds.  [default: 0, and 100 a decade from 0.01 to 10]",
)
@click.option(
    "--table", "table_paths", multiple=True, metavar="FILE", help="Add the spectra in this CSV file."
)
@abscissa_flag
@click.option("--rg160", type=click.Choice(["horizontal", "vertical"]), help="Add the RG 1.60 spectrum.")
@pga_flag
@click.option("--envelope", is_flag=True, help="Give only the envelope of all the spectra, at each damping.")
@broaden_flag
@click.option(
    "--window",
    type=POSITIVE,
    default=4.0,
    show_default=True,
    metavar="SECONDS",
    help="The moving window for the principal directions of two records.",
)
@output_flag
@format_flag(["text", "json", "csv", "cards", *_PLOTS])
@record_flags
@encoding_flag
def command(
    paths: tuple[str, ...],
    damping: tuple[float, ...] | None,
    periods: tuple[float, ...] | None,
    table_paths: tuple[str, ...],
    abscissa: str | None,
    rg160: str | None,
    pga: float | None,
    envelope: bool,
    broaden: float | None,
    window: float,
    output: Path | None,
    format_name: str | None,
    encoding: str | None,
    reading: RecordFlags,
) -> None:
    """Response spectra of records and design spectra.

    A record is in the format of PEER, K-NET, ESM, SMC, CSMIP V2 or COSMOS V2c, or in columns of text or CSV.

    \b
    gemini-rsa spectrum x.at2 y.at2 --damping 0.02,0.05 -o spectra.png
    gemini-rsa spectrum --rg160 horizontal --pga 0.3 --g 386.4 --format cards

    Results are in the record's units. Only cards, which are for a model, need --g or --unit-factor.
    """
    kind, reading = chosen_format(format_name, output, _ENDINGS), replace(reading, encoding=encoding)
    if not (paths or table_paths or rg160):
        raise click.UsageError("name a record, or give --table or --rg160")
    if (rg160 is None) != (pga is None):
        raise click.UsageError("--rg160 and --pga go together")
    if not (paths or table_paths) and (reading.scale or reading.units not in (None, "g")):
        raise click.UsageError("--scale and --units are for files: RG 1.60 is in g, and --pga scales it")
    if abscissa and not table_paths:
        raise click.UsageError("--abscissa is for a spectrum: put --table before the name of its file")
    warnings: list[Diagnostic] = []
    read_table = _table_beside_records if paths else _table
    tables = [
        read_table(path, damping or (), abscissa or "", reading, warnings.append) for path in table_paths
    ]
    records = reading.read(paths, warnings.append)
    show(dict.fromkeys(warnings))
    if kind != "cards" and (reading.g or reading.unit_factor):
        raise click.UsageError("--g and --unit-factor are for cards: other formats keep the record's units")
    if reading.unit_factor and len({r.units for r in records} | {units for _, units in tables}) > 1:
        raise click.UsageError("one --unit-factor cannot serve files in different units: give --g")
    dampings = damping or [spectrum.damping for own, _ in tables for spectrum in own] or [DEFAULT_DAMPING]
    result = study(
        records,
        tables,
        list(dict.fromkeys(dampings)),
        periods or (),
        rg160=(rg160, pga) if rg160 and pga else None,
        envelope=envelope,
        broaden=broaden,
    )
    scaled = [f"What was read from files is scaled by {reading.scale:g}."] if reading.scale else []
    doubts = [f"Warning {warning.code}: {warning.message}." for warning in dict.fromkeys(warnings)]
    result = replace(result, notes=[*scaled, *result.notes, *doubts])
    deliver(_render(result, kind, window, reading), output, map(Path, paths + table_paths), kind == "cards")


def _table_beside_records(
    path: str, dampings: tuple[float, ...], abscissa: str, reading: RecordFlags, warn: Warn
) -> tuple[list[Spectrum], str]:
    """--column is the records', unless it gives names that the table has."""
    if not any(map(str.isdigit, reading.columns)):
        try:
            return _table(path, dampings, abscissa, reading, warn)
        except InputError as error:
            if error.diagnostics[0].code != "E505":
                raise
    return _table(path, dampings, abscissa, replace(reading, column=None), warn)


def _table(
    path: str, dampings: tuple[float, ...], abscissa: str, reading: RecordFlags, warn: Warn
) -> tuple[list[Spectrum], str]:
    """The file's spectra at the dampings asked for, or all of them, and their units."""
    spectra, units = parse_spectra(
        reading.text(path),
        display_name(path),
        damping=dampings[0] if dampings else None,
        columns=reading.columns,
        abscissa=abscissa,
        units=reading.units or "",
        decimal=reading.decimal,
        scale=reading.scale or 1.0,
        has_unit_factor=reading.unit_factor is not None,
        warn=warn,
    )
    for zeta in dampings:
        if all(abs(spectrum.damping - zeta) > 1e-9 for spectrum in spectra):
            has = ", ".join(f"{own:g}" for own in sorted({spectrum.damping for spectrum in spectra}))
            raise click.UsageError(f"a table has no spectrum at a damping of {zeta:g}, but at {has}")
    return [
        replace(spectrum, points=spectrum.points * [1.0, abs(reading.scale or 1.0)])
        for spectrum in spectra
        if not dampings or any(abs(spectrum.damping - zeta) <= 1e-9 for zeta in dampings)
    ], units


def _render(result: Study, kind: str, window: float, reading: RecordFlags) -> str | bytes:
    if kind in _PLOTS:
        from gemini_rsa.report.documents.spectrum_plot import spectra_plot

        return spectra_plot(result, kind)
    if kind == "cards":
        from gemini_rsa.deck.writing.problems import spectrum_cards

        factor = reading.to_model(result.units, result.spectra[0].title)
        return spectrum_cards([for_cards(spectrum, factor) for spectrum in result.spectra])
    if kind == "csv":
        return spectra_csv(result)
    return (spectra_json if kind == "json" else spectra_text)(result, window)
