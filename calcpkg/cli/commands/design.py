import time
from pathlib import Path

import click

from calcpkg.cli.options import CHECK_FAILED, library_option, project_argument, warn, write_outputs

_QUIET_SECONDS = 4  # a design that ends sooner names none of its stages


@click.command()
@project_argument
@library_option
@click.option("--dry-run", is_flag=True, help="Print the design, and write nothing.")
def command(project: Path, library: Path | None, dry_run: bool) -> None:
    """Choose the reinforcement, and write it into the schedules."""
    from calcpkg.commands.design import files_to_write, summary
    from calcpkg.design.project import design_project
    from calcpkg.project.files.folder import open_folder

    start = time.monotonic()

    def announce(stage: str) -> None:
        if (seconds := time.monotonic() - start) > _QUIET_SECONDS:
            click.echo(f"{seconds:4.0f} s  {stage}", err=True)

    design = design_project(open_folder(project, library), announce)
    if not dry_run:
        write_outputs(files_to_write(design))
    click.echo(summary(design, written=not dry_run))
    warn(design.results.notices)
    if design.failures:
        raise click.exceptions.Exit(CHECK_FAILED)
