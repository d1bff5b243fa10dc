"""A slab at a 16 in column, with d = 6 in. With f'c = 4.9 ksi its root is 70 psi, and φvc is 210 psi."""

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import near, runner

slab = runner("punching", "c_x = 16 in; h = 7.5 in; d = 6 in; f'_c = 4.9 ksi; V_u = 55.44 kip")
STUDS = "V_u = 140 kip; stud = #3; n_v = 8; s_v = 3 in; l_v = 30 in"
TOP = "top_bar = #5; top_spacing = 8 in"


@pytest.mark.parametrize(("edge", "M_ux", "M_uy"), [("+x +y", -20, -20), ("-x +y", -20, 20), ("-y -x", 20, 20)])
def test_a_corner_column_takes_the_greater_of_its_stresses_with_and_without_the_product_of_inertia(edge, M_ux, M_uy):
    done = slab(f'V_u = 20 kip; M_ux = {M_ux} kip-ft; M_uy = {M_uy} kip-ft; edge = "{edge}"; moments_at = "centroid"')
    # Two sides of 19 in, 4.75 in from the centroid: J = 6 × 19³ / 12 + 19 × 6³ / 12 + 2 × 114 × 4.75² = 8915.75
    assert (done["position"], done("inner.J_x", "in^4")) == ("corner", near(8915.75))
    assert done("inner.v_1", "psi") == near(190.01)  # 20000 / 228 + 2 × 96000 × 4.75 / 8915.75
    assert done("v_u", "psi") == near(329.53)  # 87.72 + 2 × 96000 × 4.75 / (8915.75 − 5144.25)
    assert done.failed == {"strength"} and "corner" in done.unconfirmed


def test_a_moment_about_the_column_moves_to_the_centroid_with_the_shear():
    done = slab('V_u = 30 kip; M_uy = -400 kip-in; edge = "+x"')
    # The centroid is 19² / 60 = 6.017 in from the inner side, so 4.983 in from the column's center.
    assert done("inner.M_scy", "kip-in") == near(-400 + 30 * 4.9833)


@pytest.mark.parametrize(
    ("changes", "b_o", "position"),
    [
        ('edge = "+y"; a_y = 10 in', 80, "edge"),  # 22 + 2 × (3 + 16 + 10)
        ('edge = "+y"; a_y = 15 in', 88, "interior"),  # running out to the edge would take 90 in
        ("c_x =; diameter = 20 in", 94.898, "interior"),  # 4 × (17.725 + 6)
        ("openings = table(x=[20 in], y=[0 in], l_x=[8 in], l_y=[8 in])", 82.5, "interior"),  # 88 − 8 × 11 / 16
        ("openings = table(x=[45 in], y=[0 in], l_x=[8 in], l_y=[8 in])", 88, "interior"),  # 33 in is over 4h
    ],
)
def test_the_critical_section_is_the_shortest(changes, b_o, position):
    done = slab(changes)
    assert (done("b_o", "in"), done["position"]) == (near(b_o), position)


def test_studs_add_their_strength_and_the_section_beyond_them_is_checked():
    done = slab(STUDS)
    assert done("phiv_n", "psi") == near(285)  # 0.75 × (3 × 70 + 0.88 × 51000 / (88 × 3))
    assert done("outer.b_o", "in") == near(253.59)  # 4 × (16 + 2 × 1.243) + 4 × √2 × (33 − 1.243)
    assert done.ratio("outer_strength") == near(140000 / (253.59 * 6) / 105)
    assert not done.failed


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ("V_u = 110 kip", set()),  # 210 × 88 × 6 = 110.9 kip
        ("V_u = 112 kip", {"strength"}),
        (f"{STUDS}; V_u = 152 kip", {"strength"}),  # 285 × 528 = 150.5 kip
        (f"{STUDS}; l_v = 20 in", {"outer_strength"}),
        (f"{STUDS}; s_0 = 3.5 in", {"steel.first_line"}),
        (f"{STUDS}; stud = #4; n_v = 7", {"steel.gap"}),
        (f"{STUDS}; stud = #4; s_v = 4.6 in", {"steel.spacing"}),
        (f"{STUDS}; stud = #5; s_v = 4 in; V_u = 170 kip; l_v = 40 in", {"steel.spacing"}),  # over 0.75 × 6 × 70 psi
        (f"{STUDS}; V_u = 50 kip; s_v = 4 in", {"steel.least_studs"}),
        (f"{STUDS}; stud =; stirrup = #4", {"steel.depth"}),
        (f"{STUDS}; stud =; stirrup = #3; n_v = 24; V_u = 168 kip; l_v = 40 in", {"strength"}),  # 315 × 528 = 166.3
        # Over 38.5 in the bars are 1.492 in², and φMn = 0.9 × 89.5 × (6 − 0.279) = 460.9 kip-in = 0.6 × 768.
        (f"{TOP}; V_u = 10 kip; M_ux = 760 kip-in", set()),
        (f"{TOP}; V_u = 10 kip; M_ux = 775 kip-in", {"about_x.strength"}),
        # 5 × 208.3 × 88 / (0.75 × 40 × 60000) = 0.0509 in²/in, against 0.0388
        (f"{TOP}; V_u = 110 kip", {"about_x.least_bars", "about_y.least_bars"}),
        ("top_bar = #8; top_spacing = 5 in", {"about_x.strain", "about_y.strain"}),
        # The shear ratio is 0.5, so the limit is 0.035 − 0.5 / 20.
        ("drift = 0.0099", set()),
        ("drift = 0.0101", {"sway.drift"}),
        ("drift = 0.0149; post_tensioned = true", set()),
        ("drift = 0.0049; V_u = 100 kip", set()),
        ("drift = 0.0099; V_u = 100 kip; V_uE = 55.44 kip", set()),
        (f"{STUDS}; drift = 0.02; n_v = 12", set()),  # 255 psi, against 3.5 × 70
        (f"{STUDS}; drift = 0.02; n_v = 11", {"sway.reinforcement"}),
        (f"{STUDS}; drift = 0.02; n_v = 12; l_v = 29 in", {"sway.extent"}),
    ],
)
def test_each_limit(changes, failed):
    assert slab(changes).failed == failed


def test_the_editions():
    deep = "h = 17 in; d = 15 in"
    assert slab(deep, aci="318-14")("phiv_c", "psi") == near(210)
    assert slab(deep, aci="318-25")("phiv_c", "psi") == near(187.83)  # 210 × √(2 / 2.5)
    assert slab("drift = 0.0149; post_tensioned = true", aci="318-14").failed == {"sway.drift"}
    assert slab("f'_c = 36 MPa", aci="318M-19")("phiv_c", "MPa") == near(1.485)  # 0.75 × 0.33 × 6


@pytest.mark.parametrize(
    ("changes", "message"),
    [('edge = "north"', "no edge of a slab"), ("a_x = 4 in", "must name those sides"), ("stud = #3", "needs all of")],
)
def test_inputs_that_make_no_connection_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        slab(changes)
