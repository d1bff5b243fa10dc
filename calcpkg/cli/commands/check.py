from pathlib import Path

import click

from calcpkg.cli.options import BAD_INPUT, CHECK_FAILED, project_options, warn, write_outputs
from calcpkg.errors import InputError


@click.command()
@project_options
@click.option("--junit", type=click.Path(path_type=Path), metavar="FILE", help="Also write the checks as JUnit XML.")
@click.option("--github", is_flag=True, help="Also print GitHub annotations at the source lines.")
@click.option("--all", "every", is_flag=True, help="Also list every member's checks, and what is not checked.")
def command(
    project: Path, overrides: dict[str, str], library: Path | None, junit: Path | None, github: bool, every: bool
) -> None:
    """Print the checks, worst first, and exit 1 on a failure."""
    from calcpkg.commands.check import ci
    from calcpkg.commands.check.summary import listing
    from calcpkg.project.load.project import run_project

    try:
        results = run_project(project, overrides, library, printing=False)
    except InputError as error:
        if not github:
            raise
        click.echo("\n".join([ci.as_plain_log(str(error)), *ci.error_annotations(error, project)]))
        raise click.exceptions.Exit(BAD_INPUT) from None
    text = listing(results, every=every)
    if github:
        click.echo("\n".join([ci.as_plain_log(text), *ci.check_annotations(results, project)]))
    else:
        click.echo(text)
        warn((*results.notices, *results.stale_findings))
    if junit:
        write_outputs({junit: ci.junit_xml(results, project)})
    if not results.passed:
        raise click.exceptions.Exit(CHECK_FAILED)
