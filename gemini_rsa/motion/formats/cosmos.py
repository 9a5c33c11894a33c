"""COSMOS 1.20, volume 2 (V2c). Each block has text, integers, reals and comments, then its values."""

import re

from gemini_rsa.files.header.titles import Statement
from gemini_rsa.files.unit_names import UNCLEAR, parse_unit
from gemini_rsa.motion.formats.channel import REAL, Channel, RecordText, StatedPeak, clock_time, is_vertical

_FIRST_LINE = r"\(Format v\s*\d+\.\d+ with\s*\d+ text lines\)"
_WIDTH = r".*Format\s*=\s*\(\d*[a-z]+(\d{1,2})"
_STEP_MS, _PEAK = 61, 63  # places among the reals, from 0. Place 33 has the step before processing
_UNKNOWN = -999.0


def read(source: RecordText) -> list[Channel]:
    """Every block of corrected acceleration, or none if the first line is not COSMOS's."""
    top = source.first
    if not re.search(_FIRST_LINE, source.lines[top][:200], re.I):
        return []
    blocks = source.blocks(_FIRST_LINE)
    wanted = [
        block for block in blocks if source.lines[block[0]].lower().lstrip().startswith("corrected acc")
    ]
    if wanted:
        return [_channel(source, *block) for block in wanted]
    kind = source.lines[top].partition("(")[0].strip().lower()
    if "acceleration" in kind:
        raise source.uncorrected(f"COSMOS, {kind}", top, "its volume 2 (V2c)")
    message = f"this COSMOS file holds {kind}, not a record of acceleration"
    raise source.error("E502", message, top, "download its acceleration (acc.V2c)")


def _channel(source: RecordText, top: int, end: int) -> Channel:
    at, header = source.need(
        rf"Real.header values follow on\s*(\d{{1,4}}) lines{_WIDTH}", top, end, "its reals"
    )
    reals = source.numbers(at + 1, at + 1 + int(header[1]), int(header[2]))
    if len(reals) <= _PEAK:
        raise source.error("E511", f"the header has only {len(reals)} reals", at, "download the file again")
    pattern = rf"^\s*(\d{{1,12}})\s+acc\w* +pts.*units\s*=\s*([^(,]*){_WIDTH}"
    data, announced = source.need(pattern, at, end, "the line that counts its values")
    closing = source.find(r"^\s*End.of.data", data, end)
    values = source.numbers(data + 1, closing[0] if closing else end, int(announced[3]))
    values, dt = source.counted(values, int(announced[1]), data), float(reals[_STEP_MS]) / 1000
    length = source.find(rf"approx\s*({REAL})\s*sec", data, data + 1)
    if length and dt > 0 and abs(float(length[1][1]) - dt * len(values)) > 1 + 0.02 * dt * len(values):
        message = f"at the header's step of {dt:g} s, the values last {dt * len(values):g} s"
        raise source.error("E503", message, data)

    peaks = source.peak(r"^\s*Processed.*Max\s*=", top, at)
    if reals[_PEAK] not in (_UNKNOWN, 0):
        peaks.append(StatedPeak(abs(reals[_PEAK]), 1e-6, source.place(at)))
    numbered = source.find(r"Sta Chan\s*(\d{1,6})\s*:", top, at)
    named = source.find(r"Sta Chan[\s\d?]*:\s*(\d+ ?deg|up|down|vert\w*)", top, at)
    named = named or source.find(r"<SCNL>\s*\w+\.(\w+)\.", at, data)
    label = named[1][1] if named else ""
    time = source.find(r"start time:\s*([\d/]+),?\s+([\d:]+\.\d{1,6})", top, at)
    layouts = ("%Y/%m/%d %H:%M:%S.%f", "%m/%d/%Y %H:%M:%S.%f")
    return Channel(
        values,
        dt,
        source.place(at),
        [Statement(parse_unit(announced[2]) or UNCLEAR, source.place(data))],
        label,
        int(numbered[1][1]) if numbered else 0,
        peaks,
        clock_time(" ".join(time[1].groups()), *layouts) if time else None,
        is_vertical(label),
    )
