"""building/spandrels takes each beam's size and piers from the structure."""

import math

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import near
from tests.sheets.building.pair import DIAGONAL, FRAME, check, kinds


def spandrels(**changes):
    return check("spandrels", **changes)


def test_sound_beams_of_both_kinds_pass_without_a_warning():
    done = spandrels(lines="theta_max = 0.04\ndrift_x = linspace(0, 0, 6)\ndrift_y = [5, 6, 7, 8, 9, 10] / 1000")
    assert (done.failed, done.warned) == (set(), set())
    assert done.check("diagonal[L1/S1].shear").demand.to("kip") == near(1.4 * 5 + 60)
    assert done.check("diagonal[L1/S1].wall_length").capacity.to("in") == near(240 - 1.5)
    assert done("frame.V_e", "kip")[0] - done("frame.V_pr", "kip")[0] == near(1.4 * 5)
    assert done.ratio("rotation[L2/S1].rotation") == near(0.006 * 28 / 8 / 0.04)


def test_diagonal_bars_at_the_roof_need_concrete_above_it():
    # h_in = 36 − 2 × 2.125 = 31.75 and h_d = 4. The bars are 1.25 × 1.3 × 37.5 = 61 in long in the pier.
    alpha = math.atan(31.75 / 96) - math.asin(4 / math.hypot(31.75, 96))
    rise = 61 * math.sin(alpha) + 2 * math.cos(alpha) + 1.5 - (36 - 96 * math.tan(alpha)) / 2
    assert 16 < rise < 16.1
    assert spandrels(beams={"all": DIAGONAL | {"parapet": "16 in"}}).failed == {"diagonal_fit[L6/S1].below_roof"}
    assert spandrels(beams={"all": DIAGONAL | {"parapet": "16.1 in"}}).failed == set()


def test_a_beam_wider_than_its_piers_has_bars_outside_them():
    # The bars take 20 − 2 × 2.75 = 14.5 in, and the piers' hoops leave 16 − 2 × 2.125 = 11.75 in.
    wide = [("depth =", 'width = "20 in", depth =')]
    assert spandrels(edits=wide).ratio("diagonal_fit[L1/S1].wall_thickness") == near(14.5 / 11.75)
    closer = spandrels(edits=wide, beams={"L1..L5": DIAGONAL | {"s_d": "9.75 in"}, "L6": FRAME})
    assert {name for name in kinds(closer.failed) if "fit" in name} == {"frame_fit.wall_thickness"}


def test_diagonal_bars_must_fit_in_a_thinner_pier_above():
    # The beam's center is 6 in from the inner face of the 14 in pier, which leaves 12 − 4.25 in for 10.5 in of bars.
    done = spandrels(edits=[('thickness = "16 in"', 'thickness = { "L1..L3" = "16 in", "L4..L6" = "14 in" }')])
    assert done.ratio("diagonal_fit[L3/S1].wall_thickness") == near(10.5 / 7.75)
    assert {name for name in done.failed if "fit" in name} == {"diagonal_fit[L3/S1].wall_thickness"}


@pytest.mark.parametrize(("feet", "passes"), [(5.1, True), (5, False)])
def test_the_bars_must_fit_in_the_length_of_the_shorter_pier(feet, passes):
    # 61 in at 16.04° reach 58.6 in, and the cover is 1.5 in.
    short = {"end_length": "16 in", "end_along": 3}
    done = spandrels(walls={"all": short}, edits=[("at = [0, 28]", f"at = [0, 28], length = {feet}")])
    assert done.check("diagonal[L1/S1].wall_length").passed is passes


def test_bars_are_developed_in_the_concrete_of_the_piers():
    done = spandrels(walls={"L1..L3": {}, "L4..L6": {"f_c": "4.9 ksi"}})
    # Up to L2, 61 in. From L3, whose bars rise into L4: 1.25 × 1.3 × 60,000 / (20 × 70) = 69.6 in.
    assert done("diagonal.l_e", "in") == near([61, 61, 70, 70, 70])


def test_a_beam_of_one_kind_can_be_left_out():
    done = spandrels(lines='exclude = ["S1 at L2..L3"]')
    assert {name[-6:-4] for name in (one.partition(".")[0] for one in done.checks)} == {"L1", "L4", "L5", "L6"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"beams": {"all": {"hoop": "#5"}}}, "needs diagonal bars, bar_d, or top and bottom bars"),
        ({"beams": {"all": DIAGONAL | {"h": "30 in"}}}, "has no key h"),
        ({"edits": [(", spandrels=beams.schedule", "")]}, "spandrels, and they have no schedule"),
        ({"lines": "theta_max = 0.04"}, "needs drift_x and drift_y"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        spandrels(**changes)


def test_a_row_that_gives_its_gap_does_not_change_the_gap_of_another():
    layered = DIAGONAL | {"n_layers": 2}
    alone = spandrels(beams={"L1..L5": layered, "L6": FRAME})
    mixed = spandrels(beams={"L1..L4": layered, "L5": layered | {"gap": "3 in"}, "L6": FRAME})
    assert mixed.ratio("diagonal[L1/S1].shear") == pytest.approx(alone.ratio("diagonal[L1/S1].shear"), rel=1e-12)
    assert mixed.ratio("diagonal[L5/S1].shear") > alone.ratio("diagonal[L5/S1].shear")
