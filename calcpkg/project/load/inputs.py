"""Turns the files of inputs/ into values, with the overrides of --set."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.greek import spell_greek
from calcpkg.language.kinds import why_not_a_quantity
from calcpkg.language.lexer import KEYWORDS, NAME
from calcpkg.language.scope import Scope
from calcpkg.language.shown import with_unit
from calcpkg.language.steps import Assigned
from calcpkg.language.syntax import Remark
from calcpkg.language.values import Column, Record, Table, Value, cells, describe_value, objects, vector_of
from calcpkg.project.run.state import RunState
from calcpkg.readers.toml import KeyPath, TomlFile, parse_toml
from calcpkg.units.formats import NumberStyle, as_typed
from calcpkg.units.literals import parse_quantity
from calcpkg.units.quantity import Quantity, quantity

MAX_CELLS = 1_000_000  # of a table of entries, where each new key adds an empty cell to all the others

# So that a pier 1N is not one newton.
_ALWAYS_TEXT = frozenset(
    {"name", "id", "label", "case", "combination", "story", "stories", "from_story", "to_story", "pier", "spandrel"}
)
_UNIT = re.compile(r"\[([^\[\]]*+)\]\Z")


@dataclass(frozen=True)
class _File:
    toml: TomlFile
    state: RunState
    overridden: dict[KeyPath, Source]

    def source(self, *path: str | int) -> Source:
        found = (place for start, place in self.overridden.items() if path[: len(start)] == start)
        return next(found, None) or self.toml.source(*path)


def read_inputs(state: RunState, top: Scope, overrides: Mapping[str, str]) -> dict[str, Scope]:
    """Gives the top scope a record for each file. Returns their scopes, which a block of the same tag continues."""
    files = {spell_greek(re.sub(r"[- ]", "_", name[7:-5])): name for name in state.folder.names("inputs", ".toml")}
    if len(files) < len(state.folder.names("inputs", ".toml")):
        raise InputError("two files have one name in calculations, where - and _ are alike", Source("inputs"))
    for key in overrides:
        if (stem := key.partition(".")[0]) not in files or "." not in key:
            hint = did_you_mean(stem, files.keys() - {stem}) or "name a key of a file in inputs/, such as materials.f_c"
            state.errors.append(InputError(f"{key} is not an input", Source(f"--set {key}"), hint))
    scopes = {}
    for name, path in files.items():
        with state.collect_errors(name):
            if not re.fullmatch(NAME, name) or name in KEYWORDS:
                raise InputError(f"{name} cannot be a name in calculations", Source(path), "begin it with a letter")
            file = _File(parse_toml(state.folder.read_text(path), path), state, {})
            for key, text in overrides.items():
                if key.startswith(f"{name}."):
                    _override(file, key, text)
            value = _listed(file, (), file.toml.data, name)
            top.assign(name, value, Source(path))
            if isinstance(value, Record) and isinstance(value.fields, dict):
                sources = {spell_greek(key): file.source(key) for key in file.toml.data}
                scopes[name] = Scope(name, top, value.fields, sources)
    return scopes


def _override(file: _File, key: str, text: str) -> None:
    place = Source(f"--set {key}")
    holder: Any = None
    old: Any = file.toml.data
    path: KeyPath = ()
    for part in re.findall(r"[^.\[\]]+", key)[1:]:
        holder = old
        if isinstance(old, list) and part.isdecimal() and 1 <= int(part[:9]) <= len(old):
            path = (*path, int(part) - 1)
        elif isinstance(old, dict) and part in old:
            path = (*path, part)
        else:
            raise InputError(f"{key} is not an input", place, did_you_mean(part, old) if isinstance(old, dict) else "")
        old = holder[path[-1]]
    if not path:
        raise InputError(f"{key} is not an input", place)
    try:
        new = parse_toml(f"value = {text}", place.file).data["value"]
    except InputError:
        new = text
    file.overridden[path] = place
    before = _value(file, path, old)
    new = text if isinstance(before, str) and not isinstance(new, str) else new
    after = new if isinstance(before, str) else _value(file, path, new)
    if type(before) is not type(after) or getattr(before, "dimension", None) != getattr(after, "dimension", None):
        message = f"{key} is {describe_value(before)}, but the new value is {describe_value(after)}"
        raise InputError(message, place, why_not_a_quantity(after))
    holder[path[-1]] = new


def _listed(file: _File, path: KeyPath, data: Any, name: str) -> Value:
    """The value of a key, entered in the results under `name`."""
    if isinstance(data, dict) and not _is_rows(data):
        keys = _keys_by_name(file, ((*path, key) for key in data))
        fields = {field: _listed(file, (*path, key), data[key], f"{name}.{field}") for field, key in keys.items()}
        return Record(fields, name, data, partial(file.source, *path))
    style = file.state.context.style
    value = _value(file, path, data, name)
    value = with_unit(as_typed(value, style), style) if isinstance(value, Quantity) else value
    symbol = name.rpartition(".")[2]
    file.state.values[name] = Assigned(name, symbol, value, file.source(*path), Remark(file.toml.comment(*path)))
    return value


def _is_rows(data: dict[str, Any]) -> bool:
    return data.keys() == {"columns", "rows"}


def _value(file: _File, path: KeyPath, data: Any, name: str = "") -> Value:
    if isinstance(data, bool):
        return data
    if isinstance(data, int | float):
        if not abs(data) < math.inf or abs(data) > 1e300:
            raise InputError("this is not a finite number", file.source(*path))
        return Quantity(float(data))
    if isinstance(data, str):
        key = next((step for step in reversed(path) if isinstance(step, str)), "")
        return data if key in _ALWAYS_TEXT else _quantity_or_text(data, file.state.context.style)
    if isinstance(data, dict) and _is_rows(data):
        return _table_of_rows(file, path, data, name)
    if isinstance(data, dict):
        keys = _keys_by_name(file, ((*path, key) for key in data))
        fields = {field: _value(file, (*path, key), data[key]) for field, key in keys.items()}
        return Record(fields, "", data, partial(file.source, *path))
    if not isinstance(data, list):
        return str(data)  # a date
    if data and all(isinstance(item, dict) for item in data):
        return _table_of_entries(file, path, data, name)
    return _vector(file, [((*path, n), item) for n, item in enumerate(data)])


def _keys_by_name(file: _File, paths: Iterable[KeyPath]) -> dict[str, str]:
    """The last key of each path, by its name in calculations."""
    keys: dict[str, str] = {}
    for path in paths:
        key = str(path[-1])
        if (other := keys.setdefault(spell_greek(key), key)) != key:
            raise InputError(f"{other} and {key} are one name in calculations", file.source(*path), "keep one of them")
    return keys


def _quantity_or_text(text: str, style: NumberStyle) -> Value:
    try:
        value = parse_quantity(text, style.own_units, every_unit=style.usual_units)
    except InputError:
        return text  # arithmetic on it says why it is no quantity
    return value if value.unit else text


def _vector(file: _File, items: list[tuple[KeyPath, Any]]) -> Value:
    values = [None if data is None else _value(file, path, data) for path, data in items]
    made = vector_of(values)
    are_names = any(isinstance(value, str) for value in values) and all(
        isinstance(x, str | int | None) for _, x in items
    )
    if isinstance(made, tuple) and are_names:  # such as 3 and "Roof"
        return objects([None if data is None else str(data) for _, data in items])
    return made


def _column(file: _File, items: list[tuple[KeyPath, Any]]) -> Column:
    made = _vector(file, items)
    if isinstance(made, Quantity):
        return as_typed(made, file.state.context.style)
    return objects(made) if isinstance(made, tuple) else cells(made)


def _table(file: _File, rows_path: KeyPath, columns: dict[str, Column], rows: int, name: str) -> Table:
    lines = np.array([file.toml.source(*rows_path, row).line for row in range(rows)], dtype=np.int64)
    return Table(columns, name, file.toml.source(*rows_path), lines)


def _table_of_entries(file: _File, path: KeyPath, entries: list[dict[str, Any]], name: str) -> Table:
    keys = _keys_by_name(file, ((*path, n, key) for n, entry in enumerate(entries) for key in entry))
    if len(keys) * len(entries) > MAX_CELLS:
        message = f"these entries make a table of {len(keys) * len(entries):,} cells, and the limit is {MAX_CELLS:,}"
        raise InputError(message, file.source(*path), "give them the same keys, or put them in a CSV file")
    columns = {
        field: _column(file, [((*path, n, key), entry.get(key)) for n, entry in enumerate(entries)])
        for field, key in keys.items()
    }
    return _table(file, path, columns, len(entries), name)


def _name_and_unit(heading: str) -> tuple[str, str | None]:
    found = _UNIT.search(heading := heading.rstrip())
    return (heading[: found.start()].rstrip(), found[1]) if found else (heading, None)


def _table_of_rows(file: _File, path: KeyPath, data: dict[str, Any], name: str) -> Table:
    """columns = ["case", "P [kip]"] with rows = [["1.2D + E", 1006], ...]."""
    headings, rows = data["columns"], data["rows"]
    if not (
        isinstance(headings, list) and all(isinstance(heading, str) for heading in headings) and isinstance(rows, list)
    ):
        raise InputError(
            'columns is a list of names such as "P [kip]", and rows a list of rows', file.source(*path, "columns")
        )
    for number, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(headings):
            raise InputError(f"each row needs {len(headings)} values", file.source(*path, "rows", number))
    columns: dict[str, Column] = {}
    for position, heading in enumerate(headings):
        key, unit = _name_and_unit(heading)
        place = file.source(*path, "columns", position)
        if spell_greek(key) in columns:
            raise InputError(f"there are two columns {key}", place)
        items = [((*path, "rows", n, position), row[position]) for n, row in enumerate(rows)]
        if key in _ALWAYS_TEXT:
            columns[key] = objects([str(cell) for _, cell in items])
        else:
            items = _with_empty_cells(items, file.state.context.style, has_unit=unit is not None)
            columns[spell_greek(key)] = _column(file, items) if unit is None else _in_unit(file, items, unit, place)
    return _table(file, (*path, "rows"), columns, len(rows), name)


def _with_empty_cells(
    items: list[tuple[KeyPath, Any]], style: NumberStyle, *, has_unit: bool
) -> list[tuple[KeyPath, Any]]:
    """Among quantities, "" is an empty cell."""
    filled = [cell for _, cell in items if cell != ""]
    if len(filled) in (0, len(items)):
        return items
    are_quantities = has_unit or all(
        isinstance(cell, str) and _quantity_or_text(cell, style) is not cell for cell in filled
    )
    return [(path, None if cell == "" else cell) for path, cell in items] if are_quantities else items


def _in_unit(file: _File, items: list[tuple[KeyPath, Any]], unit: str, place: Source) -> Column:
    for path, cell in items:
        if isinstance(cell, bool) or not isinstance(cell, int | float | None):
            raise InputError(
                f"this column is in {unit or 'plain numbers'}, so it takes bare numbers", file.source(*path)
            )
    try:
        return as_typed(quantity(cells(_vector(file, items)), unit), file.state.context.style)
    except InputError as error:
        raise error.at(place) from None
