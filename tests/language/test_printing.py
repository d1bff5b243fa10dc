"""What a reader sees of a line, and that it is what was computed."""

import math
import random

import pytest

from calcpkg.report.mathml.lines import equation
from calcpkg.report.mathml.symbols import symbol_html
from tests.support import run, run_calc, value


def linear(element):
    """MathML as one line of text, with what governs in «»."""
    parts = [linear(child) for child in element]
    forms = {"mfrac": "{{{}}}/{{{}}}", "msup": "{}^{{{}}}", "msub": "{}_{}", "msubsup": "{0}{2}_{1}", "munder": "«{}»"}
    if element.tag in forms:
        return forms[element.tag].format(*parts)
    if element.tag == "msqrt":
        return f"√{{{''.join(parts)}}}"
    return (
        " " if element.tag == "mspace" else (element.text or "") + ("\\" if element.tag == "mtable" else "").join(parts)
    )


def printed(lines):
    results = run_calc(lines)
    return "".join(map(linear, equation(results.chapters[0].parts[-1], results.settings.style)))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("x = 2 * (3^2 + 4)", "x=2 (3^{2}+4)=26"),
        ("a = -3\nx = a^2", "x=a^{2}=(−3)^{2}=9"),
        ("a = -3\nx = 5 - a", "x=5−a=5−(−3)=8"),
        ("a = -3\nx = -a * a", "x=−a⋅a=−(−3)×(−3)=−9"),
        ("a = 3\nx = 1 - (a - 2)", "x=1−(a−2)=1−(3−2)=0"),
        ("b = 2 m\nx = b^2", "x=b^{2}=(2 m)^{2}=4 m²"),
        ("a = 2\nx = (a^2)^3 / (a + 2)", "x={(a^{2})^{3}}/{a+2}={(2^{2})^{3}}/{2+2}=16"),
        ("f'_c = 4 ksi\nx = 2 * sqrt_psi(f'_c)", "x=2 √{f′_c}=2×√{4000} psi=126.5 psi"),
        ("x = 13 cm^2/m * 2", "x=13 cm²/m⋅2=26 cm²/m"),
        ("x = 1 / 4000", "x={1}/{4000}=0.00025"),
        ("psi_t = 1.3\nx = psi_t * 4000 psi", "x=ψ_t⋅4000 psi=1.3×4000 psi=5200 psi"),
        ("metal = 2\nN_pl_Rd = 3\nphiM_n = 4\nx = metal * N_pl_Rd * phiM_n", "x=metal⋅N_pl,Rd φM_n=2×3×4=24"),
        ("l_n = 7'-6\"", "l_n=7′-6″=7.5 ft"),
        ("S = 1.3107\nx = S / 2", "x={S}/{2}={1.3107}/{2}=0.6554"),
        ("x = 2 ft / 3 -> in, 2 figures", "x={2 ft}/{3}=8 in"),
        ("a = 3\nbrief x = a * a", "x=9"),
        ("a = 3\nx = min(a, 2, 5)", "x=min(a,2,5)=min(3,«2»,5)=2"),
        ("a = 3\nx = 1 if a < 2 else a + 1", "x={1 if a<2\\a+1 otherwise ← applies={3+1 since 3≥2}=4"),
        ("f(a) = 1 if a < 2 else a", "f(a)={1 if a<2\\a otherwise"),
        ("a = 3\ncheck c: a > 2 or a < 5", "a=3>2 or a=3<5"),
        ("V = [1, 9]\nfree = [false, true]\ncheck c: free or V <= 2", "V=1≤2 or, in 1 of 2 rows, free"),
        ("a = 3\ncheck c: a > 2 or a > 5", "a=3>2"),
        ("a = 3\ncheck c: a > 4 or a > 5", "a=3≤4 and a=3≤5"),
        ("a = 3\ncheck c: (a > 2 or a < 5) and a > 1", "a=3>2 and a=3<5 and a=3>1"),
        ("s = 4 in\nA(b) = s * b\nx = A(3 in)", "x=A(3 in)=4 in×3 in=12 in²"),
        ("k = 2\nv = [1, 2] * 1 kip\nx = k * v", "x=k v=2×v=[2,4] kip"),
        ("V = [1, -9] * 1 kip\ncheck c: abs(V) <= 5 kip", "|V|=|−9 kip|=9 kip>5 kip"),
        ("V = 500.02 kip / 1\nC = 500 kip\ncheck c: V <= C", "V=500.02 kip>C=500 kip"),
        ("f = 2500 psi\ncheck c: f >= 2.5 ksi", "f=2500 psi≥2.5 ksi=2500 psi"),
        ("a = 3\nif a < 2 and a > 0:\n    x = 1", "a=3≥2"),
    ],
)
def test_a_line_reads_as_an_engineer_would_write_it(lines, expected):
    assert printed(lines) == expected


def test_values_of_other_blocks_are_told_apart():
    results = run("```calc north\nV_u = 1\n```\n```calc south\nV_u = 2\n```\n```calc\nx = north.V_u + south.V_u\n```")
    assert linear(equation(results.chapters[0].parts[-1], results.settings.style)[1]) == "=V_u,north+V_u,south"


def test_a_long_vector_of_a_sheet_is_worked_in_the_row_that_governs():
    sheet = "```calc\ninput V: number[]\nV_e = 2 * V\ncheck shear: V_e <= 100\n```"
    results = run("```calc s use a\nV = range(1, 30)\n```", {"sheets/a.md": sheet})
    line = results.chapters[0].parts[0].parts[-2]
    assert "".join(map(linear, equation(line, results.settings.style))) == "V_e=2 V=2×30=60 in row 30, one of 30 rows"


def test_symbols_in_tables():
    assert symbol_html("phiV_n") == "<i>φ</i><i>V</i><sub>n</sub>"
    assert symbol_html("metal") == "metal"
    assert (symbol_html("site_class"), symbol_html("drift_max")) == ("site\u00a0class", "drift<sub>max</sub>")
    assert symbol_html("<b>") == "&lt;b&gt;"


# A reader of MathML that shares nothing with the product: it follows the conventions of printed mathematics.
_NAMES = {"a": -3.0, "b": 0.5, "c": 7.0, "d": -1.25}
_FUNCTIONS = {"min": min, "max": max}


def read(element):
    if element.tag == "mn":
        return repr(float(element.text.replace(",", "")))
    if element.tag == "mi":
        return f"{element.text}" if element.text in _FUNCTIONS else f"({_NAMES[element.text]})"
    if element.tag == "mo":
        return {"−": "-", "×": "*", "⋅": "*", ";": ","}.get(element.text, element.text)
    if element.tag == "mspace":
        return "*"
    parts = [read(child) for child in element]
    if element.tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if element.tag == "msup":
        return f"{parts[0]}**({parts[1]})"  # the base gets no help: its brackets must be printed
    if element.tag == "msqrt":
        return f"sqrt({''.join(parts)})"
    if parts[:1] == ["|"]:
        return f"abs({''.join(parts[1:-1])})"
    return parts[0] if element.tag == "munder" else "".join(parts)


def formula(rng, depth):
    if not depth:
        return rng.choice([*_NAMES, "2", "3", "0.5"])
    a, b = formula(rng, depth - 1), formula(rng, rng.randrange(depth))
    forms = ["({}) + ({})", "({}) - ({})", "({}) * ({})", "({}) / ({})", "-({})", "({})^2", "({})^-1"]
    return rng.choice([*forms, "abs({})", "sqrt(abs({}))", "min({}, {})", "max({}, {})", "3^(({}) / 7000)"]).format(
        a, b
    )


def test_the_printed_formula_read_back_has_the_value_that_was_computed():
    rng, tried = random.Random(2), 0
    given = "".join(f"{name} = {number}\n" for name, number in _NAMES.items())
    while tried < 300:
        text = formula(rng, rng.randint(1, 4))
        try:  # Python's own arithmetic is the peer
            expected = eval(text.replace("^", "**"), {"sqrt": math.sqrt, **_NAMES})
        except (ZeroDivisionError, OverflowError):
            continue
        tried += 1
        results = run_calc(f"{given}x = {text}")
        assert value(results, "x") == pytest.approx(expected, rel=1e-9, abs=1e-9), text
        *stages, result = equation(results.chapters[0].parts[-1], results.settings.style)[1:]
        for stage in stages:
            assert eval(read(stage)[1:], {"sqrt": math.sqrt}) == pytest.approx(expected, rel=1e-9, abs=1e-9), text
        assert eval(read(result)[1:], {"sqrt": math.sqrt}) == pytest.approx(expected, rel=5e-4, abs=1e-9), text
