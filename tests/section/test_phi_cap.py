"""The cap on φ of ACI 318-25 21.2.2.3."""

import numpy as np
import pytest
from pytest import approx

from calcpkg.section import Section
from tests.section.samples import random_wall

# A 40 x 4 in flange on an 8 x 20 in web, with 2 in² at d = 22 in. Ag = 320 in², and its centroid is 8 in deep.
TEE = [(-4, 0), (4, 0), (4, 20), (20, 20), (20, 24), (-20, 24), (-20, 20), (-4, 20)]


def tee(code="ACI 318-25", area=1.0, **changes):
    return Section([TEE], [(-2, 2, area), (2, 2, area)], f_c=4, f_y=60, code=code, **changes)


# 0.1 f'c Ag = 128. Balanced: c = 13.020, a = 11.067, Pn = 3.4 (160 + 8 x 7.067) - 120 = 616.2.
# At c = 4: Pn = 3.4 x 40 x 3.4 - 120 = 342.4, with εt = 0.0135. Its share of the way is 214.4 / 488.2 = 0.4391.
# Mn = 462.4 (8 - 1.7) + 120 (22 - 8) = 4593.1.
@pytest.mark.parametrize(
    ("code", "ties", "phi"),
    [("ACI 318-19", "tied", 0.9), ("ACI 318-25", "tied", 0.79022), ("ACI 318-25", "spiral", 0.83413)],
)
@pytest.mark.parametrize("axis", ["free", "level"])
def test_phi_falls_with_the_axial_force_though_the_strain_is_large(code, ties, phi, axis):
    section = tee(code, ties=ties)
    assert section.state(4).phi == approx(phi, rel=1e-4)
    assert section.capacity(phi * 342.4, axis=axis).M[0] == approx(phi * 4593.1, rel=2e-4)
    check = section.check(phi * 342.4, phi * 4593.1, axis=axis)
    assert (check.ratio[0], check.phi[0]) == approx((1, phi), rel=2e-4)


def test_phi_is_not_capped_under_a_light_axial_force():
    assert tee().state(2).phi == 0.9  # Pn = 231.2 - 120 = 111.2 < 128


def test_phi_is_not_capped_where_the_balanced_force_is_light():
    # With 12 in², the balanced Pn = 736.2 - 720 < 128. At c = 10, εt = 0.0036: 0.65 + 0.25 x 0.001531 / 0.003.
    assert tee(area=6).state(10).phi == approx(0.77759, rel=1e-4)


@pytest.mark.parametrize("shape", "LTC")
def test_the_strength_at_one_axial_force_lies_on_the_surface_that_the_rays_find(shape):
    outline, bars, f_c, f_y = random_wall(np.random.default_rng(7), shape)
    new, old = (Section([outline], bars, f_c=f_c, f_y=f_y, code=code) for code in ("ACI 318-25", "ACI 318-19"))
    P = np.linspace(0.02, 0.3, 8) * f_c * new.properties.area
    found = [new.capacity(P, side) for side in (0, 60, 90, 200, 270)]
    P, Mx, My = np.tile(P, 5), np.concatenate([one.Mx for one in found]), np.concatenate([one.My for one in found])
    assert new.ratio(P, Mx, My) == approx(1, abs=5e-3)
    assert old.ratio(P, Mx, My).max() < 1.005
    assert old.ratio(P, Mx, My).min() < 0.97
