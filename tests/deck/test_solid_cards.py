"""The cards of bricks and solids."""

import numpy as np
import pytest
from deck_samples import ROOT, edit, errors, plain, read, remarks
from solid_builders import SAMPLE

import gemini_rsa
from gemini_rsa.analysis.run import analyse
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.elements.solids.face_loads import Hydrostatic, Pressure

BRICK = "    1    1    2    3    4    5    6    7    8    3    1    4 1-2 0 052      20.0"
CORNERS = "   21   22   23   24   17   18   19   20\n"
EDGES = "   25    0    0    0    0    0    0    0   26\n"


def groups(text=SAMPLE, **settings):
    return read(text, **settings)[0].structure.groups


def cube(corners="1,2,3,4,5,6,7,8", moved=None, sizes=(1, 1, 1), poisson=0.3, kind=5, extra=""):
    """A deck of one element on a box's corners, some of which may be `moved`."""
    box = [np.multiply((x, y, z), sizes) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    xyz = dict(enumerate(box, 1)) | (moved or {})
    nodes = "".join(f"{node},,,,,,,{x:f},{y:f},{z:f}\n" for node, (x, y, z) in xyz.items())
    if kind == 5:
        group = f"5,1,1,1\n1,1.0,{poisson}\n1,1,1.0,,4\n" + "\n" * 6 + f"1,{corners},2,1{extra}\n"
    else:
        material = f"1,1\n0.,1.,1.,1.,{poisson},{poisson},{poisson}\n1.,1.,1.\n"
        group = f"8,1,1,,,,8\n{material}" + "\n" * 5 + f"1,8,8,1\n{corners}\n"
    return f"One element\n    8    1    1    0    0\n{nodes}{group}    0\n       1.0\n"


def own_remarks(text):
    return [code for code in remarks(read(text)) if code not in ("N235", "W201")]


def test_every_field_of_the_brick_cards():
    bricks = groups()[0]
    assert (bricks.nodes + 1).tolist() == [list(range(first, first + 8)) for first in (1, 5, 9)]
    assert bricks.materials.tolist() == [[3e6, 0.2, 0.09, 6e-6]]
    assert bricks.g == 386.4
    assert bricks.load_sets == (Pressure(0, (-5.0,) * 4), Hydrostatic(3, 0.04, (0, 7, 0), (0, 6, 0)))
    assert (bricks.load_set + 1).tolist() == [[1, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0]]
    assert bricks.order.tolist() == [3, 3, 3]
    assert bricks.stress_free_temperature.tolist() == [20, 20, 0]
    assert bricks.result_points().name.tolist() == ["centre", "face2", "face5"] * 2 + ["centre"]
    assert bricks.factor("pressure").tolist() == [1, 2, 0, 0]
    assert bricks.factor("gravity Z").tolist() == [-1, 0, 0, 0]


def test_every_field_of_the_solid_cards():
    solids = groups()[1]
    assert (solids.nodes + 1).tolist() == [
        [17, 18, 19, 20, 13, 14, 15, 16, *[0] * 13],
        [21, 22, 23, 24, 17, 18, 19, 20, 25, *[0] * 7, 26, 0, 0, 0, 0],
    ]
    assert solids.materials[0][1].tolist() == [200, 1e6, 2e6, 3e6, 0, 0, 0, 4e5, 5e5, 6e5, 1e-6, 2e-6, 3e-6]
    assert solids.material_densities.tolist() == [[0.08, 2e-4]]
    assert solids.material_labels == ("layered fill",)
    assert solids.load_sets == (Pressure(4, (1, 2, 1, 4)), Hydrostatic(0, 0.03, (0, 0, 45), (0, 0, 1)))
    assert (solids.load_set + 1).tolist() == [[2, 0, 0, 0], [2, 1, 0, 0]]
    assert solids.orders.tolist() == [[2, 3], [4, 3]]
    assert (solids.axis_sets + 1).tolist() == [[1, 3, 4]]
    assert (solids.axis_set + 1).tolist() == [1, 0]
    assert solids.result_points().name.tolist() == ["centre", "centre", "corner1", "edge9", "face5"]
    assert solids.factor("pressure").tolist() == [1, 1, 0, 0]
    assert solids.factor("gravity Z").tolist() == [-1, 0, 0, 0]


def test_the_sample_is_in_balance_with_its_weight_and_pressures():
    case = analyse(read(SAMPLE))[0].cases[0]
    # Bricks 1 and 2 are pulled on y = 0, and the fluid is 15 deep on the solids' side x = 0.
    weight, pull, thrust = 0.09 * 3000 + 0.08 * 2000, 5 * 200, 0.03 * 10 * 15**2 / 2
    assert case.table("base_shear").values[0, :3] == pytest.approx([-thrust, pull, weight], rel=1e-3)


@pytest.mark.parametrize("comments", [False, True])
@pytest.mark.parametrize("deck", [None, *sorted((ROOT / "decks/benchmarks").glob("solid_*.inp"))])
def test_a_written_deck_reads_back_the_same(deck, comments):
    problems = read(deck.read_text() if deck else SAMPLE)
    assert plain(read(write_deck(problems, comments=comments))) == plain(problems)


def test_nodes_split_sixteen_and_five():
    split = edit(SAMPLE, CORNERS + EDGES, CORNERS[:-1] + "   25\n   26\n")
    assert plain(read(split)) == plain(read(SAMPLE))


def test_a_layout_moves_the_columns():
    layout = '[solid-axes]\nfields = ["id", "k", "j", "i"]\nformat = "(4I3)"\n'
    moved = edit(SAMPLE, "\n    1    1    3    4\n", "\n  1  4  3  1\n")
    assert plain(read(moved, {"site.toml": layout}, layout="site.toml")) == plain(read(SAMPLE))


def test_generated_solids_step_every_node_that_is_there():
    solids = groups((ROOT / "decks/benchmarks/solid_fv52_20.inp").read_text())[0]
    assert (np.diff(solids.nodes[:4], axis=0) == [33] * 20 + [0]).all()


@pytest.mark.parametrize("last_is_plain", [False, True])
def test_a_blank_card_lost_or_added_is_never_misread(last_is_plain):
    text = SAMPLE
    if last_is_plain:
        text = edit(edit(SAMPLE, EDGES, "\n"), "    2   10   10", "    2    8    8")
    lines, expected = text.splitlines(), plain(read(text))
    changed = [[*lines[:at], *lines[at + 1 :]] for at, line in enumerate(lines) if not line]
    changed += [[*lines[:at], "", *lines[at:]] for at in range(2, len(lines))]
    understood = 0
    for deck in changed:
        try:
            assert plain(read("\n".join(deck) + "\n")) == expected
            understood += 1
        except gemini_rsa.InputError:
            pass
    assert len(changed) / 2 < understood < len(changed)


@pytest.mark.parametrize("card", ["", "    0\n", "    0    0    0    0\n"])
def test_the_edge_card_of_a_solid_of_eight_nodes_may_be_lost_or_zeros(card):
    assert plain(read(edit(SAMPLE, "   15   16\n\n", "   15   16\n" + card))) == plain(read(SAMPLE))


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ("     386.4\n", "\n", "E237", "g is blank"),
        ("3.0E6       0.2", "3.0E6       0.5", "E236", "material 1 is not positive definite"),
        ("3.0E6\n     4.0E5", "3.0E6       0.9\n     4.0E5", "E236", "material 1 is not positive definite"),
        ("     200.0     1.0E6", "      50.0     1.0E6", "E211", "solid 1 is at 70°"),
        ("     200.0     1.0E6", "      -5.0     1.0E6", "E211", "must rise"),
        ("    1    1    3    4\n", "    1    1    5    9\n", "E207", "axis set 1 are in line"),
        ("    1    1    3    4\n", "    1    1    3   99\n", "E203", "axis set 1 names node 99"),
        ("       1.0       2.0                 4.0\n", "\n", "E237", "load set 1 is blank"),
        ("       0.0       0.0       1.0\n", "       0.0       0.0      45.0\n", "E207", "two points"),
        (BRICK, BRICK.replace(" 1-2", " 3-2"), "E204", "brick 1 names load set 3"),
        (BRICK, BRICK.replace("    4 1-2", "   40 1-2"), "E203", "brick 2 names node 41"),
        (EDGES, "   25\n", "E238", "solid 2 should have 10 nodes, but its cards list 9"),
        (EDGES, EDGES.replace("26", "27"), "E203", "solid 2 names node 27"),
        (EDGES, "   26    0    0    0    0    0    0    0   25\n", "E235", "solid 2"),
        (EDGES, EDGES.replace("26", "25"), "E235", "solid 2 repeats a node"),
        ("    5    3    1    2\n", "    5    3    1    1\n", "E121", "one more brick load set card"),
    ],
)
def test_bad_cards_are_named(old, new, code, words):
    first = errors(edit(SAMPLE, old, new))[0]
    assert (first.code, words in first.message, first.place.line > 0) == (code, True, True), first


def test_a_deck_cut_short_anywhere_is_refused():
    lines = SAMPLE.splitlines()
    for end in range(lines.index("    5    3    1    2"), lines.index(EDGES[:-1]) + 1):
        assert errors("\n".join(lines[:end]) + "\n")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (cube("5,6,7,8,1,2,3,4"), "brick 1 is inside out"),
        (cube(kind=8), "solid 1 is inside out"),
        (cube("1,2,4,3,5,6,8,7"), "out of order"),
        (cube("1,2,3,4,7,8,5,6"), "out of order"),
        (cube("1,2,3,4,8,7,6,5"), "out of order"),
        (cube(moved={3: (0.4, 0.4, 0), 7: (0.4, 0.4, 1)}), "concave"),
        (cube(sizes=(1, 1, 0)), "no volume"),
        (cube("1,2,3,4,1,2,3,4"), "no volume"),
        (cube("1,1,2,2,5,5,6,6"), "no volume"),
        (cube("1,2,3,1,5,6,7,3"), "repeats a node"),
    ],
)
def test_unsound_shapes_are_refused_at_their_card(text, words):
    (found,) = errors(text)
    assert (found.code, words in found.message) == ("E235", True), found
    assert text.splitlines()[found.place.line - 1].endswith((",2,1", "1,8,8,1"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (cube(sizes=(20, 1, 5)), []),
        (cube(poisson=0.499), []),
        (cube(moved={3: (1.5, 1.2, 0), 7: (1.4, 1.3, 1.2)}), []),
        (cube("1,2,3,3,5,6,7,7", sizes=(0.1, 1, 1)), ["N236"]),
        (cube("5,6,7,8,1,2,3,4", kind=8, poisson=0.48), ["N236"]),
        (cube(moved={3: (0.5, 0.5, 0), 7: (0.5, 0.5, 1)}), ["W240"]),
        (cube(sizes=(100, 1, 5)), ["W241"]),
        (cube(sizes=(5, 1, 1), moved={3: (4, 1, 0), 7: (4, 1, 1)}), ["W241"]),
        (cube("5,6,7,8,1,2,3,4", kind=8, sizes=(10, 2, 1)), ["W241", "N236"]),
        (cube("5,6,7,8,1,2,3,4", kind=8, poisson=0.499), ["W242", "N236"]),
        (cube("1,2,3,1,5,6,7,5", extra=",,1"), ["N236", "W243"]),
    ],
)
def test_shapes_that_will_mislead_earn_a_warning_and_sound_ones_do_not(text, expected):
    assert sorted(own_remarks(text)) == sorted(expected)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("3.0E6\n     4.0E5", "3.0E6       0.1\n     4.0E5", "W244"),
        ("2.0                 4.0", "2.0       0.0       4.0", "W245"),
        ("      0.08    2.0E-4", "      0.08          ", "N202"),
        ("    0    4    0    0 2 1", "    0    2    0    0 2 1", "N237"),
    ],
)
def test_what_may_not_be_meant_is_remarked(old, new, code):
    assert set(own_remarks(edit(SAMPLE, old, new))) - set(own_remarks(SAMPLE)) == {code}


def test_an_edge_node_left_out_of_the_geometry_is_remarked_only_if_it_is_off_centre():
    straight = edit(SAMPLE, "    2   10   10", "    2   10    8")
    assert "W246" not in own_remarks(straight)
    assert "W246" in own_remarks(edit(straight, "5.0       0.0      50.0", "5.0      -1.0      50.0"))


@pytest.mark.parametrize(
    ("codes", "beams", "words"),
    [
        ("", ["8,9,10,1,1"], "pinned to them at node 8"),
        ("0,0,0,1,1,1", ["8,9,10,1,1"], "goes to the ground"),
        ("1,1,1", ["8,9,10,1,1"], None),
        ("9,9,9,9,9,9", ["8,9,10,1,1"], None),
        ("", ["8,9,10,1,1,,,,,11"], None),
        ("", ["8,9,10,1,1", "4,8,10,1,1"], None),
    ],
)
def test_a_beam_that_meets_only_solids_is_pinned(codes, beams, words):
    text = cube(moved={9: (0, 1, 3), 10: (5, 1, 3)}).replace("    8    1    1", "   10    2    1")
    cards = "".join(f"{number},{beam}\n" for number, beam in enumerate(beams, 1))
    text = edit(
        text,
        "    0\n       1.0",
        f"2,{len(beams)},1,0,1\n1,1.0,0.3\n1,1.,,,1.,1.,1.\n\n\n\n{cards}    0\n1.0",
    )
    text = edit(text, "\n8,,,,,,,", f"\n8,{codes}" + "," * (6 - codes.count(",")))
    found = [each.message for each in read(text)[0].diagnostics if each.code == "W247"]
    assert [words in message for message in found] == [True] * bool(words)


def test_the_note_on_recalled_cards_gives_each_groups_mass_and_volume():
    notes = " ".join(each.message for each in read(SAMPLE)[0].diagnostics if "recalled" in each.message)
    for figure in (3000, 0.09 * 3000 / 386.4, 2000, 0.4):
        assert f"{figure:.6g}" in notes


def test_the_echo_says_what_was_understood():
    text = " ".join(gemini_rsa.listing(analyse(read(SAMPLE)), "all").split())
    for words in ("layered fill", "1 1 1 2 6 5 -5 -5 -5 -5", "1 corner1 edge9 face5", "g is 386.4"):
        assert words in text


@pytest.mark.parametrize("deck", ["solid_fv52_bricks.inp", "solid_fv52_20.inp"])
@pytest.mark.parametrize("style", ["{:8}", "{:08}", "FV52{:04}"])
def test_sequence_numbers_are_neither_temperatures_nor_nodes(deck, style):
    cards = [line for line in (ROOT / "decks/benchmarks" / deck).read_text().splitlines() if line[0] != "$"]
    numbered = [card.ljust(72) + style.format(10 * at) for at, card in enumerate(cards, 1)]
    assert plain(groups("\n".join(numbered))) == plain(groups("\n".join(cards)))


@pytest.mark.parametrize("edge_card", ["\n", "    0\n", ""])
def test_a_plain_sap_iv_deck_whose_last_solid_has_no_edge_nodes(edge_card):
    text = edit(cube("5,6,7,8,1,2,3,4", kind=8), "8,1,1,,,,8", "8,1,1")
    loads = "    5    1       2.0\n\n       1.5\n"
    structure = read(edit(text, "    0\n       1.0\n", edge_card + loads))[0].structure
    assert (structure.loads.values[0, 0], structure.loads.multipliers[0, 0]) == (2, 1.5)


def test_temperatures_with_no_point_are_not_taken_for_sequence_numbers():
    last = "    3    9   10   11   12   13   14   15   16    0    1"
    text = edit(SAMPLE, BRICK, BRICK[:70] + f"{20:10}")
    text = edit(text, last, f"{last[:45]}    2    1      1 2 0 052{70:10}")
    assert groups(text)[0].stress_free_temperature.tolist() == [20, 20, 70]
