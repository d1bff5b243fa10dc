"""A cache by content for what is slow to make: figures, drawings and fonts.

It lies in the user's cache folder, never in a project, where a stranger could have filled it.
"""

import hashlib
import os
import secrets
import weakref
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

import numpy as np

from calcpkg.errors import Source
from calcpkg.language.values import ObjectValue, Record
from calcpkg.resources import PACKAGE
from calcpkg.units.quantity import Quantity

MAX_ENTRIES = 600
_LIBRARIES = ("matplotlib", "ezdxf", "fontTools", "numpy", "scipy", "shapely", "ziamath")
_DIGEST = hashlib.sha256().digest_size
_PLAIN = (str, float, int, type(None), bytes, complex, Enum, range, np.generic, Fraction)
_Seen: TypeAlias = dict[int, tuple[int, object]]
_Digests: TypeAlias = dict[int, bytes]  # by the id of a living object


class _OpaqueError(Exception):
    """An object whose content cannot be told."""


class Cache:
    """The cache folder, with what was read or made lately also held in memory. `watch` keeps one between builds."""

    def __init__(self) -> None:
        self._memory: dict[str, bytes] = {}
        self._digests: _Digests = {}

    def key(self, *things: object) -> str | None:
        """A name for `things` as this program treats them, or None if their content cannot be told."""
        try:
            return _digest([_program(), *things], {}, self._digests).hex()
        except (_OpaqueError, RecursionError):
            return None

    def recall(self, key: str | None) -> bytes | None:
        """What was remembered under `key`, unless it is gone or damaged."""
        if key is None:
            return None
        if key not in self._memory and (folder := _folder()):
            with suppress(OSError):
                stored = (folder / key).read_bytes()
                if _seal(key, stored[_DIGEST:]) == stored[:_DIGEST]:
                    self._hold(key, stored[_DIGEST:])
                    (folder / key).touch()
        return self._memory.get(key)

    def remember(self, key: str | None, data: bytes) -> None:
        """Keep `data`. A cache that cannot be written only costs time."""
        if key is None:
            return
        self._hold(key, data)
        if folder := _folder():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True, mode=0o700)
                draft = folder / secrets.token_hex(32)
                draft.write_bytes(_seal(key, data) + data)
                draft.replace(folder / key)
                entries = list(folder.glob("[0-9a-f]" * 64))
                if len(entries) > MAX_ENTRIES:
                    for old in sorted(entries, key=lambda path: path.stat().st_mtime)[: MAX_ENTRIES // 4]:
                        old.unlink()

    def _hold(self, key: str, data: bytes) -> None:
        if len(self._memory) >= MAX_ENTRIES:
            del self._memory[next(iter(self._memory))]
        self._memory[key] = data


def _seal(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + data).digest()


def _folder() -> Path | None:
    if (chosen := os.environ.get("CALCPKG_CACHE")) is not None:
        return Path(chosen) / "report" if chosen else None
    with suppress(RuntimeError):  # no home folder
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        return Path(base) / "calcpkg" / "report"
    return None


@cache
def _program() -> bytes:
    """Changes with any edit or upgrade of the code that draws."""
    files = sorted(PACKAGE.rglob("*.py"))
    files += [Path(spec.origin) for spec in map(find_spec, _LIBRARIES) if spec and spec.origin]
    stamps = [(str(file), (stat := file.stat()).st_size, stat.st_mtime_ns) for file in files]
    return hashlib.sha256(repr(stamps).encode()).digest()


def _digest(things: Iterable[object], seen: _Seen, digests: _Digests) -> bytes:
    pieces: list[bytes] = []
    for thing in things:
        _add_content(thing, seen, digests, pieces)
    return hashlib.sha256(np.array([len(pieces), *map(len, pieces)]).tobytes() + b"".join(pieces)).digest()


def _add_content(thing: object, seen: _Seen, digests: _Digests, pieces: list[bytes]) -> None:
    pieces.append(type(thing).__name__.encode())
    if isinstance(thing, _PLAIN):
        pieces.append(repr(thing).encode())
    elif isinstance(thing, Quantity) and not thing.is_vector:  # the most common, so in one piece
        pieces.append(repr((thing.si, thing.dimension, thing.unit, thing.digits, thing.decimals)).encode())
    elif isinstance(thing, Source):
        return  # a line that only moved draws the same
    elif isinstance(thing, np.ndarray) and thing.dtype != object:
        pieces.append(f"{thing.dtype.str}{thing.shape}".encode() + thing.tobytes())
    elif id(thing) in seen:
        pieces.append(str(seen[id(thing)][0]).encode())
    elif isinstance(thing, ObjectValue) and not isinstance(thing, Record):
        pieces.append(_digest_of(thing, digests))
    else:
        seen[id(thing)] = len(seen), thing  # held, so that its id is not used again
        members = _members(thing)
        pieces.append(str(len(members)).encode())
        for member in members:
            _add_content(member, seen, digests, pieces)


def _digest_of(thing: ObjectValue, digests: _Digests) -> bytes:
    """A section or a building serves many figures, and in `watch` many builds."""
    if id(thing) not in digests:
        digests[id(thing)] = _digest(_members(thing), {id(thing): (0, thing)}, digests)
        weakref.finalize(thing, digests.pop, id(thing))
    return digests[id(thing)]


def _members(thing: object) -> list[object]:
    if isinstance(thing, np.ndarray):
        return [repr(thing.shape), *thing.ravel().tolist()]
    if isinstance(thing, Mapping):
        return [member for pair in thing.items() for member in pair]
    if isinstance(thing, list | tuple):
        return list(thing)
    if isinstance(thing, set | frozenset):
        return sorted(thing, key=repr)
    if is_dataclass(thing):
        # A field that is not compared follows from the others, or serves only errors.
        return [getattr(thing, field.name) for field in fields(thing) if field.compare]
    if type(thing).__module__.startswith("scipy.sparse") and hasattr(thing, "tocoo"):
        entries = thing.tocoo()
        return [entries.shape, entries.row, entries.col, entries.data]
    if type(thing).__module__.startswith("calcpkg.") and hasattr(thing, "__dict__") and not callable(thing):
        return _members(vars(thing))
    raise _OpaqueError
