"""The benchmark models as plain arrays, for both programs. Units are N, m, kg and s.

The job is 100 modes, one spectrum along X, Y and Z, and the CQC of all 12 end forces of every beam.
"""

from dataclasses import dataclass

import numpy as np

MODES, DAMPING = 100, 0.05
YOUNG, POISSON = 200e9, 0.2987013
SPECTRUM = np.array(
    [(0, 3), (0.03, 3), (0.11, 7.8), (0.4, 9.4), (1, 4.4), (2, 2.4), (4, 1.4), (10, 0.3), (100, 0.01)]
)
# Area, J, I2 and I3 of a box column, a girder and a 12-inch pipe.
SECTIONS = np.array(
    [(4e-2, 1.5e-3, 1e-3, 1.2e-3), (1.2e-2, 1.5e-6, 7e-4, 4e-5), (1.04e-2, 2.32e-4, 1.16e-4, 1.16e-4)]
)
PIPE_ELEMENTS = 10_400


@dataclass
class Model:
    xyz: np.ndarray
    beams: np.ndarray  # rows of I, J, K. Axis 3 is along Z, or along X in a vertical beam.
    section: np.ndarray
    mass: np.ndarray  # on each node's translations
    fixed: np.ndarray


def building(bays_x, bays_y, storeys):
    """A moment frame on a fixed base, with uneven bays near 6 m by 7 m and floors of 500 kg/m²."""
    spans_x = np.round(6 + 0.3 * np.sin(1 + 1.7 * np.arange(bays_x)), 4)
    spans_y = np.round(7 + 0.35 * np.sin(2 + 2.3 * np.arange(bays_y)), 4)
    level, row, line = np.indices((storeys + 1, bays_y + 1, bays_x + 1)).reshape(3, -1)
    xyz = np.column_stack([np.r_[0, spans_x.cumsum()][line], np.r_[0, spans_y.cumsum()][row], 3.5 * level])
    node, per_row, per_floor = np.arange(len(xyz)), bays_x + 1, (bays_x + 1) * (bays_y + 1)
    beside_in_x, beside_in_y = node + np.where(line, -1, 1), node + np.where(row, -per_row, per_row)
    columns = np.column_stack([node, node + per_floor, beside_in_y])[level < storeys]
    along_x = np.column_stack([node, node + 1, beside_in_y])[(level > 0) & (line < bays_x)]
    along_y = np.column_stack([node, node + per_row, beside_in_x])[(level > 0) & (row < bays_y)]
    beams = np.vstack([columns, along_x, along_y])
    mass = 500 * _tributary(spans_x)[line] * _tributary(spans_y)[row] * (level > 0)
    section = (np.arange(len(beams)) >= len(columns)).astype(int)
    return Model(xyz.round(4), beams, section, mass.round(2), np.outer(level == 0, np.ones(6, bool)))


def pipe_run(elements):
    """Legs of 23 elements near 0.5 m and 150 kg/m, anchored at both ends and pinned every 5 to 13 nodes."""
    count = np.arange(elements)
    leg = count // 23
    heading = np.eye(3)[[0, 1, 0, 2] * 2] * np.array([1, 1, 1, 1, 1, -1, 1, -1])[:, None]
    lengths = np.round(0.5 + 0.05 * np.sin(0.013 * count) + 0.025 * np.sin(1.7 * count), 4)
    xyz = np.vstack([np.zeros(3), np.cumsum(heading[leg % 8] * lengths[:, None], axis=0)])
    # Each leg has a fixed node beside it, which only gives its axis 2.
    sideways = np.eye(3)[[1, 0, 1, 1]][np.arange(leg[-1] + 1) % 4]
    xyz = np.vstack([xyz, xyz[:elements:23] + sideways]).round(4)
    fixed = np.zeros((len(xyz), 6), bool)
    pins = np.cumsum(np.rint(9 + 4 * np.sin(2.3 * count)).astype(int))
    fixed[pins[pins < elements], :3] = fixed[0] = fixed[elements:] = True
    mass = np.pad(150 * _tributary(lengths), (0, len(sideways))) * ~fixed[:, 0]
    return Model(
        xyz,
        np.column_stack([count, count + 1, elements + 1 + leg]),
        np.full(elements, 2),
        mass.round(4),
        fixed,
    )


def _tributary(spans):
    return (np.r_[0, spans] + np.r_[spans, 0]) / 2


MODELS = {
    "S": lambda: building(4, 4, 10),
    "M": lambda: building(10, 10, 20),
    "L": lambda: building(20, 20, 40),
    "P": lambda: pipe_run(PIPE_ELEMENTS),
}
