"""The model against solutions from the textbooks."""

import numpy as np
import pytest

from calcpkg.analysis.members import Modifiers
from calcpkg.analysis.modes import correlation, find_modes, spectrum_response
from calcpkg.analysis.response import gravity_response, lateral_response
from calcpkg.structure.building import Pier, Spandrel
from calcpkg.structure.legs import Leg
from tests.analysis.shapes import E, G, channel, four_walls, frame_of, stack, wall


def at_roof(frame, x=0.0, y=0.0, twist=0.0):
    loads = np.zeros((len(frame.stories), 3, 1))
    loads[-1, :, 0] = x, y, twist
    return lateral_response(frame, loads)


def test_a_uniform_cantilever_has_euler_bernoulli_frequencies():
    # omega = (beta L)^2 sqrt(EI / (m L^4)) with beta L = 1.8751, 4.6941, 7.8548 (Chopra, Dynamics of Structures).
    masses = np.append(np.full(59, 3000.0), 1500.0)
    modes = find_modes(frame_of(stack(60, four_walls())), masses, 7 * masses)
    along_x = modes.mass_ratios[0] > 1e-3
    exact = np.array([1.8751, 4.6941, 7.8548]) ** 2 * np.sqrt(E * 2 * 0.02 * 4**3 / 12 / (1000 * 180**4))
    assert 2 * np.pi / modes.periods[along_x][:3] == pytest.approx(exact, rel=3e-3)
    # The same source's effective masses; the half story at the base is not in the model's total.
    assert modes.mass_ratios[0, along_x][:3] * 59.5 / 60 == pytest.approx([0.613, 0.188, 0.065], abs=1e-3)


def test_a_squat_wall_deforms_in_shear_and_each_modifier_acts_on_its_own_part():
    frame = frame_of(stack(2, four_walls()), Modifiers(wall=0.5, wall_shear=0.25))
    bending, shear = 6**3 / (3 * 0.5 * E * 0.02 * 4**3 / 12), 6 / (0.25 * G * 5 / 6 * 0.02 * 4)
    assert at_roof(frame, x=2e3).displacements[-1, 0, 0, 0] == pytest.approx(1e3 * (bending + shear), rel=1e-3)


def test_the_legs_of_a_channel_bend_as_one_section():
    # By hand: web 8 x 0.5 at x = 0.25 and two flanges 3 x 0.5 at x = 2, so the centroid is at x = 1.
    inertia = 8 * 0.5**3 / 12 + 4 * 0.75**2 + 2 * (0.5 * 3**3 / 12 + 1.5 * 1**2)
    response = at_roof(frame_of(stack(40, (channel("C", 0, 3.5),))), x=1e3)
    assert response.displacements[-1, 0, 0, 0] == pytest.approx(1e3 * 120**3 / (3 * E * inertia), rel=2e-3)
    assert response.pier_forces[0, 0, :, 0] == pytest.approx([0, 1e3, 0, 0, 0, 120e3], abs=0.5)


def test_an_open_pier_warps_as_vlasov_has_it():
    flanges = (Leg.from_box("south", (-2, -3.1, 2, -2.9), "x"), Leg.from_box("north", (-2, 2.9, 2, 3.1), "x"))
    pier = Pier("I", (Leg.from_box("web", (-0.1, -2.9, 0.1, 2.9), "y"), *flanges))
    torsion, warping = G * 13.8 * 0.2**3 / 3, E * (0.2 * 4**3 / 12) * 6**2 / 2
    k = np.sqrt(torsion / warping)
    twist = at_roof(frame_of(stack(30, (pier,))), twist=1e3).twists[-1, 0]
    assert twist == pytest.approx(1e3 / torsion * (90 - np.tanh(k * 90) / k), rel=5e-3)


def test_legs_in_line_bend_as_one_wall():
    halves = Pier(
        "S", (Leg.from_box("left", (-2, -5.01, -0.5, -4.99), "x"), Leg.from_box("right", (-0.5, -5.01, 2, -4.99), "x"))
    )
    response = at_roof(frame_of(stack(40, (halves, *four_walls()[1:]))), x=2e3)
    assert response.displacements[-1, 0, 0, 0] == pytest.approx(1e3 * 120**3 / (3 * E * 0.02 * 4**3 / 12), rel=2e-3)


@pytest.mark.parametrize("turned", [False, True])
def test_coupled_walls_follow_the_continuous_medium_solution(turned):
    # Stafford Smith and Coull, Tall Building Structures, chapter 10: two walls under a uniform load w.
    count, h, t, span, depth, w = 60, 3.0, 0.05, 2.0, 0.4, 1e3
    height, arm, area, inertia = count * h, 7.0, t * 5, 2 * t * 5**3 / 12
    beam_inertia = t * depth**3 / 12 / (1 + 12 * E * depth**2 / 12 / (G * 5 / 6 * span**2))
    alpha = np.sqrt(12 * beam_inertia * arm**2 / (span**3 * h * inertia))
    k2 = 1 + 2 * inertia / (area * arm**2)
    c = np.sqrt(k2) * alpha * height
    roof = w * height**4 / (8 * E * inertia)
    roof *= 1 - (1 - 4 / c**2 + 8 / (c**4 * np.cosh(c)) * (1 + c * np.sinh(c) - np.cosh(c))) / k2

    def axial(z):
        wave = (np.cosh(c * z / height) + c * np.sinh(c * (1 - z / height))) / np.cosh(c)
        return w * height**2 / (k2 * arm) * ((1 - z / height) ** 2 / 2 + (1 - wave) / c**2)

    def place(*xy):
        return tuple(xy[i ^ turned] for i in range(len(xy)))

    piers = [wall("A", *place(-6, -t / 2, -1, t / 2)), wall("B", *place(1, -t / 2, 6, t / 2))]
    piers += [wall(f"across {x}", *place(x - 0.005, -2, x + 0.005, 2)) for x in (-9, 9)]
    beam = Spandrel("B", place(-1, 0), place(1, 0), t, depth, ("A", "B"))
    loads = np.zeros((count, 3, 1))
    loads[:, int(turned), 0] = np.append(np.full(count - 1, w * h), w * h / 2)
    response = lateral_response(frame_of(stack(count, tuple(piers), (beam,)), Modifiers(wall_shear=1e5)), loads)
    assert response.displacements[-1, int(turned), 0, 0] == pytest.approx(roof, rel=0.01)
    assert response.pier_forces[:2, 0, 0, 0] == pytest.approx([-axial(0), axial(0)], rel=0.01)
    shear = axial(19.5 * h) - axial(20.5 * h)
    # The windward pier is pulled up at the beam's start, where the beam therefore sags.
    expected = np.array([[shear, shear * span / 2], [shear, -shear * span / 2]])
    assert response.beam_forces[19, :, :, 0] == pytest.approx(expected, rel=0.01)


def test_a_beam_between_stiff_walls_has_fixed_end_forces():
    piers = (wall("A", -9, -1, -1, 1), wall("B", 1, -1, 9, 1), *(wall(f"{x}", x, -2, x + 1, 2) for x in (-12, 11)))
    frame = frame_of(stack(1, piers, (Spandrel("B", (-1, 0), (1, 0), 0.2, 0.2, ("A", "B")),)))
    response = gravity_response(frame, np.zeros(4), np.array([12.0]))
    assert response.beam_forces[0, :, :, 0] == pytest.approx(np.array([[-6, -2], [6, -2]]), rel=1e-3)  # W/2, WL/12
    assert response.pier_forces[0, 1, [0, 5], 0] == pytest.approx([6, 6 * 4 + 2], rel=1e-3)


def test_one_story_under_a_spectrum_takes_its_mass_times_the_acceleration():
    frame = frame_of(stack(1, four_walls()))
    modes = find_modes(frame, np.array([1e5]), np.array([1e7]))
    response = spectrum_response(frame, modes, np.full(3, 4.0), axis=1)
    assert response.story_forces[0, :, 0] == pytest.approx([0, 0, 4e5, 0, 12e5, 0], abs=1)
    assert response.displacements[0, 1, 0, 0] == pytest.approx(4e5 * 3**3 / (3 * E * 2 * 0.02 * 4**3 / 12), rel=1e-3)


def test_close_modes_are_correlated():
    # By hand, for 5% damping and r = 0.9: 0.02 x 1.9 x 0.85381 / (0.0361 + 0.03249).
    assert correlation(np.array([1.0, 0.9])) == pytest.approx(np.array([[1, 0.47303], [0.47303, 1]]), rel=1e-4)
