"""How far two answers differ: python agreement.py OURS.json PEER.npz

It prints the largest relative difference in frequency, and in any force over the largest of its column. The
shells of the two programs are not the same, so a building is compared in its first ten frequencies and its base shear.
"""

import json
import sys
from pathlib import Path

import numpy as np

if __name__ == "__main__":
    ours, peer = json.loads(Path(sys.argv[1]).read_bytes())["problems"][0], np.load(sys.argv[2])
    frequencies = np.abs(ours["frequency_hz"] / peer["frequency_hz"] - 1)
    [case] = ours["cases"]
    if "forces" in peer:
        forces = np.abs(case["groups"][0]["values"] - peer["forces"]) / peer["forces"].max(axis=0)
    else:
        frequencies, forces = (
            frequencies[:10],
            np.abs(case["base_shear"]["values"][0][:3] / peer["base_shear"] - 1),
        )
    print(json.dumps([frequencies.max(), forces.max()]))
