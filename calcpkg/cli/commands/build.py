from pathlib import Path

import click

from calcpkg.cli.options import CHECK_FAILED, project_options, warn


@click.command()
@project_options
@click.option(
    "--out", type=click.Path(path_type=Path), metavar="DIR", help="The output folder.  [default: build/<name>]"
)
@click.option("--format", "formats", default="html,pdf,json", show_default=True, help="Which outputs to write.")
@click.option("--strict", is_flag=True, help="Exit 1 if a design check fails.")
def command(
    project: Path, overrides: dict[str, str], library: Path | None, out: Path | None, formats: str, strict: bool
) -> None:
    """Write report.html, report.pdf and results.json."""
    from calcpkg.project.load import run_project
    from calcpkg.project.provenance import provenance_of
    from calcpkg.project.results_json import results_json
    from calcpkg.report.build import build_report
    from calcpkg.review.summary import check_lines, tally, worst_first

    results = run_project(project, overrides, library)
    built = build_report(
        results,
        out or Path("build") / results.folder.root.name,
        [name.strip().lower() for name in formats.split(",")],
        results_json=results_json(results),
        provenance=lambda: provenance_of(results),
    )
    warn(dict.fromkeys((*results.notices, *results.stale_findings, *built.notices)))
    failures = worst_first(check for check in results.checks.values() if not check.passed)
    click.echo("\n".join([*check_lines(failures[:20], results.settings.style), tally(results)]))
    click.echo("\n".join(f"Wrote {file}" for file in built.files))
    if strict and not results.passed:
        raise click.exceptions.Exit(CHECK_FAILED)
