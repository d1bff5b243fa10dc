"""Breaks formulas into rows that fit, from the measured widths of their pieces.

Typst measures each segment. One that no row could hold is cut, and its pieces are measured in turn, until all fit or
none can be cut. The pieces are then filled into rows, which hang under the first sign.
"""

import re
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise, takewhile
from textwrap import wrap
from typing import Literal

from calcpkg.document.blocks import CalculationLine
from calcpkg.document.math.breaks import split, starts_line, starts_with_word
from calcpkg.document.math.nodes import Math, Operator, leading_sign
from calcpkg.export.fitting import CAPTION_ROOM
from calcpkg.export.page_area import TextArea
from calcpkg.export.typesetting import SIZE, Extent, measure
from calcpkg.export.typst_math import typst_math

# All in pt.
_ROW_GAP = 2.5
_INDENT = 14.0  # of a row that continues a segment
_AFTER_COMMA = SIZE / 6
_LEAST = Extent(0, 0.8 * SIZE, 0.25 * SIZE)  # keeps plain rows evenly spaced
_WIDEST_SYMBOL = 0.25  # of the row; the signs are not aligned after a wider first segment
_INEQUALITIES = ("<", "≤", ">", "≥", "≠")
_TALLEST = 260  # a taller formula may continue on the next page
_ROUNDS = 11
_AT_A_TIME = 120  # pieces
_CLAUSE_LINE = 24  # characters that fit on a line of the right margin
# All digits are equally wide, so pieces that differ only in them are measured once.
_NUMBER = re.compile(r'"[0-9][0-9.,]*"')
_AS_ZERO = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class PageFormula:
    """Mathematics, and where it stands on the page."""

    segments: tuple[Math, ...]
    place: Literal["line", "display", "inline"]
    margin_lines: int = 0  # of the clause and the verdict, which stand to the right of a line
    runs_on: bool = False  # an `and` need not start a row

    @property
    def narrow(self) -> bool:
        """Whether the margin reaches down beside its later rows too."""
        return self.margin_lines > 1


def line_formula(line: CalculationLine) -> PageFormula:
    margin_lines = len(wrap(line.clause, _CLAUSE_LINE)) + (line.role == "check")
    return PageFormula(line.equation.segments, "line", margin_lines, runs_on=line.role == "branch")


@dataclass(frozen=True)
class FormulaLayout:
    """A formula in rows."""

    pieces: tuple[tuple[str, float, float], ...]  # Typst, and the left end of its baseline
    width: float
    height: float
    baseline: float  # of the first row
    rows: tuple[float, ...]  # the top of each
    inline: bool
    scale: float = 1.0  # of the type

    def parts(self, area: TextArea) -> list["FormulaLayout"]:
        """Cut between rows if it is very tall, so that a page may end within it."""
        if self.height <= _TALLEST or self.inline:
            return [self]
        cuts = [0.0]
        for top, bottom in pairwise((*self.rows, self.height)):
            if bottom - cuts[-1] > _TALLEST and top > cuts[-1]:
                cuts.append(top)
        parts = [self._between(top, bottom) for top, bottom in pairwise((*cuts, self.height))]
        return [part.scaled(min(1, (area.height - CAPTION_ROOM) / part.height)) for part in parts]

    def _between(self, top: float, bottom: float) -> "FormulaLayout":
        """Some of its rows."""
        pieces = tuple((typst, x, y - top) for typst, x, y in self.pieces if top - 0.01 <= y < bottom - 0.01)
        return replace(self, pieces=pieces, height=bottom - top)

    def scaled(self, factor: float) -> "FormulaLayout":
        if factor == 1:
            return self
        pieces = tuple((typst, x * factor, y * factor) for typst, x, y in self.pieces)
        width, height, baseline = self.width * factor, self.height * factor, self.baseline * factor
        rows = tuple(top * factor for top in self.rows)
        return FormulaLayout(pieces, width, height, baseline, rows, self.inline, self.scale * factor)


@dataclass
class _FormulaPiece:
    node: Math
    typst: str
    shape: str  # what is measured: the same with every digit a zero
    segment: int
    whole: bool = False  # it cannot be cut further


@dataclass
class _FormulaRow:
    end: float
    limit: float
    pieces: list[tuple[_FormulaPiece, float]] = field(default_factory=list)


class FormulaBreaker:
    """Measures formulas on another core as they are added, while the rest of the document is composed."""

    def __init__(self, *, system_fonts: bool) -> None:
        self._measure = partial(measure, system_fonts=system_fonts)
        self._pieces: dict[PageFormula, list[_FormulaPiece]] = {}
        self._seen: set[str] = set()
        self._waiting: list[str] = []
        self._thread = ThreadPoolExecutor(1)
        self._measuring: list[Future[dict[str, Extent]]] = []
        self._thread.submit(self._measure, ["0"])  # Typst's first call loads its fonts

    def add(self, formula: PageFormula) -> None:
        pieces = [_piece(node, formula, n, first=n == 0) for n, node in enumerate(formula.segments)]
        self._pieces[formula] = pieces
        self._waiting += (piece.shape for piece in pieces if piece.shape not in self._seen)
        self._seen.update(piece.shape for piece in pieces)
        if len(self._waiting) >= _AT_A_TIME:
            self._measuring.append(self._thread.submit(self._measure, self._waiting))
            self._waiting = []

    def __contains__(self, formula: PageFormula) -> bool:
        return formula in self._pieces

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)

    def layouts(self, area: TextArea) -> dict[PageFormula, FormulaLayout]:
        pieces, sizes = self._pieces, self._measure(self._waiting)
        for batch in self._measuring:
            sizes |= batch.result()
        open_formulas = list(pieces)
        for _ in range(_ROUNDS):
            open_formulas = [one for one in open_formulas if _cut_wide(one, pieces[one], sizes, area)]
            sizes |= self._measure(p.shape for one in open_formulas for p in pieces[one] if p.shape not in sizes)
        return {one: _stacked(_rows(one, own, sizes, area), sizes, one) for one, own in pieces.items()}


def _width(formula: PageFormula, area: TextArea) -> float:
    if formula.narrow:
        return area.line - area.margin
    return area.line if formula.place == "line" else area.text * (0.88 if formula.place == "display" else 0.6)


def _piece(node: Math, formula: PageFormula, segment: int, *, first: bool) -> _FormulaPiece:
    # After a blank, a leading sign is spaced as the operator that it is.
    leads_with_sign = not first and leading_sign(node) is not None
    body = '""' * leads_with_sign + typst_math(node)
    typst = f"{'inline' if formula.place == 'inline' else 'display'}({body})"
    return _FormulaPiece(node, typst, _NUMBER.sub(lambda number: number[0].translate(_AS_ZERO), typst), segment)


def _hang(formula: PageFormula, pieces: list[_FormulaPiece], sizes: dict[str, Extent], area: TextArea) -> float:
    """Where later rows start: under the first sign, if the symbol before it is short."""
    symbol = sum(sizes[piece.shape].width for piece in pieces if piece.segment == 0)
    return symbol if len(formula.segments) > 1 and symbol <= _WIDEST_SYMBOL * _width(formula, area) else _INDENT


def _cut_wide(formula: PageFormula, pieces: list[_FormulaPiece], sizes: dict[str, Extent], area: TextArea) -> bool:
    """Cut each piece that no row could hold. Gives whether there are new ones to measure."""
    if formula.place == "inline":
        return False
    hang = _hang(formula, pieces, sizes, area)
    cut: list[_FormulaPiece] = []
    for position, piece in enumerate(pieces):
        opens = position == 0 or pieces[position - 1].segment != piece.segment
        # What follows a symbol stays beside it, and so beside the clause.
        beside_margin = formula.margin_lines > 0 and not formula.narrow and position <= (hang != _INDENT)
        start = 0 if position == 0 else hang if opens else hang + _INDENT
        if piece.whole or start + sizes[piece.shape].width <= _width(formula, area) - area.margin * beside_margin:
            cut.append(piece)
        elif len(parts := split(piece.node)) > 1:
            after_comma = [position == 0 or (not opens and _ends_with_comma(pieces[position - 1].node))]
            after_comma += map(_ends_with_comma, parts[:-1])
            cut += [_piece(part, formula, piece.segment, first=f) for part, f in zip(parts, after_comma, strict=True)]
        else:
            piece.whole = True
            cut.append(piece)
    changed = len(cut) > len(pieces)
    pieces[:] = cut
    return changed


def _ends_with_comma(node: Math) -> bool:
    return any(isinstance(last, Operator) and last.text in (",", ";") for last in node.children[-1:])


def _rows(
    formula: PageFormula, pieces: list[_FormulaPiece], sizes: dict[str, Extent], area: TextArea
) -> list[_FormulaRow]:
    hang = _hang(formula, pieces, sizes, area)
    widths: dict[int, float] = {}
    for piece in pieces:
        widths[piece.segment] = widths.get(piece.segment, 0) + sizes[piece.shape].width
    # The far side of a comparison stays together, or its = would stand under those of the near side.
    for number in reversed(range(1, len(formula.segments))):
        if leading_sign(formula.segments[number]) in _INEQUALITIES:
            stages = takewhile(
                lambda later: leading_sign(formula.segments[later]) == "=", range(number + 1, len(widths))
            )
            widths[number] += sum(widths[later] for later in stages)
    rows = [_FormulaRow(0, _width(formula, area) - area.margin * (formula.margin_lines > 0 and not formula.narrow))]
    for before, piece in zip([None, *pieces], pieces, strict=False):
        opens = before is not None and before.segment != piece.segment
        beside_symbol = opens and piece.segment == 1 and hang != _INDENT
        is_clause = opens and starts_with_word(piece.node.children)
        if is_clause and formula.runs_on:  # all that follows stays on the row, if it fits
            is_clause = rows[-1].end + sum(w for n, w in widths.items() if n >= piece.segment) > rows[-1].limit
        starts_row = starts_line(piece.node) or is_clause
        # A segment stays on the row only if all of it does.
        needed = widths[piece.segment] if opens and not beside_symbol else sizes[piece.shape].width
        if before and not beside_symbol and (starts_row or rows[-1].end + needed > rows[-1].limit):
            rows.append(_FormulaRow(hang if opens else hang + _INDENT, _width(formula, area)))
        rows[-1].pieces.append((piece, rows[-1].end))
        rows[-1].end += sizes[piece.shape].width + _AFTER_COMMA * _ends_with_comma(piece.node)
    return rows


def _stacked(rows: list[_FormulaRow], sizes: dict[str, Extent], formula: PageFormula) -> FormulaLayout:
    least = Extent(0, 0, 0) if formula.place == "inline" else _LEAST
    placed, tops, baselines = [], [], []
    y = 0.0
    for row in rows:
        own = [least, *(sizes[piece.shape] for piece, _ in row.pieces)]
        tops.append(y)
        baselines.append(y + max(size.ascent for size in own))
        placed += [(piece.typst, x, baselines[-1]) for piece, x in row.pieces]
        y = baselines[-1] + max(size.descent for size in own) + _ROW_GAP
    width = max(0.01, *(row.end for row in rows))
    layout = FormulaLayout(tuple(placed), width, y - _ROW_GAP, baselines[0], tuple(tops), formula.place == "inline")
    # The last resort, for a piece that cannot be cut.
    return layout.scaled(min(1, *(row.limit / max(row.end - _AFTER_COMMA, 1) for row in rows)))
