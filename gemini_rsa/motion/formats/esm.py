"""ESM and ITACA ASCII, from the European databases: lines of `KEY: value`, then one value to a line."""

import re

from gemini_rsa.files.header.titles import keyed, stated_content, stated_counts, stated_steps, stated_units
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.motion.formats.channel import Channel, RecordText, clock_time, is_vertical

_UNCORRECTED = r"^\s*(PROCESSING:\s*(none|not? ?processed|unprocessed|raw)|BASELINE_CORRECTION:.*NOT REMOVED)"


def read(source: RecordText) -> list[Channel]:
    """The file's one channel, or none if it lacks ESM's key for the time step."""
    found = source.find(r"^\s*SAMPLING_INTERVAL_S:")
    if not found:
        return []
    end = max(at for at, _ in source.matches(r"^\s*[A-Z][\w/^ ]*:", 0, found[0] + 100)) + 1
    titles = source.titles(0, end)
    if content := stated_content(titles):
        hint = "download its file of accelerations (ACC)"
        if content.value == "a spectrum":
            hint = "read it with spectrum --table and --abscissa period"
        message = f"this ESM file holds {content.value}, not a record of acceleration"
        raise InputError(Diagnostic("E502", message, content.place, hint))
    if raw := source.find(_UNCORRECTED, 0, end):
        raise source.uncorrected("ESM, not processed", raw[0], "the processed one (MP or AP)")
    values = source.numbers(end, source.end_of_values(end))
    for count, place in stated_counts(titles):
        values = source.counted(values, count, place.line - 1)
    steps, units = stated_steps([source.place(found[0])]), stated_units(titles)
    stream, time = (keyed(titles, key) for key in (r"^\s*STREAM:", r"^\s*DATE_TIME_FIRST_SAMPLE_Y\w+:"))
    label, unit = stream.value if stream else "", units[0].value if units else None
    return [
        Channel(
            values,
            steps[0].value if steps else 0.0,
            source.place(found[0]),
            units,
            label,
            peaks=source.peak(rf"^\s*PGA_{re.escape(unit.name[:-1])}\^?2:", 0, end) if unit else (),
            start=clock_time(time.value, "%Y%m%d_%H%M%S.%f", "%Y%m%d_%H%M%S") if time else None,
            vertical=is_vertical(label),
        )
    ]
