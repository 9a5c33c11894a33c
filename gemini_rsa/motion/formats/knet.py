"""K-NET and KiK-net ASCII, from NIED in Japan: a header of named lines, then the digitiser's counts.

The acceleration is the counts less their mean, times the scale factor. That is how NIED finds the peak too.
"""

from gemini_rsa.files.header.titles import Statement, keyed, stated_steps
from gemini_rsa.motion.formats.channel import GAL, REAL, Channel, RecordText, clock_time, is_vertical

# KiK-net numbers its channels: 1 to 3 are in the borehole, and 4 to 6 at the surface.
_KIK_NET = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))


def read(source: RecordText) -> list[Channel]:
    """The file's one channel, or none if it has no scale factor in gal."""
    found = source.find(rf"^\s*Scale Factor\s+({REAL})\s*\(gal\)\s*/\s*({REAL})")
    if not found:
        return []
    at, scale = found
    if not all(1e-30 < float(part) < 1e30 for part in scale.groups()):
        raise source.error("E511", "the scale factor is not above 0", at)
    memo, _ = source.need(r"^\s*Memo", at, at + 10, "K-NET's line 'Memo.'")
    rate, _ = source.need(r"^\s*Sampling Freq\S*\s+\.?\d", 0, memo, "K-NET's line 'Sampling Freq(Hz)'")
    steps = stated_steps([source.place(rate)])
    dt = steps[0].value if steps else 0.0
    counts = source.numbers(memo + 1, source.end_of_values(memo + 1))
    duration = source.find(rf"^\s*Duration Time\S*\s+({REAL})", 0, memo)
    if duration and dt and abs(float(duration[1][1]) - dt * len(counts)) >= 1:  # it is in whole seconds
        message = f"the header gives {duration[1][1]} s, but the values last {dt * len(counts):g} s"
        raise source.error("E501", message, duration[0], "is the file cut short?")
    titles = source.titles(0, memo)
    direction, time = (keyed(titles, key) for key in (r"^\s*Dir\.", r"^\s*Record Time"))
    label = _KIK_NET.get(direction.value, direction.value) if direction else ""
    return [
        Channel(
            counts - counts.mean() if len(counts) else counts,
            dt,
            source.place(rate),
            [Statement(GAL._replace(multiplier=float(scale[1]) / float(scale[2])), source.place(at))],
            label,
            peaks=source.peak(r"^\s*Max\.? Acc\S*\s+\(gal\)", 0, memo),
            start=clock_time(time.value, "%Y/%m/%d %H:%M:%S") if time else None,
            vertical=is_vertical(label),
        )
    ]
