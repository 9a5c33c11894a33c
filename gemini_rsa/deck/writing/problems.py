"""Problems as a clean, canonical deck that reads back to the very same values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.punch import Punch
from gemini_rsa.deck.reader import EIGENVALUES, RESTART, SPECTRUM, STATIC
from gemini_rsa.deck.seismic import codes
from gemini_rsa.deck.seismic.rigid import CARDS_5
from gemini_rsa.deck.writing.keywords import keyword_lines, lines_without_a_spectrum
from gemini_rsa.deck.writing.model import write_model
from gemini_rsa.model.damping import DampingRule
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import Correlation, ModalRule, Options, Residual, Rigid, SetBy
from gemini_rsa.model.problem import Problem

_CARD_1A = ("correlation", "close_modes", "duration")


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
    else:
        punch.lines += lines_without_a_spectrum(problem.options)


def _on_cards(options: Options, excitation: Excitation) -> Options:
    """The options as the cards will give them. Keyword lines then say where `options` differ."""
    has_alpha, has_correlation = excitation.given_alpha is not None, excitation.given_correlation is not None
    needs_5 = has_alpha or any(options.f1_spectrum) or any(options.cutoff_spectrum)
    had_1a = any(options.origin(name).set_by is SetBy.CARD for name in _CARD_1A)
    modal = _if_coded(codes.NABS, options.modal, Options.modal)
    interpolation = _if_coded(codes.INTERPOLATION, options.interpolation, Options.interpolation)
    carded = Options(modal=modal, interpolation=interpolation)
    if _code(codes.NABS, modal) not in codes.NABS_WITH_CARD_1A:
        if not (needs_5 or has_correlation or had_1a):
            return carded
        carded = replace(carded, modal=ModalRule.DOUBLE_SUM)
    changes: dict[str, Any] = {name: getattr(options, name) for name in _CARD_1A}
    correlation = _if_coded(codes.ICORR, options.correlation, Correlation.CQC)
    changes["correlation"] = Correlation.GIVEN if has_correlation else correlation
    if needs_5:
        rigid = Rigid.GIVEN if has_alpha else _if_coded(codes.IRRC, options.rigid, Rigid.NONE)
        announces = options.residual == Residual.MISSING_MASS or rigid == Rigid.NONE
        changes |= {name: getattr(options, name) for name in CARDS_5}
        changes |= {"rigid": rigid, "residual": Residual.MISSING_MASS if announces else Residual.NONE}
        if options.origin("f1").set_by > SetBy.CARD:  # the card would be held to the card's Fr
            del changes["f1"]
    return replace(carded, **changes)


def _if_coded(table: dict[int, Any], rule: object, stand_in: object) -> Any:
    """The rule if its code alone can say it, else a stand-in that a keyword line will overrule.

    The code of "given" cannot: it announces cards of coefficients.
    """
    return rule if rule in table.values() and rule not in (Correlation.GIVEN, Rigid.GIVEN) else stand_in


def _code(table: dict[int, Any], meaning: object) -> int:
    return {own: code for code, own in table.items()}[meaning]


def _write_spectrum_cards(punch: Punch, excitation: Excitation, carded: Options) -> None:
    nabs = _code(codes.NABS, carded.modal)
    # No card can say a rule: its keyword line overrules this one.
    damping = [0.0] if isinstance(excitation.damping, DampingRule) else excitation.damping.tolist()
    punch.card(
        catalogue.CONTROL,
        spectra=len(excitation.spectra),
        each_mode=len(damping) > 1,
        **dict(zip(catalogue.XYZ, excitation.directions, strict=True)),
        interpolation=_code(codes.INTERPOLATION, carded.interpolation),
        nabs=nabs,
    )
    if nabs in codes.NABS_WITH_CARD_1A:
        punch.card(
            catalogue.RULES,
            icorr=_code(codes.ICORR, carded.correlation),
            iclose=carded.close_modes,
            irrc=_code(codes.IRRC, carded.rigid),
            irrr=_code(codes.IRRR, carded.residual),
            dureff=carded.duration,
        )
    punch.values(catalogue.MODAL_DAMPING, damping)
    _write_spectra(punch, excitation.spectra)
    if carded.has_rigid_part:
        for name, card in CARDS_5.items():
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
            ordinate=_code(codes.ORDINATE, spectrum.ordinate),
            family=spectrum.family,
            log_log=spectrum.always_log_log,
        )
        points = spectrum.points[::-1] if spectrum.in_hertz else spectrum.points
        punch.table(catalogue.POINT, abscissa=points[:, 0], ordinate=points[:, 1])
