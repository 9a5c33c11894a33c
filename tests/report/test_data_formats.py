"""CSV, xlsx and VTU, each read back by another library."""

import csv
import io
import json
import sys
from dataclasses import replace
from importlib import metadata

import meshio
import numpy as np
import openpyxl
import pytest
from builders import DECKS

from gemini_rsa import analyse, read_deck
from gemini_rsa.report.formats import render_document, render_run, workbook
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, SECTIONS
from gemini_rsa.report.sheets.sheet import Column, Document, Sheet

TEXTS = ["=SUM(A1)", "<script>x</script>", "<r>&</r>", "[red]", "007", 'a,"b"', "{=A1}", "mailto:a"]


@pytest.fixture(scope="module")
def building():
    deck = read_deck(DECKS / "building.inp")
    return deck, analyse(deck, signed=True)


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def book_of(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def mesh_of(content, folder):
    (folder / "model.vtu").write_bytes(content)
    return meshio.read(folder / "model.vtu")


def test_csv_has_one_row_for_each_result_at_full_precision(building):
    rows, (result,) = csv_rows(render_run("csv", *building, SECTIONS)), building[1]
    by_key = {tuple(row.values())[:8]: row for row in rows}
    assert len(by_key) == len(rows)
    for case in (*result.cases, result.signed[0], result.signed[-1]):
        for table in case.tables:
            start = ("1", case.kind, str(case.number), case.label, table.kind, str(table.group or ""))
            ids = [""] if table.kind == "base_shear" else map(str, table.ids)
            own = [by_key[*start, number, column] for number in ids for column in table.columns]
            assert [float(row["value"]) for row in own] == table.shown.ravel().tolist()
            if table.angle is not None:
                assert [float(row["angle"]) for row in own] == table.angle.ravel().tolist()
    for name, value, expected in (
        ("quantity", "frequency_hz", result.frequency_hz),
        ("table", "correlation", result.correlation),
        ("table", "shapes", result.modes.shapes.transpose(2, 0, 1)),
        ("kind", "design_set", result.design[0].sets.swapaxes(0, 1)),
    ):
        assert [float(row["value"]) for row in rows if row[name] == value] == expected.ravel().tolist()


def test_csv_honours_sections(building):
    assert {row["table"] for row in csv_rows(render_run("csv", *building, ["reactions"]))} == {"reactions"}


def test_a_document_as_csv_is_tidy_and_runs_no_formula():
    sheet = Sheet("=title", [Column("rule", ["@a", 'b,"c"']), Column("ratio", [-0.1, np.nan])], ["+note"])
    assert [list(row.values()) for row in csv_rows(render_document("csv", Document("t", [sheet], {})))] == [
        ["'=title", "", "", "note", "", "'+note"],
        ["'=title", "1", "'@a", "rule", "", "'@a"],
        ["'=title", "1", "'@a", "ratio", "-0.1", ""],
        ["'=title", "2", 'b,"c"', "rule", "", 'b,"c"'],
    ]


def test_xlsx_keeps_every_digit_and_names_each_end(building):
    book, (result,) = book_of(render_run("xlsx", *building, DEFAULT_SECTIONS)), building[1]
    rows = [row for row in book["P1 Group 1 beam forces"].values if row[1] == 2]
    assert [row[:3] for row in rows[:3]] == [(1, 2, "I"), (1, 2, "J"), (2, 2, "I")]
    assert [list(row[3:]) for row in rows] == result.cases[-1].groups[0].shown.reshape(-1, 6).tolist()
    contents = {cell for row in book["Contents"].values for cell in row}
    assert {building[0].sha256, *book.sheetnames[1:]} <= contents
    assert any("N402" in str(cell) for cell in contents)


def test_xlsx_text_stays_text():
    sheets = [Sheet(text, [Column(text, [text])], [text]) for text in TEXTS * 2]
    book = book_of(render_document("xlsx", Document(TEXTS[0], sheets, {})))
    for page, text in zip(book.worksheets[1:], TEXTS * 2, strict=True):
        assert [row[0].rstrip() for row in page.values if row[0]] == [text] * 4
    assert {cell.data_type for page in book for row in page.rows for cell in row if cell.value} == {"s"}


def test_xlsx_carries_a_long_table_over_and_says_so(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)
    book = book_of(render_document("xlsx", Document("t", [Sheet("Long", [Column("n", np.arange(10))])], {})))
    assert book.sheetnames == ["Contents", "Long", "Long (2)", "Long (3)"]
    assert [row[0] for page in book.worksheets[1:] for row in list(page.values)[3:]] == list(range(10))
    assert "rows 9 to 10 of 10" in book["Long (3)"]["A1"].value


def test_vtu_holds_the_model_and_its_results(building, tmp_path):
    mesh, (result,) = mesh_of(render_run("vtu", *building, DEFAULT_SECTIONS), tmp_path), building[1]
    structure, case, rows = result.problem.structure, result.cases[-1], mesh.point_data["node"] - 1
    assert len(rows) == len(structure.nodes) - 8  # the K nodes
    np.testing.assert_array_equal(mesh.points, structure.nodes.xyz[rows])
    np.testing.assert_array_equal(
        rows[mesh.cells[0].data], np.vstack([g.nodes[:, :2] for g in structure.groups])
    )
    np.testing.assert_array_equal(
        mesh.point_data["p1_case2_displacement"], case.displacements.shown[rows, :3]
    )
    np.testing.assert_array_equal(mesh.point_data["mode_002"], result.modes.shapes[rows, :3, 1])
    np.testing.assert_array_equal(
        mesh.cell_data["p1_case2_m2_j"][0], np.hstack([t.shown[:, 10] for t in case.groups])
    )


def test_vtu_holds_every_restart_springs_and_any_name_of_a_support_group(tmp_path):
    deck = read_deck(DECKS / "benchmarks" / "nureg1677_v2_p2.inp")
    *results, last = analyse(deck, signed=True)
    last = replace(last, signed=(replace(last.signed[0], label='X <a b="&">'),))
    results = [*(replace(result, signed=()) for result in results), last]
    mesh = mesh_of(render_run("vtu", deck, results, SECTIONS), tmp_path)
    assert [block.type for block in mesh.cells] == ["line", "vertex"]
    for number, result in enumerate(results[1:], 2):
        in_pipes, in_springs = mesh.cell_data[f"p{number}_case1_force"]
        assert np.isnan(in_pipes).all()
        np.testing.assert_array_equal(in_springs, result.cases[0].table("spring", 2).shown[:, 0])
    assert "p4_X_%3Ca%20b%3D%22%26%22%3E_mode1_displacement" in mesh.point_data


def test_vtu_refuses_a_second_model(run, tmp_path):
    model = (DECKS / "five_storey.inp").read_text().partition("Problem1: Part 2")[0]
    (tmp_path / "two.inp").write_text(model * 2)
    outcome = run(tmp_path / "two.inp", "-o", tmp_path / "two.vtu")
    assert outcome.exit_code == 2
    assert "two.inp:28: error[E701]" in outcome.stderr
    assert not (tmp_path / "two.vtu").exists()


@pytest.mark.parametrize(("name", "library"), [("xlsx", "xlsxwriter"), ("vtu", "meshio")])
def test_a_missing_extra_says_how_to_install_it(run, monkeypatch, tmp_path, name, library):
    monkeypatch.setitem(sys.modules, library, None)
    outcome = run(DECKS / "five_storey.inp", "-o", tmp_path / f"out.{name}")
    assert outcome.exit_code == 2
    assert f'pip install ".[{name}]"' in outcome.stderr


def words_of(content, name):
    if name == "xlsx":
        return " ".join(str(cell) for row in book_of(content)["Contents"].values for cell in row)
    return content.decode()


@pytest.mark.parametrize("name", ["html", "xlsx", "json"])
def test_a_run_names_its_solver_and_libraries(run, name):
    words = words_of(
        run(DECKS / "five_storey.inp", "--solver", "superlu", "--format", name).stdout_bytes, name
    )
    assert "superlu" in words and np.__version__ in words and metadata.version("scipy") in words


@pytest.mark.parametrize("name", ["html", "xlsx", "json", "text", "csv"])
def test_a_document_names_its_solver_and_libraries(building, name):
    document = Document("t", [], {}, deck=building[0], solvers=["ldlt", "", "dense", "ldlt"])
    words = words_of(render_document(name, document), name)
    assert "dense, ldlt" in words and np.__version__ in words


def test_a_record_without_rslab_or_a_solution(run, monkeypatch):
    installed = metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: installed(name.replace("rslab", "no-such-package")))
    data = json.loads(run(DECKS / "five_storey.inp", "--check-only", "--format", "json").stdout)
    assert (data["solver"], data["libraries"]["rslab"]) == ("none", "not installed")


def test_the_listing_names_no_version(run):
    assert "numpy" not in run(DECKS / "five_storey.inp", "--print", "all").stdout
