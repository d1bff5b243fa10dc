"""TOML laid out as a person would type it."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from calcpkg.errors import printable

Plain: TypeAlias = str | int | float | bool | Sequence["Plain"] | Mapping[str, "Plain"]

_WIDEST_ALIGNED = 40


def key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else inline(name)


def inline(value: Plain) -> str:
    """A value on one line."""
    if isinstance(value, str | int | float):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key(name)} = {inline(item)}" for name, item in value.items()) + " }"
    return "[" + ", ".join(map(inline, value)) + "]"


def commented(lines: Iterable[tuple[str, str]]) -> list[str]:
    """Pairs of a line and its comment, with the comments in one column."""
    pairs = list(lines)
    width = max((len(text) for text, _ in pairs if len(text) <= _WIDEST_ALIGNED), default=0)
    return [f"{text:<{width}}  # {printable(comment)}" if comment else text for text, comment in pairs]


def assignments(entries: Iterable[tuple[str, Plain, str]]) -> list[str]:
    """A line for each name, value and comment."""
    return commented((f"{key(name)} = {inline(value)}", comment) for name, value, comment in entries)


def tall_list(name: str, items: Iterable[Plain]) -> list[str]:
    """A list with an item on each line."""
    return [f"{key(name)} = [", *(f"  {inline(item)}," for item in items), "]"]


def aligned_rows(rows: Sequence[Sequence[Plain]]) -> list[str]:
    """The rows of a table that is written as `columns` and `rows`."""
    texts = [[inline(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), _WIDEST_ALIGNED) + 2 for column in zip(*texts, strict=True)]
    cells = ([f"{cell},".ljust(width) for cell, width in zip(row[:-1], widths, strict=False)] for row in texts)
    return [f"  [{''.join(padded)}{row[-1]}]," for padded, row in zip(cells, texts, strict=True)]


def document(*paragraphs: Sequence[str]) -> str:
    """Groups of lines, with an empty line between them."""
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"
