"""Other people's PDFs, bound in."""

import base64
import io
import re

import pikepdf
import pytest
import typst

from tests.export.reports import area, build, needs_poppler, refusal

SOURCE = b"""#set text(size: 30pt)
#page(paper: "us-letter")[Upright #link("https://example.invalid")[link]]
#page(paper: "a4")[Sideways]
#page(width: 36in, height: 24in)[#text(size: 99pt)[Drawing]]
#page(width: 3in, height: 4in)[Slip]
"""
ATTACH = '```attach\ncaption = "{}"\nfile = "data/letter.pdf"\n{}\n```\n'


def letter(change=lambda pdf: None, **saving):
    with pikepdf.open(io.BytesIO(typst.compile(SOURCE, ignore_system_fonts=True))) as pdf:
        change(pdf)
        pdf.save(file := io.BytesIO(), **saving)
    return file.getvalue()


def turn_and_seal(pdf):
    pdf.pages[1].Rotate = 90
    look = pdf.make_stream(b"1 0 0 rg 0 0 50 50 re f", Subtype=pikepdf.Name.Form, BBox=[0, 0, 50, 50])
    seal = pikepdf.Dictionary(Subtype=pikepdf.Name.Stamp, Rect=[20, 20, 70, 70], F=4, AP={"/N": look})
    pdf.pages[3].Annots = [pdf.make_indirect(seal)]


def spoil(pdf):
    pdf.pages[1].Contents = pdf.make_stream(b"not compressed", Filter=pikepdf.Name.FlateDecode)


@pytest.fixture(scope="module")
def bound(engine, tmp_path_factory):
    text = ATTACH.format("Soils letter", "") + ATTACH.format("Site plan", "pages = [3]")
    files = {"report/a-letters.md": text, "data/letter.pdf": letter(turn_and_seal)}
    return build(tmp_path_factory.mktemp("bound"), "# Intro", files, f'pdf_engine = "{engine}"')


@needs_poppler
def test_the_pages_are_numbered_listed_and_bookmarked(bound):
    assert [bound.page_of(word) for word in ("Upright", "Sideways", "Drawing", "Slip")] == [3, 4, 5, 6]
    assert all(f"Page {n} of 8" in bound.pages[n - 1] for n in range(3, 8))
    assert (bound.listed_page("A.1 Soils letter"), bound.listed_page("A.2 Site plan")) == (3, 7)
    assert {(2, "A.1 Soils letter", 3), (2, "A.2 Site plan", 7)} <= set(bound.bookmarks())


@needs_poppler
def test_a_wide_page_is_landscape_and_keeps_its_heading(bound):
    assert [page.mediabox[2] > page.mediabox[3] for page in bound.pdf.pages[2:7]] == [False, True, True, False, True]
    assert bound.page_of("Drawing", after=6) == bound.page_of("A.2 Site plan", after=2)


@needs_poppler
def test_a_page_keeps_its_rotation_and_states_its_scale(bound):
    turned = next(word for word in bound.words[3] if word.text == "Sideways")
    assert turned.bottom - turned.top > turned.right - turned.left
    assert turned.left > 792 / 2  # a quarter turn clockwise takes the top to the right
    drawing = next(word for word in bound.words[4] if word.text == "Drawing")
    slip = next(word for word in bound.words[5] if word.text == "Slip")
    assert "of its size" not in bound.pages[5]
    scale = (drawing.bottom - drawing.top) / 99 / ((slip.bottom - slip.top) / 30)
    assert int(re.search(r"page 3, at (\d+)% of its size", bound.pages[4])[1]) == pytest.approx(100 * scale, abs=0.6)


@needs_poppler
def test_a_seal_stays_and_a_link_goes(bound):
    assert area(bound.picture(6), (255, 0, 0)) == pytest.approx(50 * 50, rel=0.1)
    assert [page for page in bound.pdf.pages[2:7] if page.get("/Annots")] == []


def test_the_html_offers_the_file(bound):
    offered = re.search(r'download="letter.pdf" href="data:application/pdf;base64,(.*?)"', bound.html)[1]
    assert base64.b64decode(offered) == (bound.out.parent / "job/data/letter.pdf").read_bytes()


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (None, "does not exist"),
        (lambda: letter(encryption=pikepdf.Encryption(user="a", owner="b")), "is encrypted"),
        (lambda: letter(encryption=pikepdf.Encryption(user="", owner="b")), "is encrypted"),
        (lambda: b"Dear Sir", "is damaged"),
        (lambda: b"", "is damaged"),
        (lambda: letter()[:-700], "is damaged"),
        (lambda: letter(spoil, compress_streams=False), "is damaged"),
    ],
    ids=["missing", "password", "restricted", "text", "empty", "cut short", "one bad page"],
)
def test_a_bad_file_is_named(tmp_path, content, problem):
    files = {"data/letter.pdf": content()} if content else {}
    message = refusal(tmp_path, ATTACH.format("Letter", ""), files, formats="pdf")
    assert re.match(rf"report/main\.md:3:1: error: data/letter\.pdf {problem}", message)


def test_a_page_that_it_lacks(tmp_path):
    message = refusal(tmp_path, ATTACH.format("Letter", "pages = [5]"), {"data/letter.pdf": letter()})
    assert "data/letter.pdf has no page 5; its last is 4" in message
