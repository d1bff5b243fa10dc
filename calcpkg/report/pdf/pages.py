"""Lays out the pages with WeasyPrint, which may fetch nothing but the report's own fonts."""

import contextlib
import copy
import io
import logging
import re
import urllib.request
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from calcpkg.errors import InputError
from calcpkg.report.document.images import image_name
from calcpkg.report.fonts import FACES, font_faces
from calcpkg.report.pdf.boxes import STAMP, turn_headings
from calcpkg.report.pdf.elastic import PT, add_margins, grow
from calcpkg.report.pdf.equations import Room
from calcpkg.resources import font_file

_FONT = "calcpkg-font:"
_LEAST_ROOM = 100  # pt
_PROBE = """<main><div class="line"><div class="math" id="line"></div><div class="margin" id="margin"></div></div>
<div id="text"></div></main><div id="page" style="position:absolute;top:0;bottom:0"></div>"""

Box = tuple[float, float, float, float]  # left, top, right and bottom, in pt from the top left of the page


class NoPango(Exception):
    """WeasyPrint's system libraries are not installed."""


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    boxes: dict[str, Box]  # the empty ones, to be stamped
    anchors: tuple[str, ...]


@dataclass(frozen=True)
class Part:
    """Pages that were laid out together."""

    document: Any  # WeasyPrint's
    pages: tuple[Page, ...]
    painting: bytes = b""  # a PDF of what the pages show, if `document` no longer has it


def painted(part: Part) -> Part:
    """The part without its layout, which is most of a build's memory. Blank pages keep its links and bookmarks."""
    blanks = []
    for page in part.document.pages:
        blank = copy.copy(page)
        blank.links = [(kind, target, area, SimpleNamespace()) for kind, target, area, _ in page.links]
        blank.paint, blank._page_box = lambda *_: None, None
        blanks.append(blank)
        page.links, page.bookmarks, page.anchors = [], [], {}
    return Part(part.document.copy(blanks), part.pages, part.document.write_pdf())


def write_parts(parts: Sequence[Part]) -> bytes:
    """One PDF, with links and bookmarks that reach across its parts."""
    return (
        parts[0]
        .document.copy([page for part in parts for page in part.document.pages])
        .write_pdf(uncompressed_pdf=True)
    )


class Press:
    def __init__(self, stylesheet: str) -> None:
        self._weasyprint = _import_weasyprint()
        self._refused: list[str] = []
        self._fonts = self._weasyprint.text.fonts.FontConfiguration()
        self._fetcher = self._weasyprint.URLFetcher(allowed_protocols=())
        self._fetcher.fetch = self._fetch
        rules = font_faces(lambda face: f"{_FONT}{list(FACES).index(face)}") + stylesheet
        self._css = self._weasyprint.CSS(string=rules, font_config=self._fonts, url_fetcher=self._fetcher)

    def room(self) -> Room:
        """Measured on a trial page, since a project's stylesheet may change any of it."""
        boxes = {name: box for page in self._render(_PROBE).pages for name, box in page.anchors.items()}
        sizes = {name: ((box[2] - box[0]) * PT, (box[3] - box[1]) * PT) for name, box in boxes.items()}
        line, margin, text, page = (sizes.get(name, (0, 0)) for name in ("line", "margin", "text", "page"))
        if min(line[0] - margin[0], text[0], page[1]) < _LEAST_ROOM:
            raise InputError("the stylesheet leaves no room for the calculations", hint="see templates/*.css")
        return Room(line[0], margin[0], text[0], page[1])

    def lay_out(self, html: str) -> Part:
        document = self._render(html)
        pages = []
        for page in document.pages:
            grow(page)
            page.links = [link for link in page.links if link[0] != "attachment"]  # which a template could ask for
            stamped = {name: page.anchors.pop(name) for name in list(page.anchors) if name.startswith(STAMP)}
            boxes = {name: (x * PT, y * PT, right * PT, low * PT) for name, (x, y, right, low) in stamped.items()}
            pages.append(Page(page.width * PT, page.height * PT, boxes, tuple(page.anchors)))
        return Part(document, tuple(pages))

    def _render(self, html: str) -> Any:
        source = self._weasyprint.HTML(string=html, url_fetcher=self._fetcher, base_url="project:/")
        add_margins(source.etree_element)
        turn_headings(source.etree_element)
        with self.watching():
            return source.render(font_config=self._fonts, stylesheets=[self._css])

    @contextlib.contextmanager
    def watching(self) -> Iterator[None]:
        """WeasyPrint leaves out an image that it cannot get or draw, and only logs that. Here it is an error."""
        lost: list[str] = []

        def note(record: logging.LogRecord) -> bool:
            if re.match("Failed to (load|render SVG) image", str(record.msg)) and isinstance(record.args, tuple):
                lost.append(str(record.args[0]))
            return True

        logger = logging.getLogger("weasyprint")
        logger.addFilter(note)
        try:
            yield
        finally:
            logger.removeFilter(note)
        if self._refused:
            hint = 'in a template, give an image as {{ image("data/seal.png") }}'
            raise InputError(f"the report fetches nothing, but asks for {self._refused[0][:200]}", hint=hint)
        if lost:
            raise InputError(f"{image_name(lost[0])} cannot be drawn in the PDF", hint="save it as a PNG")

    def _fetch(self, url: str, headers: object = None) -> Any:
        respond = self._weasyprint.urls.URLFetcherResponse
        if url.startswith(_FONT):
            return respond(url, font_file(list(FACES)[int(url.removeprefix(_FONT))]).read_bytes())
        if url.startswith("data:"):
            with urllib.request.DataHandler().data_open(urllib.request.Request(url)) as embedded:
                return respond(url, embedded.read(), embedded.headers)
        self._refused.append(url.removeprefix("project:/"))
        raise ValueError(url)


def _import_weasyprint() -> Any:
    try:
        # Without Pango it prints a page of advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
            import weasyprint.text.fonts
    except OSError:
        raise NoPango from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint
