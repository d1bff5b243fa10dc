"""A firm's own templates and stylesheets, and the sandbox that they run in."""

import base64
import hashlib

import pytest

from tests.export.reports import area, build, calc, image, needs_poppler, refusal, squeezed
from tests.export.samples import BLUE, GREEN, PACKAGE, RED, SETTINGS
from tests.support import needs_posix, write_project

SEAL = image("PNG", RED)
LIBRARY = {
    "templates/cover.html": '<p class="cover">Firm cover for {{ cover.title }} <img src="{{ image("seal.png") }}"></p>',
    "templates/header.html": '<div class="running-header">Firm header</div>',
    "templates/custom.css": "h1 { background: #0f0; } pre { background: url(paper.png); } @page { margin-right: 2in }",
    "seal.png": SEAL,
    "paper.png": image("PNG", BLUE),
}


@pytest.fixture(scope="module")
def styled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("styled")
    own = {
        "templates/header.html": '<div class="running-header">Job header</div>',
        "sheets/aci318/coupling_beam.md": "# Ours\n" + calc("x = 1"),
        "sheets/new.md": "# New\n" + calc("x = 1"),
        "seal.png": image("PNG", GREEN),
    }
    text = "# Loads\n\n    code\n\n" + calc("s = " + " + ".join(["1234 kip"] * 30))
    text += calc(header="a use aci318/coupling_beam") + calc(header="b use new")
    return build(folder, text, own, "", "--library", write_project(folder / "firm", files=LIBRARY))


@needs_poppler
def test_the_project_comes_before_the_firm_and_the_firm_before_the_shipped(styled):
    assert styled.pages[0] == "Firm cover for Test"
    assert styled.pages[1].startswith("Job header")
    assert "Firm cover for Test" in styled.text


@needs_poppler
def test_the_firm_has_its_images_in_its_own_folder(styled):
    assert area(styled.picture(1), RED) > 2000
    assert min(area(styled.picture(2), color) for color in (GREEN, BLUE)) > 2000
    assert base64.b64encode(SEAL).decode() in styled.html
    assert f"library/seal.png{hashlib.sha256(SEAL).hexdigest()}" in styled.text


@needs_poppler
def test_formulas_break_to_the_margins_of_the_stylesheet(styled):
    numbers = [word for page in styled.words for word in page if word.text.startswith("1234")]
    assert len(numbers) == 30
    assert max(word.right for word in numbers) < 612 - 144


def test_the_record_names_what_replaces_a_shipped_file(styled):
    files = "library/templates/cover.html, library/templates/custom.css, sheets/aci318/coupling_beam.md"
    assert f"this report uses: {files}, templates/header.html." in styled.text


def test_a_file_that_would_be_ignored_is_an_error(tmp_path):
    assert "did you mean cover.html?" in refusal(tmp_path / "a", files={"templates/covr.html": ""})
    assert "move it up" in refusal(tmp_path / "b", files={"templates/report/cover.html": ""})
    firm = write_project(tmp_path / "firm", files={"templates/custum.css": ""})
    assert refusal(tmp_path, "", None, "", "--library", firm).startswith("library/templates/custum.css: error")


TEMPLATES = {
    "syntax": ("{% if %}", "cover.html:2: error"),
    "unknown name": ("{{ cover.titel }}", "cover.html:2: error: this template cannot be filled in: Cover has no"),
    "attribute": ("{{ cover.__class__.__name__ }}", "unsafe"),
    "globals": ("{{ image.__func__.__globals__ }}", "unsafe"),
    "method": ("{{ cover.title.ljust(999) }}", "can call only macros"),
    "format": ('{{ "%9s" % 1 }}', "cannot use %"),
    "power": ("{{ 9 ** 99 }}", "cannot use **"),
    "repeat": ('{{ "x" * 999 }}', "cannot use *"),
    "loops": ("{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}", "steps"),
    "output": ("{% for a in range(99999) %}" + "x" * 100_000 + "{% endfor %}", "characters"),
    "recursion": ('{% include "cover.html" %}', "calls itself without end"),
    "include": ('{% include "../../outside.png" %}', "has no template"),
    "image": ('{{ image("../outside.png") }}', "outside the project's folder"),
    "computed image": ('{{ image("../" ~ "outside.png") }}', "takes the name of a file"),
    "script": ("<SCRIPT>1</SCRIPT>", "runs and fetches nothing"),
    "link": ('<link rel="stylesheet" href="a.css">', "runs and fetches nothing"),
    "redirect": ('<meta content="0;url=#>" http-equiv="refresh">', "runs and fetches nothing"),
    "redirect in halves": ('<me{{ fit("") }}ta http-equiv="refresh" content="0">', "runs and fetches nothing"),
}


@pytest.mark.parametrize("case", TEMPLATES)
def test_the_sandbox(tmp_path, case):
    template, message = TEMPLATES[case]
    (tmp_path / "outside.png").write_bytes(SEAL)
    said = refusal(tmp_path, files={"templates/cover.html": f"Fine.\n{template}"})
    assert said.startswith("templates/cover.html")
    assert message in said


@pytest.mark.parametrize(
    "rule", ["p { background: url(../outside.png) }", "p { background: URL( 'link.png' ) }", '@import "../a.css";']
)
@needs_posix
def test_a_stylesheet_reads_nothing_outside(tmp_path, rule):
    (tmp_path / "outside.png").write_bytes(SEAL)
    (write_project(tmp_path / "job") / "link.png").symlink_to("../outside.png")
    said = refusal(tmp_path, files={"templates/custom.css": f"\n{rule}"})
    assert said.startswith("templates/custom.css:2: error")
    assert "outside the project's folder" in said or "cannot use @import" in said


@pytest.mark.parametrize(
    "html", ['<img src="{}">', '<p style="background: url({})">a</p>', '<svg><image href="{}" width="9"/></svg>']
)
def test_the_pdf_fetches_nothing_for_a_template(tmp_path, html):
    (outside := tmp_path / "outside.png").write_bytes(SEAL)
    said = refusal(tmp_path, files={"templates/cover.html": html.format(outside.as_uri())}, formats="pdf")
    assert "the report fetches nothing" in said


def test_a_template_attaches_no_file(tmp_path):
    (outside := tmp_path / "outside.png").write_bytes(SEAL)
    cover = f'<a rel="attachment" href="{outside.as_uri()}">a</a> <a rel="attachment" href="data:,b">b</a>'
    pdf = build(tmp_path, files={"templates/cover.html": cover}, formats="pdf").pdf
    assert list(pdf.attachments) == ["results.json"]
    assert [note for page in pdf.pages for note in page.get("/Annots", []) if note.Subtype != "/Link"] == []


# Reads every variable that the manual offers, and prints each kind of block in a way of its own.
OWN_REPORT = """{% import "blocks.html" as shipped %}<!DOCTYPE html><html lang="en"><head></head><body><main>
<p>{{ medium | upper }} of {{ cover.title }} for {{ cover.client }} by {{ cover.firm.name }},
revision {{ cover.revisions[-1].id }}, {{ record.files | length }} files{{ ", changed" if changes }}.</p>
<p>{{ summary.failed }} of {{ summary.total }} fail.</p>
{% for group in summary.groups if group.failing %}{% for row in group.rows %}
<p>Fails: {{ unlinked(row.title) }} at {{ row.cells[2].verdict.ratio }}</p>
{% endfor %}{% endfor %}
{% for heading in contents if heading.level == 1 %}
<p>To {{ heading.number }} {{ unlinked(heading.title) }}</p>{% endfor %}
<p>Last: {{ (figures | last).name }}, {{ (tables | last).text }}.</p>
{% for one in definitions | selectattr("listed", "eq", "input") %}
<p>Given {{ one.name }} as {{ one.value }}</p>{% endfor %}
{% for section in sections %}{% for block in section.blocks %}
{% if block.kind == "line" %}
<div class="line"{{ fit(block.math) }}>Step {{ block.description }}{{ block.math }}</div>{{ rest(block.math) }}
{% elif block.kind == "equation" %}
<div class="equation">{{ block.math }}</div><div class="equation">{{ block.math }}</div>
{% elif block.kind == "figure" %}
<figure>{{ block.html | safe }}</figure><p>Shown: {{ block.caption.text | striptags }}</p>
{% elif block.kind == "table" %}<p>{{ block.rows | length }} rows of {{ block.header[0].html }}</p>
{% else %}{{ shipped[block.kind](block) }}{% endif %}
{% endfor %}{% endfor %}</main></body></html>"""


@needs_poppler
def test_a_template_has_all_that_the_manual_offers(tmp_path):
    report = build(tmp_path, "", PACKAGE | {"templates/report.html": OWN_REPORT}, SETTINGS)
    pages = squeezed("".join(report.pages))
    for said in (
        "of Test for Harbor Trust by Example Engineers, revision B",
        "2 of 4 fail.",  # besides the known failure
        "Fails: Story sway at 1.25",
        "To A Extra",
        "Last: Figure A-1, Wide.",
        "Given steel.f_y as 50 ksi",
        "Step Design strength",
        "Shown: Area against span",
        "90 rows of Clear span",
        "See Table 1, Figure 3, Equation 1",
    ):
        assert (said in report.text, squeezed(said) in pages) == (True, True), said
    assert (report.text[:6], pages.count("PRINTof")) == ("SCREEN", 1)
    assert (report.text.count("Length of a side"), pages.count("Lengthofaside")) == (1, 1)  # within the plot
    assert (report.text.count("M=wl28"), pages.count("wl2")) == (2, 2)
