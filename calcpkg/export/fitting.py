"""How formulas in text, inputs, figures and attached pages are made to fit, in every format that has a page."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from calcpkg.document.blocks import Attachment, InputList, InputValue
from calcpkg.document.inlines import Inlines
from calcpkg.document.math.breaks import pieces_within
from calcpkg.document.math.nodes import Math, MathRow, leading_sign
from calcpkg.document.text import plain_text
from calcpkg.export.page_area import PictureSize, TextArea
from calcpkg.wording import Wording

_IN_A_LINE = (26, 40)  # digits of a formula in text: past the first it is cut at operators, past the second anywhere
_SHORT_VALUE = 40  # characters that fit in half of the table of inputs
_SMALLEST = 0.78  # a figure shrinks this far rather than leave the foot of a page empty

# All in pt.
CAPTION_ROOM = 60  # on the page, under a figure
_HEADINGS = 110  # likewise, over the first attached page
_TURNED_HEADINGS = 80
_SOURCE_LINE = 16


def inline_pieces(math: Math) -> list[str | Math]:
    """Typeset mathematics cannot wrap, so a long formula in text is several, with its signs as text between."""
    parts: list[str | Math] = []
    for piece in pieces_within(math, *_IN_A_LINE):
        if parts and len(piece.children) > 1 and (sign := leading_sign(piece)) is not None:
            parts += f"\u00a0{sign} ", MathRow(piece.children[1:])
        else:
            parts += ("\u200a", piece) if parts else (piece,)
    return parts


@dataclass(frozen=True)
class InputGroup:
    title: Inlines
    short: tuple[InputValue, ...]  # two to a row
    long: tuple[InputValue, ...]


def input_groups(inputs: InputList) -> Iterator[InputGroup]:
    for title, group in groupby(inputs.values, lambda one: one.group):
        values = [(one, len(one.value) + len(plain_text(one.symbol)) <= _SHORT_VALUE) for one in group]
        short, long = (tuple(one for one, is_short in values if is_short == wanted) for wanted in (True, False))
        yield InputGroup(title, short, long)


def fit_figure(width: float, height: float, area: TextArea) -> PictureSize:
    """For a figure of that size in pt, which is not to scale."""
    scale = min(1, area.text / width, (area.height - CAPTION_ROOM) / height)
    growth = height * max(scale - _SMALLEST, 0)
    return PictureSize(width * scale, height * scale - growth, growth)


@dataclass(frozen=True)
class AttachedPageFit:
    file: str
    index: int  # in that file, from 0
    width: float  # pt, as printed
    height: float
    scale: float
    turned: bool  # the report's page is in landscape

    def source(self, say: Wording) -> str:
        """The line under it."""
        key = "attachment.scaled" if self.scale < 1 else "attachment.page"
        return say(key, file=self.file, page=self.index + 1, percent=f"{self.scale:.0%}")


def fit_attached_page(attachment: Attachment, position: int, area: TextArea) -> AttachedPageFit:
    page = attachment.pages[position]
    turned = page.width > page.height * 1.1 and page.width > area.text * 1.3
    across, down = (area.height, area.text - 40) if turned else (area.text, area.height)
    down -= _SOURCE_LINE + (_TURNED_HEADINGS if turned else _HEADINGS) * (position == 0)
    scale = min(1, (across - 2) / page.width, (down - 2) / page.height)
    return AttachedPageFit(attachment.file, page.index, page.width * scale, page.height * scale, scale, turned)
