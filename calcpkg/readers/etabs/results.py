"""ETABS's results by load case, in calcpkg's signs and axes."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import Notice
from calcpkg.readers.etabs.cases import SPECTRUM, envelope_rows, names_in, read_cases
from calcpkg.readers.names import Codes, decode, encode, group_codes
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows

Floats = NDArray[np.float64]

AXES = {"+x": (1, 0), "+y": (0, 1), "-x": (-1, 0), "-y": (0, -1)}

_APPLIED = (
    "ETABS reports reactions. Here the forces are those applied from above, along the model's X and Y: "
    "P is positive in compression, Mx compresses the +Y side and My the +X side, about the export's own origin. "
)
CONVENTIONS = {
    "pier forces": "ETABS has tension positive. Here P is positive in compression, so P is the export's −P. "
    "Mx compresses the section's +y side and My its +x side; Vx and Vy push the top of the pier toward +x and +y.",
    "spandrel forces": "ETABS has tension positive. Here P is positive in compression, so P is the export's −P. "
    "V is V2, and M is M3, which is positive in sagging. The minor-axis forces are V3 and M2.",
    "story forces": _APPLIED + "Of the export's columns, P and MX keep their signs, and VX, VY, T and MY change them.",
    "base reactions": _APPLIED + "P is FZ, Vx is −FX, Vy is −FY, T is −MZ, Mx is MX and My is −MY.",
}
AXIS_CONVENTIONS = {
    "+x": "Vx is V2, Vy is V3, Mx is M2 and My is M3",
    "+y": "Vy is V2, Vx is −V3, Mx is M3 and My is −M2",
    "-x": "Vx is −V2, Vy is −V3, Mx is −M2 and My is −M3",
    "-y": "Vy is −V2, Vx is V3, Mx is −M3 and My is M2",
}


@dataclass(frozen=True)
class _Sum:
    """One of our columns: a sum of the export's columns, each times a sign that may differ from row to row."""

    unit: str
    signs: Mapping[str, float | Floats]


@dataclass(frozen=True)
class Reading:
    table: DataTable
    spectrum: Sequence[str] | None = None  # the cases that the project says have no sign
    notices: list[Notice] = field(default_factory=list)
    guesses_spectra: bool = False  # a case that may have no sign is then taken so, which is safe


def pier_forces(reading: Reading, axis_2: NDArray[Any]) -> ResultRows:
    """`axis_2` is, for each row, the direction in the section's axes of the pier's local axis 2."""
    return _by_case(reading, ("story", "pier"), _locations(reading.table, "Top", "Bottom"), _pier_sums(axis_2))


def in_section_axes(rows: ResultRows, axis_2: NDArray[Any]) -> ResultRows:
    """Pier forces that have axis 2 as x, turned to the axes in which it points as `axis_2` says for each row."""
    own = {"V2": "V_x", "V3": "V_y", "M2": "M_x", "M3": "M_y"}
    keys = [encode(column)[0] for column in (*rows.members.values(), *rows.places.values(), rows.case)]
    pairs = envelope_rows(group_codes(keys, len(rows.case))[0], rows.step)
    values = {}
    for name, total in _pier_sums(axis_2).items():
        terms = [
            (sign, own[source]) if source in own else (1, name) for source, sign in total.signs.items() if np.any(sign)
        ]
        if all(source in rows.values for _, source in terms):
            summed = np.sum([sign * rows.values[source] for sign, source in terms], axis=0)
            values[name] = _in_order(summed, rows.step, pairs)
    return replace(rows, values=values)


def _pier_sums(axis_2: NDArray[Any]) -> dict[str, _Sum]:
    codes, directions = encode(axis_2)
    x, y = np.array([AXES[direction] for direction in directions], dtype=float)[codes].T
    # Axis 1 is up, so axis 3 is (−y, x). M3 compresses the +2 face and M2 the +3 face.
    return {
        "P": _Sum("N", {"P": -1}),
        "V_x": _Sum("N", {"V2": x, "V3": -y}),
        "V_y": _Sum("N", {"V2": y, "V3": x}),
        "T": _Sum("N-m", {"T": 1}),
        "M_x": _Sum("N-m", {"M3": y, "M2": x}),
        "M_y": _Sum("N-m", {"M3": x, "M2": -y}),
    }


def column_forces(reading: Reading, axis_2: str) -> ResultRows:
    """Every station is kept, since a column that is joined to a wall or a stair may peak between its ends."""
    table = reading.table
    stations = table.numbers("Station" if table.find("Station") else "Location", "m")
    places = [f"{station:.3f} m up" for station in stations]
    if table.find("Element"):  # two elements share the station at which they meet
        parts = (str(element).partition("-")[2] for element in names_in(table, "Element"))
        places = [f"{place} in element {part}" if part else place for place, part in zip(places, parts, strict=True)]
    sums = _pier_sums(np.full(len(table), axis_2, dtype=object))
    return _by_case(reading, ("story", "column"), {"station": np.array(places, dtype=object)}, sums)


def spandrel_forces(reading: Reading) -> ResultRows:
    sums = _renamed(P="-P", V="V2", M="M3", T="T", V_minor="V3", M_minor="M2")
    return _by_case(reading, ("story", "spandrel"), _locations(reading.table, "Left", "Right"), sums)


def story_forces(reading: Reading) -> ResultRows:
    sums = _renamed(P="P", V_x="-VX", V_y="-VY", T="-T", M_x="MX", M_y="-MY")
    return _by_case(reading, ("story",), _locations(reading.table, "Top", "Bottom"), sums)


def base_reactions(reading: Reading) -> ResultRows:
    return _by_case(reading, (), {}, _renamed(P="FZ", V_x="-FX", V_y="-FY", T="-MZ", M_x="MX", M_y="-MY"))


def displacements(reading: Reading) -> ResultRows:
    sums = {"u_x": _Sum("m", {"UX": 1}), "u_y": _Sum("m", {"UY": 1}), "r_z": _Sum("rad", {"RZ": 1})}
    return _by_case(reading, ("story", "diaphragm"), {}, sums)


def story_drifts(reading: Reading) -> ResultRows:
    table = reading.table
    column = "Direction" if table.find("Direction") or not table.find("Item") else "Item"
    direction = _one_of(table, column, ("X", "Y"), lambda text: re.sub(r".*drift\s*", "", text.casefold()))
    # ETABS 9 has a column for each direction, and leaves the other one empty.
    signs: dict[str, float | Floats] = {f"Drift{axis}": (direction == axis).astype(float) for axis in "XY"}
    drift = _Sum("", {"Drift": 1} if table.find("Drift") else signs)
    return _by_case(reading, ("story",), {"direction": direction}, {"drift": drift})


def _renamed(**sources: str) -> dict[str, _Sum]:
    return {
        name: _Sum("N-m" if name[0] in "MT" else "N", {source.lstrip("-"): -1 if source[0] == "-" else 1})
        for name, source in sources.items()
    }


def _locations(table: DataTable, *ends: str) -> dict[str, NDArray[Any]]:
    return {"location": _one_of(table, "Location", ends, str.casefold)} if table.find("Location") else {}


def _one_of(table: DataTable, column: str, words: Sequence[str], word_in: Callable[[str], str]) -> NDArray[Any]:
    codes, texts = encode(names_in(table, column))
    found = [next((word for word in words if word.casefold().startswith(word_in(text) or "?")), "") for text in texts]
    if "" in found:
        code = found.index("")
        raise table.error(
            f'"{texts[code][:40]}" is not {" or ".join(words)}',
            int(np.argmax(codes == code)),
            column,
            "the row may have other columns than the header, as when a newer export is pasted under an older one",
        )
    return decode(codes, found)


def _by_case(
    reading: Reading, names: Sequence[str], places: Mapping[str, NDArray[Any]], sums: dict[str, _Sum]
) -> ResultRows:
    table = reading.table
    terms = {name: found for name, total in sums.items() if (found := _terms(reading, name, total))}
    if not terms:
        raise table.origin.error("the table has none of the columns of results that ETABS writes")
    keys = {name: names_in(table, name) for name in names}
    if "location" in places:
        _note_absent_ends(reading, keys, places["location"])
    written = np.column_stack([values for found in terms.values() for _, values in found])
    where = [*keys.values(), *places.values()]
    cases = read_cases(table, where, written, reading.spectrum, reading.notices, guesses=reading.guesses_spectra)
    results = {
        name: _in_order(np.sum([sign * values for sign, values in found], axis=0), cases.step, cases.envelopes)
        for name, found in terms.items()
    }
    return ResultRows(table.name, keys, cases.case, cases.case_type, cases.step, places, results, table.lines)


def _in_order(values: Floats, step: NDArray[Any], envelopes: tuple[Codes, Codes]) -> Floats:
    """After a change of sign, which turns the export's Max into our Min, and which a spectrum case does not have."""
    highs, lows = envelopes
    values = np.where(step == SPECTRUM, np.abs(values), values) + 0.0  # no −0
    values[highs], values[lows] = np.maximum(values[highs], values[lows]), np.minimum(values[highs], values[lows])
    return values


def _note_absent_ends(reading: Reading, keys: Mapping[str, NDArray[Any]], location: NDArray[Any]) -> None:
    """An export may be filtered to one end. A member that lacks an end which others have has lost rows."""
    members, first = group_codes((encode(column)[0] for column in keys.values()), len(location))
    codes, ends = encode(location)
    for code, end in enumerate(ends):
        if len(short := first[np.bincount(members[codes == code], minlength=len(first)) == 0]):
            place = ", ".join(f"{name} {column[short[0]]}" for name, column in keys.items())
            others = f", and neither have {len(short) - 1} more" * (len(short) > 1)
            message = f"{place} has no forces at {end}{others}, though others do"
            reading.notices.append(
                reading.table.origin.notice(message, reading.table.lines[short[0]], kind="missing_end")
            )


def _terms(reading: Reading, name: str, total: _Sum) -> list[tuple[Floats, Floats]]:
    """The signs and values that make one of our columns; none if the export lacks a column that it needs."""
    table, terms = reading.table, []
    for source, sign in total.signs.items():
        signs = np.broadcast_to(np.asarray(sign, dtype=float), len(table))
        if not signs.any():
            continue
        if not table.find(source):
            reading.notices.append(
                table.origin.notice(f"the table has no column {source}, so it gives no {name}", kind="missing_column")
            )
            return []
        values = table.numbers(source, total.unit, needed=signs != 0)
        terms.append((signs, np.where(signs != 0, values, 0.0)))
    return terms
