"""CSMIP volume 2, from the California Geological Survey.

Each channel has a header of text, integers and reals, then its acceleration, velocity and displacement.
"""

import re

from gemini_rsa.files.header.titles import Statement, stated_units
from gemini_rsa.files.numbers import parse_real
from gemini_rsa.motion.formats.channel import GAL, REAL, Channel, RecordText, clock_time, is_vertical

_DATA = rf"^\s*(\d{{1,12}})\s*points of accel\w* data equally spaced at\s*({REAL})\s*sec"
_REAL_LINES, _STEP = 13, 60  # the header's 100 reals (8F10), and the place of the time step among them


def read(source: RecordText) -> list[Channel]:
    """Every channel's acceleration, or none if no line announces one."""
    if not source.find(_DATA):
        return []
    channels, top = [], 0
    for data, end in source.blocks(_DATA):
        # After the acceleration comes the velocity, the end of the channel, or the next channel.
        following = source.find(r"^\s*/&|[a-z]{3}", data + 1, end)
        last = following[0] if following else end
        channels.append(_channel(source, top, data, last))
        closing = source.find(r"^\s*(/&|corrected accelerogram)", last, end)
        top = closing[0] + closing[1][1].startswith("/") if closing else last
    if cut := source.find(r"^\s*corrected accelerogram", top, len(source.lines)):
        raise source.error("E501", "this channel has no values", cut[0], "is the file cut short?")
    return channels


def _channel(source: RecordText, top: int, data: int, end: int) -> Channel:
    _, announced = source.need(_DATA, data, data + 1, "the count of values")
    layout = re.search(r"\(\d*[fe](\d{1,2})\.\d+\)", source.lines[data], re.I)
    values = source.numbers(data + 1, end, int(layout[1]) if layout else 10)
    units = stated_units([source.place(data)])
    named = source.find(r"\bchan(?:nel)?\s*(\d{1,6})\s*:\s*(\S+(?: deg\w*)?)", top, data)
    label = named[1][2] if named else ""
    time = source.find(r"(?:start|trigger) time:\s*(\d+/\s*\d+/\d+),\s*([\d:]+\.\d+)", top, data)
    return Channel(
        source.counted(values, int(announced[1]), data),
        _step(source, data, announced[2]),
        source.place(data),
        units or [Statement(GAL, source.place(data))],
        label,
        int(named[1][1]) if named else 0,
        source.peak(r"peak acceleration\s*=", top, data),
        clock_time(" ".join(time[1].groups()), "%m/%d/%y %H:%M:%S.%f") if time else None,
        is_vertical(label),
    )


def _step(source: RecordText, data: int, announced: str) -> float:
    """The text rounds the step to 3 decimals, and the header's reals give more of them."""
    line, field = divmod(_STEP, 8)
    text = source.lines[data - _REAL_LINES + line][10 * field : 10 * field + 10] if data > _REAL_LINES else ""
    exact, rounded = parse_real(text), float(announced)
    half_digit = 0.51 * 10.0 ** -len(announced.partition(".")[2])
    return exact if exact and abs(exact - rounded) <= half_digit else rounded
