"""How much more memory this process can have, and the refusal of work that needs more.

Only Linux tells. Other systems page to disk as they need, so there nothing is refused in advance.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from gemini_rsa.model.diagnostics import Diagnostic, SolveError

_PROC, _CGROUP = Path("/proc"), Path("/sys/fs/cgroup")
_NEGLIGIBLE = 2**22  # bytes
# A limit's name in /proc/self/limits, what counts toward it in /proc/self/status, and how users know it.
_ULIMITS = (("Max address space", "VmSize", "ulimit -v"), ("Max data size", "VmData", "ulimit -d"))


class Need(NamedTuple):
    """The least memory that a part of the work takes."""

    size: float  # bytes
    cause: str  # such as "1,000 load cases on 20,000 nodes"
    hint: str


class Room(NamedTuple):
    """What a limit leaves."""

    size: int  # bytes
    limit: str


def fits(need: Need) -> bool:
    """Whether there is room for it, as far as is known."""
    return need.size <= _NEGLIGIBLE or not (left := room()) or need.size <= left.size


def refuse_what_cannot_fit(*needs: Need) -> None:
    """Raise SolveError, naming the largest, if these cannot all be held at once."""
    total = sum(need.size for need in needs)
    if total > _NEGLIGIBLE and (left := room()) and total > left.size:
        largest = max(needs)
        in_all = f" ({_spelled(total)} in all)" if total > 1.1 * largest.size else ""
        message = (
            f"there is not enough memory for {largest.cause}: that takes at least {_spelled(largest.size)}"
            f"{in_all}, and {left.limit} leaves {_spelled(left.size)}"
        )
        raise SolveError(Diagnostic("E409", message, hint=largest.hint))


@contextmanager
def taking(*needs: Need) -> Iterator[None]:
    """Refuse the block if its needs cannot fit. If memory runs out in it all the same, name the largest."""
    refuse_what_cannot_fit(*needs)
    try:
        yield
    except MemoryError as error:
        largest = max(needs)
        raise SolveError(
            Diagnostic("E409", f"memory ran out for {largest.cause}", hint=largest.hint)
        ) from error


def room() -> Room | None:
    """The least that `ulimit`, a container or the machine leaves, swap included. None if it is not known."""
    own, machine = _sizes(_PROC / "self/status"), _sizes(_PROC / "meminfo")
    swap = machine.get("SwapFree", 0)
    rooms = [Room(most - own.get(used, 0), name) for most, used, name in _ulimits()]
    rooms += [Room(most + swap - own.get("RssAnon", 0), "the container's limit") for most in _cgroup_limits()]
    if "MemAvailable" in machine:
        rooms.append(Room(machine["MemAvailable"] + swap, "this machine"))
    return min(rooms, default=None)


def ulimit() -> int | None:
    """The bytes beyond which this process is denied memory, if `ulimit -v` or `ulimit -d` sets any."""
    return min((most for most, _, _ in _ulimits()), default=None)


def _ulimits() -> Iterator[tuple[int, str, str]]:
    for line in _lines(_PROC / "self/limits"):
        for title, used, name in _ULIMITS:
            if line.startswith(title) and (soft := line.removeprefix(title).split()[0]).isdecimal():
                yield int(soft), used, name


def _cgroup_limits() -> Iterator[int]:
    """Those of this process's control group and of the groups above it, in versions 2 and 1."""
    for line in _lines(_PROC / "self/cgroup"):
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            root, name = (
                (_CGROUP / "memory", "memory.limit_in_bytes") if controllers else (_CGROUP, "memory.max")
            )
            own = PurePosixPath(group.lstrip("/"))
            for folder in (own, *own.parents):
                yield from (int(most) for most in _lines(root / folder / name) if most.isdecimal())


def _sizes(path: Path) -> dict[str, int]:
    """In bytes, from lines such as "VmSize:  1024 kB"."""
    pairs = (line.removesuffix(" kB").split(":") for line in _lines(path) if line.endswith(" kB"))
    return {name: 1024 * int(size) for name, size in pairs}


def _lines(path: Path) -> list[str]:
    with suppress(OSError):
        return path.read_text(errors="replace").splitlines()
    return []


def _spelled(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{max(size, 0) / 1e6:.0f} MB"
