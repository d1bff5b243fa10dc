from pathlib import Path

import click

from calcpkg.cli.options import CHECK_FAILED, project_options, warn

_FAILURES_LISTED = 20


@click.command()
@project_options
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Output folder.  [default: build/<name>]")
@click.option(
    "--format",
    "formats",
    default="html,pdf,json",
    show_default=True,
    help="Which outputs to write. docx adds a Word file.",
)
@click.option("--strict", is_flag=True, help="Exit 1 if a design check fails.")
@click.option("--since", metavar="REV", help="Mark what changed since a git revision, and add a page of changes.")
@click.option(
    "--member",
    "members",
    multiple=True,
    metavar="NAME",
    help="Also print this member of a schedule in full: L7/P3. May be repeated.",
)
@click.option(
    "--pdf-engine",
    type=click.Choice(["weasyprint", "typst"], case_sensitive=False),
    help="Which program makes the PDF.  [default: pdf_engine in project.toml, or weasyprint]",
)
def command(
    project: Path,
    overrides: dict[str, str],
    library: Path | None,
    out: Path | None,
    formats: str,
    strict: bool,
    since: str | None,
    members: tuple[str, ...],
    pdf_engine: str | None,
) -> None:
    """Write report.html, report.pdf and results.json."""
    from calcpkg.export.engines import likely_engine
    from calcpkg.export.formats import workers_for

    wanted = [name.strip().lower() for name in formats.split(",")]
    with workers_for(
        wanted, pdf_engine or likely_engine(project)
    ) as pdf_workers:  # first, to get ready on another core
        from calcpkg.commands.build import publish
        from calcpkg.commands.check.summary import check_lines, closing_lines, worst_first
        from calcpkg.commands.check_text import tally
        from calcpkg.project.load.project import run_project

        results = run_project(project, overrides, library, members=members)
        built = publish(results, out, wanted, since, pdf_workers, pdf_engine)
    warn(dict.fromkeys((*results.notices, *results.stale_findings, *built.notices)))
    failures = worst_first(check for check in results.checks.values() if not check.passed)
    lines = check_lines(failures[:_FAILURES_LISTED], results.settings.style)
    click.echo("\n".join([*lines, tally(results), *closing_lines(results)]))
    click.echo("\n".join(f"Wrote {file}" for file in built.files))
    if strict and not results.passed:
        raise click.exceptions.Exit(CHECK_FAILED)
