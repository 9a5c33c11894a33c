"""A matched record as a file in the style of PEER's AT2."""

import numpy as np

from gemini_rsa.files.printable import printable
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching.target import Target
from gemini_rsa.version import __version__

_STYLE, _ACROSS = "z15.6E", 5


def as_written(acceleration: Floats) -> Floats:
    """The values that a reader of the file gets."""
    return np.array([float(format(value, _STYLE)) for value in acceleration.tolist()])


def at2_text(record: Record, target: Target) -> str:
    """Four lines of header, which say that it is synthetic, what it was made from and what it fits, then the values."""
    made = f"SYNTHETIC, NOT A RECORDED MOTION: made by gemini-rsa {__version__}"
    origin = printable(f"From {record.name}; fits {target.name} at {100 * target.damping:g} % damping")
    units = f"IN UNITS OF {record.units.upper()}" if record.units else "AS THE TARGET, WHICH STATES NO UNIT"
    values = [format(value, _STYLE) for value in record.acceleration.tolist()]
    rows = ("".join(values[first : first + _ACROSS]) for first in range(0, len(values), _ACROSS))
    sampling = f"NPTS={len(values):7}, DT={record.dt:9.4f} SEC"
    return "\n".join([made, origin, f"ACCELERATION TIME SERIES {units}", sampling, *rows, ""])
