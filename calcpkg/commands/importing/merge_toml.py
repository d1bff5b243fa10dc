"""A three-way merge of a TOML file, made in the engineer's copy so that its comments and layout stay.

A value that only the export changed is replaced, and one that only the engineer changed is kept. Where both did, the
engineer's is kept and the place is reported.
"""

import tomllib
from collections.abc import Mapping, MutableMapping, MutableSequence
from dataclasses import dataclass, field
from typing import Any

import tomlkit

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.story_order import StoryOrder

_MEMBER_TABLES = ("piers", "beams", "walls")  # of building.toml, whose entries are merged story by story
_NAMED_BY: Mapping[str, str | int] = {"stories": "name", "combinations.rows": 0}  # lists that are merged item by item


@dataclass
class TomlMerge:
    """TOML has no null, so None stands for an absent key throughout."""

    old_order: StoryOrder
    new_order: StoryOrder
    conflicts: dict[str, Any] = field(default_factory=dict)  # the export's value, by the place where it was not taken

    def text(self, base: str, edited: str, fresh: str) -> str:
        document = tomlkit.parse(edited)
        self._table((), document, tomllib.loads(base), tomllib.loads(edited), tomlkit.parse(fresh))
        return tomlkit.dumps(document)

    def _table(
        self, path: tuple[str, ...], target: MutableMapping[str, Any], base: Any, edited: Any, fresh: Any
    ) -> None:
        for key in {**base, **fresh}:
            old, own, new = base.get(key), edited.get(key), _plain(fresh.get(key))
            name = ".".join((*path, key))
            if len(path) == 1 and path[0] in _MEMBER_TABLES:
                self._member(name, target, key, old, own, new)
            elif new in (old, own):
                continue
            elif own is not None and new is None and own == old:
                del target[key]
            elif _are(dict, old, own, new):
                self._table((*path, key), target[key], old or {}, own, fresh.get(key, {}))
            elif name in _NAMED_BY and _are(list, old, own, new):
                self._items(name, target[key], old or [], own, new or [])
            elif own == old:
                target[key] = fresh[key] if own is None else _item(key, new)
            elif name == "files":  # the data is the export's, whatever was typed
                target[key] = _item(key, new)
            elif new is not None:
                self.conflicts[name] = new

    def _items(self, name: str, target: MutableSequence[Any], *versions: list[Any]) -> None:
        old, own, new = ({_label(item, _NAMED_BY[name]): item for item in items} for items in versions)
        labels = [_label(item, _NAMED_BY[name]) for item in versions[1]]
        for index, label in reversed(list(enumerate(labels))):
            if label in old and label not in new:
                del target[index], labels[index]
            elif (
                label in new
                and (merged := self._value(f"{name}.{label}", old.get(label), own[label], new[label])) != own[label]
            ):
                target[index] = tomlkit.value(toml_text.inline(merged))
        index = 0
        for label, item in new.items():
            if label not in own and label not in old:
                target.insert(index, tomlkit.value(toml_text.inline(item)))
                labels.insert(index, label)
            index = labels.index(label) + 1 if label in labels else index

    def _value(self, name: str, old: Any, own: Any, new: Any) -> Any:
        if new in (old, own) or own == old:
            return new if own == old else own
        if old and _are(dict, old, own, new):
            values = {key: self._value(f"{name}.{key}", old.get(key), own.get(key), new.get(key)) for key in own | new}
            return {key: value for key, value in values.items() if value is not None}
        if old and _are(list, old, own, new) and len(old) == len(own) == len(new):
            return [self._value(name, *cells) for cells in zip(old, own, new, strict=True)]
        self.conflicts[name] = new
        return own

    def _member(self, name: str, target: MutableMapping[str, Any], key: str, *versions: Any) -> None:
        """A member's entry is whole: new legs and an edited thickness would make a wall that nobody gave."""
        if versions[0] == versions[2] and self.old_order == self.new_order:
            return
        orders = self.old_order, self.old_order, self.new_order
        old, own, new = map(_by_story, versions, orders)
        if old is None or own is None or new is None:
            self.conflicts |= {name: versions[2]} if versions[0] != versions[2] else {}
            return
        merged = {}
        for story in self.new_order.names:
            was, has, comes = old.get(story), own.get(story), new.get(story)
            if comes not in (was, has, None) and has != was:
                changes = {key: value for key, value in (comes or {}).items() if value != (was or {}).get(key)}
                self.conflicts[f"{name} at {story}"] = changes
            if entry := (comes if has == was or (was and not comes) else has):
                merged[story] = entry
        runs = [{"stories": stories, **entry} for stories, entry in self.new_order.runs(merged)]
        if not runs:
            target.pop(key, None)
        elif merged != _by_story(versions[1], self.new_order):
            target[key] = _item(key, runs if runs[1:] else runs[0])


def _by_story(entry: Any, order: StoryOrder) -> dict[str, Any] | None:
    """A member's keys in each of its stories, or None if they cannot be told."""
    found: dict[str, Any] = {}
    for run in [] if entry is None else entry if isinstance(entry, list) else [entry]:
        if not isinstance(run, dict) or (stories := order.named(run.get("stories", "all"))) is None:
            return None
        found |= {story: {key: value for key, value in run.items() if key != "stories"} for story in stories}
    return found


def _are(kind: type, old: Any, own: Any, new: Any) -> bool:
    return isinstance(own, kind) and isinstance(old, kind | None) and isinstance(new, kind | None)


def _label(item: Any, key: str | int) -> str:
    try:
        return str(item[key])
    except (LookupError, TypeError):
        return repr(item)


def _plain(item: Any) -> Any:
    return item.unwrap() if hasattr(item, "unwrap") else item


def _item(key: str, value: Any) -> Any:
    """Laid out as an import writes it."""
    is_tall = isinstance(value, list) and (key == "files" or all(isinstance(one, dict) for one in value))
    return tomlkit.value("\n".join(["[", *toml_text.tall_list(key, value)[1:]]) if is_tall else toml_text.inline(value))
