"""Scripts written against a release keep working, and what it wrote keeps opening."""

import json
from pathlib import Path

import pytest
from releases import interface

import gemini_rsa

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_the_first_release_is_kept():
    assert "38cdb13" in [release.name for release in RELEASES]


@each_release
@pytest.mark.parametrize("decks", ["decks", "converted"])
def test_its_decks_agree_with_its_listings_and_json(release, decks, run):
    result = run("check", release / decks, "--golden", release / "golden")
    assert result.exit_code == 0, result.output
    assert "W623" not in result.stderr, "a golden file has no deck"


@each_release
def test_its_layout_file_reads_its_deck(release, run):
    folder = release / "layout"
    result = run(
        "check", folder / "five_storey.inp", "--layout", folder / "site.toml", "--golden", release / "golden"
    )
    assert result.exit_code == 0, result.output


def key_paths(data, path=""):
    if isinstance(data, dict):
        return {path}.union(*(key_paths(value, f"{path}.{key}") for key, value in data.items()))
    return {path}.union(*(key_paths(item, path) for item in data)) if isinstance(data, list) else {path}


@each_release
def test_its_json_keys_are_still_written(release, run):
    then, now = set(), set()
    for deck in (release / "decks").iterdir():
        golden = release / "golden" / f"{deck.stem}.json"
        sections = "all" if "signed" in stored(golden)["problems"][-1] else "default"
        result = run(deck, "--format", "json", "--print", sections)
        then, now = then | key_paths(stored(golden)), now | key_paths(json.loads(result.stdout))
    assert then
    assert then - now == set()


@each_release
def test_its_flags_are_still_offered(release):
    now = interface.commands()
    for command, flags in stored(release / "interface.json")["commands"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(now[command][flag]), f"{command} {flag}"


@each_release
def test_its_functions_take_the_same_arguments(release):
    now = interface.names()
    for name, arguments in stored(release / "interface.json")["names"].items():
        added = [argument for argument in now[name] if argument not in arguments]
        assert [argument for argument in now[name] if argument in arguments] == arguments, name
        assert not any(needed for *_, needed in added), name
        by_position = [argument for argument in arguments if argument[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[name][: len(by_position)] == by_position, name


def test_results_have_the_attributes_of_38cdb13():
    deck = gemini_rsa.read_deck(Path(__file__).parent / "38cdb13/decks/five_storey.inp", modal="cqc")
    result = gemini_rsa.analyse(deck, signed=True, solver="auto")[-1]
    case = result.cases[-1]
    offered = [
        (result, "title frequency_hz modes cases signed diagnostics"),
        (result.modes, "frequency_hz period omega shapes participation effective_mass free_mass"),
        (case, "number kind displacements accelerations reactions groups base_shear"),
        (case.groups[0], "kind ids columns values angle"),
        (result.diagnostics[0], "code severity message hint"),
    ]
    assert [name for owner, names in offered for name in names.split() if not hasattr(owner, name)] == []
    assert (case.groups[0].kind, case.groups[0].columns.index("r1_i")) == ("beam", 0)
    assert issubclass(gemini_rsa.InputError, gemini_rsa.GeminiError)
    assert issubclass(gemini_rsa.InputError, ValueError)
    assert (gemini_rsa.InputError.exit_code, gemini_rsa.SolveError.exit_code) == (2, 3)
