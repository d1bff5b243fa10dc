"""The PDF of a whole package by each engine, read back with poppler."""

import hashlib
import re

import pytest

from calcpkg import __version__
from tests.export.reports import area, build, calc, needs_poppler, plain, squeezed
from tests.export.samples import BLUE, GREEN, ORANGE, PACKAGE, RED

pytestmark = needs_poppler
FRONT = 2  # the cover, and the contents with the summary


def test_the_cover(printed):
    cover = plain(printed.pages[0])
    facts = ["Example Engineers", "Client Harbor Trust", "Job number 2417", "Date 2025-03-01", f"calcpkg {__version__}"]
    facts += ["Ann Author", "Cy Checker", "B 2025-03-01 For permit AA", "Checks 3 of 4 fail (1 listed as known)"]
    assert [fact for fact in facts if fact not in cover] == []
    assert "Overridden for this build: steel.f_y = 60 ksi" in cover
    assert "DRAFT" in squeezed(cover)
    assert area(printed.picture(1), ORANGE) > 2000


def test_every_later_page_has_the_header_and_footer(printed):
    for number, page in enumerate(printed.pages[1:], 2):
        header, *_, footer = page.splitlines()
        assert "Engineers · Test" in header  # poppler may drop the first word along with the watermark
        assert footer.startswith("Draft Job 2417 Revision B 2025-03-01")
        assert footer.endswith(f"Inputs overridden: see the cover Page {number} of {len(printed.pages)}")
    assert printed.pages[printed.page_of("1050") - 1].splitlines()[0].endswith("1 Loads")


def test_the_paper_is_letter_or_a4(printed, long_lines):
    for report, size in ((printed, [595, 842]), (long_lines, [612, 792])):
        assert {(round(page.mediabox[2]), round(page.mediabox[3])) for page in report.pdf.pages} == {tuple(size)}


@pytest.mark.parametrize(
    "entry",
    [
        *("2 Members", "2.1 Strength", "References", "Appendix A Extra", "A.1 Detail", "Appendix B Untitled notes"),
        *("Record of sources", "Figure 2 A photograph", "Figure 3 Area against span", "Figure A-1 A vector"),
        *("Table 1 Floor loads", "Table 2 Many spans", "Table A-1 Wide"),
    ],
)
def test_the_contents_give_the_page_that_has_it(printed, entry):
    found = [n for n, page in enumerate(printed.pages, 1) if entry in page.splitlines()]
    assert found == [printed.listed_page(entry)]


def test_the_bookmarks_are_nested_and_lead_to_their_headings(printed):
    marks = printed.bookmarks()
    expected = [(1, "2 Members"), (2, "2.1 Strength"), (1, "References"), (1, "Appendix A Extra"), (2, "A.1 Detail")]
    start = [mark[:2] for mark in marks].index(expected[0])
    assert [mark[:2] for mark in marks[start : start + 5]] == expected
    assert [title for _, title, page in marks if title not in printed.pages[page - 1].splitlines()] == []


def test_references_are_numbered_and_linked(printed):
    sentence = "See Table 1, Figure 3, Equation 1, Section 2.1, Appendix A, Figure A-1 and [2, p. 4]."
    page = printed.page_of(sentence)
    assert sentence in printed.text
    assert printed.page_of("1. For the wet season.") == page
    targets = ["2.1 Strength", "Appendix A Extra", "[2] Report on the soils.", "Figure 3 Area against span"]
    assert {printed.page_of(text, FRONT) for text in targets} <= set(printed.linked_pages(page))


def test_the_summary_puts_failures_first_and_never_calls_one_ok(printed):
    summary = "\n".join(printed.pages[1:3]).partition("Failures by cause")[2].partition("Governing ratios")[0]
    rows = [row for row in summary.splitlines() if re.match(r"F\d", row)]
    page = printed.page_of("100.4 kip >", FRONT)
    assert rows == [
        "F1 Shear Not printed 3 2 1.50 NG –",  # its block is hidden
        f"F2 Seat bearing Strength 100.4 kip 100 kip 1.004 NG {page}",
        f"F3 Story sway · Known failure. Strength 2.5 in 2 in 1.25 NG {page}",
    ]
    assert "Thicken the flanges." in summary


def test_a_line_can_be_searched_from_symbol_to_result(printed):
    page = "".join(printed.pages[FRONT:])
    assert "DesignstrengthφPn=0.9Asfy=0.9×4in²×60ksi=216kipACI22.4.3" in squeezed(page)
    assert "sway2.5in>2in1.25NGKnownfailure.Thickentheflanges." in squeezed(page)


def test_images_and_plots_are_on_their_pages(printed):
    site, photograph, vector = (printed.page_of(name, FRONT) for name in ("The site", "A photograph", "A vector"))
    assert area(printed.picture(site), RED) == pytest.approx(144 * 48, rel=0.06)  # 2 in wide
    assert area(printed.picture(photograph), GREEN) == pytest.approx(90 * 30, rel=0.1)  # 96 pixels to the inch
    assert area(printed.picture(vector), BLUE) == pytest.approx(90 * 30, rel=0.1)
    assert printed.page_of("Length of a side (ft)") == printed.page_of("Figure 3 Area", FRONT)


def test_a_long_table_repeats_its_header_and_loses_no_row(printed):
    pages = [page for page in printed.pages if re.search(r"^10\d\d$", page, re.MULTILINE)]
    assert len(pages) > 1
    assert all("Clear span" in page for page in pages)
    assert re.findall(r"^10\d\d$", "\n".join(pages), re.MULTILINE) == [str(n) for n in range(1001, 1091)]


def test_a_wide_table_is_split_within_the_margins(printed):
    cells = [word for word in printed.words[printed.page_of("Table A-1", FRONT) - 1] if word.text.startswith("70")]
    assert {word.text for word in cells} == {str(n) for n in range(7000, 7030)}
    assert [word.text for word in cells].count("7000") == len({round(word.top) for word in cells}) > 1
    assert max(word.right for word in cells) < 595 - 50


def test_the_record_has_the_sha_256_of_every_file(printed):
    record = squeezed(printed.pages[-1])
    for name, content in PACKAGE.items():
        line = name + hashlib.sha256(content if isinstance(content, bytes) else content.encode()).hexdigest()
        assert line in record
        assert line in printed.text


def test_the_results_are_attached(printed):
    assert (
        printed.pdf.attachments["results.json"].get_file().read_bytes() == (printed.out / "results.json").read_bytes()
    )
    assert printed.pdf.check_pdf_syntax() == []


def test_the_summary_sends_the_reader_only_to_a_page_that_has_the_check(tmp_path):
    sheet = calc("input V: number", "input W: number", "check w: W <= 20 # Lenient", "check v: V <= 10 # Strict")
    rows = 'table(name=["A", "B"], V=[9, 8], W=[1, 10])'  # A is printed in full, and B has only its row
    text = calc(header=f"slabs use slab for {rows} by name brief")
    summary = build(tmp_path, text, {"sheets/slab.md": f"# Slab\n{sheet}"}, formats="pdf").pages[1]
    assert re.search(r"Lenient .* CSV$", summary, re.MULTILINE)
    assert re.search(r"Strict .* \d$", summary, re.MULTILINE)


def test_the_summary_tells_a_schedules_twin_checks_apart(tmp_path):
    files = {
        "sheets/edge.md": "# Edge\n" + calc("input V: force", "check shear: V <= 10 kip # Shear"),
        "sheets/slab.md": "# Slab\n"
        + calc("input V_n: force", "input V_s: force")
        + calc("use edge as north:", "    V = V_n", "use edge as south:", "    V = V_s"),
    }
    rows = 'table(name=["A", "B"], V_n=[9 kip, 1 kip], V_s=[2 kip, 8 kip])'
    report = build(tmp_path, calc(header=f"slabs use slab for {rows} by name"), files, formats="html")
    assert "ShearA · north9 kip10 kip" in report.text
    assert "Shear (south)" in report.html  # among the checks of B
