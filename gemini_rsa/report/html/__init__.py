"""The HTML report: one file, with its pictures, style and script inside it."""

import base64
import hashlib
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from gemini_rsa.files.printable import printable
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.html.chapters import chapters
from gemini_rsa.report.html.charts import range_figure
from gemini_rsa.report.html.curves import curve_figure
from gemini_rsa.report.html.summary import governing_of_all, remarks
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.html.tables import page_table
from gemini_rsa.report.html.viewer import viewer_of
from gemini_rsa.report.sheets.provenance import provenance
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, kinds_in
from gemini_rsa.report.sheets.sheet import CurveChart, Document, Sheet

_VIEWER_FILES = ("viewer.css", "model.js", "painter.js", "scene.js", "panels.js", "controls.js")


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """A run as a page: a summary, and a chapter for each problem."""
    results = [_as_asked(result, sections) for result in results]
    written = list(chapters(results, sections))
    # A model's eigenvalue run and its one restart are one analysis, and open with one summary.
    loaded = [chapter for chapter, result in zip(written, results, strict=True) if result.cases] or written
    lead, shared = loaded[0] if len(loaded) == 1 else None, _shared_start([r.title.strip() for r in results])
    return _page(
        "run.html",
        [f"viewer/{name}" for name in _VIEWER_FILES if "model" in sections],
        viewer=viewer_of(results, sections) if "model" in sections else None,
        provenance=provenance(deck, (result.solver for result in results)),
        title=(lead.title.strip() if lead else shared.rstrip(" :,-"))
        or Path(deck.name).name
        or "Analysis report",
        short_titles=[result.title.strip().removeprefix(shared) for result in results],
        chapters=written,
        lead=lead,
        governing=governing_of_all(results),
        remarks=remarks(results),
        unasked=[name for name in DEFAULT_SECTIONS if name not in sections],
    )


def of_document(document: Document) -> bytes:
    """A chart stands with the table of its title, or else after the first."""
    sheets = document.sheets or [Sheet("")]
    titles = [sheet.title for sheet in sheets]
    figures: list[list[Figure]] = [[] for _ in titles]
    for chart in document.charts:
        if isinstance(chart, CurveChart):
            title, figure = chart.sheet or chart.title, curve_figure(chart)
        else:
            title, figure = chart.title, range_figure(chart)
        figures[titles.index(title) if title in titles else 0].append(figure)
    parts = list(zip(map(page_table, sheets), figures, strict=True))
    record = provenance(document.deck, document.solvers)
    return _page("document.html", provenance=record, title=document.title, parts=parts)


def _as_asked(result: Result, sections: Collection[str]) -> Result:
    """A design request brings in the forces of its own group alone, which must not pass for the governing ones."""
    kinds = (*kinds_in(sections), "base_shear")
    cases = (replace(case, tables=tuple(t for t in case.tables if t.kind in kinds)) for case in result.cases)
    return replace(result, cases=tuple(cases))


def _shared_start(titles: list[str]) -> str:
    """The name that all the titles start with, up to a colon, comma or dash: it is said once."""
    starts = (titles[0][: found.end()] for found in re.finditer(r"[:,] | - ", titles[0]))
    return max((start for start in starts if all(t.startswith(start) for t in titles)), key=len, default="")


def _page(template: str, more_files: Sequence[str] = (), **content: object) -> bytes:
    """`more_files` are styles and scripts, which follow those of every page."""
    environment = Environment(
        loader=PackageLoader(__name__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    names, folder = ("report.css", "report.js", *more_files), files(__name__) / "templates"
    style, script = (
        "\n".join((folder / name).read_text("utf-8") for name in names if name.endswith(ending))
        for ending in (".css", ".js")
    )
    policy = (
        f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    own = {"style": Markup(style), "script": Markup(script), "policy": Markup(policy)}
    return environment.get_template(template).render(**own, **content).encode()


def _digest(source: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
