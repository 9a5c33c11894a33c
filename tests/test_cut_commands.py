"""Cuts, drifts and storeys as a user meets them: keywords, flags, commands and formats."""

import csv
import io
import json

import numpy as np
import pytest
from builders import DECKS
from deck_samples import STATIC

import gemini_rsa

TEN = DECKS / "ten_storey.inp"
NAME = '=a "b" <i>'
LINES = [
    '*CUT "=a ""b"" <i>" z=0 about=0,0,0',
    "*CUT frame z=3.3 within=0,20,0,0,0,9 groups=1",
    "*DRIFT second upper=21 lower=11",
    "*STOREYS 0,3.3,6.6",
    "*DESIGN cut=frame forces=fx,my permutations",
    "*DESIGN drift=second forces=ux,uy",
    "*DESIGN storeys=1-2 forces=fx,fy",
]


@pytest.fixture
def deck(tmp_path):
    path = tmp_path / "ten.inp"
    path.write_text(TEN.read_text() + "\n".join(LINES) + "\n")
    return path


def last_problem(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)["problems"][-1]


def test_flags_give_what_keywords_do(run, deck):
    flags = [part for line in LINES for part in ("--" + line[1:].split()[0].lower(), line.split(" ", 1)[1])]
    by_keyword, by_flag = (last_problem(run(*given, "--format", "json")) for given in ([deck], [TEN, *flags]))
    case = by_keyword["cases"][-1]
    assert (by_flag["cases"], by_flag["design"]) == (by_keyword["cases"], by_keyword["design"])
    assert (case["cuts"]["name"], case["drifts"]["name"]) == ([NAME, "frame"], ["second"])
    assert case["cuts"]["columns"] == ["fx", "fy", "fz", "mx", "my", "mz"]
    assert case["storeys"]["values"][0][:2] == pytest.approx(case["base_shear"]["values"][0][:2])
    assert by_keyword["design"][0]["name"] == ["frame"]


def test_a_flag_adds_to_the_cuts_and_replaces_its_namesake(deck):
    (problem,) = gemini_rsa.read_deck(deck, cut=["frame z=6.6", "top z=9.9"]).problems
    assert [(cut.name, cut.position) for cut in problem.options.cuts] == [
        (NAME, 0),
        ("frame", 6.6),
        ("top", 9.9),
    ]


def test_a_static_problem_takes_them_and_convert_keeps_them(run, tmp_path, deck):
    static = tmp_path / "static.inp"
    static.write_text(
        STATIC + "*VERTICAL x\n*CUT c x=0 about=0,0,0\n*DRIFT d upper=2 lower=1\n*STOREYS 0,100\n"
    )
    case = last_problem(run(static, "--format", "json", "--cut", "flagged x=0"))["cases"][0]
    assert case["cuts"]["name"] == ["c", "flagged"]
    assert case["cuts"]["values"][0] == pytest.approx(case["base_shear"]["values"][0], abs=1e-9)
    for path in (static, deck):
        assert run("convert", path, "-o", tmp_path / "clean.inp").exit_code == 0
        old, new = (gemini_rsa.read_deck(p).problems[0].options for p in (path, tmp_path / "clean.inp"))
        assert old == new


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("*CUT roof z=99", "E450"),
        ("*STOREYS 40,50", "E450"),
        ("*DRIFT far upper=999 lower=1", "E452"),
        ("*CUT z=1", "E252"),
        ("*CUT a x=1 z=1", "E252"),
        ("*CUT a,b z=1", "E252"),
        ("*CUT a z=1 within=0,1,0,1", "E252"),
        ("*CUT a z=1 within=0,1,0,1,2,3", "E252"),
        ("*CUT a z=1 within=1,0,0,1,0,3", "E252"),
        ("*DRIFT a upper=3 lower=3", "E252"),
        ("*DRIFT a upper=3", "E252"),
        ("*STOREYS 0,7,3.5", "E252"),
        ("*STOREYS 0,3.3\n*STOREYS 0,6.6", "E253"),
        ("*CUT frame z=1", "E253"),
        ("*DESIGN cut=none forces=fx", "E255"),
        ("*DESIGN cut=frame forces=ux", "E255"),
        ("*DESIGN storeys=3 forces=fx", "E255"),
        ("*DESIGN cut=frame elements=1 forces=fx", "E252"),
    ],
)
def test_a_faulty_request_names_its_line(run, deck, line, code):
    text = f"{TEN.read_text()}*CUT frame z=0\n{line}\n"
    deck.write_text(text)
    result = run(deck, "--check-only")
    assert result.exit_code == 2
    assert code in result.stderr
    assert f"ten.inp:{text.count(chr(10))}" in result.stderr


def test_names_stay_text_in_every_format(run, deck, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    design = ["--design", 'cut="=a ""b"" <i>" forces=fx,fy']
    for suffix in ("csv", "html", "xlsx", "vtu"):
        assert run(deck, *design, "-o", tmp_path / f"out.{suffix}").exit_code == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert {row["id"] for row in rows if row["table"] == "cuts"} == {"'" + NAME, "frame"}
    page = (tmp_path / "out.html").read_text()
    assert "<i>" not in page
    assert all(
        words in page for words in ("&lt;i&gt;", "Storey shear", "Overturning moment", "Largest drift ratio")
    )
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "out.xlsx")["P1 Cut forces"] for cell in row]
    assert [cell.data_type for cell in cells if cell.value == NAME] == ["s"]


@pytest.mark.parametrize("suffix", ["out", "json"])
@pytest.mark.usefixtures("no_workers")
def test_check_reads_them_and_sees_a_change(run, deck, tmp_path, suffix):
    deck.write_text(
        deck.read_text() + '*DESIGN cut="=a ""b"" <i>" forces=fx,fy permutations\n*SPATIAL cqc3\n'
    )
    golden = tmp_path / "golden"
    assert run(deck, "--print", "default,signed", "-o", golden / f"ten.{suffix}").exit_code == 0
    assert run("check", deck, "--golden", golden).exit_code == 0
    deck.write_text(deck.read_text().replace("upper=21", "upper=22").replace("0,20,0,0", "0,14,0,0"))
    result = run("check", deck, "--golden", golden, "--rtol", "design=10,signed=1e9,angles=1e9")
    assert result.exit_code == 1
    assert "cut frame" in result.stdout + result.stderr


def test_compare_takes_them_in(run, deck):
    counts = [last_problem(run("compare", path, "--format", "json"))["compared"] for path in (TEN, deck)]
    assert counts[1] > counts[0]


def test_a_time_history_takes_the_flags(run):
    flags = ["--cut", "base z=0 about=0,0,0", "--drift", "first upper=11 lower=1", "--storeys", "0,3.3"]
    shaking = ["history", TEN, "--synthetic", 1, "--g", 9.81, *flags, "--format", "json"]
    (case,) = last_problem(run(*shaking))["cases"]
    for name in ("values", "time"):
        assert case["cuts"][name][0][:2] == pytest.approx(case["base_shear"][name][0][:2])
    first_floor = np.array(case["displacements"]["values"][10:20])
    assert case["drifts"]["values"][0] == pytest.approx(first_floor[0])
    assert case["storey_drifts"]["values"][0][:3] == pytest.approx(first_floor.max(axis=0)[:3])
    audit = json.loads(run(*shaking, "--audit", "--quantities", "cut=base forces=fx,fy").stdout)
    assert (audit["quantities"], audit["ratios"]) == ("fx, fy of cut base", 2)


def test_a_cut_has_the_inertial_and_anchor_parts_of_the_reaction_beside_it(run):
    """The left reaction of Code_Aster's test sdld30a."""
    asked = ["--cut", "left x=0", "--print", "cuts,parts", "--format", "json"]
    problem = last_problem(run(DECKS / "benchmarks/sdld30a.inp", *asked))
    forces = [case["cuts"]["values"][0][0] for case in (*problem["parts"], *problem["cases"])]
    assert forces == pytest.approx([41.2562, 34.3386, 53.6769], rel=2e-6)
