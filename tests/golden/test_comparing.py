"""Results against golden files of each kind."""

import json
import re
from functools import cache
from pathlib import Path

import pytest
from builders import DECKS, ROOT
from deck_samples import EXAMPLE, SAMPLES, STATIC

from gemini_rsa.batch.decks import DECK_ENDINGS, files_under
from gemini_rsa.batch.job import Job
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.golden.golden_file import Check, Golden
from gemini_rsa.golden.tolerances import Tolerances, parse_tolerances
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.report.formats import render_run
from gemini_rsa.report.formats.listing import problem_sheets
from gemini_rsa.report.sheets.sections import SECTIONS, sections_named

MIXED = SAMPLES["mixed"].replace("11000001", "")  # with those releases it is a mechanism
BUILDING = (DECKS / "building.inp").read_text()
AXIAL = ["9.9823E+04", "8.7341E+04", "7.4875E+04", "6.1114E+04", "3.9283E+04"]
LAST_BEAM = re.compile(r"^ +5 +1 +3\.9283E\+04.*\n.*\n", re.MULTILINE)


@cache
def deck_of(text, **flags):
    return read_deck("deck.inp", ReadSettings(flags=flags), lambda _: text.encode())


@cache
def output(text, name="text", sections="default"):
    job = Job(sections=sections_named([sections]))
    return render_run(name, deck_of(text), job.solve(deck_of(text)), job.sections).decode()


def judge(golden, deck=EXAMPLE, rtol=(), atol=(), sections=(), solver="auto"):
    tolerances = Tolerances(parse_tolerances(rtol), parse_tolerances(atol))
    check = Check(Job(solver=solver), tolerances, sections_named(sections) or None)
    deck = deck_of(deck) if isinstance(deck, str) else deck
    [comparison] = check.judge([Golden(Path("golden.out"), golden.encode())], deck).comparisons.values()
    return comparison


def complaints(golden, *arguments, **keywords):
    try:
        return "\n".join(map(str, judge(golden, *arguments, **keywords).worst))
    except InputError as error:
        return str(error)


def numbers_printed(results, sections):
    """The reals in the tables of results, counted without the check's list of titles."""
    compared = set(sections) - {"input", "model", "explain"}
    sheets = (s for result in results for s in problem_sheets(result, compared))
    return sum(
        isinstance(cell, float) for sheet in sheets for column in sheet.columns for cell in column.cells()
    )


@pytest.mark.parametrize("path", list(files_under(DECKS, DECK_ENDINGS)), ids=lambda path: path.name)
def test_every_number_of_a_full_listing_is_compared(path):
    deck = read_deck(path)
    # Signed results run to millions of numbers on the larger models.
    is_small = sum(len(p.structure.nodes) * (p.modes.count if p.modes else 0) for p in deck.problems) < 1000
    job = Job(sections=tuple(name for name in SECTIONS if is_small or name not in ("signed", "shapes")))
    results = job.solve(deck)
    comparison = judge(render_run("text", deck, results, job.sections).decode(), deck)
    assert (comparison.worst, comparison.compared) == ([], numbers_printed(results, job.sections))


@pytest.mark.parametrize("name", ["text", "json"])
@pytest.mark.parametrize(
    "deck", [EXAMPLE, MIXED, STATIC, BUILDING], ids=["frame", "mixed", "static", "building"]
)
def test_the_round_off_of_another_solver_passes(deck, name):
    comparison = judge(output(deck, name, "all"), deck, solver="superlu")
    assert comparison.compared and not comparison.worst


@pytest.mark.parametrize("name", ["text", "json"])
def test_a_drift_of_a_thousandth_is_caught_in_every_value(name):
    def drift(value):
        if isinstance(value, dict):
            return {key: drift(part) for key, part in value.items()}
        return (
            [*map(drift, value)]
            if isinstance(value, list)
            else value * 1.001
            if type(value) is float
            else value
        )

    listing = output(MIXED)
    if name == "json":
        golden = json.dumps(drift(json.loads(output(MIXED, name))))
        expected = sum((abs(grid.values) > 1e-9).sum() for grid in Golden(Path(), golden.encode()).grids())
    else:
        tables = listing[listing.index("\nLoad cases\n") : listing.index("\nShares of the directions\n")]
        drifted, expected = re.subn(r"[1-9]\.\d{4}E.\d\d", lambda m: f"{float(m[0]) * 1.001:.4E}", tables)
        golden = listing.replace(tables, drifted)
    assert judge(golden, MIXED).count == expected > 500


def test_a_drift_is_caught_in_a_value_far_smaller_than_its_neighbours():
    def pushed(load):
        return MIXED.replace("    7    2      50.0", f"    7    2      50.0       0.0{load:10}")

    assert ", uz: " in complaints(output(pushed(0.02)), pushed(0.02002))


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda text: "", "it is empty"),
        (lambda text: text[: text.index("\nModes\n")], "no table of results"),
        (lambda text: "The run went well.\n", "no table of results"),
        (lambda text: LAST_BEAM.sub("", text), "beam 5, load case 1: the row is not in the golden"),
        (lambda text: LAST_BEAM.sub(r"\g<0>\g<0>", text), "the row is repeated in the golden"),
        (lambda text: LAST_BEAM.sub(lambda m: m[0] + m[0].replace("5", "6", 1), text), "row is only in the"),
        (lambda text: text.replace("7.4875E+04", "       NaN"), "golden value is not a number"),
        (lambda text: text.replace("7.4875E+04", ""), "expected 8 entries"),
        (lambda text: text.replace("Reactions", "Remarks"), "reactions: the table is not in the golden"),
        (lambda text: text.replace("Group 1: beam f", "Group 2: beam f"), "the table is only in the golden"),
        (lambda text: text.replace("4.9983E-01", "5.0033E-01", 1), "problem 1, modes, mode 1, frequency"),
    ],
)
def test_a_damaged_listing_never_passes(edit, complaint):
    assert complaint in complaints(edit(output(EXAMPLE)), rtol=["forces=1e9"])


@pytest.mark.parametrize("name", ["text", "json"])
def test_a_golden_file_cut_anywhere_never_passes(name):
    whole = output(STATIC, name).rstrip()
    assert not complaints(whole, STATIC)
    for length in (*range(0, len(whole), 97), *range(len(whole) - 15, len(whole))):
        assert complaints(whole[:length], STATIC), length


@pytest.mark.parametrize("value", ["NaN", "Infinity", "null", '"x"', "[]"])
def test_json_with_no_number_never_passes(value):
    assert complaints(re.sub(r"7487\d\.\d+", value, output(EXAMPLE, "json")), rtol=["1e9"])


@pytest.mark.parametrize("name", ["text", "json"])
def test_fewer_sections_pass_only_on_request(name):
    golden = output(EXAMPLE, name, "forces")
    assert "displacements: the table is not in the golden" in complaints(golden)
    assert judge(golden, sections=["forces"]).compared == 60 and not complaints(golden, sections=["forces"])
    assert "nothing to compare" in complaints(golden, sections=["design"])


def test_the_most_particular_tolerance_holds_and_the_worst_comes_first():
    golden = output(EXAMPLE).replace("7.4875E+04", "7.5075E+04", 1).replace("3.1650E+00", "3.2650E+00")
    assert [d.where.rpartition(" ")[2] for d in judge(golden).worst] == ["ux", "r1_i"]
    assert judge(golden, rtol=["displacements=0.04", "forces=3e-3"]).count == 0
    assert judge(golden, rtol=["0.04", "r1=1e-3"]).count == 1
    assert judge(golden, rtol=["0.04,r1=1e-3,r1_i=3e-3"]).count == 0
    assert judge(golden, atol=["ux=0.11", "beam=201"]).count == 0
    assert judge(golden, atol=["ux=0.09", "m2=201"]).count == 2


@pytest.mark.parametrize(("turn", "count"), [(180, 0), (-180, 0), (90, 1), (0.05, 1)])
def test_angles_are_compared_modulo_180_degrees(turn, count):
    data = json.loads(output(BUILDING, "json"))
    data["problems"][-1]["cases"][-1]["base_shear"]["angle"][0][0] += turn
    assert judge(json.dumps(data), BUILDING).count == count


def archive(header, row=" {beam:4}    1 {force}\n", forces=AXIAL, first=1):
    return header + "".join(row.format(beam=at, force=force) for at, force in enumerate(forces, first))


TWO_LINES = " beam load     axial\n  no. case        r1\n"
SAP = (
    "1 G E M I N I     VERSION 2.1     01/02/99     PAGE   7\n0.....B E A M   F O R C E S\n"
    "0BEAM LOAD      AXIAL      SHEAR    BENDING\n  NO.  NO.         R1         R2         M3\n"
)
BOTH_ENDS = "0{beam:4}    1 {force} 0.0000E+00-1.2000E-11\n           {force} 0.         0.0000E 00\n"
MODES = "\n mode  frequency\n    1  4.9983E-01\n node case x\n    6    1  1.0485E+01\n"


@pytest.mark.parametrize(
    ("text", "compared"),
    [
        (archive(TWO_LINES), 5),
        (archive("beam no. / load case / axial r1\n", "{beam} 1 {force}\n"), 5),
        (archive("B E A M  L O A D  A X I A L\nN O .  C A S E  R 1\n---- ----\n").replace("E+", "D "), 5),
        (MODES + archive(TWO_LINES) + MODES.replace("    6 ", "    1 "), 5),
        (
            archive(TWO_LINES, forces=AXIAL[:2])
            + archive("\f gemini  page 2\n\n", forces=AXIAL[2:], first=3),
            5,
        ),
        (archive(SAP, BOTH_ENDS, AXIAL[:3]) + archive(SAP, BOTH_ENDS, AXIAL[3:], 4), 30),
        (archive(TWO_LINES, forces=[f"{float(force) / 1e5:.3f}E+05" for force in AXIAL]), 5),
    ],
)
def test_layouts_of_an_archive(text, compared):
    comparison = judge(text.replace("\n", "\r\n"))
    assert (comparison.worst, comparison.compared) == ([], compared)
    assert "beam 4, load case 1, r1_i" in complaints(text.replace("6.1114", "6.1175").replace(".611", ".612"))


@pytest.mark.parametrize(
    "text",
    [
        TWO_LINES,
        archive(TWO_LINES, forces=AXIAL[:4]),
        archive(TWO_LINES, forces=[*AXIAL, AXIAL[0]]),
        archive(TWO_LINES) * 2,
        archive(TWO_LINES) + TWO_LINES,
        archive(TWO_LINES)[:-3],
        archive(TWO_LINES).replace(AXIAL[2], "**********"),
        archive(TWO_LINES).replace(AXIAL[2], "7.48x5E+04"),
        archive(SAP, BOTH_ENDS).rsplit("\n", 2)[0] + "\n",
    ],
)
def test_a_damaged_archive_never_passes(text):
    assert complaints(text, rtol=["1e9"])


def test_the_published_tables_as_one_archive_need_legacy():
    tables = json.loads((ROOT / "golden_outputs/published/gemini_1999.json").read_text())["tables"]
    model, restart = EXAMPLE.replace("    0    4    1", "    0    5    1").split("Problem1: Part 2")
    chosen = [t for t in tables if (t["nabs"], t["icorr"], t["irrc"], t["irrr"]) == (4, 2, 1, 1)][:1] * 2
    deck = model + ("Part 2" + restart.replace("    4   -3", f"{chosen[0]['modes']:5}   -3")) * 2
    text = "".join(archive(f"\f{table['title']}\n{TWO_LINES}", forces=table["axial_r1"]) for table in chosen)
    comparison = judge(text, deck_of(deck, legacy="yes"))
    assert (comparison.worst, comparison.compared) == ([], 10)
    assert "problem 3, group 1: beam forces, beam 2" in complaints(text, deck)
    assert "problem 3, group 1: beam forces: the table is not" in complaints(text[: len(text) // 2], deck)


@pytest.mark.parametrize("solver", ["ldlt", "superlu"])
def test_round_off_may_mix_a_pair_that_is_all_but_repeated(solver):
    deck = (ROOT / "tests/analysis/decks/tower_moved.inp").read_text()
    golden = json.loads(output(deck, "json", "all"))
    assert not judge(json.dumps(golden), deck, solver=solver).worst
    modes = golden["problems"][0]["modes"]
    modes["effective_mass"][:2] = [[1.01 * mass for mass in row] for row in modes["effective_mass"][:2]]
    assert judge(json.dumps(golden), deck, solver=solver).count >= 2


def test_a_drift_is_caught_in_the_repeated_modes_of_an_ill_conditioned_model():
    deck = (DECKS / "benchmarks/solid_fv52_20.inp").read_text()
    golden = json.loads(output(deck, "json", "modes,shapes"))
    hertz, shapes = golden["problems"][0]["frequency_hz"], golden["problems"][0]["modes"]["shapes"]
    twins = [at for at in range(1, len(hertz)) if hertz[at] < 1.0001 * hertz[at - 1]]
    assert twins
    for at in twins:
        drifted = [[1.01 * value for value in node] for node in shapes[at]]
        golden["problems"][0]["modes"]["shapes"] = [*shapes[:at], drifted, *shapes[at + 1 :]]
        assert judge(json.dumps(golden), deck, sections=["modes,shapes"]).count, f"mode {at + 1}"
