"""What may be typed at the cursor: a sheet, one of its inputs, a unit, or a name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from calcpkg.commands.lsp.names import Question
from calcpkg.commands.sheet_catalog import input_entries, sheet_names
from calcpkg.document.math.values import value_text
from calcpkg.language.greek import spell_greek
from calcpkg.language.lexer import NAME
from calcpkg.language.values import ObjectValue
from calcpkg.library import BUILTINS
from calcpkg.library.reference import call_form, summary_of
from calcpkg.units.registry import UNIT_NAMES

_UNIT = re.compile(r"(?:(?<![\w'#.])[\d.]*\d *|->[^,]*?)(?:[A-Za-z]+(?:\^\d)?[-*/])*(?P<start>[A-Za-z]*)$")
_NAME = re.compile(rf"(?<![\w'.])(?P<owner>(?:{NAME}\.)*)(?P<start>{NAME})?$")
_LONGEST_START = 200  # characters before the cursor that are looked at


@dataclass(frozen=True)
class Suggestion:
    text: str
    kind: Literal["sheet", "input", "unit", "value", "function"]
    detail: str = ""
    documentation: str = ""


def suggestions(question: Question) -> tuple[int, list[Suggestion]]:
    """The number of characters before the cursor that a suggestion replaces, and the suggestions."""
    cursor = question.cursor
    before = cursor.before[-_LONGEST_START:]
    if not cursor.is_code:
        return 0, []
    if cursor.sheet_name is not None:
        return len(before) - before.rfind(" ") - 1, [Suggestion(name, "sheet") for name in sheet_names(question.folder)]
    if unit := _UNIT.search(before):
        return len(unit["start"]), [Suggestion(name, "unit") for name in sorted(UNIT_NAMES) if name.isalpha()]
    name = _NAME.search(before)
    if name is None:
        return 0, []
    found = _inputs(question) if cursor.input_of else _names(question, spell_greek(name["owner"]).removesuffix("."))
    unique: dict[str, Suggestion] = {}
    for one in found:
        unique.setdefault(one.text, one)
    return len(name["start"] or ""), list(unique.values())


def _inputs(question: Question) -> Iterator[Suggestion]:
    """Those that the block does not give yet, the required ones first."""
    sheet = question.sheet(question.cursor.input_of)
    lines = question.text.split("\n")
    given = {lines[row].partition("=")[0].strip() for row in question.cursor.block_lines if "=" in lines[row]}
    for entry in sorted(input_entries(sheet) if sheet else (), key=lambda entry: bool(entry.default)):
        if sheet and entry.name not in given and not sheet.inputs[entry.name].hidden:
            detail = f"{entry.kind} = {entry.default}" if entry.default else f"{entry.kind}, required"
            yield Suggestion(entry.name, "input", detail, entry.description)


def _names(question: Question, owner: str) -> Iterator[Suggestion]:
    """The names of the cursor's scopes, or with an `owner` its fields."""
    prefixes = ["".join(f"{part}." for part in (scope, owner) if part) for scope in question.scopes()]
    for prefix in prefixes:
        for full, line in question.analysis.values.items():
            if full.startswith(prefix) and (name := re.match(NAME, full[len(prefix) :])):
                if full != prefix + name[0]:
                    yield Suggestion(name[0], "value")
                elif line.display != "hide" or line.via is None:  # a sheet's hidden lines are its own affair
                    shown = value_text(line.value, question.analysis.style)
                    yield Suggestion(name[0], "value", shown, line.remark.description)
    if owner:
        holder = question.value_of(owner)
        names = holder.field_names() if isinstance(holder, ObjectValue) else ()
        yield from (Suggestion(name, "value") for name in names if re.fullmatch(NAME, name))
        return
    yield from (Suggestion(line.name, "value", "", line.remark.description) for line in question.typed_lines())
    for entry in BUILTINS.values():
        if not entry.private:
            yield Suggestion(entry.name, "function", call_form(entry), summary_of(entry))
