"""Cases that other engines get wrong. The values were worked apart from this one; moments are in kip-ft."""

import numpy as np
import pytest
from pytest import approx

from calcpkg.section import Section, SectionError, biaxial, newton, sweep
from tests.section.samples import BOTTOM_BARS, COLUMN_BARS, SQUARE, column, elevator_core

both_axes = pytest.mark.parametrize("axis", ["free", "level"])


def nominal(section, P, side="+y", **options):
    return section.capacity(P, side, strength="nominal", **options)


def long_l_wall():
    bars = [(6, y, 3) for y in range(6, 295, 32)] + [(x, 6, 3) for x in (36, 66, 94)]
    return Section([[(0, 0), (100, 0), (100, 12), (12, 12), (12, 300), (0, 300)]], bars, f_c=4, f_y=60)


@both_axes
def test_beyond_the_axial_strength_there_is_no_state(axis):
    found = nominal(column(), [1540, -481, -480], axis=axis)
    assert np.isnan([found.M[:2], found.c[:2]]).all()
    assert (found.M[2], found.c[2]) == approx((0, 0), abs=1e-6)
    assert column().ratio([1540, -481], axis=axis) == approx([1540 / 797.68, 481 / 432])


@both_axes
def test_the_search_reaches_far_below_the_section(axis):
    found = nominal(column(f_y=80), 1680, axis=axis)
    assert (found.Mx[0] / 12, found.c[0]) == approx((6.42, 111.86), abs=0.005)


def test_the_curve_goes_on_beyond_c_equal_to_h():
    state = column().state(20)
    assert (state.P_n, state.Mx / 12) == approx((1407.1, 58.16), abs=0.005)


@both_axes
@pytest.mark.parametrize("shift", [8, 5e8])
def test_moments_are_about_the_centroid(axis, shift):
    section = column(np.add(COLUMN_BARS, (shift, shift, 0)), [np.add(SQUARE, shift)])
    found = nominal(section, 400, axis=axis)
    assert (found.Mx[0] / 12, found.My[0] / 12) == approx((382.34, 0), abs=0.005)


def test_the_angle_of_the_axis_is_not_that_of_the_load():
    places = [(3, 3), (9, 3), (3, 9), (9, 9), (57, 3), (57, 9), (3, 57), (9, 57)]
    outline = [(0, 0), (60, 0), (60, 12), (12, 12), (12, 60), (0, 60)]
    section = Section([outline], [(x, y, 1) for x, y in places], f_c=5, f_y=60)
    level, free = nominal(section, 500, axis="level"), nominal(section, 500, axis="free")
    assert (level.Mx[0] / 12, level.My[0] / 12) == approx((2828.85, -1065.56), abs=0.005)
    assert (free.Mx[0] / 12, free.My[0]) == approx((2010.39, 0), abs=0.005)


@both_axes
def test_no_moment_is_not_always_safe(axis):
    section = column(BOTTOM_BARS)
    limits = [nominal(section, -200, side, axis=axis).Mx[0] / 12 for side in ("-y", "+y")]
    assert limits == approx([84.31, 135.69], abs=0.005)
    check = section.check(0.9 * -200, 0.9 * 12 * np.array([0, 83, 100, 135, 137]), axis=axis)
    assert (check.ratio <= 1).tolist() == [False, False, True, True, False]
    assert np.isnan(check.moment_ratio).all()


@both_axes
def test_separate_solids_act_together(axis):
    piers = [[(-6, 24 * s), (6, 24 * s), (6, 60 * s), (-6, 60 * s)] for s in (1, -1)]
    bars = [(x, y, 0.79) for x in (-3, 3) for y in (-57, -27, 27, 57)]
    assert nominal(column(bars, piers), 500, axis=axis).Mx[0] / 12 == approx(3954.16, abs=0.005)


@pytest.mark.parametrize(
    ("bar", "words"),
    [((0, -55, 1), "is outside the concrete"), ((0, 0, 1), "is in opening 1"), ((5.5, 5.5, 1), "twice: bar 8")],
)
def test_a_mistyped_bar_is_refused_by_name(bar, words):
    with pytest.raises(SectionError, match=rf"bar 9 at \({bar[0]}, {bar[1]}\) .*{words}") as caught:
        column([*COLUMN_BARS, bar], openings=[[(-2, -2), (2, -2), (2, 2), (-2, 2)]])
    assert caught.value.key == ("bars", 8)


def test_the_edge_of_the_block_may_meet_a_vertex():
    # The block is half the square; and with no depth, the bars' yield force is all there is.
    assert column().state(14.1421357, 45).C_c == approx(0.85 * 5 * 128)
    assert np.isfinite(column().state(14.1421357, 45).M_n)
    assert column().state(1e-7, 45).P_n == approx(-480)


@both_axes
def test_a_jump_gives_two_depths_with_one_moment(axis):
    found = nominal(column(), -10, axis=axis)
    assert found.M[0] / 12 == approx(233.12, abs=0.005)
    deepest = nominal(column(), -10, axis=axis, pick="deepest")
    assert deepest.c[0] > 2.5 / 0.8  # the block covers the top bars
    assert deepest.M[0] / 12 == approx(233.12, abs=0.005)
    assert deepest.states[0] == 2


@both_axes
def test_the_weaker_side_of_a_jump_governs(axis):
    # The block's edge has just passed four bars, and φ is in its transition.
    section = column([*BOTTOM_BARS, *((x, 3.7, 1.56) for x, _, _ in BOTTOM_BARS)], f_c=8)
    state = section.state(4.3 / 0.65 + 1e-4)
    assert 0.65 < state.phi < 0.9
    assert section.ratio(state.phi * state.P_n, state.phi * state.Mx, axis=axis)[0] == approx(1, abs=1e-4)


@both_axes
def test_a_folded_curve_has_three_moments_but_one_ratio(axis):
    core = elevator_core()
    weakest, strongest = (core.capacity(13_500, "+x", axis=axis, pick=pick) for pick in ("weakest", "strongest"))
    assert (weakest.M[0] / 12, strongest.M[0] / 12, weakest.states[0]) == approx((41_575, 53_035, 3), abs=0.6)
    moments = 12 * np.array([41_575, 49_269, 53_035])
    check = core.check(13_500, 0, moments, axis=axis)
    assert check.ratio == approx(1, abs=5e-5)
    assert check.states.tolist() == [1, 1, 1]
    assert check.moment_ratio == approx(moments / moments[0], abs=2e-5)


def test_the_weakest_of_several_states_governs():
    check = long_l_wall().check(500, -23_000 * 12, 11_100 * 12)
    assert (check.ratio[0], check.phi[0], check.states[0]) == approx((1.214, 0.704, 3), abs=6e-4)


def test_the_slow_search_alone_gives_the_same_ratios(monkeypatch):
    loads = np.random.default_rng(3).uniform((-1500, -3e5, -1e5), (6000, 3e5, 1e5), (40, 3)).T
    expected = long_l_wall().ratio(*loads)
    monkeypatch.setattr(newton, "_REACHES", ())
    assert long_l_wall().ratio(*loads) == approx(expected, rel=1e-4)


def test_a_search_that_fails_is_an_error(monkeypatch):
    monkeypatch.setattr(newton, "_REACHES", (1,))
    monkeypatch.setattr(sweep, "_ON_LINE", -1)
    monkeypatch.setattr(biaxial, "_POINT", 0)
    with pytest.raises(SectionError, match="did not converge at P = 500"):
        long_l_wall().ratio(500, 100_000, 30_000)
