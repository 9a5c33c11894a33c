"""An axisymmetric model is one radian of a body of revolution, so all that acts on it must be alike all round."""

from collections.abc import Iterable

from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.surfaces.plane import PlaneGroup
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.structure import Structure

_SIDEWAYS = (AXES.index("X"), AXES.index("Y"))


def refuse_asymmetry(structure: Structure, excited: Iterable[int]) -> None:
    """Refuse shaking or gravity across the axis, and other elements than springs beside the rings."""
    groups = dict(enumerate(structure.groups, 1))
    rings = [number for number, g in groups.items() if isinstance(g, PlaneGroup) and g.is_axisymmetric]
    if not rings:
        return
    subject, faults = f"group {rings[0]} is axisymmetric about Z", []
    if shaken := [AXES[axis] for axis in sorted(set(excited)) if axis in _SIDEWAYS]:
        faults.append(f"shaking along {' and '.join(shaken)} has no meaning")
    if pulled := [AXES[axis] for axis in _SIDEWAYS if structure.gravity[axis].any()]:
        faults.append(f"gravity along {' and '.join(pulled)} has no meaning")
    faults += [
        f"its one radian cannot be joined to group {number}, which is not"
        for number, group in groups.items()
        if number not in rings and not isinstance(group, SpringGroup)
    ]
    hint = "model the whole body with shells or solids; if the group is meant to be plane, "
    hint += "put 1 (plane strain) or 2 (plane stress) in columns 21-25 of its control card"
    if faults:
        raise InputError(*(Diagnostic("E430", f"{subject}, so {fault}", hint=hint) for fault in faults))
