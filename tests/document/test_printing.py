"""What a reader sees of a line, and that it is what was computed."""

import math
import random

import numpy as np
import pytest

from calcpkg.commands.lint import lint
from calcpkg.document.inlines import Styled
from calcpkg.document.math import nodes as n
from calcpkg.document.math.lines import equation
from calcpkg.document.text import symbol_text
from calcpkg.project.results_json import results_data
from tests.support import run, run_calc, value


def linear(node):
    """Mathematics as one line of text, with what governs in «»."""
    parts = [linear(child) for child in node.children]
    match node:
        case n.MathFraction():
            return "{{{}}}/{{{}}}".format(*parts)
        case n.Scripts(_, sub, sup):
            return ("{0}{2}_{1}" if sub and sup else "{}_{}" if sub else "{}^{{{}}}").format(*parts)
        case n.Governing():
            return f"«{parts[0]}»"
        case n.SquareRoot():
            return f"√{{{''.join(parts)}}}"
        case n.Space():
            return " "
    return n.text_of(node) + ("\\" if isinstance(node, n.Matrix) else "").join(parts)


def printed(lines, toml=""):
    results = run_calc(lines, toml=toml)
    return "".join(map(linear, equation(results.chapters[0].parts[-1], results.settings.style).segments))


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
        ("phi = 0.75\nV_n = 8\nphiV_n = phi * V_n", "φ V_n=0.75×8=6"),
        ("x = 2\ni = 3\nx_i = x * i", "x_i=x i=2×3=6"),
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
        ("Mu = 6\nNu = 3\nPi = 2\nx = Mu / Nu * Pi", "x={Mu}/{Nu}⋅Pi={6}/{3}×2=4"),
        ("phiMu = 6\nf_pi = 3\nBeta = 2\nR_mu = 1\nx = phiMu + f_pi + Beta + R_mu", "x=φMu+f_pi+Beta+R_μ=6+3+2+1=12"),
        ("x = 10 degC -> degF", "x=10 Δ°C=18 Δ°F"),
        ("w = 2 * pi / 0.5 s\ncheck c: w >= 3 Hz", "w=12.57 rad/s≥3 Hz"),
        ("x = 3.5 * sqrt(4 kN/m / 1000 kg)", "x=3.5 √{{4 kN/m}/{1000 kg}}=7 s⁻¹"),
        ("x = 9 kip-ft / 180 deg", "x={9 kip-ft}/{180°}=2.865 kip-ft/rad"),
        ("x = round(pi, decimals=4)", "x=round(π,decimals=4)=3.1416"),
        ("a = 850.25 ft + 0.02 ft\nx = a - 850 ft", "x=a−850 ft=850.27 ft−850 ft=0.27 ft"),
        ("a = 9.0003 / 3\nx = ceil(a)", "x=⌈a⌉=⌈3.0001⌉=4"),
        ("a = 1.26 / 1 -> 2 figures\nx = 3 * a", "x=3 a=3×1.26=3.78"),
        ("a = 1 / 3\nx = 2 * a", "x=2 a=2×0.3333=0.6667"),
        ("p = 150 pcf * 8 in\nx = 1.2 * p", "x=1.2 p=1.2×100 psf=120 psf"),
        ("x = 90 kip / (5 ft * 6 ft)", "x={90 kip}/{5 ft⋅6 ft}=3 ksf"),
        ("x = 90 kip / (5 in * 6 in)", "x={90 kip}/{5 in⋅6 in}=3 ksi"),
        ("M_u = 200 psf * (10 ft)^2 / 8", "M_u={200 psf⋅(10 ft)^{2}}/{8}=2.5 kip-ft/ft"),
        ("P_u = 200 psf * (10 ft)^2", "P_u=200 psf⋅(10 ft)^{2}=20 kip"),
        ("A_s = 0.31 in^2 / 6 in", "A_s={0.31 in²}/{6 in}=0.62 in²/ft"),
        ("f_a = 144 kip / (5 ft * 1 ft)", "f_a={144 kip}/{5 ft⋅1 ft}=0.2 ksi"),
        ("M_u = 2 klf * 8 ft / 8", "M_u={2 klf⋅8 ft}/{8}=2 kip"),
        ("M_n = 0.5 in^2/ft * 60 ksi * 6 in", "M_n=0.5 in²/ft⋅60 ksi⋅6 in=15 kip-ft/ft"),
        ("A_x = 5 ft + 2 ft", "A_x=5 ft+2 ft=7 ft"),
        ("V = [10, 20, 30]\ncheck c: 2 * cumsum(V) <= 99", "2⋅cumsum(V)=2×60=120>99"),
        ("v = [1, 3]\nxs = [0, 4]\ncheck c: 2 * interp(v, xs, xs) <= 5", "2⋅interp(v,xs,xs)=2×3=6>5"),
        ("a = 5\ncheck c: 2 * [a, 3] <= 7", "2⋅[a,3]=2×5=10>7"),
        ("n = [1, 3]\nok = [2, 1]\ncheck c: n in ok", "n=3∉ok=[2,1]"),
        ("x = [-75 mm, 75 mm]\nJ = sum(x^2) -> mm^2", "J=∑x^{2}=(−75 mm)^{2}+(75 mm)^{2}=11,250 mm²"),
        ("v = [1, 2]\nx = sum(v) * 3", "x=(∑v)⋅3=(1+2)×3=9"),
        ("f(i) = 1 / i\nx = sum(map(f, range(1, 2)))", "x=∑i=12f(i)=1+0.5=1.5"),
        ("sum(a) = 2 * a\nf(b) = sum(b)", "f(b)=sum(b)"),
        ("f(z) = z^2 - 2\nx = root(f, 0, 2)", "x=root0≤z≤2 [z^{2}−2=0]=1.414 with residual |f(1.414)|<10^{−9}"),
        ("f(z) = z * (2 - z)\nx = maximize(f, 0, 2)", "x=arg\u00a0max0≤z≤2 f(z)=1 where f(1)=1"),
        ("K = [[2, 0], [0, 4]] * 1 kip\nx = inverse(K) * 4 kip^2", "x=K^{−1}⋅4 kip²=[20\\01] kip"),
        ("x = pi - 0.04 -> 2 decimals", "x=π−0.04=3.10"),
        (
            "x = [[2 kip/ft * 6, 3 kip, 1 kip-ft, 0, 5]] * 1",
            "x=[2 kip/ft⋅63 kip1 kip-ft05]⋅1=[131205] (units: kip, in)",
        ),
        ("x = 3.14159 -> 2 decimals", "x=3.14"),
        ("f(z) = 2 * z\nf(3)", "f(3)=2×3=6"),
        ("x̄ = 2\nN* = 3\ny_dot = N* * x̄ - N*", "y˙=N^{∗} x¯−N^{∗}=3×2−3=3"),
        ("x = -10 tempC + 9 degF -> tempF", "x=−10 °C+9 Δ°F=23 °F"),
        ("a = 30 in^2 / 6 in", "a={30 in²}/{6 in}=5 in"),
    ],
)
def test_a_line_reads_as_an_engineer_would_write_it(lines, expected):
    assert printed(lines) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("a = 3 * 7000 kN\nx = max(a, 21.5 kN)", "x=max(a,21.5 kN)=max(«21\u202f000 kN»;21.5 kN)=21\u202f000 kN"),
        ("x = 20 kN/m^3 * 3 m", "x=20 kN/m³⋅3 m=60 kPa"),
        ("m_Ed = 4 kPa * (6 m)^2 / 8", "m_Ed={4 kPa⋅(6 m)^{2}}/{8}=18 kN-m/m"),
        ("a_s = 200 mm^2 / 250 mm", "a_s={200 mm²}/{250 mm}=800 mm²/m"),
    ],
)
def test_a_line_of_an_si_report(lines, expected):
    assert printed(lines, 'units = "SI"') == expected


def test_a_unit_that_is_chosen_for_the_page_leaves_the_stored_one_alone():
    results = run_calc("x = 20 kN/m^3 * 3 m", toml='units = "SI"')
    assert {key: results_data(results)["values"]["x"][key] for key in ("value", "unit")} == {
        "value": 0.06,
        "unit": "MPa",
    }


def test_values_of_other_blocks_are_told_apart():
    results = run("```calc north\nV_u = 1\n```\n```calc south\nV_u = 2\n```\n```calc\nx = north.V_u + south.V_u\n```")
    assert linear(equation(results.chapters[0].parts[-1], results.settings.style).segments[1]) == "=V_u,north+V_u,south"


def test_a_long_vector_of_a_sheet_is_worked_in_the_row_that_governs():
    sheet = "```calc\ninput V: number[]\nV_e = 2 * V\ncheck shear: V_e <= 100\n```"
    results = run("```calc s use a\nV = range(1, 30)\n```", {"sheets/a.md": sheet})
    line = results.chapters[0].parts[0].parts[-2]
    assert (
        "".join(map(linear, equation(line, results.settings.style).segments))
        == "V_e=2 V=2×30=60 for row 30, one of 30 rows"
    )


def test_symbols_in_tables():
    assert symbol_text("phiV_n") == (
        Styled("variable", ("φ",)),
        Styled("variable", ("V",)),
        Styled("subscript", ("n",)),
    )
    assert symbol_text("metal") == ("metal",)
    assert symbol_text("site_class") == ("site\u00a0class",)
    assert symbol_text("drift_max") == ("drift", Styled("subscript", ("max",)))


# A reader of formulas that shares no code with the product: it follows the conventions of printed mathematics.
_NAMES = {"a": -3.0, "b": 0.5, "c": 7.0, "d": -1.25}
_FUNCTIONS = {"min": min, "max": max}
# For the forms that take vectors, functions and matrices: in the language, and as the reader knows them.
_DEFINED = "v = [2, -0.5, 4]\nf(z) = z^3 - 8\nK = [[2, 1], [0, 4]]\nw = [1, 2]\n"
_KNOWN = {"v": np.array([2, -0.5, 4]), "K": np.array([[2, 1], [0, 4]]), "w": np.array([1, 2])}


def _is_times_ten(node):
    return isinstance(node, n.Operator) and node.text == "×" and node.tight


def read(node):
    if any(map(_is_times_ten, node.children)):  # 1.5×10⁹ is one number
        return _with_powers_of_ten(node)
    if isinstance(node, n.Numeral):
        return repr(float(node.text.replace(",", "")))
    if isinstance(node, n.Identifier):
        return f"{node.text}" if node.text in _FUNCTIONS else f"({_NAMES[node.text]})"
    if isinstance(node, n.Operator):
        return {"−": "-", "×": "*", "⋅": "*", ";": ","}.get(node.text, node.text)
    if isinstance(node, n.Space):
        return "*"
    parts = [read(child) for child in node.children]
    if isinstance(node, n.MathFraction):
        return f"(({parts[0]})/({parts[1]}))"
    if isinstance(node, n.Scripts):
        return f"{parts[0]}**({parts[1]})"  # the base gets no help: its brackets must be printed
    if isinstance(node, n.SquareRoot):
        return f"sqrt({''.join(parts)})"
    if parts[:1] == ["|"]:
        return f"abs({''.join(parts[1:-1])})"
    return parts[0] if isinstance(node, n.Governing) else "".join(parts)


def _with_powers_of_ten(row):
    parts = []
    for before, child in zip([None, *row.children], row.children, strict=False):
        if _is_times_ten(before):
            parts[-2:] = [f"({parts[-2]}*{read(child)})"]
        else:
            parts.append(read(child))
    return f"abs({''.join(parts[1:-1])})" if parts[0] == "|" else "".join(parts)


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
        *stages, result = equation(results.chapters[0].parts[-1], results.settings.style).segments[1:]
        for stage in stages:
            assert eval(read(stage)[1:], {"sqrt": math.sqrt}) == pytest.approx(expected, rel=1e-9, abs=1e-9), text
        assert eval(read(result)[1:], {"sqrt": math.sqrt}) == pytest.approx(expected, rel=5e-4, abs=1e-9), text


def read_all(nodes):
    """Like `read`, where a sign such as Σ takes in all up to the next plus or minus, and matrices multiply."""
    nodes, texts = list(nodes), []
    while nodes:
        node = nodes.pop(0)
        sign = n.text_of(node.base if isinstance(node, n.Scripts | n.UnderOver) else node)
        if sign == "∫":  # of z³ − 8
            texts.append(f"area({read_all([node.sub])}, {read_all([node.sup])})")
            del nodes[: [n.text_of(one) for one in nodes].index("z") + 1]
        elif sign == "root":
            assert linear(nodes[1]) == "[z^{3}−8=0]"
            texts.append("2")
            del nodes[:2]
        elif sign in ("∑", "∏"):
            ends = [k for k, one in enumerate(nodes) if n.text_of(one) in ("+", "−", ")", ",", "|")] + [len(nodes)]
            texts.append(f"np.{'sum' if sign == '∑' else 'prod'}({read_all(nodes[: ends[0]])})")
            del nodes[: ends[0]]
        elif isinstance(node, n.MathFraction):
            texts.append(f"(({read_all([node.numerator])})/({read_all([node.denominator])}))")
        elif isinstance(node, n.Scripts):
            base, mark = read_all([node.base]), linear(node.sup)
            of_matrix = {"T": f"{base}.T@", "−1": f"np.linalg.inv({base})@"}
            texts.append(of_matrix[mark] if base in ("K", "w") else f"{base}**({read_all([node.sup])})")
        elif node.children:
            texts.append(read_all(node.children))
        else:
            texts.append(n.text_of(node) if n.text_of(node) in (*_KNOWN, "tanh", "det") else read(node))
    return (
        "".join(texts)
        .replace("@*", "@")
        .replace("det(", "np.linalg.det(")
        .replace("np.linalg.np.linalg.", "np.linalg.")
    )


def test_sums_integrals_roots_and_matrices_read_back_too():
    rng = random.Random(3)
    peers = {"np": np, "tanh": math.tanh, "area": lambda a, b: (b**4 - a**4) / 4 - 8 * (b - a), **_KNOWN, **_NAMES}
    atoms = {  # by hand, K⁻¹ w is [0.25, 0.5]
        "sum(v)": "5.5", "sum(a * v^2)": "a * 20.25", "sum(v - b)": "5.5 - 3 * b", "sum(-v)": "-5.5", "prod(v)": "-4",
        "integral(f, a, b + 1)": "area(a, b + 1)", "root(f, 0, c)": "2", "det(K)": "8", "tanh(b)": "tanh(b)",
        "sum(solve(K, w))": "0.75", "transpose(w) * solve(K, w)": "1.25", "d": "d",
    }  # fmt: skip
    forms = ["({}) * ({}) * ({})", "({}) - ({}) * ({})", "-({}) * ({}) + ({})", "({})^2 / ({}) - ({})"]
    cases = [(rng.choice(forms), rng.choices(list(atoms), k=3)) for _ in range(60)]
    lines = [f"{name} = {number}" for name, number in _NAMES.items()]
    lines += [_DEFINED, *(f"x{k} = {form.format(*parts)}" for k, (form, parts) in enumerate(cases))]
    results = run_calc("\n".join(lines))
    for step, (form, parts) in zip(results.chapters[0].parts[-len(cases) :], cases, strict=True):
        expected = eval(form.format(*map(atoms.get, parts)).replace("^", "**"), peers)
        assert step.value.si == pytest.approx(expected)
        for stage in equation(step, results.settings.style).segments[1:]:
            if n.leading_sign(stage) == "=":
                assert eval(read_all(stage.children[1:]), peers) == pytest.approx(expected, rel=2e-3), linear(stage)


def test_the_printed_numbers_give_the_printed_result_within_one_unit_of_its_fourth_figure():
    rng, lengthened = random.Random(5), 0
    for _ in range(30):
        # Near one another, so that differences lose figures; computed, so that they print rounded.
        size = 10 ** rng.uniform(-2, 5)
        numbers = {name: size * (1 + rng.choice([1, 1e-2, 1e-4]) * rng.uniform(-1, 1)) for name in _NAMES}
        lines = [f"{name} = {number!r} / 1" for name, number in numbers.items()]
        while len(lines) < len(numbers) + 12:
            text = rng.choice(["({}) - ({})", "({}) * ({})"]).format(formula(rng, rng.randint(0, 2)), formula(rng, 1))
            try:
                if 1e-8 < abs(eval(text.replace("^", "**"), {"sqrt": math.sqrt, **numbers})) < 1e30:
                    lines.append(f"x{len(lines)} = {text}")
            except (ZeroDivisionError, OverflowError):
                continue
        results = run_calc("\n".join(lines))
        for step in results.chapters[0].parts[len(numbers) :]:
            *_, substitution, result = equation(step, results.settings.style).segments
            nodes = list(n.descendants(substitution))
            numbers = [node.text for node in nodes if isinstance(node, n.Numeral)]
            if not numbers or any(isinstance(node, n.Identifier) and node.text not in _FUNCTIONS for node in nodes):
                continue
            again, shown = (eval(read(part)[1:], {"sqrt": math.sqrt}) for part in (substitution, result))
            assert abs(again - shown) <= 1.000001 * 10 ** (math.floor(math.log10(abs(shown))) - 3), linear(substitution)
            decimals = [text for text in numbers if "." in text]
            lengthened += any(len(text.replace(".", "").lstrip("0")) > 4 for text in decimals)
    assert 20 < lengthened < 180  # of 360 lines: many need more figures, and most do not


def test_lint_finds_two_names_that_print_alike():
    results = run("```calc a\nf'_c = 1\nf_c' = 2 * f'_c\n```\n```calc b\nf_c' = 2 * a.f_c'\n```")
    assert [notice.message for notice in lint(results)] == ["a.f_c' prints as a.f'_c does; rename one of them"]
