"""The sizes of the page, in pt. templates/typst/report.typ has the same margins."""

from calcpkg.export.page_area import TextArea

PAPERS = {"Letter": (612.0, 792.0), "A4": (595.276, 841.89)}

_SIDE_MARGINS, _TOP_AND_BOTTOM = 58 + 50, 58 + 50
_COVER_MARGINS = 72 + 64
_FORMULA_SHARE = 0.725  # of a line; its description has the rest
_CLAUSE = 82


def text_area(paper: str) -> TextArea:
    width, height = PAPERS[paper]
    text = width - _SIDE_MARGINS
    return TextArea(text * _FORMULA_SHARE, _CLAUSE, text, height - _TOP_AND_BOTTOM)


def cover_width(paper: str) -> float:
    return PAPERS[paper][0] - _COVER_MARGINS
