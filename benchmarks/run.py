"""Time the installed command: python run.py --peer PYTHON [ROW...]

Each figure is the median of whole processes. Commands that are compared take turns, so that both feel any change
in the machine's speed. Run it on a quiet Linux machine.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
COMMAND = Path(sys.executable).with_name("gemini-rsa")
FIVE_STOREY = HERE.parent / "decks/five_storey.inp"
OPENBLAS = next(Path("/usr/lib").glob("*/openblas-pthread"), "")
RUNS = {"S": 9, "M": 5, "L": 2, "P": 2, "W": 5, "X": 2}
AGREEMENT = {"S": 1e-6, "M": 1e-6, "L": 1e-6, "P": 1e-6, "W": 0.03, "X": 0.03}


def measure(command):
    """Seconds and peak MB. This process stays small, as a child's peak starts from its parent's size."""
    with tempfile.TemporaryFile() as messages:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=messages, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        if status:
            messages.seek(0)
            sys.exit(f"{command} failed:\n{messages.read().decode()[-2000:]}")
    return seconds, usage.ru_maxrss / 1024


def in_turns(runs, *commands):
    rounds = [[measure(command) for command in commands] for _ in range(runs)]
    return [
        [statistics.median(figure) for figure in zip(*own, strict=True)] for own in zip(*rounds, strict=True)
    ]


def script(name, *arguments):
    command = [sys.executable, HERE / name, *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def deck_of(name, folder):
    script("walls.py" if name in ("W", "X", "million") else "write_decks.py", folder, name)
    return folder / f"{name}.inp"


def against_the_peer(name, folder, peer):
    deck, answer, ours = deck_of(name, folder), folder / "peer.npz", folder / "ours.json"
    theirs = ["env", f"LD_LIBRARY_PATH={OPENBLAS}", peer, HERE / "peer.py", name, answer]
    (seconds, size), (peer_seconds, peer_size) = in_turns(
        RUNS[name], [COMMAND, deck, "-o", folder / "listing"], theirs
    )
    measure([COMMAND, deck, "--print", "forces,base-shear", "-o", ours])
    frequencies, forces = json.loads(script("agreement.py", ours, answer))
    print(
        f"{name}: {seconds:.2f} s and {size:.0f} MB; the peer {peer_seconds:.2f} s and {peer_size:.0f} MB; "
        f"{peer_seconds / seconds:.2f} times its speed\n"
        f"   frequencies agree to {frequencies:.0e}, forces to {forces:.0e}\n"
        f"   seconds by phase: {script('phases.py', deck)}",
        end="",
    )
    if not (max(frequencies, forces) <= AGREEMENT[name]):
        sys.exit(f"{name}: the answers differ by more than {AGREEMENT[name]}")


def ratio(label, runs, command, baseline):
    (seconds, _), (base, _) = in_turns(runs, command, baseline)
    print(f"{label}: {seconds:.2f} s against {base:.2f} s; {seconds / base:.2f} times")


def small(folder):
    imports = [sys.executable, "-c", "import numpy, scipy.sparse"]
    ratio(
        "the five-storey deck over its imports", 15, [COMMAND, FIVE_STOREY, "-o", folder / "listing"], imports
    )


def restarts(folder):
    one = deck_of("M", folder)
    commands = ([COMMAND, deck, "--print", "base-shear"] for deck in (folder / "M_restarts.inp", one))
    ratio("26 restarts on M over one run", 3, *commands)


def batch(folder):
    (decks := folder / "small").mkdir()
    for number in range(500):
        (decks / f"{number}.inp").write_text(
            FIVE_STOREY.read_text().replace("259.07", f"{200 + number / 5:.2f}")
        )
    [(seconds, _)] = in_turns(3, [COMMAND, decks, "--out-dir", folder / "out"])
    print(f"500 small decks: {seconds:.2f} s, {500 / seconds:.0f} a second")


def million(folder):
    start, deck = time.perf_counter(), deck_of("million", folder)
    print(f"writing the deck of a million equations: {time.perf_counter() - start:.0f} s")
    seconds, size = measure([COMMAND, deck, "-o", folder / "listing"])
    with (folder / "listing").open() as listing:
        equations = next(line.split()[-1] for line in listing if line.split()[:1] == ["equations"])
    print(f"{equations} equations of shells: {seconds:.0f} s and {size:.0f} MB")


def limits(folder):
    print(script("limits.py", *(deck_of(name, folder) for name in "LX")), end="")


def audit(folder):
    command = [
        COMMAND,
        "history",
        HERE.parent / "decks/ten_storey.inp",
        "--audit",
        "--synthetic",
        100,
        "--g",
        9.81,
    ]
    seconds, _ = measure([*command, "--quantities", "elements=1 forces=r1_i"])
    print(f"the audit example: {seconds:.1f} s")


def floors(folder):
    seconds, size = measure([COMMAND, *script("floors.py", folder).splitlines()])
    print(f"30 sets of floor spectra on W: {seconds:.1f} s and {size:.0f} MB")


def main():
    others = {row.__name__: row for row in (small, restarts, batch, audit, floors, limits, million)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", required=True, help="a Python that has OpenSeesPy")
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join([*RUNS, *others])}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - {*RUNS, *others}:
        parser.error(f"there is no row {unknown.pop()}")
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for row in arguments.rows or [*RUNS, *others]:
            if row in RUNS:
                against_the_peer(row, folder, arguments.peer)
            else:
                others[row](folder)


if __name__ == "__main__":
    main()
