"""Work that cannot fit is refused for its real cause, and work that fits is not."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import solid_builders
import surface_models
from builders import beams, frame, solve, structure, trusses
from deck_samples import read

from gemini_rsa.analysis.response.needs import assembly_need
from gemini_rsa.batch.job import Job
from gemini_rsa.files import memory
from gemini_rsa.files.memory import Room
from gemini_rsa.model.diagnostics import SolveError
from gemini_rsa.model.problem import Deck
from gemini_rsa.report.formats import FORMATS
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS
from gemini_rsa.solver import dofs
from gemini_rsa.solver.assembly import assemble

MB = 10**6
DESIGN = "*DESIGN elements=1-2 forces=r1_i,r2_i,r3_i,m1_i,m2_i,m3_i,r1_j"


def chain(length, modes=3, cases=0, cutoff=0.0, groups=1, extra=""):
    """A bar of beams that move only along it, under their weight and a spectrum."""
    far, each = length + 2, length // groups
    lines = ["chain", f"{far},{groups},{cases},{modes},3", "1,1,1,1,1,1,1,0.,0.,0.", "2,0,1,1,1,1,1,1.,0.,0."]
    lines += [f"{length + 1},0,1,1,1,1,1,{length}.,0.,0.,1", f"{far},1,1,1,1,1,1,0.,5.,0."]
    for first in range(1, length, each):
        lines += [
            f"2,{each},1,0,1",
            "1,2.E11,0.3,7800.,1.",
            "1,0.01,0.,0.,1.E-4,1.E-4,1.E-4",
            "-1.",
            "0.",
            "0.",
        ]
        lines += [f"{n + 1},{first + n},{first + n + 1},{far},1,1" for n in (0, each - 1)]
    lines += ["    0", *["1."] * cases, f"0,0,0,0.,{cutoff}", "1,0,1,1,1,0,0,4", "    3", "0.05", "0.05"]
    return "\n".join([*lines, "spectrum", "1.0,1.0,2,1.0", "0.0,3.0", "10.0,3.8", extra])


def peak_of(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture
def leave(monkeypatch):
    monkeypatch.setattr(memory, "_NEGLIGIBLE", 0)
    return lambda size: monkeypatch.setattr(memory, "room", lambda: Room(size, "the limit"))


@pytest.mark.parametrize(
    ("text", "flags", "room", "cause"),
    [
        ((Path(__file__).parent / "many_design_sets.inp").read_text(), [], 5000, "40,960,000 design sets"),
        (chain(50_000), [], 150, "50,002 nodes and 50,000 elements"),
        (chain(2000, modes=2000), [], 200, "2,000 modes"),
        (chain(2000, cases=1000), ["--print", "base-shear"], 200, "1,000 load cases"),
        (chain(2000, cases=100), ["--format", "csv"], 200, "results of load cases, written as csv"),
        (chain(2000, modes=200), ["--print", "default,signed"], 200, "signed results"),
        (chain(4000), ["--solver", "dense"], 300, "the dense solver on 4,000 equations"),
    ],
    ids=["design", "nodes", "modes", "cases", "output", "signed", "dense"],
)
def test_the_cause_is_named_before_anything_is_factorised(run, leave, monkeypatch, text, flags, room, cause):
    monkeypatch.delattr("gemini_rsa.analysis.response.solution.factorise_stiffness")
    leave(room * MB)
    result = run("-", *flags, stdin=text)
    assert result.exit_code == 3 and "E409" in result.stderr and cause in result.stderr
    assert ("fewer modes" in result.stderr) == ("modes" in cause)


def test_a_factor_that_cannot_fit(leave):
    pytest.importorskip("rslab")
    model = frame(5, 5, 5)
    leave(assembly_need(model).size)
    with pytest.raises(SolveError, match="not enough memory for the factor of"):
        solve(model, 1)


def test_only_the_modes_below_a_cutoff_count(run, leave):
    leave(50 * MB)
    assert run("-", "--print", "modes", stdin=chain(2000, modes=2000, cutoff=5.0)).exit_code == 0
    assert "2,000 modes" in run("-", "--print", "modes", stdin=chain(2000, modes=2000, cutoff=1e9)).stderr


@pytest.mark.parametrize(
    ("size", "format_name", "sections"),
    [
        *(({"length": 16, "cases": 12}, name, DEFAULT_SECTIONS) for name in FORMATS),
        *(({"length": 4, "extra": DESIGN}, name, DEFAULT_SECTIONS) for name in FORMATS),
        ({"length": 400, "modes": 40}, "text", ("modes",)),
        ({"length": 100, "modes": 10}, "text", ("forces", "signed")),
        ({"length": 200, "cases": 100}, "text", ("base-shear",)),
    ],
)
def test_work_that_fits_is_not_refused(leave, size, format_name, sections):
    pytest.importorskip(FORMATS[format_name].library or "numpy")
    job, deck = Job(sections=sections, solver="superlu"), Deck(read(chain(**size)))

    def work():
        return job.render(deck, job.solve(deck, format_name=format_name), format_name)

    content = work()  # which loads all that it needs
    leave(peak_of(work))
    assert len(work()) == pytest.approx(len(content), rel=0.01)


def models():
    line, pairs = np.outer(np.arange(500.0), [1, 0, 0]), np.add.outer(np.arange(498), [0, 1])
    line[-1] = 0, 1, 0
    yield structure(line, [beams(np.column_stack([pairs, np.full(498, 499)]))], [0])
    yield structure(line, [trusses(pairs)], [0])
    yield structure(line, [trusses(pairs[:1])], [0])
    xyz, corners, *_ = surface_models.mesh(lambda x, y: (x, y, 0 * x), 20, 20)
    yield from (
        structure(xyz, [kind(corners)], [0]) for kind in (surface_models.shells, surface_models.membranes)
    )
    for kind in ("brick", "8", "20"):
        xyz, group = solid_builders.mesh(kind, *solid_builders.block((1, 1, 1), (4, 4, 4)))
        yield structure(xyz, [group], [0])


@pytest.mark.parametrize("model", list(models()), ids=lambda model: model.groups[0].kind)
def test_assembly_takes_no_less_than_is_estimated(model):
    assert 0 < assembly_need(model).size < peak_of(lambda: assemble(model))


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, Room(9000 * 1024, "this machine")),
        (
            {"proc/self/limits": "Max address space   5120000   unlimited   bytes"},
            Room(2000 * 1024, "ulimit -v"),
        ),
        (
            {"proc/self/limits": "Max address space   unlimited   unlimited   bytes"},
            Room(9000 * 1024, "this machine"),
        ),
        (
            {
                "proc/self/cgroup": "0::/job/step",
                "cg/job/step/memory.max": "max",
                "cg/job/memory.max": "4096000",
            },
            Room(4500 * 1024, "the container's limit"),
        ),
        (
            {"proc/self/cgroup": "4:memory:/docker/a\n1:cpu:/", "cg/memory/memory.limit_in_bytes": "4096000"},
            Room(4500 * 1024, "the container's limit"),
        ),
        ({"proc/meminfo": ""}, None),
    ],
)
def test_the_tightest_limit_holds(tmp_path, monkeypatch, files, expected):
    usual = {
        "proc/meminfo": "MemAvailable:  8000 kB\nSwapFree:  1000 kB",
        "proc/self/status": "Name:\tpython\nVmSize:\t3000 kB\nRssAnon:\t500 kB",
    }
    for name, text in (usual | files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(memory, "_PROC", tmp_path / "proc")
    monkeypatch.setattr(memory, "_CGROUP", tmp_path / "cg")
    assert memory.room() == expected


def test_many_groups_are_summed_in_few_steps_to_the_same_matrix(monkeypatch):
    whole, parted = (read(chain(256, groups=groups))[0].structure for groups in (1, 128))
    expected, steps, total = assemble(whole).K.toarray(), [], dofs.SparseSum.total
    monkeypatch.setattr(dofs.SparseSum, "total", lambda self: steps.append(self) or total(self))
    assert np.allclose(assemble(parted).K.toarray(), expected, rtol=1e-14, atol=0) and len(steps) < 16
