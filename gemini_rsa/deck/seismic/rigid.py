"""Spectrum cards 5a to 7: rigid response, and coefficients that are read in."""

import numpy as np

from gemini_rsa.combine.rigid import DEFAULT_CUTOFF_HZ
from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_list, read_run, values_of
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.seismic.spectra import Draft
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.options import Correlation, Rigid

# Cards 5a to 5e in their order, by the option that each gives.
CARDS_5 = {
    "cutoff_spectrum": catalogue.CUTOFF_SPECTRA,
    "cutoff": catalogue.CUTOFF,
    "f1_spectrum": catalogue.F1_SPECTRA,
    "f1": catalogue.F1,
    "zpa": catalogue.ZPA,
}


def read_rigid_cards(source: CardStream, draft: Draft, modes: int) -> None:
    """Read into the draft those of cards 5a to 7 that card 1a announced."""
    has_correlation = draft.options.get("correlation") == Correlation.GIVEN
    has_alpha = draft.options.get("rigid") == Rigid.GIVEN
    if draft.has_rigid_cards:
        # Before lists, whose cards look the same and may be blank too, only their place tells them apart.
        run, lists_follow = list(CARDS_5.values()), has_correlation or has_alpha
        records = [source.read_next(card) for card in run] if lists_follow else read_run(source, run, None)
        _take(source, draft, records)
    if has_correlation:
        source.at = source.next_filled(source.at)
        draft.correlation = _read_correlation(source, modes)
    if has_alpha:
        excited = [axis for axis, number in enumerate(draft.directions) if number]
        draft.alpha = {axis: values_of(read_list(source, catalogue.ALPHA, modes)) for axis in excited}


def _take(source: CardStream, draft: Draft, records: list[CardValues]) -> None:
    ifr, cutoff, if1, f1, zpa = records
    for option, record, label, default in (("cutoff_spectrum", ifr, "5a", 0), ("f1_spectrum", if1, "5c", 1)):
        numbers = tuple(record.whole(name) or default for name in catalogue.XYZ)
        draft.set(option, numbers, label, record.place())
        for name, field in zip(catalogue.XYZ, record.card.fields, strict=True):
            draft.named[field.label] = (record.whole(name), record.place(name))
    for option, record, label in (("cutoff", cutoff, "5b"), ("f1", f1, "5d"), ("zpa", zpa, "5e")):
        draft.set(option, record.reals(*catalogue.XYZ), label, record.place())
    for axis, name in zip(AXES, catalogue.XYZ, strict=True):
        highest = cutoff[name] or DEFAULT_CUTOFF_HZ
        if not cutoff[name] and 0 < ifr[name] <= len(draft.spectra):
            period = draft.spectra[ifr.whole(name) - 1].period
            highest = 1 / period[period > 0].min(initial=1 / DEFAULT_CUTOFF_HZ)
        if f1[name] > highest:
            message = f"f1 for {axis} is {f1[name]:g} Hz, above the cutoff frequency of {highest:g} Hz"
            source.add("E225", message, f1.place(name), "if this is the ZPA, a blank card before it was lost")
            return


def _read_correlation(source: CardStream, modes: int) -> Floats:
    rows = []
    for mode in range(1, modes + 1):
        records = read_list(source, catalogue.CORRELATION, mode)
        rows.append(values_of(records))
        if rows[-1][-1] < 1:
            message = f"row {mode} of the correlations must end with its diagonal, 1, not {rows[-1][-1]:g}"
            source.fail("E224", message, records[-1].place(records[-1].card.cells[-1].name))
    lower = np.zeros((modes, modes))
    lower[np.tril_indices(modes)] = np.concatenate(rows)
    return lower + np.tril(lower, -1).T
