"""Ordinary walls, columns and beams. With f'c = 4.9 ksi, its root is 70 psi."""

import re

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import assert_limit, near, runner
from tests.support import ROOT, run


def planar(**changes):
    keys = {"length": "200 in", "thickness": "10 in", "f_c": "4.9 ksi", "f_y": "60 ksi", "cover": "1 in"}
    keys |= {"shape": '"rectangle"', "web_bar": "#4", "web_spacing": "12 in", "horizontal_bar": "#4"} | changes
    return f"section = section({', '.join(f'{key}={one}' for key, one in keys.items() if one)})"


FORCES = "P_u = 400 kip; M_ux = 2000 kip-ft; V_uy = 100 kip"
wall = runner("ordinary_wall", f"{planar()}; {FORCES}; h_w = 50 ft; h_u = 10 ft; horizontal_spacing = 12 in")


@pytest.mark.parametrize(
    ("aci", "kips"),
    [
        ("318-19", 0.75 * (140 + 200) * 2),  # 2000 in², and rho_t = 0.4 / 120 gives 200 psi
        ("318-25", 0.75 * (140 + 200) * 2),
        ("318-14", 0.75 * (140 + 200) * 1.6),  # d = 0.8 l_w
        ("318M-19", 0.75 * (0.17 * 33.784**0.5 * 145.038 + 200) * 2),
    ],
)
def test_a_sound_wall_passes_in_each_edition(aci, kips):
    done = wall(aci=aci)
    assert (done.failed, done.warned) == (set(), set())
    assert done("y.shear.phiV_n", "kip") == near(kips)


def test_a_squat_wall_is_stronger_in_shear_and_a_net_tension_weakens_it():
    assert wall("h_w = 350 in")("y.shear.V_c", "kip") == near(2.5 * 70 * 2)
    # 500 kip on 2000 in² halves the coefficient of 2.
    assert wall("h_w = 20 ft; P_u = [600 kip, -500 kip]")("y.shear.V_c", "kip") == near([420, 140])


def test_the_upper_limit_on_shear_holds_whatever_the_bars():
    done = wall("horizontal_spacing = 3 in; V_uy = 850 kip")
    assert done.ratio("y.shear.upper_limit") == near(850 / (0.75 * 8 * 70 * 2))
    assert "y.shear.strength" not in done.failed


LIGHT = planar(web_bar="#3", web_spacing="16 in")  # 0.001375
ZONES = {"hoop": "#4", "end_length": "30 in", "end_bar": "#9", "end_along": 5, "web_bar": "#5"}  # 1.35% in all
TIES = "hoop_spacing = 10 in; web_tie_spacing = 10 in"


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("y.vertical", f"{LIGHT}; V_uy = 105 kip", f"{LIGHT}; V_uy = 106 kip"),  # 0.5 × 0.75 × 280 kip
        ("y.horizontal", "horizontal_spacing = 16 in; V_uy = 106 kip", "horizontal_spacing = 17 in; V_uy = 106 kip"),
        ("y.horizontal_spacing", "horizontal_spacing = 18 in", "horizontal_spacing = 19 in"),
        ("y.curtains", planar(thickness="11 in"), planar(curtains=1, thickness="11 in")),
        ("y.min_thickness", "h_u = 250 in", "h_u = 251 in"),
        ("y.eccentricity", "simplified = true; M_uy = 666 kip-in", "simplified = true; M_uy = 667 kip-in"),
        # 0.65 × 0.55 × 4.9 ksi × 2000 in² × (1 − 0.3²) = 3188 kip
        ("y.axial", "simplified = true; P_u = 3188 kip", "simplified = true; P_u = 3189 kip"),
        ("y.web_ties", f"{planar(**ZONES)}; {TIES}", f"{planar(**ZONES)}; hoop_spacing = 10 in"),
        ("zone_ties", f"{planar(**ZONES)}; {TIES}", f'{planar(**ZONES)}; tied_bars = "zones"'),
        ("ends.spacing", f"{planar(**ZONES)}; {TIES}", f"{planar(**ZONES)}; hoop_spacing = 11 in"),
        ("y.lap", "lap_length = 23 in", "lap_length = 22 in"),  # 1.3 × 60,000 × 0.5 / (25 × 70) = 22.3 in
        ("permitted", 'seismic = true; SDC = "C"', 'seismic = true; SDC = "D"'),
    ],
)
def test_limits_of_a_wall(check, passing, failing):
    assert_limit(wall, check, passing, failing)


def test_each_unequal_leg_takes_its_own_share_of_the_shear():
    legs = '[[0, 0, 0, 195, 10], [0, 0, 95, 0, 10], [0, 195, 45, 195, 10]] , length_unit="in"'
    done = wall(f"{planar(shape=None, length=None, thickness=None, legs=legs)}; V_ux = 90 kip")
    # The flanges are 100 and 50 in long, so the longer takes 8/9 by inertia, and the shorter 1/3 by area.
    demands = [done.check(f"legs[{leg}].plane.shear.strength").demand.to("kip") for leg in (1, 2, 3)]
    assert (demands, done.failed) == (near([100, 80, 30]), set())


@pytest.mark.parametrize(("sheet", "more"), [("ordinary_wall", ""), ("wall", "n_s = 4")])
def test_a_leg_of_two_thicknesses_is_checked_with_the_lesser_and_its_thick_part_needs_the_minimum(sheet, more):
    legs = '[[0, 0, 0, 80, 14], [0, 80, 0, 200, 10]], length_unit="in"'
    section = planar(shape=None, length=None, thickness=None, legs=legs)
    given = f"{section}; {FORCES}; V_uy = 150 kip; V_ux = 5 kip; h_w = 50 ft; h_u = 10 ft; horizontal_spacing = 12 in"
    done = runner(sheet, given)(more)
    assert done.ratio("legs[1].stepped.horizontal") == near(0.0025 / (0.4 / (14 * 12)))
    assert done.check("legs[1].plane.shear.strength").capacity.to("kip") == near(0.75 * (140 + 200) * 2)
    assert {"legs[1].plane.across.strength", "legs[1].stepped.thinnest.stability"} <= done.checks


def test_the_example_of_the_guide_passes():
    guide = (ROOT / "docs/guides/ordinary-walls.md").read_text(encoding="utf-8")
    results = run(re.search(r"````markdown\n(.*?)````", guide, re.DOTALL)[1], toml='[codes]\naci = "ACI 318-19"')
    assert (results.passed, results.notices) == (True, ())


def test_the_sheet_for_special_walls_leads_to_this_one():
    with pytest.raises(InputError, match="use aci318/ordinary_wall"):
        runner("wall", f"{planar()}; {FORCES}; h_w = 50 ft; h_u = 10 ft; horizontal_spacing = 12 in")(seismic=False)


def tied(bar="#7"):
    sizes = 'shape="rectangle", length=16 in, thickness=12 in, f_c=4 ksi, f_y=60 ksi, cover=1.5 in'
    return f"section = section({sizes}, bar={bar}, along=3, across=2, hoop=#3)"


column = runner("column", f"{tied()}; P_u = 10 kip; V_uy = 20 kip; h_u = 6 ft; hoop_spacing = 6 in")


@pytest.mark.parametrize(
    ("aci", "psi"), [("318-14", 126.49 * (1 + 10 / (2 * 192))), ("318-19", 126.49 + 10_000 / (6 * 192))]
)
def test_shear_of_a_column_with_axial_compression(aci, psi):
    done = column(aci=aci)
    assert (done.failed, done.warned) == (set(), set())
    assert done("y.V_c", "lb") == near(psi * 12 * 13.6875)
    assert done("y.V_s", "kip") == near(0.22 * 60 * 13.6875 / 6)
    assert done("x.V_s", "kip") == near(0.33 * 60 * 9.6875 / 6)  # the middle bars have a crosstie


def test_a_slender_column_takes_its_magnified_minimum_moment():
    done = column("h_u = 12 ft; P_u = 200 kip")
    # P_c = π² × 0.4 × 3605 ksi × 2304 in⁴ / (1.6 × 144² in²) = 988.3 kip, and e = 0.6 + 0.03 × 12 = 0.96 in.
    assert done("about_y.M_cmin", "kip-in") == near(200 * 0.96 / (1 - 200 / (0.75 * 988.3)))
    assert "about_y.stability" in column("h_u = 12 ft; P_u = 212 kip").failed  # 0.75 × 988.3 × (1 − 1 / 1.4) = 211.8


def test_a_column_carries_a_torsion_above_the_threshold_on_its_hoops():
    done = column("T_u = 100 kip-in; V_uy = 5 kip; hoop_spacing = 5 in")
    assert done.ratio("torsion.strength") == near(100 / (0.75 * 1.7 * 12.625 * 8.625 * 0.11 * 60 / 5))
    assert "torsion.strength" not in column("T_u = 30 kip-in").checks  # 0.75 × 63.2 psi × 192² / 56 = 31.2 kip-in


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("ratio", tied("#6"), tied("#5")),  # 1.92 in² is 1%
        ("ties.spacing", "V_uy = 0; hoop_spacing = 12 in", "V_uy = 0; hoop_spacing = 13 in"),
        ("y.spacing", "hoop_spacing = 6.8 in", "hoop_spacing = 6.9 in"),  # d / 2
        # 0.52 × (0.85 × 4 × 188.4 + 60 × 3.6) = 445.4 kip
        ("flexure", "P_u = 445 kip", "P_u = 446 kip"),
        ("biaxial_shear", "V_uy = 28 kip; V_ux = 28 kip", "V_uy = 31 kip; V_ux = 31 kip"),  # of 39.2 and 39.7 kip
    ],
)
def test_limits_of_a_column(check, passing, failing):
    assert_limit(column, check, passing, failing)


BARS = "bar_t = #7; n_t = 2; hoop = #4; s = 5 in; bar_l = #4; n_l = 4"
beam = runner("beam", f"h = 30 in; b_w = 12 in; l_n = 5 ft; V_u = 30 kip; f'_c = 4.9 ksi; f_y = 60 ksi; {BARS}")


def test_a_short_beam_is_checked_as_a_deep_one():
    done = beam()
    assert (done.failed, done.warned) == (set(), set())
    # d = 27.5625 in, and the bars are 25.125 in apart.
    assert done.ratio("deep_tie") == near(30 * 30 / 25.125 / (0.75 * 1.2 * 60))
    assert done.ratio("deep_shear") == near(30 / (0.75 * 0.7 * 12 * 27.5625))
    assert done("shear.phiV_n", "kip") == near(0.75 * (0.14 * 12 + 0.4 * 60 / 5) * 27.5625)
    assert "deep_tie" not in beam("l_n = 121 in; V_u = 10 kip").checks


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("deep_vertical", "s = 5.5 in", "s = 5.6 in"),  # d / 5
        ("deep_horizontal", "n_l = 4", "n_l = 3"),
        (
            "wall_length",
            "l_wall = 51 in",
            "l_wall = 50 in",
        ),  # 1.3 × 60,000 × 0.875 / (20 × 70) = 48.75 in, and the cover
    ],
)
def test_limits_of_a_beam(check, passing, failing):
    assert_limit(beam, check, passing, failing)
