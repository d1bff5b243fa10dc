"""Describes sheets without running them, for `calcpkg sheets` and the reference."""

import re
from dataclasses import dataclass, replace

from calcpkg.language import syntax
from calcpkg.language.lexer import SHEET_NAME
from calcpkg.language.references import typed
from calcpkg.project.files.folder import Folder, inside
from calcpkg.project.files.sheets import Sheet, load_sheet, shipped_sheets


@dataclass(frozen=True)
class InputSummary:
    name: str
    kind: str  # as declared: force[]
    default: str  # as typed; empty if the input is required
    valid: str  # its range, as typed
    description: str


def sheet_names(folder: Folder | None = None) -> list[str]:
    """The shipped sheets, and those of a project and its library."""
    names = set(shipped_sheets())
    for root in filter(None, (folder.root, folder.library) if folder else ()):
        own = inside(root, "sheets")
        names |= {path.relative_to(own).with_suffix("").as_posix() for path in own.rglob("*.md")}
    return sorted(name for name in names if re.fullmatch(SHEET_NAME, name))


def input_entries(sheet: Sheet) -> list[InputSummary]:
    return [
        InputSummary(
            line.name,
            line.kind.name + ("[]" if line.kind.vector else ""),
            _typed(line.default),
            _typed(line.where),
            line.remark.description,
        )
        for line in sheet.inputs.values()
    ]


def checks_of(sheet: Sheet) -> dict[str, syntax.Remark]:
    """Every check that it may make, by name."""
    lines = [line for line in sheet.statements() if isinstance(line, syntax.CheckLine)]
    return {line.name: next(first.remark for first in lines if first.name == line.name) for line in lines}


def warnings_of(sheet: Sheet) -> dict[str, syntax.Remark]:
    """Every warning that it may give, by name. Its values are left as the names that stand for them."""
    lines = (line for line in sheet.statements() if isinstance(line, syntax.Warn))
    return {line.name: replace(line.remark, description=_without_tags(line.remark.description)) for line in lines}


def _without_tags(text: str) -> str:
    return re.sub(r"\{\{\s*(.*?)\s*(?:(?:->|\|)[^}]*)?\}\}", r"`\1`", text)


def said_by(sheet: Sheet, word: str) -> list[str]:
    """Its `unchecked` or `unconfirmed` lines, under any condition."""
    lines = (line for line in sheet.statements() if isinstance(line, syntax.TextLine) and line.word == word)
    return list(dict.fromkeys(line.text for line in lines))


def used_by(sheet: Sheet) -> list[tuple[str, str]]:
    """The tag and name of each sheet that it may run."""
    return list(dict.fromkeys((line.tag, line.sheet) for line in sheet.statements() if isinstance(line, syntax.Use)))


def sheets_within(sheet: Sheet, folder: Folder | None = None) -> list[Sheet]:
    """Each sheet that it may run, directly or through another, once."""
    found = [sheet]
    for one in found:
        names = dict.fromkeys(name for _, name in used_by(one))
        found += [inner for name in names if (inner := load_sheet(name, folder)) not in found]
    return found[1:]


def block_to_paste(sheet: Sheet) -> str:
    """A required input is `none`, so that a build names it until it has a value. The others are comments."""
    entries = sorted(input_entries(sheet), key=lambda entry: bool(entry.default))
    lines = [f"# {entry.name} = {entry.default}" if entry.default else f"{entry.name} = none" for entry in entries]
    width = min(max(map(len, lines), default=0), 32)
    body = (
        f"{line:<{width}}  # {entry.description}" if entry.description else line
        for line, entry in zip(lines, entries, strict=True)
    )
    tag = re.sub(r"^[^a-zA-Z]+|\W", "", sheet.name.rpartition("/")[2]) or "part"
    return "\n".join([f"```calc {tag} use {sheet.name}", *body, "```"])


def _typed(node: syntax.Expr | None) -> str:
    return "" if node is None else typed(node)
