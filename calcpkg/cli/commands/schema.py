import json
from dataclasses import fields

import click


@click.command()
def command() -> None:
    """Print the JSON Schema of project.toml, for an editor."""
    from calcpkg.design.preferences import Preferences
    from calcpkg.project.files.schema import settings_schema

    click.echo(json.dumps(settings_schema([one.name for one in fields(Preferences)]), indent=2))
