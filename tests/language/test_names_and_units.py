"""Marked names, results without a name, temperature levels, and units beyond the structural ones."""

import math

import pytest

from calcpkg.errors import InputError
from calcpkg.graphics.figures.plot import plot_lines
from calcpkg.project.results_json import results_data
from tests.support import run, run_calc, value

OWN = '[own_units]\nton = "2000 lb"\ntsf = "1 ton/ft^2"\n'


def stored(results, name="x"):
    entry = results_data(results)["values"][name]
    return entry["value"], entry["unit"]


@pytest.mark.parametrize(
    ("lines", "expected", "unit"),
    [
        ("x = cot(30 deg)", math.sqrt(3), ""),
        ("x = cosh(2)^2 - sinh(2)^2 + atanh(tanh(0.5))", 1.5, ""),
        ("x = mod(-7, 3)", 2, ""),
        ("x = mod(1 ft, 4 in)", 0, "in"),
        ("x = prod([2 ft, 3 ft, 4 ft])", 24, "ft^3"),
        ("x = std([2, 4, 9])", math.sqrt(26 / 2), ""),
        ("x = 3.14159 -> 2 decimals", 3.14159, ""),
        ("N* = 5\nx = N* - 2 + (N*) * N*", 28, ""),
        ("N = 5\nx = N*-2 + N* 3 + N**2 + N* -1 + (N*\n  2)", 35, ""),  # each of these stars multiplies
        ("y\u0304 = 2\nx = \u0233", 2, ""),
        ("x = 28 day -> hr", 672, "hr"),
        ("x = 3 kW * 2 min -> kJ", 360, "kJ"),
        ("x = 1800 rpm -> Hz", 30, "Hz"),
        ("x = 5 mrad * 2 m -> mm", 10, "mm"),
        ("x = 3.5 ‰ * 200 GPa -> daN/mm^2", 70, "daN/mm^2"),
        ("x = 20 tempC -> tempF", 68, "tempF"),
        ("x = -40 tempF -> tempC", -40, "tempC"),
        ("x = 32 tempF -> tempC", 0, "tempC"),
        ("x = 100 tempF - -20 tempF", 120, "degF"),
        ("x = 20 tempC + 9 degF", 25, "tempC"),
        ("x = mean([10 tempC, 30 tempC])", 20, "tempC"),
        ("x = interp(122 tempF, [0 tempC, 100 tempC], [1, 0])", 0.5, ""),
    ],
)
def test_a_value(lines, expected, unit):
    results = run_calc(lines)
    assert stored(results) == (pytest.approx(expected), unit)
    assert not results.notices


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("x = 2 * 20 tempC", "cannot multiply or divide a temperature level"),
        ("x = 20 tempC + 30 tempC", "cannot add"),
        ("x = 20 tempC > 0", "a bare 0"),
        ("x = [20 tempC, 0]", "a bare 0"),
        ("x = 20 tempC > 10 degC", "cannot compare"),
        ("x = 20 degC -> tempF", "is for a temperature level"),
        ("x = sum([20 tempC, 5 tempC])", "cannot take sum"),
        ("x = -300 tempC", "below absolute zero"),
        ("x = 12 rad/s >= 100 rpm", "Hz and one in rad/s"),
        ("W = 5 kip\nx = 1.2 W", "W is a value of yours"),
        ("a = 1\n+ 2", "cannot begin with a sign"),
        ("a = 1\na <= 2 and a > 0", "checks nothing"),
        ("a = 1\na <= 2", 'expected "="'),
        ('x = "W" + 18', "not a number"),
    ],
)
def test_an_error(lines, message):
    with pytest.raises(InputError, match=message):
        run_calc(lines)


def test_a_check_of_levels_has_a_verdict_and_no_ratio():
    check = run_calc("check warm: 50 tempF >= 20 tempC").checks["warm"]
    assert (check.passed, check.ratio) == (False, None)


def test_texts_are_joined_element_by_element():
    assert value(run_calc('x = "W" + ["18", "21"]'), "x") == ["W18", "W21"]


def test_a_result_without_a_name_is_listed_under_its_formula():
    results = run_calc("f(x) = 2 * x\nL = 2 ft\nf(3)\nf(3)\nL -> in")
    assert [stored(results, name) for name in ("f(3)", "L", "(L) -> in")] == [(6, ""), (2, "ft"), (24, "in")]


def test_decimals_carry_into_prose():
    assert run("```calc\nx = 6.2 ft / 2 -> 2 decimals\n```\n{{ x }}").chapters[0].parts[-1].text == "3.10\u00a0ft"


@pytest.mark.parametrize(
    ("setting", "pressure", "steel"),
    [("", (0.06, "MPa"), (0.8, "mm")), ("usual_units = true", (60, "kPa"), (800, "mm^2/m"))],
)
def test_usual_units_are_stored_only_where_a_project_asks(setting, pressure, steel):
    results = run_calc("x = 20 kN/m^3 * 3 m\na_s = 200 mm^2 / 250 mm", toml=f'units = "SI"\n{setting}')
    assert (stored(results), stored(results, "a_s")) == (pressure, steel)


@pytest.mark.parametrize(("setting", "age"), [("", ("28 days", "")), ("usual_units = true", (28, "day"))])
def test_a_text_of_an_input_file_stays_a_text(setting, age):
    results = run_calc("x = 1", {"inputs/a.toml": 'age = "28 days"\njoist = "24K6"'}, setting)
    assert (stored(results, "a.age"), stored(results, "a.joist")) == (age, ("24K6", ""))


def test_a_projects_own_unit_prints_and_is_stored_in_a_built_in_one():
    text = "```calc\nx = a.P * a.P / 3 ton / 4 ft^2 -> tsf\n```\n{{ x }}, {{ 1 kip -> ton | number }}"
    results = run(text, {"inputs/a.toml": 'P = "6 ton"'}, OWN)
    assert stored(results) == (pytest.approx(6000), "lb/ft^2")
    assert results.chapters[0].parts[-1].text == "3\u00a0tsf, 0.5"
    with pytest.raises(InputError, match="ton is not a unit"):
        run(text)


@pytest.mark.parametrize("line", ['kip = "1 kN"', 'ton = "0 lb"', 'ton = "1 ton"', 'a_b = "1 m"', 'turn = "360 deg"'])
def test_a_unit_that_cannot_be_defined(line):
    with pytest.raises(InputError) as caught:
        run_calc("x = 1", toml=f"[own_units]\n{line}")
    assert (caught.value.source.file, caught.value.source.line) == ("project.toml", 3)


def test_a_plot_of_levels_is_on_their_own_scale():
    results = run("```plot\nx = [-5 tempC, 10 tempC]\ny = [1, 2]\n```")
    assert "−5 to 10\u00a0°C" in plot_lines("", results.chapters[0].parts[0].lines, results.context).alt


def test_a_star_before_a_sign_multiplies_in_a_file_that_has_no_starred_name():
    results = run_calc("a = 5\nb = 2\nx = a* - b")
    assert stored(results) == (-10, "")
    assert [notice.kind for notice in results.notices] == ["star_as_product"]
