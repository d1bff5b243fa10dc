"""Lists the code library, describes a sheet, or copies one into a project."""

import textwrap
from collections.abc import Iterator

from calcpkg.commands.sheet_catalog import (
    block_to_paste,
    checks_of,
    input_entries,
    said_by,
    sheet_names,
    sheets_within,
    warnings_of,
)
from calcpkg.errors import InputError, InputErrors
from calcpkg.export.outputs import write_files
from calcpkg.project.files.folder import Folder, inside
from calcpkg.project.files.sheets import SHIPPED, Sheet, load_sheet

_WIDTH = 100
_ADVICE = "Paste this into a chapter. Give each input its value, or delete its line to take an earlier one of its name."


def copy_sheet(sheet: Sheet, folder: Folder) -> str:
    """Writes it where the project finds it before any other, and gives that file's name."""
    if not folder.has("project.toml"):
        raise InputError(f"{folder.root} is not a project: it has no project.toml")
    name = f"sheets/{sheet.name}.md"
    path = inside(folder.root, name)
    if path.exists():
        raise InputError(f"the project already has {name}", hint="to start again from the original, remove that file")
    write_files(folder.root, {name: sheet.text.encode()})
    return name


def listing(folder: Folder | None) -> Iterator[str]:
    """Sheets that cannot be read are reported after the rest."""
    names, errors = sheet_names(folder), []
    width = max(map(len, names))
    for name in names:
        try:
            sheet = load_sheet(name, folder)
        except InputError as error:
            errors.append(error)
            continue
        own = "" if sheet.file.startswith(SHIPPED) else f" (from {sheet.file})"
        yield from (f"{name:<{width}}  {sheet.title}{own}", *_wrapped(sheet.summary, width + 4))
    yield from ("", "`calcpkg sheets NAME` shows a sheet's inputs, with a block to paste.")
    if errors:
        raise InputErrors(errors)


def described(sheet: Sheet, folder: Folder | None) -> Iterator[str]:
    """The lines that `calcpkg sheets NAME` prints."""
    within = sheets_within(sheet, folder)
    yield from (f"{sheet.name}: {sheet.title}", "", *_wrapped(sheet.summary, 0))
    if sheet.editions:
        yield from ("", *_wrapped(f"It serves {', '.join(edition.name for edition in sheet.editions)}.", 0))
    inputs = []
    for entry in input_entries(sheet):
        need = {"": "required", "none": "optional"}.get(entry.default, f"default {entry.default}")
        inputs.append((entry.name, [entry.description, "; ".join(filter(None, (entry.kind, need, entry.valid)))]))
    checks = [
        (name, [f"{remark.description} [{remark.clause}]".removesuffix(" []")])
        for name, remark in checks_of(sheet).items()
    ]
    yield from _section("Inputs", inputs)
    yield from _section("Checks", checks)
    yield from _section("Warnings", [(name, [remark.description]) for name, remark in warnings_of(sheet).items()])
    yield from _section(
        "Sheets that it uses, and their checks", [(one.name, [", ".join(checks_of(one))]) for one in within]
    )
    for heading, word in (("Not checked", "unchecked"), ("Not confirmed against the standard", "unconfirmed")):
        texts = dict.fromkeys(text for one in (sheet, *within) for text in said_by(one, word))
        yield from _section(heading, [("-", [text]) for text in texts])
    yield from ("", *_wrapped(_ADVICE, 0), "", *block_to_paste(sheet).split("\n"))


def _section(heading: str, rows: list[tuple[str, list[str]]]) -> Iterator[str]:
    if rows:
        yield from ("", heading)
    indent = min(max((len(key) for key, _ in rows), default=0), 30) + 4
    for key, paragraphs in rows:
        first, *rest = [line for text in paragraphs for line in _wrapped(text, indent)] or [""]
        yield from (f"  {key:<{indent - 4}}  {first.lstrip()}".rstrip(), *rest)


def _wrapped(text: str, indent: int) -> list[str]:
    return [" " * indent + line for line in textwrap.wrap(text, max(_WIDTH - indent, 40), break_on_hyphens=False)]
