"""The document as a tagged PDF, by one call of Typst."""

import datetime
import re
from contextlib import suppress

from calcpkg.document.blocks import CalculationLine, DisplayMath, ItemList, Passage, Quotation
from calcpkg.document.report import Document
from calcpkg.document.walk import walk
from calcpkg.errors import Notice
from calcpkg.export.engines import own_templates
from calcpkg.export.equations import FormulaBreaker, FormulaLayout, PageFormula, line_formula
from calcpkg.export.exporter import ExportContext, Exporter
from calcpkg.export.glyphs import unshipped_glyphs
from calcpkg.export.typesetting import confined_compiler, escaped_characters
from calcpkg.export.typst import front
from calcpkg.export.typst.blocks import BlockWriter
from calcpkg.export.typst.inlines import InlineWriter
from calcpkg.export.typst.paper import text_area
from calcpkg.export.typst.searchable import searchable
from calcpkg.export.typst.source import Files, call
from calcpkg.export.typst_math import literal
from calcpkg.resources import TEMPLATES

_RESULTS = "Every value and check of this report, at full precision"
_NO_DATE = datetime.date(1970, 1, 1)  # PDF/A must have one, and the clock's would change the bytes


class TypstExporter(Exporter):
    def __init__(self, context: ExportContext) -> None:
        super().__init__(context)
        if own_templates(context.folder):
            from calcpkg.export.html.templating import Templates

            Templates(context.folder)  # reads them, so that the digest of the sources is the same in each format
        self._area = text_area(context.paper)
        self._breaker = FormulaBreaker(system_fonts=False)
        self._layouts: dict[PageFormula, FormulaLayout] | None = None
        self._document: Document | None = None
        self._written: tuple[str, Files] | None = None  # the source of that document

    def add_line(self, line: CalculationLine) -> None:
        self._breaker.add(line_formula(line))

    def start(self, document: Document) -> None:
        if document is not self._document:
            self._document, self._written = document, None
        if self._layouts is None:
            for formula in _formulas(document):
                if formula not in self._breaker:
                    self._breaker.add(formula)
            self._layouts = self._breaker.layouts(self._area)

    def warnings(self) -> list[Notice]:
        source, files = self._source()
        drawn = (data.decode(errors="replace") for name, data in files.data.items() if name.endswith(".svg"))
        characters = escaped_characters(source).union(*(svg for svg in drawn if not svg.isascii()))
        return unshipped_glyphs(characters, self.context.folder)

    def write(self, document: Document) -> bytes:
        self.start(document)
        source, files = self._source()
        inputs = {"main.typ": source.encode(), "report.typ": (TEMPLATES / "typst" / "report.typ").read_bytes()}
        inputs |= files.data | {"results.json": self.context.results_json}
        try:
            with confined_compiler(inputs) as compiler:
                pdf = compiler.compile(
                    format="pdf", pdf_standards=["a-3b" if self.context.pdf_a else "1.7"], timestamp=0
                )
        except RuntimeError as error:
            raise files.explained(str(error), getattr(error, "diagnostic", "")) from None
        assert isinstance(pdf, bytes)
        return searchable(pdf)

    def close(self) -> None:
        self._breaker.close()

    def _source(self) -> tuple[str, Files]:
        """Waits for the figures."""
        assert self._document and self._layouts is not None
        if not self._written:
            writer = InlineWriter(self._document, self.context.figures)
            blocks = BlockWriter(writer, self._layouts, self._area, pdf_a=self.context.pdf_a)
            body = [block for chapter in self._document.bodies for block in chapter.blocks]
            calls = (*self._attached_results(), *front.front_pages(writer, blocks))
            lines = ['#import "report.typ": *', self._properties(self._document), front.page_style(writer)]
            lines += (f"#{one}" for one in (*calls, *blocks.blocks(body)))
            self._written = writer.anchors.resolved("\n".join(lines)), writer.files
        return self._written

    def _properties(self, document: Document) -> str:
        date = _NO_DATE if self.context.pdf_a else None
        with suppress(ValueError):
            date = datetime.date.fromisoformat(re.sub("[T ].*", "", document.record.date))
        dated = call("datetime", year=date.year, month=date.month, day=date.day) if date else "none"
        author = document.cover.firm.name and literal(document.cover.firm.name)
        return f"#set {call('document', title=literal(document.cover.title), author=author, date=dated)}"

    def _attached_results(self) -> list[str]:
        options = {"relationship": '"data"', "mime-type": '"application/json"', "description": literal(_RESULTS)}
        return [call("pdf.attach", '"results.json"', **options)] if self.context.results_json else []


def _formulas(document: Document) -> list[PageFormula]:
    """Those that are broken into rows: all but the ones within a line of text."""
    formulas = []
    for block in (block for body in document.bodies for block in body.blocks):
        if isinstance(block, CalculationLine):
            formulas.append(line_formula(block))
        elif isinstance(block.content if isinstance(block, Passage) else block, DisplayMath | ItemList | Quotation):
            formulas += (PageFormula((one.math,), "display") for one in walk(block) if isinstance(one, DisplayMath))
    return formulas
