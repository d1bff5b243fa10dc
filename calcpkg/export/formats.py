"""The output formats. To add one, write an `Exporter` in a folder of its own, and list it here.

The command line imports this before the project runs, so it imports little, and an exporter only when it is wanted.
"""

from collections.abc import Collection
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from calcpkg.errors import InputError
from calcpkg.export.engines import TYPST, WEASYPRINT, has_pango
from calcpkg.export.weasyprint.worker_pool import PdfWorkerPool

if TYPE_CHECKING:
    from calcpkg.export.exporter import Exporter


@dataclass(frozen=True)
class OutputFormat:
    name: str  # as --format takes it
    file: str
    exporter: str = ""  # module:class; none for results.json, which is not made from the document

    def load(self) -> "type[Exporter]":
        return resolve_name(self.exporter)


FORMATS = (
    OutputFormat("html", "report.html", "calcpkg.export.html.exporter:HtmlExporter"),
    OutputFormat("pdf", "report.pdf", "calcpkg.export.weasyprint.exporter:WeasyPrintExporter"),
    OutputFormat("docx", "report.docx", "calcpkg.export.docx.exporter:WordExporter"),
    OutputFormat("json", "results.json"),
)


_PDF_BY_TYPST = OutputFormat("pdf", "report.pdf", "calcpkg.export.typst.exporter:TypstExporter")


def formats_named(names: Collection[str], pdf_engine: str = WEASYPRINT) -> list[OutputFormat]:
    """In the order of `FORMATS`. An unknown name is an error."""
    known = [one.name for one in FORMATS]
    if unknown := [name for name in names if name not in known]:
        raise InputError(f'there is no format "{unknown[0]}"', hint=f"choose from {', '.join(known)}")
    wanted = (one for one in FORMATS if one.name in names)
    return [_PDF_BY_TYPST if one.name == "pdf" and pdf_engine == TYPST else one for one in wanted]


def workers_for(names: Collection[str], pdf_engine: str) -> AbstractContextManager[PdfWorkerPool | None]:
    """The processes that those formats need. Entered before the project runs, they get ready on another core."""
    return PdfWorkerPool() if "pdf" in names and pdf_engine == WEASYPRINT and has_pango() else nullcontext()
