"""Matrices with units, against closed forms."""

import math

import pytest

from calcpkg.commands.diff.changes import compare_results
from calcpkg.errors import InputError
from calcpkg.project.results_json import results_data
from tests.support import run_calc, value

# The tip of a cantilever, with EI = 1000 kip-in² and L = 10 in.
TIP = "K = [[12 kip/in, -60 kip], [-60 kip, 400 kip-in]]\n"
SPRINGS = "S = [[2, -1], [-1, 1]] * 100 kip/in\n"


@pytest.mark.parametrize(
    ("formula", "expected", "unit"),
    [
        ("solve(K, [3 kip, 0])[1]", 1, "in"),  # P L³ / 3 EI
        ("solve(K, [3 kip, 0])[2]", 0.15, "rad"),  # P L² / 2 EI
        ("solve(K, [3 kip, 20 kip-in])[1]", 2, "in"),  # and M L² / 2 EI
        ("(K * [1 in, 0.15 rad])[1]", 3, "kip"),
        ("(K * solve(K, [3 kip, 20 kip-in]))[2]", 20, "kip-in"),
        ("inverse(K)[2, 2]", 0.01, "1/kip/in"),  # L / EI
        ("(inverse(K) * K)[1, 2]", 0, "in"),
        ("det(K)", 12 * 400 - 3600, "kip^2"),
        ("det([[1, 2], [2, 4]])", 0, ""),
        ("(2 * K - K / 2 + -K)[2, 1]", -30, "kip"),
        ("transpose([1 in, 0.15 rad]) * K * [1 in, 0.15 rad]", 3, "kip-in"),
        ("transpose([[1, 2, 3], [4, 5, 6]])[3]", [3, 6], ""),
        ("[1, 2] * [[1, 2, 3], [4, 5, 6]]", [9, 12, 15], ""),
        ("([1, 2] * transpose([3, 4]))[2]", [6, 8], ""),
        ("solve(S, [0, 10 kip])", [0.1, 0.2], "in"),
        ("solve([[5 kip/in, 0], [0, 7 kip-in]], [10 kip, 7 kip-in])[2]", 1, "rad"),
        ("solve([[1e-9 kip/in, 0], [0, 1e15 kip-in]], [1 kip, 0])[1]", 1e9, "in"),  # ill scaled, but regular
        ("eigenvalues(S)", [50 * (3 - math.sqrt(5)), 50 * (3 + math.sqrt(5))], "kip/in"),
        ("eigenvalues(S, identity(2) * 1 kip-s^2/in)", [50 * (3 - math.sqrt(5)), 50 * (3 + math.sqrt(5))], "1/s^2"),
        ("eigenvalues(K, diagonal([12 kip/in, 400 kip-in]))", [1 - math.sqrt(0.75), 1 + math.sqrt(0.75)], ""),
        ("eigenvalues([[1e20 + 2e4, -1e4, 0], [-1e4, 2, -1], [0, -1, 2]])[1]", 1, ""),  # the first is as if fixed
        ("(S^-1)[2, 2]", 0.02, "in/kip"),
        ("submatrix(K, [2], [1, 2])[1, 2]", 400, "kip-in"),
        ("interp2(0.5, 15 ft, [0, 1], [10 ft, 20 ft], [[1, 2], [3, 8]] * 1 psf)", 3.5, "psf"),
        ("interp2([0, 2], 1, [2, 1, 0], [0, 4], [[10, 14], [0, 0], [20, 28]])", [22, 11], ""),
        ('interp2(9, -9, [0, 1], [0, 1], [[1, 2], [3, 4]], ends="hold")', 3, ""),
    ],
)
def test_a_matrix_gives_the_closed_form(formula, expected, unit):
    assert value(run_calc(f"{TIP}{SPRINGS}x = {formula}"), "x", unit) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("inverse([[12 kip/in, -60 kip], [-60 kip, 300 kip-in]])", "singular"),
        ("solve([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]] * 1e12, [1, 1, 1])", "singular"),
        ("solve([[1, 0], [0, 0]], [1, 0])", "singular"),
        ("inverse([[12 kip/in, -60 kip], [-60 kip, 400 kip]])", "row 2, column 2 of the matrix is a force"),
        ("solve(K, [1 kip, 1 kip])", "row 2 of the right side is a force"),
        ("K * [1 in, 1 in]", "would add a force"),
        ("K + S", "cannot add"),
        ("S * [1, 2, 3]", "cannot multiply a 2 × 2 matrix by a vector of 3"),
        ("S + 1 kip/in", "must be a matrix"),
        ("1 / S", "cannot divide"),
        ("det([[1, 2, 3], [4, 5, 6]])", "square"),
        ("det([[1, 2], [3]])", "must be a matrix"),
        ("eigenvalues(K)", "no one unit"),
        ("eigenvalues([[0, 1], [-1, 0]])", "complex"),
        ("[1 in, 2]", "cannot make one vector"),
        ("[1, 2][2, 1]", "only a matrix"),
        ("identity(1000)", "must be a matrix or a vector"),
        ("interp2(3, 0, [0, 1], [0, 1], S)", "outside the table"),
        ("interp2(0, 0, [0, 1, 2], [0, 1], S)", "headings are for 3 × 2"),
    ],
)
def test_what_has_no_meaning_is_an_error(formula, message):
    with pytest.raises(InputError, match=message):
        run_calc(f"{TIP}{SPRINGS}x = {formula}")


def test_the_results_hold_each_entry_with_its_unit_and_diff_sees_a_change():
    old, new = (results_data(run_calc(f"{TIP}u = solve(K, [{load} kip, 0]) -> ft")) for load in (36, 72))
    assert old["values"]["u"]["value"] == [
        {"value": pytest.approx(1), "unit": "ft"},
        {"value": pytest.approx(1.8), "unit": "rad"},
    ]
    assert "[2 ft; 3.6 rad]" in repr(compare_results(old, new))
