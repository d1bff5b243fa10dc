from pathlib import Path

import click

from calcpkg.cli.options import project_argument, warn


def _examples(context: click.Context, parameter: click.Parameter, start: str) -> list[str]:
    from calcpkg.resources import EXAMPLES

    return sorted(path.parent.name for path in EXAMPLES.glob("*/project.toml") if path.parent.name.startswith(start))


@click.command()
@project_argument
@click.option(
    "--from",
    "example",
    metavar="EXAMPLE",
    shell_complete=_examples,
    help="Start from a shipped example, such as coupled_tower.",
)
def command(project: Path, example: str | None) -> None:
    """Start a project, with a CI workflow and a test of its numbers."""
    from calcpkg.commands.new import start_project

    names, notices = start_project(project, example)
    click.echo("\n".join(f"Wrote {project / name}" for name in names))
    warn(notices)
    click.echo(f'Next: calcpkg build "{project}"' if " " in str(project) else f"Next: calcpkg build {project}")
