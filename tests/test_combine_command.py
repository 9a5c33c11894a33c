import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

EXAMPLES = Path(__file__).parents[1] / "examples"
MODES = """mode,direction,frequency,N
1,X,2.0,20.5
2,X,2.1,-10.5
3,X,9.0,40
1,Y,2.0,3
2,Y,2.1,4
3,Y,9.0,12
"""
RX, RY = np.array([20.5, -10.5, 40]), np.array([3.0, 4, 12])
SRSS = (RX @ RX + 169) ** 0.5
BNL = "quantity,Rx,Ry,Rz\nN,100,200,500\nMy,100,700,20\n"
LOPEZ = "quantity,Rx,Ry,Rxy\nV,1184.94,1071.44,660000\n"
RIGID = "mode,frequency,sa,N\n1,2,4,3\n2,8,2,-8\n3,40,1.1,5\nresidual,,,1\n"
ALPHA_AT_8 = np.log(8 / 4) / np.log(70 / 3 / 4)


@pytest.fixture
def combine(run):
    def as_json(table, *flags):
        result = run("combine", "-", *flags, "--format", "json", stdin=table)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return as_json


def test_the_published_figures_of_bnl(combine):
    assert combine(BNL, "--spatial", "100-40-40")["combined"] == pytest.approx([620, 748])
    assert combine(BNL)["combined"] == pytest.approx([547.7, 707.4], abs=0.05)


@pytest.mark.parametrize(
    ("rule", "published"), [("cqc3", 1484.58), ("srss-gamma", 1374.26), ("100-30-30", 1506.37)]
)
def test_the_published_figures_of_lopez(combine, rule, published):
    assert combine(LOPEZ, "--spatial", rule)["combined"] == pytest.approx([published], rel=0.004)


def test_the_critical_angle_gives_the_critical_response(combine):
    critical = combine(LOPEZ, "--spatial", "cqc3")
    assert critical["critical_angle"] == pytest.approx([39.51], abs=0.01)
    at_it = combine(LOPEZ, "--spatial", "cqc3", "--angle", critical["critical_angle"][0])
    assert at_it["combined"] == pytest.approx(critical["combined"])


def test_cqc_and_its_cross_term_by_hand_with_any_vertical(combine):
    r = np.outer(1 / np.array([2, 2.1, 9]), [2, 2.1, 9])
    rho = 8 * 0.02**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.02**2 * r * (1 + r) ** 2)
    flags = ("--modal", "cqc", "--damping", 0.02, "--spatial", "coherent", "--coherency", 0.5)
    for found in (combine(MODES, *flags), combine(MODES.replace("Y", "Z"), *flags, "--vertical", "y")):
        assert found["rxy"] == pytest.approx([RX @ rho @ RY])
        assert found["combined"] == pytest.approx(
            [(RX @ rho @ RX + RY @ rho @ RY + abs(RX @ rho @ RY)) ** 0.5]
        )


def test_the_two_orders_by_hand(combine):
    assert combine(MODES, "--modal", "grouping")["combined"] == pytest.approx(
        [np.linalg.norm([31, 40, 7, 12])]
    )
    a, b, c = np.hypot(RX, RY)
    found = combine(MODES, "--modal", "grouping", "--order", "directions-first")
    assert found["combined"] == pytest.approx([np.hypot(a + b, c)])
    assert "rx" not in found


@pytest.mark.parametrize("modal", ["srss", "grouping"])
def test_directions_first_joins_the_rigid_parts_and_the_residual_by_hand(combine, modal):
    table = "mode,frequency,alpha,Rx,Ry\n1,2,0,3,-4\n2,9,0.6,-6,8\nresidual,,,5,-12"
    # The directions join to 5, 10 and 13. Mode 2 is 6 rigid and 8 periodic.
    found = combine(table, "--modal", modal, "--order", "directions-first")
    assert found["combined"] == pytest.approx([np.linalg.norm([5, 8, 6 + 13])])


@pytest.mark.parametrize(
    ("table", "flags", "square"),
    [
        (RIGID, (), 6**2 + 9 + 64),
        (RIGID, ("--cutoff", 50), 1 + 25 + 9 + 64),
        (RIGID, ("--rigid", "gupta", "--f1", 4, "--f2", 16), 2**2 + 9 + 48),
        # f2 is (4 + 2 × 22)/3 = 16, or (4 + 2 × 33)/3 under the default cutoff.
        (RIGID, ("--rigid", "gupta", "--f1", 4, "--cutoff", 22), 2**2 + 9 + 48),
        (RIGID, ("--rigid", "gupta", "--f1", 4), (6 - 8 * ALPHA_AT_8) ** 2 + 9 + 64 * (1 - ALPHA_AT_8**2)),
        (RIGID, ("--rigid", "asce-4-86", "--f1", 4), 2**2 + 9),
        (RIGID, ("--rigid", "lindley-yow", "--f1", 3, "--zpa", 1), 2**2 + 9 + 48),
        (RIGID, ("--rigid", "gupta", "--f1", 4, "--f2", 16, "--modal", "ten-percent"), 10**2 + 9 + 48),
        ("mode,period,alpha,N\n1,0.5,0,3\n2,0.1,0.6,10", (), 36 + 9 + 64),
    ],
)
def test_rigid_response_and_the_residual_by_hand(combine, table, flags, square):
    assert combine(table, *flags)["combined"] == pytest.approx([square**0.5])


@pytest.mark.parametrize(
    "table",
    [
        MODES.replace(",", ";").replace(".", ","),
        MODES.replace(",", "\t").replace(".", ",").encode("utf-16"),
        MODES.replace(",", "   "),
        MODES.replace(",N", ",N,Remarks").replace("40", "40,checked"),
        MODES.replace(",", " , ").replace("-", "\u2212").replace("\n", "\r\n"),
        "Forces by mode, 20 °C\n\n".encode("cp1252") + MODES.upper().replace("\n", ",,\n,,,,,\n").encode(),
        "".join(f",{line}\n" for line in MODES.splitlines()),
        MODES.replace("20.5", '"20,5"').replace("-10.5", '"-10,5"').replace("2.1", '"2,1"').replace(".0", ""),
        MODES.replace("40", "4.0D+01").replace(",X,", ",ux,").replace(",Y,", ",2,"),
        "\n".join([MODES.splitlines()[0], *MODES.splitlines()[:0:-1], "# the end"]),
        "element,quantity," + MODES.replace(",N", ",value").strip().replace("\n", "\n#7,N,"),
        "Mode,Period (s),Rx,Ry\n1,0.5,20.5,3\n2,0.476,-10.5,4\n3,0.111,40,12",
        f"direction,N\nX,{-((RX @ RX) ** 0.5)}\nY,13",
    ],
)
def test_every_form_of_a_table_reads_alike(combine, table):
    assert combine(table)["combined"] == pytest.approx([SRSS])


@pytest.mark.parametrize(
    ("cells", "flags", "expected"),
    [
        ("1,234;0,5", (), 1.234),
        ("1.234;0.5", (), 1.234),
        ("1,234;2", ("--decimal", "comma"), 1.234),
        ("1,234;2", ("--decimal", "point"), 1234),
        ("1.234;2.000,5", (), 1234),
        ("1 234,5;2", (), 1234.5),
    ],
)
def test_the_decimal_mark_is_proved_or_stated(combine, cells, flags, expected):
    assert combine(f"Rx;Ry\n{cells}", *flags)["rx"] == [expected]


def test_damping_in_per_cent_and_frequency_in_radians_are_read_by_their_units(combine):
    plain = combine("mode,frequency,damping,N\n1,1,0.02,3\n2,1.05,0.04,4", "--modal", "cqc")
    marked = combine(
        f"mode,freq (rad/s),damping %,N\n1,{2 * np.pi},2,3\n2,{2.1 * np.pi},4%,4", "--modal", "cqc"
    )
    assert marked["combined"] == pytest.approx(plain["combined"])
    assert marked["frequency_hz"] == pytest.approx([1, 1.05])


@pytest.mark.parametrize(
    ("table", "flags", "expected"),
    [
        (MODES + "2,X,2.1,7", "", "<stdin>:8: error[E542] this row repeats the one on line 3"),
        (MODES.replace("2,Y,2.1,4\n", ""), "", "E543] there is no value for 'N', mode 2, direction Y"),
        (MODES + "residual,X,,1", "", "mode residual, direction Y"),
        (MODES.replace("2,Y,2.1", "2,Y,2.2"), "", "<stdin>:6: error[E544]"),
        (MODES.replace("20.5", "20,5"), "", "<stdin>:2: error[E521]"),
        (MODES.replace(",N", ",N,Remarks").replace("20.5", "20,5"), "", "E522"),
        (MODES.replace("40", "4O"), "", "<stdin>:4: error[E522]"),
        (MODES.replace("40", ""), "", "is empty"),
        (MODES.replace("40", "1e999"), "", "E522"),
        (MODES.replace("3,Y", "3,W"), "", "E541"),
        (MODES + "Total,X,,50", "", "E541"),
        (MODES.replace("frequency", "hertz"), "", "E540"),
        ("mode,frequency,damping,N\n1,2,5,1", "", "write 5 % as 0.05"),
        ("mode,frequency,period,N\n1,6.28,1,1", "", "E544"),
        ("node,ux,uy,rx,ry\n1,2,3,4,5", "", "E540"),
        ("Rx;Ry\n1,234;2", "", "E523"),
        ("Rx;Ry\n1.234;2", "", "E523"),
        ("Rx;Ry\n1.234;2,5", "", "E522"),
        ("a,b\n1,2", "", "E520"),
        (LOPEZ.replace("660000", "6600000"), "--spatial cqc3", "V: Rxy cannot be larger"),
        (BNL, "--spatial cqc3", "needs Rxy"),
        (BNL, "--spatial 100-40-30", "unknown spatial rule"),
        (BNL, "--modal cqc", "--modal has no meaning"),
        (BNL, "--gamma 0.5", "--gamma has no meaning"),
        (MODES, "--modal grouping --spatial cqc3", "keeps signs"),
        (MODES, "--spatial cqc3 --vertical y", "X and Z"),
        (MODES, "--spatial cqc3 --rigid asce-4-86 --f1 5,10,5", "same spectrum"),
        (MODES, "--modal double-sum --correlation rosenblueth", "needs --duration"),
        (MODES, "--modal cqc --duration 10", "--duration has no meaning"),
        (MODES, "--modal cqc --order directions-first", "loses the signs"),
        (MODES, "--spatial 100-40-40 --order directions-first", "by SRSS"),
        (MODES, "--spatial coherent --coherency 0.5 --probability 0.1", "not both"),
        (MODES, "--modal cqc --correlation gupta-cordero", "cannot take"),
        (MODES, "--rigid gupta --f1 4,5", "one each for X,Y,Z"),
        (RIGID, "--zpa 1", "--zpa has no meaning"),
        (MODES, "--rigid lindley-yow --f1 4 --zpa 1", "column 'sa'"),
        (MODES, "--rigid gupta", "needs --f1"),
        (MODES, "--rigid given", "column 'alpha'"),
    ],
)
def test_a_doubtful_table_or_request_is_refused(run, table, flags, expected):
    result = run("combine", "-", *flags.split(), stdin=table)
    assert (result.exit_code, result.stdout) == (2, "")
    assert expected in result.stderr


def test_defaults_and_doubts_are_said(run, combine):
    found = combine(MODES, "--modal", "cqc", "--spatial", "coherent", "--probability", 0.05)
    assert found["rules"]["damping"] == {"value": 0.05, "set_by": "default"}
    assert found["rules"]["coherency"]["value"] == pytest.approx(0.75, abs=0.005)
    assert [warning["code"] for warning in found["warnings"]] == ["W547"]
    result = run("combine", "-", stdin=MODES)
    assert "W548" in result.stderr
    assert ["modal", "srss", "default"] in [line.split() for line in result.stdout.splitlines()]


def test_csv_is_plain_and_keeps_formulas_as_text(run, tmp_path):
    result = run("combine", "-", "-o", tmp_path / "r.csv", stdin="name,Rx,Ry\n=1+1,3,-4")
    assert (tmp_path / "r.csv").read_text() == "name,rx,ry,combined\n'=1+1,3.0,4.0,5.0\n"
    assert "spatial srss (default)" in result.stderr


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    st.sampled_from(
        [
            ("combine", "modal_results.csv"),
            ("combine", "by_direction.csv"),
            ("spectrum --broaden 0.1 --envelope --table", "floor_spectrum.csv"),
            ("spectrum --periods 1", "synthetic_x.at2"),
        ]
    ),
    st.lists(
        st.tuples(st.integers(0, 400), st.integers(0, 9), st.text(',;."\n\t -#%e09x', max_size=3)), max_size=4
    ),
)
def test_a_damaged_file_gives_a_result_or_a_diagnostic(run, case, edits):
    text = (EXAMPLES / case[1]).read_text()
    for at, cut, new in edits:
        text = text[: at % len(text)] + new + text[at % len(text) + cut :]
    result = run(*case[0].split(), "-", stdin=text)
    assert result.exit_code == 0 or "error[" in result.stderr
