"""The widths of a table's columns, shared out as a browser does. Typst's own rule lets a word overflow its cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcpkg.document.blocks import TableCell
from calcpkg.export.table_fit import spelt
from calcpkg.export.typst.inlines import LONGEST_WORD
from calcpkg.graphics.lettering import text_width

# In em.
_BAR = 3.5
_BADGE = 0.7
_SLACK = 0.15  # for kerning, and for the italic face
_CLAUSE_SIZE = 0.85


@dataclass(frozen=True)
class ColumnWidth:
    least: float  # pt, that of its longest word
    most: float  # with nothing wrapped


def column_width(cells: Sequence[tuple[TableCell, bool]], size: float, padding: float, *, barred: bool) -> ColumnWidth:
    """Each cell comes with whether it is bold. `size` is that of the type in pt, and `padding` is in em."""
    least = most = 0.0
    for cell, bold in cells:
        words, face = spelt(cell.content), "bold" if bold else "regular"
        scale, extra = _CLAUSE_SIZE if cell.kind == "clause" else 1, 0.0
        if cell.verdict and cell.kind == "status":
            words, extra = cell.verdict.word, _BADGE
        elif cell.verdict and barred and cell.verdict.fill is not None:
            extra = _BAR
        whole = text_width(words, scale, face) + extra
        longest = max(text_width(word[:LONGEST_WORD], scale, face) for word in words.split(" ")) + extra
        stays_whole = cell.kind in ("number", "ratio") and len(words) <= LONGEST_WORD
        least, most = max(least, whole if stays_whole else longest), max(most, whole)
    return ColumnWidth((least + _SLACK + 2 * padding) * size, (most + _SLACK + 2 * padding) * size)


def shared_out(columns: Sequence[ColumnWidth], narrowest: float, widest: float) -> list[float]:
    """Widths that come to between those two. Each column gets its least, and the rest goes to those that wrap."""
    least, most = sum(column.least for column in columns), sum(column.most for column in columns)
    if most <= widest:
        return [column.most * max(narrowest / most, 1) for column in columns]
    if least >= widest:
        return [column.least * widest / least for column in columns]
    share = (widest - least) / (most - least)
    return [column.least + share * (column.most - column.least) for column in columns]
