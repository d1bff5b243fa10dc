"""The blocks `table`, `figure`, `plot`, `drawing` and `attach`."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from calcpkg.document import blocks as b
from calcpkg.document.compose.attachments import attachment_of, file_option
from calcpkg.document.compose.cells import cell_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.graphics import Graphics, is_drawn
from calcpkg.document.compose.images import image_file
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.tables import exhibit_caption, table_block
from calcpkg.document.inlines import DrawingTitle, ImageFile, Inlines, words
from calcpkg.document.text import plain_text
from calcpkg.errors import InputError
from calcpkg.project.results import Exhibit


def exhibit_blocks(
    exhibit: Exhibit,
    composer: Composer,
    graphics: Graphics,
    level: int,
    subheading: Callable[[Inlines, Label], b.OutlineHeading],
) -> Iterator[b.DocumentBlock]:
    """`level` is that of the author's last heading, and `subheading` adds one under the open heading."""
    label = Label(exhibit.label, exhibit.scope, exhibit.source)
    if exhibit.word == "table":
        yield table_block(exhibit, composer)
    elif exhibit.word == "attach":
        pages = attachment_of(exhibit, composer.results.folder)
        title = composer.inline(exhibit.caption, exhibit.source, exhibit.scope) or words(pages.file)
        yield replace(subheading(title, label), listed=True, pinned=True)
        yield pages
    elif exhibit.word == "drawing" and exhibit.options.get("number"):
        yield _drawing_sheet(exhibit, label, b.Graphic(graphics.number_of(exhibit), "page"), level + 1, composer)
    elif is_drawn(exhibit):
        graphic = b.Graphic(graphics.number_of(exhibit), "true" if exhibit.word == "drawing" else "fit")
        yield b.Figure(graphic, exhibit_caption("fig", exhibit, composer))
    else:
        caption = exhibit_caption("fig", exhibit, composer)
        yield b.Figure(_image(exhibit, caption, composer), caption)


def _image(exhibit: Exhibit, caption: b.Caption, composer: Composer) -> ImageFile:
    file = file_option(exhibit, "width", "alt")
    alt = cell_text(exhibit.options.get("alt") or plain_text(caption.text), composer.style)
    width = "".join(cell_text(exhibit.options.get("width") or "", replace(composer.style, decimal=".")).split())
    try:
        return image_file(composer.results.folder, file, alt, width)
    except InputError as error:
        raise error.at(exhibit.sources["file"]) from None


def _drawing_sheet(
    exhibit: Exhibit, label: Label, graphic: b.Graphic, level: int, composer: Composer
) -> b.DrawingSheet:
    given = exhibit.options.get("title")
    title = words(given) if isinstance(given, str) else (DrawingTitle(graphic.number),)
    number = cell_text(exhibit.options["number"], composer.style)
    heading = composer.outline.heading(level, title, replace(label, name=""), numbered=False)
    composer.outline.define(label, heading.anchor, f"{composer.text('names.dwg')}\u00a0{number}")
    return b.DrawingSheet(graphic, replace(heading, number=number, pinned=True))
