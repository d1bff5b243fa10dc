"""What surrounds the cursor in a Markdown file. It reads the bare text, which is often half typed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from calcpkg.language.greek import spell_greek
from calcpkg.language.lexer import NAME
from calcpkg.project.files.blocks import EXHIBIT_WORDS

_FENCE = re.compile(r"\s*(`{3,}|~{3,})\s*(.*)")
_TAG = re.compile(rf"calc +(?!(?:use|brief|hide)\b)({NAME})", re.IGNORECASE)
_USE = re.compile(r"(?:\s*(?:(?:brief|hide) +)?|\s*[`~]{3,}\s*calc +(?:\S+ +)?)use +([\w/-]*)")
_DOTTED = re.compile(rf"(?<![\w'.]){NAME}(?:\.{NAME})*\.?")
_CODE = re.compile(r"""(?:(?<![\d'])"[^"]*"|#\d|[^#])*""")  # up to the comment; 3" is a length and #9 a bar
_INPUT_NAME = re.compile(rf"\s*(?:(?:brief|hide) +)?(?:{NAME})?")


@dataclass(frozen=True)
class Cursor:
    before: str  # the line, up to the cursor
    is_code: bool = False  # in a block's code or header, or within {{ }}
    tag: str = ""  # of the block
    name: str = ""  # under the cursor, with the names before it: `wall.A_g` in `wall.A_g.unit`
    sheet_name: str | None = None  # under the cursor, after `use`
    input_of: str = ""  # the sheet, where the cursor is on the name that a line gives a value to
    block_lines: range = range(0)  # from 0, with the header


def read_cursor(lines: Sequence[str], row: int, column: int) -> Cursor:
    """`row` and `column` count from 0."""
    line = lines[row] if row < len(lines) else ""
    before = line[:column]
    block = _block_around(lines, row)
    if block is None:
        within_tag = before.rfind("{{") > before.rfind("}}") or before.rfind("{%") > before.rfind("%}")
        return Cursor(before, within_tag, name=_name_at(line, column) if within_tag else "")
    header = lines[block.start].lstrip(" \t`~")
    if (header.split() or [""])[0].casefold() not in ("calc", *EXHIBIT_WORDS) or column > code_length(line):
        return Cursor(before)
    tag = spell_greek(found[1]) if (found := _TAG.match(header)) else ""
    if (use := _USE.match(line)) and use.start(1) <= column <= use.end(1):
        return Cursor(before, True, tag, sheet_name=use[1], block_lines=block)
    is_target = row > block.start and _INPUT_NAME.fullmatch(before) is not None
    input_of = _sheet_given(lines, block.start, row) if is_target else ""
    return Cursor(before, True, tag, _name_at(line, column), None, input_of, block)


def code_length(line: str) -> int:
    """The length of a line without its comment."""
    found = _CODE.match(line)
    return found.end() if found else len(line)


def _block_around(lines: Sequence[str], row: int) -> range | None:
    start, fence = 0, ""
    for number, line in enumerate(lines):
        found = _FENCE.match(line)
        if found and not fence:
            start, fence = number, found[1]
        elif found and found[1].startswith(fence) and not found[2].strip():
            if start <= row < number:
                return range(start, number)
            fence = ""
    return range(start, len(lines)) if fence and start <= row else None


def _name_at(line: str, column: int) -> str:
    for found in _DOTTED.finditer(line):
        if found.start() <= column <= found.end():
            end = line.find(".", column, found.end())
            return spell_greek(line[found.start() : end if end >= 0 else found.end()])
    return ""


def _sheet_given(lines: Sequence[str], header: int, row: int) -> str:
    """The sheet that the line at `row` gives an input to: that of the `use` line that it is indented under."""
    indent = _indent(lines[row])
    above = (lines[number] for number in range(row - 1, header, -1))
    parent = next((line for line in above if line.strip() and _indent(line) < indent), lines[header])
    return use[1] if (use := _USE.match(parent)) else ""


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
