"""The benchmark job in OpenSeesPy, in the fastest set-up found: python peer.py MODEL ANSWER.npz

It records all modes of one direction in one call, and scales them to the other two by their participation.
"""

import sys
import tempfile

import buildings
import numpy as np
import openseespy.opensees as ops
from models import DAMPING, MODELS, MODES, POISSON, SECTIONS, SPECTRUM, YOUNG

SYSTEM = {"S": "BandSPD", "M": "Mumps", "L": "Mumps", "P": "BandSPD", "W": "Mumps", "X": "Mumps"}


def define_frame(model):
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


def define_building(building):
    """Thin shells. It gives the mass on each node."""
    xyz, corners, thickness = building.mesh()
    first, second, _, fourth = xyz[corners.T]
    area = np.linalg.norm(np.cross(second - first, fourth - first), axis=1)
    mass = np.bincount(corners.ravel(), (buildings.DENSITY * thickness * area / 4).repeat(4))
    for node, (point, own) in enumerate(zip(xyz.tolist(), mass.tolist(), strict=True), 1):
        ops.node(node, *point, "-mass", *[own] * 3, 0.0, 0.0, 0.0)
        if point[2] == 0:
            ops.fix(node, *[1] * 6)
    depths, section = np.unique(thickness, return_inverse=True)
    for number, depth in enumerate(depths.tolist(), 1):
        ops.section("ElasticMembranePlateSection", number, buildings.YOUNG, buildings.POISSON, depth, 0.0)
    for number, row in enumerate((np.column_stack([corners, section]) + 1).tolist(), 1):
        ops.element("ShellDKGQ", number, *row)
    return mass


def modal_responses_along_x(kind, *which):
    ops.timeSeries("Path", 1, "-time", *SPECTRUM[:, 0].tolist(), "-values", *SPECTRUM[:, 1].tolist())
    with tempfile.NamedTemporaryFile() as file:
        ops.recorder(kind, "-binary", file.name, *which)
        ops.responseSpectrumAnalysis(1, 1)
        ops.remove("recorders")
        lines = np.fromfile(file.name, np.uint8).reshape(MODES, -1)
    return np.ascontiguousarray(lines[:, :-1]).view(np.float64)


def solve(name):
    """ω, and a function that combines responses to X over the modes and the three directions."""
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
    shares = np.array([properties[f"partiFactorM{axis}"] for axis in "XYZ"]) / properties["partiFactorMX"]
    # As in the product, modes within 1e-4 of each other are correlated as one.
    starts_set = np.r_[True, omega[1:] > (1 + 1e-4) * omega[:-1]]
    lead = omega[starts_set][np.cumsum(starts_set) - 1]
    total, gap, both = np.add.outer(lead, lead), np.subtract.outer(lead, lead), np.outer(lead, lead)
    form = 8 * DAMPING**2 * both**1.5 / (total * (gap**2 + 4 * DAMPING**2 * both)) * (shares.T @ shares)
    return omega, lambda responses: np.sqrt(np.abs((form @ responses * responses).sum(axis=0)))


def main(name, answer):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    if name in MODELS:
        define_frame(model := MODELS[name]())
        omega, combined = solve(name)
        forces = modal_responses_along_x("Element", "-eleRange", 1, len(model.beams), "localForce")
        found = {"forces": combined(forces).reshape(-1, 12)}
    else:  # this shell gives no stresses in a spectrum analysis
        mass = define_building(buildings.BUILDINGS[name])
        omega, combined = solve(name)
        moved = modal_responses_along_x("Node", "-nodeRange", 1, len(mass), "-dof", *range(1, 7), "disp")
        inertia = omega[:, None] ** 2 * (mass @ moved.reshape(MODES, -1, 6))[:, :3]
        found = {"displacements": combined(moved), "base_shear": combined(inertia)}
    np.savez(answer, frequency_hz=omega / (2 * np.pi), **found)


if __name__ == "__main__":
    main(*sys.argv[1:])
