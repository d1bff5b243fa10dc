import math
import pickle
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import shapely

from calcpkg.errors import InputError
from calcpkg.graphics.figures.labels import _best_box
from calcpkg.graphics.figures.plot import MAX_SERIES
from calcpkg.graphics.figures.ratios import schedule_ratios
from calcpkg.graphics.figures.registry import render_figure
from calcpkg.graphics.figures.style import Plot, new_axes, styled, to_picture
from calcpkg.graphics.lettering import symbol, text_width
from tests.graphics.drawings.cases import block, building_project, exhibits, wall_project
from tests.support import run

SVG = "{http://www.w3.org/2000/svg}"
SPECTRUM = "T = [0, 0.12, 0.6, 1, 2, 4] * 1 s\nS_a = [0.5, 1.3, 1.3, 0.8, 0.4, 0.2]\n"


def last_figure(results):
    return render_figure(exhibits(results)[-1], results.context)


def picture(header, lines, toml=""):
    return last_figure(run(block(header, lines), toml=toml))


def elements(picture, tag):
    return list(ElementTree.fromstring(picture.svg).iter(SVG + tag))


def words(picture):
    return [text.text for text in elements(picture, "text")]


def overlapping(picture):
    """Pairs of texts whose boxes overlap, and texts that leave the picture."""
    boxes = []
    for text in elements(picture, "text"):
        x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
        width = text_width(text.text, size, "italic" if text.get("font-style") else "regular")
        box = shapely.box(x + 0.3, y - 0.68 * size, x + width - 0.3, y)
        if turn := text.get("transform"):
            angle, *origin = map(float, turn[7:-1].split())
            box = shapely.affinity.rotate(box, angle, tuple(origin))
        boxes.append((text.text, box))
    page = shapely.box(0, 0, picture.width, picture.height)
    outside = [text for text, box in boxes if not page.contains(box)]
    return outside + [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.intersects(second)]


def test_a_plot_has_units_on_its_axes_and_comments_in_its_legend():
    series = "a = x * 2 klf  # Dead\nb = x * 1000 plf  # Live\nV_max = 9 kip"
    plot = picture("plot", f'y_title = "Load"\nx = [1, 2, 3] * 1 ft  # Span\n{series}')
    assert {"Span (ft)", "Load (kip)", "Dead", "Live", "max"} <= set(words(plot))
    assert plot.alt == "Plot of Dead; Live; Vmax (1 to 9\u00a0kip) against Span (1 to 3\u00a0ft)."
    assert overlapping(plot) == []


def test_a_curve_passes_through_the_values_on_its_axes():
    plot = picture("plot", "x = [0, 5, 10]\ny = [0, 100, 40]")
    curve = next(path for path in elements(plot, "path") if path.get("stroke-width") == "1.2")
    (x0, y0), (x1, y1), (x2, y2) = (map(float, pair.split()) for pair in curve.get("d")[1:].split("L"))
    assert ((x1 - x0) / (x2 - x0), (y2 - y0) / (y1 - y0)) == pytest.approx((0.5, 0.4), abs=1e-3)
    tick = next(text for text in elements(plot, "text") if text.text == "100")
    assert float(tick.get("y")) == pytest.approx(y1, abs=4)


def test_a_plot_takes_the_units_of_an_si_project():
    plot = picture("plot", "x = [1, 2] * 1 m\nM = x * 3 kN", 'units = "SI"')
    assert "(kN-m)" in " ".join(words(plot)).replace("·", "-")


def test_every_series_differs_in_more_than_color():
    lines = "".join(f"y_{n} = x * {n}\n" for n in range(MAX_SERIES))
    plot = picture("plot", f"x = range(1, 9)\n{lines}")
    curves = [path for path in elements(plot, "path") if path.get("stroke-width") == "1.2"]
    assert len({path.get("stroke-dasharray") for path in curves}) == 6  # the second six have markers too
    assert overlapping(plot) == []


def test_texts_logarithms_a_second_abscissa_and_a_table_can_be_plotted():
    by_story = picture("plot points", 'data = table(V=[3, 2] * 1 kip, story=["L1", "Roof"])\nx = V\ny = story')
    assert {"L1", "Roof"} <= set(words(by_story))
    two = picture(
        "plot", 'x_log = true\npoints = ["b"]\nx = [1, 1000]\na = [1, 2]\nhide k = 2\nx_2 = [10, 20, 30]\nb = x_2 / k'
    )
    assert {"10", "100", "1000"} <= set(words(two)) and "k" not in words(two)


def test_a_users_text_is_never_mathematics_or_markup():
    plot = picture("plot", "x = [1, 2]  # $5 to $9 <b> & \\frac{\ny = x")
    assert "$5 to $9 <b> & \\frac{" in words(plot)


def test_a_picture_is_the_same_whatever_the_users_matplotlib_settings():
    plain = picture("plot", "x = [1, 2]\ny = x")
    with matplotlib.rc_context({"lines.linewidth": 7, "axes.xmargin": 0.4, "text.usetex": True}):
        assert picture("plot", "x = [1, 2]\ny = x") == plain
        assert matplotlib.rcParams["lines.linewidth"] == 7
    assert pickle.loads(pickle.dumps(plain)) == plain
    assert {element.tag for element in ElementTree.fromstring(plain.svg)} == {f"{SVG}path", f"{SVG}text"}


def test_the_author_may_give_the_alternative_text():
    assert picture("figure sign_convention", 'alt = "Arrows."').alt == "Arrows."


@pytest.mark.parametrize(
    ("header", "lines", "message", "line"),
    [
        ("plot", "y = [1, 2]", "y comes before x", 2),
        ("plot", "x = [1, 2]", "nothing is plotted against x", 2),
        ("plot", "x = [1, 2]\ny = [1, 2, 3]", "y has 3 values, but x has 2", 3),
        ("plot", "x = [1, 2]\na = x * 1 kip\nb = x * 1 ft", "b is a length .*, but a is a force", 4),
        ("plot", "x = [0, 2]\ny = x\nx_log = true", "above zero", 2),
        ("plot", 'x = [0, 2]\ny = x\nytitle = "A"', "did you mean y_title", 4),
        ("plot", 'x = [0, 2]\ny = x\npoints = ["z"]', "no series z", 4),
        ("plot", "x = range(1, 60000)\na = x\nb = x", "100,000 points at most", 1),
        ("plot bars", "x = [0, 2]\ny = x", "there is no plot bars", 1),
        ("figure spectra", "T = 1 s", "did you mean spectrum", 1),
        ("figure spectrum", SPECTRUM + "T_1 = 5 s", "T_1 = 5 s is outside the spectrum", 1),
        ("figure spectrum", SPECTRUM + "T_1 = 5 ft", "must be a time", 4),
        ("figure spectrum", "T = [1, 0] * 1 s\nS_a = [1, 1]", "T must rise", 1),
        ("figure story_ratios", 'story = ["a", "b"]\nratio = [1, 2, 3]', "differ in length", 1),
    ],
)
def test_a_bad_block_is_refused_at_its_line(header, lines, message, line):
    with pytest.raises(InputError, match=f"(?s){message}") as raised:
        picture(header, lines)
    assert raised.value.source.line == line


def test_close_periods_are_marked_without_overlap():
    spectrum = picture(
        "figure spectrum", SPECTRUM + "T_x = 1.5 s\nT_y = 1.52 s\nT_z = 1.55 s\nT_m = [0.5, 0.55, 0.6] * 1 s"
    )
    assert "= 1.5 s, 0.6 g" in words(spectrum)  # halfway from 0.8 g to 0.4 g
    assert len([word for word in words(spectrum) if word.startswith("= ")]) == 6
    assert overlapping(spectrum) == []


def test_ratios_by_story_rise_from_the_lowest_and_show_a_failure():
    stories = ", ".join(f'"Story{n}"' for n in range(60, 0, -1))
    figure = picture("figure story_ratios", f"story = [{stories}]\nratio = range(1, 60) / 59.8")
    heights = {text.text: float(text.get("y")) for text in elements(figure, "text") if text.text.startswith("Story")}
    assert max(heights, key=heights.get) == "Story1"
    assert figure.alt.endswith("at Story1, is 1.003.")
    assert overlapping(figure) == []


def schedule(sheet_lines, key="story"):
    files = {"sheets/one.md": "# One\n\n" + block("calc", f"input V: number\n{sheet_lines}")}
    text = block("calc", f't = table({key}=["L1", "L2", "L3"], V=[3, 2, 1])') + block(
        f"calc m use one for t by {key}", ""
    )
    results = run(text, files)
    return schedule_ratios(results.schedules[0], results)


def test_a_schedule_plots_its_checks_but_not_the_limits_that_it_meets():
    figure = schedule("check shear: V <= 4\nlimit size: 1 <= 1")
    assert "shear" in words(figure) and "size" not in words(figure)
    assert figure.alt.endswith("The worst, shear at L1, is 0.75.")


def test_a_failure_without_a_ratio_is_still_plotted():
    figure = schedule("check shear: V <= 4\ncheck kind: V != 2")
    assert "Fails, off the scale" in words(figure)
    assert figure.alt.endswith("kind at L2, fails.")


def test_a_schedule_without_stories_has_no_figure():
    assert schedule("check shear: V <= 4", key="beam") is None


def test_the_core_plan_is_dimensioned_and_names_its_members():
    plan = last_figure(building_project(block("figure core_plan", "building = bldg")))
    assert {"30'-0\"", "18'-0\"", "6'-0\"", "Pier Left", "Beam Door", '12" × 36"', "N"} <= set(words(plan))
    assert overlapping(plan) == []


def test_the_reinforcement_figure_counts_the_bars():
    figure = last_figure(wall_project("metric", block("figure reinforcement", "wall = w")))
    assert {"10-Ø25, typ. of 3", "14-Ø20", "Ø10 hoops @ 100"} <= set(words(figure))
    assert overlapping(figure) == []


def test_the_axial_arrow_turns_with_the_convention():
    pushing, pulling = (picture("figure sign_convention", f'axial = "{sense}"') for sense in ("compression", "tension"))
    assert pushing.svg != pulling.svg and "positive in tension" in pulling.alt
    assert overlapping(pushing) == []


def test_a_symbol_prints_as_in_the_calculations():
    assert [character for character in symbol("phiM_n") if character.isprintable()] == ["φ", "M", "n"]
    assert math.isclose(text_width("10", 10), 10)  # the digits of STIX are half an em wide


def test_the_registries_import_no_heavy_library():
    code = "import sys, calcpkg.graphics.drawings.registry; "
    code += "sys.exit(len({'matplotlib', 'ezdxf', 'shapely'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_label_without_a_leader_is_nearest_to_its_own_point():
    anchor, other = np.array([100.0, 100]), np.array([[112.0, 102]])
    box = _best_box(anchor, np.array([15.0, 4]), np.empty((0, 2)), np.empty((0, 4)), np.array([0, 0, 200, 200]), other)
    label = shapely.box(*box)
    assert label.distance(shapely.Point(anchor)) < label.distance(shapely.Point(other[0]))


def test_an_area_between_two_curves_is_drawn():
    with styled():
        axes = new_axes()
        axes.fill_between([0, 1], [1, 2], facecolor="#123456")
        assert "#123456" in to_picture(Plot(axes, "")).svg
