"""Formats that are recognised and not read. Their headers hold numbers, which must not pass for samples."""

from gemini_rsa.motion.formats.channel import RecordText

_EXPORT = "export the acceleration as columns of time and value"


def refuse(source: RecordText) -> None:
    """Raise an error that names the format, if the file's first lines are those of one."""
    top = source.first
    if source.find(r"accelerogram.*(GNS Science|Geological and Nuclear)", top, top + 1):
        raise source.error("E513", "GeoNet's V1A and V2A formats are not read", top, _EXPORT)
    if source.find(r"^\s*uncorrected accelerogram", top, top + 1):
        raise source.uncorrected("CSMIP, volume 1", top, "its volume 2 (V2)")
    if source.find(r"^\s*response and fourier amplitude spectra", top, top + 1):
        message = "CSMIP's volume 3 holds spectra, and is not read"
        raise source.error("E513", message, top, "download its volume 2 (V2)")
    if source.find(r"^\s*corrected accelerogram", top, top + 1) and source.find(r"points of instrument"):
        message = "this CSMIP volume 2 lacks the line 'points of accel data equally spaced at'"
        raise source.error("E511", message, top, "is the file cut short?")
    if source.find(r"^\*\s*VOL1DS", top, top + 1):
        raise source.uncorrected("BHRC, volume 1", top, "a corrected one")
    if source.find(r"^(\s+-12345(\.0*)?){3}", top, top + 14):
        raise source.error("E513", "SAC's alphanumeric format is not read", top, _EXPORT)
