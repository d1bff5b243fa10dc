"""`calcpkg sheets`: lists the code library, describes a sheet, or copies one into a project."""

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from calcpkg.errors import InputError, InputErrors

if TYPE_CHECKING:
    from calcpkg.project.folder import Folder
    from calcpkg.project.sheets import Sheet

_WIDTH = 100
_ADVICE = "Paste this into a chapter. Give each input its value, or delete its line to take an earlier one of its name."
_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)


@click.command("sheets")
@click.argument("name", required=False)
@click.option("--copy", "target", type=_FOLDER, metavar="DIR", help="Copy the sheet into this project, to change it.")
@click.option("--project", type=_FOLDER, metavar="DIR", help="Include this project's own sheets.")
@click.option("--library", type=_FOLDER, metavar="DIR", help="Include the sheets of a firm's library.")
def command(name: str | None, target: Path | None, project: Path | None, library: Path | None) -> None:
    """List the sheets, or show the inputs of the sheet NAME with a block to paste."""
    from calcpkg.project.catalog import copy_sheet
    from calcpkg.project.folder import Folder
    from calcpkg.project.sheets import load_sheet

    root = project or library
    folder = Folder(root, library) if root else None
    if name is None and target:
        raise click.UsageError("--copy needs the name of a sheet, such as asce7/drift")
    if name is None:
        _list(folder)
    elif target:
        sheet = load_sheet(name, folder)
        file = copy_sheet(sheet, Folder(target))
        _echo([f"Wrote {target / file}", f"The project now uses this copy for {sheet.name}."])
    else:
        _echo(_describe(load_sheet(name, folder), folder))


def _list(folder: "Folder | None") -> None:
    from calcpkg.project.catalog import sheet_names
    from calcpkg.project.sheets import SHIPPED, load_sheet

    names, errors = sheet_names(folder), []
    width = max(map(len, names))
    for name in names:
        try:
            sheet = load_sheet(name, folder)
        except InputError as error:
            errors.append(error)
            continue
        own = "" if sheet.file.startswith(SHIPPED) else f" (from {sheet.file})"
        _echo([f"{name:<{width}}  {sheet.title}{own}", *_wrapped(sheet.summary, width + 4)])
    _echo(["", "`calcpkg sheets NAME` shows a sheet's inputs, with a block to paste."])
    if errors:
        raise InputErrors(errors)


def _describe(sheet: "Sheet", folder: "Folder | None") -> Iterator[str]:
    from calcpkg.project.catalog import block_to_paste, checks_of, input_entries, said_by, sheets_within

    within = sheets_within(sheet, folder)
    yield from (f"{sheet.name}: {sheet.title}", "", *_wrapped(sheet.summary, 0))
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


def _echo(lines: Iterable[str]) -> None:
    for line in lines:
        # A stranger's sheet must not send control codes to the terminal.
        click.echo("".join(character if character.isprintable() else " " for character in line))
