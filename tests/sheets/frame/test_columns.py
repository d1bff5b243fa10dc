"""Live load reduction, sway, round columns and columns outside the seismic system."""

import pytest

from tests.sheet_support import near, runner

STEEL = "f_c=5 ksi, f_y=60 ksi, cover=1.5 in"


def square(bar="#8", hoop="#4", steel=STEEL):
    return f'section = section(shape="rectangle", length=20 in, thickness=20 in, {steel}, bar={bar}, along=3, across=3, hoop={hoop})'  # noqa: E501


def circle(count=8, hoop="#4", ties="spiral"):
    return (
        f'section = section(shape="circle", diameter=20 in, {STEEL}, bar=#9, count={count}, hoop={hoop}, ties="{ties}")'
    )


live = runner("asce7/live_load", "L_o = 50 psf; A_T = 3600 ft^2; K_LL = 4; n_floors = 3")
slender = runner("column_slenderness", "h = 20 in; b = 20 in; h_u = 16 ft; f'_c = 4.9 ksi; P_u = 600 kip")
gravity = runner("gravity_column", f"{square()}; P_u = 400 kip; h_u = 12 ft; hoop_spacing = 3.5 in")
ELASTIC = "M_dx = 50 kip-ft; M_dy = 0 kip-ft; V_dy = 8 kip; V_dx = 0 kip"


@pytest.mark.parametrize(
    ("changes", "k_L"),
    [
        ("", 0.4),  # 0.25 + 15 / 120 = 0.375
        ("n_floors = 1", 0.5),
        ("K_LL = 1", 0.5),  # 0.25 + 15 / 60
        ("A_T = 99 ft^2", 1),
        ("L_o = 125 psf", 0.8),
        ('occupancy = "garage"; n_floors = 1', 1),
        ('occupancy = "assembly"', 1),
        ("K_LL = 1; l_span = 20 ft", 0.86237),  # 0.25 + 15 / √600
    ],
)
def test_the_reduction_of_live_load(changes, k_L):
    assert live(changes)["k_L"] == near(k_L)


def test_the_effective_length_factors_meet_the_known_ends_of_the_charts():
    done = runner("effective_length")("psi_A = 0; psi_B = 1000")  # fixed and pinned: π / 4.493, and 2
    assert (done["k_ns"], done["k_s"]) == pytest.approx((0.699, 2), rel=3e-3)


def test_the_far_end_sets_the_limit_on_slenderness_and_the_moment_gradient():
    # klu/r = 33.3. Pc = π² × 0.4 × 3990 × 13333 / (1.6 × 192²) = 3560.8 kip, and 1 − 600 / 2670.6 = 0.77533.
    assert slender("M_u = 100 kip-ft; M_f = -50 kip-ft")("M_c", "kip-ft") == near(100)
    assert slender("M_u = -80 kip-ft; M_f = -100 kip-ft")("M_c", "kip-ft") == near(100 * 0.92 / 0.77533)


def test_sway_magnifies_its_own_moment_and_the_whole_is_limited():
    sway = runner("column_sway", "SigmaP_u = 9000 kip; Delta_o = 0.4 in; V_us = 100 kip; l_c = 15 ft")
    assert sway()["delta_s"] == near(1.25)  # Q = 9000 × 0.4 / (100 × 180) = 0.2
    assert sway("Delta_o = 0.7 in").failed == {"stability"}
    column = runner("column", f"{square()}; P_u = 100 kip; h_u = 8 ft; hoop_spacing = 8 in; M_ux = 20 kip-ft")
    done = column("M_sx = 80 kip-ft; delta_sx = 1.25")
    assert done("about_x.M_c", "kip-ft") == near(120) and not done.failed
    assert column("M_sx = 80 kip-ft; delta_sx = 1.55").failed == {"about_x.second_order"}


def test_a_round_column_takes_the_resultant_shear_and_its_spiral_is_checked():
    done = gravity(f"{circle()}; hoop_spacing = 3 in; V_ux = 30 kip; V_uy = 40 kip")
    assert done("column.spiral.rho_s") == near(0.015225)  # 4 × 0.2 × 16.5 / (17² × 3)
    # 0.75 × ((2 × 70.71 + 400000 / (6 × 314.16)) × 320, at most 5 × 70.71 × 320, + 0.4 × 60000 × 16 / 3)
    assert done.ratio("column.x.strength") == near(50 / (0.75 * (113.14 + 128)))
    assert not done.failed


def test_a_column_that_yields_carries_the_shear_of_its_hinges():
    done = gravity()
    # Vc = 2 × 70.71 × 20 × 16 = 45.25 kip, and Vs = 0.6 × 60 × 16 / 3.5 = 164.57 kip.
    V_e = 2 * done("drift.hinges_x.M_pr1", "kip-ft") / 12
    assert done.ratio("drift.x.shear") == near(V_e / (0.75 * 209.83))
    assert not done.failed and not done.warned


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        # 0.3 × (400 / 289 − 1) × 5 / 60 × 17 = 0.163 in² for each inch of spacing, against 0.6 in²
        ("hoop_spacing = 3.8 in", {"drift.confinement.area_1", "drift.confinement.area_2"}),
        ('hoop_spacing = 12 in; SDC = "C"', set()),
        ("mid_spacing = 6 in", set()),
        ("mid_spacing = 6.5 in", {"drift.spacing"}),
        ("h_u = 5 ft", {"drift.x.shear", "drift.y.shear", "drift.bond"}),
        ("h_u = 5 ft; V_b = 60 kip", {"drift.bond"}),
        ("h_u = 5.9 ft; mid_spacing = 6 in; P_u = 110 kip", {"drift.middle_shear"}),
        (
            "P_u = 700 kip; hoop_spacing = 2.5 in; ties_across = 0",
            {"drift.held_spacing", "drift.confinement.area_1", "column.ties.support"},
        ),
        ("P_u = [400 kip, 900 kip]; seismic = [true, false]", set()),
        (f"{square('#18', '#5')}; V_b = 60 kip; h_u = 15 ft", {"drift.ratio"}),
        (f"{ELASTIC}; hoop_spacing = 6 in", set()),
        (f"{ELASTIC}; hoop_spacing = 6.5 in", {"drift.spacing"}),
        (
            f"{ELASTIC}; hoop_spacing = 4 in; M_dx = 400 kip-ft",
            {"drift.confinement.area_1", "drift.confinement.area_2"},
        ),
        # 0.35 Po = 0.35 × (4.25 × 393.7 + 60 × 6.32) = 718 kip. Half of the confinement is 0.49 in² at 6 in.
        (
            f"{ELASTIC}; {square(hoop='#3')}; hoop_spacing = 6 in; P_u = 730 kip; V_b = 50 kip",
            {"drift.half_confinement"},
        ),
        (f"{circle()}; hoop_spacing = 3.3 in", {"column.spiral.volume", "drift.volume"}),  # 0.01441 is required
        (f"{circle(hoop='#5')}; hoop_spacing = 3.7 in", {"column.spiral.spacing"}),
        (f"{circle()}; hoop_spacing = 1.4 in", {"column.spiral.clear_spacing"}),
        (f"{circle(5)}; hoop_spacing = 3 in", {"column.spiral.bars", "drift.bars"}),
        (f"{circle(hoop='#6', ties='tied')}; hoop_spacing = 5.5 in", {"drift.end_spacing"}),
    ],
)
def test_each_limit(changes, failed):
    assert gravity(changes).failed == failed


def test_the_editions():
    assert "drift.bond" not in gravity(aci="318-25").checks | gravity(aci="318-14").checks
    assert "drift.grade" in gravity(square(steel="f_c=6 ksi, f_y=100 ksi, cover=1.5 in")).failed
