"""The table [design] of project.toml: the sizes and spacings to choose from, and what is locked."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

from calcpkg.design.keys import DESIGNED, Member, meters
from calcpkg.errors import InputError, InputErrors, Source, did_you_mean
from calcpkg.library.context import ProjectContext
from calcpkg.readers.toml import TomlFile
from calcpkg.structure.bars import Bar

_T = TypeVar("_T")

_US: Mapping[str, Sequence[object]] = {
    "web_bars": ["#4", "#5", "#6", "#7", "#8", "#9"],
    "boundary_bars": ["#5", "#6", "#8", "#9", "#10", "#11"],
    "beam_bars": ["#5", "#6", "#7", "#8", "#9", "#10", "#11"],
    "hoops": ["#3", "#4", "#5"],
    "spacings": [f"{n} in" for n in (4, 5, 6, 8, 10, 12, 15, 18)],
    "hoop_spacings": [f"{n} in" for n in (3, 4, 5, 6, 8, 12, 16)],
    "zone_lengths": [f"{n} in" for n in (12, 18, 24, 30, 36, 42, 48, 60, 72, 84, 96, 120, 144, 180)],
}
_METRIC: Mapping[str, Sequence[object]] = {
    "web_bars": ["D10", "D12", "D16", "D20", "D25", "D28"],
    "boundary_bars": ["D16", "D20", "D25", "D28", "D32", "D36"],
    "beam_bars": ["D12", "D16", "D20", "D25", "D28", "D32", "D36"],
    "hoops": ["D10", "D12", "D16"],
    "spacings": [f"{n} mm" for n in (100, 125, 150, 200, 250, 300, 375, 450)],
    "hoop_spacings": [f"{n} mm" for n in (50, 75, 100, 125, 150, 200, 300, 400)],
    "zone_lengths": [f"{50 * n} mm" for n in (6, 9, 12, 15, 18, 21, 24, 30, 36, 42, 48, 60, 72, 90)],
}
_MOST_CHOICES = 16  # in one list, since the search holds their combinations in memory
_LOCK = re.compile(r"(?:(?P<key>\w+) of )?(?P<name>.+?)(?: at (?P<stories>.+))?")


@dataclass(frozen=True)
class Lock:
    """An entry of `lock`. An empty key locks the whole member, and an empty name or `stories` means all."""

    key: str
    name: str
    stories: str
    source: Source


@dataclass(frozen=True)
class Preferences:
    """Sizes run from small to large. Each maps to its spelling in a schedule, and lengths are in meters."""

    web_bars: Mapping[Bar, str]
    boundary_bars: Mapping[Bar, str]
    beam_bars: Mapping[Bar, str]
    hoops: Mapping[Bar, str]
    spacings: Mapping[float, str]
    hoop_spacings: Mapping[float, str]
    zone_lengths: Mapping[float, str]
    beams: tuple[str, ...]  # "diagonal", "frame" or both
    splice: str
    max_zone_ratio: float
    run: int  # stories
    alike_within: float
    lock: tuple[Lock, ...]


def read_preferences(toml: TomlFile, context: ProjectContext, members: Sequence[Member]) -> Preferences:
    """Raises InputError with every fault of the table."""
    table, errors = toml.data.get("design", {}), list[InputError]()
    if not isinstance(table, dict):
        raise InputError("design must be a table, written [design]", toml.source("design"))
    known = [one.name for one in fields(Preferences)]
    for key in (key for key in table if key not in known):
        hint = did_you_mean(key, known) or f"the keys here are {', '.join(known)}"
        errors.append(InputError(f"unknown key {key}", toml.key_source("design", key), hint))
    defaults = {**(_METRIC if is_metric(context) else _US), "beams": ["diagonal", "frame"], "lock": []}

    def items(key: str, read: Callable[[object, Source], _T]) -> dict[_T, str]:
        given, found = table.get(key, defaults[key]), {}
        if not isinstance(given, list) or (key != "lock" and not 1 <= len(given) <= _MOST_CHOICES):
            size = "" if key == "lock" else f" of 1 to {_MOST_CHOICES} choices"
            errors.append(InputError(f"{key} must be a list{size}, in square brackets", toml.source("design", key)))
            return {}
        for number, item in enumerate(given):
            try:
                found[read(item, toml.source("design", key, number))] = str(item)
            except InputError as error:
                errors.append(error.at(toml.source("design", key, number)))
        return found

    def bars(key: str) -> dict[Bar, str]:
        return dict(sorted(items(key, lambda size, _: context.bar(str(size))).items(), key=lambda one: one[0].area))

    def lengths(key: str) -> dict[float, str]:
        return dict(sorted(items(key, lambda length, _: meters(length)).items()))

    def single(key: str, default: _T, holds: Callable[[_T], bool], what: str) -> _T:
        value = table.get(key, default)
        if type(value) not in ((int, float) if isinstance(default, float) else (type(default),)) or not holds(value):
            errors.append(InputError(f"{key} must be {what}", toml.source("design", key)))
        return value

    names = {member.name for member in members}
    preferences = Preferences(
        web_bars=bars("web_bars"),
        boundary_bars=bars("boundary_bars"),
        beam_bars=bars("beam_bars"),
        hoops=bars("hoops"),
        spacings=lengths("spacings"),
        hoop_spacings=lengths("hoop_spacings"),
        zone_lengths=lengths("zone_lengths"),
        beams=tuple(items("beams", _beam_kind)),
        splice=single("splice", "lap", lambda one: one in ("lap", "mechanical"), '"lap" or "mechanical"'),
        max_zone_ratio=single("max_zone_ratio", 0.04, lambda one: 0.005 <= one <= 0.08, "from 0.005 to 0.08"),
        run=single("run", 3, lambda one: one >= 1, "a whole number of stories, 1 or more"),
        alike_within=single("alike_within", 0.2, lambda one: 0 <= one <= 1, "a number from 0 to 1"),
        lock=tuple(items("lock", lambda text, source: _lock(str(text).strip(), source, names))),
    )
    if errors:
        raise InputErrors(errors)
    return preferences


def is_metric(context: ProjectContext) -> bool:
    return context.metric or context.style.system == "SI"


def _beam_kind(kind: object, _: Source) -> str:
    if kind not in ("diagonal", "frame"):
        raise InputError('a kind of beam is "diagonal" or "frame"')
    return str(kind)


def _lock(text: str, source: Source, names: set[str]) -> Lock:
    """ "P1", "P1 at L1..L3", "hoop", "hoop at L1" or "hoop of P1 at L1..L3"."""
    keys = {key for own in DESIGNED.values() for key in own}
    if text in names:
        return Lock("", text, "", source)
    if not (match := _LOCK.fullmatch(text)):
        raise InputError("this lock names nothing", hint='write one like "P1", "P1 at L1..L3" or "hoop of P1"')
    key, name, stories = (match[part] or "" for part in ("key", "name", "stories"))
    if not key and name in keys and name not in names:
        key, name = name, ""
    if key and key not in keys:
        raise InputError(f"{key} is no key that design chooses", hint=did_you_mean(key, keys))
    if name and name not in names:
        raise InputError(f'there is no member or key "{name}" to lock', hint=did_you_mean(name, names | keys))
    return Lock(key, name, stories, source)
