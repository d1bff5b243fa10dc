"""The published examples of ordinary walls."""

import pytest

from tests.sheet_support import near
from tests.support import shipped, value


@pytest.mark.parametrize(("name", "agree", "differ"), [("ordinary_wall", 9, 3), ("squat_wall", 5, 0)])
def test_the_wall_passes_and_every_difference_from_its_source_has_a_reason(name, agree, differ):
    results = shipped(name)
    assert results.passed
    assert [one.agrees for one in results.comparisons].count(True) == agree
    assert [bool(one.reason) for one in results.comparisons if not one.agrees] == [True] * differ


def test_the_values_that_differ_from_the_handbook_are_those_of_the_standard():
    results = shipped("ordinary_wall")
    assert value(results, "wall.y.b_min", "in") == near(202 / 25)
    # 0.75 × 8 × 0.0012^(1/3) × 70.71 psi × 336 in × 9.5 in, with no size effect at this depth.
    assert value(results, "across.phiV_c", "kip") == near(143.91)
