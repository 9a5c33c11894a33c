"""Reading a text file, whatever machine or editor last saved it."""

import codecs
import re
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

MOST_BYTES = 256 * 2**20

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": ("a zip archive or a workbook", "unpack the archive, or save the sheet as CSV"),
    b"\x1f\x8b\x08": ("a gzip archive", "unpack it"),
    b"\xd0\xcf\x11\xe0": ("an old workbook or document", "save it as CSV or plain text"),
    rb"\d{6}[DRQM]\0|MS\x03": ("miniSEED", "download the processed record in a text format"),
}
_LOOKALIKES = {
    "\n": "\x85\u2028\u2029",
    " ": "\xa0\u2002\u2003\u2007\u2009\u202f",
    "-": "\u2010\u2011\u2012\u2013\u2212",
    "": "\ufeff\u200b",  # joined files leave byte-order marks in the middle
}
_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_CONTROLS = "".join(map(chr, [*range(8), *range(14, 26), *range(28, 32)]))


def display_name(path: Path | str) -> str:
    """The file's name in messages."""
    return "<stdin>" if str(path) == "-" else str(path)


def read_bytes(path: Path | str) -> bytes:
    """The file's content; "-" is standard input."""
    place = Place(display_name(path))
    too_large = Diagnostic("E002", f"the file is larger than the limit of {MOST_BYTES >> 20} MB", place)
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b""
        elif (size := Path(path).stat().st_size) > MOST_BYTES:
            raise InputError(too_large)
        else:
            with Path(path).open("rb") as file:
                data = file.read(size or MOST_BYTES + 1)  # a pipe has no size
    except OSError as error:
        reason = "it is a folder" if isinstance(error, IsADirectoryError) else error.strerror or str(error)
        raise InputError(Diagnostic("E001", f"cannot read the file: {reason.lower()}", place)) from error
    if len(data) > MOST_BYTES:
        raise InputError(too_large)
    return data


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text, with "\\n" for every kind of line end and ASCII for what only looks like it."""
    for start, (kind, hint) in _BINARY.items():
        if re.match(start, data[:8]):
            raise InputError(
                Diagnostic("E003", f"this is a binary file, not text: {kind}", Place(name), hint)
            )
    text = _decode_as(data, name, encoding) if encoding else _decode_by_guess(data, name)
    text = text.rstrip("\0\x1a").replace("\x1a", "")  # tapes pad with NUL, and DOS ends with Ctrl-Z
    if "\r" in text:
        if "\n" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")  # the first: converted twice
        text = text.replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)  # so that an accent takes no column of its own
        for plain, lookalikes in _LOOKALIKES.items():
            for lookalike in lookalikes:
                text = text.replace(lookalike, plain)
    if "\0" in text or sum(map(text[:4096].count, _CONTROLS)) > 2 + len(text[:4096]) / 50:
        hint = "save it as plain text, or name its encoding with --encoding"
        line = text.count("\n", 0, text.find("\0")) + 1 if "\0" in text else 0
        message = f"this is a binary file, not text: it has {'a NUL byte' if line else 'control characters'}"
        raise InputError(Diagnostic("E003", message, Place(name, line), hint))
    if not text or text.isspace():
        raise InputError(Diagnostic("E004", "the file is empty", Place(name)))
    return text


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode("cp037" if encoding.lower() == "ebcdic" else encoding)
    except UnicodeError as error:
        where = f" at byte {error.start + 1}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(
            Diagnostic("E005", f"the file is not valid {encoding}{where}", Place(name))
        ) from error
    except (LookupError, ValueError) as error:
        hint = "try utf-8, utf-16, cp1252, latin-1 or ebcdic"
        raise InputError(Diagnostic("E005", f"unknown encoding {encoding!r}", hint=hint)) from error


def _decode_by_guess(data: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            whole = len(data) % 2 == 0
            return _decode_as(data if whole else data.removesuffix(b"\x1a"), name, encoding)
    sample = data[:4096].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 3:
        with suppress(UnicodeDecodeError):
            return data.decode("utf-16-be" if even > odd else "utf-16-le")
    if sum(map(sample.count, b"\x40" + bytes(range(0xF0, 0xFA)))) > sum(map(sample.count, b" 0123456789")):
        return data.decode("cp037")  # more of EBCDIC's blanks and digits than of ASCII's
    # Byte by byte, as a file that two editors have saved can be part UTF-8 and part cp1252.
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(errors="surrogateescape").translate(_CP1252)
