"""Reading a building, and the sections that take their concrete from it. Expected values are by hand."""

import pytest

from calcpkg.errors import InputError
from tests.sheets.model.towers import TOWER, run_tower
from tests.support import value

BARS = 'f_c=5 ksi, f_y=60 ksi, cover=1.5 in, hoop="#4", web_bar="#6", web_spacing=12 in'


def changed(old, new):
    assert old in TOWER
    return TOWER.replace(old, new, 1)


def test_stories_piers_and_beams_follow_from_the_description():
    lines = "h = b.h_n\nz = b.stories.elevation\nn = b.stories.n_col\nA = b.piers.A_g\n"
    results = run_tower(lines + "l_n = b.beams.l_n\nb_w = b.beams.b_w\nL_c = b.beams.L_c[1]")
    assert value(results, "h", "ft") == pytest.approx(72)
    assert value(results, "z", "ft") == pytest.approx([12, 24, 36, 48, 60, 72])
    assert value(results, "n") == [12] * 6  # 16 crossings, less the four at the core
    assert value(results, "A", "ft^2") == pytest.approx([80] * 6 + [61.5] * 6)
    assert value(results, "l_n", "ft") == pytest.approx([8] * 12)
    assert value(results, "b_w", "in") == pytest.approx([24] * 6 + [18] * 6)
    assert value(results, "L_c", "ft") == pytest.approx(28 - 2 * (48 * 1 + 32 * 6) / 80)


def test_a_pier_of_legs_is_the_same_as_its_short_form():
    legs = "legs = [[[54, 24], [56, 48]], [[46, 24], [54, 26]], [[46, 46], [54, 48]]]"
    building = changed('like = "West"\nrotate = 180\nat = ["C - 10", "2"]', legs)
    results = run_tower("A = b.piers.A_g[2]\nx = b.piers.x_c[2]\nl_n = b.beams.l_n[1]", building)
    assert [value(results, "A", "ft^2"), value(results, "x", "ft"), value(results, "l_n", "ft")] == pytest.approx(
        [80, 53, 8]
    )


def test_a_beam_may_join_the_backs_of_two_piers():
    building = changed("rotate = 180", "rotate = 0").replace('shape = "C"', 'shape = "C"\nrotate = 180')
    assert value(run_tower("l_n = b.beams.l_n[1]", building), "l_n", "ft") == pytest.approx(8)


@pytest.mark.parametrize(
    ("old", "new", "message", "line"),
    [
        ('"B + 14", "2 + 6 in"', '"B + 14", "2 + 5"', "beam South meets no wall", 30),
        ('"B + 14", "2 + 6 in"', '"B + 4", "2 + 1"', "beam South meets no wall", 30),
        ("rotate = 180", 'rotate = 180\nstories = "B1..L4"', "beam South meets no wall .* story L5", 31),
        ('"3 - 0.5"', '"2 + 1"', "beam North overlaps beam South", 31),
        ('"C - 10"', '"B + 5"', "pier East overlaps pier West", 24),
        ('"C - 10"', "500", "pier East stands clear of the floor", 24),
        ('"L4..L6"', '"L5..L6"', "story L4 has no thickness", 21),
        ('"L4..L6"', '"L3..L6"', "story L3 is given two values", 21),
        ('"L4..L6"', '"L4..L9"', 'there is no story "L9"', 21),
        ('"24 in", "L4', '24, "L4', "a thickness of 24 ft cannot be right", 21),
        ('"20 psf"', "20", "20 is not a floor load", 13),
        ('"20 psf"', '"-20 psf"', "cannot be right", 13),
        ('"20 psf"', "true", "superimposed must be a quantity", 13),
        ("facade", "fasade", "fasade is not a key of typical", 15),
        ('slab = "8 in"', "", "typical needs slab", 9),
        ('at = ["B", "2"]', 'at = ["B", 2]', "could be a grid line or a coordinate", 22),
        ('at = ["B", "2"]', 'at = ["2", "B"]', 'grid.x has no line "2"', 22),
        ('"C"\nlength', '"Z"\nlength', "not the shape of a wall", 18),
        ("width = 10", "width = 1", "leaves nothing beyond the thickness", 18),
        ("rotate = 180", "rotate = 450", "rotate must be", 26),
        ('like = "West"', 'like = "East"', 'nothing above is named "East"', 25),
        ('"L1..L6", height', '"L1..L9999", height', "the limit is 200 stories", 4),
        ('"L1..L6", height', '"L1..Roof", height', "not a run of numbered stories", 4),
        ('name = "B1"', 'name = "L2"', "two stories are named L2", 4),
        ('12, floor = "typical"', '12, floor = "tower"', r"there is no \[floors.tower\]", 4),
        ('[["A", "1"], ["D", "4"]]', "[[0, 0], [84, 72], [84, 0], [0, 72]]", "crosses itself", 10),
        ('depth = "36 in"', "depth = 12", "as deep as story B1 is high", 30),
    ],
)
def test_a_mistake_is_an_error_at_its_line(old, new, message, line):
    with pytest.raises(InputError, match=message) as caught:
        run_tower("", changed(old, new))
    assert str(caught.value.source) == f"inputs/building.toml:{line}"


def test_a_section_takes_its_concrete_from_the_building():
    lines = f's = pier_section(b, "East", "L4", {BARS})\nA = s.A_g\nx = s.x_c'
    results = run_tower(lines)
    assert value(results, "A", "ft^2") == pytest.approx(61.5)
    assert value(results, "x", "ft") == pytest.approx(5 - (36 * 0.75 + 25.5 * 5.75) / 61.5)


@pytest.mark.parametrize("again", ["thickness=24 in", "rotate=0", "width=121 in"])
def test_a_section_that_differs_from_its_pier_is_an_error(again):
    run_tower(f's = pier_section(b, "East", "L4", thickness=18 in, {BARS})')
    with pytest.raises(InputError, match="not the outline of pier East in story L4"):
        run_tower(f's = pier_section(b, "East", "L4", {again}, {BARS})')


def test_a_section_of_an_unknown_pier_is_an_error():
    with pytest.raises(InputError, match='story L1 has no pier "Eest"'):
        run_tower(f's = pier_section(b, "Eest", "L1", {BARS})')
