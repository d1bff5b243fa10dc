"""What stands within a line of text. Plain text is a `str`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from calcpkg.document.math.nodes import Math


@dataclass(frozen=True)
class Styled:
    """Text that is set apart.

    An author writes `emphasis`, `strong` and `struck`. The report itself uses `alert` for words that must not be
    missed and `aside` for a qualifier in smaller type. The other three spell a symbol or a simple formula as text.
    """

    style: Literal["emphasis", "strong", "struck", "alert", "aside", "variable", "subscript", "superscript"]
    content: "Inlines"


@dataclass(frozen=True)
class InlineCode:
    text: str


@dataclass(frozen=True)
class LineBreak:
    pass


@dataclass(frozen=True)
class WebLink:
    address: str  # http, https or mailto
    content: "Inlines"


@dataclass(frozen=True)
class InternalLink:
    anchor: str
    text: str  # Figure 3
    member: str = ""  # keys of `Document.member_checks`, with spaces between. On a page such a link is only its text


@dataclass(frozen=True)
class PageReference:
    """The number of the page that an anchor is on, as a link, with the words that go only with it."""

    anchor: str
    before: str = ""  # " (page "
    after: str = ""
    unpaged: str = ""  # the text of the link in a format that has no pages; without one, nothing is printed there


@dataclass(frozen=True)
class CrossReference:
    """It may come before what it refers to, so `Document.targets` has its link."""

    label: str  # fig:plan
    scope: str  # the run of a sheet that it was written in


@dataclass(frozen=True)
class CitedWork:
    anchor: str  # of its entry in the bibliography
    number: int
    place: str  # as typed, with its comma: ", p. 4"


@dataclass(frozen=True)
class Citation:
    works: tuple[CitedWork, ...]


@dataclass(frozen=True)
class FootnoteMark:
    """`Document.footnotes` has its text."""

    number: int


@dataclass(frozen=True)
class InlineSymbol:
    """The symbol of a named value. `text.symbol_text` spells it."""

    name: str  # phiV_n


@dataclass(frozen=True)
class InlineMath:
    """`text.math_as_text` spells a simple one as text, which can wrap."""

    math: Math


@dataclass(frozen=True)
class DrawingTitle:
    """The title that a drawing sheet gives itself, which is known once it is drawn."""

    graphic: int  # as `blocks.Graphic.number`


@dataclass(frozen=True)
class ImageFile:
    """A project's own image, checked and without scripts."""

    file: str
    data: bytes
    media_type: str  # image/png
    alt: str = ""
    width: str = ""  # a number and one of %, in, mm, cm and pt; or nothing for its own


Inline: TypeAlias = (
    str
    | Styled
    | InlineCode
    | LineBreak
    | WebLink
    | InternalLink
    | PageReference
    | CrossReference
    | Citation
    | FootnoteMark
    | InlineSymbol
    | InlineMath
    | DrawingTitle
    | ImageFile
)
Inlines: TypeAlias = tuple[Inline, ...]


def words(text: str) -> Inlines:
    """Plain text as inlines, which are empty if it is."""
    return (text,) if text else ()


def joined(separator: str, parts: Iterable[Inlines]) -> Inlines:
    return tuple(one for number, part in enumerate(parts) for one in ((separator, *part) if number else part))
