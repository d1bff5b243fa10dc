import pytest

from tests.sheet_support import assert_limit, near, runner

shear = runner("two_way_shear", "d = 20 in; b_o = 160 in; beta = 1; f'_c = 4900 psi")  # the root is 70 psi


@pytest.mark.parametrize(
    ("changes", "aci", "v_c"),
    [
        ("", "318-14", 280),  # 4 x 70
        ("", "318-19", 228.62),  # sqrt(2 / 3) x 280
        ("", "318-25", 228.62),
        ('member = "footing"', "318-19", 280),
        ("d = 8 in; b_o = 100 in", "318-19", 280),  # the size effect is at most 1
        ("beta = 4", "318-14", 210),  # (2 + 4 / 4) x 70
        ("b_o = 800 in", "318-14", 210),  # (2 + 40 x 20 / 800) x 70
        ('b_o = 800 in; position = "edge"', "318-14", 192.5),  # 2.75 x 70
        ('b_o = 800 in; position = "corner"; lambda = 0.8', "318-14", 140),  # 2.5 x 0.8 x 70
        ("f'_c = 12 ksi", "318-14", 400),
    ],
)
def test_the_stress_that_the_concrete_carries(changes, aci, v_c):
    assert shear(changes, aci)("v_c", "psi") == near(v_c)


def test_the_metric_edition_has_its_own_constants():
    # 0.33 x sqrt(2 / (1 + 0.004 x 500)) x 5
    assert shear("d = 500 mm; b_o = 4 m; f'_c = 25 MPa", "318M-19")("v_c", "MPa") == near(1.3472)


def test_a_stress_of_either_sign_is_checked():
    assert_limit(shear, "strength", "v_u = 171 psi", "v_u = [10 psi, -172 psi]")  # 0.75 x 228.62 = 171.5
