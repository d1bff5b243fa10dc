"""Hover and go to definition: what the name under the cursor stands for."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from calcpkg.commands.lsp.analysis import ProjectAnalysis
from calcpkg.commands.lsp.cursor import Cursor
from calcpkg.commands.sheet_catalog import input_entries
from calcpkg.document.math.values import value_text
from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.scope import qualified
from calcpkg.language.steps import Assigned
from calcpkg.language.values import ObjectValue, Value
from calcpkg.library import BUILTINS
from calcpkg.library.reference import call_form, summary_of
from calcpkg.project.files.blocks import CalcBlock, split_blocks
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.sheets import Sheet, load_sheet, walk

_LINES_WITH_A_NAME = syntax.Assign | syntax.Input


@dataclass(frozen=True)
class Question:
    """A place in a file of a project, with all that is known of that project."""

    folder: Folder
    analysis: ProjectAnalysis
    file: str  # as a Source names it
    text: str
    cursor: Cursor

    @property
    def in_sheet(self) -> bool:
        return not self.file.startswith("report/") and "sheets/" in self.file

    def sheet(self, name: str) -> Sheet | None:
        with suppress(InputError):
            return load_sheet(name, self.folder)
        return None

    def typed_lines(self) -> Iterator[syntax.Assign | syntax.Input]:
        """The lines of the file that give the cursor's scope a name, whether or not they have run yet."""
        blocks = [piece for piece in split_blocks(self.text, self.file)[0] if isinstance(piece, CalcBlock)]
        for tag in dict.fromkeys((self.cursor.tag, "")):
            statements = (line for block in blocks if block.tag == tag for line in walk(block.statements))
            yield from (line for line in statements if isinstance(line, _LINES_WITH_A_NAME))

    def scopes(self) -> list[str]:
        """The prefixes of the full names that the cursor sees, nearest first. A sheet sees only its own first run."""
        if not self.in_sheet:
            return list(dict.fromkeys((self.cursor.tag, "")))
        own = (line for line in self.analysis.values.values() if line.source.file == self.file)
        return [line.name.removesuffix(line.symbol).removesuffix(".") for line in [next(own, None)] if line]

    def line_of(self, name: str) -> Assigned | None:
        values = self.analysis.values
        return next((values[full] for scope in self.scopes() if (full := qualified(scope, name)) in values), None)

    def value_of(self, name: str) -> Value:
        """That of a line, or of a field of one. None if it has none."""
        if line := self.line_of(name):
            return line.value
        owner, _, field = name.rpartition(".")
        holder = self.value_of(owner) if owner else None
        with suppress(InputError):
            return holder.field(field) if isinstance(holder, ObjectValue) and field in holder.field_names() else None
        return None


def hover_text(question: Question) -> str:
    """Markdown, or an empty text if there is nothing to say."""
    cursor = question.cursor
    if cursor.sheet_name is not None:
        sheet = question.sheet(cursor.sheet_name)
        return f"**{sheet.title}**\n\n{sheet.summary}" if sheet else ""
    line, value = question.line_of(cursor.name), question.value_of(cursor.name)
    parts = []
    if value is not None:
        is_function = line is not None and line.parameters is not None
        shown = line.source.text.strip() if line and is_function else value_text(value, question.analysis.style)
        parts.append(_code(shown if is_function else f"{line.name if line else cursor.name} = {shown}"))
    if about := _input_text(question):
        parts.append(about)
    elif line:
        parts.append("; ".join(filter(None, (line.remark.description, line.remark.clause))))
    elif value is None and (entry := BUILTINS.get(cursor.name)) and not entry.private:
        parts += [_code(call_form(entry)), summary_of(entry)]
    return "\n\n".join(filter(None, parts))


def definition(question: Question) -> Source | None:
    cursor = question.cursor
    if cursor.sheet_name is not None:
        sheet = question.sheet(cursor.sheet_name)
        return Source(sheet.file) if sheet else None
    if cursor.input_of and (sheet := question.sheet(cursor.input_of)) and cursor.name in sheet.inputs:
        return sheet.inputs[cursor.name].source
    # The text knows its lines better than the last run does.
    if typed := next((line for line in question.typed_lines() if line.name == cursor.name), None):
        return typed.source
    name = cursor.name
    while name:  # a column of a table leads to the table
        if line := question.line_of(name):
            return line.source
        if place := _record_source(question, name):
            return place
        name = name.rpartition(".")[0]
    return None


def _record_source(question: Question, name: str) -> Source | None:
    """The first line of an input file, of one of its tables, or of a tagged block."""
    lines = (line for key, line in question.analysis.values.items() if key.startswith(f"{name}."))
    return next((line.via or line.source for line in lines), None)


def _input_text(question: Question) -> str:
    sheet = question.sheet(question.cursor.input_of) if question.cursor.input_of else None
    for entry in input_entries(sheet) if sheet else ():
        if entry.name == question.cursor.name:
            limits = f", default {entry.default}" * bool(entry.default) + f", where {entry.valid}" * bool(entry.valid)
            return f"{entry.description}\n\n{_code(entry.kind + limits)}"
    return ""


def _code(text: str) -> str:
    return f"````text\n{text}\n````"
