"""The choice of a PDF engine, and what only Typst's PDF promises. The tests with `engine` hold for both."""

import re
import subprocess
import sys
from collections import Counter

import pikepdf
import pytest

from calcpkg.document.math.nodes import MathRow
from calcpkg.export import engines, glyphs
from calcpkg.export.typst_math import typst_math
from calcpkg.resources import font_file
from tests.export.reports import SVG, Report, area, build, calc, image, needs_poppler, refusal, squeezed
from tests.export.samples import OVERRIDE, PACKAGE, RED, SETTINGS
from tests.export.test_attachments import ATTACH, letter, spoil, turn_and_seal
from tests.graphics.drawings.cases import BEAMS
from tests.support import calcpkg, write_project

TYPST = 'pdf_engine = "typst"\n'
# Builds as on a machine that cannot load Pango.
WITHOUT_PANGO = """
import ctypes, ctypes.util, sys
load = ctypes.CDLL.__init__
def refuse(self, name, *more, **options):
    if "pango" in str(name):
        raise OSError(name)
    load(self, name, *more, **options)
ctypes.CDLL.__init__, ctypes.util.find_library = refuse, lambda name: None
class Watch:
    def find_spec(self, name, *_):
        if name == "weasyprint":
            print("WeasyPrint was imported", file=sys.stderr)
sys.meta_path.insert(0, Watch())
from calcpkg.cli.main import main
main()
"""


def maker(report):
    return "typst" if "Typst" in str(report.pdf.docinfo.get("/Creator")) else "weasyprint"


def wording(report):
    """How often each word, number and sign prints, apart from what depends on where the pages break."""
    within = [word for page in report.every_word for word in page if 52 < word.top < 842 - 50]  # no header or footer
    text = " ".join(word.text for word in within if word.bottom - word.top < 45)  # no watermark
    found = Counter(re.findall(r"[A-Za-z]{3,}|\d+\.\d+|\d{2,}|[^\s\d.]", text))  # a page's number has one digit
    repeated = found["Clear"] - 1  # the header of the long table
    return found - Counter(dict.fromkeys(["Clear", "span", "L", "(", "f", "t", ")"], repeated))


@needs_poppler
def test_both_engines_print_the_same_words_and_numbers(package, typst_package):
    assert (maker(package), maker(typst_package)) == ("weasyprint", "typst")
    assert {"216", "1.004", "1090", "Thicken", "φ"} <= set(wording(typst_package))
    assert wording(typst_package) == wording(package)


def test_the_pdf_is_tagged(typst_package):
    root = typst_package.pdf.Root
    kinds = {str(one.S) for one in typst_package.pdf.objects if isinstance(one, pikepdf.Dictionary) and "/S" in one}
    assert (root.MarkInfo.Marked, root.Lang) == (True, "en")
    assert {"/H1", "/H2", "/P", "/Table", "/TH", "/TD", "/Figure", "/Formula", "/Link"} <= kinds


def test_another_folder_gives_the_same_bytes(typst_package, tmp_path):
    again = build(tmp_path, "", PACKAGE, SETTINGS, *OVERRIDE, "--pdf-engine", "typst", formats="pdf")
    assert (again.out / "report.pdf").read_bytes() == (typst_package.out / "report.pdf").read_bytes()


def test_without_pango_typst_makes_the_pdf_and_weasyprint_is_not_imported(tmp_path):
    project = write_project(tmp_path / "job", calc("x = 1"), toml='warnings = "fail"')
    command = [sys.executable, "-c", WITHOUT_PANGO, "build", project, "--out", tmp_path, "--strict", "--format", "pdf"]
    done = subprocess.run(command, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "Pango is missing, so Typst made the PDF" in line) == (0, True)
    assert b"/Creator(Typst" in (tmp_path / "report.pdf").read_bytes()


def test_a_firms_stylesheet_is_never_dropped_in_silence(tmp_path):
    project = write_project(tmp_path / "job", "Text.", toml=TYPST)
    (tmp_path / "firm/templates").mkdir(parents=True)
    (tmp_path / "firm/templates/custom.css").write_text("p { color: gray }")
    result = calcpkg("build", project, "--library", tmp_path / "firm", "--out", tmp_path / "out", "--format", "pdf")
    assert "the PDF does not use library/templates/custom.css" in result.stderr


def test_new_chooses_typst(tmp_path):
    assert calcpkg("new", tmp_path / "job").exit_code == 0
    assert engines.likely_engine(tmp_path / "job") == "typst"


@needs_poppler
def test_text_that_looks_like_typst_prints_as_typed(tmp_path):
    typed = '#read("project.toml") ]) \\u{41} "; panic() // <a0> \x02' + "0\x03 = - + /* ~ --"
    quoted = typed.replace("\\", "\\\\").replace('"', '\\"').replace("\x02", "\\u0002").replace("\x03", "\\u0003")
    settings = f'{TYPST}client = "{quoted}"\njob = "#import \\"@preview/x:1\\""\n'
    text = '# #panic("a")\n\n`#include "project.toml"`\n\n' + calc('t = "#eval(1)"  # #read(x) [#h(1em)]')
    pages = squeezed("".join(build(tmp_path, text, None, settings, formats="pdf").pages))
    expected = ['#read("project.toml")])\\u{41}";panic()//<a0>', "=-+/*~--", '#import"@preview/x:1"', '#panic("a")']
    expected += ['#include"project.toml"', "#eval(1)", "#read(x)", "#h(1em)"]
    assert [one for one in expected if one not in pages] == []


@needs_poppler
def test_an_svg_gets_no_file_into_the_pdf(tmp_path, monkeypatch):
    linked = SVG.format('<image width="120" height="40" href="{}"/>')
    assert "needs something outside itself" in refusal(tmp_path, "![A](a.svg)", {"a.svg": linked.format("red.png")})
    # This address passes as one within the image, and is also a path from the current folder.
    files = {"a.svg": linked.format("#/../red.png"), "red.png": image("PNG", RED)}
    project = write_project(tmp_path / "job", "![A](a.svg)", files, TYPST)
    monkeypatch.chdir(project)
    result = calcpkg("build", project, "--out", tmp_path / "out", "--format", "pdf")
    assert (result.exit_code, "a.svg cannot be drawn in the PDF" in result.stderr) == (2, True)


@needs_poppler
def test_pdf_a_has_its_marks_and_pictures_of_attached_pages(tmp_path):
    files = {"report/a.md": ATTACH.format("Letter", "pages = [4]"), "data/letter.pdf": letter(turn_and_seal)}
    report = build(tmp_path, calc("x = 1"), files, f"{TYPST}pdf_a = true\ndate = 2025-03-01", formats="pdf")
    metadata = report.pdf.open_metadata()
    assert (metadata.pdfa_status, metadata["xmp:CreateDate"][:10]) == ("3B", "2025-03-01")
    assert report.pdf.attachments["results.json"].relationship == "/Data"
    assert area(report.picture(report.page_of("letter.pdf, page 4")), RED) == pytest.approx(50 * 50, rel=0.1)


def test_pdf_a_is_refused_to_weasyprint(tmp_path):
    assert re.match(
        r"project.toml:\d+.*only Typst makes PDF/A", refusal(tmp_path, "A", None, "pdf_a = true", formats="pdf")
    )


def test_a_damaged_page_of_an_attachment_is_named(tmp_path):
    files = {"data/letter.pdf": letter(spoil, compress_streams=False)}
    assert "data/letter.pdf is damaged" in refusal(tmp_path, ATTACH.format("Letter", ""), files, TYPST, formats="pdf")


def test_a_character_beyond_the_shipped_fonts_is_warned_of(tmp_path):
    project = write_project(tmp_path / "job", "# 壁", toml=TYPST)
    result = calcpkg("build", project, "--out", tmp_path / "out", "--format", "pdf")
    assert "report/main.md:1: warning: the fonts that Typst uses lack U+58C1" in result.stderr


def test_the_characters_that_are_taken_on_trust_are_in_the_fonts():
    assert set(map(ord, glyphs._USUAL)) <= glyphs._codes(font_file("math").read_bytes())


def test_an_unknown_node_of_a_formula_is_an_error():
    with pytest.raises(AssertionError):
        typst_math(MathRow((object(),)))


@needs_poppler
def test_a_single_file_has_a_title_block_and_a_listing_keeps_its_lines(engine, tmp_path):
    (tmp_path / "beam.md").write_text("# Beam\n\n    first\n    second\n\n" + calc("check a: 2 <= 3"))
    assert (
        calcpkg("build", tmp_path / "beam.md", "--out", tmp_path, "--format", "pdf", "--pdf-engine", engine).exit_code
        == 0
    )
    (page,) = Report(tmp_path).pages
    assert ("Prepared by Checked by Checks" in page, "Contents" in page, "\nfirst\nsecond\n" in page) == (
        True,
        False,
        True,
    )


@needs_poppler
def test_what_is_taller_than_a_page_loses_nothing(tmp_path):
    def words(first, count):
        return " ".join(f"w{n}" for n in range(first, first + count))

    rows = "".join(f"| {words(n, 250)} |\n" for n in range(1000, 2500, 250))
    text = f"| Notes |\n|---|\n{rows}\n" + calc(f"check a: 2 <= 3  # {words(2500, 500)}")
    report = build(tmp_path, text, None, TYPST, formats="pdf")
    printed = {word.text for page in report.words for word in page if word.bottom < 792 - 49}
    assert set(words(1000, 2000).split()) - printed == set()


@needs_poppler
def test_the_header_names_the_chapter_that_the_page_starts_in_and_no_page_ends_with_a_scrap(engine, tmp_path):
    text = "# First\n\n" + calc(*(f"x_{n} = {n}  # Step {n}" for n in range(70))) + "\n# Second\n\nEnd."
    report = build(tmp_path, text, {"report/a-last.md": "# Last\n\nText."}, f'pdf_engine = "{engine}"', formats="pdf")
    second, last = (
        report.pages[report.page_of(title, 2) - 1].splitlines() for title in ("2 Second", "Appendix A Last")
    )
    assert (second[0], last[0]) == ("Test 1 First", "Test Appendix A Last")
    assert len(second) >= 5 + 2  # with its header and footer


@needs_poppler
def test_a_drawing_fills_its_page_at_true_scale(engine, tmp_path):
    toml, sheet, lines = BEAMS["thin"]
    text = calc(lines, header=f"b use {sheet} hide") + '```drawing coupling_beam\nnumber = "S-1"\nbeam = b\n```'
    report = build(tmp_path, text, None, toml, "--pdf-engine", engine, formats="html,pdf")
    number = next(page for _, title, page in report.bookmarks() if title.startswith("S-1"))
    # One unit of the drawing is a point, so each label starts where the HTML's copy says.
    labels = re.findall(r'<text x="([\d.]+)"[^>]*>(PROJECT|NOTES)<', report.html)
    placed = {word.text: word.left for word in report.words[number - 1]}
    assert len(labels) == 2
    assert [placed[label] for _, label in labels] == pytest.approx([float(x) for x, _ in labels], abs=0.1)
