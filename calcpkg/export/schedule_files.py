"""Schedules as CSV files."""

import csv
import io
import re

from calcpkg.document.schedule_names import outer_schedules, schedule_file_name
from calcpkg.language.steps import CheckResult
from calcpkg.project.results import ProjectResults, Schedule
from calcpkg.units.formats import NumberStyle, without_round_off
from calcpkg.units.quantity import Quantity

_COLUMNS = ("check", "governs", "combination", "demand", "capacity", "unit", "ratio", "status", "clause")


def schedule_files(results: ProjectResults) -> dict[str, bytes]:
    return {schedule_file_name(schedule, results): _csv(schedule, results) for schedule in outer_schedules(results)}


def _csv(schedule: Schedule, results: ProjectResults) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*map(as_cell, schedule.key_names or ("member",)), *_COLUMNS])
    for member in schedule.members:
        keys = [as_cell(key) for key in (member.keys if schedule.key_names else (member.name,))]
        governing = results.governing(member)
        for name in member.checks:
            check = results.checks[name]
            words = check.rule, "yes" if check is governing else "no", check.row_label
            sizes = _sizes(check, results.settings.style)
            writer.writerow([*keys, *map(as_cell, words), *sizes, check.status, as_cell(check.remark.clause)])
    return text.getvalue().encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def _sizes(check: CheckResult, style: NumberStyle) -> list[float | str | None]:
    ratio = None if check.ratio is None else without_round_off(check.ratio)
    if check.demand is None or check.capacity is None:
        return [None, None, None, ratio]
    unit = check.demand.unit or style.unit_for(check.capacity)
    return [
        *(
            without_round_off(float(Quantity(side.si, unit.dimension).to(unit)))
            for side in (check.demand, check.capacity)
        ),
        str(unit),
        ratio,
    ]


def as_cell(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, also after it splits one at a semicolon or tab."""
    cell = re.sub(r"[\x00-\x1f]", " ", cell)
    return re.sub(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""", r"\1'", cell)
