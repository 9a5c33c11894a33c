"""An axisymmetric model is one radian of a body of revolution, so all that acts on it must be alike all round."""

from collections.abc import Iterable

import numpy as np

from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.surfaces.plane import PlaneGroup
from gemini_rsa.model.arrays import AXES, DOF_NAMES, Bools
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.structure import Structure

_SIDEWAYS = (AXES.index("X"), AXES.index("Y"))


def has_resultant(structure: Structure) -> Bools:
    """Which of the three forces and three moments add up over the nodes. Round an axis, all but fz cancel."""
    return np.array(DOF_NAMES) == "Z" if _rings(structure) else np.ones(6, bool)


def _rings(structure: Structure) -> list[int]:
    """The numbers of the axisymmetric groups."""
    return [
        n
        for n, group in enumerate(structure.groups, 1)
        if isinstance(group, PlaneGroup) and group.is_axisymmetric
    ]


def refuse_asymmetry(structure: Structure, excited: Iterable[int]) -> None:
    """Refuse shaking or gravity across the axis, and other elements than springs beside the rings."""
    if not (rings := _rings(structure)):
        return
    subject, faults = f"group {rings[0]} is axisymmetric about Z", []
    if shaken := [AXES[axis] for axis in sorted(set(excited)) if axis in _SIDEWAYS]:
        faults.append(f"shaking along {' and '.join(shaken)} has no meaning")
    if pulled := [AXES[axis] for axis in _SIDEWAYS if structure.gravity[axis].any()]:
        faults.append(f"gravity along {' and '.join(pulled)} has no meaning")
    faults += [
        f"its one radian cannot be joined to group {number}, which is not"
        for number, group in enumerate(structure.groups, 1)
        if number not in rings and not isinstance(group, SpringGroup)
    ]
    hint = "model the whole body with shells or solids; if the group is meant to be plane, "
    hint += "put 1 (plane strain) or 2 (plane stress) in columns 21-25 of its control card"
    if faults:
        raise InputError(*(Diagnostic("E430", f"{subject}, so {fault}", hint=hint) for fault in faults))
