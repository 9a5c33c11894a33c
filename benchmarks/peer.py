"""The benchmark job in OpenSeesPy, in the fastest set-up found: python peer.py MODEL ANSWER.npz

It records all modes of one direction in one call, and scales them to the other two by their participation.
"""

import sys
import tempfile

import numpy as np
import openseespy.opensees as ops
from models import DAMPING, MODELS, MODES, POISSON, SECTIONS, SPECTRUM, YOUNG

SYSTEM = {"S": "BandSPD", "M": "Mumps", "L": "Mumps", "P": "BandSPD"}


def define(model):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node in np.unique(model.beams[:, :2]).tolist():
        ops.node(node, *model.xyz[node].tolist(), "-mass", *[float(model.mass[node])] * 3, 0.0, 0.0, 0.0)
        if model.fixed[node].any():
            ops.fix(node, *map(int, model.fixed[node]))
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, 1.0, 0.0, 0.0)
    rises = model.xyz[model.beams[:, 0], 2] != model.xyz[model.beams[:, 1], 2]
    table = np.column_stack([model.beams[:, :2], model.section, 1 + rises]).tolist()
    shear_modulus, sections = YOUNG / (2 + 2 * POISSON), SECTIONS.tolist()
    for number, (start, end, section, axes) in enumerate(table, 1):
        area, *inertias = sections[section]
        ops.element("elasticBeamColumn", number, start, end, area, YOUNG, shear_modulus, *inertias, axes)


def modal_forces_along_x(beams):
    ops.timeSeries("Path", 1, "-time", *SPECTRUM[:, 0].tolist(), "-values", *SPECTRUM[:, 1].tolist())
    with tempfile.NamedTemporaryFile() as file:
        ops.recorder("Element", "-binary", file.name, "-eleRange", 1, beams, "localForce")
        ops.responseSpectrumAnalysis(1, 1)
        ops.remove("recorders")
        lines = np.fromfile(file.name, np.uint8).reshape(MODES, -1)
    return np.ascontiguousarray(lines[:, :-1]).view(np.float64)


def main(name, answer):
    model = MODELS[name]()
    define(model)
    for command, *arguments in (
        (ops.constraints, "Plain"),
        (ops.numberer, "Plain"),
        (ops.system, SYSTEM[name]),
        (ops.algorithm, "Linear"),
        (ops.integrator, "LoadControl", 0.0),
        (ops.analysis, "Static"),
    ):
        command(*arguments)
    omega = np.sqrt(ops.eigen("-genBandArpack", MODES))
    properties = ops.modalProperties("-return")
    forces = modal_forces_along_x(len(model.beams))
    shares = np.array([properties[f"partiFactorM{axis}"] for axis in "XYZ"]) / properties["partiFactorMX"]
    total, gap, both = np.add.outer(omega, omega), np.subtract.outer(omega, omega), np.outer(omega, omega)
    correlation = 8 * DAMPING**2 * both**1.5 / (total * (gap**2 + 4 * DAMPING**2 * both))
    squares = ((correlation * (shares.T @ shares)) @ forces * forces).sum(axis=0)
    np.savez(answer, frequency_hz=omega / (2 * np.pi), forces=np.sqrt(np.abs(squares)).reshape(-1, 12))


if __name__ == "__main__":
    main(*sys.argv[1:])
