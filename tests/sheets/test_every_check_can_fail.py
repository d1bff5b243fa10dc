"""The checks of ordinary members, columns and irregularities that no other test brings to failure."""

import pytest

from tests.sheet_support import runner
from tests.sheets.frame.test_columns import circle
from tests.sheets.walls.test_ordinary_members import beam, column, planar, tied, wall

effects = runner(
    "asce7/irregularity_effects",
    "orthogonal = false; regular = true; rho_min = 1.3; static_permitted = false; height_increase = false",
)
slab = runner("punching", "c_x = 16 in; h = 7.5 in; d = 6 in; f'_c = 4.9 ksi; V_u = 55 kip; drift = 0.4 %")
TIED_WEB = planar(web_bar="#8", web_spacing="8 in", hoop="#3")
STEPPED = planar(
    shape=None,
    length=None,
    thickness=None,
    curtains="1",
    legs='[[0, 0, 0, 80, 14], [0, 80, 0, 200, 10]], length_unit="in"',
)
ZONE = {"end_bar": "#8", "end_along": "4", "end_across": "2", "hoop": "#3"}

CASES = [
    (beam, "cover = 1.4 in", "min_cover"),
    (beam, "bar_t = #11; n_t = 4", "bar_spacing"),  # (12 - 4 - 1.41) / 3 - 1.41 = 0.79 in clear
    (beam, "n_t = 4; n_layers = 2; gap = 0.9 in", "layer_spacing"),
    (beam, "b_w = 18 in", "crack_control"),  # two bars 13.1 in apart, against 15 - 2.5 x 2 = 10 in
    (beam, "n_l = 40", "side_gap"),
    (beam, "M_u = 160 kip-ft", "flexure"),  # 0.9 x 72 x 26.84 / 12 = 145 kip-ft
    (beam, "P_u = 1000 kip", "axial"),  # 0.52 x (4.165 x 357.6 + 144) = 849 kip
    (beam, "P_u = 200 kip; s = 12.5 in", "tie_spacing"),
    (beam, "bar_t = #5; M_u = 70 kip-ft", "least_steel"),  # 0.62 in², against 210 / 60,000 x 12 x 27.7 = 1.16
    (beam, "b_w = 36 in; V_u = 250 kip; l_n = 15 ft; M_u = 10 kip-ft", "leg_spacing"),
    (beam, "V_u = 175 kip", "deep_shear"),  # 0.75 x 0.7 x 12 x 27.56 = 173.6 kip
    (beam, "V_u = 46 kip", "deep_tie"),  # 46 x 30 / 25.125 = 54.9 kip, against 54
    (beam, "l_e = 12 in", "embedment"),
    (beam, "f_y = 80 ksi; A_tr = 0.01 in^2; s_tr = 6 in", "anchorage_ties"),
    (beam, "f_y = 100 ksi", "materials.steel", "318-14"),
    (beam, "hoop = #3; s = 13 in; b_w = 30 in; V_u = 90 kip; l_n = 15 ft", "shear.least_legs"),  # 0.22 against 0.34 in²
    (column, tied().replace("along=3", "along=7"), "bar_gap"),  # 11.375 / 6 - 0.875 = 1.02 in, against 1.5
    (column, tied().replace("cover=1.5", "cover=1.4"), "min_cover"),
    (column, tied("#11"), "ties.size"),
    (column, "hoop_spacing = 1.3 in", "ties.clear_spacing"),  # 0.925 in, against 1
    (column, circle(count=3, ties="tied"), "bars"),
    (column, f"{circle(hoop='bar(8 mm)')}; hoop_spacing = 2 in", "spiral.size"),
    (column, "T_u = 30 kip-ft", "torsion.strength"),  # 0.75 x 2 x 0.85 x 108.9 x 0.11 x 60 / 6 / 12 = 12.7 kip-ft
    (column, "T_u = 30 kip-ft", "torsion.section_limit"),  # 360,000 x 42.5 / (1.7 x 108.9²) = 759 psi
    (column, "T_u = 10 kip-ft", "torsion.spacing"),  # 42.5 / 8 = 5.3 in
    (column, "T_u = 10 kip-ft; hoop_spacing = 24 in", "torsion.least_hoops"),  # 50 x 12 x 24 / 60,000 = 0.24 in²
    (column, "T_u = 60 kip-ft; M_ux = 70 kip-ft", "torsion_bars"),
    (runner("ordinary_materials", "f_y = 60 ksi"), "f'_c = 17 MPa", "concrete"),  # 2466 psi
    (wall, f"{STEPPED}; horizontal_legs = 1", "legs[1].stepped.curtains"),
    (wall, planar(cover="0.7 in"), "min_cover"),
    (wall, planar(end_length="7 in", **ZONE), "zone_gap"),
    (wall, planar(web_spacing="19 in"), "y.vertical_spacing"),
    (wall, "horizontal_spacing = 1.4 in", "y.bar_gap"),
    (wall, planar(thickness="4.9 in"), "y.fit"),  # 2 + 4 x 0.5 + 1 = 5 in
    (wall, f"{planar(web_bar='#14')}; lap_length = 200 in", "y.lap_size"),
    (wall, f"{TIED_WEB}; web_tie_spacing = 11 in", "y.web_tie_spacing"),
    (wall, f"{TIED_WEB.replace('#8', '#11')}; web_tie_spacing = 8 in", "y.web_tie_size"),
    (wall, "V_uy = 511 kip", "y.shear.strength"),  # 0.75 x (140 + 200) x 2 = 510 kip
    (slab, "V_uE = 112 kip", "seismic_shear"),  # 0.75 x 280 x 88 x 6 = 110.9 kip
    (effects, "rho = 1", "redundancy"),
    (effects, "static_design = true", "static_procedure"),
    (effects, "increased = true", "height_limit"),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[2])
def test_it_fails(case):
    sheet, changes, check, *edition = case
    assert check in sheet(changes, *edition).failed


def test_the_designs_that_are_changed_pass():
    assert [sheet().failed for sheet in (beam, column, wall, effects)] == [set()] * 4
