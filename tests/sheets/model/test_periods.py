"""The check model's periods from story masses, and the reasons why it cannot give them."""

import pytest

from tests.sheets.model.towers import run_tower
from tests.support import value

BOX = """\
length_unit = "m"
stories = [{ name = "L1", height = 6 }]
[piers]
S = { lines = [[-2, -5, 2, -5]], thickness = 0.02 }
N = { length = 4, thickness = 0.02, centroid = [0, 5] }
W = { lines = [[-8, -2, -8, 2]], thickness = 0.02 }
E = { lines = [[8, -2, 8, 2]], thickness = 0.02 }
"""
ROWS = 'story=["Base", "l1", "L1"], mass=[9, 50, 50] * 1 tonne'
PLACED = f"{ROWS}, x_m=[0, -3, 3] * 1 m, y_m=0 m, I_m=1.35e6 kg-m^2"


def periods(building=BOX, masses=PLACED, more=""):
    lines = f"building = b\nf'_c = 25 MPa\nk_wall = 1\n{more}\n" + (f"masses = table({masses})" if masses else "")
    return run_tower(f"```calc p use model/periods\n{lines}\n```", building, units="SI")


def test_the_periods_follow_from_the_masses_of_an_analysis():
    # E = 23,500 MPa. One wall: f = 6^3 / (3 E 0.10667) + 6 / (E / 2.4 x 5/6 x 0.08) = 891 / E, so k = 26.375 MN/m.
    # T = 2 pi sqrt(1e5 / 2k) = 0.27357 s. I = 2 x 1.35e6 + 1e5 x 9 = 3.6e6, and T = 2 pi sqrt(I / 178k) = 0.17399 s.
    results = periods(more="T_x_ref = 0.47 s\nT_y_ref = 0.49 s")
    assert [value(results, f"p.T_{axis}", "s") for axis in "xyz"] == pytest.approx([0.27357] * 2 + [0.17399], rel=2e-4)
    assert [notice.name for notice in results.notices] == ["p.period_y"]


def test_a_mass_with_no_inertia_is_spread_over_the_rectangle_around_the_walls():
    # I = 1e5 (16.02^2 + 10.02^2) / 12 = 2.9753e6.
    assert value(periods(masses=ROWS), "p.T_z", "s") == pytest.approx(0.17399 * (2.9753 / 3.6) ** 0.5, rel=2e-4)


@pytest.mark.parametrize(
    ("old", "new", "masses", "reason"),
    [
        ("", "", "", "neither the floor plates nor the masses"),
        ("", "", 'story=["L2"], weight=[9 kN]', "no mass is given for L1"),
        ("thickness = 0.02, centroid", "area = 1, centroid", ROWS, "lacks the legs of pier N"),
        (", centroid = [0, 5]", "", ROWS, "lacks the place of pier N"),
        ("stories =", 'other_lateral = "12 columns"\nstories =', ROWS, "also has 12 columns"),
        ("[piers]", "[beams]\nB = { ends = [2, 5, 4, 5], width = 0.2, depth = 1 }\n[piers]", ROWS, "B meets no wall"),
    ],
)
def test_a_model_that_cannot_run_says_why(old, new, masses, reason):
    results = periods(BOX.replace(old, new), masses)
    assert not value(results, "p.runs")
    assert reason in value(results, "p.reason")
    assert "The periods of the analysis" in results.unchecked[0].message
