"""The buildings on which floor spectra are tested, and ways to run the command on them."""

import json
from dataclasses import replace

import numpy as np
from builders import AREA, ROOT, E, problem, structure, trusses

from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.motion.design_spectra import rg160

X_RECORD, Y_RECORD = ROOT / "examples/synthetic_x.at2", ROOT / "examples/synthetic_y.at2"
RG160 = "*SPECTRUM 1 rg1.60 horizontal pga=1 g=1 x\n"
MODE_RATIOS = np.array([1, 2.91899, 4.60149, 5.91121, 6.74204])


def storeys(first_hz, equipment_hz=None):
    """Five equal masses and storeys along X, on node 1. Node 6 is the roof, and node 7 any light equipment on it."""
    mass = E * AREA * (2 * np.sin(np.pi / 22) / (2 * np.pi * first_hz)) ** 2
    xs, masses = list(range(6)), dict.fromkeys(range(1, 6), mass)
    if equipment_hz:
        masses[6] = 1e-7 * mass
        xs.append(5 + E * AREA / (masses[6] * (2 * np.pi * equipment_hz) ** 2))
    bars = trusses([(at, at + 1) for at in range(len(xs) - 1)])
    fixed = {0: "111111"} | dict.fromkeys(masses, "011111")
    return structure(
        [(x, 0, 0) for x in xs], [bars], fixed, {n: [m, 0, 0, 0, 0, 0] for n, m in masses.items()}
    )


def deck_of(folder, model, keywords=RG160, modes=5, damping=0.05, name="building.inp", spectra=None):
    """The model's deck. Keywords replace its spectrum."""
    own = problem(
        model,
        modes,
        spectra or [replace(rg160("vertical", 0.05, 1), always_log_log=False)],
        (1, 0, 0),
        damping,
    )
    (path := folder / name).write_text(write_deck([own]) + keywords)
    return path


def floor_json(run, *arguments):
    result = run("floor", *arguments, "--format", "json", *([] if "-j" in arguments else ["-j", 1]))
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def curve(data, node, damping, direction="X"):
    [found] = [
        own
        for own in (*data["spectra"], *data["floors"])
        if (own.get("node", own.get("name")), own["direction"], own["damping"]) == (node, direction, damping)
    ]
    return {key: np.array(value) if isinstance(value, list) else value for key, value in found.items()}


def codes_in(data):
    return [diagnostic["code"] for diagnostic in data["diagnostics"]]


def write_record(path, acceleration, dt):
    """In g."""
    path.write_text(
        "time (s),acc (g)\n" + "".join(f"{k * dt:.6f},{a:.17g}\n" for k, a in enumerate(acceleration))
    )
    return path
