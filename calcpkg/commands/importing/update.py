"""Merges a draft into the project that an earlier import made."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.draft import Draft
from calcpkg.commands.importing.guesses import Guess, literal
from calcpkg.commands.importing.merge_schedule import ScheduleMerge
from calcpkg.commands.importing.merge_text import merge_lines
from calcpkg.commands.importing.merge_toml import TomlMerge
from calcpkg.commands.importing.record import ImportRecord
from calcpkg.commands.importing.schedules import ScheduleDraft
from calcpkg.commands.importing.story_order import StoryOrder
from calcpkg.errors import InputError, Source
from calcpkg.project.files.assumptions import with_assumptions, without_assumptions
from calcpkg.project.files.folder import Folder
from calcpkg.readers.names import listed
from calcpkg.readers.toml import parse_toml

_CONFLICT = "import."  # the start of the key of an assumption that stays until the engineer deletes it
_LONGEST_VALUE = 120


@dataclass
class ProjectUpdate:
    """Makes the text of each file. A first import is an update of nothing."""

    draft: Draft
    folder: Folder
    last: ImportRecord | None
    texts: dict[str, str] = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)

    def run(self, extra: list[Guess]) -> None:
        self.guesses += [*extra, *self.draft.guesses]
        schedules = {one.file: one for one in self.draft.schedules}
        for name, fresh in self.draft.texts.items():
            if name in schedules:
                self._schedule(schedules[name])
            else:
                self._file(name, fresh)
        for name in sorted(self._written.keys() - self.draft.texts.keys()):
            self._needless(name)
        self.texts["project.toml"] = self._with_assumptions(self.texts["project.toml"])
        for name in (name for name in self.texts if name.endswith(".toml")):
            _require_valid(self.texts[name], name)

    @property
    def _written(self) -> Mapping[str, str]:
        return self.last.texts if self.last else {}

    @property
    def _old_order(self) -> StoryOrder:
        return StoryOrder(self.last.stories) if self.last else self.draft.order

    def _current(self, name: str) -> str | None:
        """TOML comes with any pasted quotes and spaces made plain. Raises InputError if it is broken."""
        if not self.folder.has(name):
            return None
        text = self.folder.read_text(name)
        return parse_toml(text, name).text if name.endswith(".toml") else text

    def _file(self, name: str, fresh: str) -> None:
        base, edited = self._written.get(name, ""), self._current(name)
        if edited is None and base == fresh and name.endswith(".md"):
            return  # the engineer deleted this chapter
        if edited is None or edited == base:
            self.texts[name] = fresh
        elif base == fresh:
            self.texts[name] = edited
        elif name.endswith(".toml"):
            merge = TomlMerge(self._old_order, self.draft.order)
            self.texts[name] = merge.text(base, edited, fresh)
            self.guesses += _conflict(name, merge.conflicts)
        elif base and (merged := merge_lines(base, edited, fresh)) is not None:
            self.texts[name] = merged
        else:
            self.texts |= {name: edited, f"{name}.new": fresh}
            note = f"The new export needs other lines in {name}, which you have edited. Take them from {name}.new."
            self.guesses.append(Guess(_CONFLICT + name, note, frozenset({fresh})))

    def _schedule(self, draft: ScheduleDraft) -> None:
        base, edited = self._written.get(draft.file, ""), self._current(draft.file)
        if edited is None or edited == base:
            self.texts[draft.file] = self.draft.texts[draft.file]
            self.guesses += draft.guesses(draft.members)
            return
        merge = ScheduleMerge(draft, self._old_order)
        self.texts[draft.file] = merge.text(base, edited)
        self.guesses += [*draft.guesses(merge.undesigned), *_conflict(draft.file, merge.conflicts)]

    def _needless(self, name: str) -> None:
        """A file that the last import wrote, and this one does not. If it was edited, it is put aside."""
        if (edited := self._current(name)) is not None:
            self.removed.append(name)
            self.texts |= {f"{name}.old": edited} if edited != self._written[name] else {}

    def _with_assumptions(self, text: str) -> str:
        """An assumption that was confirmed stays so unless it has a new ground. The engineer's own stay as they are."""
        before = self.last.grounds if self.last else {}
        still_open = {one["key"] for one in tomllib.loads(text).get("assumptions", ())}
        guessed = {one.key for one in self.guesses}
        settled = [key for key in before if key not in guessed and not key.startswith(_CONFLICT)]
        opened = [
            one.assumption
            for one in self.guesses
            if not one.grounds <= (old := set(before.get(one.key, ())))
            or (one.key in still_open and one.grounds != old)
        ]
        return with_assumptions(without_assumptions(text, settled), opened)


def _require_valid(text: str, name: str) -> None:
    """TOML has several ways to write a table, and not all of them can be added to."""
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        hint = "give each of its tables a heading, such as [piers] or [[assumptions]]"
        raise InputError("this file cannot be updated as it is written", Source(name), hint) from None


def _conflict(file: str, conflicts: Mapping[str, toml_text.Plain | None]) -> Iterator[Guess]:
    if not conflicts:
        return
    facts = [
        f"{place}: {'none' if new is None else toml_text.inline(new).strip('{ }')}" for place, new in conflicts.items()
    ]
    shown = (fact if len(fact) <= _LONGEST_VALUE else f"{fact[:_LONGEST_VALUE]}..." for fact in facts)
    note = f"Your edits in {file} are kept, although the new export has changed {literal(listed(shown, 4))}."
    yield Guess(_CONFLICT + file, note, frozenset(facts))
