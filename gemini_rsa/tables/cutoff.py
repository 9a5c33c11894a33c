"""Whether the default cutoff suits a table of results. The table has no spectrum, but may have Sa or α."""

import numpy as np

from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Options, Rigid
from gemini_rsa.motion.landmarks import FAR
from gemini_rsa.tables.responses import Responses


def doubtful_cutoff(table: Responses, frequency: Floats, options: Options) -> list[Diagnostic]:
    """Warn if the table itself shows that a mode from the default cutoff up is not rigid."""
    for axis in table.directions:
        above = frequency >= options.cutoff[axis]
        responds = above & table.values[axis].any(axis=1)
        if not responds.any():
            continue
        sign = ""
        if table.sa is not None:
            sa = table.sa[axis]
            # With no ZPA, the highest mode's Sa bounds it, as does that of the last mode below the cutoff.
            highest = [sa[among][frequency[among].argmax()] for among in (responds, ~above) if among.any()]
            level = options.zpa[axis] or min(filter(None, highest), default=np.inf)
            if sa[responds].max() > FAR * level:
                sign = f"their Sa reaches {sa[responds].max():.4g}, and the ZPA is at most {level:.4g}"
        if table.alpha is not None and options.rigid == Rigid.GIVEN:
            least = table.alpha[axis][responds].min()
            if FAR * least < 1:
                sign = f"the table's alpha for them is as low as {least:.4g}"
        if sign:
            message = (
                f"modes count as rigid from the default cutoff of {options.cutoff[axis]:g} Hz, "
                f"but in {AXES[axis]} {sign}"
            )
            return [
                Diagnostic("W421", message, hint="give --cutoff, where the spectrum has come down to its ZPA")
            ]
    return []
