"""What stands within a line, as Typst code."""

import io
import re
from typing import assert_never

from calcpkg.document import inlines as i
from calcpkg.document.math.nodes import Math
from calcpkg.document.report import Document
from calcpkg.document.text import math_as_text, plain_text, symbol_text
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.fitting import inline_pieces
from calcpkg.export.typst.source import NONE, Anchors, Files, call, sequence
from calcpkg.export.typst_math import literal, typst_math

LONGEST_WORD = 24  # characters. A longer one may break anywhere, if no line could hold it
_BOXED_WORD = 200  # a longer one may also break between pages
_PIECE = 3  # characters between two places where a long word may break

_STYLES = {
    "emphasis": "emph",
    "strong": "strong",
    "struck": "strike",
    "alert": "strong",
    "aside": "aside",
    "variable": "variable",
    "subscript": "subscript",
    "superscript": "superscript",
}
_SUFFIXES = {"image/png": "png", "image/jpeg": "jpg", "image/gif": "gif", "image/webp": "webp", "image/svg+xml": "svg"}
_SPACES = re.compile(r"[ \t\r\n\f]+")
_PT_PER_PIXEL = 0.75  # as a browser has it, whatever the file says
_ORIENTATION, _ON_ITS_SIDE = 0x0112, (5, 6, 7, 8)  # in a photograph's Exif data


def text(words: str, longest: int = LONGEST_WORD) -> str:
    """Plain text with single spaces."""
    return _wrappable(_SPACES.sub(" ", words), longest)


def verbatim(words: str, longest: int = LONGEST_WORD) -> str:
    """Text that keeps its spaces and lines."""
    return "{" + ";linebreak();".join(_wrappable(line, longest) for line in words.split("\n")) + "}"


def _wrappable(words: str, longest: int) -> str:
    """Typst would let a long word run over the margin."""
    if len(words) <= longest:
        return literal(words)
    parts = re.split(f"([^ ]{{{longest + 1},}})", words)
    return sequence(_long(part) if number % 2 else literal(part) for number, part in enumerate(parts) if part)


def _long(word: str) -> str:
    pieces = (literal(word[start : start + _PIECE]) for start in range(0, len(word), _PIECE))
    return call("long" if len(word) <= _BOXED_WORD else "breakable", *pieces)


class InlineWriter:
    """Writes inlines, and keeps the anchors and files that they need."""

    def __init__(self, document: Document, figures: FigureRenderer) -> None:
        self.document, self.figures = document, figures
        self.anchors, self.files = Anchors(), Files()

    def content(self, inlines: i.Inlines, longest: int = LONGEST_WORD) -> str:
        """`longest` is the number of characters that a line surely holds."""
        return sequence([self._inline(inline, longest) for inline in inlines])

    def repeated(self, inlines: i.Inlines) -> str:
        """A title as it is repeated in a list: without its links and footnotes."""
        return self.content(self._unlinked(inlines))

    def plain(self, inlines: i.Inlines) -> str:
        """The characters of a title, for a bookmark or a running header. They are not yet Typst code."""
        return plain_text(self._unlinked(inlines))

    def file(self, image: i.ImageFile) -> str:
        if image.media_type == "image/jpeg" and (png := _cmyk_as_png(image.data)):
            return self.files.add(png, "png", image.file)
        return self.files.add(image.data, _SUFFIXES[image.media_type], image.file)

    def _unlinked(self, inlines: i.Inlines) -> i.Inlines:
        parts: list[i.Inline] = []
        for inline in inlines:
            match inline:
                case i.Styled(style, content):
                    parts.append(i.Styled(style, self._unlinked(content)))
                case i.WebLink(_, content):
                    parts += self._unlinked(content)
                case i.CrossReference():
                    parts.append(self.document.targets[inline].text)
                case i.InternalLink() | i.Citation():
                    parts.append(plain_text((inline,)))
                case i.DrawingTitle(number):
                    parts.append(self.figures[number].title)
                case i.FootnoteMark():
                    pass
                case _:
                    parts.append(inline)
        return tuple(parts)

    def _inline(self, inline: i.Inline, longest: int) -> str:
        match inline:
            case str():
                return text(inline, longest)
            case i.Styled(style, content):
                return f"{_STYLES[style]}({self.content(content, longest)})"
            case i.InlineSymbol(name):
                return self.content(symbol_text(name), longest)
            case i.InlineMath(math):
                return self._math(math, longest)
            case i.InlineCode(code):
                return f"code({text(code, longest)})"
            case i.LineBreak():
                return "linebreak()"
            case i.WebLink(address, content):
                return call("web", literal(address), self.content(content, longest))
            case i.InternalLink(anchor, name, member):
                return text(name, longest) if member else call("refer", self.anchors.label(anchor), text(name, longest))
            case i.PageReference(anchor, before, after):
                return self._page_reference(anchor, before, after)
            case i.CrossReference():
                return self._inline(self.document.targets[inline], longest)
            case i.Citation(works):
                cited = ((i.InternalLink(work.anchor, str(work.number)), work.place) for work in works)
                return self.content(("[", *i.joined("; ", cited), "]"), longest)
            case i.FootnoteMark(number):
                return call("note", literal(str(number)), self.content(self.document.footnotes[number]))
            case i.DrawingTitle(number):
                return text(self.figures[number].title, longest)
            case i.ImageFile():
                alt = literal(inline.alt) if inline.alt else NONE
                return call("picture", self.file(inline), alt, _image_width(inline))
            case _:
                assert_never(inline)

    def _math(self, math: Math, longest: int) -> str:
        if spelt := math_as_text(math):
            return self.content(spelt, longest)
        pieces = inline_pieces(math)
        return sequence(literal(one) if isinstance(one, str) else f"formula(${typst_math(one)}$)" for one in pieces)

    def _page_reference(self, anchor: str, before: str, after: str) -> str:
        """The number stays on the line of the word before it."""
        label, lead = self.anchors.label(anchor), before[: len(before) - len(before.lstrip(" "))]
        number = sequence([literal(before.removeprefix(lead).replace(" ", "\u00a0")), f"page-of({label})"])
        return sequence([literal(lead), call("to", label, number), literal(after)])


def _cmyk_as_png(jpeg: bytes) -> bytes | None:
    """A picture in printer's inks, as logos often are, in the screen's colors. PDF/A would refuse it as it is."""
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(jpeg)) as opened:
        if opened.mode != "CMYK":
            return None
        (ImageOps.exif_transpose(opened) or opened).convert("RGB").save(file := io.BytesIO(), "PNG", icc_profile=None)
    return file.getvalue()


def _image_width(image: i.ImageFile) -> str:
    """A Typst length. That of a picture in pixels is the one that the HTML gives it."""
    if found := re.fullmatch(r"([\d.]+)(%|in|mm|cm|pt)", image.width):
        return f"{float(found[1]):f}{found[2]}"
    if image.media_type == "image/svg+xml":
        return "auto"
    from PIL import Image

    with Image.open(io.BytesIO(image.data)) as opened:
        pixels = opened.height if opened.getexif().get(_ORIENTATION) in _ON_ITS_SIDE else opened.width
    return f"{pixels * _PT_PER_PIXEL}pt"
