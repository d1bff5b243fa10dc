"""The room on a page, and what a picture takes of it, in pt. It imports little, as processes start with it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TextArea:
    """The widths that the page gives a formula."""

    line: float
    margin: float  # taken from a line's width by its clause
    text: float
    height: float  # of a page's text


@dataclass(frozen=True)
class PictureSize:
    width: float
    height: float  # the least
    growth: float  # how much taller it may be, if its page has the room
