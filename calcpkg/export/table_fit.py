"""Makes a table fit the page: smaller type first, then its columns over several tables."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcpkg.document import inlines as i
from calcpkg.document.blocks import TableBlock, TableCell
from calcpkg.document.text import math_as_text, plain_text, symbol_text
from calcpkg.export.fitting import inline_pieces

_KEPT_ROWS = 9  # a table of no more rows is not split between pages
_KEPT_LISTED = 4  # likewise, of a table in small type

# Widths are in digits of the table's type, each half an em.
_SIZES = {"": 106, "small": 120, "tiny": 137}  # the width of the text block on A4, at 9, 8 and 7 pt
_PADDING = 2.2
_LONGEST_WORD = 24  # a longer one may break anywhere
_NARROWEST_TEXT = 14  # below this, wrapped text is hard to read
_BAR = 8
_UNMEASURED = "formula"  # stands for a formula, reference or footnote


@dataclass(frozen=True)
class TableFit:
    size: str  # of its type: "", "small" or "tiny"
    parts: Sequence[Sequence[int]]  # the columns of each. All begin with the first
    kept: bool  # on one page
    barred: bool  # a ratio has a bar beside it


def fit_table(table: TableBlock) -> TableFit:
    lines = [*filter(None, [table.header]), *(row.cells for row in table.rows)]
    barred = table.role in ("data", "comparison", "checks")
    kept = len(table.rows) <= (_KEPT_ROWS if barred else _KEPT_LISTED)
    if table.widths:
        return TableFit("small", [range(len(table.widths))], kept, barred)
    widths = [_least_width(cells, barred=barred) for cells in zip(*lines, strict=True)]
    size = next((size for size, room in _SIZES.items() if sum(widths) <= room and (barred or size)), "small")
    return TableFit(size, _parts(widths, _SIZES[size]), kept, barred)


def has_long_word(cell: TableCell) -> bool:
    return max(map(len, _words(spelt(cell.content), cell))) > _LONGEST_WORD


def _least_width(cells: Sequence[TableCell], *, barred: bool) -> float:
    """At which a heading and the cells under it can be read."""
    widest = max(min(rough_width(word), _LONGEST_WORD) * 1.08 for word in spelt(cells[0].content).split(" "))  # bold
    for own, kind in {(_words(spelt(cell.content), cell), cell.kind) for cell in cells[1:]}:
        widths = [min(rough_width(word), _LONGEST_WORD) for word in own]
        widest = max(widest, max(widths) + _BAR * (barred and kind == "ratio"), min(sum(widths), _NARROWEST_TEXT))
    return widest + _PADDING


def _parts(widths: Sequence[float], room: float) -> list[list[int]]:
    parts, used = [[0]], widths[0]
    for column in range(1, len(widths)):
        if used + widths[column] > room and len(parts[-1]) > 1:
            parts.append([0])
            used = widths[0]
        parts[-1].append(column)
        used += widths[column]
    return parts


def _words(text: str, cell: TableCell) -> tuple[str, ...]:
    """A number stays whole with its unit."""
    return (text,) if cell.kind in ("number", "ratio") else tuple(text.split(" "))


def spelt(inlines: i.Inlines) -> str:
    """Their characters, or others of about the same width."""
    return "".join([one if isinstance(one, str) else _text_of(one) for one in inlines])


def _text_of(inline: i.Inline) -> str:
    match inline:
        case i.Styled() | i.WebLink():
            return spelt(inline.content)
        case i.InlineCode() | i.InternalLink():
            return inline.text
        case i.InlineSymbol(name):
            return spelt(symbol_text(name))
        case i.InlineMath(math):
            pieces = (one if isinstance(one, str) else _UNMEASURED for one in inline_pieces(math))
            return spelt(math_as_text(math) or tuple(pieces))
        case i.Citation():
            return plain_text((inline,))
        case i.PageReference():
            return "p.\u00a0100"
        case i.LineBreak():
            return " "
        case i.ImageFile():
            return ""
    return _UNMEASURED


def rough_width(word: str) -> float:
    """In digits, each half an em."""
    return sum(
        0.55 if c in ".,:;'ijl()ft \u00a0" else 2 if c in "MW%@—" else 1.6 if c == "m" else 1.4 if c.isupper() else 1
        for c in word
    )
