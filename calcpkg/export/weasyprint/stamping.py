"""Puts the formulas, figures and bound pages onto the pages that WeasyPrint made."""

import io
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace

import pikepdf

from calcpkg.document.compose.attachments import open_pdf, reading
from calcpkg.errors import InputError
from calcpkg.export.equations import FormulaLayout
from calcpkg.export.figures import RenderedFigure
from calcpkg.export.typst.searchable import plain_letters
from calcpkg.export.weasyprint import typesetter
from calcpkg.export.weasyprint.boxes import BoundPage, PageNumber, Stamp, WholePage
from calcpkg.export.weasyprint.layout import REPEAT, Box, LaidOutPage, LaidOutPart
from calcpkg.export.weasyprint.navigation import add_bookmarks, add_links, upward
from calcpkg.export.weasyprint.plain_lines import STYLES, PlainLine

_DIGIT = 0.5 / 0.7  # its width over its height


def _typeset(pages: Sequence[LaidOutPage], stamps: Mapping[str, Stamp]) -> list[bytes]:
    """What Typst sets, as PDFs that together have a page for each of the report's."""
    numbers = {anchor: number for number, page in reversed(list(enumerate(pages, 1))) for anchor in page.anchors}
    overlays = []
    for number, page in enumerate(pages, 1):
        placed = []
        for name, box in page.boxes.items():
            if isinstance(stamp := stamps.get(name), PageNumber):
                own = numbers.get(stamp.anchor, "–") if stamp.anchor else number
                text, height = stamp.pattern.format(page=own, pages=len(pages)), box[3] - box[1]
                width = height * sum(_DIGIT if character.isdecimal() else _DIGIT / 2 for character in text)
                right = box[0] + width if stamp.in_text else box[2]
                placed.append(typesetter.place_text(text, right, box[3], height, gray=not stamp.anchor))
            else:
                placed += _placed(stamp, box, page)
        overlays.append((page.width, page.height, placed))
    return typesetter.overlays(overlays, STYLES)


def _placed(stamp: Stamp | None, box: Box, page: LaidOutPage) -> list[str]:
    left, top, right, bottom = box
    match stamp:
        case FormulaLayout():
            # A formula in text takes its size from the box. One in a line only shrinks, if a stylesheet narrows it.
            factor = (right - left) / stamp.width
            layout = stamp.scaled(factor if stamp.inline or factor < 0.99 else 1)
            return [typesetter.place_formula(typst, left + x, top + y, layout.scale) for typst, x, y in layout.pieces]
        case PlainLine():
            return stamp.placed(left, top)
        case RenderedFigure():
            factor = min((right - left) / stamp.width, (bottom - top) / stamp.height)
            middle = (left + right - stamp.width * factor) / 2
            return [typesetter.place_svg(stamp.svg, middle, top, stamp.width * factor, stamp.height * factor)]
        case WholePage(picture):
            if picture.width > page.width + 1 or picture.height > page.height + 1:
                raise InputError(f"the stylesheet's page is too small for drawing {picture.number} at its scale")
            return [typesetter.place_svg(picture.svg, 0, 0, picture.width, picture.height)]
    return []


def assemble(parts: Sequence[LaidOutPart], stamps: Mapping[str, Stamp], results_json: bytes) -> bytes:
    """The parts as one PDF, with its stamps, links and bookmarks. `stamps` are by the id of their box."""
    names = (name for part in parts for page in part.pages for name in page.boxes)
    stamps = {name: stamps[first] for name in names if (first := name.partition(REPEAT)[0]) in stamps}
    pages = [_with_line_anchors(page, stamps) for part in parts for page in part.pages]
    overlays = _typeset(pages, stamps)
    with ExitStack() as stack:
        pdf, *later = (stack.enter_context(open_pdf(part.pdf)) for part in parts)
        for part in later:
            pdf.pages.extend(part.pages)
        add_links(pdf, pages)
        add_bookmarks(pdf, pages)
        typeset_pages = [page for data in overlays for page in _searchable(stack.enter_context(open_pdf(data))).pages]
        bound: dict[str, pikepdf.Pdf] = {}
        save = pdf.make_stream(b"q\n")
        for number, (target, page, overlay) in enumerate(zip(pdf.pages, pages, typeset_pages, strict=True)):
            if not page.boxes:
                continue
            name = target.add_resource(
                pdf.copy_foreign(overlay.as_form_xobject()), pikepdf.Name.XObject, pikepdf.Name(f"/Set{number}")
            )
            content = f"Q\n{name} Do\n".encode()
            for position, (key, box) in enumerate(page.boxes.items()):
                if isinstance(stamp := stamps.get(key), BoundPage):
                    content += _bind(pdf, target, stamp, f"Bound{number}-{position}", upward(box, page), bound, stack)
            target.contents_add(save, prepend=True)
            target.contents_add(pdf.make_stream(content))
        if results_json:
            description = "Every value and check of this report, at full precision"
            pdf.attachments["results.json"] = pikepdf.AttachedFileSpec(
                pdf, results_json, description=description, filename="results.json", mime_type="application/json"
            )
        file = io.BytesIO()
        pdf.save(file, deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.generate, min_version="1.7")
        return file.getvalue()


def _with_line_anchors(page: LaidOutPage, stamps: Mapping[str, Stamp]) -> LaidOutPage:
    lines = ((stamps.get(name), box) for name, box in page.boxes.items())
    anchors = {line.anchor: box[:2] for line, box in lines if isinstance(line, PlainLine) and line.anchor}
    return replace(page, anchors=page.anchors | anchors)


def _bind(
    pdf: pikepdf.Pdf,
    target: pikepdf.Page,
    stamp: BoundPage,
    key: str,
    where: pikepdf.Rectangle,
    opened: dict[str, pikepdf.Pdf],
    stack: ExitStack,
) -> bytes:
    """A page of another PDF as a picture of itself: its seals and markups stay, and its scripts and links do not."""
    try:
        with reading(stamp.attachment.file):
            if stamp.attachment.file not in opened:
                other = opened[stamp.attachment.file] = stack.enter_context(open_pdf(stamp.attachment.data))
                other.generate_appearance_streams()
                other.flatten_annotations("all")
            page = opened[stamp.attachment.file].pages[stamp.index]
            page.obj.TrimBox = page.cropbox
            form = page.as_form_xobject()
            form.read_raw_bytes()  # a damaged page fails here, where its file is known
            form = pdf.copy_foreign(form)
    except InputError as error:
        raise error.at(stamp.attachment.source) from None
    name = target.add_resource(form, pikepdf.Name.XObject, pikepdf.Name(f"/{key}"))
    return target.calc_form_xobject_placement(
        form, name, where, invert_transformations=True, allow_shrink=True, allow_expand=True
    )


def _searchable(pdf: pikepdf.Pdf) -> pikepdf.Pdf:
    """Italic letters of formulas read as the plain letters that a reviewer types into a search."""
    for font in pdf.objects:
        if isinstance(font, pikepdf.Dictionary) and "/ToUnicode" in font:
            font.ToUnicode.write(plain_letters(font.ToUnicode.read_bytes()))
    return pdf
