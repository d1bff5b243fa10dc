"""What each symbol of the formulas stands for, and where the report prints it."""

from collections.abc import Mapping, Sequence

from calcpkg.document.blocks import (
    CalculationLine,
    ChapterBody,
    InputList,
    TableBlock,
    anchor_for,
)
from calcpkg.document.compose.cells import cell_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.inlines import (
    InlineSymbol,
    words,
)
from calcpkg.document.report import Definition
from calcpkg.language.steps import Assigned


def definitions_of(composer: Composer, chapters: Sequence[ChapterBody]) -> tuple[Definition, ...]:
    values = composer.results.values
    printed = printed_anchors(chapters)
    blocks = (block for chapter in chapters for block in chapter.blocks)
    named = {name for block in blocks if isinstance(block, CalculationLine) for name in block.equation.names}
    named.update(composer.results.overrides)
    homes = {name: _home(line, values, printed) for name, line in values.items() if name in named}
    for home in list(homes.values()):
        homes[home.name] = home
    return tuple(_definition(line, homes[name], printed, composer) for name, line in values.items() if name in homes)


def printed_anchors(chapters: Sequence[ChapterBody]) -> set[str]:
    anchors: set[str] = set()
    for block in (block for chapter in chapters for block in chapter.blocks):
        if isinstance(block, CalculationLine):
            anchors.add(block.anchor)
        elif isinstance(block, InputList):
            anchors.update(entry.anchor for entry in block.values)
        elif isinstance(block, TableBlock):
            anchors.update(
                cell.anchor for cells in (block.header, *(row.cells for row in block.rows)) for cell in cells
            )
    return anchors


def _home(line: Assigned, values: Mapping[str, Assigned], printed: set[str]) -> Assigned:
    """The line itself, or, if it is not printed and only passes a value on, the line that it has the value from."""
    passed = {line.name}
    while anchor_for("value", line.name) not in printed and line.trace and line.trace.origin in values:
        if line.trace.origin in passed:
            break
        line = values[line.trace.origin]
        passed.add(line.name)
    return line


def _definition(line: Assigned, home: Assigned, printed: set[str], composer: Composer) -> Definition:
    anchor = anchor_for("value", home.name)
    typed = line.remark.description or home.remark.description
    # A sheet's references are its own, so away from it a description with one stays as typed.
    description = words(typed) if "@" in typed or "[^" in typed else composer.inline(typed, line.source)
    is_input = line.source.file.startswith("inputs/") or line.name in composer.results.overrides
    return Definition(
        line.name,
        anchor,
        (InlineSymbol(line.symbol),),
        "" if line.parameters is not None else cell_text(line.value, composer.style),
        description,
        str(home.source),
        "" if anchor in printed or home is not line else "input" if is_input else "hidden",
        line.name in composer.changed,
    )
