"""Load cases and their steps, which each version of ETABS writes in its own way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.readers.etabs.layouts import name_key
from calcpkg.readers.names import Codes, decode, encode, group_codes, listed, matching
from calcpkg.readers.tables import DataTable
from calcpkg.readers.tables.numbers import is_missing
from calcpkg.structure.results import UNSIGNED, Names

SIGNED, SPECTRUM, MAX, MIN = "", UNSIGNED, "Max", "Min"

_STEP_IN_NAME = re.compile(r"(.*\S) (max|min)", re.IGNORECASE)
_MODE_NAME = re.compile(r"(modal.*|ritz.*|eigen.*|buckl.*) \d+|mode ?\d+", re.IGNORECASE)
_SPECTRUM_NAME = re.compile(r"spec|^(rs|sp)", re.IGNORECASE)
# The first of these words that is in the Case Type decides.
_CASE_TYPES = {
    "comb": "combination",
    "spec": "spectrum",
    "hist": "history",
    "mod": "mode",
    "buckl": "mode",
    "static": "static",
}


@dataclass(frozen=True)
class Cases:
    """For each row. `step` says what the values are: concurrent, without sign, or one side of an envelope."""

    case: NDArray[Any]
    case_type: NDArray[Any]
    step: NDArray[Any]
    envelopes: tuple[Codes, Codes]  # the rows of each Max and of its Min


def names_in(table: DataTable, column: str) -> NDArray[Any]:
    """A column of names, each in one spelling. None may be empty."""
    codes, names = encode(np.array(table.texts(column), dtype=object))
    if "" in names:
        row = int(np.argmax(codes == names.index("")))
        raise table.error("the cell is empty", row, column, "every row needs its name: fill it in")
    return decode(codes, names)


def read_cases(
    table: DataTable,
    keys: Sequence[NDArray[Any]],
    values: NDArray[np.float64],
    spectrum: Sequence[str] | None,
    notices: list[Notice],
    *,
    guesses: bool = False,
) -> Cases:
    """`keys` say where a row acts, `values` are in the file's signs, and `spectrum` names cases that have no sign.

    With `guesses`, the table need not have all of those, and any other case that seems to have no sign is taken so.
    """
    case, case_type, step = _as_written(table)
    codes, names = encode(case)
    _warn_of_unknown_types(table, case, case_type, notices)
    stated = _stated([one for one in spectrum or () if not guesses or matching(one, names)], names)
    # ETABS 9, whose column is Load, marks the steps of an envelope but not a spectrum case. Later versions mark both.
    marks_spectra = bool((step != SIGNED).any()) and name_key(table.column("case").name) != "load"
    for code, rows in enumerate(np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])):
        kind, steps, negative = case_type[rows[0]], set(step[rows]), (values[rows] < 0).any(axis=1)
        if (
            code in stated
            or (kind == "spectrum" and MIN not in steps)
            or (not kind and steps == {MAX} and not negative.any())
        ):
            if negative.any():
                message = f"{names[code]} is a response-spectrum case, but this row has a negative value"
                raise table.error(message, rows[negative.argmax()])
            case_type[rows], step[rows] = kind or "spectrum", SPECTRUM
        elif (
            not (kind or negative.any())
            and steps == {SIGNED}
            and _lacks_signs(table, names[code], values[rows], marks_spectra)
        ):
            message = f"{names[code]} has no negative value, and the file does not say whether it is a spectrum case"
            if guesses:
                case_type[rows], step[rows] = "spectrum", SPECTRUM
                notices.append(table.origin.note(f"{message}; it is taken as one", table.lines[rows[0]]))
            elif spectrum is None:
                hint = f'list the cases whose results have no sign: spectrum=["{names[code]}"], or spectrum=[]'
                raise table.error(message, rows[0], hint=hint)
            elif stated:  # a list can lack one
                message += "; spectrum does not list it, so its forces are taken with their signs"
                notices.append(table.origin.notice(message, table.lines[rows[0]], kind="possible_spectrum"))
    groups, first = group_codes([codes, *(encode(key)[0] for key in keys)], len(table))
    _label_repeats(table, groups, first, step, notices)
    return Cases(case, case_type, step, envelope_rows(groups, step))


def _warn_of_unknown_types(table: DataTable, case: Names, case_type: Names, notices: list[Notice]) -> None:
    """Such a case is neither a combination nor a spectrum case here, whatever it is in the model."""
    if len(rows := np.flatnonzero(case_type == "other")):
        written = table.texts("case type")
        message = (
            f"the Case Type {listed(dict.fromkeys(written[row] for row in rows))} is not known, so "
            f"{listed(dict.fromkeys(case[rows]))} counts as a load case that is no combination"
        )
        notices.append(table.origin.notice(message, table.lines[rows[0]], kind="unknown_case_type"))


def _stated(spectrum: Sequence[str], names: list[str]) -> set[int]:
    for pattern in spectrum:
        if not matching(pattern, names):
            raise InputError(f'spectrum names "{pattern}", which is no case', hint=did_you_mean(pattern, names))
    return {code for pattern in spectrum for code in matching(pattern, names)}


def _lacks_signs(table: DataTable, name: str, values: NDArray[np.float64], marks_spectra: bool) -> bool:
    """ETABS 9 does not mark a spectrum case, but a static one has some negative force in some member."""
    is_member = table.layout is not None and table.layout.name in ("pier forces", "spandrel forces")
    many = not marks_spectra and len(values) >= 4 and int(values.any(axis=0).sum()) >= 4
    return is_member and (many or bool(_SPECTRUM_NAME.search(name)))


def _as_written(table: DataTable) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    columns = [names_in(table, "case")] + [
        np.array(table.texts(name) if table.find(name) else [""] * len(table), dtype=object)
        for name in ("case type", "step type", "step number")
    ]
    groups, first = group_codes((encode(column)[0] for column in columns), len(table))
    read = [
        _read_case(*("" if index and is_missing(c[row]) else c[row] for index, c in enumerate(columns)))
        for row in first
    ]
    case, case_type, step = (decode(groups, [one[part] for one in read]) for part in range(3))
    return case, case_type, step


def _read_case(name: str, case_type: str, step_type: str, number: str) -> tuple[str, str, str]:
    kind = next(
        (ours for word, ours in _CASE_TYPES.items() if word in name_key(case_type)), "other" if case_type else ""
    )
    if (suffix := _STEP_IN_NAME.fullmatch(name)) and not (case_type or step_type):
        name, step_type = suffix.groups()
    if (side := step_type.capitalize()) in (MAX, MIN):
        return name, kind, side
    if side == "Mode" or (not kind and _MODE_NAME.fullmatch(name)):
        kind = "mode"
    # Each step of a case is a case of its own, named as ETABS 2016 names it.
    is_numbered = number not in ("", "0") or (bool(step_type) and bool(number))
    return f"{name} {number}" if is_numbered else name, kind, SIGNED


def _label_repeats(table: DataTable, groups: Codes, first: Codes, step: NDArray[Any], notices: list[Notice]) -> None:
    """An export without Step Type has an envelope as two rows with the same names."""
    signed = step == SIGNED
    twice = (np.bincount(groups) == 2) & (np.bincount(groups, weights=signed) == 2)
    if twice.any():
        step[twice[groups]] = MIN
        step[first[twice]] = MAX
        message = "rows that repeat a member and case are taken as the Max and Min of an envelope"
        notices.append(
            table.origin.notice(f"{message}: rows {listed(table.lines[twice[groups]], 4)}", kind="repeated_rows")
        )


def envelope_rows(groups: Codes, step: NDArray[Any]) -> tuple[Codes, Codes]:
    """The rows of each Max and of its Min. `groups` has a code for each place and case."""
    highs, lows = np.flatnonzero(step == MAX), np.flatnonzero(step == MIN)
    _, high, low = np.intersect1d(groups[highs], groups[lows], return_indices=True)
    return highs[high], lows[low]
