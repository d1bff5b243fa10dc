import pytest

from calcpkg.errors import InputError
from tests.sheet_support import assert_limit, near, runner
from tests.support import run

BASE = (
    "P_u = 400 kip; L_x = 10 ft; L_y = 10 ft; h = 24 in; d = 20 in; c_x = 24 in; c_y = 24 in; bar_x = #8; s_x = 10 in;"
    "f'_c = 4900 psi; f_y = 60 ksi"
)
footing = runner("footing", BASE)  # the root of its concrete strength is 70 psi, and A_s = 9.48 in^2
dowels = runner(
    "footing_dowels",
    "P_u = 400 kip; c_x = 20 in; c_y = 20 in; h = 30 in; g_x = 4 ft; g_y = 4 ft; f'_c = 4900 psi; f_y = 60 ksi;"
    "dowel = #8; A_s = 3.16 in^2; s_dowel = 14 in; l_a = 25 in",
)
LIFTED = "P_u = 100 kip; M_uy = 390 kip-ft; f_D = 1"  # N = 130 kip at 3 ft, so 6 ft bear


@pytest.mark.parametrize(("moment", "axis", "at"), [("M_uy = 300", "x", 1), ("M_ux = -300", "y", -1)])
def test_a_moment_within_the_kern(moment, axis, at):
    done = footing(f"{moment} kip-ft")
    # The net pressure is 4 + 0.36 x ksf: 4.36 at the face, 4.96 at d from it, and 5.8 at the edge.
    assert done(f"{axis}.M_u", "kip-ft") == near(425.6)  # 10 x (4.36 x 16 / 2 + 1.44 x 16 / 3)
    assert done(f"{axis}.x_M", "ft") == near(at)
    assert done(f"{axis}.V_u", "kip") == near(125.53)  # 10 x 2.333 x 5.38
    # b = 44 in; V = 400 - 4 x 13.44; M = 300 - 0.36 x 3.667^4 / 12 = 294.58; J = 20 x 44^3 x 2 / 3 + 44 x 20^3 / 6
    assert done("punching.J_cx", "in^4") == near(1194453)
    assert done("punching.v_u", "psi") == near(124.40)  # 346.22 / 3520 + 0.4 x 3535 x 22 / J
    assert not done.failed | done.warned


def test_a_lifted_heel_hangs_from_the_column():
    done = footing(LIFTED)
    # q = 2 x 130 / 60 = 4.333 at the toe and 1.444 at the face: 10 x (1.444 x 8 + 2.889 x 16 / 3 - 0.3 x 8)
    assert done("x.M_u", "kip-ft") == near(245.63)
    # Plain concrete: 0.3 x 16 / 2 against 0.6 x 350 x 22^2 / 6 / 1000, and 0.3 x 4 against 0.6 x 93.33 x 22 x 12 / 1000
    assert [done.ratio("top_flexure"), done.ratio("top_shear")] == near([2.4 / 16.94, 1.2 / 14.784])


@pytest.mark.parametrize(
    ("aci", "changes", "strength"),
    [
        ("318-14", "", 252),  # 0.75 x 2 x 70 x 2400
        ("318-19", "", 159.34),  # 0.75 x 8 x 0.00395^(1/3) x 70 x 2400, with no size effect
        ("318-25", "", 252),
        ("318-19", "special = true", 127.47),  # 0.6 in place of 0.75
        ("318-19", "special = true; phi_v = 0.75", 159.34),
        ("318-14", "special = true", 252),
        ("318-19", "stirrup = #4; s_v = 10 in", 468),  # 252 + 0.75 x 2.4 x 60 x 2
        ("318M-14", "", 257.94),  # 0.17 sqrt(33.784 MPa) = 143.3 psi
        ("318M-19", "", 158.30),  # 0.66 in place of 8 x 0.08304
        ("318M-25", "", 257.94),
    ],
)
def test_one_way_shear_differs_by_edition(aci, changes, strength):
    assert footing(changes, aci)("x.phiV_n", "kip") == near(strength)


def test_a_column_at_an_edge_has_three_sides():
    done = footing("x_p = 4 ft; M_uy = -1600 kip-ft")  # the pressure is uniform
    assert (done["punching.position"], done("punching.b_o", "in")) == ("edge", near(112))  # 2 x 34 + 44
    assert done("punching.V_u", "kip") == near(358.44)  # 400 - 4 x 34 x 44 / 144
    assert done("x.M_u", "kip-ft") == near(1280)  # 4 x 10 x 8^2 / 2


def test_a_column_near_an_edge_also_gets_the_shorter_section():
    assert "local[the column, to the edge +x].strength" in footing("x_p = 3 ft; M_uy = -1200 kip-ft").checks


def test_a_wall_of_the_full_length_has_one_way_shear_alone():
    done = footing('member = "wall"; c_y = 10 ft; c_x = 12 in')
    assert [done("x.M_u", "kip-ft"), done("y.M_u", "kip-ft")] == near([405, 0])  # 4 x 10 x 4.5^2 / 2
    assert not done.failed
    assert not any("punching" in name for name in done.checks)


def test_the_short_bars_must_supply_the_central_band():
    # M = 400 / 10 x 4^2 / 2 = 320; A_s = 14.22 over 15 ft, a = 1.138: 0.9 x 14.22 x 60 x 19.43 / 12 = 1243.4
    # The band's factor is 2 x 1.5 / 2.5.
    assert footing("L_x = 15 ft").ratio("y.flexure") == near(1.2 * 320 / 1243.4)
    assert footing("L_x = 15 ft; banded = true").ratio("y.flexure") == near(320 / 1243.4)


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("x.flexure", "P_u = 1035 kip", "P_u = 1037 kip"),  # 828.9 kip-ft, and M = 0.8 P
        ("y.shear.strength", "P_u = 682 kip", "P_u = 684 kip"),  # V = 0.2333 P
        ("punching.strength", "P_u = 853 kip", "P_u = 855 kip"),  # 739.2 kip, and V = 0.8656 P
        ("x.minimum", "s_x = 18 in", "s_x = 18.5 in"),  # 5.184 in^2
        ("x.spacing", "s_x = 18 in", "s_x = 18.1 in"),
        ("x.clear_spacing", "s_x = 2 in", "s_x = 1.9 in"),
        ("x.section.strain", "", "bar_x = #14; s_x = 4 in"),
        ("x.development.length", "L_x = 82 in", "L_x = 81 in"),  # 25.71 in, and 3 in of cover
        ("x.development.length", "L_x = 70 in; hooked = true", "L_x = 70 in"),
        ("depth", "d = 6.1 in; h = 12 in", "d = 5.9 in; h = 12 in"),
        ("cover", "", "cover = 2.9 in"),
        ("concrete", "special = true; f'_c = 3 ksi", "special = true; f'_c = 2.9 ksi"),
        ("equilibrium", "M_ux = 2134 kip-ft", "M_ux = 2136 kip-ft"),  # (400 + 27) x 5
        ("top_bars", f"{LIFTED}; special = true; bar_top = #8; s_top = 12 in", f"{LIFTED}; special = true"),
        ("top_flexure", LIFTED, "P_u = -300 kip; q_s = 4 ksf"),
        ("top_shear", LIFTED, "P_u = -400 kip; q_s = 5 ksf"),
        ("x_top.flexure", *(f"P_u = -400 kip; q_s = 5 ksf; bar_top = {one}; s_top = 12 in" for one in ("#8", "#4"))),
        ("x.shear.spacing", *(f"P_u = 800 kip; stirrup = #5; s_v = {s} in" for s in (10, 11))),
        ("dowels.minimum", "dowel = #8; n_dowel = 4", "dowel = #7; n_dowel = 4"),  # 2.88 in^2
    ],
)
def test_each_check_from_both_sides(check, passing, failing):
    assert_limit(footing, check, passing, failing)


def test_the_2014_edition_stops_at_grade_80():
    assert "grade" in footing("f_y = 100 ksi", "318-14").failed


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("bearing", "P_u = 1206 kip", "P_u = 1207 kip"),  # 0.65 x (0.85 x 4.9 x 400 + 189.6)
        ("bearing", "P_u = 1700 kip; f_cm = 8 ksi", "P_u = 1700 kip; f_cm = 8 ksi; g_x = 4 in"),  # 1891, and 1639
        ("edge_bearing", *(f"f_cm = 8 ksi; g_x = 0 in; f_u = {f} ksi" for f in (3.01, 3.02))),  # 1206.1 / 400
        ("minimum", 'A_s = 0.61 in^2; member = "wall"', 'A_s = 0.59 in^2; member = "wall"'),
        ("friction.strength", "V_u = 85 kip", "V_u = 86 kip"),  # 0.75 x 0.6 x 189.6
        ("friction.tension", "P_u = -170 kip", "P_u = -171 kip"),  # 0.9 x 189.6
        ("compression_length", "l_a = 18.1 in", "l_a = 17.9 in"),  # 0.0003 x 60000
        ("anchorage.length", *(f'special = true; h = 6 ft; dowel_end = "straight"; l_a = {n} in' for n in (54, 53))),
        ("hooks", "special = true", 'special = true; dowel_end = "straight"'),
    ],
)
def test_each_check_of_the_dowels_from_both_sides(check, passing, failing):
    assert_limit(dowels, check, passing, failing)


@pytest.mark.parametrize(
    ("changes", "message"),
    [("n_x = 9", "either s_x or n_x"), ("d = 22 in", "effective depth"), ("x_p = 5 ft", "x_p"), ("s_v = 9 in", "both")],
)
def test_inputs_that_cannot_be_true_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        footing(changes)


def test_a_schedule_gives_each_footing_what_it_gets_alone():
    lines = "\n".join(item.strip() for item in BASE.split(";")[1:])
    results = run(
        '```calc\nrows = table(mark=["A", "A", "B", "B", "C"], P_u=[400, 100, 100, 50, 400] * 1 kip,'
        " M_uy=[0, 0, 390, 0, 300] * 1 kip-ft, f_D=1)\n```\n"
        f"```calc s use aci318/footing for rows by mark\n{lines}\n```\n",
        None,
        '[codes]\naci = "ACI 318-19"',
    )
    assert [results.checks[f"s[{mark}].x.flexure"].ratio * 828.92 for mark in "ABC"] == near([320, 245.63, 425.6])
