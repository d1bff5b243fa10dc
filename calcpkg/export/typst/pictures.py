"""Figures, drawings and attached pages, as Typst code."""

from collections.abc import Iterator
from itertools import groupby

from calcpkg.document.blocks import Attachment, Figure, Graphic
from calcpkg.document.inlines import ImageFile
from calcpkg.export.fitting import fit_attached_page, fit_figure
from calcpkg.export.page_area import TextArea
from calcpkg.export.typst.inlines import InlineWriter, text
from calcpkg.export.typst.source import NONE, call, sequence
from calcpkg.export.typst_math import literal


def figure(block: Figure, writer: InlineWriter, area: TextArea) -> str:
    anchor = writer.anchors.here(block.caption.anchor)
    caption = text(block.caption.name), writer.content(block.caption.text)
    if isinstance(block.content, ImageFile):
        return call("pictured", anchor, writer.content((block.content,)), *caption)
    drawn = writer.figures[block.content.number]
    height, growth = drawn.height, 0.0
    if block.content.size == "fit":
        size = fit_figure(drawn.width, drawn.height, area)
        height, growth = size.height, size.growth
    return call(
        "graphic", anchor, *svg(block.content, writer), f"{drawn.width / drawn.height:.7f}", height, growth, *caption
    )


def svg(graphic: Graphic, writer: InlineWriter) -> tuple[str, str]:
    """Its file, and the words for a reader who cannot see it."""
    drawn = writer.figures[graphic.number]
    return writer.files.add(drawn.svg.encode(), "svg"), literal(drawn.alt) if drawn.alt else NONE


def attached(attachment: Attachment, headings: list[str], writer: InlineWriter, area: TextArea, *, pdf_a: bool) -> str:
    """A page of the report for each. `headings` stand over the first, even if that page is turned."""
    from calcpkg.export.typst.attachments import as_png, flattened

    pdf = flattened(attachment)
    fits = [fit_attached_page(attachment, position, area) for position in range(len(attachment.pages))]

    def pages(positions: Iterator[int]) -> Iterator[str]:
        for position in positions:
            fit, number = fits[position], position + 1
            data, suffix, page = (as_png(pdf, number, fit.width), "png", 1) if pdf_a else (pdf, "pdf", number)
            source = literal(fit.source(writer.document.say))
            yield from headings if position == 0 else ()
            yield call("attached", writer.files.add(data, suffix, attachment.file), page, fit.width, fit.height, source)

    runs = groupby(range(len(fits)), lambda position: fits[position].turned)
    return sequence(f"turned({sequence(pages(run))})" if turned else sequence(pages(run)) for turned, run in runs)
