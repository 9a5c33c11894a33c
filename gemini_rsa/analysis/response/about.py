"""Base moments about a point of the user's choosing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.model.tables import BASE_SHEAR, Dimension


def moments_about(point: Sequence[float], quantities: Sequence[Quantities]) -> list[Quantities]:
    """The same tables, with the base moments about this point P: M − P × F.

    That is formed in each state, where forces and moments have their signs. Combined peaks have lost them.
    """
    return [_moved(q, point) if q.kind == BASE_SHEAR.name and any(point) else q for q in quantities]


def _moved(base_shear: Quantities, point: Sequence[float]) -> Quantities:
    is_force = np.array([column.dimension == Dimension.FORCE for column in BASE_SHEAR.columns])
    transfer = np.eye(len(is_force))
    transfer[np.ix_(~is_force, is_force)] = -np.cross(point, np.eye(3)).T
    where = ", ".join(f"{coordinate:.12g}" for coordinate in point)
    return replace(
        base_shear,
        type=replace(BASE_SHEAR, note=f"The sum of the reactions; moments are about the point ({where})."),
        evaluate=lambda states, rows: transfer @ base_shear.evaluate(states, rows),
    )
