"""Load combinations that lack a wind that was analyzed, or that are not for the design that uses them."""

import re
from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.language.values import cells
from calcpkg.project.consistency.gathering import COMBINATIONS, Project
from calcpkg.project.consistency.stated import warning
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.readers.names import listed

_BY_STRENGTH = re.compile(r"aci318/\w*(wall|beam|column)")


def loads_of(record: SheetRecord) -> list[str]:
    return [str(load) for load in np.atleast_1d(cells(record.values.get("loads")))]


def wind_left_out(project: Project) -> Iterator[Notice]:
    tables = [record for record in project.of(COMBINATIONS) if record.values.get("loads") is not None]
    combined = {load for record in tables for load in loads_of(record)}
    for record in project.of("model/wind") if tables else ():
        if missing := [load for load in loads_of(record) if load not in combined]:
            message = f"no combination has {listed(missing)}, of the wind that is analyzed at {record.source}"
            yield warning(tables[0], "loads", "no_wind", message)


def service_forces(project: Project) -> Iterator[Notice]:
    """Concrete is designed by strength, so a schedule must not have only the combinations for allowable stress."""
    for record in project.of("asce7/allowable_combinations"):
        for schedule in project.records(ScheduleRecord):
            kinds = schedule.table.columns.get("kind")
            if _BY_STRENGTH.match(schedule.sheet) and kinds is not None and set(cells(kinds)) == {"service"}:
                message = (
                    f"these combinations are for allowable stress, but {schedule.sheet} at {schedule.source} has no "
                    "others; strength design needs asce7/combinations (ACI 318 5.3.1)"
                )
                yield warning(record, "loads", "service_forces", message)
                return


RULES = (wind_left_out, service_forces)
