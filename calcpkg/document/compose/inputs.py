"""A sheet's inputs in their groups, and values side by side."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from calcpkg.document.blocks import InputList, InputValue, TableBlock, TableCell, TableRow
from calcpkg.document.compose.cells import cell_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.dependencies import rests_on, traces_of
from calcpkg.document.compose.vectors import length_of
from calcpkg.document.inlines import Inlines, InlineSymbol, Styled, words
from calcpkg.document.math.values import range_text
from calcpkg.language.steps import Assigned
from calcpkg.language.values import cells, take
from calcpkg.project.files.sheets import Sheet, load_sheet
from calcpkg.project.results import SheetRun
from calcpkg.units.quantity import Quantity, quantity

_UNGROUPED = 8  # no more inputs than this need no groups
_GROUPS = {
    quantity(1.0, unit).dimension: key
    for key, units in {"dimensions": ("m", "m^2"), "materials": ("Pa",), "forces": ("N", "N-m", "N/m")}.items()
    for unit in units
}
_ORDER = ("dimensions", "reinforcement", "materials", "forces", "others")
_VALUE_WIDTHS = (31.0, 19.0, 31.0, 19.0)


def used_inputs(run: SheetRun, inputs: Sequence[Assigned], composer: Composer) -> list[Assigned]:
    """Without the defaults that nothing printed rests on."""
    if composer.results.settings.every_line or not any(line.symbol in run.defaults for line in inputs):
        return list(inputs)
    values = composer.results.values
    used = rests_on(traces_of(run.parts, values), values, run.scope)
    return [line for line in inputs if line.symbol not in run.defaults or line.name in used]


def input_list(run: SheetRun, inputs: Sequence[Assigned], composer: Composer) -> InputList:
    groups = _groups(run, inputs, composer) if len(inputs) > _UNGROUPED else {(): list(inputs)}
    entries = [
        InputValue(
            composer.value_anchor(given.name),
            composer.inline(given.remark.description, given.source, run.scope),
            (InlineSymbol(given.symbol),),
            cell_text(given.value, composer.style),
            given.symbol in run.defaults,
            given.name in composer.changed,
            title if len(groups) > 1 else (),
        )
        for title, own in groups.items()
        for given in own
    ]
    legend = composer.text("calc.default") if any(entry.default for entry in entries) else ""
    return InputList(tuple(entries), composer.text("calc.inputs"), legend)


def _groups(run: SheetRun, inputs: Sequence[Assigned], composer: Composer) -> dict[Inlines, list[Assigned]]:
    """Under the sheet's own comments; or, if it has none, by what the values are."""
    sheet = load_sheet(run.sheet, composer.results.folder)
    titles = dict(_comments_over_inputs(sheet.text, tuple((n, one.source.line) for n, one in sheet.inputs.items())))
    groups: dict[Inlines, list[Assigned]] = {}
    if len(set(titles.values())) > 1:
        for line in inputs:
            groups.setdefault(words(composer.text.phrase(titles.get(line.symbol, ""))), []).append(line)
    else:
        for line in sorted(inputs, key=lambda line: _ORDER.index(_kind(line, sheet))):
            groups.setdefault(composer.say(f"inputs.{_kind(line, sheet)}"), []).append(line)
    return groups


@lru_cache(maxsize=256)
def _comments_over_inputs(text: str, inputs: tuple[tuple[str, int], ...]) -> list[tuple[str, str]]:
    """The title of each input: the nearest comment that stands on its own line directly over an input."""
    lines, title, titles = ["", *text.splitlines()], "", []
    for name, number in inputs:
        above = lines[number - 1].strip() if 0 < number <= len(lines) else ""
        if above.startswith("#") and not above.endswith("."):
            title = above.lstrip("# ")
        titles.append((name, title))
    return titles


def _kind(line: Assigned, sheet: Sheet) -> str:
    if sheet.inputs[line.symbol].kind.name in ("bar", "integer"):
        return "reinforcement"
    return _GROUPS.get(line.value.dimension, "others") if isinstance(line.value, Quantity) else "others"


def values_table(lines: Sequence[tuple[Assigned, str]], composer: Composer) -> TableBlock:
    """Lines, each with its scope, as their results alone: two to a row, read down the left half first."""
    entries = [tuple(_value_cells(line, scope, composer)) for line, scope in lines]
    changed = [line.name in composer.changed for line, _ in lines]
    half, blank = (len(entries) + 1) // 2, (TableCell(()), TableCell(()))
    rows = (
        TableRow((*left, *right), changed=any(changed[number::half]))
        for number, (left, right) in enumerate(zip_longest(entries[:half], entries[half:], fillvalue=blank))
    )
    return TableBlock((), tuple(rows), role="values", widths=_VALUE_WIDTHS)


def _value_cells(line: Assigned, scope: str, composer: Composer) -> Iterator[TableCell]:
    description = composer.inline(line.remark.description, line.source, scope)
    clause = (" ", Styled("aside", (line.remark.clause,))) if line.remark.clause else ()
    yield TableCell(description + clause, anchor=composer.value_anchor(line.name))
    value = line.value
    load: Inlines = ()
    if line.row is not None and length_of(line):
        value = take(value if isinstance(value, Quantity) else cells(value), line.row)
        load = (" ", Styled("aside", (f"({line.row_label})",)))
    text = (
        range_text(value, composer.style)
        if isinstance(value, Quantity) and value.is_vector
        else cell_text(value, composer.style)
    )
    yield TableCell((InlineSymbol(line.symbol), "\u00a0= ", text, *load))
