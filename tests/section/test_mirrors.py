"""Mirror images share one search, and get the results that each would get by itself."""

import numpy as np
import pytest

from calcpkg.library.sections import strength
from calcpkg.library.sections.values import SectionValue
from calcpkg.section import Section
from calcpkg.section.mirrors import Image, images_of, mirror_keys
from calcpkg.units.quantity import quantity

OUTLINE = np.array([[0, 0], [60, 0], [60, 12], [12, 12], [12, 100], [0, 100]])
BARS = np.array([[6, 6, 3.0], [54, 6, 1.0], [6, 94, 2.0], [6, 50, 1.0]])
SIGNS = [(1, 1), (-1, 1), (1, -1), (-1, -1)]


def wall(x=1, y=1, shift=0.0, bars=BARS, f_c=5):
    return Section([OUTLINE * (x, y) + shift], bars * (x, y, 1) + (shift, shift, 0), f_c=f_c, f_y=60)


def test_only_true_images_are_matched():
    moved, swapped = BARS.copy(), BARS.copy()
    moved[3, 1], swapped[:2, 2] = 50.001, (1, 3)
    others = [wall(bars=moved), wall(bars=swapped), wall(f_c=6)]
    found = images_of([mirror_keys(one) for one in (*(wall(x, y, 250.0) for x, y in SIGNS), wall(), *others)])
    assert found == [*(Image(0, x, y) for x, y in SIGNS), Image(0), Image(5), Image(6), Image(7)]


@pytest.mark.parametrize("side", ["+x", "-y"])
def test_each_image_gets_its_own_results(side):
    walls = [wall(x, y) for x, y in SIGNS]
    sections = np.array([SectionValue(one) for one in walls] * 2)
    P, Mx, My = quantity([400.0] * 8, "kip"), quantity([9000.0] * 8, "kip-in"), quantity([-3000.0] * 8, "kip-in")
    own = [one.ratio(400, 9000, -3000)[0] for one in walls]
    assert len(set(np.round(own, 3))) == 4
    assert strength.pm_ratio(sections, P, Mx, My).si == pytest.approx(own * 2, rel=1e-7)
    own = [one.ratio(400, *((0, 9000) if side == "+x" else (-9000, 0)), axis="level")[0] for one in walls]
    assert strength.uniaxial_ratio(sections, P, Mx, side, "level").si == pytest.approx(own * 2, rel=1e-7)
    own = [one.capacity(400, side, strength="nominal").M[0] for one in walls]
    assert strength.nominal_moment(sections, P, side).to("kip-in") == pytest.approx(own * 2, rel=1e-7)


def test_a_tee_is_its_own_image_about_its_web_only():
    outline = [[-6, 0], [6, 0], [6, 88], [30, 88], [30, 100], [-30, 100], [-30, 88], [-6, 88]]
    tee = Section([outline], [[0, 6, 4], [-24, 94, 1], [24, 94, 1]], f_c=5, f_y=60)
    assert images_of([mirror_keys(tee)]) == [Image(0, 0, 1)]
    sections, (x, y) = np.array([SectionValue(tee)] * 4), np.transpose(SIGNS)
    P, Mx, My = quantity([300.0] * 4, "kip"), quantity(9000 * y, "kip-in"), quantity(2000 * x, "kip-in")
    assert strength.pm_ratio(sections, P, Mx, My).si == pytest.approx(tee.ratio(300, 9000 * y, 2000 * x), rel=1e-7)
    for side, other, signs in (("-x", "+x", x), ("-y", "+y", y)):
        own = [tee.capacity(300, side if sign > 0 else other, strength="nominal").M[0] for sign in signs]
        found = strength.nominal_moment(sections, P, side, sign=quantity(signs))
        assert found.to("kip-in") == pytest.approx(own, rel=1e-7)
