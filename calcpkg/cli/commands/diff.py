from pathlib import Path

import click

from calcpkg.cli.options import library_option


@click.command()
@click.argument("old")
@click.argument("new")
@click.option("--format", "form", type=click.Choice(["text", "json", "markdown"]), default="text", show_default=True)
@library_option
def command(old: str, new: str, form: str, library: Path | None) -> None:
    """Show what changed between two versions, and why.

    OLD and NEW are each a project folder, a results.json, or a git revision written REV:DIR.
    """
    from calcpkg.review import diff_output
    from calcpkg.review.diff import compare_results
    from calcpkg.review.stored import load_stored

    write = {"text": diff_output.as_text, "json": diff_output.as_json, "markdown": diff_output.as_markdown}[form]
    click.echo(write(compare_results(load_stored(old, library), load_stored(new, library))))
