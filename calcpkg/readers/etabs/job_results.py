"""A job's results by load case, from all the tables of each kind."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.etabs import results
from calcpkg.readers.names import encode, group_codes
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows

MEMBER_FORCES = ("pier forces", "spandrel forces")


def _own_axes(reading: results.Reading) -> ResultRows:
    return results.pier_forces(reading, np.full(len(reading.table), "+x", dtype=object))


READERS: Mapping[str, Callable[[results.Reading], ResultRows]] = {
    "pier forces": _own_axes,
    "spandrel forces": results.spandrel_forces,
    "story forces": results.story_forces,
    "base reactions": results.base_reactions,
    "story drifts": results.story_drifts,
    "displacements": results.displacements,
}


def job_results(
    tables: Mapping[str, Sequence[DataTable]], spectra: Sequence[str], notices: list[Notice]
) -> dict[str, ResultRows]:
    """`spectra` names the cases that are known to have no sign."""
    found = {}
    for what, read in READERS.items():
        parts = []
        for table in tables.get(what, ()):
            try:
                parts.append((table, read(results.Reading(table, spectra, notices, guesses_spectra=True))))
            except InputError as error:
                if what in MEMBER_FORCES:
                    raise
                notices.append(Notice(f"{error.message}; so the table is left out", error.source, "table_left_out"))
        if parts:
            found[what] = parts[0][1] if len(parts) == 1 else _stacked(parts)
    return found


def _stacked(parts: Sequence[tuple[DataTable, ResultRows]]) -> ResultRows:
    """Exports are often split by case or by member. A row that two of them have must be the same in both."""
    first = parts[0][1]
    for table, rows in parts:
        if (rows.values.keys(), rows.places.keys()) != (first.values.keys(), first.places.keys()):
            hint = "export both with every column, or leave one out"
            raise table.origin.error(f"the table has other columns than that in {parts[0][0].origin.file}", hint=hint)
    every = [rows for _, rows in parts]
    members = {key: np.concatenate([rows.members[key] for rows in every]) for key in first.members}
    places = {key: np.concatenate([rows.places[key] for rows in every]) for key in first.places}
    values = {key: np.concatenate([rows.values[key] for rows in every]) for key in first.values}
    case, case_type, step = (
        np.concatenate([getattr(rows, name) for rows in every]) for name in ("case", "case_type", "step")
    )
    keys = [encode(column)[0] for column in (*members.values(), *places.values(), case, step)]
    groups, kept = group_codes(keys, len(case))
    numbers = np.column_stack(list(values.values()))
    differs = (np.abs(numbers - numbers[kept[groups]]) > 1e-3 * np.abs(numbers).max(axis=0)).any(axis=1)
    if differs.any():
        row = int(differs.argmax())
        here, there = (_source(parts, one) for one in (row, int(kept[groups[row]])))
        place = ", ".join(str(column[row]) for column in (*members.values(), case))
        hint = "the two are from different runs of the model: leave the older one out"
        raise InputError(f"{place} has other results here than at {there}", here, hint)
    return replace(
        first,
        members={key: column[kept] for key, column in members.items()},
        case=case[kept],
        case_type=case_type[kept],
        step=step[kept],
        places={key: column[kept] for key, column in places.items()},
        values={key: column[kept] for key, column in values.items()},
        lines=first.lines if len(kept) == len(first.case) else None,
    )


def _source(parts: Sequence[tuple[DataTable, ResultRows]], row: int) -> Source:
    for table, _ in parts:
        if row < len(table):
            break
        row -= len(table)
    return table.source(row)
