"""SAP IV's recalled rule: the directions added by magnitude within each mode."""

import json

import pytest

# One mass on a bar along (1, 1, 1)/√3 has one mode, which each direction excites alike.
DECK = """\
One skewed bar
    4    2    0    1    3
    1    1    1    1    1    1    1       0.0       0.0       0.0
    2    0    0    0    1    1    1       1.0       1.0       1.0
    3    1    1    1    1    1    1       2.0       0.0       1.0
    4    1    1    1    1    1    1       2.0       2.0      -1.0
    1    1    1
    1    1000.0                           1.0
       0.0
       0.0
       0.0
       0.0
    1    1    2    1
    7    2
       0.0
    2    3                   1                                   1.0E9
    2    4                   1                                   1.0E9
    2    0       2.0       2.0       2.0


    0
       1.0       1.0       1.0    1
flat
    2       1.0
      0.01       3.0
      10.0       3.0
"""


def solved(run, *flags):
    [problem] = json.loads(run("-", "--format=json", *flags, stdin=DECK).stdout)["problems"]
    return problem["cases"][0]["groups"][0]["values"][0][0], {
        d["code"]: d["message"] for d in problem["diagnostics"]
    }


def test_it_is_root_three_above_srss_and_the_note_says_so(run):
    force, notes = solved(run)
    assert force == pytest.approx(2.0 * 3.0)
    assert "forces up to 73.2 % higher" in notes["N220"]
    force, notes = solved(run, "--order=directions-first", "--spatial=abs")
    assert force == pytest.approx(2.0 * 3.0 * 3**0.5)
    assert "N220" not in notes
