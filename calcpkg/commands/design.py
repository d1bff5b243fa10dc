"""What `calcpkg design` writes and prints."""

import codecs
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from calcpkg.commands.check_text import aligned, sides, tally
from calcpkg.design.cures import MOST_THICKENING, UNSUPPORTED, Cure
from calcpkg.design.keys import Keys, Kind, Member
from calcpkg.design.preferences import is_metric
from calcpkg.design.project import Design
from calcpkg.errors import console_line
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Table, cells
from calcpkg.library.building.members import StructureValue
from calcpkg.project.files.folder import inside
from calcpkg.project.prose.tags import plain_text
from calcpkg.project.quantities import quantities_of
from calcpkg.readers.names import listed
from calcpkg.readers.text import unicode_encoding
from calcpkg.units.formats import format_quantity, format_ratio

_FEW_KEYS = 4  # a member with more changes than these has its bars described whole
_MOST_FAILURES = 20  # of those that have no cure to print


def files_to_write(design: Design) -> dict[Path, bytes]:
    """Each keeps its line ends and its mark of UTF-8. Raises InputError if one has changed since it was read."""
    files = {}
    for name, text in design.texts.items():
        old = design.job.unchanged(name)
        ends = "\r\n" if b"\r" in old else "\n"
        has_mark = old.startswith(codecs.BOM_UTF8) or unicode_encoding(old) not in ("utf-8", "utf-8-sig")
        files[inside(design.job.folder.root, name)] = text.replace("\n", ends).encode(
            "utf-8-sig" if has_mark else "utf-8"
        )
    return files


def summary(design: Design, *, written: bool) -> str:
    lines = [*_changes(design), *_left_alone(design), *_failures(design)]
    style = design.results.settings.style
    if amounts := quantities_of(design.results):
        steel, concrete = (
            format_quantity(one, style).replace("\u00a0", " ") for one in (amounts.steel, amounts.concrete)
        )
        lines.append(f"Steel: {steel}, in {concrete} of concrete.")
    lines += [tally(design.results), *_verdict(design)]
    if design.texts:
        lines.append(f"{'Wrote' if written else 'A dry run: did not write'} {listed(design.texts)}.")
    return "\n".join(lines)


def _changes(design: Design) -> Iterator[str]:
    job, labels = design.job, _labels(design)
    if design.designs == job.existing:
        yield "The schedules already hold this design."
    for kind in job.locations:
        changes = {
            member: _change(job.existing.get(member, {}), keys, labels.get(member, ""))
            for member in job.members
            if member.kind == kind and (keys := design.designs.get(member, {})) != job.existing.get(member, {})
        }
        if changes:
            yield f"{kind.title()}s, in {job.locations[kind].file}:"
            yield from (f"  {line}" for line in aligned(_by_runs(design, changes)))


def _labels(design: Design) -> dict[Member, str]:
    labels: dict[Member, str] = {}
    for line in design.results.values.values():
        if isinstance(line.value, StructureValue):
            tables: dict[Kind, Table] = {"pier": line.value.piers, "spandrel": line.value.all_spandrels}
            for kind, table in tables.items():
                rows = zip(*(cells(table.field(key)).tolist() for key in ("story", kind, "bars")), strict=True)
                labels |= {Member(kind, story, name): bars for story, name, bars in rows}
    return labels


def _change(old: Keys, new: Keys, label: str) -> str:
    changed = [key for key in {**new, **old} if old.get(key) != new.get(key)]
    if len(changed) > _FEW_KEYS:
        return label or "no row"
    return ", ".join(
        f"{key} {old[key]} -> {new[key]}"
        if key in old and key in new
        else f"{key} = {new[key]}"
        if key in new
        else f"no {key}"
        for key in changed
    )


def _by_runs(design: Design, texts: dict[Member, str]) -> list[tuple[str, str, str]]:
    """The names, the stories and the text of each run of stories, for the members that have the same."""
    levels = {story: number for number, story in enumerate(design.job.stories)}
    names: dict[tuple[str, str], list[str]] = {}
    for name in dict.fromkeys(member.name for member in texts):
        own = enumerate(member for member in texts if member.name == name)
        for (_, text), pairs in groupby(own, lambda pair: (levels[pair[1].story] - pair[0], texts[pair[1]])):
            stories = [member.story for _, member in pairs]
            names.setdefault(("..".join(dict.fromkeys((stories[0], stories[-1]))), text), []).append(name)
    return [(", ".join(own), stories, text) for (stories, text), own in names.items()]


def _named(design: Design, members: Sequence[Member]) -> str:
    return listed(f"{names} at {stories}" for names, stories, _ in _by_runs(design, dict.fromkeys(members, "")))


def _left_alone(design: Design) -> Iterator[str]:
    job = design.job
    if locked := [member for member in job.members if job.is_locked(member)]:
        yield console_line(f"Locked: {_named(design, locked)}.")
    if others := [
        one for one in job.members if one in design.designs and one not in design.designed and one not in locked
    ]:
        yield console_line(f"Not designed, since no sheet checks their strength: {_named(design, others)}.")


def _failures(design: Design) -> Iterator[str]:
    for cure in sorted(design.cures, key=lambda cure: cure.check.severity, reverse=True):
        who = _named(design, cure.members) if cure.members else "the piers of a story"
        what = (
            "No bars that are allowed can cure" if cure.is_hopeless else "No bars were found that pass every check of"
        )
        yield console_line(f"{what} {who}:")
        yield f"  {_check_line(design, cure.check)}"
        yield f"  {_advice(design, cure)}"
    told = {cure.check.name for cure in design.cures}
    told |= {f"{member}].{cure.check.rule}" for cure in design.cures for member in cure.members}
    rest = [one for one in design.failures if told.isdisjoint((one.name, one.name.partition("[")[2]))]
    rest.sort(key=lambda check: check.severity, reverse=True)
    if rest:
        yield "These fail too:" if design.cures else "These fail:"
        yield from (f"  {_check_line(design, check)}" for check in rest[:_MOST_FAILURES])
        yield from [f"  and {len(rest) - _MOST_FAILURES:,} more"] * (len(rest) > _MOST_FAILURES)


def _check_line(design: Design, check: CheckResult) -> str:
    ratio = f"ratio {format_ratio(check.ratio, check.passed)}" if check.ratio is not None else ""
    facts = (
        plain_text(check.remark.description),
        check.remark.clause,
        ratio,
        sides(check, design.results.settings.style),
    )
    return console_line(f"{check.name}: {'; '.join(filter(None, facts))}")


def _advice(design: Design, cure: Cure) -> str:
    metric = is_metric(design.job.context)

    def length(meters: float) -> str:
        return f"{meters * 1000:.0f} mm" if metric else f"{round(meters / 0.0254, 2):g} in"

    if cure.check.rule == UNSUPPORTED:
        return "Make the wall below as large. If a member that is designed elsewhere carries it, set transfer = true."
    ways = []
    if cure.thickening is not None and not cure.members:
        ways.append(f"every pier {length(cure.thickening)} thicker")
    elif cure.thickening is not None:
        size = "thickness" if cure.members[0].kind == "pier" else "width"
        ways.append(f"a {size} of {length(cure.thickness + cure.thickening)} (it is {length(cure.thickness)})")
    if cure.f_c is not None:
        ways.append(f"f'c = {cure.f_c / 1e6:.0f} MPa" if metric else f"f'c = {cure.f_c / 6894757.3:.0f} ksi")
    if not ways:
        tried = f"Neither {MOST_THICKENING} times the thickness nor a stronger concrete cures it"
        return f"{tried}: it needs another shape, or larger bars."
    return f"With these forces it would pass with {', or with '.join(ways)}. That needs a new analysis."


def _verdict(design: Design) -> Iterator[str]:
    results = design.results
    if design.failures:
        yield "The design FAILS, and the schedules have the best attempt."
        return
    others = [check.name for check in results.checks.values() if check.status == "fail"]
    reasons = [
        f"checks that the bars do not change ({listed(others, 4)})" * bool(others),
        "its warnings" * (results.settings.warnings == "fail" and bool(results.notices)),
        "its open assumptions" * bool(results.settings.assumptions),
        "findings that no longer hold" * bool(results.stale_findings),
    ]
    yield "Every member passes."
    if not results.passed:
        yield console_line(f"`calcpkg check` still FAILS this project, for {' and '.join(filter(None, reasons))}.")
