"""Walls that are given by their legs. Expected values are worked by hand."""

import math

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import assert_limit, near
from tests.sheets.walls.support import BASE, CORNERS, ENDS, STEEL, shape, wall
from tests.support import run

BOTH_WAYS = "M_uy = [3000, -3000] * 1 kip-ft; V_ux = [200, -200] * 1 kip"


def legs(*rows, more=f"{ENDS}, {CORNERS}"):
    return f'section = section(legs={[list(row) for row in rows]}, length_unit="in", {STEEL}, {more})'


# A web 240 x 16, with flanges of 120 x 16 and 60 x 20 measured to its outer face.
UNEQUAL = legs((0, 0, 0, 222, 16), (0, 0, 112, 0, 16), (0, 222, 52, 222, 20))
# The second leg points 30° below +x.
SKEW = legs((0, 0, 0, 200, 16), (0, 0, 120 * math.cos(math.pi / 6), -60, 16))


def ratios(result):
    return {name: result.ratio(name) or 0 for name in result.checks}


@pytest.mark.parametrize(
    ("short", "rows"),
    [
        (shape("L", "width=120 in, flange_thickness=20 in", ENDS, CORNERS), [(0, 0, 0, 230, 16), (0, 0, 112, 0, 20)]),
        (shape("T", "width=160 in", ENDS, CORNERS), [(0, 0, 0, 232, 16), (80, 232, -80, 232, 16)]),
    ],
)
def test_the_legs_of_a_short_form_get_its_checks(short, rows):
    loads = f"{BOTH_WAYS}; T_u = 300 kip-ft"
    assert ratios(wall(f"{legs(*rows)}; {loads}")) == pytest.approx(ratios(wall(f"{short}; {loads}")), rel=1e-6)


def test_unequal_legs_have_their_own_sizes_and_shares():
    result = wall(f"{UNEQUAL}; {BOTH_WAYS}; P_u = [1500, 800] * 1 kip")
    # Only the tip of the long flange needs more than its 30 in zone: it alone resists the web's tension.
    assert (result.failed, result.warned) == ({"legs[2].plane.positive.length"}, set())
    assert result("legs.l_w", "in") == near([240, 120, 60])
    assert result("legs.b_w", "in") == near([16, 16, 20])
    # By area 1920 : 1200, and by inertia 16 x 120³ : 20 x 60³ = 27.648 : 4.32. Each flange takes its greater share.
    # With the shear amplified by the limit of 3, φVn = 0.75 (2 x 80 + 60,000 x 0.62 / (8 b)) l b.
    shears = {"1": 300, "2": 200 * 27.648 / 31.968, "3": 200 * 1200 / 3120}
    strengths = {"1": 0.75 * 450.625 * 3.84, "2": 0.75 * 450.625 * 1.92, "3": 0.75 * 392.5 * 1.2}
    for leg, shear in shears.items():
        assert result.ratio(f"legs[{leg}].plane.shear.strength") == near(3 * shear / strengths[leg])
    assert {name.split(".")[0] for name in result.checks} >= {"ends[16 in]", "ends[20 in]", "corners[16 in]"}
    assert "Torsion" in result.unchecked


def test_a_torsion_about_the_centroid_shares_the_shear_by_statics():
    # The centroid of 3840 at (0, 112), 1664 at (60, 0) and 880 at (30, 222) is at (19.774, 97.970).
    result = wall(f"{UNEQUAL}; {BOTH_WAYS}; T_u = 500 kip-ft")
    shear = (200 * 97.970 + 300 * 19.774 + 6000) / 222
    assert result.ratio("legs[3].plane.shear.strength") == near(3 * shear / (0.75 * 392.5 * 1.2))
    assert not any(name.startswith("torsion") for name in result.checks)


def test_the_short_leg_fails_alone():
    # Leg 3 has 2 x 80 + 60,000 x 0.22 / (11 x 20) = 220 psi, or 198 kip, against 3 x 76.9 = 231 kip.
    light = f'{UNEQUAL}; {BOTH_WAYS}; flange_horizontal_bar = "#3"; flange_horizontal_spacing = 11 in'
    assert_limit(wall, "legs[3].plane.shear.strength", f"{UNEQUAL}; {BOTH_WAYS}", light)


def test_a_skew_leg_takes_its_shear_by_statics():
    result = wall(f"{SKEW}; {BOTH_WAYS}; V_ux = [100, -100] * 1 kip; T_u = 9000 kip-ft")
    # Each leg reaches the other's far face: 8 / sin 60°.
    assert result("legs.l_w", "in") == near([209.238, 129.238])
    # Only leg 2 can take V_ux: 100 / cos 30°. Leg 1 balances its part along y, 100 tan 30°, and takes V_uy.
    for leg, shear, length in (("1", 357.735, 209.238), ("2", 115.470, 129.238)):
        assert result.ratio(f"legs[{leg}].plane.shear.strength") == near(3 * shear / (0.75 * 0.450625 * 16 * length))
    assert "torsion.cracking" in result.failed


def test_a_skew_leg_in_the_compression_zone_must_be_confined():
    # Bending along y compresses the tip of leg 2, some 58 in beyond the end of leg 1.
    result = wall(f"{SKEW}; P_u = 3000 kip")
    assert "legs[1].plane.negative.flange" in result.failed
    assert result("special_at") == "all"


def test_a_straight_wall_has_the_same_ratios_at_any_angle():
    # The 240 in wall and its loads, turned until it runs along (0.6, 0.8).
    loads = "M_uy = [7200, -7200] * 1 kip-ft; M_ux = [9600, -9600] * 1 kip-ft; V_ux = [180, -180] * 1 kip;"
    turned = ratios(wall(f"{legs((0, 0, 144, 192, 16), more=ENDS)}; {loads} V_uy = [240, -240] * 1 kip"))
    upright = {
        name.replace("y.", "legs[1].plane.", name.startswith("y.")).replace(
            "ends.", "ends[16 in].", name.startswith("ends.")
        ): r
        for name, r in ratios(wall()).items()
    }
    assert {name: turned[name] for name in upright} == pytest.approx(upright, rel=1e-3)


def test_a_mirrored_wall_in_a_schedule_has_the_same_ratios():
    shapes = {"a": UNEQUAL, "b": legs((0, 0, 0, 222, 16), (0, 0, -112, 0, 16), (0, 222, -52, 222, 20))}
    loads = f"{BASE}; {BOTH_WAYS}".replace("M_uy = [3000, -3000] * 1 kip-ft", "M_uy = [3000, -3000] * way * 1 kip-ft")
    lines = "\n".join(line.strip() for line in loads.split(";"))
    made = "\n".join(text.replace("section =", f"{name} =", 1) for name, text in shapes.items())
    results = run(
        f'```calc\n{made}\nwalls = read_table("data/w.csv")\n```\n\n'
        f"```calc s use aci318/wall for walls by pier\nsection = a if way > 0 else b\n{lines}\n```\n",
        {"data/w.csv": "pier,way\nA,1\nB,-1\n"},
        '[codes]\naci = "ACI 318-14"',
    )
    first, second = (
        sorted(check.ratio or 0 for name, check in results.checks.items() if name.startswith(f"s[{pier}]."))
        for pier in "AB"
    )
    assert "s[B].legs[3].plane.shear.strength" in results.checks
    assert first == pytest.approx(second, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (f"{UNEQUAL}; V_leg = 100 kip", "V_leg cannot tell"),
        (f'{SKEW}; axis = "level"', "cannot be held level"),
    ],
)
def test_what_the_rules_cannot_decide_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        wall(changes)
