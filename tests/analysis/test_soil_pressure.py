import numpy as np
import pytest

from calcpkg.analysis.soil_pressure import contact_shares, heights, pressure_planes, rectangle

SIZE = (6.0, 4.0)


@pytest.mark.parametrize("signs", [(1, 1), (-1, 1), (1, -1), (-1, -1)])
@pytest.mark.parametrize(
    ("e_x", "e_y", "peak", "share"),
    [
        (0, 0, 5, 1),
        (0.5, 0.2, 9, 1),  # 120 / 24 x (1 + 0.5 + 0.3)
        (1, 0, 10, 1),  # at the edge of the kern
        (2, 0, 20, 0.5),  # 2 N / (3 B (L / 2 - e)), over a length of 3 (L / 2 - e)
        (0, 1.9, 400 / 3, 0.075),
        (2, 1.5, 90, 1 / 6),  # a triangle, with a = 1 and b = 0.5 to the edges: 3 N / (8 a b), on an area of 8 a b
        (2.97, 1.98, 75000, 2e-4),
        # A trapezoid, 4 long at one side and 2 at the other: the pressure is k (4 - u - v / 2), with u and v from the
        # loaded corner. Its force is 56 k / 3, at 15 / 14 from the short edge and 11 / 7 from the long one.
        (3 - 15 / 14, 2 - 11 / 7, 4 * 120 * 3 / 56, 0.5),
    ],
)
def test_the_closed_forms(e_x, e_y, peak, share, signs):
    planes = pressure_planes(np.array([[120, 120 * e_x * signs[0], 120 * e_y * signs[1]]], float), SIZE)
    assert heights(planes, np.array([np.multiply(SIZE, signs) / 2]))[0, 0] == pytest.approx(peak)
    assert heights(planes, rectangle(SIZE)).max() == pytest.approx(peak)
    assert contact_shares(planes, SIZE)[0] == pytest.approx(share)


def test_any_plane_balances_its_load_when_it_is_summed_over_a_grid():
    at = np.random.default_rng(1).uniform(-0.42, 0.42, (20, 2)) * SIZE
    planes = pressure_planes(np.column_stack([np.ones(20), at]), SIZE)
    x, y = np.meshgrid(*(((np.arange(200) + 0.5) / 200 - 0.5) * side for side in SIZE))
    terms = np.stack([np.ones(x.size), x.ravel(), y.ravel()])
    sums = (planes @ terms).clip(0) @ terms.T * 24 / x.size
    assert sums == pytest.approx(np.column_stack([np.ones(20), at]), abs=2e-3)


def test_a_load_with_no_equilibrium_still_gives_numbers():
    planes = pressure_planes(np.array([[120.0, 900, 0], [-5, 1, 1], [0, 0, 0]]), SIZE)
    peaks = heights(planes, rectangle(SIZE)).max(axis=1)
    assert peaks[0] > 300 * 5
    assert peaks[1:].tolist() == [0, 0]
