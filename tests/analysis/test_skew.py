"""Walls and beams at any angle, and walls that are given by their center lines."""

import math
from dataclasses import replace

import numpy as np
import pytest

from calcpkg.analysis.frame import assemble
from calcpkg.analysis.members import Modifiers
from calcpkg.analysis.modes import find_modes
from calcpkg.analysis.plan import tributaries, weight_spreads
from calcpkg.analysis.response import gravity_response, lateral_response
from calcpkg.structure.beam_ends import beam_through
from calcpkg.structure.building import Pier
from calcpkg.structure.legs import Leg, turn_point
from calcpkg.structure.pier_lines import pier_of_lines
from tests.analysis.shapes import FLOOR, E, G, channel, core, frame_of, stack, wall


def eccentric(degrees):
    """Three stories of a core and one more wall, turned about the origin, with their beams found anew."""
    piers = (*core()[0], wall("F", 9, -7, 9.3, -2))
    piers = tuple(Pier(pier.name, tuple(leg.turned(degrees) for leg in pier.legs)) for pier in piers)
    beams = tuple(
        beam_through(name, turn_point((0, y), degrees), piers, 0.9, None) for name, y in (("S", -3.6), ("N", 3.9))
    )
    floor = replace(FLOOR, outline=tuple(turn_point(point, degrees) for point in FLOOR.outline))
    return [replace(story, floor=floor) for story in stack(3, piers, beams)]


def analyzed(degrees):
    stories = eccentric(degrees)
    spreads = weight_spreads(stories, 2400)
    masses = np.array([one.amount for one in spreads])
    frame = assemble(stories, [one.center for one in spreads], [E] * 3, Modifiers(0.5, 1, 0.2, 1))
    loads = np.tile([*turn_point((3e5, 1e5), degrees), 2e5], (3, 1))[:, :, None]
    areas = np.concatenate([tributaries(story)[:, 0].reshape(1, -1) for story in stories])
    return (
        find_modes(frame, masses, masses * [one.radius_squared for one in spreads]).periods,
        lateral_response(frame, loads),
        gravity_response(frame, 5e3 * areas[:, :3].ravel(), 5e3 * areas[:, 3:].ravel()),
    )


def test_a_building_turned_by_30_degrees_has_the_same_periods_and_the_turned_forces():
    (periods, *square), (turned_periods, *turned) = analyzed(0), analyzed(30)
    assert turned_periods == pytest.approx(periods, rel=1e-7)
    for before, after in zip(square, turned, strict=True):
        assert after.skew_forces == pytest.approx(before.pier_forces, rel=1e-5, abs=1)
        P, V_x, V_y, T, M_x, M_y = before.pier_forces.reshape(-1, 6).T
        # My compresses +x and Mx compresses +y, so (My, Mx) turns as (Vx, Vy) does.
        (V_x, V_y), (M_y, M_x) = turn_point((V_x, V_y), 30), turn_point((M_y, M_x), 30)
        expected = np.column_stack([P, V_x, V_y, T, M_x, M_y])
        assert after.pier_forces.reshape(-1, 6) == pytest.approx(expected, rel=1e-5, abs=1)
        assert after.beam_forces == pytest.approx(before.beam_forces, rel=1e-5, abs=1)
        assert after.leg_shears == pytest.approx(before.leg_shears, rel=1e-5, abs=1)


def test_a_skew_wall_takes_the_shear_and_moves_as_statics_and_timoshenko_say():
    # Two thin walls along y, and one at 40 degrees through the origin, which alone can resist a force along x.
    length, t, height, force = 4.0, 0.004, 3.0, 1e3
    cosine, tangent = math.cos(math.radians(40)), math.tan(math.radians(40))
    skew = Pier("S", (Leg("web", (-2, 0), (2, 0), t).turned(40),))
    sides = tuple(wall(name, x - t / 2, -2, x + t / 2, 2) for name, x in (("W", -8), ("E", 8)))
    frame = frame_of(stack(1, (skew, *sides)), Modifiers())
    response = lateral_response(frame, np.array([[[force], [0], [0]]]))
    shears = [force / cosine, -force * tangent / 2, -force * tangent / 2]
    assert response.leg_shears[:, 0] == pytest.approx(shears, rel=1e-4)
    # By virtual work, each wall adds V^2 f / F, where f = h^3 / 3EI + h / (5/6 G A).
    f = height**3 / (3 * E * t * length**3 / 12) + height / (5 / 6 * G * t * length)
    assert response.displacements[0, 0, 0, 0] == pytest.approx(sum(V**2 for V in shears) * f / force, rel=1e-4)


def roof_motion(stories):
    loads = np.zeros((len(stories), 3, 1))
    loads[-1, 0] = 1e6
    return lateral_response(frame_of(stories), loads).displacements[-1, 0, 0, 0]


def lines(name, *ends):
    return pier_of_lines(name, [Leg(f"leg {n}", one[:2], one[2:], 0.5) for n, one in enumerate(ends)])


def test_center_lines_make_the_same_model_as_a_shape_even_under_several_labels():
    west, east = channel("W", -4.5, -1), channel("E", 4.5, 1)
    web, south, north = (-4.25, -3.75, -4.25, 3.75), (-4.25, -3.75, -1, -3.75), (-4.25, 3.75, -1, 3.75)
    whole = roof_motion(stack(10, (west, east)))
    assert roof_motion(stack(10, (lines("W", web, south, north), east))) == pytest.approx(whole, rel=1e-9)
    # The corners then count as the center lines say, which moves a little concrete.
    apart = stack(10, (lines("A", web), lines("B", south), east))
    apart = [replace(story, walls=(lines("C", north),)) for story in apart]
    assert roof_motion(apart) == pytest.approx(whole, rel=0.01)


def test_a_wall_over_an_opening_makes_the_piers_under_it_share_its_moment():
    others = wall("W", -8.01, -2, -7.99, 2), wall("E", 7.99, -2, 8.01, 2)
    below, above = (lines("A", (-3, 0, -1, 0)), lines("B", (1, 0, 3, 0))), lines("C", (-3, 0, 3, 0))
    loads = np.array([[[0], [0], [0]], [[1e6], [0], [0]]])
    forces = lateral_response(
        frame_of(stack(1, below + others) + stack(1, (above, *others), first=1)), loads
    ).pier_forces
    # Plane sections: of the mean moment, 4.5 MN-m, the couple takes 2 A d^2 / I = 8 / (8 + 2/3), on an arm of 4 m.
    assert forces[:2, 0, 0, 0] == pytest.approx(np.array([-1, 1]) * 4.5e6 * 12 / 13 / 4, rel=1e-3)
