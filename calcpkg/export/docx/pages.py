"""The kinds of page, with their headers and footers. Word gives each run of like pages a section."""

from collections.abc import Iterator
from dataclasses import dataclass
from string import Formatter
from textwrap import shorten

from calcpkg.document.report import Document
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.inlines import UNKNOWN_PAGE
from calcpkg.export.page_area import TextArea

PAPERS = {"Letter": (612.0, 792.0), "A4": (595.3, 841.9)}

# All in pt.
_SIDE, _TOP, _BOTTOM = 54, 58, 58
_EDGE = 26  # from the paper's edge to a header or footer
_SHEET_EDGE = 9  # likewise, in the margin of a drawing sheet
_CLAUSE = 76
_FORMULA_SHARE = 0.77  # of a line; its description has the rest
_RUNNING_TITLE = 120  # characters that the header holds
_SHORT_DIGEST = 12
_WATERMARK = (
    '<w:r><w:pict><v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800" '
    'path="m0,0l21600,0m0,21600l21600,21600e"><v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>'
    '<v:shape id="PowerPlusWaterMarkObject{number}" type="#_x0000_t136" o:allowincell="f" fillcolor="#d8dbe0" '
    'stroked="f" style="position:absolute;margin-left:0;margin-top:0;width:400pt;height:100pt;rotation:315;'
    "z-index:-251658752;mso-position-horizontal:center;mso-position-horizontal-relative:margin;"
    'mso-position-vertical:center;mso-position-vertical-relative:margin"><v:fill opacity=".5"/>'
    '<v:textpath style="font-family:Arial;font-size:1pt" string="{word}"/></v:shape></w:pict></w:r>'
)


@dataclass(frozen=True)
class PageKind:
    width: float  # pt
    height: float
    header: str = "header"  # a key of `margins`
    footer: str = "footer"


def cover_page(paper: str) -> PageKind:
    return PageKind(*PAPERS[paper], header="bareHeader")


def text_page(paper: str, *, turned: bool = False) -> PageKind:
    width, height = PAPERS[paper]
    return PageKind(height, width) if turned else PageKind(width, height)


def drawing_page(width: float, height: float) -> PageKind:
    return PageKind(width, height, "bareHeader", "sheetFooter")


def text_area(paper: str) -> TextArea:
    width, height = PAPERS[paper]
    text = width - 2 * _SIDE
    return TextArea(text * _FORMULA_SHARE, _CLAUSE, text, height - _TOP - _BOTTOM)


def section(page: PageKind) -> str:
    """The properties of a section of such pages."""
    top, edge = (_SHEET_EDGE, _SHEET_EDGE) if page.footer == "sheetFooter" else (_TOP, _EDGE)
    sizes = {"top": top, "right": _SIDE, "bottom": _BOTTOM, "left": _SIDE, "header": edge, "footer": edge, "gutter": 0}
    if top == edge:
        sizes |= {"top": -top, "header": 0}  # a negative margin is one that the header cannot push down
    spaces = " ".join(f'w:{name}="{x.twips(size)}"' for name, size in sizes.items())
    orientation = "landscape" if page.width > page.height else "portrait"
    return (
        f'<w:sectPr><w:headerReference w:type="default" r:id="{page.header}"/>'
        f'<w:footerReference w:type="default" r:id="{page.footer}"/>'
        f'<w:pgSz w:w="{x.twips(page.width)}" w:h="{x.twips(page.height)}" w:orient="{orientation}"/>'
        f"<w:pgMar {spaces}/></w:sectPr>"
    )


def margins(document: Document) -> tuple[dict[str, str], dict[str, str]]:
    """The paragraphs of each header and of each footer, by name."""
    cover, say = document.cover, document.say
    title = shorten(" · ".join(filter(None, (cover.firm.name, cover.title))), _RUNNING_TITLE, placeholder="…")
    marks = [_WATERMARK.format(number=n, word=x.escaped(say("cover.watermark"))) * cover.draft for n in (1, 2)]
    facts, record = x.run("\u2003").join(_facts(document)), x.run(f"{say('word.footer')}\u2003") + _page(document)
    headers = {"header": x.paragraph(marks[0] + x.run(title), "Header"), "bareHeader": x.paragraph(marks[1], "Footer")}
    footers = {
        "footer": x.paragraph(facts, "Footer") + x.paragraph(record, "Footer"),
        "sheetFooter": x.paragraph(facts + x.run("\u2003") + record, "Footer"),
    }
    return headers, footers


def _facts(document: Document) -> Iterator[str]:
    """A picture can hide the watermark, so a draft says so here too."""
    cover, record, say = document.cover, document.record, document.say
    if cover.draft:
        yield x.run(say("cover.draft"), x.BOLD)
    if cover.job:
        yield x.run(say("footer.job", job=cover.job))
    if cover.revisions:
        yield x.run(say("footer.revision", revision=cover.revisions[-1].id))
    if record.date:
        yield x.run(record.date)
    if record.digest:
        yield x.run(say("footer.sources", digest=record.digest[:_SHORT_DIGEST]))
    if cover.overrides:
        yield x.run(say("footer.overridden"), x.BOLD)


def _page(document: Document) -> str:
    fields = {"page": x.field("PAGE", UNKNOWN_PAGE), "pages": x.field("NUMPAGES", UNKNOWN_PAGE)}
    pattern = Formatter().parse(document.say.pattern("footer.page"))
    return "".join(x.run(words) + (fields[name] if name else "") for words, name, *_ in pattern)
