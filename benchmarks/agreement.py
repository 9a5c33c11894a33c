"""How far two answers differ: python agreement.py OURS.json PEER.npz

It prints the largest relative difference in frequency, and in any force over the largest of its column.
"""

import json
import sys
from pathlib import Path

import numpy as np

if __name__ == "__main__":
    ours, peer = json.loads(Path(sys.argv[1]).read_bytes())["problems"][0], np.load(sys.argv[2])
    frequencies = np.abs(ours["frequency_hz"] / peer["frequency_hz"] - 1)
    forces = np.abs(ours["cases"][0]["groups"][0]["values"] - peer["forces"]) / peer["forces"].max(axis=0)
    print(json.dumps([frequencies.max(), forces.max()]))
