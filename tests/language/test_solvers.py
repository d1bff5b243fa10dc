"""Roots, integrals, extremes and sums, against closed forms."""

import math

import pytest

from calcpkg.commands.explain import explain
from calcpkg.errors import InputError
from tests.support import run, run_calc, value


@pytest.mark.parametrize(
    ("body", "call", "expected", "unit"),
    [
        ("x^2 - 2", "root(f, 0, 2)", math.sqrt(2), ""),
        ("x^2 - 2", "root(f, 2, 0)", math.sqrt(2), ""),
        ("x - 1 ft", "root(f, 0, 12 in)", 1, "ft"),
        ("cbrt(x - 0.3)", "root(f, 0, 1)", 0.3, ""),
        ("cos(x) - 0.5", "root(f, 0 deg, 90 deg)", 60, "deg"),
        ("12 in * x^2 / 2 - 27 in^2 * (21 in - x)", "root(f, 0, 21 in)", (math.sqrt(1593) - 9) / 4, "in"),
        ("x^2", "integral(f, 0, 2)", 8 / 3, ""),
        ("x^2", "integral(f, 2, 0)", -8 / 3, ""),
        ("1 / sqrt(x)", "integral(f, 0, 4)", 4, ""),
        ("sin(x)", "integral(f, 0 deg, 180 deg)", 2, ""),
        ("2 klf if 3.1 ft < x < 3.4 ft else 0", "integral(f, 0, 20 ft)", 0.6, "kip"),
        ("floor(x) - 3", "integral(f, 0, 7.3)", 21 + 7 * 0.3 - 3 * 7.3, ""),
        ("x * (100 ft^2 - x^2)", "maximize(f, 0, 10 ft)", 10 / math.sqrt(3), "ft"),
        ("exp(x) - 2 * x", "minimize(f, 0, 100)", math.log(2), ""),
        ("sin(x)", "root(f, 90 deg, 180 deg)", 180, "deg"),
        ("x^3 - 3 * x^2 + 3 * x - 1", "round(root(f, 0, 2.3), decimals=4)", 1, ""),
        ("x", "minimize(f, 1, 10)", 1, ""),
        ("min((x - 2)^2 + 1, 9 * (x - 8.1)^2)", "minimize(f, 0, 10)", 8.1, ""),  # the deeper of two dips
        ("x if x < 0.3 else 0", "maximize(f, 0, 10)", 0.3, ""),
        ("1 / x^2", "sum(map(f, range(1, 3)))", 49 / 36, ""),
    ],
)
def test_a_solver_gives_the_closed_form(body, call, expected, unit):
    results = run_calc(f"f(x) = {body}\ny = {call}")
    assert value(results, "y", unit) == pytest.approx(expected, rel=1e-7)
    assert not results.notices


@pytest.mark.parametrize(
    ("body", "call", "message"),
    [
        ("x^2 + 1", "root(f, 0, 2)", "does not change sign"),
        ("exp(x) + 2", "root(f, 0, 100)", "does not change sign"),  # 3 is no root, however large the other end
        ("x^8 if x > 1 else -1", "root(f, 0.5, 1000)", "a pole or a jump"),
        ("1 / (x^2 - 2)", "root(f, 0, 2)", "a pole or a jump|division by zero"),
        ("-0.001 if x < 0.3 else 2", "root(f, 0, 2)", "a pole or a jump"),
        ("sqrt(x) - 1", "root(f, -1, 2)", r"negative number.*f\(−1\)"),
        ("x", "root(f, 0 ft, 1 kip)", "cannot span"),
        ("[x, x]", "root(f, 0, 1)", "single value"),
        ("x", "root(x^2, 0, 1)", "a function's name"),
        ("1 / x", "integral(f, -1, 1)", "does not converge"),
        ("1 / x^2", "integral(f, 0, 2)", "does not converge"),
        ("1 / (x^2 - 2)", "integral(f, 0, 2)", "does not converge|division by zero"),
        ("1 ft if x < 1 else 1 kip", "integral(f, 0, 2)", "a length .* and a force"),
        ("1 / (x - 0.3)", "maximize(f, 0, 10)", "has a pole"),
    ],
)
def test_a_search_that_fails_is_an_error(body, call, message):
    with pytest.raises(InputError, match=message) as caught:
        run_calc(f"f(x) = {body}\ny = {call}")
    assert caught.value.source.line == 3


def test_a_range_with_several_roots_gets_a_warning():
    assert [one.kind for one in run_calc("f(x) = sin(x)\ny = root(f, 1 rad, 10 rad)").notices] == ["several_roots"]


def test_other_parameters_are_given_by_name():
    results = run_calc("f(A, x) = x^2 - A\nside(a) = root(f, 0, 9 in, A=a)\ny = map(side, [4, 9] * 1 in^2)")
    assert value(results, "y", "in") == pytest.approx([2, 3])


def test_each_member_of_a_schedule_has_its_own_root_and_matrix():
    sheet = "```calc\ninput A: number\nf(x) = x * (x^2 - A) - 0\ny = root(f, 1, 9)\n"
    sheet += "u = solve([[A, 0], [0, 1]], [y, 1])[1]\ncheck c: u <= 1\n```"
    results = run('```calc t\nrows = table(name=["a", "b"], A=[4, 25])\n```\n'
                  "```calc s use own for t.rows by name\n```", {"sheets/own.md": sheet})  # fmt: skip
    assert [results.checks[f"s[{name}].c"].ratio for name in "ab"] == pytest.approx([2 / 4, 5 / 25])


def test_solvers_within_solvers_reach_the_limit_on_work(monkeypatch):
    monkeypatch.setattr("calcpkg.language.evaluator.MAX_OPERATIONS", 2000)
    lines = "f(x) = x\ng(x) = integral(f, 0, x)\nh(x) = integral(g, 0, x)\ny = integral(h, 0, 1)"
    with pytest.raises(InputError, match="operations"):
        run_calc(lines)


def test_explain_follows_a_root_into_its_function():
    text = explain(run_calc("A = 2\nf(x) = x^2 - A\ny = root(f, 0, 2)"), "y")
    assert [line.split("  (")[0].lstrip("`- ") for line in text.splitlines()] == [
        "y = root(f, 0, 2) = 1.414",
        "f(x) = x^2 - A",
        "A = 2",
    ]


def test_a_name_of_the_project_wins_over_a_built_in_one():
    results = run_calc("root(a, b, c) = a + b + c\nmod(x) = 2 * x\nsolve = 4\ny = root(1, mod(1), solve)")
    assert value(results, "y") == 7
