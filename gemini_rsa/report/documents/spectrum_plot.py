"""A picture of spectra."""

import io
import textwrap
import warnings

import numpy as np

from gemini_rsa.files.extras import import_extra
from gemini_rsa.files.printable import printable
from gemini_rsa.motion.interpolate import acceleration
from gemini_rsa.motion.study import Study
from gemini_rsa.report.documents.spectrum import labels, units_in_words

_LINES = ("-", "--", "-.", ":")
_MOST_IN_LEGEND = 16
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def spectra_plot(study: Study, kind: str) -> bytes:
    """As "png", "svg" or "pdf". Colour tells motions apart, and the kind of line tells dampings apart."""
    matplotlib = import_extra("matplotlib", "plot", "a plot")
    figures = import_extra("matplotlib.figure", "plot", "a plot")
    titles = list(dict.fromkeys(spectrum.title for spectrum in study.spectra))
    dampings = sorted({spectrum.damping for spectrum in study.spectra})
    corners = np.concatenate([spectrum.period for spectrum in study.spectra])
    # A logarithmic axis has no period 0, so the stretch from there is shown from 0.01 s.
    shortest = min(corners[corners > 0].min(initial=np.inf), 0.01 if corners.min() == 0 else np.inf)
    image = io.BytesIO()
    with (
        matplotlib.rc_context({"text.parse_math": False, "svg.hashsalt": "spectra"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = figures.Figure(figsize=(9, 5.5), layout="constrained")
        axes = figure.subplots()
        for spectrum in study.spectra:
            own = np.maximum(spectrum.period, shortest)
            period = np.union1d(own, np.geomspace(own[0], own[-1], 400))
            level = dampings.index(spectrum.damping)
            axes.plot(
                period,
                acceleration(spectrum, period),
                color=f"C{titles.index(spectrum.title) if len(titles) > 1 else level}",
                linestyle=_LINES[level % len(_LINES)] if len(titles) > 1 else "-",
                linewidth=1.3,
                marker="o" if study.periods else "",
                markevery=np.searchsorted(period, own).tolist(),
            )
        heading = f"Response spectra: {printable(titles[0])}" if len(titles) == 1 else "Response spectra"
        axes.set(xscale="log", xlabel="Period (s)", title=textwrap.fill(heading, 80), ylim=(0, None))
        axes.set_ylabel(f"Pseudo-acceleration ({units_in_words(study)})")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("{x:g}" if corners.max() < 10 * shortest else "")
        axes.margins(x=0.02 if study.periods else 0)
        axes.grid(which="both", linewidth=0.4, alpha=0.5)
        if len(study.spectra) <= _MOST_IN_LEGEND:
            names = [printable(label) for label in labels(study)]
            figure.legend(
                axes.lines,
                names,
                loc="outside lower center",
                ncols=2 if len(titles) > 1 else 8,
                frameon=False,
                title="Damping" if len(titles) == 1 else None,
            )
        figure.savefig(image, format=kind, dpi=130, metadata=_UNDATED.get(kind))
    return image.getvalue()
