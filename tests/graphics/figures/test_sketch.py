"""Sketch blocks, and the manual's retaining wall."""

import re
from xml.etree import ElementTree

import pytest

from calcpkg.errors import InputError
from calcpkg.graphics.figures.registry import render_figure
from tests.support import ROOT, run, run_calc, value


def drawn(results):
    return render_figure(results.chapters[0].parts[-1], results.context)


def sketch(lines, toml=""):
    return drawn(run(f"```sketch\n{lines}\n```", toml=toml))


def words(picture):
    texts = ElementTree.fromstring(picture.svg).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()).replace("\u00a0", " ") for text in texts]


def test_the_retaining_wall():
    guide = (ROOT / "docs/guides/one-file.md").read_text("utf-8").partition("## A retaining wall")[2]
    results = run(re.search(r"````markdown\n(.*?)````", guide, re.DOTALL)[1])
    # K_a = 1/3, so P_a = 4.5 klf and M_o = 22.5. W = 2.025 + 3.0375 + 8.91 = 13.9725 klf, and
    # M_r = 9.1125 + 8.353125 + 55.6875 = 73.153125. Then e = 4.5 - 50.653125 / 13.9725 = 0.874799 ft.
    expected = {"overturning": 45 / 73.153125, "sliding": 6.75 / (0.55 * 13.9725), "kern": 0.874799 / 1.5}
    assert {name: results.checks[name].ratio for name in expected} == pytest.approx(expected, rel=1e-5)
    assert value(results, "q_max", "ksf") == pytest.approx(1.5525 * (1 + 6 * 0.874799 / 9), rel=1e-5)
    assert results.passed and not results.notices
    lettering = "".join(words(drawn(results))).replace(" ", "")
    assert all(text in lettering for text in ("Pa=4.5klf", "H=15'-0\"", "B=9'-0\""))


def test_a_dimension_prints_what_it_measures_and_shapes_keep_their_proportions():
    assert words(sketch("d = dimension([0, 0], [3 m, 4 m])", 'units = "SI"')) == ["5000"]
    picture = sketch("r = rectangle([0, 0], [8 ft, 24 in])")
    assert picture.width / picture.height == pytest.approx(4, rel=0.1)


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("a = 3 ft", "shape"),
        ("a = line([0, 0], [1 ft, 2 ft, 3 ft])", "a point is two lengths"),
        ("a = line([0, 0], [1, 2])", "length"),
        ("a = arrow([1 ft, 1 ft], [1 ft, 1 ft])", "2 different points"),
        ('a = label([0, 0], "Alone")', "has a size"),
        ("", "1 to 300 shapes"),
    ],
)
def test_bad_input(lines, said):
    with pytest.raises(InputError, match=said):
        sketch(lines)


def test_a_project_may_still_use_the_names_of_the_shapes():
    results = run_calc("line = 2 klf\nlabel(x) = 2 * x\ndimension = 3 ft\nP = label(line * dimension)")
    assert value(results, "P", "kip") == pytest.approx(12)
