"""The point of base moments and the warnings about defaults, in `history`, `compare` and `combine`."""

import json

import pytest
from builders import DECKS, ROOT

FIVE_STOREY = DECKS / "five_storey.inp"


def test_history_takes_a_point_and_json_names_it(run):
    def problem(*flags):
        record = ROOT / "examples/synthetic_x.at2"
        result = run("history", FIVE_STOREY, record, "--g", 386.4, "--format", "json", *flags)
        return json.loads(result.stdout)["problems"][0]

    found = problem("--about", "0,10,0")
    fx, *_, mz = found["cases"][0]["base_shear"]["values"][0]
    assert (found["about"], mz) == ([0, 10, 0], pytest.approx(10 * fx))
    assert "about" not in problem()


def test_compare_takes_a_point(run):
    def count(*flags):
        (problem,) = json.loads(run("compare", FIVE_STOREY, "--format", "json", *flags).stdout)["problems"]
        return problem["compared"]

    # The model lies along X, so it has a base moment only about a point off that axis.
    assert count("--about", "0,10,0") == count() + 1


def test_compare_says_that_its_double_sums_assume_a_damping(run):
    assert "W221" in run("compare", ROOT / "tests/releases/38cdb13/decks/sap4.inp").stderr


@pytest.mark.parametrize(
    ("column", "values", "flags", "warned"),
    [
        ("sa", (6, 30, 30), "--rigid gupta --f1 5", True),
        ("sa", (9, 30, 30), "--rigid lindley-yow --f1 5 --zpa 6", True),
        ("sa", (6, 30, 30), "--rigid gupta --f1 5 --cutoff 100", False),
        ("sa", (9, 3.1, 3), "--rigid gupta --f1 5", False),
        ("alpha", (0, 0.2, 0.4), "", True),
        ("alpha", (0, 1, 1), "", False),
    ],
)
def test_the_default_cutoff_of_combine(run, column, values, flags, warned):
    rows = (
        f"{mode},X,{hertz},{value},10"
        for mode, hertz, value in zip((1, 2, 3), (10, 40, 50), values, strict=True)
    )
    result = run(
        "combine", "-", *flags.split(), stdin="\n".join([f"mode,direction,frequency,{column},N", *rows])
    )
    assert (result.exit_code, "W421" in result.stderr) == (0, warned)
