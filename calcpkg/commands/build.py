"""Writes a project's outputs, with what they were built from and what changed since a revision."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from calcpkg.commands.diff.changes import compare_results
from calcpkg.commands.diff.output import as_changes
from calcpkg.commands.diff.revisions import exported
from calcpkg.commands.diff.stored import within
from calcpkg.document.changes import Changes
from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.export.build import Built, build_report
from calcpkg.export.formats import formats_named
from calcpkg.export.outputs import default_folder
from calcpkg.export.weasyprint.worker_pool import PdfWorkerPool
from calcpkg.project.choosing import is_asked_for
from calcpkg.project.files.folder import on_disk
from calcpkg.project.history.provenance import Provenance, provenance_of
from calcpkg.project.load.project import run_project
from calcpkg.project.results import ProjectResults
from calcpkg.project.results_json import results_data, results_json


def publish(
    results: ProjectResults,
    out: Path | None,
    formats: Collection[str],
    since: str | None = None,
    pdf_workers: PdfWorkerPool | None = None,
    pdf_engine: str | None = None,
) -> Built:
    """Writes the `formats` into the folder `out`, or into build/<name>.

    With `since`, a git revision, the report marks what has changed.
    """
    formats_named(formats)  # refuses an unknown one before any slow work
    _refuse_unknown_members(results)
    notices: list[Notice] = []

    def provenance() -> Provenance:
        found = provenance_of(results)
        notices.extend(found.notices)
        return found

    built = build_report(
        results,
        out or default_folder(results.folder.single[:-3] or results.folder.root.name),
        formats,
        results_json=results_json(results),
        provenance=provenance,
        changes=_changes(results, since) if since is not None else None,
        pdf_workers=pdf_workers,
        pdf_engine=pdf_engine,
    )
    return replace(built, notices=(*notices, *built.notices))


def _refuse_unknown_members(results: ProjectResults) -> None:
    members = [(schedule, member) for schedule in results.schedules for member in schedule.members]
    for name in results.settings.members:
        found = [member for schedule, member in members if is_asked_for(schedule.scope, member.name, [name])]
        if not any(member.run for member in found):
            names = list(dict.fromkeys(member.name for _, member in members))
            hint = did_you_mean(name, names) or (f"a member is named like {names[0]}" if names else "")
            message = f"the schedule of {name} is hidden" if found else f"no schedule has a member {name}"
            source = results.settings.sources["members"]
            in_file = f'"{name}"' in results.folder.read_text(source.file)
            raise InputError(message, source if in_file else None, "" if found else hint)


def _changes(results: ProjectResults, revision: str) -> Changes:
    with exported(revision, results.folder.root) as copy:
        try:
            old = run_project(copy / on_disk(results.folder.single), library=results.folder.library)
        except InputError as error:
            raise within(revision, error) from None
    return as_changes(compare_results(results_data(old), results_data(results)), revision, old, results)
