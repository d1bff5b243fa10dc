from pathlib import Path

import click

from calcpkg.cli.options import CHECK_FAILED, project_options, warn


@click.command()
@project_options
def command(project: Path, overrides: dict[str, str], library: Path | None) -> None:
    """Print the checks, worst first, and exit 1 on a failure."""
    from calcpkg.project.load import run_project
    from calcpkg.review.summary import check_lines, tally, worst_first

    results = run_project(project, overrides, library)
    click.echo("\n".join([*check_lines(worst_first(results.checks.values()), results.settings.style), tally(results)]))
    warn((*results.notices, *results.stale_findings))
    if not results.passed:
        raise click.exceptions.Exit(CHECK_FAILED)
