"""Forces as ranges, because spectrum results have no sign and Max and Min rows are not concurrent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice
from calcpkg.language.context import Context
from calcpkg.language.values import Column, Table, cells, like, take
from calcpkg.library.notes import add_note
from calcpkg.library.tables.keys import as_names, describe_row, filled, groups_of, refuse_too_large
from calcpkg.readers.names import Codes, decode, encode, folded, group_codes
from calcpkg.units.quantity import Quantity, kind_of

MAX_CORNER_COLUMNS = 8

_LOAD_COLUMNS = ("case", "case_type", "step")
_STEPS = ("", "spectrum", "max", "min")


@dataclass(frozen=True)
class CaseTable:
    """A table of results by load case. A station is a place where they act, such as the bottom of P1 at L3."""

    table: Table
    keys: tuple[str, ...]
    forces: tuple[str, ...]
    stations: Codes
    station_rows: Codes
    cases: Codes
    case_names: list[str]
    case_types: list[str]

    def station_name(self, station: int) -> str:
        return describe_row(self.table, self.keys, self.station_rows[station])

    def note(self, context: Context, message: str) -> None:
        add_note(context, f"{self.table.name}: {message}" if self.table.name else message, self.table.source)

    def leave_unchecked(self, context: Context, what: str) -> None:
        context.unchecked.append(Notice(f"Of {self.table.name or 'the forces'}: {what}.", self.table.source))


@dataclass(frozen=True)
class Ranges:
    """The least and greatest value of each force, for pairs of a station and a load."""

    stations: Codes
    loads: Codes
    low: NDArray[np.float64]  # (pairs, forces)
    high: NDArray[np.float64]
    earthquake: NDArray[np.float64] | None = None  # the horizontal earthquake's part of `low` and of `high`
    is_part_known: bool = True  # if not, some combinations have their whole force there


def read_loads(table: Table) -> CaseTable:
    if "combination" in table.columns:
        raise InputError("these forces are combined already")
    cases, names = encode(as_names(filled(table, "case")))
    others = [name for name in table.columns if name not in _LOAD_COLUMNS]
    forces = tuple(name for name in others if isinstance(table.columns[name], Quantity))
    keys = tuple(name for name in others if name not in forces)
    if not forces or not len(table):
        raise InputError("the table has no forces to combine")
    types = np.full(len(names), "", dtype=object)
    if "case_type" in table.columns:
        types[cases] = as_names(table.columns["case_type"])
    return CaseTable(table, keys, forces, *groups_of(table, keys), cases, names, [folded(kind or "") for kind in types])


def ranges_of(loads: CaseTable, cases: Sequence[int]) -> Ranges:
    """The ranges of these load cases, by station and then in the order of `cases`."""
    position = np.full(len(loads.case_names), -1)
    position[list(cases)] = np.arange(len(cases))
    rows = np.flatnonzero(position[loads.cases] >= 0)
    rows = rows[np.lexsort((position[loads.cases[rows]], loads.stations[rows]))]
    table, stations, chosen = loads.table.take(rows), loads.stations[rows], position[loads.cases[rows]]
    pairs, first = group_codes([stations, chosen], len(rows))
    steps = _steps(table)
    _require_whole(table, loads.keys, pairs, first, steps)
    values = np.column_stack([cells(filled(table, name)) for name in loads.forces])
    unsigned = (steps == _STEPS.index("spectrum"))[:, None]
    low = np.minimum.reduceat(np.where(unsigned, -np.abs(values), values), first)
    high = np.maximum.reduceat(np.where(unsigned, np.abs(values), values), first)
    return Ranges(stations[first], chosen[first], low, high)


def _steps(table: Table) -> Codes:
    codes, words = encode(as_names(table.columns.get("step", np.full(len(table), "", dtype=object))))
    for code, word in enumerate(words):
        if folded(word or "") not in _STEPS:
            source = table.row_source(int(np.argmax(codes == code)))
            raise InputError(f'the step "{word}" is not known', source, "a step is empty, spectrum, Max or Min")
    return np.array([_STEPS.index(folded(word or "")) for word in words], dtype=np.intp)[codes]


def _require_whole(table: Table, keys: Sequence[str], pairs: Codes, first: Codes, steps: Codes) -> None:
    """A load at a station is one row, or one Max and one Min."""
    counts, highs, lows = (np.bincount(pairs, weights=w) for w in (None, steps == 2, steps == 3))
    broken = ~(((counts == 1) & (highs + lows == 0)) | ((counts == 2) & (highs == 1) & (lows == 1)))
    if broken.any():
        pair = int(broken.argmax())
        place, source = describe_row(table, (*keys, "case"), first[pair]), table.row_source(first[pair])
        if counts[pair] > 1:
            raise InputError(f"{place} has {counts[pair]} rows", source, "keep one row, or one Max and one Min")
        has, lacks = ("Max", "Min") if highs[pair] else ("Min", "Max")
        hint = "export both; or, if the case has no sign, name it in etabs(..., spectrum=[...])"
        raise InputError(f"{place} has a {has} row but no {lacks} row", source, hint)


def corner_columns(loads: CaseTable, asked: Sequence[str] | None) -> list[str]:
    """Axial force and moments interact. For a shear or a torsion, only the largest size matters."""
    if asked is None:
        kinds = {name: kind_of(like(loads.table.columns[name], 0.0).dimension) for name in loads.forces}
        asked = [
            name
            for name, kind in kinds.items()
            if kind in ("force", "moment") and not name.startswith("V") and name not in ("T", "M_minor")
        ]
    for name in asked:
        if name not in loads.forces:
            raise InputError(f"corners names {name}, which is no column of forces", hint=", ".join(loads.forces))
    if len(set(asked)) > MAX_CORNER_COLUMNS:
        raise InputError(f"at most {MAX_CORNER_COLUMNS} columns can have every sign tried", hint="name them in corners")
    return list(dict.fromkeys(asked))


def at_corners(
    loads: CaseTable,
    ranges: Ranges,
    combinations: Table,
    corners: Sequence[str],
    parts: Mapping[str, str] | None = None,
) -> Table:
    """A row for each corner of each range. `combinations` has a row for each load of `ranges`.

    `parts` names, for some forces, a further column with the size of the earthquake's part of that force.
    """
    varies = np.zeros((len(combinations), len(loads.forces)), bool)
    np.logical_or.at(varies, ranges.loads, ranges.low != ranges.high)
    varies &= np.array([name in corners for name in loads.forces])
    per_load = 2 ** varies.sum(axis=1)
    counts = per_load[ranges.loads]
    refuse_too_large(int(counts.sum()), len(loads.table.columns), "the table of combinations")
    pairs = np.repeat(np.arange(len(counts)), counts)
    corner = np.arange(len(pairs)) - (np.cumsum(counts) - counts)[pairs]
    load, rows = ranges.loads[pairs], loads.station_rows[ranges.stations[pairs]]
    columns: dict[str, Column] = {key: take(loads.table.columns[key], rows) for key in loads.keys}
    columns |= {name: take(column, load) for name, column in combinations.columns.items()}
    columns["case"] = _row_names(loads, combinations, varies, (np.cumsum(per_load) - per_load)[load] + corner, rows)
    bits = np.cumsum(varies, axis=1) - varies  # which bit of a corner's number stands for each force
    for index, name in enumerate(loads.forces):
        low, high = ranges.low[:, index], ranges.high[:, index]
        values = np.where(-low > high, low, high)[pairs]
        if name in corners:
            values = np.where((corner >> bits[load, index]) & 1, low[pairs], high[pairs])
        columns[name] = like(loads.table.columns[name], values)
        if parts and name in parts and ranges.earthquake is not None:
            sizes = np.abs(ranges.earthquake[:, :, index]).max(axis=0)
            columns[parts[name]] = like(loads.table.columns[name], sizes[pairs])
    return replace(loads.table, columns=columns, lines=None)


def _row_names(loads: CaseTable, combinations: Table, varies: NDArray[np.bool_], corners: Codes, rows: Codes) -> Column:
    """Such as "LC6 (+P −Mx +My), Bottom", where + is the upper end of a force's range."""
    names = []
    for combination, varying in zip(cells(combinations.columns["combination"]), varies, strict=True):
        symbols = [name.replace("_", "") for name, flag in zip(loads.forces, varying, strict=True) if flag]
        for corner in range(2 ** len(symbols)):
            signs = " ".join("+−"[corner >> bit & 1] + symbol for bit, symbol in enumerate(symbols))
            names.append(f"{combination} ({signs})" if signs else combination)
    if not (key := next((name for name in ("location", "station") if name in loads.keys), None)):
        return decode(corners, names)
    codes, locations = encode(cells(loads.table.columns[key]))
    used, positions = np.unique(corners * len(locations) + codes[rows], return_inverse=True)
    return decode(positions, [f"{names[code // len(locations)]}, {locations[code % len(locations)]}" for code in used])
