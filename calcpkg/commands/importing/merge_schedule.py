"""Brings a schedule up to date member by member. Bars that the engineer or `calcpkg design` chose are never changed."""

import re
import tomllib
from collections.abc import Iterator, Mapping, MutableSequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import tomlkit

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.schedules import Reinforcement, ScheduleDraft, mark_lines
from calcpkg.commands.importing.story_order import Place, StoryOrder
from calcpkg.errors import InputError, Source
from calcpkg.readers.names import folded

Row = dict[str, Any]  # the cells that are filled, by their headings

_IMPORTED_MARK = re.compile(r"(placeholder|etabs)_[0-9]+")


@dataclass
class ScheduleMerge:
    draft: ScheduleDraft
    old_order: StoryOrder
    undesigned: set[Place] = field(default_factory=set)  # the members that end with the import's bars
    conflicts: dict[str, Any] = field(default_factory=dict)  # the export's f_c, by the member that did not take it
    _marks: dict[str, Any] = field(default_factory=dict)

    def text(self, base: str, edited: str) -> str:
        before, data = tomllib.loads(base), tomllib.loads(edited)
        self._marks = {name: table for name, table in data.items() if name != "schedule"}
        known = {name for _, name in self.draft.members} | {row[self.draft.kind] for row in self._rows(before)}
        written = {
            place: (before[row["bars"]], row.get("f_c", ""))
            for row in self._rows(before)
            for place in self._places(row, self.old_order, known)
        }
        replacements = []
        covered: set[Place] = set()
        for row in self._rows(data):
            places = self._places(row, self.old_order, known, written)
            cells = {place: self._updated(place, row, written.get(place)) for place in places}
            covered |= cells.keys()
            same = set(places) == set(self._places(row, self.draft.order, known, self.draft.members))
            replacements.append([row] if same and all(one == row for one in cells.values()) else self._regrouped(cells))
        came = self.draft.members.keys() - covered
        self.undesigned |= came
        kind = self.draft.kind
        added = [{"stories": stories, kind: name} | self._cells(own) for stories, name, own in self.draft.runs(came)]
        return self._rewritten(edited, data, replacements, added)

    def _rows(self, data: Mapping[str, Any]) -> list[Row]:
        schedule = data.get("schedule", [])
        try:
            if isinstance(schedule, dict):
                schedule = [dict(zip(schedule["columns"], row, strict=True)) for row in schedule["rows"]]
            rows = [{key: cell for key, cell in row.items() if cell != ""} for row in schedule]
        except (KeyError, TypeError, ValueError, AttributeError):
            rows = [{}]
        if not all(self.draft.kind in row and not row.keys() & {"from_story", "story"} for row in rows):
            message = f"the schedule cannot be updated unless each row has the columns stories and {self.draft.kind}"
            raise InputError(message, Source(self.draft.file), "mend it, or delete the file to get a new one")
        return rows

    def _places(
        self, row: Row, order: StoryOrder, known: set[str], present: Mapping[Place, object] | None = None
    ) -> list[Place]:
        """A row for all stories serves those of `present`."""
        spellings = {folded(name): name for name in known}
        cell, span = str(row[self.draft.kind]), row.get("stories", "all")
        names = [spellings.get(folded(name), name.strip()) for name in ([cell] if cell in known else cell.split(","))]
        if (stories := order.named(span)) is None and order is self.old_order:
            raise InputError(
                f"there are no stories {span}", Source(self.draft.file), "correct that row, and import again"
            )
        places = [(story, name) for name in names for story in stories or ()]
        return [place for place in places if place in (present or ())] if order.is_all(span) else places

    def _updated(self, place: Place, row: Row, written: tuple[Any, str] | None) -> Row | None:
        """The cells that a member needs, or None if it went."""
        if (fresh := self.draft.members.get(place)) is None:
            return None if written or place[0] not in self.draft.order.names else row
        bars, f_c = written or (None, "")
        mark = self._marks.get(str(row.get("bars")), {})
        updated = dict(row)
        if mark == bars and row.keys() <= {"stories", self.draft.kind, "bars", "f_c", "note"}:
            self.undesigned.add(place)
            updated["bars"] = row["bars"] if mark == fresh.bars else self._mark(fresh)
        own = [value for key, value in (mark | row).items() if key.replace("'", "").split(" ")[0] == "f_c"]
        if fresh.f_c != f_c and own != [fresh.f_c] * bool(fresh.f_c):
            if own == [f_c] * bool(f_c) and "f_c" not in mark:
                updated = {key: cell for key, cell in (updated | {"f_c": fresh.f_c}).items() if cell != ""}
            else:
                self.conflicts[f"f_c of {place[1]} at {place[0]}"] = fresh.f_c or "that of materials.toml"
        return updated

    def _regrouped(self, cells: Mapping[Place, Row | None]) -> list[Row]:
        by_name: dict[str, dict[str, Row]] = {}
        for (story, name), row in cells.items():
            if row is not None:
                by_name.setdefault(name, {})[story] = row
        return [
            row | {"stories": stories, self.draft.kind: name}
            for name, by_story in by_name.items()
            for stories, row in self.draft.order.runs(by_story)
        ]

    def _cells(self, fresh: Reinforcement) -> Row:
        return {"bars": self._mark(fresh)} | ({"f_c": fresh.f_c} if fresh.f_c else {})

    def _mark(self, fresh: Reinforcement) -> str:
        """The name of a table with these bars, which is added if there is none."""
        names: Iterator[str] = (f"{fresh.origin}_{number}" for number in count(1))
        return next(name for name in names if self._marks.setdefault(name, fresh.bars) == fresh.bars)

    def _rewritten(self, edited: str, data: Mapping[str, Any], replacements: list[list[Row]], added: list[Row]) -> str:
        old_rows, new_rows = self._rows(data), [*(row for rows in replacements for row in rows), *added]
        if new_rows == old_rows:
            return edited
        document: Any = tomlkit.parse(
            edited if "schedule" in data else f"{edited}\n[schedule]\ncolumns = []\nrows = []\n"
        )
        is_short = not isinstance(data.get("schedule"), list)
        target: MutableSequence[Any] = document["schedule"]["rows"] if is_short else document["schedule"]
        columns = _widen(document["schedule"], new_rows) if is_short else None

        def item(row: Row) -> Any:
            return row if columns is None else tomlkit.value(toml_text.inline([row.get(key, "") for key in columns]))

        for index, rows in reversed(list(enumerate(replacements))):
            if not rows:
                del target[index]
            elif rows != [old_rows[index]]:
                target[index] = item(rows[0])
                for row in reversed(rows[1:]):
                    target.insert(index + 1, item(row))
        target.extend(map(item, added))
        if columns:
            _allow_empty_cells(document["schedule"], columns, new_rows)
        used = {row.get("bars") for row in new_rows}
        for name in {row.get("bars") for row in old_rows} - used:
            if _IMPORTED_MARK.fullmatch(str(name)) and name in data:
                del document[name]
        marks = [mark_lines(name, bars) for name, bars in self._marks.items() if name not in data and name in used]
        return toml_text.document([tomlkit.dumps(document).rstrip("\n")], *marks)


def _widen(schedule: Any, rows: list[Row]) -> list[str]:
    """Gives the schedule every column that the rows need, and returns the headings as the rows have them."""
    for heading in dict.fromkeys(key for row in rows for key in row):
        if heading not in schedule["columns"]:
            schedule["columns"].append(heading)
            for row in schedule["rows"]:
                row.append("")
    return list(schedule["columns"].unwrap())


def _allow_empty_cells(schedule: Any, columns: list[str], rows: list[Row]) -> None:
    """Among whole numbers "" would make a column of names, unless the heading says that they are numbers."""
    for index, heading in enumerate(columns):
        cells = [row[heading] for row in rows if heading in row]
        if (
            0 < len(cells) < len(rows)
            and not heading.endswith("]")
            and all(type(cell) in (int, float) for cell in cells)
        ):
            schedule["columns"][index] = f"{heading} []"
