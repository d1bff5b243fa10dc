"""Results as results.json holds them: read from a file, a project folder or a git revision."""

import json
import math
from pathlib import Path
from typing import Any, cast

from calcpkg.commands.diff.revisions import exported
from calcpkg.errors import InputError, InputErrors, Source
from calcpkg.project.files.folder import MAX_DATA_BYTES
from calcpkg.project.files.settings_file import refuse_other_format
from calcpkg.project.load.project import run_project
from calcpkg.project.results_json import FORMAT, Entry, ResultsData, results_data
from calcpkg.readers.text import decode_text, read_bytes
from calcpkg.units.formats import format_number, with_unit
from calcpkg.units.registry import parse_unit

MAX_SHOWN = 6  # elements of a vector, in a line of text


def load_stored(spec: str, library: Path | None = None) -> ResultsData:
    """`spec` is a folder, a results.json, or REV:PATH."""
    try:
        if Path(spec).exists():
            return _from_path(Path(spec), spec, library)
        revision, colon, path = spec.rpartition(":")
        if not colon or not revision:
            raise InputError(f"{spec} does not exist", hint="name a project folder, a results.json, or REV:DIR")
        with exported(revision, Path(path or ".")) as copy:
            return _from_path(copy, spec, library)
    except InputError as error:
        raise within(spec, error) from None


def within(spec: str, error: InputError) -> InputError:
    """Says which of two versions an error is in."""
    return InputErrors(
        InputError(
            f"{one.message} (in {spec})" if one.source and one.source.file != spec else one.message,
            one.source,
            one.hint,
        )
        for one in error.errors
    )


def _from_path(path: Path, name: str, library: Path | None) -> ResultsData:
    if path.is_dir() or path.suffix.casefold() == ".md":
        return results_data(run_project(path, library=library))
    text = decode_text(read_bytes(path, name, MAX_DATA_BYTES), name)
    try:
        data = json.loads(text, parse_int=lambda digits: int(digits) if len(digits) < 10 else float(digits))
    except json.JSONDecodeError as error:
        raise InputError(f"this is not a results.json: {error.msg}", Source(name, error.lineno, error.colno)) from None
    except RecursionError:
        data = None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError("this is not a results.json: it has no format", Source(name))
    refuse_other_format(data["format"], FORMAT, "results.json", Source(name))
    for section, valid in (("values", _is_value), ("checks", _is_check), ("schedules", _is_entry)):
        entries = data.setdefault(section, {} if section == "schedules" else None)
        if not isinstance(entries, dict):
            raise InputError(f"this is not a results.json: it has no {section}", Source(name))
        for key, entry in entries.items():
            if not valid(entry):
                raise InputError(f"the entry {key} of {section} is damaged", Source(name))
    if not isinstance(data.setdefault("codes", {}), dict):
        raise InputError("the codes are damaged", Source(name))
    return cast(ResultsData, data)


def _is_entry(entry: Any) -> bool:
    if not isinstance(entry, dict) or not isinstance(uses := entry.get("uses", []), list):
        return False
    return all(isinstance(text, str) for text in (*uses, *(entry.get(key, "") for key in ("source", "via", "formula"))))


def _is_value(entry: Any) -> bool:
    if not _is_entry(entry) or "value" not in entry or not isinstance(entry.setdefault("unit", ""), str):
        return False
    try:
        parse_unit(entry["unit"])
    except InputError:
        return False
    return _is_plain(entry["value"], 12)


def _is_plain(item: Any, depth: int) -> bool:
    if isinstance(item, dict) and item.keys() == {"value", "unit"}:
        return depth > 0 and isinstance(item["value"], int | float | list) and _is_value(item)
    if isinstance(item, list | dict):
        return depth > 0 and all(
            _is_plain(one, depth - 1) for one in (item.values() if isinstance(item, dict) else item)
        )
    return not isinstance(item, float) or math.isfinite(item)


def _is_check(entry: Any) -> bool:
    if not _is_entry(entry) or entry.get("status") not in ("ok", "fail", "known"):
        return False
    return isinstance(entry.setdefault("ratio", None), int | float | None) and _is_plain(entry["ratio"], 0)


def is_number(item: Any) -> bool:
    return isinstance(item, int | float) and not isinstance(item, bool)


def entry_text(entry: Entry, digits: int = 4, shown: int = MAX_SHOWN) -> str:
    """A stored value with its unit."""

    def text(item: Any) -> str:
        if isinstance(item, dict) and item.keys() == {"value", "unit"}:
            return entry_text(cast(Entry, item), digits, shown)
        if isinstance(item, dict):
            return "{" + ", ".join(f"{key} = {text(one)}" for key, one in item.items()) + "}"
        if isinstance(item, list):
            more = f"; ... {len(item):,} in all" if len(item) > shown else ""
            return f"[{'; '.join(map(text, item[:shown]))}{more}]"
        return (
            format_number(item, digits).replace("−", "-") if is_number(item) else json.dumps(item, ensure_ascii=False)
        )

    return with_unit(text(entry["value"]), parse_unit(entry["unit"])).replace("\u00a0", " ")
