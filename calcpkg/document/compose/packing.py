"""Gathers what prints best side by side: results into a grid, checks into a table, and vectors into columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from calcpkg.document import blocks as b
from calcpkg.document.compose.cells import ratio_cell, size_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.inputs import values_table
from calcpkg.document.compose.vectors import length_of, row_names, vector_table
from calcpkg.document.inlines import FootnoteMark, Inlines, words
from calcpkg.document.walk import walk
from calcpkg.language.steps import Assigned, CheckResult

CHECK_WIDTHS = (46.0, 11.0, 11.0, 9.0, 23.0)


@dataclass(frozen=True)
class Result:
    """A line that prints only its value."""

    line: Assigned
    scope: str
    alone: Callable[[], b.CalculationLine]  # for where it has no neighbor


@dataclass(frozen=True)
class Verdict:
    """A check that prints only its outcome."""

    check: CheckResult
    title: Inlines
    anchor: str


@dataclass(frozen=True)
class Vector:
    """A line whose values go in a table, under its `formula` if that is printed."""

    line: Assigned
    scope: str
    formula: b.CalculationLine | None
    names: tuple[str, ...] = ()  # of its rows, if they are known already


Piece: TypeAlias = b.DocumentBlock | Result | Verdict | Vector


def packed(pieces: Iterable[Piece], composer: Composer) -> Iterator[b.DocumentBlock]:
    for _, group in groupby(without_empty_headings(list(pieces)), _kind):
        run = list(group)
        if vectors := [piece for piece in run if isinstance(piece, Vector)]:
            yield from _vectors(vectors, composer)
        results = [piece for piece in run if isinstance(piece, Result)]
        if len(results) == 1 and not length_of(results[0].line):
            yield results[0].alone()
        elif results:
            yield values_table([(one.line, one.scope) for one in results], composer)
        if verdicts := [piece for piece in run if isinstance(piece, Verdict)]:
            yield verdicts_table(verdicts, composer)
        yield from (piece for piece in run if not isinstance(piece, Result | Verdict | Vector))


def is_optional(piece: Piece) -> bool:
    """Whether it is prose that can be left out: it has no number, and nothing can refer to it."""
    return isinstance(piece, b.Passage) and not any(isinstance(node, FootnoteMark) for node in walk(piece))


def _kind(piece: Piece) -> object:
    return length_of(piece.line) if isinstance(piece, Vector) else -isinstance(piece, Result | Verdict)


def without_empty_headings(pieces: Sequence[Piece]) -> list[Piece]:
    """A sheet's heading goes if nothing is printed under it, unless it is in the contents or has a label."""
    kept: list[Piece] = []
    for piece in reversed(pieces):
        if isinstance(piece, b.OutlineHeading) and not piece.listed and piece.anchor.startswith("section-"):
            following = kept[-1] if kept else piece
            if isinstance(following, b.OutlineHeading) and following.level <= piece.level:
                continue
        kept.append(piece)
    return kept[::-1]


def _vectors(vectors: Sequence[Vector], composer: Composer) -> Iterator[b.DocumentBlock]:
    """Those of one length share a table, unless their rows have different names."""
    names = [tuple(one.names or row_names(one.line, composer.results.values) or ()) for one in vectors]
    yield from (one.formula for one in vectors if one.formula)
    for own in dict.fromkeys(names):
        lines = [(one.line, one.formula is None) for one, its in zip(vectors, names, strict=True) if its == own]
        yield from vector_table(lines, own, vectors[0].scope, composer)


def checks_header(composer: Composer) -> tuple[b.TableCell, ...]:
    keys = ("check", "demand", "capacity", "ratio", "clause")
    return tuple(
        b.TableCell(composer.say(f"checks.{key}"), align="right" if key in keys[1:4] else "left") for key in keys
    )


def verdicts_table(verdicts: Sequence[Verdict], composer: Composer) -> b.TableBlock:
    rows = (
        b.TableRow(
            (
                b.TableCell(one.title),
                *size_cells(one.check, composer.style),
                ratio_cell(one.check, composer.style, worded=True),
                b.TableCell(words(one.check.remark.clause), "clause"),
            ),
            one.check.status,
            one.check.name in composer.changed,
            one.anchor,
        )
        for one in verdicts
    )
    return b.TableBlock(checks_header(composer), tuple(rows), role="summary", widths=CHECK_WIDTHS)
