"""Writes a project's report and the files that go with it."""

import functools
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass
from pathlib import Path

from calcpkg.document.blocks import CalculationLine
from calcpkg.document.changes import Changes
from calcpkg.document.compose.record import ProvenanceSource, build_record
from calcpkg.errors import Notice
from calcpkg.export.cache import Cache
from calcpkg.export.engines import choose_engine
from calcpkg.export.exporter import ExportContext
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.formats import FORMATS, OutputFormat, formats_named, workers_for
from calcpkg.export.outputs import write_files
from calcpkg.export.schedule_files import schedule_files
from calcpkg.export.weasyprint.worker_pool import PdfWorkerPool
from calcpkg.project.results import ProjectResults


@dataclass(frozen=True)
class Built:
    files: tuple[Path, ...]
    notices: tuple[Notice, ...]  # the report's own; those of the run are in the results


def build_report(
    results: ProjectResults,
    out: Path,
    formats: Collection[str],
    *,
    results_json: bytes,
    provenance: ProvenanceSource,
    changes: Changes | None = None,
    pdf_workers: PdfWorkerPool | None = None,
    pdf_engine: str | None = None,
) -> Built:
    """Writes the report, its drawings and its schedules. After an error nothing in `out` has changed.

    Args:
        results: The run.
        out: The folder to write into.
        formats: Names from `formats.FORMATS`.
        results_json: The content of results.json, which is also attached to the PDF unless it is empty.
        provenance: The commit and digest for the record.
        changes: What differs from an earlier revision, to be marked and listed.
        pdf_workers: From `formats.workers_for`, if that was entered before the project ran.
        pdf_engine: "weasyprint" or "typst", in place of the project's setting.
    """
    settings = results.settings
    engine, notices = choose_engine(pdf_engine, settings, results.folder) if "pdf" in formats else ("", [])
    known, wanted = results.notices, formats_named(formats, engine)
    files: dict[str, bytes] = {}
    if documents := [one for one in wanted if one.exporter]:
        cache = Cache()
        # The workers fork first, so that they get ready and draw during all the rest.
        with (
            nullcontext(pdf_workers) if pdf_workers else workers_for(formats, engine) as workers,
            FigureRenderer(results, cache) as figures,
        ):
            context = ExportContext(
                results.folder, settings.paper, figures, cache, results_json, workers, notices, settings.pdf_a
            )
            files = _exported(results, documents, context, provenance, changes)
    files |= {one.file: results_json for one in wanted if not one.exporter}
    written = write_files(out, files | schedule_files(results))
    notices += _left_over(out, written)
    return Built(written, (*(notice for notice in results.notices if notice not in known), *notices))


def _exported(
    results: ProjectResults,
    formats: Sequence[OutputFormat],
    context: ExportContext,
    provenance: ProvenanceSource,
    changes: Changes | None,
) -> dict[str, bytes]:
    from calcpkg.document.compose.report import compose  # its import passes while the figures are drawn

    with ExitStack() as stack:
        exporters = {one.file: stack.enter_context(closing(one.load()(context))) for one in formats}

        def add_line(line: CalculationLine) -> None:
            for exporter in exporters.values():
                exporter.add_line(line)

        provenance = functools.cache(provenance) if callable(provenance) else provenance  # git is asked once
        document = compose(results, context.figures, provenance=provenance, changes=changes, on_line=add_line)
        for exporter in exporters.values():
            exporter.start(document)
        drawings = {f"{one.number}.dxf": one.dxf for one in context.figures.finish() if one.number and one.dxf}
        for exporter in exporters.values():
            results.context.notices.extend(exporter.warnings())
        if (record := build_record(results, provenance)) != document.record:
            document = document.with_record(record)
        for exporter in exporters.values():
            exporter.start(document)
        reports = {file: exporter.write(document) for file, exporter in exporters.items()}
    return {file: data for file, data in reports.items() if data is not None} | drawings


def _left_over(out: Path, written: Collection[Path]) -> Iterator[Notice]:
    """They may be of another design. A drawing is named by its number, so it is not known from a user's own."""
    patterns = (*(one.file for one in FORMATS), "schedule-*.csv")
    drawings = sorted(out.glob("*.dxf"))
    for path in (*(path for pattern in patterns for path in sorted(out.glob(pattern))), *drawings):
        if path not in written:
            origin = "is not from this build" if path in drawings else "is from an earlier build"
            yield Notice(f"the {path.name} in the folder {origin}", kind="stale_output")
