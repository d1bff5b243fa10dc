"""Lays out the pages with WeasyPrint, which may fetch nothing but the report's own fonts."""

import contextlib
import io
import logging
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from calcpkg.errors import InputError
from calcpkg.export.html.faces import FACES, font_faces
from calcpkg.export.page_area import TextArea
from calcpkg.export.weasyprint.layout import (
    REPEAT,
    STAMP,
    Box,
    LaidOutPage,
    LaidOutPart,
    LayoutJob,
    LostImageError,
    NoPangoError,
)
from calcpkg.export.weasyprint.page_ends import keep_ends_together, mark_chapter_ends
from calcpkg.export.weasyprint.shrinking import PT, add_margins, grow
from calcpkg.resources import font_file

_FONT = "calcpkg-font:"
_LEAST_ROOM = 100  # pt
_PROBE = """<main><div class="line"><div class="math" id="line"></div><div class="margin" id="margin"></div></div>
<div id="text"></div></main><div id="page" style="position:absolute;top:0;bottom:0"></div>"""


class PageRenderer:
    def __init__(self, stylesheet: str) -> None:
        self._weasyprint = import_weasyprint()
        self._refused: list[str] = []
        self._fonts = self._weasyprint.text.fonts.FontConfiguration()
        self._fetcher = self._weasyprint.URLFetcher(allowed_protocols=())
        self._fetcher.fetch = self._fetch
        rules = font_faces(lambda face: f"{_FONT}{list(FACES).index(face)}") + stylesheet
        self._css = self._weasyprint.CSS(string=rules, font_config=self._fonts, url_fetcher=self._fetcher)

    def area(self) -> TextArea:
        """Measured on a trial page, since a project's stylesheet may change any of it."""
        boxes = {name: box for page in self._render(LayoutJob(_PROBE)).pages for name, box in page.anchors.items()}
        sizes = {name: ((box[2] - box[0]) * PT, (box[3] - box[1]) * PT) for name, box in boxes.items()}
        line, margin, text, page = (sizes.get(name, (0, 0)) for name in ("line", "margin", "text", "page"))
        if min(line[0] - margin[0], text[0], page[1]) < _LEAST_ROOM:
            raise InputError("the stylesheet leaves no room for the calculations", hint="see templates/*.css")
        return TextArea(line[0], margin[0], text[0], page[1])

    def lay_out(self, job: LayoutJob) -> LaidOutPart:
        document = self._render(job)
        pages = tuple(map(_taken_from, document.pages))
        with self._watching():
            return LaidOutPart(pages, document.write_pdf(uncompressed_pdf=True))

    def _render(self, job: LayoutJob) -> Any:
        source = self._weasyprint.HTML(string=job.html, url_fetcher=self._fetcher, base_url="project:/")
        _prepare_boxes(source.etree_element, job)
        add_margins(source.etree_element)
        _turn_headings(source.etree_element)
        keep_ends_together(source.etree_element)
        mark_chapter_ends(source.etree_element)
        with self._watching():
            return source.render(font_config=self._fonts, stylesheets=[self._css])

    @contextlib.contextmanager
    def _watching(self) -> Iterator[None]:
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
            raise LostImageError(lost[0])

    def _fetch(self, url: str, headers: object = None) -> Any:
        respond = self._weasyprint.urls.URLFetcherResponse
        if url.startswith(_FONT):
            return respond(url, font_file(list(FACES)[int(url.removeprefix(_FONT))]).read_bytes())
        if url.startswith("data:"):
            import urllib.request

            with urllib.request.DataHandler().data_open(urllib.request.Request(url)) as embedded:
                return respond(url, embedded.read(), embedded.headers)
        self._refused.append(url.removeprefix("project:/"))
        raise ValueError(url)


def _prepare_boxes(root: Element, job: LayoutJob) -> None:
    """Sizes the pictures. WeasyPrint gives one place for each id, so a box that is repeated gets an id of its own."""
    seen: set[str] = set()
    for number, element in enumerate(root.iter()):
        if not (name := element.get("id", "")).startswith(STAMP):
            continue
        if size := job.pictures.get(name):
            element.set("style", f"width:{size.width:.3f}pt;height:{size.height:.3f}pt")
            element.set("data-growth", f"{size.growth:.3f}")
        if name in seen:
            element.set("id", f"{name}{REPEAT}{number}")
        seen.add(name)


def _turn_headings(root: Element) -> None:
    """The headings over a landscape bound page go onto it. They would otherwise be left on a page of their own."""
    for main in root.iter("main"):
        headings: list[Element] = []
        for block in main:
            for heading in headings[-2:] if block.get("class") == "bound turned" else ():
                heading.set("style", "page:turned")
            headings = [*headings, block] if block.tag in ("h1", "h2", "h3", "h4", "h5", "h6") else []


def _taken_from(page: Any) -> LaidOutPage:
    """Takes from WeasyPrint's page what is added once all the parts are joined."""
    grow(page)
    places = {name: _in_points(box) for name, box in page.anchors.items()}
    boxes = {name: box for name, box in places.items() if name.startswith(STAMP)}
    anchors = {name: box[:2] for name, box in places.items() if name not in boxes}
    links = tuple((target, _in_points(area)) for kind, target, area, _ in page.links if kind == "internal")
    bookmarks = tuple((level, title, (x * PT, y * PT)) for level, title, (x, y), _ in page.bookmarks)
    # A third kind, an attachment, is one that a template could ask for.
    page.links, page.anchors, page.bookmarks = [link for link in page.links if link[0] == "external"], {}, []
    return LaidOutPage(page.width * PT, page.height * PT, boxes, anchors, links, bookmarks)


def _in_points(box: Box) -> Box:
    return box[0] * PT, box[1] * PT, box[2] * PT, box[3] * PT


def import_weasyprint() -> Any:
    try:
        # Without Pango it prints a page of advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
            import weasyprint.text.fonts
    except (OSError, AttributeError) as error:  # the second from a library that is too old to have a function
        raise NoPangoError(
            " ".join(str(error).partition("Additionally, ctypes")[0].split()).rstrip(".")[:400]
        ) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint
