"""A building as an analysis model describes it: center lines, unknown legs and places, and no floor plates."""

import math
import tomllib

import pytest

from calcpkg.errors import InputError
from calcpkg.language.values import Record
from calcpkg.library.building.reading import read_description
from calcpkg.structure.spandrels import place_spandrels
from tests.sheets.model.towers import run_tower

JOB = """\
length_unit = "m"
base_elevation = -3.3
stories = [
  { name = "B 1", height = 3, basement = true },
  { name = "L1..L2", height = 3, slab = "200 mm" },
  { name = "Top", elevation = 6.5 },
]
[piers]
Ell = { lines = [[0, 0, 6, 0], [0, 0, 0, 4, "200 mm"]], thickness = { "B 1..L1" = 0.4, "L2..Top" = 0.3 } }
Corner = { stories = "B 1..L2", lines = [[0, 4, 3, 4]], thickness = 0.2 }
Skew = { stories = "L1..L2", lines = [[10, 0, 14, 3]], thickness = 0.3 }
Next = { stories = "L1", length = 2.5, thickness = 0.25, angle = 36.8699, centroid = [16.2, 4.65] }
Apart = { stories = "L1", lines = [[0, 9, 2, 9], [3, 9, 5, 9]], thickness = 0.2 }
Kinked = { stories = "L1", lines = [[0, 12, 2, 12], [2, 12, 4, 12.03]], thickness = 0.2 }
Mixed = [
  { stories = "L1", length = 5, area = 2, angle = 90, centroid = [20, 0] },
  { stories = "Top", length = 0.3, thickness = 0.6 },
]
[walls]
other = { stories = "B 1", lines = [[-1, -1, 25, -1, 0.25], [25, 2, 25, 9, 0.25]] }
[beams]
S1 = { stories = "L1", ends = [15.199, 3.899, 14, 3], width = 0.25, depth = 0.9 }
S2 = { stories = "L1", ends = [6, 0, 8, 0], width = 0.3, depth = 3 }
S3 = { stories = "L1", span = 1.5, width = 0.3, depth = 0.6 }
"""


def read(text=JOB):
    return read_description(Record({}, raw=tomllib.loads(text))).building


def test_stories_need_no_floor_plates():
    building = read()
    assert [story.top for story in building.stories] == pytest.approx([0, 3, 6, 6.8])
    assert building.base_elevation == pytest.approx(-0.3)
    assert [story.floor.slab for story in building.stories] == [0, 0.2, 0.2, 0]
    assert not building.has_plates
    assert building.stories[0].floor.box == pytest.approx((-1, -1.125, 25.125, 9))


def test_each_pier_has_its_legs_or_says_what_it_lacks():
    stories = read().stories
    piers = {pier.name: pier for pier in stories[1].piers}
    # Out to out, 6.1 x 0.4, and the other leg from its face: 3.8 x 0.2.
    assert piers["Ell"].area == pytest.approx(2.44 + 0.76)
    assert (piers["Skew"].area, piers["Skew"].angle) == pytest.approx((1.5, math.degrees(math.atan(0.75))))
    assert (piers["Mixed"].area, *piers["Mixed"].centroid, piers["Mixed"].angle) == pytest.approx((2, 20, 0, 90))
    faults = {name: pier.fault for name, pier in piers.items() if pier.fault}
    assert faults == {"Apart": "its legs are not connected", "Mixed": "its legs are not known"}
    assert piers["Kinked"].legs[0].sine_to(piers["Kinked"].legs[1]) == pytest.approx(0, abs=1e-12)
    stub = stories[3].piers[1]
    assert (stub.placed, stub.legs_known, stub.legs[0].length, stub.angle) == (False, True, 0.6, 90)


def test_a_spandrel_finds_the_piers_at_its_ends_and_its_embedment_in_them():
    building = read()
    skew, half, loose = place_spandrels(building, {})
    assert [one.spandrel.piers for one in (skew, half, loose)] == [("Skew", "Next"), ("Ell", ""), ("", "")]
    assert (skew.spandrel.direction, skew.spandrel.span) == ("skew", pytest.approx(1.5, abs=1e-4))
    assert [size for end in skew.beside for size in (end.length, end.width)] == pytest.approx(
        [5, 0.3, 2.5, 0.25], abs=2e-3
    )
    assert skew.story.lever_arm(skew.spandrel) == pytest.approx(2.5 + 1.5 + 1.25, abs=1e-4)
    assert [(end.pier, end.length) for end in half.beside] == [("Ell", 6.1)]
    assert math.isnan(half.story.lever_arm(half.spandrel))
    assert loose.beside == ()


@pytest.mark.parametrize(
    ("old", "new", "message", "line"),
    [
        ("[[0, 4, 3, 4]], thickness = 0.2", "[[0, 4, 3, 4]]", "has no thickness", 10),
        ("[[0, 4, 3, 4]]", "[0, 4, 3, 4]", "must be [x, y, x, y]", 10),
        ("[[0, 4, 3, 4]]", "[[3, 4, 3, 4]]", "at one point", 10),
        ("[[0, 4, 3, 4]], thickness = 0.2", "[[0, 4, 3, 4]], thickness = 200", "cannot be right", 10),
        ("area = 2,", "area = 2, thickness = 0.4,", "either a thickness or an area", 16),
        ("area = 2,", 'area = "2 m",', "is not a plan area", 16),
        ('stories = "Top", length', 'stories = "L1", length', "given twice in story L1", 17),
        ("elevation = 6.5", "elevation = 5.5", "not above the story below", 6),
        ("other =", "Ell =", "name of a pier too", 20),
    ],
)
def test_a_mistake_is_an_error_at_its_line(old, new, message, line):
    assert JOB.count(old) == 1
    with pytest.raises(InputError) as caught:
        run_tower("h = b.h_n", JOB.replace(old, new))
    assert (message in caught.value.message, caught.value.source.line) == (True, line)
