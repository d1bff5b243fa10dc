"""What authors write in Markdown, and what they are told when it is wrong."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from tests.export.reports import SVG, area, build, calc, image, needs_poppler, refusal, squeezed
from tests.support import ROOT, calcpkg, write_project

# Each would be markup or code in HTML, MathML, Typst, SVG or matplotlib.
TEXT = "</math></script><img src=x> #panic() ]] &amp; <!--cut 0-->"


@pytest.mark.parametrize(
    ("latex", "printed"),
    [
        (r"a \not= b \not\le c", "a ≠ b ≰ c"),
        (r"r = {{ 0.85 | percent }} < 1", "r = 85% < 1"),
        (r"M = {{ 15120 kip-ft }}", "M = 15,120 kip-ft"),
        (r"l = {{ 84.5 in | feet_inches }}", "l = 7′-0 1/2″"),
        (r"f(1, 100) - x", "f(1, 100) − x"),
        (r"\text{D \& L at 5\%}", "D & L at 5%"),
    ],
)
def test_latex_says_what_was_written(tmp_path, latex, printed):
    assert f"Here {printed} ends." in build(tmp_path, f"Here ${latex}$ ends.", formats="html").text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"$\frac{a}{b$", "cannot be read"),
        (r"$\alhpa$", r"\alhpa is not known"),
        (r"$a \cancel{b}$", r"\cancel is not known"),
        (r"$\mathop{b}$", r"\mathop is not known"),
        (r"$\begin{case} a \end{case}$", "environment case is not known"),
        (r"$\def\a{\a}\a$", "cannot define commands"),
        ("See @sec:lods.\n# Loads {#sec:loads}", "did you mean @sec:loads?"),
        ("# B {#sec:a}\n# A {#sec:a}", "already used at report/main.md:3"),
        ("[@soils]", "no reference soils"),
        ("Wet[^1]", "[^1] has no text"),
        ("[^1]: Wet.", "nothing refers to the footnote"),
        ("![Site](data/none.png)", "data/none.png does not exist"),
        ("![Site](project.toml)", "project.toml is damaged, or is not an image"),
        ("![Site](https://example.invalid/a.png)", "outside the project's folder"),
    ],
)
def test_a_mistake_is_an_error_at_its_line(tmp_path, text, message):
    said = refusal(tmp_path, f"Fine.\n\n{text}")
    assert message in said
    assert "report/main.md:3" in said


def test_a_table_loses_no_cell(tmp_path):
    assert "more cells than" in refusal(tmp_path / "extra", "| a |\n|---|\n| 1 | 2 |")
    listed = build(tmp_path, "- Loads\n\n  | a | b |\n  |---|---|\n  | 1 | 2 |", formats="html").html
    assert re.search(r'<li>.*<table class="grid.*<td>1</td><td>2</td>', listed)


@pytest.mark.parametrize(
    ("inside", "message"),
    [
        ('<image href="../outside.png"/>', "needs something outside itself: ../outside.png"),
        ('<use href="other.svg#a"/>', "needs something outside itself"),
        ('<style>@import "a.css";</style>', "needs something outside itself"),
        ('<rect fill="url(other.svg#a)"/>', "needs something outside itself"),
        ("<foreignObject><p>Label</p></foreignObject>", "has its labels as HTML"),
        ('<g id="a"><use href="#a"/></g>', "repeats itself without end"),
        ("<g>", "is not a valid SVG file"),
    ],
)
def test_an_svg_that_would_print_incomplete_is_refused(tmp_path, inside, message):
    assert message in refusal(tmp_path, "![Plan](plan.svg)", {"plan.svg": SVG.format(inside)})


def test_an_svg_that_cannot_be_drawn_is_not_left_blank(tmp_path):
    svg = SVG.format('<rect width="9" height="9" opacity="half"/>')
    assert "plan.svg cannot be drawn" in refusal(tmp_path, "![Plan](plan.svg)", {"plan.svg": svg}, formats="pdf")


@needs_poppler
def test_a_scan_of_sixteen_bits_keeps_its_gray(tmp_path):
    Image.fromarray(np.full((200, 200), 0x8000, np.uint16)).save(scan := io.BytesIO(), "PNG")
    report = build(tmp_path, "![Scan](scan.png)", {"scan.png": scan.getvalue()}, formats="pdf")
    assert area(report.picture(2), (128, 128, 128)) == pytest.approx(150 * 150, rel=0.1)


def test_an_svg_reads_no_file_through_an_entity(tmp_path):
    svg = '<!DOCTYPE svg [<!ENTITY e SYSTEM "../outside.txt">]>' + SVG.format("<text>&e;</text>")
    assert "declares an XML entity" in refusal(tmp_path, "![Plan](plan.svg)", {"plan.svg": svg})


@pytest.fixture(scope="module")
def marked_up(tmp_path_factory):
    text = """# H {{ job.note }}

P {{ job.note }} [link](javascript:alert(1)) <b>bold</b> $\\frac{\\text{<u> #panic() "}}{2}$

```table
T = [job.note]
```

```plot
x = [job.note, "$x^2$"]
y = [1, 2]
```
""" + calc("F = job.note", "check c: 2 <= 1 # <u>described</u> [<u>clause</u>]")
    files = {"inputs/job.toml": f"note = '{TEXT}' # </script><u>", "project.toml": f"title = 'C {TEXT}'"}
    return build(tmp_path_factory.mktemp("text"), text, files)


def test_text_stays_text_in_the_html(marked_up):
    assert [place for place in ("C", "1 H", "P", "T") if squeezed(place + TEXT) not in squeezed(marked_up.text)] == []
    assert squeezed(f"“{TEXT}”") in squeezed(marked_up.text)
    assert "link (javascript:alert(1)) <b>bold</b>" in marked_up.text
    assert ">$x^2$</text>" in marked_up.html
    assert not re.search(r'<u>|<img|href="javascript', marked_up.html)
    assert marked_up.html.count("</script>") == marked_up.html.count("<script") == 3


@needs_poppler
def test_text_stays_text_in_the_pdf(marked_up):
    text = squeezed("".join(marked_up.pages))
    assert [place for place in ("C", "1H", "P", "T", "“") if place + squeezed(TEXT) not in text] == []
    assert [one for one in ('<u>#panic()"', "<u>described</u>", "<u>clause</u>", "$x^2$") if one not in text] == []


def test_the_examples_of_the_manual(tmp_path):
    manual = (ROOT / "docs/guides/report.md").read_text(encoding="utf-8")
    prose, tables, _ = re.findall(r"````markdown\n(.*?)````", manual, re.DOTALL)
    files = {"data/site.png": image("PNG", "red")}
    text = build(tmp_path, f"{prose}\n{tables}", files, '[references]\nsoils = "Soils."', formats="html").text
    assert "from [1, p. 4].1 Table 1 lists the floors, and Equation 1 gives Mu." in text
    assert "Table2MomentbyspanSpanL(ft)MomentMu(kip-ft)10252010030225" in squeezed(text)  # 2 × 30² / 8 = 225


def test_a_mistake_in_a_reference_is_an_error_at_its_line(tmp_path):
    toml = "[references]\nfirst = 'Fine.'\nsecond = '$\\alhpa$'"
    said = calcpkg("build", write_project(tmp_path, "[@first]", toml=toml), "--out", tmp_path / "out").stderr
    assert "second = " in said


@pytest.mark.parametrize(
    "text", ["- 5 kip", "+ 5 kip", "3. x", "12) x", "===", "---", "-", "[a](https://example.invalid)"]
)
def test_a_text_is_printed_as_it_is_at_the_start_of_a_line_and_as_a_caption(tmp_path, text):
    table = "```table\ncaption = note\ndata = table(a=[1, 2])\n```"
    report = build(tmp_path, calc(f'hide note = "{text}"') + "Before\n{{ note }}\n\n" + table, formats="html")
    assert f"Before {text}" in report.text
    assert f"Table 1 {text}" in report.text


def test_a_value_among_right_to_left_words_keeps_its_sign_and_unit(tmp_path):
    report = build(tmp_path, calc("w = 7.5 kN/m") + "\nעומס {{ -w }} שלילי\n\nPlain {{ -w }}.\n", formats="html")
    assert "עומס \u2066−7.5 kN/m\u2069 שלילי" in report.text
    assert "Plain −7.5 kN/m." in report.text
