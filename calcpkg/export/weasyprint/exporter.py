"""The document as a PDF."""

import sys
from collections.abc import Callable

from calcpkg.document.blocks import CalculationLine
from calcpkg.document.report import BuildRecord, Document
from calcpkg.errors import InputError, Notice
from calcpkg.export.engines import FALLBACK
from calcpkg.export.equations import FormulaBreaker, line_formula
from calcpkg.export.exporter import ExportContext, Exporter
from calcpkg.export.glyphs import missing_glyphs
from calcpkg.export.html.blocks import Sections, document_view
from calcpkg.export.html.templating import Templates
from calcpkg.export.weasyprint.boxes import BoxWriter
from calcpkg.export.weasyprint.layout import LaidOutPart, LostImageError, NoPangoError
from calcpkg.export.weasyprint.parts import parts_of
from calcpkg.export.weasyprint.worker_pool import PdfWorkerPool

_PAPER = {"Letter": "letter", "A4": "A4"}
_GET_PANGO = {
    "darwin": 'brew install pango, then export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"',
    "win32": "in the UCRT64 shell of MSYS2, pacman -S mingw-w64-ucrt-x86_64-pango; if MSYS2 is not in C:\\msys64,"
    " set WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin",
}
_APT = "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


class WeasyPrintExporter(Exporter):
    def __init__(self, context: ExportContext) -> None:
        super().__init__(context)
        self._templates = Templates(context.folder)
        self._workers = context.pdf_workers or PdfWorkerPool()
        size = _PAPER[context.paper]
        pages = f"@page{{size:{size}}}@page drawing{{size:{size} landscape}}@page turned{{size:{size} landscape}}\n"
        self._measured_area = self._workers.open(pages + self._templates.stylesheet("print"))
        self._breaker = FormulaBreaker(system_fonts=True)
        self._started = False
        self._pages: _PageLayout | None = None  # none without Pango
        self._fallback: Exporter | None = None

    def add_line(self, line: CalculationLine) -> None:
        self._breaker.add(line_formula(line))

    def start(self, document: Document) -> None:
        if not self._started:
            self._started, self._pages = True, self._prepare(document)
        if self._pages:
            self._pages.start(document)
        elif self._fallback:
            self._fallback.start(document)

    def warnings(self) -> list[Notice]:
        if self._fallback:
            return self._fallback.warnings()
        return missing_glyphs(self._pages.characters(), self.context.folder) if self._pages else []

    def write(self, document: Document) -> bytes | None:
        self.start(document)
        if self._fallback:
            return self._fallback.write(document)
        return self._pages.pdf(self.context.results_json) if self._pages else None

    def close(self) -> None:
        self._breaker.close()
        if self._fallback:
            self._fallback.close()

    def _prepare(self, document: Document) -> "_PageLayout | None":
        try:
            area = self._measured_area()
        except NoPangoError as error:
            if self._templates.are_shipped:  # Pango is there, but is too old or lacks a library that it needs
                from calcpkg.export.typst.exporter import TypstExporter

                self._fallback = TypstExporter(self.context)
                self.context.notices.append(FALLBACK)
                return None
            message = f"no PDF was made, as Pango is missing or cannot be loaded ({error})"
            self.context.notices.append(Notice(f"{message}: {_GET_PANGO.get(sys.platform, _APT)}", kind="no_pdf"))
            return None
        self._templates.compile()  # while the last formulas are still being measured
        writer = BoxWriter(document, self.context.figures, self._breaker, area, shipped=self._templates.are_shipped)
        return _PageLayout(writer, self._templates, self._workers)


class _PageLayout:
    """Fills in the templates, cuts the HTML into parts, and has the workers lay out each part as soon as it can be."""

    def __init__(self, writer: BoxWriter, templates: Templates, workers: PdfWorkerPool) -> None:
        self._writer, self._templates, self._workers = writer, templates, workers
        self._sections: Sections = {}
        self._record: BuildRecord | None = None
        self._sources: list[str] = []  # the HTML of each part
        self._parts: dict[str, LaidOutPart] = {}
        self._under_way: tuple[list[str], Callable[[], list[LaidOutPart]]] = [], list

    def start(self, document: Document) -> None:
        """Starts to lay out the parts not yet done; until the figures are drawn, only those that have none."""
        if (record := document.record) != self._record:
            html = self._templates.render(document_view(document, self._writer, self._sections), record, self._writer)
            self._sources = [html] if self._templates.needs_one_layout else parts_of(html, self._writer.unlinked)
            self._record = record
        begun = {*self._parts, *self._under_way[0]}
        sources = [source for source in dict.fromkeys(self._sources) if source not in begun]
        if not self._writer.figures.is_done():
            sources = [source for source in sources if not self._writer.graphics_in(source)]
        if sources:
            self._collect()
            self._under_way = sources, self._workers.lay_out([self._writer.job(source) for source in sources])

    def characters(self) -> set[str]:
        """All that the pages have beyond ASCII, once they are started and the figures are drawn."""
        texts = (*self._sources, *self._writer.stamped_texts())
        return {character for text in texts if not text.isascii() for character in set(text)}

    def pdf(self, results_json: bytes) -> bytes:
        # Only now, as its import can pass while the pages are made.
        from calcpkg.export.weasyprint.stamping import assemble

        self._collect()
        return assemble([self._parts[source] for source in self._sources], self._writer.stamps, results_json)

    def _collect(self) -> None:
        (sources, wait), self._under_way = self._under_way, ([], list)
        try:
            self._parts.update(zip(sources, wait(), strict=True))
        except LostImageError as lost:
            file = (self._templates.image_files | self._writer.image_files).get(lost.args[0], "an image")
            raise InputError(f"{file} cannot be drawn in the PDF", hint="save it as a PNG") from None
