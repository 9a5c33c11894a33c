"""Time the installed command against its targets: python run.py --peer PYTHON [ROW...]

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
RUNS = {"S": 21, "M": 9, "L": 3, "P": 3}
TARGETS = {"S": 1, "M": 3, "L": 3, "P": 10}
AGREEMENT = 1e-6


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


def verdict(met):
    return "met" if met else "MISSED"


def against_the_peer(name, folder, peer):
    deck, answer, ours = folder / f"{name}.inp", folder / "peer.npz", folder / "ours.json"
    theirs = ["env", f"LD_LIBRARY_PATH={OPENBLAS}", peer, HERE / "peer.py", name, answer]
    (seconds, size), (peer_seconds, peer_size) = in_turns(
        RUNS[name], [COMMAND, deck, "-o", folder / "listing"], theirs
    )
    measure([COMMAND, deck, "--print", "forces", "-o", ours])
    frequencies, forces = json.loads(script("agreement.py", ours, answer))
    met = peer_seconds / seconds >= TARGETS[name] and (size < peer_size or name in "SP")
    print(
        f"{name}: {seconds:.2f} s and {size:.0f} MB; the peer {peer_seconds:.2f} s and {peer_size:.0f} MB; "
        f"{peer_seconds / seconds:.2f} times its speed, target {TARGETS[name]}: {verdict(met)}\n"
        f"   frequencies agree to {frequencies:.0e}, forces to {forces:.0e}\n"
        f"   seconds by phase: {script('phases.py', deck)}",
        end="",
    )
    if not (frequencies <= AGREEMENT and forces <= AGREEMENT):
        sys.exit(f"{name}: the answers differ by more than {AGREEMENT}")


def at_most(label, target, runs, command, baseline):
    (seconds, _), (base, _) = in_turns(runs, command, baseline)
    ratio = seconds / base
    print(
        f"{label}: {seconds:.2f} s against {base:.2f} s; {ratio:.2f} times, target {target}: {verdict(ratio <= target)}"
    )


def restarts(folder):
    many, one = ([COMMAND, folder / name, "--print", "base-shear"] for name in ("M_restarts.inp", "M.inp"))
    at_most("26 restarts on M over one run", 3, 5, many, one)


def batch(folder):
    (decks := folder / "small").mkdir()
    for number in range(500):
        (decks / f"{number}.inp").write_text(
            FIVE_STOREY.read_text().replace("259.07", f"{200 + number / 5:.2f}")
        )
    many, one = (
        [COMMAND, decks, "--out-dir", folder / "out"],
        [COMMAND, FIVE_STOREY, "-o", folder / "listing"],
    )
    at_most("500 small decks over one", 15, 9, many, one)


def growth(folder):
    for unit, flags in (("s", []), ("MB", ["--memory"])):
        short, long = (
            json.loads(script("phases.py", folder / f"{name}.inp", *flags)) for name in ("P", "P10")
        )
        for phase in short:
            print(
                f"P to P10, {phase}: {short[phase]} to {long[phase]} {unit}, {long[phase] / short[phase]:.1f} times"
            )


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
    print(f"the audit example: {seconds:.1f} s, target 60: {verdict(seconds < 60)}")


def main():
    others = {row.__name__: row for row in (restarts, batch, audit, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", required=True, help="a Python that has OpenSeesPy")
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join([*RUNS, *others])}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - {*RUNS, *others}:
        parser.error(f"there is no row {unknown.pop()}")
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        script("write_decks.py", folder, *RUNS, "P10")
        for row in arguments.rows or [*RUNS, *others]:
            if row in RUNS:
                against_the_peer(row, folder, arguments.peer)
            else:
                others[row](folder)


if __name__ == "__main__":
    main()
