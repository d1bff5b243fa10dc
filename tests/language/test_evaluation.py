"""Expected values are worked by hand."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcpkg.document.math.lines import equation
from calcpkg.errors import InputError
from calcpkg.project.results_json import results_data, results_json
from tests.support import run_calc, value


def x_of(lines, toml=""):
    entry = results_data(run_calc(lines, toml=toml))["values"]["x"]
    return entry["value"], entry["unit"]


@pytest.mark.parametrize(
    ("lines", "expected", "unit"),
    [
        # precedence
        ("x = 2 * (3^2 + 4)", 26, ""),
        ("a = -3\nx = a^2", 9, ""),
        ("x = -3^2", -9, ""),
        ("x = 2^3^2", 512, ""),
        ("x = 2^-1 * 4", 2, ""),
        ("x = 24 / 4 / 2 - 1 - 1", 1, ""),
        ("x = 1 / 4000", 0.00025, ""),
        # a number and its unit bind tightest
        ("f = 4 ksi\nx = f / 1 psi", 4000, ""),
        ("b = 2 m\nx = b^2 -> m^2", 4, "m^2"),
        ("x = 2 ft^2 * 100 psi -> kip", 28.8, "kip"),
        ("x = (2 ft)^2", 4, "ft^2"),
        ("a = 6 in\nx = a^2/12 in", 3, "in"),
        ("x = 2 * 3/4 in", 1.5, "in"),
        ("x = 6 ft 9 in -> ft", 6.75, "ft"),
        ("x = 5 1/2 in -> in", 5.5, "in"),
        ("x = -1'-2\" -> in", -14, "in"),
        ("x = 7' - 6\"", 7.5, "ft"),
        # a name and a unit of one spelling
        ("s = 4 in\nx = 1.65 s -> s", 1.65, "s"),
        ("k = 3\nm = 2\ng = 5\nx = k * m * g * 1 k", 30, "kip"),
        ("psi_t = 1.3\nx = psi_t * 4000 psi -> psi", 5200, "psi"),
        # ratios cancel their units
        ("x = 430 kN/m / (13 cm^2/m * 210 GPa)", 430e3 / (13e-4 * 210e9), ""),
        ("x = 100 kip-ft / (50 ksi * 30 in^3)", 0.8, ""),
        ("x = 1 kip + 500 lb -> kip", 1.5, "kip"),
        ("x = 12 in - 1 ft", 0, "in"),
        # roots
        ("x = sqrt(200 pcf * 600 pcf) -> pcf", math.sqrt(120000), "pcf"),
        ("f'_c = 4 ksi\nx = 2 * sqrt_psi(f'_c) * 12 in * 20 in -> kip", 0.48 * math.sqrt(4000), "kip"),
        ("x = sqrt_MPa(25000 kPa)", 5, "MPa"),
        ("x = cbrt(-27 in^3)", -3, "in"),
        # angles
        ("x = atan(1) -> deg", 45, "deg"),
        ("x = sin(30 deg) + cos(90°) + tan(pi / 4)", 1.5, ""),
        ("x = atan2(1 ft, -12 in)", 135, "deg"),
        ("x = 90 deg - asin(0.5)", 60, "deg"),
        ("x = ln(exp(2)) + log10(1000)", 5, ""),
        # rounding
        ("x = ceil(4.1 in, 0.5 in)", 4.5, "in"),
        ("x = floor(1 ft, 4 in)", 12, "in"),
        ("x = ceil(1 ft / 4 in)", 3, ""),
        ("x = floor(0.3 / 0.1)", 3, ""),
        ("x = round(2.5) + round(-0.5)", 2, ""),
        # choices
        ("n = 14\nx = 0.9 + n / 10 if n <= 6 else min(1.3 + n / 30, 1.8)", 1.3 + 14 / 30, ""),
        ("a = 0\nx = 1 / a if a != 0 else 7", 7, ""),
        ("x = 1 if 2 < 3 <= 3 and not 1 > 2 or false else 0", 1, ""),
        ('c = "D"\nx = 1 if c in ["D", "E"] and c not in ["F"] else 0', 1, ""),
        ("x = max(1 ft, 13 in, 0)", 13, "in"),
        # functions keep the values that they were defined with
        ("s = 4 in\nA(b) = 0.5 * s * b\nx = A(3 in) + A(b=1 in)", 8, "in^2"),
        ("max = 3\nx = max(max, 2)", 3, ""),
        # vectors
        ("v = [1 ft, 6 in, 0]\nx = 2 * v", [2, 1, 0], "ft"),
        ("v = [3, -8, 5] * 1 kip\nx = v[argmax(abs(v))] + v[-1] + sum(v) + mean(v[v > 0])", 1, "kip"),
        ("v = [0, 2, 4]\nx = 8 / v if v > 0 else 0", [0, 4, 2], ""),
        ("x = diff(cumsum(concat(range(1, 2), reverse(linspace(0, 1, 3)))))", [1, 2, 1, 0.5, 0], ""),
        ("x = interp(0.75, [0.5, 1], [10 ft, 20 ft])", 15, "ft"),
        ('x = interp([0, 9], [2, 1], [10, 20], ends="hold")', [20, 10], ""),
        ('x = lookup("II", ["I", "II"], [1, 1.25])', 1.25, ""),
        ("x = count([1, 2, 3] > 1) + len([1, 2])", 4, ""),
        # bars
        ("b = #9  #9 is the size\nx = 4 * b.A_b", 4, "in^2"),
        ("x = bar(20 mm).d_b -> mm", 20, "mm"),
        # as pasted from a word processor
        ("f′_c = 4\u00a0ksi\nx = 2 × f’_c − 1 ksi", 7, "ksi"),
        ("b = 3 in\nx = b² ÷ 1 in² if b ≥ 3″ else 0", 9, ""),
        ('c = “D”\nx = 1 if c == "D" else 0', 1, ""),
        ("α = 2\nφV_n = 3\nx = alpha * phiV_n", 6, ""),
        # lines
        ("x = max(1,   # one\n        2)", 2, ""),
        (
            "a = 5\nif a > 9:\n  x = 1\nelif a > 4:\n  if a > 5:\n    x = 2\n  else:\n    x = 3\nelse:\n  x = 4",
            3,
            "",
        ),
        ("check = 2\nnote = 3\nhide x = check * note", 6, ""),
    ],
)
def test_value_and_unit(lines, expected, unit):
    assert x_of(lines) == (pytest.approx(expected, rel=1e-12), unit)


def test_results_take_the_default_units_of_the_project():
    moment = "x = 2 kip/ft * (20 ft)^2 / 8"
    assert x_of(moment) == (100, "kip-ft")
    assert x_of(moment, '[default_units]\nmoment = "kip-in"') == (1200, "kip-in")
    assert x_of("x = 10 kN * 300 mm", 'units = "SI"') == (3, "kN-m")
    assert x_of("x = 3048 mm -> ft | m", 'units = "SI"') == (3.048, "m")


def test_stored_values_carry_no_conversion_noise():
    assert x_of("x = 28 in * 42 in") == (1176, "in^2")


@pytest.mark.parametrize(
    ("lines", "line", "column", "named"),
    [
        ("b = 12 in\nx = b * h", 2, 9, "h is not defined"),
        ("f_y = 60 ksi\nx = fy", 2, 5, "did you mean f_y?"),
        ("x = 20 ft + 6 kip", 1, 5, "kip"),
        ("x = 20 ft + 6", 1, 5, "lack its unit"),
        ("x = 20 ft -> kip", 1, 11, "force"),
        ("x = max(1 ft, 2 kip)", 1, 5, "cannot compare"),
        ("x = [1 ft, 2 kip]", 1, 5, "one vector"),
        ("x = [1, 2] + [1, 2, 3]", 1, 5, "differ in length"),
        ("x = [1] + [1, 2, 3]", 1, 5, "differ in length"),
        ("f'_c = 4 ksi\nx = 2 * sqrt(f'_c)", 2, 9, "sqrt_psi"),
        ("f = 4 ksi\nx = f^0.5", 2, 5, "sqrt_psi"),
        ("x = 0.02 * (184 ft)^0.75 -> s", 1, 26, "divide by the unit"),
        ("a = 0\nx = 1 / a\ncheck small: x <= 1", 2, 9, "zero"),
        ("x = 1 / [1, 0]", 1, 9, "zero in row 2"),
        ("x = sqrt(-1)", 1, 5, "negative"),
        ("x = (-8)^0.5", 1, 5, "negative"),
        ("x = asin(2)", 1, 5, "no value"),
        ("x = ln(0)", 1, 5, "no value"),
        ("x = tan(90 deg)", 1, 5, "no value"),
        ("x = 9^9^9", 1, 5, "too large"),
        ("x = sin(30)", 1, 5, "deg"),
        ("x = sin(3 ft)", 1, 5, "must be a number"),
        ("x = 90 - atan(1)", 1, 5, "90 deg"),
        ("x = ceil(4.2 in)", 1, 5, "multiple"),
        ("x = interp(3, [0, 1], [0, 1])", 1, 5, "outside the table"),
        ("x = [1, 2][0]", 1, 5, "from 1 to 2"),
        ("x = 2\nx = 10", 2, 1, "x already has a value"),
        ("h = 2 in\nx = 4 in*h", 2, 10, "4 in * h"),
        ("h = 2 in\nx = 4 h", 2, 7, "4 * h"),
        ("x = 5 kip ft", 1, 11, "5 kip-ft"),
        ("x = 1,500 lb", 1, 6, "thousands"),
        ("x = max(1,500 lb, 0)", 1, 10, "thousands"),
        ("x = 2 * 7' - 6\"", 1, 9, "ambiguous"),
        ("x = (1 + 2", 1, 5, "never closed"),
        ("x = log(2)", 1, 5, "ln or log10"),
        ("x = 1 if true else mispelt", 1, 20, "mispelt"),
        ("x = 1 if 2 else 3", 1, 10, "not a condition"),
        ("x = #9 * 2", 1, 5, ".A_b"),
        ("f(a) = f(a)", 1, 8, "no function f"),
        ("f(a) = 1 / a\nx = f(0)", 2, 5, "in f, defined at"),
        ("if 1 > 2:\n    a = 1\nx = a", 3, 5, "did not hold"),
        ("if [1, 2] > 1:\n    a = 1", 1, 4, "any"),
        ("check big: 5", 1, 12, "needs a condition"),
        ("chek a: 1 < 2", 1, 6, "did you mean check?"),
        ("hide check a: 1 < 2", 1, 1, "hidden"),
        ("check a: 1 < 2\ncheck a: 2 < 1", 2, 7, "already a check"),
        ("s = 0 in\nrequire s > 0  # Spacing must be positive", 2, 1, "Spacing must be positive"),
        ('x = __import__("os")', 1, 5, "no function"),
        ("x = pi.__class__", 1, 5, "has no __class__"),
    ],
)
def test_an_error_has_its_place_and_says_what_to_do(lines, line, column, named):
    with pytest.raises(InputError) as raised:
        run_calc(lines)
    (error,) = raised.value.errors
    assert (error.source.file, error.source.line - 1, error.source.column) == ("report/main.md", line, column)
    assert named in f"{error.message} {error.hint}"


def test_independent_errors_come_together_and_their_consequences_do_not():
    with pytest.raises(InputError) as raised:
        run_calc("a = 1 / 0\nb = a + 1\nc = 1 ft + 1 s\ncheck k: b < c\nd = nothing")
    assert [error.source.line for error in raised.value.errors] == [2, 4, 6]


def test_a_name_that_reads_as_part_of_a_unit_gets_a_warning():
    results = run_calc("s = 4 in\nx = 0.62 in^2/s")
    assert value(results, "x", "in^2/s") == pytest.approx(0.62)
    assert "s is read as a unit" in results.notices[0].message


_WORDS = [
    *[
        "a",
        "v",
        "t",
        "0",
        "1",
        "2.5",
        "1e308",
        "in",
        "ft",
        "kip",
        "(",
        ")",
        "[",
        "]",
        ",",
        "+",
        "-",
        "*",
        "/",
        "^",
        "<",
        "==",
        "=",
        ".",
        ":",
        "if",
        "else",
        "and",
        "or",
        "not",
        "->",
        "#",
        "#9",
        '"x"',
        "'",
        "true",
        "none",
    ],
    "3 in",
    "\n",
    "\n  ",
]
_WORDS += [
    f"{name}("
    for name in [
        "min",
        "sum",
        "sqrt",
        "abs",
        "len",
        "concat",
        "interp",
        "lookup",
        "round",
        "linspace",
        "all",
        "bar",
        "given",
        "f",
        "reverse",
        *("root", "integral", "minimize", "solve", "inverse", "det", "eigenvalues", "transpose", "interp2", "prod"),
        *("mod", "cot", "diagonal", "submatrix"),
    ]
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.sampled_from(["x = ", "check c: ", "compare a with ", ""]), st.lists(st.sampled_from(_WORDS), max_size=9))
def test_any_line_gives_results_or_our_error(start, words):
    try:
        assert results_data(run_calc(f'a = 2 in\nv = [1, 0]\nt = "x"\nf(z) = z\n{start}{" ".join(words)}'))["values"]
    except InputError as error:
        assert error.source.line


@pytest.mark.parametrize(
    ("formula", "expected", "unit"),
    [
        ("cbrt(8 in)", 2, "in^0.333333"),
        ("(27 kip)^(2/3) + cbrt(27 kip)^2", 18, "kip^0.666667"),
        ("cbrt(8 ft) * cbrt(8 ft) * cbrt(8 ft)", 8, "ft"),
        ("cbrt(8 ksi)^2 * cbrt(8 ksi)", 8, "ksi"),
    ],
)
def test_a_fractional_power_of_a_unit(formula, expected, unit):
    assert x_of(f"x = {formula}") == (pytest.approx(expected), unit)


# A power of zero gives a plain number, and that times a fractional power of a stress is refused on purpose.
POWERS = st.floats(-3, 3).filter(lambda power: abs(power + 1e-7) > 5e-8)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.sampled_from(["in", "ksi", "kip-ft", "MPa", "pcf"]), POWERS, POWERS)
def test_any_power_of_a_unit_can_be_printed(unit, a, b):
    found, _ = x_of(f"x = (2 {unit})^({a:.13f} + 1e-7) * (3 {unit})^({b:.13f} + 1e-7)")
    assert found > 0


GAPS = {"inputs/t.toml": "[[r]]\nexempt = false\nV = 1\n[[r]]\nexempt = true\n[[r]]\nexempt = false\nV = 2"}


@pytest.mark.parametrize(
    "condition",
    [
        "t.r.exempt or count(t.r.V > 6) == 0",
        "t.r.exempt or not any(t.r.V > 6)",
        "t.r.exempt or not reverse(t.r.V > 6)",
        "t.r.exempt or not (t.r.V > 6)[2]",
        "t.r.exempt or none_of(t.r.V > 6)",
        "t.r.exempt or 6 not in t.r.V",
        "6 not in t.r.V",
    ],
)
def test_a_row_that_is_left_out_is_not_counted_as_passing(condition):
    with pytest.raises(InputError, match="has an empty cell in row 2"):
        run_calc(f"none_of(c) = count(c) == 0\ncheck c: {condition}", GAPS)


@pytest.mark.parametrize("condition", ["t.r.V < 6", "max(abs(t.r.V), 1) < 6", "twice(t.r.V + 1) < 7"])
def test_a_row_that_is_left_out_needs_no_value(condition):
    assert run_calc(f"twice(x) = 2 * x\ncheck c: t.r.exempt or {condition}", GAPS).passed


@pytest.mark.parametrize("formula", ["sin(s)", "min(s, 1)"])
def test_an_empty_vector_of_texts_is_not_numbers(formula):
    with pytest.raises(InputError, match="must be a"):
        run_calc(f's = ["a", "b"][[false, false]]\nx = {formula}')


def test_a_record_that_lacks_what_a_function_reads():
    wall = 'section(shape="rectangle", length=99 in, thickness=12 in, cover=1 in, web_bar="#6", web_spacing=9 in, '
    with pytest.raises(InputError, match="the legs must come from stated_legs"):
        run_calc(f's = {wall}f_c=4 ksi, f_y=60 ksi, code="ACI 318-19")\nx = stated_edge(s, "+y", table(a=[1, 2])[1])')


_ARGUMENTS = [
    "f",
    "a",
    "v",
    "t",
    "K",
    "u",
    "T",
    "N*",
    "x̄",
    "0",
    "2",
    "-1",
    "[]",
    "[[]]",
    "none",
    "1e300",
    "K * 1e300",
    "[t]",
]
_CALLS = (
    "root integral minimize maximize solve inverse det eigenvalues transpose submatrix diagonal identity interp2 prod"
)
_FORMS = ["{} * {}", "{} + {}", "{} / {}", "{}^{}", "-{}", "({})[{}, {}]", "[[{}, {}], [{}, 0]]", "{} -> 2 decimals"]
_FORMS += ["sum({} * {})", "mod({}, {})", "std({})", "{} if {} > 0 else {}", "{} -> tempF"]


def test_any_use_of_solvers_matrices_and_levels_prints_or_gives_our_error():
    rng = random.Random(7)
    start = (
        'a = 2 in\nv = [1, 0]\nt = "x"\nf(z) = z\nK = [[2 kip/in, 1 kip], [1 kip, 3 kip-in]]\nu = [1 kip, 2 kip-in]\n'
    )
    start += "T = 5 tempC\nN* = 3\nx̄ = 4\n"
    calls = [f"{name}({', '.join(['{}'] * count)})" for name in _CALLS.split() for count in (1, 2, 3, 5)]
    for _ in range(200):
        line = rng.choice(["x = ", ""]) + rng.choice(rng.choice([calls, _FORMS])).format(*rng.choices(_ARGUMENTS, k=5))
        try:
            results = run_calc(start + line)
        except InputError as error:
            assert error.source.line == 11, line
        else:
            assert results_json(results) and equation(results.chapters[0].parts[-1], results.settings.style), line
