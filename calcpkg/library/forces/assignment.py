"""A schedule gives each member its design by story range. Every member must have both forces and a design."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from calcpkg.errors import InputError, InputErrors, Notice, Source, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.values import Table, take
from calcpkg.library.forces.records import AssignmentRecord
from calcpkg.library.notes import add_note
from calcpkg.library.tables.keys import as_names, filled, find_column, refuse_too_large
from calcpkg.readers.names import encode, folded, listed

MEMBER_COLUMNS = ("pier", "spandrel", "beam", "wall", "column", "member")
_OTHER_RANGE = re.compile(r" ?[-–:~] ?| to ")

Place = tuple[str, int]  # a member's folded name, and its story's position


class _Stories:
    def __init__(self, names: Sequence[str], *, ordered: bool) -> None:
        self.names = list(names)
        self._ordered = ordered
        self._positions = {folded(name): position for position, name in enumerate(names)}
        if len(self._positions) < len(names):
            raise InputError("a story is listed twice in stories")

    def position(self, name: str, source: Source | None) -> int:
        if folded(name) not in self._positions:
            ends = [folded(end) for end in _OTHER_RANGE.split(name)]
            is_range = len(ends) == 2 and all(end in self._positions for end in ends)
            hint = f"write a range as {'..'.join(_OTHER_RANGE.split(name))}" if is_range else ""
            hint = hint or did_you_mean(name, self.names) or f"the stories are {listed(self.names)}"
            raise InputError(f'there is no story "{name}"' + ("" if self._ordered else " with forces"), source, hint)
        return self._positions[folded(name)]

    def between(self, first: str, last: str, source: Source | None) -> range:
        low, high = sorted((self.position(first, source), self.position(last, source)))
        if low != high and not self._ordered:
            hint = 'give assign the stories, lowest first: a list, or etabs(file, "stories")'
            raise InputError(f"the stories between {first} and {last} are not known", source, hint)
        return range(low, high + 1)

    def is_all(self, span: Sequence[str]) -> bool:
        return [folded(text) for text in span] == ["all"] and "all" not in self._positions

    def named(self, text: str, source: Source | None) -> list[int]:
        """The stories of "L1", "L1..L6" or "L1, L3..L6"."""
        if folded(text) in self._positions:
            return [self.position(text, source)]
        ends = [part.replace("…", "..").partition("..") for part in text.split(",")]
        if any(dots and not (first.strip() and last.strip()) for first, dots, last in ends):
            raise InputError(f'"{text}" has a range with one end', source, "name both, as in L1..L6")
        return [at for first, _, last in ends for at in self.between(first.strip(), (last or first).strip(), source)]

    def spelt(self, positions: Sequence[int]) -> str:
        runs = [[at for _, at in run] for _, run in groupby(enumerate(sorted(positions)), lambda p: p[1] - p[0])]
        if not self._ordered:
            return listed(self.names[at] for at in positions)
        return listed("..".join(dict.fromkeys((self.names[run[0]], self.names[run[-1]]))) for run in runs)


def assign_designs(
    forces: Table, schedule: Table, order: Sequence[str] | None, exclude: Sequence[str], context: Context
) -> Table:
    if "step" in forces.columns:
        raise InputError("these forces are load cases, not yet combined", hint="pass them through combine first")
    member, story = find_column(forces, *MEMBER_COLUMNS), find_column(forces, "story")
    if not (member and story and (scheduled := find_column(schedule, member, *MEMBER_COLUMNS, "name"))):
        raise InputError(f"the forces need a story column, and both tables one of: {', '.join(MEMBER_COLUMNS)}")
    member_codes, members = encode(as_names(filled(forces, member)))
    story_codes, story_names = encode(as_names(filled(forces, story)))
    stories = _Stories(story_names if order is None else order, ordered=order is not None)
    levels = np.array([stories.position(name, forces.source) for name in story_names], dtype=np.intp)[story_codes]
    places, place_of_row = np.unique(levels * len(members) + member_codes, return_inverse=True)
    loaded = [(folded(members[code % len(members)]), code // len(members)) for code in places.tolist()]
    spellings = {folded(name): name for name in members}
    designs, ranges = _designs(schedule, scheduled, stories, loaded, spellings)
    excluded = _excluded(exclude, {*loaded, *designs}, stories, spellings)
    _require_both(
        set(loaded) - excluded,
        {p: row for p, row in designs.items() if p not in excluded},
        schedule,
        stories,
        spellings,
    )
    _note_excluded(exclude, forces.source, context)
    design_rows = np.array([-1 if place in excluded else designs[place] for place in loaded], dtype=np.intp)
    rows = np.argsort(place_of_row, kind="stable")
    rows = rows[design_rows[place_of_row[rows]] >= 0]
    if not len(rows):
        raise InputError("no member is left to check")
    added = {name: column for name, column in schedule.columns.items() if name not in (scheduled, *ranges)}
    if clash := [name for name in added if name in forces.columns]:
        raise InputError(f"both the forces and the schedule have a column {clash[0]}", schedule.source, "rename one")
    refuse_too_large(len(rows), len(forces.columns) + len(added), "the table of members")
    result, picked = forces.take(rows), design_rows[place_of_row[rows]]
    if result.lines is None and schedule.lines is not None:
        # Combined forces are whole and come from many rows. An error in a member is then one in its design.
        result = replace(result, source=schedule.source, lines=schedule.lines[picked])
    result = replace(result, columns={**result.columns, **{name: take(c, picked) for name, c in added.items()}})
    left_out = frozenset((folded(stories.names[level]), name) for name, level in excluded)
    context.records.append(AssignmentRecord(result, left_out, tuple(order or ())))
    return result


def excluded_places(
    exclude: Sequence[str], members: Sequence[tuple[str, str]], order: Sequence[str], context: Context
) -> set[tuple[str, str]]:
    """Those `members`, each a story and a name, that `exclude` names. They are listed as not checked."""
    stories = _Stories(order, ordered=True)
    places = {(folded(name), stories.position(story, None)): (story, name) for story, name in members}
    found = _excluded(exclude, set(places), stories, {folded(name): name for _, name in members})
    _note_excluded(exclude, None, context)
    return {places[place] for place in found}


def named_stories(ranges: Sequence[str], order: Sequence[str]) -> set[str]:
    """The stories of texts such as "L1" and "L3..L6". `order` has all stories from the lowest up."""
    stories = _Stories(order, ordered=True)
    return {order[level] for text in ranges for level in stories.named(text, None)}


def _note_excluded(exclude: Sequence[str], source: Source | None, context: Context) -> None:
    if exclude:
        add_note(context, f"Excluded by name, and not checked: {listed(exclude, None)}.", source)
        context.unchecked.append(Notice(f"The members that are excluded by name: {listed(exclude, None)}.", source))


def schedule_rows(
    schedule: Table, kind: str, order: Sequence[str], members: Sequence[tuple[str, str]]
) -> tuple[dict[tuple[str, str], int], list[str]]:
    """The schedule's row for those `members` that it has, and the columns that named them.

    `members` are pairs of a story and a name, and `order` has the stories from the lowest up.
    """
    if not (column := find_column(schedule, kind, *MEMBER_COLUMNS, "name")):
        raise InputError(f"the schedule needs a column {kind}", schedule.source)
    stories = _Stories(order, ordered=True)
    places = {(folded(name), stories.position(story, None)): (story, name) for story, name in members}
    names = list(dict.fromkeys(name for _, name in members))
    spellings = {folded(name): name for name in names}
    designs, ranges = _designs(schedule, column, stories, list(places), spellings)
    for (key, level), row in designs.items():
        if (key, level) not in places:
            message = f'the building has no {kind} "{spellings[key]}" in story {order[level]}'
            hint = "" if spellings[key] in names else did_you_mean(spellings[key], names)
            raise InputError(message, schedule.row_source(row), hint)
    return {places[place]: row for place, row in designs.items()}, [column, *ranges]


def _designs(
    schedule: Table, member: str, stories: _Stories, loaded: Sequence[Place], spellings: dict[str, str]
) -> tuple[dict[Place, int], list[str]]:
    """The schedule's row for each member and story, and the columns that gave the stories."""
    ends = [find_column(schedule, f"{end}_story", end) for end in ("from", "to")]
    ranges = [name for name in (*ends, find_column(schedule, "stories", "story")) if name]
    if ranges not in ([], ends) and (any(ends) or len(ranges) > 1):
        raise InputError("a schedule has from_story and to_story, or else stories", schedule.source)
    texts = [as_names(filled(schedule, name)) for name in ranges]
    with_forces: dict[str, list[int]] = {}
    for name, level in loaded:
        with_forces.setdefault(name, []).append(level)
    designs: dict[Place, int] = {}
    cells = as_names(filled(schedule, member))
    named = [[cell] if folded(cell) in with_forces else str(cell).split(",") for cell in cells]
    others = sorted(with_forces.keys() - {folded(name) for names in named for name in names})
    for row, names in enumerate(named):
        source, span = schedule.row_source(row), [str(column[row]) for column in texts]
        is_rest = names == ["*"] and "*" not in with_forces  # every member that no other row names
        for name in others if is_rest else names:
            spellings.setdefault(key := folded(name), name.strip())
            if span and not stories.is_all(span):
                levels = stories.between(span[0], span[1], source) if span[1:] else stories.named(span[0], source)
            else:
                levels = with_forces.get(key, [0])
            for level in set(levels).intersection(with_forces[key]) if is_rest else levels:
                if designs.setdefault((key, level), row) != row:
                    other = schedule.row_source(designs[key, level])
                    message = f"{spellings[key]} has two designs at {stories.names[level]}"
                    raise InputError(message, source, f"the other is at {other}" if other else "")
        refuse_too_large(len(designs), 60, "the schedule")
    return designs, ranges


def _excluded(exclude: Sequence[str], known: set[Place], stories: _Stories, spellings: dict[str, str]) -> set[Place]:
    excluded: set[Place] = set()
    for entry in exclude:
        name, _, where = (entry, "", "") if folded(entry) in spellings else entry.partition(" at ")
        levels = stories.named(where, None) if where else range(len(stories.names))
        if not (found := known.intersection((folded(name), level) for level in levels)):
            hint = did_you_mean(name, spellings.values()) if folded(name) not in spellings else ""
            raise InputError(f'exclude names "{entry}", which has neither forces nor a design', hint=hint)
        excluded |= found
    return excluded


def _require_both(
    loaded: set[Place], designs: dict[Place, int], schedule: Table, stories: _Stories, spellings: dict[str, str]
) -> None:
    errors = []
    for places, lack, cure in (
        (loaded - designs.keys(), "has forces but no design", "add it to the schedule"),
        (designs.keys() - loaded, "has a design but no forces", "export its forces"),
    ):
        for key, group in groupby(sorted(places), lambda place: place[0]):
            levels = [level for _, level in group]
            row = designs.get((key, levels[0]))
            entry = f"{spellings[key]} at {stories.spelt(levels)}"
            hint = f'{cure}, or leave it out by name: exclude=["{entry}"]'
            errors.append(
                InputError(f"{entry} {lack}", schedule.source if row is None else schedule.row_source(row), hint)
            )
    if errors:
        raise InputErrors(errors)
