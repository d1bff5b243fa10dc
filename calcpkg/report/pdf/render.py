"""The document as a PDF."""

import gc
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from calcpkg.report.document.compose import Document
from calcpkg.report.document.slots import Drawn, Formula
from calcpkg.report.pdf.boxes import Boxes
from calcpkg.report.pdf.equations import set_formulas
from calcpkg.report.pdf.pages import Part, Press, painted, write_parts
from calcpkg.report.pdf.parts import is_large, parts_of
from calcpkg.report.pdf.stamping import assemble, typeset
from calcpkg.report.templating import Record, Templates

_PAPER = {"Letter": "letter", "A4": "A4"}


class Printer:
    def __init__(self, document: Document, templates: Templates) -> None:
        self._document, self._templates = document, templates
        paper = _PAPER[document.cover.paper]
        sizes = f"@page{{size:{paper}}}@page drawing{{size:{paper} landscape}}@page turned{{size:{paper} landscape}}\n"
        with _collector_paused():
            self._press = Press(sizes + templates.stylesheet("print"))
            room = self._press.room()
            formulas = [slot for slot in document.slots.all if isinstance(slot, Formula)]
            self._boxes = Boxes(document.slots, set_formulas(formulas, room), room)
        self._record: Record | None = None
        self._sources: list[str] = []
        self._large = False
        self._parts: dict[str, Part] = {}

    def start(self, record: Record) -> None:
        """Lays out the later parts that have no figures, while the figures of the rest are being drawn."""
        with _collector_paused():
            for source in self._split(record)[1:]:
                if not any(isinstance(slot, Drawn) for slot in self._document.slots.within(source)):
                    self._part(source)

    def pdf(self, record: Record, results_json: bytes) -> bytes:
        stamps = self._boxes.stamps
        with _collector_paused(), ThreadPoolExecutor(1) as other_core:
            parts = [self._part(source) for source in self._split(record)]
            pages = [page for part in parts for page in part.pages]
            overlays = other_core.submit(typeset, pages, stamps)
            with self._press.watching():
                laid_out = write_parts(parts)
            paintings = [part.painting for part in parts if part.painting]
            return assemble(laid_out, paintings, overlays.result(), pages, stamps, results_json)

    def _split(self, record: Record) -> list[str]:
        if record != self._record:
            boxes = self._boxes
            functions = {"fit": boxes.fit, "rest": boxes.rest, "page_number": boxes.page_number}
            html = self._templates.render(self._document, record, "print", functions)
            whole = self._templates.needs_one_layout
            self._sources = [html] if whole else parts_of(html, self._document.slots.unlinked)
            if self._large != (large := not whole and is_large(html)):
                self._parts.clear()
            self._record, self._large = record, large
        return self._sources

    def _part(self, source: str) -> Part:
        if source not in self._parts:
            self._parts[source] = self._press.lay_out(self._document.slots.fill(source, self._boxes.box))
            if self._large:
                with self._press.watching():
                    self._parts[source] = painted(self._parts[source])
                gc.collect(0)  # the collector is paused, so all of the layout is still young
        return self._parts[source]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes millions of objects and frees few, so looking for garbage only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
