"""The document as a PDF."""

import gc
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from calcpkg.report.document.compose import Document
from calcpkg.report.document.slots import Formula
from calcpkg.report.pdf.boxes import Boxes
from calcpkg.report.pdf.equations import set_formulas
from calcpkg.report.pdf.pages import Press
from calcpkg.report.pdf.stamping import assemble, typeset
from calcpkg.report.templating import Record, Templates

_PAPER = {"Letter": "letter", "A4": "A4"}


class Printer:
    """Made while the figures are being drawn: it does all that does not wait for them."""

    def __init__(self, document: Document, templates: Templates) -> None:
        self._document, self._templates = document, templates
        paper = _PAPER[document.cover.paper]
        sizes = f"@page{{size:{paper}}}@page drawing{{size:{paper} landscape}}@page turned{{size:{paper} landscape}}\n"
        with _collector_paused():
            self._press = Press(sizes + templates.stylesheet("print"))
            room = self._press.room()
            formulas = [slot for slot in document.slots.all if isinstance(slot, Formula)]
            self._boxes = Boxes(document.slots, set_formulas(formulas, room), room)

    def pdf(self, record: Record, results_json: bytes) -> bytes:
        boxes = self._boxes
        with _collector_paused(), ThreadPoolExecutor(1) as other_core:
            html = self._templates.render(self._document, record, "print", fit=boxes.fit, rest=boxes.rest)
            laid_out, pages = self._press.lay_out(self._document.slots.fill(html, boxes.box))
            overlays = other_core.submit(typeset, pages, boxes.stamps)
            return assemble(
                laid_out.write_pdf(uncompressed_pdf=True), overlays.result(), pages, boxes.stamps, results_json
            )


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
