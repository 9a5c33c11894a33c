"""The floor command as a user meets it: what it warns of, refuses and writes, and its golden files."""

import json
import shutil
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from builders import DECKS, beams, structure
from floor_models import (
    RG160,
    X_RECORD,
    Y_RECORD,
    codes_in,
    curve,
    deck_of,
    floor_json,
    storeys,
    write_record,
)

from gemini_rsa.analysis.floor.warnings import too_few_sets
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.writing.problems import spectrum_cards
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.floor import Floor, FloorSpectrum, Scatter
from gemini_rsa.motion.design_spectra import linearised, rg160
from gemini_rsa.motion.interpolate import acceleration

RECORD = X_RECORD, "--g", 9.81


@pytest.fixture
def deck(tmp_path):
    return deck_of(tmp_path, storeys(2), RG160.replace("g=1", "g=9.81"))


def warnings_of(run, *arguments):
    return [code for code in codes_in(floor_json(run, *arguments)) if code[0] == "W"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("--direct",), "--nodes or --floor"),
        (("--nodes", 6), "name the records"),
        (("--nodes", 7, "--direct"), "there is no node 7"),
        (("--nodes", "6,x", "--direct"), "--nodes"),
        (("--floor", "6,5", "--direct"), "roof=6,12"),
        (("--floor", "a=6", "--floor", "A=5", "--direct"), "a name of its own"),
        (("--floor", "Node 6=6", "--direct"), "a name of its own"),
        (("--floor", "dispatch=6", "--direct", "--format", "csv"), "E798"),
        (("--floor", "=cmd=6", "--direct", "--format", "csv"), "E798"),
        (("--nodes", 6, "--direct", "--problem", 2), "E790"),
        (("--nodes", 6, "--direct", "--directions", "y"), "no spectrum along Y"),
        (("--nodes", 6, "--direct", "--equipment-damping", 0), "at least 0.005"),
        (("--nodes", 6, "--direct", "--equipment-damping", 5), "write 5 % as 0.05"),
        (("--nodes", 6, "--direct", "--scale", 2), "are for records"),
        (("--nodes", 6, "--direct", "--seed", 2), "--seed goes with"),
        (("--nodes", 6, "--direct", "-o", "floors.pdf"), "give --format"),
        (("--nodes", 6, *RECORD, "--matched", 2), "choose one"),
        (("--nodes", 6, *RECORD, "--damping", 0), "no damping"),
        (("--nodes", 6, X_RECORD), "E507"),
        (("--nodes", 6, "--synthetic", 2), "E507"),
        (("--nodes", 6, *RECORD, Y_RECORD, X_RECORD, "--directions", "x,y"), "do not make sets of 2"),
        (("--nodes", 6, *RECORD, Y_RECORD, X_RECORD, Y_RECORD), "how many make a set"),
    ],
)
def test_bad_requests(run, deck, arguments, said):
    result = run("floor", deck, *arguments)
    assert (result.exit_code, said in result.stderr, result.stdout) == (2, True, ""), result.stderr


def test_an_error_in_a_worker_is_reported(run, deck):
    result = run(
        "floor", deck, *RECORD, Y_RECORD, "--directions", "x", "--nodes", 6, "--damping", 1e-7, "-j", 2
    )
    assert result.exit_code == 2 and "E508" in result.stderr


def test_a_record_on_standard_input(run, deck):
    piped = run("floor", deck, "-", "--g", 9.81, "--nodes", 6, "--format", "json", stdin=X_RECORD.read_text())
    assert json.loads(piped.stdout)["spectra"] == floor_json(run, deck, *RECORD, "--nodes", 6)["spectra"]


def test_modes_left_out_matter_while_the_ground_is_amplified(run, tmp_path):
    """Three of the five modes have 99 % of the mass. The fourth is at 12 Hz, or at 47 Hz."""
    low, high = (deck_of(tmp_path, storeys(hz), modes=3, name=f"{hz}.inp") for hz in (2, 8))
    assert warnings_of(run, low, "--direct", "--nodes", 6) == ["W794"]
    assert warnings_of(run, high, "--direct", "--nodes", 6) == []
    hum = write_record(tmp_path / "hum.csv", np.sin(2 * np.pi * 50 * np.arange(500) * 0.002), 0.002)
    assert "W794" in warnings_of(run, high, hum, "--g", 1, "--nodes", 6)
    assert "W794" not in warnings_of(run, high, X_RECORD, "--g", 1, "--nodes", 6)


def test_a_node_that_only_gives_a_direction(run):
    deck = DECKS / "five_storey.inp"
    assert "W793" in warnings_of(run, deck, "--direct", "--nodes", 7)
    assert "W793" not in warnings_of(run, deck, "--direct", "--nodes", "1,6")


def test_a_rigid_floor_that_turns(run, tmp_path):
    """A column carries a floor whose mass lies to one side, at node 3. Node 4 is far beyond it."""
    xyz = [(0, 0, 0), (0, 0, 3), (0, 1, 3), (0, 4, 3), (5, 0, 0)]
    slaves = dict.fromkeys((2, 3), (1, "111111"))
    deck = deck_of(tmp_path, structure(xyz, [beams([(0, 1, 4)])], [0, 4], {2: 500.0}, slaves=slaves), modes=3)
    assert warnings_of(run, deck, "--direct", "--nodes", 2) == ["W795"]
    data = floor_json(run, deck, "--direct", "--floor", "top=2,4")
    assert not [code for code in codes_in(data) if code[0] == "W"]
    assert curve(data, "top", 0.05)["zpa"] == curve(data, 4, 0.05)["zpa"] > 2 * curve(data, 2, 0.05)["zpa"]


def test_what_is_assumed_of_the_decks_spectra(run, tmp_path):
    def remarks(keywords="", damping=0.05, *flags, spectra=None):
        own = spectra or [linearised(rg160("horizontal", 0.05, 1))]
        data = floor_json(
            run,
            deck_of(tmp_path, storeys(2), keywords, damping=damping, spectra=own),
            "--direct",
            "--nodes",
            "1,6",
            *flags,
        )
        return data, " ".join(
            f"{d['code']} {d['message']}" for d in data["diagnostics"] if "797" in d["code"]
        )

    def table(damping, stated, family=0):
        return Spectrum("site", linearised(rg160("horizontal", damping, 1)).points, stated, family=family)

    at_5, said = remarks()
    assert not said
    # Taken for one at 5 %, a spectrum at 2 % would put the roof's peak a third higher.
    at_2, said = remarks(spectra=[table(0.02, 0.02)])
    assert "N797" in said and "fitted at 2 %" in said
    assert curve(at_2, 6, 0.05)["sa"].max() == pytest.approx(curve(at_5, 6, 0.05)["sa"].max(), rel=0.1)
    assert curve(at_2, 1, 0.05)["sa"].max() == pytest.approx(3.13, rel=0.1)
    family, said = remarks(spectra=[table(0.02, 0.02, 1), table(0.07, 0.07, 1)])
    assert not said and curve(family, 1, 0.05)["sa"].max() == pytest.approx(0.4 * 4.25 + 0.6 * 2.72, rel=0.01)
    assert (
        "W797 the spectrum along X states no damping, and is taken to be at 7 %"
        in remarks("", 0.07, spectra=[table(0.07, 0)])[1]
    )
    short = Spectrum("short", np.array([[0.1, 2.0], [0.4, 3.0], [2.0, 0.5]]), 0.05)
    said = remarks(spectra=[short])[1]
    assert (
        "N797 the spectrum along X ends at 0.5 Hz" in said
        and "W797 the spectrum along X ends at 10 Hz" in said
    )
    assert "W797 --g is 386.4" in remarks(RG160, 0.05, "--g", 386.4)[1]
    assert "W797 this problem has no spectrum along Z" in remarks("", 0.05, "--directions", "x,z")[1]
    grouped, said = remarks("*SPECTRUM 2 rg1.60 horizontal pga=2 g=1\n*GROUP base nodes=1-6 x=2\n")
    assert "W797 all supports are moved as one" in said and curve(grouped, 1, 0.05)["zpa"] == pytest.approx(2)


def test_the_direct_estimate_of_a_slow_building(run, tmp_path):
    deck = deck_of(tmp_path, storeys(0.4))
    assert warnings_of(run, deck, "--direct", "--nodes", 6) == ["W798"]
    assert warnings_of(run, deck, "--direct", "--nodes", 6, "--duration", 20) == []


def test_too_few_sets_and_repeated_ones(run, deck):
    assert warnings_of(run, deck, *RECORD, "--nodes", 6) == ["W796"]
    assert warnings_of(run, deck, *RECORD, X_RECORD, "--directions", "x", "--nodes", 6) == ["W792", "W796"]
    assert warnings_of(run, deck, *RECORD, X_RECORD, "--nodes", 6) == ["W792", "W796"]

    def warned(sets, margin):
        scatter, table = Scatter(*np.full((5, 1), margin)), Spectrum("", np.ones((1, 2)), 0.02)
        spectrum = FloorSpectrum(Floor("roof", (6,)), 0, np.ones(1), 1.0, table, scatter)
        return bool(list(too_few_sets(sets, [spectrum], np.ones(1))))

    assert [warned(5, 0.05), warned(30, 0.1), warned(30, 0.2)] == [True, False, True]


def test_memory_does_not_grow_with_the_sets(run, tmp_path):
    deck, noise = deck_of(tmp_path, storeys(8), damping=0.1), np.random.default_rng(0).normal(size=60)
    files = [write_record(tmp_path / f"{n}.csv", noise * 2**n, 0.002) for n in range(8)]

    def peak(count):
        tracemalloc.start()
        floor_json(
            run, deck, *files[:count], "--directions", "x", "--g", 1, "--nodes", "2-6", "--frequencies", 1
        )
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    _, few, many = peak(1), peak(2), peak(8)
    assert many - few < 2 * 8 * 15 * 2 * 307  # the spectra of two sets


@pytest.mark.parametrize(("flags", "units"), [(("--g", 9.81), "g=9.81"), ((), "unit-factor=1")])
@pytest.mark.parametrize("place", ["node 6", "level 2.5", "El. +12.5 m"])
def test_a_deck_reads_the_csv_as_a_family(run, deck, tmp_path, flags, units, place):
    request = (
        deck,
        "--direct",
        "--floor",
        "level 2.5=3,4",
        "--floor",
        "El. +12.5 m=5",
        "--nodes",
        6,
        "--broaden",
        0.15,
        *flags,
    )
    assert run("floor", *request, "-o", tmp_path / "floors.csv").exit_code == 0
    keywords = f'*SPECTRUM 1 file=floors.csv column="{place} X" {units} x\n'
    [pipe] = read_deck(deck_of(tmp_path, storeys(8), keywords, damping=0.03, name="pipe.inp")).problems
    data, family = floor_json(run, *request), pipe.excitation.spectra
    assert [s.damping for s in family] == [0.02, 0.05] and family[0].family == family[1].family > 0
    assert not pipe.diagnostics
    for spectrum in family:
        own = curve(data, 6 if place == "node 6" else place, spectrum.damping)
        read = acceleration(spectrum, np.r_[0, 1 / own["frequency_hz"]])
        np.testing.assert_allclose(read, [own["zpa"], *own["sa"]], rtol=1e-12)


def test_a_csv_in_model_units_is_not_taken_for_g(run, deck, tmp_path):
    run("floor", deck, "--direct", "--nodes", 6, "-o", tmp_path / "floors.csv")
    pipe = deck_of(
        tmp_path, storeys(8), '*SPECTRUM 1 file=floors.csv column="node 6 X" g=9.81\n', name="pipe.inp"
    )
    assert "E507" in run(pipe).stderr


def test_records_and_the_estimate_together(run, deck, tmp_path):
    request = deck, *RECORD, "--direct", "--nodes", 6
    data = floor_json(run, *request)
    assert data["spectra"] == floor_json(run, deck, *RECORD, "--nodes", 6)["spectra"]
    assert data["direct"]["spectra"] == floor_json(run, deck, "--direct", "--nodes", 6)["spectra"]
    run("floor", *request, "-o", tmp_path / "floors.csv")
    for column, part in (("node 6 X", data), ("estimated node 6 X", data["direct"])):
        keywords = f'*SPECTRUM 1 file=floors.csv column="{column}" g=9.81\n'
        [spectrum] = (
            read_deck(deck_of(tmp_path, storeys(8), keywords, name="pipe.inp")).problems[0].excitation.spectra
        )
        assert spectrum.values[0] == pytest.approx(curve(part, 6, 0.05)["zpa"])
    for name in ("text", "html"):
        page = run("floor", *request, "--floor", "<b>=6", "--format", name).stdout
        assert "an estimate and no bound" in page and "Peaks from records" in page and "W796" in page
    assert "<b>" not in page and page.count("<svg") >= 2


def test_cards_replace_older_cards_but_no_deck(run, deck, tmp_path):
    cards, other = tmp_path / "floors.inp", Path(shutil.copy(deck, tmp_path / "other.inp"))
    request = "floor", deck, "--direct", "--nodes", 6, "--frequencies", "1,5", "-o"
    cards.write_text(spectrum_cards([Spectrum("older", np.array([[0.0, 1], [1, 1]]), 0.05)]))
    assert run(*request, cards).exit_code == 0 and "node 6" in cards.read_text()
    assert "E011" in run(*request, other).stderr and other.read_text() == deck.read_text()


@pytest.mark.parametrize(
    "command",
    [
        ["floor", "--direct", "--nodes", 6, "--format", "text"],
        ["history", "--synthetic", 1, "--g", 9.81],
        ["loads", "--peak", "base-shear forces=fx"],
    ],
)
def test_an_output_that_is_a_deck_is_refused_before_the_work(run, deck, tmp_path, monkeypatch, command):
    monkeypatch.delattr("gemini_rsa.analysis.response.solution.assemble")
    other = shutil.copy(deck, tmp_path / "other.inp")
    assert "E011" in run(command[0], deck, *command[1:], "-o", other).stderr


def test_cards_hold_the_families(run, deck, tmp_path):
    request = deck, "--direct", "--nodes", 6, "--broaden", 0.15, "--g", 9.81
    cards = run("floor", *request, "--format", "cards").stdout
    dummies = [Spectrum("dummy", np.array([[0.0, 1], [1, 1]]), zeta) for zeta in (0.02, 0.05) * 3]
    pipe = deck_of(tmp_path, storeys(8), "", spectra=dummies, name="pipe.inp")
    pipe.write_text(pipe.read_text().replace(spectrum_cards(dummies), cards))
    spectra, own = read_deck(pipe).problems[0].excitation.spectra, curve(floor_json(run, *request), 6, 0.05)
    assert [(s.family, s.damping) for s in spectra[:3]] == [(1, 0.02), (1, 0.05), (2, 0.02)]
    np.testing.assert_allclose(acceleration(spectra[1], 1 / own["frequency_hz"]), own["sa"], rtol=2e-4)


def test_a_table_that_misses_a_peak(run, deck):
    request = "floor", deck, "--direct", "--nodes", 6, "--format", "csv", "--frequencies"
    assert "W799" in run(*request, "1,3,10").stderr and "W799" not in run(*request, "1,2,10").stderr


@pytest.mark.usefixtures("no_workers")
def test_floor_spectra_as_golden_files(run, deck, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("site/decks", "site/records"):
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(deck, "site/decks")
    shutil.copy(X_RECORD, "site/records/x.at2")
    request = "floor", "site/decks/building.inp", "--floor", "roof=5,6", "--equipment-damping", 0.02
    run(
        *request,
        "site/records/x.at2",
        "--g",
        9.81,
        "--scale",
        2,
        "--direct",
        "-o",
        "site/golden/building.floor.json",
    )
    run(*request, "--direct", "--frequencies", "5,1", "-o", "site/golden/building.floor-few.json")
    shutil.move("site", "moved")
    golden, deck = tmp_path / "moved/golden/building.floor.json", tmp_path / "moved/decks/building.inp"

    def check(*flags):
        result = run("check", "moved/decks", "--golden", "moved/golden", *flags)
        return result.exit_code, result.stdout + result.stderr

    stored = golden.read_bytes()
    assert check()[0] == 0 and "W623" not in check()[1]
    assert check("--update")[0] == 0 and golden.read_bytes() == stored
    assert "E305" in check("--strict")[1]
    assert b"superlu" not in stored
    assert check("--update", "--solver", "superlu")[0] == 0 and b"superlu" in golden.read_bytes()

    deck.write_text(deck.read_text() + "*DAMPING 0.0501\n")
    code, said = check()
    assert code == 1 and "floor spectrum of roof X at 2 % (records)" in said and "floor-few" in said
    assert check("--rtol", "floor=0.01")[0] == 0
    assert check("--update")[0] == check()[0] == 0 and golden.read_bytes() != stored

    for damaged in (
        b"",
        stored[:-100],
        stored.replace(b'"nodes": []', b'"nodes": ["6"]'),
        stored.replace(b'"seed"', b'"sead"'),
    ):
        golden.write_bytes(damaged)
        for code, said in (check(), check("--update")):
            assert code == 2 and ("E621" if damaged else "E004") in said, said
        assert golden.read_bytes() == damaged


def test_the_risers_anchor_moves_by_the_buildings_drift(run, tmp_path):
    building, riser = DECKS / "shear_walls.inp", tmp_path / "examples/riser.inp"
    shutil.copytree(DECKS.parent / "examples", riser.parent)
    floors = "--floor", "second=246", "--floor", "roof=405"
    run("floor", building, *floors, "--direct", "--g", 9.81, "-o", tmp_path / "out/floors.csv")
    [pipe] = read_deck(riser).problems
    anchors = pipe.structure.nodes.xyz[[group.nodes[0] for group in pipe.excitation.support_groups]]
    np.testing.assert_allclose(anchors, read_deck(building).problems[0].structure.nodes.xyz[[245, 404]])
    result = run(building, "--drift", "riser upper=405 lower=246", "--print", "drifts", "--format", "json")
    drifts = json.loads(result.stdout)["problems"][0]["cases"][-1]["drifts"]
    drift = drifts["values"][drifts["name"].index("riser")]
    np.testing.assert_allclose(pipe.excitation.support_groups[1].movement, drift[:3], rtol=1e-4)
