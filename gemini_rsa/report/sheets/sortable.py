"""The listing's tables, made fit for a reader who sorts and filters them."""

from dataclasses import replace

import numpy as np

from gemini_rsa.elements.members import END_FORCES_NOTE
from gemini_rsa.report.sheets.sheet import Column, Sheet


def with_ends(sheet: Sheet) -> Sheet:
    """The listing leaves the keys of a member's second line blank. Here every line names its member and end."""
    at_j = sheet.columns[0].blank if sheet.columns else None
    if at_j is None or not at_j.any():
        return sheet
    keys = [replace(column, blank=None) for column in sheet.columns if column.blank is not None]
    end = Column("end", np.where(at_j, "J", "I").tolist())
    notes = [note.replace(END_FORCES_NOTE, "Forces on the ends, in local axes.") for note in sheet.notes]
    return Sheet(sheet.title, [*keys, end, *sheet.columns[len(keys) :]], notes)
