from pathlib import Path

import click

from calcpkg.cli.options import warn


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--to", "project", required=True, type=click.Path(path_type=Path), metavar="DIR", help="The project's folder."
)
@click.option(
    "--units", default="", metavar="LIST", help='The model\'s force and length, for tables that lack units: "kip, ft".'
)
@click.option("--encoding", metavar="NAME", help="Code page of a file that is not Unicode or Western: cp1251.")
@click.option("--decimal", type=click.Choice([".", ","]), help="Decimal mark, where a table leaves it open.")
def command(files: tuple[Path, ...], project: Path, units: str, encoding: str | None, decimal: str | None) -> None:
    """Make a project from ETABS files, or update it with a new export.

    The files are tables (.xlsx, .xlsm, .xls, .csv) and the model as text (.e2k, .$et), in any order. Pier Forces and
    Pier Section Properties are enough.
    """
    from calcpkg.commands.importing.output import report_lines
    from calcpkg.commands.importing.run import import_job
    from calcpkg.readers.tables import TableSettings

    imported = import_job(files, project, TableSettings(decimal, encoding, units))
    warn(imported.job.notices)
    click.echo("\n".join(report_lines(imported, project)))
    if imported.misfit:
        click.echo(f"\nYour edits do not fit the new export. Mend this before you build:\n{imported.misfit}", err=True)
