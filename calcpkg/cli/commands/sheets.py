"""`calcpkg sheets`: lists the code library, describes a sheet, or copies one into a project."""

from collections.abc import Iterable
from pathlib import Path

import click

from calcpkg.errors import printable

_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)


def _sheets(context: click.Context, parameter: click.Parameter, start: str) -> list[str]:
    from calcpkg.project.files.sheets import shipped_sheets

    return [name for name in shipped_sheets() if name.startswith(start)]


@click.command("sheets")
@click.argument("name", required=False, shell_complete=_sheets)
@click.option("--copy", "target", type=_FOLDER, metavar="DIR", help="Copy the sheet into this project, to change it.")
@click.option("--project", type=_FOLDER, metavar="DIR", help="Include this project's own sheets.")
@click.option("--library", type=_FOLDER, metavar="DIR", help="Include the sheets of a firm's library.")
def command(name: str | None, target: Path | None, project: Path | None, library: Path | None) -> None:
    """List the sheets, or show the inputs of the sheet NAME with a block to paste."""
    from calcpkg.commands.sheets.output import copy_sheet, described, listing
    from calcpkg.project.files.folder import Folder
    from calcpkg.project.files.sheets import load_sheet

    root = project or library
    folder = Folder(root, library) if root else None
    if name is None and target:
        raise click.UsageError("--copy needs the name of a sheet, such as asce7/drift")
    lines: Iterable[str]
    if name is None:
        lines = listing(folder)
    elif target:
        sheet = load_sheet(name, folder)
        file = copy_sheet(sheet, Folder(target))
        lines = [f"Wrote {target / file}", f"The project now uses this copy for {sheet.name}."]
    else:
        lines = described(load_sheet(name, folder), folder)
    for line in lines:
        click.echo(printable(line))
