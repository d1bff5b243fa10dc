"""The sheets for diaphragms, collectors and shear friction, on plain numbers."""

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import near, runner
from tests.support import ROOT, run, value

forces = runner(
    "asce7/diaphragm_forces",
    'S_DS = 1; I_e = 1; SDC = "D"; Omega_0 = 2.5; w_x = [1000 kip, 1000 kip]; F_x = [20 kip, 100 kip]',
)
SLAB = 'SDC = "D"; h = 8 in; f\'_c = 4.9 ksi; f_y = 60 ksi'  # the root of f'c is 70 psi
slab = runner(
    "diaphragm", f"{SLAB}; V_u = 200 kip; M_u = 3600 kip-ft; B = 50 ft; bar_t = #4; s_t = 12 in; bar_c = #7; n_c = 4"
)
collector = runner("collector", f"{SLAB}; Q_E = 40 kip; Omega_0 = 2.5; b = 24 in; bar_l = #7; n_l = 4")
friction = runner("shear_friction", "f'_c = 4 ksi; f_y = 60 ksi; A_c = 400 in^2; A_vf = 3 in^2; V_u = 90 kip")
beam = runner("diaphragm_beam", "F_u = 200 kip; L = 100 ft")
# A beam whose stress of 700 / 256 = 2.73 ksi is over half of f'c. Its hoops need 0.09 × 4 × 13 × 4.9 / 60 = 0.382 in².
CONFINED = (
    "Q_E = 280 kip; b = 16 in; h = 16 in; cover = 1.5 in; bar_l = #14; n_l = 6; n_layers = 2; hoop = #4; s = 4 in"
)


def test_the_minimum_force_takes_the_increase_and_no_overstrength():
    # F_p is 60 and 100 kip, under the minimum of 200. 2.5 × 100 = 1.25 × 200 = 250.
    regular, unknown = forces("k_collector = 1"), forces()
    assert regular("F_d", "kip") == regular("F_j", "kip") == near([200, 200])
    assert regular("F_c", "kip") == near([200, 250])
    assert unknown("F_j", "kip") == unknown("F_c", "kip") == near([250, 250])


def test_the_maximum_limits_neither_the_analysis_nor_the_collectors():
    done = forces("F_x = [100 kip, 900 kip]")  # F_p is 500 and 900 kip
    assert done("F_px", "kip") == near([400, 400])
    assert done("F_d", "kip") == near([400, 900])
    assert done("F_c", "kip") == near([1250, 2250])
    assert "maximum" in done.unconfirmed


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ("", (200 + 130, 250 + 162.5, 250 + 250)),
        ("offset = true", (200 + 250, 250 + 250, 250 + 250)),
        ('SDC = "B"', (300, 300, 300)),
    ],
)
def test_a_transfer_force_takes_redundancy_or_overstrength(changes, expected):
    done = forces(f"F_t = [-100 kip, 0 kip]; {changes}")
    assert [done(name, "kip")[0] for name in ("F_ud", "F_uj", "F_uc")] == near(expected)


@pytest.mark.parametrize(
    ("changes", "R", "V", "M"),
    [
        ("", [100, 100], 100, 2500),  # F L / 8
        ("x_w = [40 ft, 60 ft]", [100, 100], 80, 1600),  # cantilevers: 2 × 40² / 2
        ("x_w = 30 ft", 200, 140, 4900),  # the longer cantilever: 2 × 70² / 2
        ("x_w = [0 ft, 50 ft, 100 ft]; k_w = [1, 2, 1]", [50, 100, 50], 50, 625),  # two simple spans
        # The load runs from 1.4 to 2.6 kip/ft. At zero shear, M is 90 × 52.48 − 0.7 × 52.48² − 0.002 × 52.48³.
        ("e = 5 ft", [90, 110], 110, 2506.2),
        ("R_w = [90 kip, 110 kip]", [90, 110], 110, 2506.2),
    ],
)
def test_the_beam_follows_statics(changes, R, V, M):
    done = beam(changes)
    assert (done("R_u", "kip"), done("V_u", "kip"), done("M_u", "kip-ft")) == (near(R), near(V), near(M))


def test_a_collector_between_two_walls():
    # The slab gives 1 kip/ft. The first wall takes 25 kip and the second 75, so at 70 ft the force is 70 − 25.
    line = runner("collector_line", "R_u = 100 kip; B = 100 ft; x_1 = [0 ft, 70 ft]; l_w = [10 ft, 30 ft]")
    assert line()("Q_E", "kip") == near(45)
    with pytest.raises(InputError, match="follow each other"):
        line("x_1 = [65 ft, 70 ft]")


@pytest.mark.parametrize("aci", ["318-14", "318-19", "318-25"])
def test_the_strength_of_a_slab_with_an_opening(aci):
    done = slab("B_n = 40 ft; l_o = 9 ft", aci)
    assert done("phiV_n", "kip") == near(0.6 * 3840 * (0.140 + 0.125))
    assert done("T_u", "kip") == near(3600 / 45 + 200 * 9 / (2 * 36))
    assert not done.failed and not done.warned


def test_a_metric_slab_takes_the_metric_coefficients():
    done = slab("h = 200 mm; B = 10 m; f'_c = 25 MPa; f_y = 420 MPa; bar_t =; s_t =; phi = 0.75", "318M-19")
    assert (done("phiV_n", "kN"), done("V_n_max", "kN")) == near((0.75 * 0.17 * 5 * 2000, 0.66 * 5 * 2000))


def test_the_strength_of_a_collector():
    plain, confined = collector(), collector(CONFINED)
    assert (plain("T_u", "kip"), plain("phiT_n", "kip")) == near((100, 0.9 * 2.4 * 60))
    assert plain("phiP_n", "kip") == near(0.52 * 0.85 * 4.9 * 189.6)
    assert confined("phiP_n", "kip") == near(0.52 * (0.85 * 4.9 * 242.5 + 60 * 13.5))
    assert confined.ratio("confinement_width") == near(0.3822 / 0.4)
    assert not plain.failed | confined.failed
    assert collector('SDC = "B"')("T_u", "kip") == near(40)


@pytest.mark.parametrize(
    ("changes", "aci", "V_n"),
    [
        ('joint = "monolithic"; f_y = 80 ksi', "318-19", 1.4 * 180),
        ('joint = "steel"; lambda = 0.9', "318-19", 0.7 * 0.85 * 180),
        ('joint = "smooth"; lambda = 0.75', "318-19", 0.6 * 0.75 * 180),
        ('joint = "smooth"; lambda = 0.75', "318-25", 0.6 * 180),
        ("N_u = -54 kip", "318-14", 120),  # the tension uses 1 in²
        ("alpha = 60 deg; N_u = 20 kip", "318-25", 180 * (0.86603 + 0.5) + 20),
    ],
)
def test_the_strength_in_shear_friction(changes, aci, V_n):
    assert friction(changes, aci)("V_n", "kip") == near(V_n)


@pytest.mark.parametrize(
    ("sheet", "changes", "failed"),
    [
        (slab, "V_u = -770 kip", "shear"),  # 0.6 × 4800 × 0.265 = 763
        (slab, "V_u = 1620 kip; bar_t = #8; s_t = 6 in", "shear_limit"),  # 0.6 × 4800 × 0.56 = 1613
        (slab, "M_u = 5900 kip-ft", "chord"),  # 129.6 × 45 = 5832
        (slab, "B_n = 40 ft; l_o = 9 ft; n_o = 1; bar_o = #6", "opening"),  # 25 kip against 23.8
        (slab, "M_u = 165000 kip-ft; bar_c = #18; n_c = 20", "compression"),  # a = 122 in
        (slab, "d = 37 ft", "chord_place"),
        (slab, "s_t = 14 in", "minimum"),
        (slab, "s_t = 19 in; rho_g = 0.002", "spacing"),
        (slab, "h = 2.4 in; topping = true", "thickness"),
        (collector, "Q_E = 52 kip", "tension"),
        (collector, "Q_E = 52 kip; f_y = 80 ksi", "mean_stress"),
        (collector, 'SDC = "C"; Q_E = 166 kip; bar_l = #11; n_l = 5', "compression"),  # 415 against 399 kip
        (collector, "Q_E =; P_u = 190 kip; n_l = 6", "unconfined"),  # over 0.2 × 4.9 × 192 = 188 kip
        (collector, "b = 10 in", "splices"),
        (collector, "n_layers = 2", "splices"),
        (collector, 'SDC = "C"; n_l = 13', "fit"),
        (collector, "l_a = 36 in", "length"),  # 60000 × 0.875 / (20 × 70) = 37.5 in
        (collector, f"{CONFINED}; s = 4.5 in; n_h = 3", "confinement_width"),
        (collector, f"{CONFINED}; s = 4.5 in; n_v = 3", "confinement_depth"),
        (collector, f"{CONFINED}; hoop = #5; s = 5.5 in", "hoop_spacing"),
        (collector, f"{CONFINED}; b = 20 in; h = 13 in; hoop = #5", "supported_bars"),
        (collector, f"{CONFINED}; Q_E = 100 kip; s = 17 in", "tie_spacing"),
        (friction, "V_u = -136 kip", "strength"),
        (friction, "V_u = 241 kip; A_vf = 6 in^2", "upper_limit"),  # 0.75 × 0.8 × 400
        (friction, "V_u = 0 kip; N_u = -163 kip", "tension"),
    ],
)
def test_each_check_fails_by_itself(sheet, changes, failed):
    assert sheet(changes).failed == {failed}


def test_the_example_of_the_guide():
    example = (ROOT / "docs/guides/diaphragms.md").read_text(encoding="utf-8").split("````markdown")[2].split("````")[0]
    results = run(example, toml='[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-22"')
    assert all(check.passed for check in results.checks.values()) and not results.notices
    assert value(results, "strut.T_u", "kip") == near(2.5 * 160 / 2 / 2)
