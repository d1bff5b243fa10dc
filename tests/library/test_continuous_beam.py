"""Continuous beams against closed forms."""

import itertools
import re

import numpy as np
import pytest

from calcpkg.analysis.continuous_beam import Beam, LineLoad, PointLoad, analyze_beam
from calcpkg.errors import InputError
from calcpkg.graphics.figures.registry import render_figure
from tests.support import ROOT, run, run_calc, value

W, L, P, EI = 2, 20, 30, 50_000  # klf, ft, kip and kip-ft²
EXACT = 1e-8


def beam(arguments, *wanted):
    lines = [f"v{number} = {text}" for number, (text, _) in enumerate(wanted)]
    results = run_calc("\n".join([f"b = continuous_beam({arguments}, EI={EI} kip-ft^2)", *lines]))
    return [value(results, f"v{number}", unit) for number, (_, unit) in enumerate(wanted)]


SUMMARY = ("b.R[1]", "kip"), ("max(b.M)", "kip-ft"), ("min(b.M)", "kip-ft"), ("max(b.delta)", "ft")
ROOT_33 = 33**0.5


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("20 ft, w=2 klf", (W * L / 2, W * L**2 / 8, 0, 5 * W * L**4 / 384 / EI)),
        ('20 ft, supports="fixed", w=2 klf', (W * L / 2, W * L**2 / 24, -W * L**2 / 12, W * L**4 / 384 / EI)),
        ('20 ft, supports=["fixed", "free"], P=30 kip, a=20 ft', (P, 0, -P * L, P * L**3 / 3 / EI)),
        ('20 ft, supports=["free", "fixed"], P=30 kip, a=0 ft', (0, 0, -P * L, P * L**3 / 3 / EI)),
        # Each of two equal spans is a propped cantilever.
        (
            "[20 ft, 20 ft], w=2 klf",
            (3 * W * L / 8, 9 * W * L**2 / 128, -W * L**2 / 8, (39 + 55 * ROOT_33) * W * L**4 / 65536 / EI),
        ),
        # A load at 13 ft, with b = 7 ft beyond it: the deflection is P b (L² - b²)^1.5 / (9 √3 L EI).
        ("20 ft, P=30 kip, a=13 ft", (P * 7 / L, P * 13 * 7 / L, 0, P * 7 * 351**1.5 / (9 * 3**0.5 * L * EI))),
        # The same over a free joint, where nothing may change.
        (
            '[13 ft, 7 ft], supports=["pin", "free", "pin"], P=30 kip, a=156 in',
            (P * 7 / L, P * 13 * 7 / L, 0, P * 7 * 351**1.5 / (9 * 3**0.5 * L * EI)),
        ),
        # A triangle: the deflection is w x (7 L⁴ - 10 L² x² + 3 x⁴) / (360 L EI) at x = L √(1 - √(8/15)).
        (
            "20 ft, q=0 klf, q_2=2 klf, x_1=0 ft, x_2=20 ft",
            (W * L / 6, W * L**2 / (9 * 3**0.5), 0, 0.006522184232 * W * L**4 / EI),
        ),
        # An overhang of 5 ft: the tip moves P a² (L + a) / (3 EI).
        (
            '[20 ft, 5 ft], supports=["pin", "pin", "free"], P=30 kip, a=25 ft',
            (-P * 5 / L, 0, -P * 5, P * 25 * 25 / 3 / EI),
        ),
    ],
)
def test_closed_forms(arguments, expected):
    assert beam(arguments, *SUMMARY) == pytest.approx(expected, rel=EXACT, abs=1e-9)


def test_the_envelope_of_three_equal_spans():
    # By the three-moment equation. The outer spans loaded: M_B = -wL²/20, so R_A = 0.45 wL and M = 0.45² wL² / 2.
    # Two neighbours: M_B = -7 wL²/60, V = 37 wL/60 and R_B = 1.2 wL. The middle one alone: R_A = -wL/20.
    wanted = ("max(b.M_max)", "kip-ft"), ("min(b.M_min)", "kip-ft"), ("min(b.V_min)", "kip")
    found = beam("[20, 20, 20] * 1 ft, w_L=2 klf", *wanted, ("b.R_max[2]", "kip"), ("b.R_min[1]", "kip"))
    expected = 0.10125 * W * L**2, -7 * W * L**2 / 60, -37 * W * L / 60, 1.2 * W * L, -W * L / 20
    assert found == pytest.approx(expected, rel=EXACT)


def test_a_stiffer_span_draws_more_moment():
    # The first span alone is loaded: M_B = -(w L² / 8) (L/I₁) / (L/I₁ + L/I₂), which is 3/4 of it if I₂ = 3 I₁.
    results = run_calc("M = min(continuous_beam([20, 20] * 1 ft, w=[2, 0] * 1 klf, EI=[1, 3] * 1 kip-ft^2).M)")
    assert value(results, "M", "kip-ft") == pytest.approx(-75)


@pytest.mark.parametrize("seed", range(4))
def test_an_envelope_is_the_worst_of_all_patterns_and_statics_holds(seed):
    rng = np.random.default_rng(seed)
    supports = (*rng.choice(["pin", "fixed", "free"], 1), "pin", "pin", *rng.choice(["pin", "fixed", "free"], 1))
    model = Beam(tuple(rng.uniform(2, 9, 3)), tuple(rng.uniform(1e6, 9e7, 3)), supports)
    nodes = model.nodes
    permanent = [LineLoad(3e3, 9e3, 1.0, nodes[-1] - 0.5), PointLoad(2e4, nodes[1])]
    live = [[LineLoad(8e3, 8e3, a, b), PointLoad(4e4, rng.uniform(a, b))] for a, b in itertools.pairwise(nodes)]
    whole = analyze_beam(model, permanent, list(itertools.chain(*live)))
    choices = itertools.product((False, True), repeat=3)
    each = [analyze_beam(model, sum(itertools.compress(live, on), permanent)) for on in choices]
    for name in ("shear", "moment", "deflection", "reactions"):
        found, alone = getattr(whole, name), np.concatenate([getattr(one, name).full for one in each])
        assert (found.high.max(), found.low.min()) == pytest.approx((alone.max(), alone.min()), rel=1e-7, abs=1e-12)
    assert whole.reactions.full.sum() == pytest.approx(6e3 * (nodes[-1] - 1.5) + 2e4 + 8e3 * nodes[-1] + 12e4)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ('20 ft, supports=["pin", "free"]', "unstable"),
        ('[20 ft, 5 ft], supports=["pin", "pin"]', "needs 3 texts"),
        ('20 ft, supports="roller"', "no support"),
        ("[20 ft, 0 ft]", "longer than zero"),
        ("[20 ft, 5 ft], w=[1, 2, 3] * 1 klf", "one for each span"),
        ("20 ft, P=3 kip", "go together"),
        ("20 ft, P_L=3 kip, a_L=21 ft", "beyond the beam"),
        ("20 ft, q=1 klf, x_1=8 ft, x_2=2 ft", "more than x_1"),
        ("20 ft, w=3 kip", "line load"),
        ("20 ft, w=1 klf).delta + (0", "has no delta"),
    ],
)
def test_bad_input(arguments, said):
    with pytest.raises(InputError, match=said):
        run_calc(f"b = continuous_beam({arguments})")


def test_the_guide_and_its_figure():
    guide = (ROOT / "docs/guides/continuous-beams.md").read_text("utf-8")
    results = run(re.search(r"````markdown\n(.*?)````", guide, re.DOTALL)[1])
    # Both spans loaded: 3.4 x 24² / 8 = 244.8. One: R = (3/8 x 1.8 + 7/16 x 1.6) x 24 = 33, and M = 33² / 6.8.
    assert [value(results, name, "kip-ft") for name in ("M_neg", "M_pos")] == pytest.approx([-244.8, 33**2 / 6.8])
    picture = render_figure(results.chapters[0].parts[-1], results.context)
    assert all(words in picture.svg for words in ("−244.8", "160.1", "Deflection"))
