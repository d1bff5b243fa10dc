"""Finds and parses sheets: the project's own, then a firm's library, then those shipped."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from calcpkg.errors import InputError, InputErrors, Source, did_you_mean
from calcpkg.language import syntax
from calcpkg.language.lexer import SHEET_NAME
from calcpkg.project.files.blocks import CalcBlock, Piece, ProseBlock, split_blocks
from calcpkg.project.files.folder import Folder
from calcpkg.resources import TEMPLATES
from calcpkg.standards.codes import editions_named
from calcpkg.standards.editions import Edition

SHIPPED = "calcpkg/sheets/"  # how the file of a shipped sheet is named in messages and results
_TITLE = re.compile(r"\s*#[ \t\u00a0]+(.+?)\s*(?:\n|$)")


@dataclass(frozen=True)
class Sheet:
    name: str
    file: str
    text: str
    title: str
    pieces: tuple[Piece, ...]  # after the title

    @cached_property
    def inputs(self) -> dict[str, syntax.Input]:
        return {line.name: line for line in self.statements() if isinstance(line, syntax.Input)}

    @cached_property
    def outputs(self) -> tuple[str, ...] | None:
        """None if it declares none, and then all its values are outputs."""
        lines = [line for line in self.statements() if isinstance(line, syntax.Output)]
        return tuple(name for line in lines for name in line.names) if lines else None

    @cached_property
    def editions(self) -> tuple[Edition, ...]:
        """Those that it declares, with their metric forms. Of a standard that it does not list, it serves any."""
        names = (name for line in self.statements() if isinstance(line, syntax.Editions) for name in line.names)
        declared = [str(name.value) for name in names]
        if not declared and self.name.startswith("aci318/") and self.name in shipped_sheets():
            declared = ["ACI 318-14", "ACI 318-19"]  # a copy from before sheets declared them
        return tuple(dict.fromkeys(edition for name in declared for edition in editions_named(name)))

    @cached_property
    def results(self) -> tuple[str, ...]:
        """Its outputs; or if it declares none, all that it assigns."""
        return tuple(sorted(self.assigned)) if self.outputs is None else self.outputs

    def is_working(self, name: str) -> bool:
        """Whether a value is the sheet's own affair, and so never clashes with a name of the project."""
        if self.outputs is not None and name in self.outputs:
            return False
        return self.inputs[name].explicit if name in self.inputs else self.outputs is not None

    @property
    def summary(self) -> str:
        """Its first paragraph."""
        first = self.pieces[0] if self.pieces else None
        return " ".join(first.text.strip().split("\n\n")[0].split()) if isinstance(first, ProseBlock) else ""

    @cached_property
    def body(self) -> tuple[syntax.Statement, ...]:
        """The statements of all its blocks."""
        return tuple(line for piece in self.pieces if isinstance(piece, CalcBlock) for line in piece.statements)

    @cached_property
    def assigned(self) -> frozenset[str]:
        """The names that its own lines assign."""
        return frozenset(assigned_by(self.body))

    def statements(self) -> Iterator[syntax.Statement]:
        """Every statement, those under conditions too."""
        return iter(self._statements)

    @cached_property
    def _statements(self) -> tuple[syntax.Statement, ...]:
        return tuple(walk(self.body))


def walk(statements: Iterable[syntax.Statement]) -> Iterator[syntax.Statement]:
    for statement in statements:
        yield statement
        for arm in statement.arms if isinstance(statement, syntax.If) else ():
            yield from walk(arm.body)


def assigned_by(statements: Iterable[syntax.Statement]) -> set[str]:
    lines = (line for line in walk(statements) if isinstance(line, syntax.Assign | syntax.Use))
    return {line.name if isinstance(line, syntax.Assign) else line.tag for line in lines} - {""}


def shipped_sheets() -> list[str]:
    """Their names, such as aci318/wall, sorted."""
    root = TEMPLATES / "sheets"
    return sorted(path.relative_to(root).with_suffix("").as_posix() for path in root.rglob("*.md"))


def load_sheet(name: str, folder: Folder | None = None) -> Sheet:
    """The sheet that `use NAME` runs. Without a `folder` it is a shipped one. Raises InputError if it has a fault."""
    sheet = _find(name, folder)
    assigned = {*sheet.inputs, *sheet.assigned}
    for use in (line for line in sheet.statements() if isinstance(line, syntax.Use) and line.inline):
        try:
            assigned.update(_find(use.sheet, folder).results)
        except InputError as error:
            raise error.at(use.source) from None
    errors = [
        InputError(f"the output {output} is never assigned", line.source, did_you_mean(output, assigned))
        for line in sheet.statements()
        if isinstance(line, syntax.Output)
        for output in line.names
        if output not in assigned
    ]
    if errors:
        raise InputErrors(errors)
    return sheet


def _find(name: str, folder: Folder | None) -> Sheet:
    name = name.removesuffix(".md")
    if not re.fullmatch(SHEET_NAME, name) or len(name) > 200:
        raise InputError(f"{name} is not the name of a sheet", hint="write it like aci318/coupling_beam")
    has_own = folder and (
        folder.library or (folder.root / "sheets").exists()
    )  # a path is slow to hold within its folder
    if folder and has_own and (own := folder.override(f"sheets/{name}.md")):
        return _parse(name, *own)
    path = TEMPLATES / "sheets" / f"{name}.md"
    if not path.is_file():
        own_names = [file[7:-3] for file in folder.names("sheets", ".md")] if folder else []
        hint = did_you_mean(name, [*shipped_sheets(), *own_names]) or "`calcpkg sheets` lists them"
        raise InputError(f"there is no sheet {name}", hint=hint)
    return _parse(name, f"{SHIPPED}{name}.md", path.read_text(encoding="utf-8"))


@lru_cache(maxsize=256)
def _parse(name: str, file: str, text: str) -> Sheet:
    pieces, faults = split_blocks(text, file)
    title = name
    if pieces and isinstance(first := pieces[0], ProseBlock) and (heading := _TITLE.match(first.text)):
        title, rest = heading[1], first.text[heading.end() :]
        source = Source(file, first.source.line + heading[0].count("\n"))
        pieces = (replace(first, text=rest, source=source), *pieces[1:]) if rest.strip() else pieces[1:]
    sheet = Sheet(name, file, text, title, pieces)
    if errors := [*faults, *_misplaced(sheet), *_unknown_editions(sheet)]:
        raise InputErrors(errors)
    return sheet


def _misplaced(sheet: Sheet) -> Iterator[InputError]:
    for piece in sheet.pieces:
        if isinstance(piece, CalcBlock) and (piece.tag or piece.uses_sheet):
            hint = "to run another sheet, write a line: use SHEET as TAG:"
            yield InputError("a sheet's blocks have no tag", piece.source, hint)
    for statement in sheet.statements():
        if isinstance(statement, syntax.Input) and sheet.inputs[statement.name] is not statement:
            yield InputError(f"the input {statement.name} is declared twice", statement.source)
        if isinstance(statement, syntax.If):
            for inner in walk([statement]):
                if isinstance(inner, syntax.Input):
                    yield InputError("an input cannot be declared under a condition", inner.source, "give it = none")
                elif isinstance(inner, syntax.Editions):
                    yield InputError("editions cannot be declared under a condition", inner.source)


def _unknown_editions(sheet: Sheet) -> Iterator[InputError]:
    for statement in sheet.statements():
        for name in statement.names if isinstance(statement, syntax.Editions) else ():
            try:
                editions_named(str(name.value))
            except InputError as error:
                yield error.at(name.source)
