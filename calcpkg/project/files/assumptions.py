"""Adds assumptions to the text of project.toml, and takes them out. Every other line stays as it is."""

import json
import re
import tomllib
from collections.abc import Collection, Iterable

from calcpkg.project.files.settings import Assumption

_ENTRY = re.compile(r"\s*\[\[\s*assumptions\s*\]\]")


def with_assumptions(text: str, assumptions: Iterable[Assumption]) -> str:
    """The text with these at its end, each in place of any with its key."""
    added = list(assumptions)
    newline = "\r\n" if "\r\n" in text else "\n"
    entries = [f"\n[[assumptions]]\nkey = {_quoted(one.key)}\nnote = {_quoted(one.note)}\n" for one in added]
    kept = without_assumptions(text, [one.key for one in added])
    return kept.rstrip() + newline + "".join(entries).replace("\n", newline) if added else text


def without_assumptions(text: str, keys: Collection[str]) -> str:
    """The text without the `[[assumptions]]` entries that have these keys. It must be valid TOML."""
    lines = text.splitlines(keepends=True)
    for start in reversed([number for number, line in enumerate(lines) if _ENTRY.match(line)]):
        key, end = _entry(lines, start)
        if key in keys:
            del lines[start - (start > 0 and not lines[start - 1].strip()) : end]
    return "".join(lines)


def _entry(lines: list[str], start: int) -> tuple[str | None, int]:
    """The key of the entry that starts at a line, and the line after its last value. A note may span lines."""
    for end in range(start + 2, len(lines) + 1):
        try:
            entry = tomllib.loads("".join(lines[start:end]))["assumptions"][0]
        except tomllib.TOMLDecodeError:
            continue
        if {"key", "note"} <= entry.keys():
            return str(entry["key"]), end
    return None, start


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
