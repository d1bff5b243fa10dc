import math
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.notes import distances
from calcpkg.graphics.drafting.shapes import Circle
from calcpkg.graphics.drawings.beams.cage import group_columns
from calcpkg.graphics.drawings.beams.schedule import beam_entries
from tests.graphics.drawings.cases import (
    BEAMS,
    DIAGONAL,
    US,
    beam_page,
    beam_project,
    block,
    drawn,
    exhibits,
    page_collisions,
    page_of,
    page_texts,
    shapes_on,
    texts_of,
    views_of,
)
from tests.support import run, value


@pytest.mark.parametrize(
    ("name", "options"),
    [*((name, "") for name in BEAMS), ("thin", 'number = "S-1"\n'), ("metric group", 'number = "S-1"\n')],
)
def test_no_lettering_collides(name, options):
    assert page_collisions(beam_page(name, options)) == []


@pytest.mark.parametrize("name", BEAMS)
def test_no_two_bars_of_a_section_overlap(name):
    section = views_of(beam_page(name))["SECTION"]
    bars = [shape for shape in section.shapes if isinstance(shape, Circle) and shape.layer.endswith("BARS")]
    assert all(math.dist(a.center, b.center) >= a.radius + b.radius for a, b in combinations(bars, 2))


def test_no_diagonal_bar_is_drawn_over_the_hook_of_a_crosstie():
    lines = (
        "h = 32 in\nb_w = 18 in\nl_n = 8 ft\nbar_d = #11\nn_d = 4\nhoop = #5\ns = 5 in\nn_v = 1\nn_h = 3\nbar_l = #5"
    )
    results = beam_project("full", change=(BEAMS["full"][2].partition("60 ksi\n")[2], lines))
    section = views_of(page_of(results))["SECTION"]
    bars = np.array([shape.center for shape in shapes_on(section, "DIAGONAL-BARS", Circle)])
    ties = shapes_on(section, "CROSSTIES")
    assert (len(bars), len(ties)) == (8, 4)
    assert distances(bars, ties).min() >= (1.41 + 0.625) / 2


def test_diagonals_have_the_slope_the_layers_and_the_embedment_that_were_checked():
    elevation = views_of(beam_page("full"))["ELEVATION"]
    bars = shapes_on(elevation, "DIAGONAL-BARS")
    slopes = [math.degrees(math.atan2(y1 - y0, x1 - x0)) for (x0, y0), (x1, y1) in (bar.points for bar in bars)]
    assert sorted(slopes) == pytest.approx([-18] * 3 + [18] * 3)
    for bar in bars:
        assert math.dist(*bar.points) == pytest.approx(84 / math.cos(math.radians(18)) + 2 * 84)
    rising = sorted(bar.points[0][1] for bar, slope in zip(bars, slopes, strict=True) if slope > 0)
    assert (rising[1] - rising[0]) * math.cos(math.radians(18)) == pytest.approx(1.41 + 2)
    assert {"18.0°", "7'-0\"", "10-#11 EACH GROUP,"} <= set(texts_of(elevation))


def test_the_steepest_slope_that_the_sheet_finds_is_the_one_drawn():
    results = beam_project("thin")
    assert f"{value(results, 'b.alpha', 'deg'):.1f}°" in page_texts(beam_page("thin"))


def test_a_fully_confined_section_has_its_ties_and_a_bar_at_every_leg():
    section = views_of(beam_page("full"))["SECTION"]
    ties = shapes_on(section, "CROSSTIES")
    upright = sorted(tie.points[2][0] for tie in ties if abs(tie.points[2][0] - tie.points[3][0]) < 1e-9)
    assert upright == pytest.approx([-6.09375, 0, 6.09375])  # (28 - 2 × 1.5 - 0.625) / 4 apart
    assert len(ties) == 3 + 5
    assert len(shapes_on(section, "LONGITUDINAL-BARS", Circle)) == 4 + 2 * (3 + 5)
    levels = Counter(round(bar.center[1], 6) for bar in shapes_on(section, "DIAGONAL-BARS", Circle))
    assert [levels[level] for level in sorted(levels)] == [4, 2, 4, 4, 2, 4]


def test_diagonal_bars_clear_the_vertical_ties_and_the_other_group():
    # Five bars in a layer would put one on the middle crosstie.
    results = beam_project("full", change=("n_layers = 3", "n_layers = 2"))
    beam = beam_entries(exhibits(results)[-1].options["beam"], results.context)[0].beam
    places = sorted(place for group in group_columns(beam, beam.main) for place in group)
    assert len(places) == 10
    assert all(b - a >= 1.41 - 1e-9 for a, b in pairwise(places))
    assert all(abs(place - tie) >= (1.41 + 0.625) / 2 - 1e-9 for place in places for tie in (-6.09375, 0, 6.09375))


def test_crossties_move_where_the_bars_cannot_pass_between_even_ones():
    # 22.5 in between the side bars, less 14 bars of 1.41 in and 3 ties of 0.625 in, leaves 0.885 in for four bays.
    # They take 3, 4, 4 and 3 bars, so the outer ties are 4 × 1.41 + 0.885 / 4 + 0.625 = 6.486 in from the middle.
    page = page_of(beam_project("full", change=("n_d = 10", "n_d = 21")))
    section = views_of(page)["SECTION"]
    ties = [
        tie.points[2][0] for tie in shapes_on(section, "CROSSTIES") if abs(tie.points[2][0] - tie.points[3][0]) < 1e-9
    ]
    assert sorted(ties) == pytest.approx([-6.48625, 0, 6.48625])
    bars = [bar.center[0] for bar in shapes_on(section, "DIAGONAL-BARS", Circle)]
    assert all(abs(bar - tie) >= (1.41 + 0.625) / 2 - 1e-9 for bar in bars for tie in ties)
    assert 'B: SET THE VERTICAL CROSSTIES AT 7 1/2", 14", 20 1/2" FROM ONE SIDE.' in " ".join(page_texts(page))


def test_a_second_size_takes_the_innermost_places():
    results = beam_project(
        "full", "", ("n_d = 10\nn_layers = 3\nalpha = 18 deg", "n_d = 12\nbar_d2 = #9\nn_d2 = 4\nn_layers = 4")
    )
    upper = [
        bar for bar in shapes_on(views_of(page_of(results))["SECTION"], "DIAGONAL-BARS", Circle) if bar.center[1] > 0
    ]
    small = [bar.center for bar in upper if bar.radius == pytest.approx(1.128 / 2)]
    assert (len(upper), len(small)) == (16, 4)
    for axis in (0, 1):
        places = [bar.center[axis] for bar in upper]
        assert all(min(places) < center[axis] < max(places) for center in small)


def test_a_confined_group_is_as_large_as_its_cage():
    views = views_of(beam_page("metric group"))
    (hoop,) = shapes_on(views["GROUP"], "HOOPS")
    x0, y0, x1, y1 = hoop.box
    assert (x1 - x0 + 10, y1 - y0 + 10) == pytest.approx((160, 130))
    assert len(shapes_on(views["SECTION"], "HOOPS")) == 3  # the stirrup and two cages
    assert {"Ø10 HOOPS @ 75", "Ø10 STIRRUPS"} <= set(texts_of(views["ELEVATION"]))


def test_a_frame_beam_has_close_hoops_for_twice_its_depth():
    views = views_of(beam_page("frame"))
    stations = sorted(hoop.points[0][0] for hoop in shapes_on(views["ELEVATION"], "HOOPS"))
    assert stations[0] == pytest.approx(-72 + 2)
    gaps = [((a + b) / 2, b - a) for a, b in pairwise(stations)]
    assert all(gap <= (4 if abs(at) > 72 - 48 else 8) + 1e-9 for at, gap in gaps)
    assert max(gap for _, gap in gaps) == pytest.approx(8)
    assert texts_of(views["ELEVATION"]).count("#4 HOOPS AND TIES") == 2  # the crossties count in the middle too
    main = [bar for bar in shapes_on(views["SECTION"], "LONGITUDINAL-BARS", Circle) if bar.radius == 0.5]
    assert Counter(bar.center[1] > 0 for bar in main) == {True: 7, False: 6}


def test_without_a_number_it_is_a_detail_that_fits_the_text():
    drawing = drawn(beam_project("metric frame", ""))
    assert (drawing.number, drawing.dxf) == ("", None)
    assert drawing.picture.width <= 487 and drawing.picture.height <= 430
    assert "3-Ø25 top bars" in drawing.picture.alt


def test_a_table_of_beams_is_scheduled_by_design():
    table = (
        'beams = table(story=["L1", "L2", "L3", "L4"], spandrel="North", n_d=[10, 10, 8, 10], '
        "l_n=[84, 84 + 1e-11, 84, 84] * 1 in)"
    )
    lines = BEAMS["full"][2].replace("n_d = 10\n", "").replace("l_n = 7 ft\n", "")
    text = block("calc", table) + block(f"calc b use {DIAGONAL} for beams by story, spandrel hide", lines)
    page = page_of(run(text + block("drawing coupling_beam", 'number = "S-102"\nbeam = b'), toml=US))
    texts = page_texts(page)
    assert {"CB1", "NORTH: L1 TO L2, L4", "10-#11", "CB2", "NORTH: L3", "8-#11"} <= set(texts)
    assert "CB3" not in texts
    assert page_collisions(page) == []


def test_designs_that_differ_only_in_the_spacing_of_their_bars_show_it():
    text = block("calc", 'beams = table(story=["L1", "L2"], s_d=[6, 4.5] * 1 in)')
    text += block(f"calc b use {DIAGONAL} for beams by story hide", BEAMS["full"][2])
    page = page_of(run(text + block("drawing coupling_beam", 'number = "S-102"\nbeam = b'), toml=US))
    assert {"IN A LAYER", '6"', '4 1/2"'} <= set(page_texts(page))


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("full", ("18 deg", "25 deg"), "at 25.0° its diagonal bars pass outside the hoops"),
        ("full", ("l_e = 84 in", "l_e = 84 in\nl_wall = 5 ft"), "come out of the far side of the pier"),
        (
            "full",
            ("b_w = 28 in\nl_n = 7 ft\nbar_d = #11\nn_d = 10", "b_w = 26 in\nl_n = 7 ft\nbar_d = #11\nn_d = 21"),
            "14 diagonal bars must cross side by side",
        ),
        ("full", ("n_d = 10", "n_d = 30"), "cannot pass between those of the other"),
        ("group", ("b_cage = 15 in", "b_cage = 19 in"), "wider than the room between its side bars"),
        ("metric group", ("h_cage = 130 mm", "h_cage = 70 mm"), "135° hooks of a Ø10 hoop do not fit"),
    ],
)
def test_a_cage_that_cannot_fit_is_an_error(name, change, message):
    results = beam_project(name, change=change)
    with pytest.raises(InputError, match=f"the beam b cannot be built: .*{message}"):
        page_of(results)


def test_what_is_no_beam_is_refused():
    with pytest.raises(InputError, match="beam must be the calculation of a coupling beam, and x is not"):
        page_of(run(block("calc x", "h = 3 ft") + block("drawing coupling_beam", "beam = x")))
