"""Problems as a clean, canonical deck that reads back to the very same values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.punch import Punch
from gemini_rsa.deck.reader import EIGENVALUES, RESTART, SPECTRUM, STATIC
from gemini_rsa.deck.seismic.rigid import RUN
from gemini_rsa.deck.seismic.spectra import CORRELATIONS, MODAL_RULES, RIGID_RULES
from gemini_rsa.deck.writing.keywords import keyword_lines
from gemini_rsa.deck.writing.model import write_model
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import Correlation, Interpolation, ModalRule, Options, Residual, Rigid, SetBy
from gemini_rsa.model.problem import Problem

_CARD_1A = ("correlation", "close_modes", "duration")
_CARDS_5 = ("cutoff_spectrum", "cutoff", "f1_spectrum", "f1", "zpa")


def write_deck(problems: Sequence[Problem], comments: bool = False) -> str:
    """Restarts with no model before them are written alone, for --model. ValueError if no card can say a value."""
    punch, model = Punch(comments), None
    for problem in problems:
        if problem.restart_of and model not in (None, problem.structure):
            _write_problem(punch, Problem(problem.title, problem.structure, problem.restart_of))
            model = problem.structure
        _write_problem(punch, problem)
        if problem.modes and not problem.restart_of:
            model = problem.structure
    return "\n".join(punch.lines) + "\n"


def spectrum_cards(spectra: Sequence[Spectrum]) -> str:
    """Cards 3 and 4."""
    punch = Punch()
    _write_spectra(punch, spectra)
    return "\n".join(punch.lines) + "\n"


def _write_problem(punch: Punch, problem: Problem) -> None:
    structure, modes, excitation = problem.structure, problem.modes, problem.excitation
    ndyn = RESTART if problem.restart_of else SPECTRUM if excitation else EIGENVALUES if modes else STATIC
    punch.heading(problem.title)
    punch.card(
        catalogue.MASTER,
        numnp=len(structure.nodes),
        neltyp=len(structure.groups),
        ll=structure.loads.cases,
        nf=modes.count if modes else 0,
        ndyn=ndyn,
        modex=problem.check_only,
    )
    if ndyn != RESTART:
        write_model(punch, structure)
        if modes:
            punch.card(catalogue.EIGEN, print=0, skip_sturm=not modes.sturm_check, cutoff=modes.cutoff_hz)
    if excitation:
        carded = _on_cards(problem.options, excitation)
        _write_spectrum_cards(punch, excitation, carded)
        punch.lines += keyword_lines(excitation, problem.options, carded)


def _on_cards(options: Options, excitation: Excitation) -> Options:
    """The options as the cards will give them. Keyword lines then say where `options` differ."""
    has_alpha, has_correlation = excitation.given_alpha is not None, excitation.given_correlation is not None
    needs_5 = has_alpha or any(options.f1_spectrum) or any(options.cutoff_spectrum)
    had_1a = any(options.origin(name).set_by is SetBy.CARD for name in _CARD_1A)
    carded = Options(modal=options.modal, interpolation=options.interpolation)
    if options.modal in (ModalRule.SRSS, ModalRule.ABSOLUTE_SUM):
        if not (needs_5 or has_correlation or had_1a):
            return carded
        carded = replace(carded, modal=ModalRule.DOUBLE_SUM)  # these two have no card 1a
    changes: dict[str, Any] = {name: getattr(options, name) for name in _CARD_1A}
    if has_correlation or options.correlation == Correlation.GIVEN:
        changes["correlation"] = Correlation.GIVEN if has_correlation else Correlation.CQC
    if needs_5:
        rigid = Rigid.GIVEN if has_alpha else Rigid.NONE if options.rigid == Rigid.GIVEN else options.rigid
        announces = options.residual == Residual.MISSING_MASS or rigid == Rigid.NONE
        changes |= {name: getattr(options, name) for name in _CARDS_5}
        changes |= {"rigid": rigid, "residual": Residual.MISSING_MASS if announces else Residual.NONE}
        if options.origin("f1").set_by > SetBy.CARD:  # the card would be held to the card's Fr
            del changes["f1"]
    return replace(carded, **changes)


def _code(table: dict[int, Any], value: object) -> int:
    return next(code for code, meaning in table.items() if meaning == value)


def _write_spectrum_cards(punch: Punch, excitation: Excitation, carded: Options) -> None:
    nabs = _code(MODAL_RULES, carded.modal)
    punch.card(
        catalogue.CONTROL,
        spectra=len(excitation.spectra),
        each_mode=len(excitation.damping) > 1,
        **dict(zip(catalogue.XYZ, excitation.directions, strict=True)),
        interpolation=carded.interpolation == Interpolation.LOG_LOG,
        nabs=nabs,
    )
    residual = carded.residual == Residual.MISSING_MASS
    if 1 <= nabs <= 4:
        icorr, irrc = _code(CORRELATIONS, carded.correlation), _code(RIGID_RULES, carded.rigid)
        punch.card(
            catalogue.RULES,
            icorr=icorr,
            iclose=carded.close_modes,
            irrc=irrc,
            irrr=residual,
            dureff=carded.duration,
        )
    punch.values(catalogue.MODAL_DAMPING, excitation.damping.tolist())
    _write_spectra(punch, excitation.spectra)
    if residual or carded.rigid != Rigid.NONE:
        for card, name in zip(RUN, _CARDS_5, strict=True):
            values = getattr(carded, name)
            if name == "f1_spectrum":  # a blank would be spectrum 1, not the direction's own
                values = [given or own for given, own in zip(values, excitation.directions, strict=True)]
            punch.card(card, **dict(zip(catalogue.XYZ, values, strict=True)))
    if excitation.given_correlation is not None:
        for mode, row in enumerate(excitation.given_correlation.tolist(), 1):
            punch.values(catalogue.CORRELATION, row[:mode])
    if excitation.given_alpha is not None:
        for row, number in zip(excitation.given_alpha.tolist(), excitation.directions, strict=True):
            punch.values(catalogue.ALPHA, row if number else [])


def _write_spectra(punch: Punch, spectra: Sequence[Spectrum]) -> None:
    punch.values(catalogue.SPECTRUM_DAMPING, [spectrum.damping for spectrum in spectra])
    for spectrum in spectra:
        punch.heading(spectrum.title)
        punch.card(
            catalogue.SPECTRUM,
            abscissa_scale=spectrum.abscissa_scale,
            ordinate_scale=spectrum.ordinate_scale,
            points=len(spectrum.points),
            unit_factor=spectrum.unit_factor,
            in_hertz=spectrum.in_hertz,
            ordinate=int(spectrum.ordinate),
            family=spectrum.family,
            log_log=spectrum.always_log_log,
        )
        points = spectrum.points[::-1] if spectrum.in_hertz else spectrum.points
        punch.table(catalogue.POINT, abscissa=points[:, 0], ordinate=points[:, 1])
