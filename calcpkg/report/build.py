"""Writes a project's report and the files that go with it."""

import sys
from collections.abc import Collection
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from calcpkg.errors import Notice
from calcpkg.project.results import Results
from calcpkg.report.changes import Changes
from calcpkg.report.outputs import write_files
from calcpkg.report.pdf.layout import NoPango
from calcpkg.report.pdf.pressroom import Pressroom
from calcpkg.report.schedule_files import schedule_files

if TYPE_CHECKING:
    from calcpkg.report.document.compose import ProvenanceSource

_GET_PANGO = {"darwin": "brew install pango", "win32": "pacman -S mingw-w64-x86_64-pango, in MSYS2"}
_APT = "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


@dataclass(frozen=True)
class Built:
    files: tuple[Path, ...]
    notices: tuple[Notice, ...]  # the report's own; those of the run are in the results


def build_report(
    results: Results,
    out: Path,
    formats: Collection[str],
    *,
    results_json: bytes,
    provenance: "ProvenanceSource",
    changes: Changes | None = None,
    pressroom: Pressroom | None = None,
) -> Built:
    """`formats` holds any of html, pdf and json. After an error nothing in `out` has changed.

    A `pressroom` that was entered before the project ran has had that time to get ready.
    """
    known = results.notices
    files: dict[str, bytes] = {}
    notices: list[Notice] = []
    if "html" in formats or "pdf" in formats:
        with Pressroom() if "pdf" in formats and not pressroom else nullcontext(pressroom) as pressroom:
            files = _typeset(results, "html" in formats, pressroom, results_json, provenance, changes)
    if "pdf" in formats and "report.pdf" not in files:
        notices.append(Notice(f"no PDF was made, as Pango is missing: {_GET_PANGO.get(sys.platform, _APT)}"))
    if "json" in formats:
        files["results.json"] = results_json
    for name in ("report.html", "report.pdf", "results.json"):
        if name not in files and (out / name).exists():
            notices.append(Notice(f"the {name} in the folder is from an earlier build"))
    written = write_files(out, files | schedule_files(results))
    return Built(written, (*(notice for notice in results.notices if notice not in known), *notices))


def _typeset(
    results: Results,
    html: bool,
    pressroom: Pressroom | None,
    results_json: bytes,
    provenance: "ProvenanceSource",
    changes: Changes | None,
) -> dict[str, bytes]:
    from calcpkg.report.artwork import Studio

    with Studio(results) as studio:  # first, so that the figures are drawn during all the rest
        from calcpkg.report.document.compose import compose
        from calcpkg.report.document.slots import Slots
        from calcpkg.report.html import page_html
        from calcpkg.report.templating import Templates, make_record

        templates, printer = Templates(results.folder), None
        if pressroom:
            from calcpkg.report.pdf.equations import Compositor
            from calcpkg.report.pdf.render import Printer, page_stylesheet

            room = pressroom.open(page_stylesheet(templates, results.settings.paper))
            with closing(Compositor()) as compositor:
                document = compose(results, studio, changes, Slots(compositor.add))
                with suppress(NoPango):
                    printer = Printer(document, templates, pressroom, compositor, room())
        else:
            document = compose(results, studio, changes, Slots())
        provenance = provenance() if callable(provenance) else provenance
        if printer:
            printer.start(make_record(results, provenance), studio.is_done)
        files = {f"{artwork.number}.dxf": artwork.dxf for artwork in studio.finish() if artwork.number and artwork.dxf}
    record = make_record(results, provenance)
    if printer:
        printer.start(record, studio.is_done)
    report = {"report.html": page_html(document, templates, record).encode()} if html else {}
    if printer:
        report["report.pdf"] = printer.pdf(results_json)
    return report | files
