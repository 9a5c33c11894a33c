"""The cards of membranes, plane elements and shells."""

import numpy as np
import pytest
from deck_samples import SURFACES, edit, errors, plain, read, remarks

import gemini_rsa
from gemini_rsa.analysis.compare import compare
from gemini_rsa.analysis.history import shaker
from gemini_rsa.analysis.run import analyse
from gemini_rsa.elements.surfaces.plane import Idealisation
from gemini_rsa.model.diagnostics import InputError

TRIANGLE = "    4    5    6    9              2            0.3"
MATERIAL = "         2                        2400.0    1.0E-5    2.0E-5"
PLANE = "    2    3    4    8    7    1"
NODE_9 = "0.0       1.0       3.0"


def test_what_is_read():
    shell, membrane, plane = read(SURFACES)[0].structure.groups
    assert (shell.nodes + 1).tolist() == [[1, 2, 6, 5, 0], [2, 3, 7, 6, 0], [3, 4, 8, 7, 0], [5, 6, 9, 9, 0]]
    assert shell.material.tolist() == [0, 0, 0, 1] and shell.thickness.tolist() == [0.2, 0.2, 0.2, 0.3]
    assert (shell.pressure[2], shell.heating[2], shell.temperature_gradient[2]) == (500, 10, 5)
    assert shell.materials[0].tolist() == [2500, 0, 0, 0, 2e10, 4e9, 1e9, 3e10, -1e9, 1e10]
    assert (shell.factor("pressure")[0], shell.factor("gravity Z")[0]) == (1, -9.81)

    assert membrane.materials.tolist() == [[25000, 2500, 30], [0, 800, 0]]
    assert membrane.constants[0][:, [0, 1, 7, 8]].tolist() == [[0, 3e10, 1.25e10, 0], [100, 2e10, 8e9, 1e-5]]
    assert membrane.factors.T.tolist() == [[1, 1, 0, 0, -1], *[[0] * 5] * 3]
    assert np.bincount(membrane.result_points().element).tolist() == [5, 5, 4]

    assert (plane.idealisation, plane.incompatible_modes) == (Idealisation.PLANE_STRAIN, False)
    assert plane.factor("thermal").tolist() == [0, 1, 0, 0] and plane.thickness.tolist() == [1, 1]
    assert plane.result_points().name.tolist() == ["centre", "li", "centre"]


def test_the_note_and_the_echo_give_each_group_s_volume_and_mass():
    (result,) = analyse(read(SURFACES))
    notes = " ".join(d.message for d in result.diagnostics if d.severity == "note")
    echo = gemini_rsa.listing([result], "all")
    for volume, mass in (("2.7", "6720"), ("0.85", "2040"), ("8", "800")):
        assert f"volume is {volume}, and the mass {mass}." in echo
        assert f"mass {mass} and volume {volume}" in notes
    assert [d.code for d in result.diagnostics if d.severity == "warning"] == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (MATERIAL, "         2    2400.0    1.0E-5    2.0E-5"),
        (MATERIAL, "2,2400.,1.0E-5,2.0E-5"),
        (MATERIAL, "         2       0.0       0.0    2400.0    1.0E-5    2.0E-5"),
        (TRIANGLE, "    4    5    6    9    9         2            0.3"),
        ("    9    9    2   ", "    9         2   "),
        (PLANE, f"{PLANE}{1:25}{1.0:15}"),
    ],
)
def test_other_spellings(old, new):
    assert plain(read(edit(SURFACES, old, new))) == plain(read(SURFACES))


def test_generation_steps_every_node_that_is_given():
    text = edit(
        SURFACES, "    1    1    2    6    5              1", "    1    1    2    5         6         1"
    )
    assert (read(text)[0].structure.groups[0].nodes[2] + 1).tolist() == [3, 4, 7, 7, 8]


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        (TRIANGLE, "4,1,2,5,6,,,,0.3", "E233", "shell 4 (nodes 1, 2, 5, 6) has its nodes out of order"),
        (TRIANGLE, "4,1,4,5,6,,,,0.3", "E233", "out of order"),
        (TRIANGLE, "4,1,4,6,9,,,,0.3", "E232", "shell 4 (nodes 1, 4, 6, 9) is concave at node 6"),
        (TRIANGLE, "4,1,1,6,5,,,,0.3", "E232", "the side from node 1 has no length"),
        (TRIANGLE, "4,1,2,3,,,,,0.3", "E232", "are in one line"),
        (TRIANGLE, "4,1,2,3,6,,,,0.3", "E232", "its sides at node 2 are in one line"),
        (TRIANGLE, TRIANGLE[:-3], "E232", "shell 4 has no thickness"),
        (TRIANGLE, "4,5,6,9,,,,,-0.3", "E232", "shell 4 has a thickness of -0.3"),
        (TRIANGLE, "4,5,6,9,12,,,,0.3", "E203", "shell 4 names node 12"),
        (TRIANGLE, "4,5,6,9,,,3,,0.3", "E204", "shell 4 names material 3"),
        ("20           0.05", "20", "E232", "membrane 3 has no thickness"),
        ("     6.0E9", "    3.0E10", "E234", "material 2 is not positive definite"),
        (MATERIAL, "2,2400.,,,,1.0E-5", "E234", "both in columns 11-30 and in 51-70"),
        (MATERIAL, "2,,,-1.", "E234", "negative density"),
        ("      0.25      0.25      0.25", "       0.5       0.5       0.5", "E234", "not positive definite"),
        ("     1.0E9      0.25", "                0.25", "E234", "material 1 has no Et"),
        ("     100.0    2.0E10", "      30.0    2.0E10", "E211", "membrane 1 is at 40 degrees"),
        ("     100.0    2.0E10", "     -10.0    2.0E10", "E211", "must rise"),
        (PLANE, "2,3,7,8,4", "E233", "plane 2 is inside out"),
        ("    3    3    2    2", "    3    3    1    2", "E121", "gives 1 materials"),
        ("    6    4    2", "    6    4    1", "E121", "gives 1 materials"),
    ],
)
def test_bad_input_is_named(old, new, code, words):
    (error,) = errors(edit(SURFACES, old, new))
    assert (error.code, words in error.message, error.place.line > 7) == (code, True, True), error


def test_type_4_keeps_to_its_plane():
    text = edit(edit(SURFACES, NODE_9, "0.5       1.0       3.0"), PLANE, "2,5,6,9")
    (error,) = errors(text)
    assert "plane 2 is not in the Y-Z plane" in error.message and error.place.text == "2,5,6,9"


@pytest.mark.parametrize(
    ("edits", "code", "words"),
    [
        ([(NODE_9, "0.0       1.0      2.05")], "W230", "shell 4: over 20 times as long"),
        ([(NODE_9, "0.0       2.0      2.05"), (TRIANGLE, "4,1,7,9,5,,,,0.3")], "W230", "shell 4: a corner"),
        ([(NODE_9, "1.0       0.0       2.0"), (TRIANGLE, "4,1,2,6,9,,,,0.3")], "W230", "shell 4: warped"),
        ([("    1.0E10    1.0E10", "    1.0E10     5.0E9")], "W231", "material 2 has unequal moduli"),
        ([(PLANE, f"{PLANE}{0.5:40}")], "W232", "the thickness of plane 2 is not used"),
    ],
)
def test_doubts(edits, code, words):
    text = SURFACES
    for old, new in edits:
        text = edit(text, old, new)
    assert any(d.code == code and words in d.message for d in read(text)[0].diagnostics)


def test_a_layout_moves_a_shell_card():
    layout = '[shell-material]\nfields = ["id", "alpha_x", "alpha_y", "mass"]\nformat = "(I5,3F10.0)"'
    text = edit(SURFACES, MATERIAL, "    2    1.0E-5    2.0E-5    2400.0")
    text = edit(text, "         1                        2500.0", f"    1{2500.0:30}")
    assert plain(read(text, {"site.toml": layout}, layout="site.toml")) == plain(read(SURFACES))


RING = """\
A ring
4,1,1,1,3
1,1,0,1,1,1,1,0.,1.,0.
2,1,0,1,1,1,1,0.,2.,0.
3,1,0,0,1,1,1,0.,2.,1.
4,1,0,0,1,1,1,0.,1.,1.
4,1,1
1,1,25000.,2500.
0.,3.E10,3.E10,3.E10,.2,.2,.2,1.25E10
0.,
0.,1.,0.,0.,-1.
0.,
0.,
0.,
1,4,1,2,3,1,0.,1000.
    0
1.,
    0
    0
0.05,
*SPECTRUM 1 rg1.60 vertical pga=0.3 g=9.81 z
"""


def test_only_the_force_along_the_axis_has_a_resultant():
    (result,) = analyse(read(RING))
    assert result.cases[0].base_shear == pytest.approx([0, 0, 25000 * 1.5, 0, 0, 0])
    assert np.flatnonzero(result.cases[1].base_shear).tolist() == [2]
    assert "W405" not in remarks([result])


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ([("g=9.81 z", "g=9.81 y z")], "shaking along Y"),
        ([("g=9.81 z", "g=9.81 z\n*GROUP a nodes=1-4 dx=0.1")], "shaking along X"),
        ([("0.,1.,0.,0.,-1.", "0.,1.,0.,-1.")], "gravity along Y"),
        (
            [
                ("4,1,1,1,3", "4,2,1,1,3"),
                ("1000.\n", "1000.\n1,1,1\n1,1.E9,0.,0.,1.\n0.,\n0.,\n0.,\n0.,\n1,1,3,1,0.\n"),
            ],
            "cannot be joined to group 2",
        ),
    ],
)
def test_an_axisymmetric_group_is_refused_where_it_has_no_meaning(edits, words):
    text = RING
    for old, new in edits:
        text = edit(text, old, new)
    with pytest.raises(InputError, match=f"E430.*{words}"):
        analyse(read(text))
    with pytest.raises(InputError, match=f"E430.*{words}"):
        compare(read(text), None, 0.01)


def test_so_is_a_sideways_record_and_a_negative_radius():
    with pytest.raises(InputError, match="shaking along X"):
        shaker(read(RING)[0], [0, 2], None)
    (error,) = errors(edit(RING, "0.,1.,1.\n", "0.,-1.,1.\n"))
    assert "plane 1 has a negative radius: node 4" in error.message
