import pytest

from calcpkg.errors import InputError
from tests.support import run, run_calc


def check(condition, before=""):
    return run_calc(f"{before}\ncheck c: {condition}").checks["c"]


@pytest.mark.parametrize(
    ("condition", "passed", "ratio"),
    [
        ("400 kip <= 500 kip", True, 0.8),
        ("500 kip >= 400 kip", True, 0.8),
        ("502 kip <= 500 kip", False, 1.004),
        ("2500 psi >= 2.5 ksi", True, 1),
        ("2500 psi <= 2.5 ksi", True, 1),
        ("2500 psi < 2.5 ksi", False, 1),
        ("2500.00001 psi <= 2.5 ksi", False, 1.000000004),
        ("1 ft == 304.8 mm", True, None),
        ("-6 kip >= -8 kip", True, 0.75),
        ("-10 kip >= -8 kip", False, 1.25),
        ("5 kip <= 0", False, None),
        ("5 kip <= -1 kip", False, None),
        ("2 <= 4 <= 5", True, 0.8),
        ("2 <= 1 <= 5", False, 2),
        ("1 <= 2 and 9 <= 6", False, 1.5),
        ("9 <= 6 or 1 <= 2", True, 0.5),
        ("9 <= 6 or 5 <= 4", False, 1.25),
        ("1 <= 2 and false", False, None),
        ("true or 9 <= 6", True, None),
        ("all([1, 6] <= 4)", False, 1.5),
        ("3 <= 4 if 1 > 2 else 1 <= 4", True, 0.25),
    ],
)
def test_status_and_ratio(condition, passed, ratio):
    found = check(condition)
    assert (found.passed, found.ratio) == (passed, ratio and pytest.approx(ratio, rel=1e-12))


def test_a_check_over_a_vector_reports_the_governing_row():
    found = check("V <= [100, 500, 90] * 1 kip", 'case = ["a", "b", "c"]\nV = [80, 450, 99] * 1 kip')
    assert (found.passed, found.row_label, found.ratio) == (False, "c", pytest.approx(1.1))
    assert (found.demand.to("kip"), found.capacity.to("kip")) == pytest.approx((99, 90))


def test_a_row_that_fails_without_a_ratio_outranks_one_with():
    found = check("[5, 1] <= [4, 0]")
    assert (found.row_label, found.ratio) == ("row 2", None)


def test_a_check_of_no_rows_is_an_error():
    with pytest.raises(InputError, match="no rows"):
        check("v[v > 5] <= 1", "v = [1, 2]")


def test_an_empty_cell_never_passes():
    files = {"inputs/t.toml": '[[rows]]\nV = "1 kip"\n[[rows]]\nname = "b"'}
    for line in (
        "check c: t.rows.V <= 5 kip",
        "check c: not t.rows.V > 5 kip",
        "x = max(t.rows.V)",
        "x = max(t.rows.V, 0)",
    ):
        with pytest.raises(InputError, match="empty cell"):
            run_calc(line, files)


def test_passing_by_sign_alone_is_warned_of():
    assert "negative" in run_calc("check c: -900 kip <= 500 kip").notices[0].message
    assert not run_calc("check c: -400 kip <= 500 kip").notices


def test_a_hidden_block_keeps_its_checks():
    results = run("```calc hide\ncheck c: 2 <= 1\n```")
    assert not results.passed
    assert not results.chapters[0].parts


@pytest.mark.parametrize(
    ("demand", "status", "passed", "notice"),
    [
        (1.104, "known", True, None),
        (1.02, "known", True, None),
        (1.106, "fail", False, "worse: 1.11"),
        (0.9, "ok", False, "no longer fails"),
    ],
)
def test_a_finding_holds_only_while_the_check_fails_no_worse(demand, status, passed, notice):
    results = run_calc(f"check c: {demand} <= 1", toml='[[findings]]\ncheck = "c"\nratio = 1.10\nnote = "Thicken it."')
    assert (results.checks["c"].status, results.passed) == (status, passed)
    assert [notice in stale.message for stale in results.stale_findings] == [True] * bool(notice)


def test_a_finding_without_its_ratio_or_its_check_excuses_nothing():
    toml = '[[findings]]\ncheck = "shear"\nnote = "n"\n[[findings]]\ncheck = "sheer"\nratio = 2\nnote = "n"'
    results = run_calc("check shear: 2 <= 1", toml=toml)
    assert results.checks["shear"].status == "fail"
    assert [stale.message.split(" ", 4)[4] for stale in results.stale_findings] == [
        "needs its ratio, 2.000",
        "names no check; did you mean shear?",
    ]


@pytest.mark.parametrize(
    ("line", "agrees"),
    [
        ("0.1214 s with 0.121 s", [True]),
        ("0.1216 s with 0.121 s", [False]),
        ("1.54 with 1.50", [False]),
        ("491.1 kip with 490.7 kip", [True]),
        ("102 kip with 100 kip within 2 %", [True]),
        ("103 kip with 100 kip within 2 kip", [False]),
        ("[1 ft, 2 ft] with [12 in, 25 in]", [True, False]),
    ],
)
def test_a_published_value_agrees_within_its_rounding(line, agrees):
    assert [compared.agrees for compared in run_calc(f"compare {line}").comparisons] == agrees


def test_a_negative_drift_ratio_is_warned_of():
    assert "its demand is negative" in run_calc("drift = -0.05\ncheck c: drift <= 0.02").notices[0].message
