"""Writes designs into the text of a schedule's file.

The schedule and the marks that it no longer names are replaced, and every other line stays. A comment on a row or a
mark that goes is moved to the one that takes over its first member.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby

from calcpkg.design.keys import CONTINUITY, DESIGNED, Keys, Member
from calcpkg.design.schedule_file import MARK, ScheduleFile, data_at
from calcpkg.design.toml_text import Statement, spelt, spelt_key, statements
from calcpkg.readers.toml import TomlFile

PLACEHOLDER = "placeholder"  # how the marks of an import begin, whose bars nobody has chosen


@dataclass
class _Row:
    members: list[Member]
    cells: dict[str, object]  # all of them, in their order
    comments: list[str] = field(default_factory=list)
    trailing: str = ""


def with_designs(toml: TomlFile, schedule: ScheduleFile, designs: Mapping[Member, Keys], stories: Sequence[str]) -> str:
    """The file's text with a row for each of `designs`, which run from the lowest story up."""
    location, parts = schedule.location, list(statements(toml.text))
    taken = set(data_at(toml.data, location.path[:-1]) or ())
    cells, marks = _marked(schedule, designs, taken)
    rows = _rows(schedule, cells, stories)
    gone = {(*location.path[:-1], name): name for name in schedule.marks if name not in marks}
    own = [part for part in parts if part.path[: len(location.path)] == location.path]
    heading = _place_comments(own, schedule, rows)
    remarks: dict[str, list[str]] = {}
    for path, name in gone.items():
        first = next((member for row in schedule.rows if row.mark == name for member in row.members), None)
        heir = str(cells.get(first, {}).get(MARK, "")) if first else ""
        found = [text for part in parts if part.path[: len(path)] == path for text in _comments(part)]
        (remarks.setdefault(heir, []) if heir in marks.keys() - schedule.marks.keys() else heading).extend(found)
    table = _lines(heading) + (_as_entries if schedule.as_entries else _as_rows)(spelt_key(*location.path), rows)
    added = "".join(
        f"\n{_lines(remarks.get(name, []))}[{spelt_key(*location.path[:-1], name)}]\n{_pairs(keys)}"
        for name, keys in marks.items()
        if name not in schedule.marks
    )
    kept = [part for part in parts if part not in own and not any(part.path[: len(path)] == path for path in gone)]
    # A header may only stand where another does, or it would take the keys below it.
    at = next((one.line for one in kept if one.is_header and own and one.line > own[0].line), parts[-1].line + 1)
    before = "".join(part.above + part.text for part in kept if part.line < at)
    after = "".join(part.above + part.text for part in kept if part.line >= at)
    above = own[0].above if own else "\n" * bool(before.strip())
    return before + above + table + added + ("\n" if after and not after.startswith("\n") else "") + after


def _marked(
    schedule: ScheduleFile, designs: Mapping[Member, Keys], taken: set[str]
) -> tuple[dict[Member, dict[str, object]], dict[str, Keys]]:
    """The cells of each member's row, and the marks that they name. A member that is unchanged keeps both."""
    old, old_rows = schedule.designs(), {member: row for row in schedule.rows for member in row.members}
    fresh = (name for n in count(1) if (name := f"{'W' if schedule.kind == 'pier' else 'B'}{n}") not in taken)
    known = {name: keys for name, keys in schedule.marks.items() if not name.startswith(PLACEHOLDER)}
    cells, marks = {}, dict[str, Keys]()
    for member, keys in designs.items():
        if keys == old.get(member):
            row = old_rows[member]
            cells[member] = {MARK: row.mark, **row.cells} if row.mark else dict(row.cells)
            marks |= {row.mark: schedule.marks[row.mark]} if row.mark else {}
        elif schedule.location.has_marks:
            bars = {key: keys[key] for key in DESIGNED[schedule.kind] if key in keys and key not in CONTINUITY}
            name = next((name for name, one in known.items() if one == bars), None) or next(fresh)
            known[name] = marks[name] = bars
            cells[member] = {MARK: name, **{key: one for key, one in keys.items() if key not in bars}}
        else:
            cells[member] = dict(keys)
    return cells, marks


def _rows(schedule: ScheduleFile, cells: Mapping[Member, dict[str, object]], stories: Sequence[str]) -> list[_Row]:
    """One for each run of stories, shared by the members that have the same run."""
    levels = {story: number for number, story in enumerate(stories)}
    by_name: dict[str, list[Member]] = {}
    for member in cells:
        by_name.setdefault(member.name, []).append(member)
    rows: dict[object, _Row] = {}
    for name, members in by_name.items():
        for _, pairs in groupby(enumerate(members), lambda pair: (levels[pair[1].story] - pair[0], cells[pair[1]])):
            for run in _spellable([member for _, member in pairs]):
                span, own = "..".join(dict.fromkeys((run[0].story, run[-1].story))), cells[run[0]]
                key = span, spelt(dict(sorted(own.items()))), name * ("," in name)
                row = rows.setdefault(key, _Row([], {"stories": span, schedule.kind: "", **own}))
                row.members += run
                row.cells[schedule.kind] = ", ".join(dict.fromkeys(member.name for member in row.members))
    order = {name: number for number, name in enumerate(by_name)}
    return sorted(rows.values(), key=lambda row: (order[row.members[0].name], levels[row.members[0].story]))


def _spellable(run: list[Member]) -> list[list[Member]]:
    """A range cannot start or end at a story whose name has a comma or two dots."""
    is_plain = not any(mark in member.story for member in (run[0], run[-1]) for mark in (",", "..", "…"))
    return [run] if is_plain else [[member] for member in run]


def _comments(part: Statement) -> Iterator[str]:
    yield from (line.strip() for line in part.above.split("\n") if line.strip())
    yield from (text for _, text in part.comments)


def _place_comments(parts: Sequence[Statement], schedule: ScheduleFile, rows: Sequence[_Row]) -> list[str]:
    """Gives the comments of the old rows to the new ones, and returns those that belong to no row."""
    heirs = {member: row for row in rows for member in row.members}
    heading: list[str] = []
    for number, part in enumerate(parts):
        above = [(part.line, text.strip(), False) for text in part.above.split("\n") if number and text.strip()]
        lines = part.text.split("\n")
        within = [(line, text, not lines[line - part.line].lstrip().startswith("#")) for line, text in part.comments]
        for line, text, trails in (*above, *within):
            if part.path[-1] == "rows" and not trails and line > part.line:
                old = next((row for row in schedule.rows if row.line >= line), None)
            else:
                old = next((row for row in reversed(schedule.rows) if row.line <= line), None)
            if not (old and old.members and (heir := heirs.get(old.members[0]))):
                heading.append(text)
            elif trails and not heir.trailing:
                heir.trailing = f"  {text}"
            else:
                heir.comments.append(text)
    return heading


def _lines(comments: Sequence[str], indent: str = "") -> str:
    return "".join(f"{indent}{text}\n" for text in comments)


def _pairs(keys: Keys) -> str:
    return "".join(f"{spelt_key(key)} = {spelt(value)}\n" for key, value in keys.items())


def _as_entries(header: str, rows: Sequence[_Row]) -> str:
    return "\n".join(f"{_lines(row.comments)}[[{header}]]{row.trailing}\n{_pairs(row.cells)}" for row in rows)


def _as_rows(header: str, rows: Sequence[_Row]) -> str:
    columns = list(dict.fromkeys(key for row in rows for key in row.cells)) or ["stories"]
    columns.sort(key=lambda key: 0 if key in ("stories", "pier", "spandrel") else 1 if key == MARK else 2)
    texts = [[spelt(row.cells.get(key, "")) + "," for key in columns] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    lines = (" ".join(map(str.ljust, own, widths)).rstrip()[:-1] for own in texts)
    body = "".join(
        f"{_lines(row.comments, '  ')}  [{line}],{row.trailing}\n" for row, line in zip(rows, lines, strict=True)
    )
    return f"[{header}]\ncolumns = {spelt(columns)}\nrows = [\n{body}]\n"
