"""Cuts valid TOML into its statements, so that some can be replaced while the rest stay as they were typed."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass

_STRING = r'"""(?:[^\\]|\\[\s\S])*?"{3,5}' + r"|'''[\s\S]*?'{3,5}" + r'|"(?:[^"\\\n]|\\.)*"' + r"|'[^'\n]*'"
_TOKEN = re.compile(rf"{_STRING}|#.*|[][{{}}\n]")
_KEY = re.compile(rf"(?:{_STRING}|[^=])*")


@dataclass(frozen=True)
class Statement:
    """A table's header or a key with its value, with the blank lines and comments above it."""

    path: tuple[str, ...]  # empty for what follows the last statement
    is_header: bool
    above: str
    text: str
    comments: tuple[tuple[int, str], ...]  # those within `text`, each with its line in the file
    line: int  # where `text` starts


def statements(text: str) -> Iterator[Statement]:
    """`text` must end its lines with LF."""
    table: tuple[str, ...] = ()
    above, start, depth, line, comments = "", 0, 0, 1, list[tuple[int, str]]()
    text += "" if text.endswith("\n") or not text else "\n"
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if token[0][0] == "#":
            comments.append((line + text.count("\n", start, token.start()), token[0].rstrip()))
        if token[0] != "\n" or depth:
            continue
        own = text[start : token.end()]
        if own.lstrip()[:1] in ("", "#"):
            above += own
        else:
            is_header = own.lstrip()[0] == "["
            table = _path(own) if is_header else table
            key = () if is_header else _path(f"{_KEY.findall(own)[0]}= 0")
            yield Statement((*table, *key), is_header, above, own, tuple(comments), line)
            above = ""
        start, line, comments = token.end(), line + own.count("\n"), []
    yield Statement((), False, above, "", (), line)


def _path(text: str) -> tuple[str, ...]:
    data, path = tomllib.loads(text), list[str]()
    while isinstance(data, dict) and data:
        key, data = next(iter(data.items()))
        path.append(key)
    return tuple(path)


def spelt(value: object) -> str:
    """A value as TOML."""
    if isinstance(value, list):
        return f"[{', '.join(map(spelt, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{spelt_key(key)} = {spelt(one)}' for key, one in value.items())} }}"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)


def spelt_key(*path: str) -> str:
    return ".".join(key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else spelt(key) for key in path)
