"""What ACI 318-25 changes in the concrete sheets. Expected values are worked by hand, with √6400 = 80."""

from functools import partial

import pytest

from calcpkg.errors import InputError
from tests.docs.test_manual import blocks
from tests.sheet_support import assert_limit, near
from tests.sheet_support import runner as any_edition
from tests.sheets.properties.designs import DESIGNS
from tests.sheets.walls.support import BASE, ENDS, C, T, shape
from tests.sheets.walls.test_legs import UNEQUAL
from tests.support import ROOT, run

runner = partial(any_edition, aci="318-25")

demand = runner("wall_design_shear", "V_u = 500 kip; h_wcs = 184 ft; l_w = 20 ft; h_n = 184 ft")
PROBABLE = 'overstrength = "probable"; M_u = [10000, 100] * 1 kip-ft; V_u = [500, 5] * 1 kip; M_pr = 12000 kip-ft'


@pytest.mark.parametrize(
    ("changes", "k_v"),
    [
        ("", 1.9678),  # 1.5 (0.8 + 0.09 x 5.6877)
        ("h_wcs = 100 ft; h_n = 100 ft", 1.8266),  # 1.5 (0.8 + 0.09 x 4.6416)
        ("h_wcs = 40 ft; h_n = 1000 ft", 2.55),  # the building's height counts, and not the wall's
        ("h_wcs = 39.9 ft", 1.4975),  # 1 + 0.5 x 0.995, with no dynamic part
        ("h_wcs = 15 ft", 1),
        ("h_wcs = 8 ft; l_w = 4 ft; h_n = 8 ft", 1.5),  # 0.8 + 0.18 is below 1
        ("Omega_v = 3", 3.9357),  # no upper limit
        ("Omega_v = 1.2", 1.9678),  # no less than the table's
        ('overstrength = "probable"; Omega_v = 1.2', 1.5743),
        (PROBABLE, 1.5743),  # 12000 / 10000; the small moment does not count
        ('overstrength = "system"; Omega_0 = 2.5', 2.5),
    ],
)
def test_the_amplification(changes, k_v):
    done = demand(changes)
    assert (done("k_v"), done.warned) == (near(k_v), set())


def test_the_metric_amplification():
    done = demand("h_wcs = 64 m; h_n = 64 m", "318M-25")
    assert done("k_v") == near(1.5 * (0.8 + 0.134 * 4))
    assert "0.134" in done.unconfirmed


def test_only_the_earthquake_part_is_amplified():
    assert demand("V_Eh = -400 kip")("V_e", "kip") == near(100 + 1.9678 * 400)
    assert demand()("V_e", "kip") == near(1.9678 * 500)
    assert demand("V_Eh = 4 kip").warned == {"earthquake_part"}


def test_the_height_of_the_building():
    assert "h_n is not given" in demand("h_n =").unchecked
    assert demand("h_n =")("k_v") == near(1.9678)
    assert demand("h_n = 100 ft").warned == {"structural_height"}


def test_the_amplification_under_318_19():
    assert demand('amplification = "ACI 318-25"; V_Eh = 400 kip', "318-19")("V_e", "kip") == near(100 + 1.9678 * 400)
    assert demand("n_s = 18; Omega_v = 1.5; V_Eh = 400 kip", "318-19")("V_e", "kip") == near(2.7 * 500)
    with pytest.raises(InputError, match="can replace only"):
        demand('amplification = "ACI 318-25"', "318-14")
    with pytest.raises(InputError, match="belongs to the amplification"):
        demand('overstrength = "system"; Omega_0 = 2.5', "318-19")


shear = runner(
    "wall_shear",
    "V_e = 500 kip; l_w = 200 in; b_w = 10 in; h_w = 400 in; f'_c = 6400 psi; f_yt = 60 ksi; bar_t = #4; s_t = 10 in",
)


@pytest.mark.parametrize(
    ("changes", "V_n_all"),
    [
        ("", 1280),  # 8 x 80 x 2000
        ("t_cf = 10 in; b_cf = 20 in", 1280),  # 0.7 x 1.15² is below 1
        ("t_cf = 10 in; b_cf = 40 in", 1400),  # 0.7 x 1.25² = 1.09375
        ("t_cf = 10 in; b_cf = 90 in", 1536),  # 1.2 at most
        ("f'_c = 14400 psi", 1752.7),  # √12000 = 109.54
    ],
)
def test_the_upper_limits_on_shear(changes, V_n_all):
    done = shear(changes)
    assert (done("V_n_all", "kip"), done("V_n_max", "kip")) == near((V_n_all, 1.25 * V_n_all))


@pytest.mark.parametrize(
    ("changes", "phi"),
    [("Omega_v = 1.5", 0.75), ("Omega_v = 1.4", 0.6), ("displacement_method = true", 0.6), ("V_Mn = 700 kip", 0.75)],
)
def test_the_overstrength_and_not_the_displacement_sets_phi_for_shear(changes, phi):
    assert shear(changes)("phi") == phi


def test_the_limit_that_segments_share():
    shared = runner("shared_shear", "V_u = [500, 300] * 1 kip; k_v = 2; A_cv = [2000, 1000] * 1 in^2; f'_c = 6400 psi")
    done = shared("V_Eh = [400, 300] * 1 kip; alpha_sh = [1.2, 1]")
    assert (done("V_sum", "kip"), done("phiV_max", "kip")) == near((1500, 0.6 * 0.64 * 3400))


# At 120 ft, k_v = 1.5 (0.8 + 0.09 x 4.9324) = 1.8659.
wall = runner("wall", f"{shape('rectangle', ENDS)}; {BASE}; h_n = 120 ft")


def test_a_wall_takes_the_earthquake_part_of_its_shear_and_torsion():
    along_x = "M_uy = [3000, -3000] * 1 kip-ft; V_ux = 200 kip; T_u = 2240 kip-in; V_Ehx = 100 kip; T_Eh = 1120 kip-in"
    done = wall(f"{C}; {along_x}; V_Ehy = 250 kip")
    assert done("y.V_e", "kip") == near([300 + 0.8659 * 250] * 2)
    # The flanges are 224 in apart: each has 100 + 10 kip, of which 50 + 5 is amplified.
    assert (done("x.V_ew", "kip"), done("x.V_e", "kip")) == near((110 + 0.8659 * 55, 200 + 0.8659 * 100))
    # 0.7 (1 + 120 x 16 / 3840)² is above 1.2. Along x, one edge has no flange.
    assert (done("y.alpha_sh"), done("x.alpha_sh"), done("y.phi")) == (1.2, 1, 0.75)


def test_an_earthquake_part_without_its_force_is_warned_of():
    assert wall("T_Eh = 100 kip-ft").warned == {"earthquake_part"}
    assert wall("V_Ehy = 300 kip; V_Ehx = 0 kip").warned == set()


def test_a_barbell_has_a_flange_factor():
    barbell = shape("barbell", ENDS, "width=32 in")
    assert wall(barbell)("y.alpha_sh") == near(1.09375)  # 0.7 (1 + 32 x 30 / 3840)²


def test_a_wall_under_318_19_takes_the_new_amplification_and_hands_it_up():
    done = wall('amplification = "ACI 318-25"', "318-19")
    assert (done("y.k_v"), done("Omega_vx"), done("Omega_vy")) == near((1.8659, 1.5, 1.5))


def test_each_of_unequal_legs_takes_its_share_of_the_earthquake_part():
    ratios = [wall(f"{UNEQUAL}; {part}").ratio("legs[1].plane.shear.strength") for part in ("", "V_Ehy = 150 kip")]
    assert ratios[1] / ratios[0] == near((1 + 0.8659 / 2) / 1.8659)


def test_a_wall_pier_is_not_amplified():
    pier = shape("rectangle", size="length=48 in, thickness=12 in")
    forces = "P_u = 100 kip; M_ux = [200, -200] * 1 kip-ft; V_uy = [40, -40] * 1 kip"
    done = wall(f"{pier}; {forces}; h_o = 9 ft; hoop_spacing =; Omega_0 = 2.5")
    assert (done("y.k_v"), done("y.pier.V_e", "kip")) == near((1, 100))


def test_sliding_counts_the_axial_load_of_each_combination():
    assert wall()("y.N_u", "kip") == near([2500, 800])
    assert wall("", "318-19")("y.N_u", "kip") == near([800, 800])


def test_a_smooth_joint_has_no_lightweight_factor():
    joint = "V_e = 500 kip; A_vf = 20 in^2; A_c = 2000 in^2; f'_c = 4 ksi; f_y = 60 ksi; lambda = 0.75"
    sliding = runner("wall_sliding", joint)
    assert (sliding('joint = "smooth"')("mu"), sliding()("mu")) == near((0.6, 0.75))


@pytest.mark.parametrize(("P_u", "V_c"), [("0 kip", 160), ("-0.001 kip", 128)])
def test_one_way_shear_has_a_minimum_except_in_tension(P_u, V_c):
    # The ratio is 0.001, so the formula gives 8 x 0.1 x 80 = 64 psi, and the minimum is 80 psi.
    across = runner("wall_shear_across", "l_w = 200 in; d = 10 in; A_s = 2 in^2; A_g = 2400 in^2; f'_c = 6400 psi")
    assert across(f"V_u = 100 kip; P_u = {P_u}")("V_c", "kip") == near(V_c)


def test_a_hoop_leg_is_limited_by_the_core():
    # The leg is 30 - 3 = 27 in, the core 16 - 3 = 13 in wide, and the zone 16 in.
    zone = f'zone = cage({shape("rectangle", ENDS).partition("= ")[2]}, "end", spacing=4 in)'
    element = runner("boundary_element", zone)
    assert (element().ratio("hoop_leg"), element("", "318-19").ratio("hoop_leg")) == near((27 / 26, 27 / 32))
    assert "hoop_leg" not in element("long_hoops = true").checks


def test_the_limit_on_hoop_legs_is_waived_in_a_stocky_wall_with_little_drift():
    # √(240 c / 40) is under 16 in while c is under 42.7 in. 0.012 x 1440 in = 17.28 in.
    light, deep = wall("delta_uy = 17 in; P_u = 1500 kip"), wall("delta_uy = 17 in")
    assert light("y.positive.c", "in") < 42.7 < deep("y.positive.c", "in")
    assert "ends.hoop_leg" in deep.failed - light.checks
    assert "ends.hoop_leg" in wall("delta_uy = 17.5 in; P_u = 1500 kip").failed


def test_ties_at_a_flange_are_listed():
    assert "18.10.6.5(b)" in wall(T).unchecked


BAR = "size = #8; f'_c = 6400 psi; f_y = 60 ksi; c_c = 2 in; s_b = 6 in"
SI_BAR = "size = bar(25 mm); f'_c = 25 MPa; f_y = 420 MPa; c_c = 50 mm; s_b = 150 mm"


@pytest.mark.parametrize(
    ("end", "changes", "aci", "length"),
    [
        ("hooked", "", "318-25", 15),  # 60000 / (50 x 80)
        ("hooked", "size = #11", "318-25", 24.3225),  # 15 x 1.15 x 1.41
        ("hooked", "size = #14; confined = true", "318-25", 33.0135),  # 15 x 1.3 x 1.693
        ("hooked", "size = #18", "318-25", 50.7825),  # 15 x 1.5 x 2.257
        ("hooked", "c_c = 2.5 in; c_t = 2 in; confined = true; epoxy = true", "318-25", 10.08),  # 15 x 0.56 x 1.2
        ("hooked", SI_BAR, "318M-25", 500 / 25.4),  # 420 x 25 / (4.2 x 5)
        ("hooked", "size = #3; k_y = 1.25", "318-25", 7.03125),  # 1.25 x 5.625, and not 1.25 x 6
        ("headed", "", "318-25", 10.4167),  # 60000 x 1.25 / (90 x 80)
        ("straight", "size = #3; k_y = 1.25", "318-25", 14.0625),  # 1.25 x 11.25, and not 1.25 x 12
        ("straight", "f_y = 80 ksi", "318-25", 57.5),  # 80000 x 1.15 / (20 x 80)
    ],
)
def test_development(end, changes, aci, length):
    assert runner(f"development_{end}", BAR)(changes, aci)("l_req", "in") == near(length)


@pytest.mark.parametrize(
    ("f_y", "aci", "s_max"), [(60, "318-25", 6), (80, "318-25", 5), (100, "318-25", 4), (80, "318-19", 6)]
)
def test_the_hoops_of_a_diagonal_beam_go_by_the_grade(f_y, aci, s_max):
    beam = "h = 48 in; b_w = 18 in; l_n = 72 in; V_u = 200 kip; f'_c = 6400 psi; bar_d = #8; n_d = 6; bar_l = #4"
    done = runner("coupling_beam", f"{beam}; hoop = #4; s = 3 in; n_v = 1; n_h = 5")(f"f_y = {f_y} ksi", aci)
    assert done("hoops.s_max", "in") == near(s_max)


def test_a_beam_under_axial_force_has_the_cap_on_phi():
    # k = 57.8 kip/in and c_b = 15.980 in, so the balanced force is 923.6 - 120 = 803.6 kip, and 0.1 f'c Ag = 240 kip.
    # At Pn = 260 kip the cap is 0.9 - 0.25 x 20 / 563.6 = 0.89113.
    beam = "h = 30 in; b_w = 20 in; f'_c = 4 ksi; f_y = 60 ksi; A_s = 2 in^2; d = 27 in; A'_s = 0 in^2; d' = 3 in"
    flexure = runner("beam_flexure", f"{beam}; P_u = {0.89113 * 260} kip")
    assert (flexure()("phi"), flexure("", "318-19")("phi")) == near((0.89113, 0.9))


group = runner("coupling_redistribution", "l_n = 6 ft; h = 3 ft; V_u = [100, -150, 110] * 1 kip; V_r = 120.1 kip")
holes = runner(
    "coupling_beam_holes",
    "h = 48 in; l_n = 96 in; alpha = 20 deg; h_d = 4 in; d_o = 4 in; x_o = 48 in; y_o = 40 in",
)
TWO = "x_o = [44, {}] * 1 in"


@pytest.mark.parametrize(
    ("sheet", "check", "passing", "failing"),
    [
        (group, "span", "", "h = 37 in"),
        (group, "each", "", "V_r = [130, 119, 130] * 1 kip"),
        (group, "group", "V_r = [120, 121, 120] * 1 kip", "V_r = [119, 121, 119] * 1 kip"),
        (holes, "count", TWO.format(60), "x_o = [30, 48, 60] * 1 in"),
        (holes, "diameter", "d_o = 7.9 in", "d_o = 8.1 in"),
        (holes, "ends", "x_o = 81.9 in", "x_o = 82.1 in"),
        (holes, "faces", "y_o = 6.1 in", "y_o = 5.9 in"),
        (holes, "diagonals", "y_o = 30.4 in", "y_o = 30.3 in"),  # 24 + 6 / cos 20° = 30.385
        (holes, "diagonals", "y_o = 24 in; x_o = 30.4 in", "y_o = 24 in; x_o = 30.5 in"),  # 48 - 6 / sin 20° = 30.457
        (holes, "apart", TWO.format(52.1), TWO.format(51.9)),
    ],
)
def test_the_new_limits_on_coupling_beams(sheet, check, passing, failing):
    assert_limit(sheet, check, passing, failing)


def test_an_earlier_edition_has_no_redistribution():
    with pytest.raises(InputError, match="not written for ACI 318-19"):
        group("", "318-19")


def test_a_copy_from_before_the_edition_refuses_it():
    copy = (ROOT / "tests/formats/format_1/sheets/aci318/wall_plane.md").read_bytes()
    with pytest.raises(InputError, match="aci318/wall_plane is not written for ACI 318-25"):
        wall(files={"sheets/aci318/wall_plane.md": copy})


def test_a_schedule_gives_each_wall_its_own_amplification():
    table = "pier,h_w [ft],V_Ehy [kip]\nA,120,300\nB,30,150\nC,15,300\n"
    lines = "\n".join(one.strip() for one in f"{shape('rectangle', ENDS)}; {BASE}".split(";") if "h_w" not in one)
    text = f'```calc s use aci318/wall for read_table("data/t.csv")\n{lines.replace("n_s = 12", "h_n = 120 ft")}\n```'
    text = text.replace("delta_ux = 14 in\ndelta_uy = 14 in\n", "")
    results = run(text, {"data/t.csv": table}, '[codes]\naci = "ACI 318-25"')
    demands = [results.checks[f"s[{pier}].y.shear.strength"].demand.si / 4448.2216 for pier in "ABC"]
    assert demands == near([1.8659 * 300, 300 + 0.25 * 150, 300])


def test_the_sound_design_of_every_sheet_stays_sound_but_for_its_hoop_legs():
    first = {design.sheet: design for design in reversed(DESIGNS) if design.sheet.startswith("aci318/")}
    for design in first.values():
        results = design.run("ACI 318-25")
        assert [str(notice) for notice in results.notices] == [], design
        assert {name.rpartition(".")[2] for name, one in results.checks.items() if not one.passed} <= {"hoop_leg"}


def test_the_blocks_of_the_guide_pass():
    results = run("\n".join(blocks("docs/guides/aci-318-25.md", "markdown")), None, '[codes]\naci = "ACI 318-25"')
    assert results.checks["shared.group"].ratio == near(350 / 360)
    assert results.passed
