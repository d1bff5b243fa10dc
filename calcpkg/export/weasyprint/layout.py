"""What laying out takes and gives. It is plain data, since it passes between processes. Lengths are in pt."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcpkg.export.page_area import PictureSize

STAMP = "stamp-"  # how the id of a box to be stamped starts
REPEAT = "."  # in the id of a box that a template wrote again, after the id of the first

Box = tuple[float, float, float, float]  # left, top, right and bottom, from the top left of the page
Point = tuple[float, float]


class NoPangoError(Exception):
    """WeasyPrint's system libraries are not installed."""


class LostImageError(Exception):
    """WeasyPrint could not draw the image at the address that is the argument."""


@dataclass(frozen=True)
class LayoutJob:
    """A part of the report. Its HTML is written before its figures are drawn, so their sizes come beside it."""

    html: str
    pictures: Mapping[str, PictureSize] = field(default_factory=dict)  # by the id of each one's box


@dataclass(frozen=True)
class LaidOutPage:
    width: float
    height: float
    boxes: dict[str, Box]  # the empty ones, to be stamped
    anchors: dict[str, Point]
    links: tuple[tuple[str, Box], ...]  # to anchors, which may be in another part
    bookmarks: tuple[tuple[int, str, Point], ...]  # level, title and place


@dataclass(frozen=True)
class LaidOutPart:
    """Pages that were laid out together."""

    pages: tuple[LaidOutPage, ...]
    pdf: bytes  # without their links to anchors, and their bookmarks
