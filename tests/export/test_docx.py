"""The Word file, read back with python-docx."""

import io
import re
import zipfile

import docx
import pikepdf
import pytest
from lxml import etree
from PIL import Image

from calcpkg.document.blocks import Paragraph
from calcpkg.document.compose import report as composing
from calcpkg.document.math.latex import parse_latex
from calcpkg.export.docx.omml import inline_formula
from tests.export.reports import build, calc, image, plain
from tests.export.samples import LONG, LONG_LINES, OVERRIDE, PACKAGE, SETTINGS
from tests.graphics.drawings.cases import BEAMS
from tests.support import calcpkg

NAMES = {name: docx.oxml.ns.nsmap[name] for name in ("w", "m", "wp", "r")}
PROSE = """# Prose

3. Third & <last>
   - Inner\x0b point

> See [the maker](https://example.com/a"b) again.[^one]

![Turned](data/turned.jpg)

[^one]: A note with ![a mark](data/mark.webp).
"""


def turned_photograph():
    """120 by 40 pixels, which its camera says to turn upright."""
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (120, 40)).save(file := io.BytesIO(), "JPEG", exif=exif)
    return file.getvalue()


class WordFile:
    def __init__(self, folder, *arguments):
        self.data = (build(folder, *arguments, formats="docx").out / "report.docx").read_bytes()
        self.document, self.archive = docx.Document(io.BytesIO(self.data)), zipfile.ZipFile(io.BytesIO(self.data))

    def find(self, path, part="document"):
        return etree.fromstring(self.archive.read(f"word/{part}.xml")).xpath(path, namespaces=NAMES)

    def texts(self, path, part="document"):
        return list(map(text_of, self.find(path, part)))

    def styled(self, style):
        return self.texts(f'//w:p[w:pPr/w:pStyle/@w:val="{style}"]')

    def fields(self):
        return [code.strip() for code in self.find("//w:instrText/text()")]


def text_of(element):
    return plain("".join(element.xpath(".//w:t/text() | .//m:t/text()", namespaces=NAMES)).replace("\u200b", ""))


@pytest.fixture(scope="module")
def word(tmp_path_factory):
    files = {"report/prose.md": PROSE, "data/turned.jpg": turned_photograph(), "data/mark.webp": image("WEBP", "red")}
    return WordFile(tmp_path_factory.mktemp("word"), "", PACKAGE | files, SETTINGS, *OVERRIDE)


def test_headings_have_the_built_in_styles_and_the_contents_are_a_field(word):
    headings = [(one.style.name, plain(one.text)) for one in word.document.paragraphs]
    assert {("Heading 1", "1 Loads"), ("Heading 2", "2.1 Strength"), ("Heading 1", "Appendix A Extra")} <= {*headings}
    assert {'TOC \\o "1-2" \\h \\z', 'TOC \\h \\z \\c "Figure"', 'TOC \\h \\z \\c "Table"'} <= set(word.fields())
    assert word.styled("TOC2") == ["2.1 Strength", "A.1 Detail"]


def test_captions_count_themselves_and_start_anew_in_an_appendix(word):
    assert {"Table 1 Floor loads", "Figure 3 Area against span", "Figure A-1 A vector"} <= set(word.styled("Caption"))
    counters = [code for code in word.fields() if code.startswith("SEQ Figure")]
    assert counters == ["SEQ Figure \\* ARABIC"] * 4 + ["SEQ Figure \\* ARABIC \\r 1"]


def test_a_cross_reference_is_a_field_whose_bookmark_holds_the_same_words(word):
    (sentence,) = word.find('//w:p[starts-with(w:r/w:t, "See ") and w:r/w:instrText[contains(., " REF ")]]')
    assert text_of(sentence) == "See Table 1, Figure 3, Equation 1, Section 2.1, Appendix A, Figure A-1 and [2, p. 4]."
    name = sentence.xpath("w:r/w:instrText/text()", namespaces=NAMES)[0].split()[1]
    within = f'//w:bookmarkStart[@w:name="{name}"]/following-sibling::w:r[following-sibling::w:bookmarkEnd]'
    assert word.texts(within) == ["Table", "", "", "", "1", ""]


def test_nothing_refers_to_what_the_file_lacks(word):
    bookmarks = word.find("//w:bookmarkStart/@w:name")
    assert len(bookmarks) == len(set(bookmarks))
    assert {*re.findall(r"_Ref\w+", " ".join(word.fields())), *word.find("//@w:anchor")} <= set(bookmarks)
    assert set(word.find("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")) <= set(
        word.find("//@w:styleId", "styles")
    )
    for part in ("document", "footnotes"):
        related = re.findall(r'Id="(\w+)"', word.archive.read(f"word/_rels/{part}.xml.rels").decode())
        assert set() < set(word.find("//@r:embed | //@r:id", part)) <= set(related)
    kinds = word.find("//w:fldChar/@w:fldCharType")
    assert kinds.count("begin") == kinds.count("separate") == kinds.count("end")


def test_a_long_table_repeats_its_header_and_a_wide_one_loses_no_column(word):
    (spans,) = word.find('//w:tbl[.//w:t="1090"]')
    assert len(spans.xpath("w:tr", namespaces=NAMES)) == 1 + 90
    assert [text_of(row) for row in spans.xpath("w:tr[w:trPr/w:tblHeader]", namespaces=NAMES)] == ["Clear spanL (ft)"]
    assert {str(7000 + column) for column in range(30)} <= set(word.texts("//w:tc"))
    for table in word.find("//w:tblGrid"):
        assert sum(map(int, table.xpath("*/@w:w", namespaces=NAMES))) < 20 * 488  # A4, less 54 pt at each side


def test_a_line_has_its_formula_and_a_failure_stands_out(word):
    rows = '//w:tr[.//m:oMath and w:tc[1]//w:t="{}"]'
    assert word.texts(rows.format("Design strength") + "/w:tc") == [
        "Design strength",
        "φPn=0.9 As fy=0.9×4 in²×60 ksi=216 kip",
        "ACI 22.4.3",
    ]
    marked = '//w:r[w:rPr/w:shd/@w:fill="A3150F"]'
    assert word.texts(rows.format("Story sway") + marked) == ["NG"]
    assert word.texts(rows.format("Tie in tension") + marked) == []
    assert word.styled("Verdict") == ["3 of 4 fail (1 listed as known)."]
    assert "Known failure. Thicken the flanges." in word.styled("CalculationText")


def test_it_names_its_sources_and_the_record_and_marks_a_draft(word):
    digest = word.document.core_properties.identifier
    assert re.fullmatch("[0-9a-f]{64}", digest)
    for part in ("footer", "sheetFooter"):
        (footer,) = word.texts("/*", part)
        assert all(words in footer for words in ("Draft", digest[:12], "The PDF is the record", "Inputs overridden"))
    assert word.find("//@string", "header") == word.find("//@string", "bareHeader") == ["DRAFT"]
    assert "The PDF is the record" in word.styled("Notice")[0]


def test_prose_keeps_its_lists_notes_and_signs(word):
    assert word.styled("ListParagraph")[:2] == ["Third & <last>", "Inner\ufffd point"]
    assert word.find('//w:lvl[w:numFmt/@w:val="decimal"]/w:start/@w:val', "numbering") == ["3"]
    assert 'HYPERLINK "https://example.com/a%22b"' in word.fields()
    assert word.texts("//w:footnote[not(@w:type)]", "footnotes")[-1] == "A note with ."


def test_pictures_have_their_size_and_a_format_that_word_reads(word):
    sizes = [(one.width.pt, one.height.pt) for one in word.document.inline_shapes]
    assert (144, 48) in sizes  # 2 in
    assert (30, 90) in sizes  # the photograph, upright at 0.75 pt to the pixel
    media = [name for name in word.archive.namelist() if "/media/" in name]
    assert {Image.open(word.archive.open(name)).format for name in media} == {"PNG", "JPEG"}


def test_a_drawing_sheet_and_an_attached_page_get_pages_of_their_own(tmp_path):
    with pikepdf.new() as pdf:
        pdf.add_blank_page(page_size=(1224, 792))
        pdf.save(file := io.BytesIO())
    toml, sheet, lines = BEAMS["thin"]
    text = (
        calc(lines, header=f"b use {sheet} hide")
        + '```drawing coupling_beam\nnumber = "S-1"\nbeam = b\n```\n\n'
        + '```attach\ncaption = "Soils"\nfile = "data/soils.pdf"\n```\n\nAfter.\n'
    )
    word = WordFile(tmp_path, text, {"data/soils.pdf": file.getvalue()}, toml)
    pages = [(one.page_width.pt, one.page_height.pt) for one in word.document.sections]
    assert pages == [(612, 792), (612, 792), (792, 612), (792, 612), (612, 792)]
    assert word.find("//wp:anchor/wp:extent/@cx") == [str(792 * 12700)]  # the whole sheet, so at its scale
    assert word.styled("Clause")[0].startswith("data/soils.pdf, page 1, at ")


def test_a_long_formula_is_cut_into_rows_and_loses_nothing(tmp_path):
    word = WordFile(tmp_path, LONG_LINES)
    formulas = word.texts('//w:tr[w:tc[1]//w:t="Long"]/w:tc[2]')
    # The last is a vector, whose values follow as a table.
    assert [one.rpartition("=")[2] for one in formulas[:-1]] == [result for _, result in LONG.values()][:-1]
    assert all(f"{load} kip" in formulas[1] for load in range(101, 125))
    assert max(map(len, word.texts('//w:tr[w:tc[1]//w:t="Long"]//m:oMath[not(.//m:f)]'))) < 70


def test_it_is_in_the_language_of_the_project_and_has_the_same_bytes_each_time(tmp_path):
    first, second = (WordFile(tmp_path / n, calc("check a: 1 <= 2"), None, 'language = "es"') for n in "ab")
    assert first.data == second.data
    assert {entry.date_time for entry in first.archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    assert first.find("//w:lang/@w:val", "styles") == ["es"]
    assert "El documento válido es el PDF" in first.texts("/*", "footer")[0]
    assert first.find("//@string", "header") == []  # no draft


def test_a_single_file_has_a_title_block_and_no_contents(tmp_path):
    (tmp_path / "tie.md").write_text("# Tie\n\n" + calc("check a: 1 <= 2"))
    assert calcpkg("build", tmp_path / "tie.md", "--format", "docx", "--out", tmp_path).exit_code == 0
    document = docx.Document(tmp_path / "report.docx")
    assert len(document.sections) == 1
    assert not any(one.paragraph_format.page_break_before for one in document.paragraphs)
    assert [one.style.name for one in document.paragraphs if one.style.name.lower().startswith(("t", "notice"))] == [
        "Title",
        "Notice",
    ]


def shape(element):
    """Such as f(num(a)den(b)), with the options of an element in brackets."""
    name = etree.QName(element).localname
    if name == "r":
        return text_of(element)
    if name.endswith("Pr"):
        options = (f"{etree.QName(one).localname}={one.values()[0]}" for one in element.iter() if one.values())
        return f"[{' '.join(options)}]" * bool(len(element))
    return f"{name}({''.join(map(shape, element))})"


# The order of the parts and of the options is that of ECMA-376, Part 1, 22.1.2. Word refuses any other.
@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{a}{b}", "f([type=bar]num(a)den(b))"),
        (r"\sqrt{x}", "rad([degHide=1]deg()e(x))"),
        (r"\sqrt[3]{x}", "rad(deg(3)e(x))"),
        (r"x_i^2", "sSubSup(e(x)sub(i)sup(2))"),
        (r"\left[ a \right)", "d([begChr=[ endChr=)]e(a))"),
        (r"\sum_i x", "nary([chr=∑ limLoc=undOvr subHide=0 supHide=1]sub(i)sup()e(x))"),
        (r"\hat{a}", "acc([chr=\u0302]e(a))"),
        (r"\overline{a}", "bar([pos=top]e(a))"),
        (r"\overset{b}{a}", "limUpp(e(a)lim(b))"),
        (r"\phantom{a}", "phant([show=0]e(a))"),
        (
            r"\begin{cases} a & b \\ c \end{cases}",
            "d([begChr={ endChr=]e(m([count=1 mcJc=left count=1 mcJc=left]mr(e(a)e(b))mr(e(c)e()))))",
        ),
    ],
)
def test_a_formula_is_office_math(latex, expected):
    xml = f"<p {docx.oxml.ns.nsdecls('m', 'w')}>{inline_formula(parse_latex(latex))}</p>"
    assert shape(etree.fromstring(xml)[0]) == f"oMath({expected})"


def test_a_node_that_it_does_not_know_is_an_error(tmp_path, monkeypatch):
    compose = composing.compose

    def with_a_stranger(*arguments, **options):
        document = compose(*arguments, **options)
        object.__setattr__(document.record_page, "blocks", (*document.record_page.blocks, Paragraph(("Lost",))))
        return document

    monkeypatch.setattr(composing, "compose", with_a_stranger)
    with pytest.raises(AssertionError, match="Lost"):
        build(tmp_path, "Text.", formats="docx")
