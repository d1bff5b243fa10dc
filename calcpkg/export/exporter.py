"""What an output format implements."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from calcpkg.document.blocks import CalculationLine
from calcpkg.document.report import Document
from calcpkg.errors import Notice
from calcpkg.export.cache import Cache
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.weasyprint.worker_pool import PdfWorkerPool
from calcpkg.project.files.folder import Folder


@dataclass(frozen=True)
class ExportContext:
    """What an exporter has besides the document."""

    folder: Folder  # of the project, for its templates and fonts
    paper: str
    figures: FigureRenderer  # gives the picture of each Graphic
    cache: Cache
    results_json: bytes
    pdf_workers: PdfWorkerPool | None
    notices: list[Notice] = field(default_factory=list)  # an exporter adds those that are not for the report to print
    pdf_a: bool = False


class Exporter(ABC):
    """Writes a document as one file. Only `write` is required: the other steps let slow work overlap.

    It is made before the document is composed, and reads the project's files then, so that the record lists them.
    """

    def __init__(self, context: ExportContext) -> None:
        self.context = context

    def add_line(self, line: CalculationLine) -> None:  # noqa: B027
        """Is given each line of a calculation while the rest of the document is composed."""

    def start(self, document: Document) -> None:  # noqa: B027
        """Is called while the figures are drawn, and again once they are. Only what shows the record may differ."""

    def warnings(self) -> list[Notice]:
        """Those for the report to print, such as of a missing font. It is asked between the two calls of `start`."""
        return []

    @abstractmethod
    def write(self, document: Document) -> bytes | None:
        """The file; or None, with a notice in the context, if this machine cannot make it."""

    def close(self) -> None:  # noqa: B027
        """Ends whatever it started, after an error too."""
