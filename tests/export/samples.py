"""Projects that several test files build."""

from tests.export.reports import SVG, calc, image

RED, GREEN, BLUE, ORANGE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 128, 0)

SETTINGS = """
client = "Harbor Trust"
job = "2417"
prepared_by = "Ann Author"
checked_by = "Cy Checker"
draft = true
paper = "A4"
[firm]
name = "Example Engineers"
logo = "data/logo.png"
[references]
code = "The building code."
soils = "Report on the soils."
[[revisions]]
id = "B"
date = 2025-03-01
description = "For permit"
by = "AA"
[[findings]]
check = "drift"
ratio = 1.25
note = "Thicken the flanges."
"""
LOADS = """# Loads {#sec:loads}

See @tbl:floors, @fig:curve, @eq:moment, @sec:strength, @sec:extra, @fig:vector and [@soils, p. 4].[^wet]

$$ M = \\frac{w l^2}{8} $$ {#eq:moment}

| Floor | Live load |
|---|---|
| Office | 50 |

Table: Floor loads {#tbl:floors}

![The site](data/site.png "A plan of the lot"){width=2in}

![A photograph](data/photo.jpg)

```table
caption = "Many spans"
L = range(1001, 1090) * 1 ft   # Clear span
```

```plot #fig:curve
caption = "Area against span"
x = linspace(0 ft, 10 ft, 5)   # Length of a side
y = x^2                        # Area of a square
```

[^wet]: For the wet season.
"""
# By hand: 0.9 × 4 × 60 = 216 kip, and 108 / 216 = 0.50.
STRENGTH = "# Members\n\n## Strength {#sec:strength}\n\n" + calc(
    "A_s = 4 in^2                               # Area of the bars",
    "phiP_n = 0.9 * A_s * steel.f_y -> kip      # Design strength [ACI 22.4.3]",
    "check tension: 108 kip <= phiP_n           # Tie in tension [ACI 10.5.1]",
    "check drift: 2.5 in <= 2 in                # Story sway",
    "check bearing: 100.4 kip <= 100 kip        # Seat bearing[^seat]",
)
WIDE = '```table\ncaption = "Wide"\n' + "".join(f"c_{n} = [{7000 + n}] * 1 kip\n" for n in range(30)) + "```\n"
PACKAGE = {
    "report/main.md": LOADS,
    "report/members.md": STRENGTH + "\n[^seat]: On the corbel.\n\n" + calc("check shear: 3 <= 2", header="hide"),
    "report/a-extra.md": "# Extra {#sec:extra}\n\n## Detail\n\n![A vector](data/vector.svg){#fig:vector}\n\n" + WIDE,
    "report/b-untitled-notes.md": "Last words.",
    "inputs/steel.toml": 'f_y = "50 ksi"  # Yield strength',
    "data/logo.png": image("PNG", ORANGE),
    "data/site.png": image("PNG", RED),
    "data/photo.jpg": image("JPEG", GREEN),
    "data/vector.svg": SVG.format('<rect width="120" height="40" fill="#00f"/>'),
}
OVERRIDE = ("--set", "steel.f_y=60 ksi")

LOADS_LISTED = range(101, 125)
_NAMES = [f"P_{n}" for n in range(len(LOADS_LISTED))]
_SUM = " + ".join(_NAMES)
_NAME = "load_" + "_".join(["from", "the", "floor", "above"] * 8)
# Each with its result by hand: the loads come to 24 × 225 / 2 = 2700 kip.
LONG = {
    "sum": (_SUM, "2700 kip"),
    "numerator": (f"({_SUM}) / 9", "300 kip"),
    "denominator": (f"5400 kip / ({_SUM}) * 7", "14"),
    "least": (f"min({', '.join(_NAMES)})", "101 kip"),
    "root": (f"sqrt(({_SUM}) / 3 kip)", "30"),
    "cube root": (f"cbrt(({_SUM}) / 100 kip)", "3"),
    "base": (f"(({_SUM}) / 100 kip)^2", "729"),
    "exponent": (f"2^(({_SUM}) / 300 kip)", "512"),
    "choice": (f"{_SUM} if P_1 < P_2 else 0 kip", "2700 kip"),
    "vector": (f"[{', '.join(_NAMES)}]", "124"),
}
LONG_LINES = (
    calc(*(f"{name} = {load} kip" for name, load in zip(_NAMES, LOADS_LISTED, strict=True)), header="hide")
    + "".join(
        f"\nBegin {kind}.\n\n" + calc(f"x_{n} = {formula}  # Long [ACI 318-19 18.10.7.2]") + f"\nEnd {kind}.\n"
        for n, (kind, (formula, _)) in enumerate(LONG.items())
    )
    + calc(f"{_NAME} = 5 kip", f"y = 2 * {_NAME}", f't = "{"a long text " * 30}"')
    + calc("check tall: " + " and ".join(f"{n} kip <= 900 kip" for n in range(501, 561)))
    + "\nIn text ${0}$.\n\n$$ {0} $$\n\n".format(" + ".join(rf"\frac{{a}}{{{n}}}" for n in range(801, 841)))
    + f"| {'W' * 150} |\n|---|\n| {'words ' * 60} |\n\n{'x' * 300}\n\n    {'code' * 80}\n"
)
