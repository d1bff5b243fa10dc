"""Vectors as tables: a sheet's loads, its other inputs, and the results of its lines."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from calcpkg.document.blocks import TableBlock, TableCell, TableRow
from calcpkg.document.compose.causes import worst_by_cause
from calcpkg.document.compose.cells import column_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.dependencies import checks_of, rests_on, traces_of
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.inlines import Inlines, InlineSymbol, LineBreak, Styled, joined, words
from calcpkg.document.math.values import MAX_LISTED, MIN_TABULATED
from calcpkg.language import syntax
from calcpkg.language.batch import is_vector
from calcpkg.language.shown import is_reference
from calcpkg.language.steps import Assigned, CheckResult, Trace
from calcpkg.language.values import Column, Table, cells, take
from calcpkg.project.results import Exhibit, Part, SheetRun
from calcpkg.units.quantity import Quantity

# The number of each load in the table of loads, by its row and its name.
LoadNumbers: TypeAlias = Mapping[tuple[int | None, str], int]

ALL_LOADS = 8  # of a member with more, only those that govern a check are listed
_ACROSS = 7  # characters in a row's name, up to which the rows can run across the page
_IN_A_ROW = 12
_ROW_NAMES = ("story", "level", "pier", "spandrel", "member", "name")
_KEEP_ORDER = ("abs", "min", "max", "sqrt", "cumsum", "ceil", "floor", "round")


def length_of(line: Assigned) -> int:
    """0 unless its value is a vector."""
    return int(cells(line.value).size) if is_vector(line.value) else 0


def is_tabulated(line: Assigned) -> bool:
    """A list of names reads well enough in a line."""
    is_names = any(isinstance(item, str) for item in cells(line.value).ravel()[:1].tolist())
    return MIN_TABULATED <= length_of(line) <= MAX_LISTED and not is_names and not line.unnamed


def table_columns(parts: Iterable[Part], values: Mapping[str, Assigned]) -> Iterator[str]:
    """The full names of the vectors that the `table` blocks among these parts print, in either order."""
    for part in parts:
        if isinstance(part, SheetRun) and part.display == "full":
            yield from table_columns(part.parts, values)
        elif isinstance(part, Exhibit) and part.word == "table" and not part.kind:
            for line in (line for line in part.lines if line.display != "hide"):
                yield from _names_of(line.trace, values)


def _names_of(trace: Trace | None, values: Mapping[str, Assigned]) -> Iterator[str]:
    """The value that it only reads or reverses, and those from which that one was passed on."""
    if trace and isinstance(trace.node, syntax.Call) and trace.node.function.name == "reverse":
        trace = trace.parts[0]
    seen: set[str] = set()
    while trace and is_reference(trace.node) and trace.origin in values and trace.origin not in seen:
        seen.add(trace.origin)
        yield trace.origin
        trace = values[trace.origin].trace


def is_uniform(line: Assigned) -> bool:
    return isinstance(line.value, Quantity) and bool(np.all(line.value.si == cells(line.value).flat[0]))


def scope_names(line: Assigned, scope: str, values: Mapping[str, Assigned]) -> tuple[str, ...]:
    """The names that its sheet has for its rows, if its governing row is known by one of them."""
    for own in filter(None, (values.get(f"{scope}.{symbol}") for symbol in ("case", *_ROW_NAMES))):
        names = _texts(cells(own.value)) if length_of(own) == length_of(line) else None
        if names and line.row is not None and names[line.row] == line.row_label:
            return tuple(names)
    return ()


def row_names(line: Assigned, values: Mapping[str, Assigned]) -> list[str] | None:
    """The first column of texts in the table that its elements came from, if they must still be in that order."""
    length, waiting, seen = length_of(line), [line.trace], {line.name}
    while waiting:
        if not (trace := waiting.pop()) or not is_vector(trace.value) or cells(trace.value).size != length:
            continue
        if isinstance(trace.node, syntax.Field) and isinstance(table := trace.parts[0].value, Table):
            return next(filter(None, (_texts(column) for column in table.columns.values())), None)
        if trace.origin in values and trace.origin not in seen and not isinstance(trace.node, syntax.Call):
            seen.add(trace.origin)
            waiting.append(values[trace.origin].trace)
        elif _keeps_order(trace):
            waiting += trace.parts[::-1]
    return None


def names_among(inputs: Iterable[Assigned], length: int) -> tuple[str, ...]:
    """The names of the rows of a sheet's vectors, if it has an input such as `story` or `pier` for them."""
    named = (line for line in inputs if line.symbol in _ROW_NAMES and length_of(line) == length)
    return tuple(next(filter(None, (_texts(cells(line.value)) for line in named)), ()))


def _keeps_order(trace: Trace) -> bool:
    if isinstance(trace.node, syntax.Call):
        return trace.node.function.name in _KEEP_ORDER
    return isinstance(trace.node, syntax.Binary | syntax.Unary | syntax.Choice | syntax.Comparison)


def _texts(column: Column) -> list[str] | None:
    """Its cells, if they are texts that tell the rows apart."""
    items = cells(column).ravel().tolist()
    return items if all(isinstance(item, str) for item in items) and len(set(items)) == len(items) else None


def vector_table(
    given: Sequence[tuple[Assigned, bool]], names: Sequence[str], scope: str, composer: Composer
) -> list[TableBlock]:
    """Vectors of one length side by side; or, where their rows have short names, one under the other.

    Each is `given` with whether it must be described here, for want of a line of its own above.
    """
    lines = [line for line, _ in given]
    labels = [readable_load(name, composer.text) for name in names or map(str, range(1, length_of(lines[0]) + 1))]
    columns = [column_cells(_column(line), composer.style) for line in lines]
    heads = [_heading(line, scope, composer, described=described) for line, described in given]
    corner = TableCell(() if names else composer.say("calc.row"))
    changed = [line.name in composer.changed for line in lines]
    longest = max(len(text) for column in columns for cell in column for text in cell.content if isinstance(text, str))
    if max(longest - 3, *map(len, labels)) > _ACROSS:
        header = (corner, *(_over(head, line) for head, line in zip(heads, lines, strict=True)))
        rows = zip((TableCell(words(label)) for label in labels), *columns, strict=True)
        return [TableBlock(header, tuple(TableRow(row, changed=any(changed)) for row in rows), role="summary")]
    tables = []
    for part in np.array_split(np.arange(len(labels)), -(-len(labels) // _IN_A_ROW)):
        top = (corner, *(TableCell(words(labels[n]), align="right") for n in part))
        own = zip(heads, columns, changed, strict=True)
        body = tuple(TableRow((head, *(column[n] for n in part)), changed=new) for head, column, new in own)
        tables.append(TableBlock(top, body, role="summary"))
        heads = [_heading(line, scope, composer, described=False) for line in lines]
    return tables


def load_columns(run: SheetRun) -> tuple[list[str], list[Assigned]]:
    """The names of a run's loads, which its input `case` has, and its other inputs with a value for each."""
    case = next((line for line in run.inputs if line.symbol == "case" and length_of(line) > 1), None)
    if case is None:
        return [], []
    names = [str(name) for name in cells(case.value).tolist()]
    return names, [line for line in run.inputs if length_of(line) == len(names)]


def loads_table(run: SheetRun, composer: Composer, *, governing: bool) -> tuple[TableBlock | None, LoadNumbers]:
    """A row for each load, or only for those `governing` a check. With it, the number that each has there."""
    names, lines = load_columns(run)
    checks = checks_of(run.parts, composer.results.checks)
    row_of = {check: row for check in checks if (row := _row_among(check, names)) is not None}
    governs: dict[int, list[Inlines]] = {}
    for check in worst_by_cause(check for check in checks if not (check.detailing and check.passed)):
        if check in row_of:
            governs.setdefault(row_of[check], []).append(composer.title(check))
    used = {row for check, row in row_of.items() if not check.detailing}
    rows = [*governs, *sorted(used - governs.keys())] if governing else list(range(len(names)))
    if not rows:
        return None, {}
    read = rests_on(traces_of(run.parts, composer.results.values), composer.results.values, run.scope)
    shown = [line for line in lines if line.symbol != "case" and not _is_in_names(line, names)]
    shown = [line for line in shown if line.name in read] or shown
    zero = [line for line in shown if isinstance(line.value, Quantity) and not np.any(line.value.si)]
    shown = [line for line in shown if line not in zero]
    columns = [column_cells(take(_column(line), np.array(rows)), composer.style) for line in shown]
    header = [TableCell(composer.say(key)) for key in ("calc.load", "calc.combination")]
    header += [_over(_heading(line, run.scope, composer, described=False), line) for line in shown]
    header += [TableCell(composer.say("calc.governs"))] * bool(governs)
    changed = any(line.name in composer.changed for line in shown)
    body = [
        TableRow(
            (
                TableCell((str(number + 1),), "number"),
                TableCell(words(readable_load(names[row], composer.text))),
                *(column[number] for column in columns),
                *[TableCell(joined("; ", governs.get(row, ())))] * bool(governs),
            ),
            changed=changed,
        )
        for number, row in enumerate(rows)
    ]
    meanings = [
        (InlineSymbol(line.symbol), ": ", *composer.inline(line.remark.description, line.source, run.scope))
        for line in shown
        if line.remark.description
    ]
    if zero := [line for line in zero if line.symbol not in run.defaults]:
        meanings.append((*joined(" = ", ((InlineSymbol(line.symbol),) for line in zero)), " = 0"))
    body[-1] = replace(body[-1], note=joined(". ", meanings) + words("." * bool(meanings)))
    return TableBlock(tuple(header), tuple(body), role="summary"), {
        (row, names[row]): n for n, row in enumerate(rows, 1)
    }


def _row_among(check: CheckResult, names: Sequence[str]) -> int | None:
    """Two loads may have one name, so the check's own row decides. A check over fewer rows has only the name."""
    if check.row is not None and names[check.row : check.row + 1] == [check.row_label]:
        return check.row
    return names.index(check.row_label) if names.count(check.row_label) == 1 else None


def _is_in_names(line: Assigned, names: Sequence[str]) -> bool:
    items = cells(line.value).tolist()
    return all(isinstance(item, str) and name.endswith(f", {item}") for item, name in zip(items, names, strict=True))


def _column(line: Assigned) -> Column:
    return line.value if isinstance(line.value, Quantity) else cells(line.value)


def _heading(line: Assigned, scope: str, composer: Composer, *, described: bool) -> TableCell:
    """Its symbol and unit, after its description if that is not printed above."""
    unit = composer.style.printed_unit(line.value).pretty if isinstance(line.value, Quantity) else ""
    description = composer.inline(line.remark.description, line.source, scope) if described else ()
    clause = (" ", Styled("aside", (line.remark.clause,))) if described and line.remark.clause else ()
    content = joined(", ", filter(None, (description + clause, (InlineSymbol(line.symbol),))))
    return TableCell(content + words(f" ({unit})" * bool(unit)), anchor=composer.value_anchor(line.name))


def _over(head: TableCell, line: Assigned) -> TableCell:
    """As the heading of a column, with the unit under the symbol."""
    *content, last = head.content
    below = (LineBreak(), Styled("aside", (last.strip(),))) if isinstance(last, str) else (last,)
    return replace(head, content=(*content, *below), align="right" if isinstance(line.value, Quantity) else "left")
