"""The story of a run's report: a chapter for each problem, in parts."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gemini_rsa.elements import ELEMENT_TABLES
from gemini_rsa.model.governing import measures_in
from gemini_rsa.model.results import Result
from gemini_rsa.report.html import charts, drawings, governing, modal_charts
from gemini_rsa.report.html.shares import share_figures
from gemini_rsa.report.html.storeys import storey_figures
from gemini_rsa.report.html.summary import Summary, summary
from gemini_rsa.report.html.svg import Figure
from gemini_rsa.report.html.tables import MAX_ROWS, PageTable, cut_table, response_tables
from gemini_rsa.report.html.view import upward_axis
from gemini_rsa.report.html.wireframe import wireframe
from gemini_rsa.report.sheets.cases import case_sheets
from gemini_rsa.report.sheets.cuts import cut_sheets
from gemini_rsa.report.sheets.design_sets import design_sheets
from gemini_rsa.report.sheets.explain import MEANING
from gemini_rsa.report.sheets.method import in_words
from gemini_rsa.report.sheets.modes import proof
from gemini_rsa.report.sheets.problems import problem_sheets
from gemini_rsa.report.sheets.sections import kinds_in
from gemini_rsa.report.sheets.sortable import with_ends

_NOT_DRAWN = ("Truss stress",)  # the axial force shows it
_DRAWN_ONCE = ("Shear force", "Torsion")  # for the earthquake, and not again for the static cases

# What all the problems of a page share, so that many restarts of a large model stay small.
_PAGE_ROWS = 20_000
_PAGE_MEMBERS = 12_000


@dataclass(frozen=True)
class Part:
    """Words, figures and tables under one heading."""

    title: str
    words: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    across: int = 2  # figures in a row
    tables: Sequence[PageTable] = ()


@dataclass(frozen=True)
class Chapter:
    """One problem's share of the page."""

    number: int
    title: str
    summary: Summary
    parts: list[Part]
    is_cut: bool  # some table or picture leaves something out


def chapters(results: Sequence[Result], sections: Collection[str]) -> Iterator[Chapter]:
    """One for each result, with the parts that the sections ask for."""
    maker = None
    for number, result in enumerate(results, 1):
        if maker is None or maker.wires.structure is not result.problem.structure:
            maker = _PartMaker(number, results, sections)
        parts = [part for part in maker.parts(number, result) if part.words or part.figures or part.tables]
        cuts_table = any(table.left_out for part in parts for table in part.tables)
        is_cut = cuts_table or len(maker.wires.group) > maker.most_members
        yield Chapter(number, result.title, summary(result, number), parts, is_cut)


class _PartMaker:
    """Makes the parts of the problems that share a structure, and draws what they share only once."""

    def __init__(self, first: int, results: Sequence[Result], sections: Collection[str]) -> None:
        self.first, structure = first, results[first - 1].problem.structure
        self.sections, self.wires = set(sections), wireframe(structure)
        own = [result for result in results if result.problem.structure is structure]
        self.up = upward_axis(structure, self.wires.used, [result.problem.options for result in own])
        # The chart of each set of modes' mass goes beside the first spectra that use it, if any do.
        self.shows_mass = {len(r.frequency_hz): r for r in reversed(own)}
        self.shows_mass |= {len(r.frequency_hz): r for r in reversed(own) if r.shaking}
        tables = sum(len(result.problem.structure.groups) + 4 for result in results)
        self.most_rows = int(np.clip(_PAGE_ROWS // tables, 60, MAX_ROWS))
        self.most_members = int(np.clip(_PAGE_MEMBERS // len(results), 600, drawings.MAX_MEMBERS // 2))
        self.drawn_in: dict[object, int] = {}

    def parts(self, number: int, result: Result) -> Iterator[Part]:
        """In the order of the page. Some may be empty."""
        if "model" in self.sections:
            yield self._model(number, result)
        if self.sections & {"modes", "shapes"}:
            yield self._modes(number, result)
        yield self._loading(result)
        if "forces" in self.sections:
            yield from self._forces(number, result)
        if "explain" in self.sections and result.explanations:
            yield self._shares(result)
        yield Part("Storeys", figures=list(storey_figures(result)), across=3)
        if "design" in self.sections:
            yield from self._designs(result)
        yield Part("Results", _load_cases(result), tables=self._results(result))
        method = list(_method(result))
        tables = self._tables(result, "input")
        if number == self.first:
            tables += self._tables(result, "model")
        tables = [replace(table, notes=[n for n in table.notes if n not in method]) for table in tables]
        yield Part("Method and input", method, tables=tables)

    def _tables(self, result: Result, section: str, by_size: bool = False) -> list[PageTable]:
        sheets = problem_sheets(result, [section]) if section in self.sections else ()
        return [cut_table(with_ends(sheet), self.most_rows, by_size) for sheet in sheets if sheet.columns]

    def _model(self, number: int, result: Result) -> Part:
        """Drawn again only to show other support groups."""
        groups = result.problem.excitation.support_groups if result.problem.excitation else ()
        grouping = tuple((group.name, group.springs, group.nodes) for group in groups)
        if self.drawn_in.setdefault(grouping, number) != number or not (groups or number == self.first):
            return Part("Model")
        title = "Model" if number == self.first else "Support groups"
        return Part(title, figures=[drawings.model_figure(self.wires, self.up, groups)], across=1)

    def _modes(self, number: int, result: Result) -> Part:
        if not (modes := result.modes):
            return Part("Modes")
        tables = [*self._tables(result, "modes"), *self._tables(result, "shapes", by_size=True)]
        if (first := self.drawn_in.setdefault("shapes", number)) != number:
            return Part("Modes", [f"The model and its modes are those of problem {first}."], tables=tables)
        figures = list(drawings.shape_figures(self.wires, self.up, modes))
        words = ["The size and sign of a shape are arbitrary."]
        if len(self.wires.faces.group):
            words.append(
                "Surfaces are darker where they move more, and the pale outline is the model at rest."
            )
        if len(figures) < len(modes.omega):
            words.append(
                f"{len(figures)} of the {len(modes.omega)} modes are drawn: the lowest, and those with most mass."
            )
        if len(self.wires.group) > drawings.MAX_MEMBERS // 2:
            words.append(f"Each shows at most {drawings.MAX_MEMBERS // 2:,} members, those nearest the eye.")
        return Part("Modes", [" ".join(words)], figures, 3, tables)

    def _loading(self, result: Result) -> Part:
        asked, modes = self.sections, result.modes
        figures = list(modal_charts.spectrum_figures(result)) if asked & {"input", "modes"} else []
        names = ["spectra"] * bool(figures)
        if (
            "modes" in asked
            and modes
            and modes.free_mass.any()
            and self.shows_mass[len(modes.omega)] is result
        ):
            figures.append(modal_charts.mass_figure(modes))
            names.append("mass")
        if asked & {"modes", "correlation"} and result.correlation is not None:
            figures.append(modal_charts.correlation_figure(result.correlation))
            names.append("correlation")
        title = " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]])).capitalize()
        return Part(title, figures=figures, tables=self._tables(result, "correlation", by_size=True))

    def _forces(self, number: int, result: Result) -> Iterator[Part]:
        measures = [m for m in measures_in(ELEMENT_TABLES.values()) if m.name not in _NOT_DRAWN]
        found = governing.families(result.cases)
        for at, (name, cases) in enumerate(found.items()):
            if cases[0].kind == "static" and self.drawn_in.setdefault("static", number) != number:
                continue  # a restart repeats its model's static cases
            drawn = [measure for measure in measures if not (at and measure.name in _DRAWN_ONCE)]
            figures = drawings.force_figures(self.wires, self.up, drawn, cases, self.most_members)
            over = "any static case" if len(cases) > 1 else f"load case {cases[0].number}"
            words = f"Each element has the colour of its largest magnitude in {over}"
            words += ", of any one component and at any of its ends or points."
            if figures:
                title = f"Forces: {name.lower()}" if len(found) > 1 else "Forces"
                yield Part(title, [words], figures)

    def _shares(self, result: Result) -> Part:
        figures, count = list(share_figures(result)), sum(bool(own.shares) for own in result.explanations)
        words = MEANING + f" {len(figures)} of the {count:,} results are drawn." * (len(figures) < count)
        tables = [
            replace(t, notes=[n for n in t.notes if n != MEANING]) for t in self._tables(result, "explain")
        ]
        return Part("What makes up the results", [words], figures, 3, tables)

    def _designs(self, result: Result) -> Iterator[Part]:
        sheets = list(design_sheets(result))
        for number, design in enumerate(result.design, 1):
            figures, elements = list(charts.force_pair_figures(design.shown)), len(design.request.rows)
            words = (
                f"{design.request.subject.capitalize()}. Each force takes its own extreme, with either sign"
            )
            words += ": the corners are the sets to design for, by number." if figures else "."
            if figures and design.concurrent is not None:
                words += " The two forces are expected to stay within the ellipse, which touches each side at a peak."
            if figures and design.permutations is not None:
                words += " The permutations only derive the extremes, and are not load cases."
            if figures and (drawn := len(charts.drawn_elements(design))) < elements:
                words += f" {drawn} of the {elements:,} elements are drawn: those with the largest forces."
            if len(design.request.forces) > 3:
                words += " The first force is drawn with each of the others."
            own = (sheet for sheet in sheets if sheet.title.startswith(f"Design {number},"))
            tables = [cut_table(sheet, self.most_rows, by_size=True) for sheet in own]
            yield Part(f"Design combination {number}", [words], figures, tables=tables)

    def _results(self, result: Result) -> list[PageTable]:
        tables = response_tables(result, kinds_in(self.sections), self.most_rows)
        return [
            *tables,
            *(cut_table(sheet, self.most_rows) for sheet in cut_sheets(result, self.sections)),
            *self._tables(result, "parts", by_size=True),
            *self._tables(result, "signed", by_size=True),
        ]


def _load_cases(result: Result) -> list[str]:
    return [f"Load case {note}" for sheet in case_sheets(result, ()) for note in sheet.notes]


def _method(result: Result) -> Iterator[str]:
    problem = result.problem
    if any(case.kind == "static" for case in result.cases):
        yield "Static cases are solved by the stiffness method, for a linear elastic structure and small movements."
    if result.modes:
        yield f"Modes are those of the undamped structure, with lumped masses. {proof(result.modes)}"
    if any(case.kind == "history" for case in result.cases):
        yield "The modes' responses to the records are added at each step of time, so no combination rule is used."
    elif problem.excitation:
        yield in_words(problem.excitation, problem.options)
