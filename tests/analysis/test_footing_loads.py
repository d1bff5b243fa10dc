import numpy as np
import pytest

from calcpkg.analysis.footing_loads import LoadedFooting, cut_forces
from calcpkg.analysis.punching import perimeters
from calcpkg.structure.footings import Footing, Footprint


def part(x0, y0, x1, y1):
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def loaded(size, footprints, *forces):
    """Each footprint's load is its P, M_x and M_y. The footing weighs nothing."""
    stacked = np.array([[[p, 0, 0, 0, m_x, m_y] for p, m_x, m_y in forces]], float)
    return LoadedFooting(Footing("F", size, 1.0, footprints), stacked, np.zeros(1))


def test_a_combined_footing_has_its_top_in_tension_between_the_columns():
    columns = Footprint("A", (part(-4.5, -0.5, -3.5, 0.5),)), Footprint("B", (part(3.5, -0.5, 4.5, 0.5),))
    found = cut_forces(loaded((10, 2), columns, (500, 0, 0), (500, 0, 0)), 0, 0.8, top=True)
    # The soil gives 100 for a unit of length: 500 x 4 - 100 x 5^2 / 2, and 100 x (3.5 - 0.8)
    assert [found.moment[0], found.moment_at[0], found.shear[0]] == pytest.approx([750, 0, 270])


def test_a_mat_spans_between_the_flanges_of_one_pier():
    legs = part(-5, -5, -4, 5), part(4, -5, 5, 5), part(-4, -5, 4, -4), part(-4, 4, 4, 5)
    found = cut_forces(loaded((10, 10), (Footprint("Box", legs),), (3600, 0, 0)), 0, 0.8, top=True)
    assert found.moment[0] == pytest.approx(1000 * 4.5 + 800 * 2 - 1800 * 2.5)


def test_the_section_around_an_angle_cuts_across_its_open_corner():
    angle = Footprint("L", (part(-2, -2, 2, -1), part(-2, -1, -1, 2)))
    (found,) = perimeters(Footing("F", (30, 30), 1.5, (angle,)), 1.0)
    assert found.length == pytest.approx(5 + 5 + 2 + 2 + 3 * 2**0.5)


def test_the_section_at_a_corner_has_two_sides():
    column = Footprint("C", (part(4, 4, 5, 5),))
    (found,) = perimeters(Footing("F", (10, 10), 1.5, (column,)), 1.0)
    assert (found.length, len(found.free_edges)) == (pytest.approx(3), 2)
    # b = 1.5 and c = b / 4: d b^3 / 12 + b d^3 / 12 + b d (b / 2 - c)^2 + b d c^2
    assert found.inertia[0, 0] == pytest.approx(0.28125 + 0.125 + 2 * 1.5 * 0.375**2)


def test_columns_whose_sections_would_meet_are_checked_together():
    near = Footprint("A", (part(-1.2, -0.5, -0.2, 0.5),)), Footprint("B", (part(0.2, -0.5, 1.2, 0.5),))
    assert [one.name for one in perimeters(Footing("F", (20, 20), 1.5, near), 1.0)] == ["all piers"]
