"""However long a formula is, all of it is on the page, at a size that can be read."""

import re

import pytest

from tests.export.reports import build, calc, needs_poppler, squeezed
from tests.export.samples import LOADS_LISTED, LONG

pytestmark = needs_poppler


def between(report, kind):
    """The text of one line, without the headers and footers that may fall within it."""
    text = "\n".join(line for page in report.pages for line in page.splitlines()[1:-1])
    return text.partition(f"Begin {kind}.")[2].partition(f"End {kind}.")[0]


def test_nothing_passes_the_margins(long_lines):
    words = [word for page in long_lines.words[1:] for word in page]
    assert [word for word in words if word.left < 57 or word.right > 612 - 49] == []
    assert [word for word in words if 792 - 48 < word.bottom < 792 - 38 or word.bottom > 792 - 22] == []


def test_nothing_is_shrunk(long_lines):
    letters = [word for page in long_lines.words for word in page if word.text.isalnum()]
    assert [word for word in letters if word.bottom - word.top < 5] == []


@pytest.mark.parametrize("kind", LONG)
def test_every_value_and_the_result_are_printed(long_lines, kind):
    text = between(long_lines, kind)
    assert [load for load in LOADS_LISTED if not re.search(rf"\b{load}\b", text)] == []
    assert squeezed(text).endswith(squeezed(LONG[kind][1]))
    assert not re.search(r"^kip", text, re.MULTILINE), "a unit is parted from its number"


@pytest.mark.parametrize(
    ("kind", "opening", "closing"),
    [
        ("numerator", "=[(101kip+", "+124kip)/9]="),
        ("denominator", "=[(5400kip)/(101kip+", "+124kip)]×7="),
        ("root", "=√([(101kip+", "+124kip)/(3kip)])="),
        ("cube root", "=([(101kip+", "+124kip)/(100kip)])1/3="),
        ("exponent", "=2^([(101kip+", "+124kip)/(300kip)])="),
    ],
)
def test_what_is_put_on_one_line_keeps_its_meaning(long_lines, kind, opening, closing):
    text = squeezed(between(long_lines, kind))
    assert opening in text
    assert closing in text


def test_a_formula_taller_than_a_page_continues(long_lines):
    assert re.findall(r"(5\d\d)kip≤900kip", squeezed("".join(long_lines.pages))) == [str(n) for n in range(501, 561)]


def test_latex_breaks_in_text_and_on_display(long_lines):
    text = "\n".join(long_lines.pages)
    assert [len(re.findall(rf"\b{n}\b", text)) for n in range(801, 841)] == [2] * 40


def test_a_comparison_that_is_too_long_breaks_before_its_sign(tmp_path):
    given = ["V_a = 1111 kip", "V_b = 2222 kip", "V_c = 3333 kip", "R_a = 4444 kip", "R_b = 5555 kip"]
    report = build(tmp_path, calc(*given, "check c: V_a + V_b + V_c <= R_a + R_b # Shear"), formats="pdf")
    rows = [squeezed(row) for row in report.pages[-2].splitlines() + report.pages[-1].splitlines()]
    assert any(re.match(r"≤.*4444kip\+5555kip=9999kip", row) for row in rows), rows
