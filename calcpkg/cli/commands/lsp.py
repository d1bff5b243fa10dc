from pathlib import Path

import click

from calcpkg.cli.options import library_option


@click.command()
@library_option
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some clients always pass it
def command(library: Path | None) -> None:
    """Run the language server for an editor, on standard input and output."""
    from calcpkg.commands.lsp.features import new_server

    new_server(library).serve()
