"""`calcpkg section`: the strength of one section, without a project."""

from pathlib import Path
from typing import Literal

import click

from calcpkg.cli.options import CHECK_FAILED, name_value_pairs, warn
from calcpkg.cli.table_options import table_options
from calcpkg.errors import InputError, Source


@click.command("section")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--loads",
    "loads_file",
    type=click.Path(path_type=Path),
    metavar="CSV",
    help="Factored loads, under the header name,P [kip],Mx [kip-ft],My [kip-ft].",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every load.")
@click.option(
    "--report",
    is_flag=False,
    flag_value="",
    metavar="[PATH]",
    help="Also write a report: a .pdf or .html file, or report.pdf in a folder.  [default: build/<name>]",
)
@click.option(
    "--axis",
    type=click.Choice(["free", "level"]),
    default="free",
    show_default=True,
    help="Whether the neutral axis may turn under a load.",
)
@click.option("--set", "given", multiple=True, metavar="KEY=VALUE", help='Give or override a key: f_c="6 ksi".')
@click.option("--strict", is_flag=True, help="Exit 1 if a load is beyond the design strength.")
@table_options
def command(
    file: Path,
    loads_file: Path | None,
    as_json: bool,
    report: str | None,
    axis: Literal["free", "level"],
    given: tuple[str, ...],
    strict: bool,
    decimal: str | None,
    encoding: str | None,
    units: str,
) -> None:
    """Control points and load ratios of a section in a .toml, .cti or .dxf file."""
    from calcpkg.commands.section.output import as_json_text, as_text
    from calcpkg.commands.section.study import SectionRequest, study_section
    from calcpkg.readers.tables import TableSettings

    overrides = name_value_pairs(given, "--set", 'f_c="6 ksi"')
    request = SectionRequest(file, overrides, loads_file, TableSettings(decimal, encoding, units), axis)
    study = study_section(request)
    warn(study.notices)
    if strict and study.loads is None:
        raise InputError("--strict has no loads to check", Source(str(file)), "give them with --loads")
    click.echo(as_json_text(study) if as_json else as_text(study))
    if report is not None:
        from calcpkg.commands.section.report import write_report
        from calcpkg.export.outputs import default_folder

        written, notices = write_report(request, study, Path(report) if report else default_folder(file.stem))
        warn(notices)
        click.echo(f"Wrote {written}", err=as_json)
    if strict and study.failures:
        raise click.exceptions.Exit(CHECK_FAILED)
