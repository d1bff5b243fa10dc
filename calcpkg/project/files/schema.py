"""The JSON Schema of project.toml. It is made by noting what the file's reader asks for, so the two cannot differ."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from calcpkg.project.files.folder import Folder
from calcpkg.project.files.settings import FORMAT
from calcpkg.project.files.settings_file import FILE, SettingsReader, settings_from
from calcpkg.readers.toml import KeyPath, parse_toml
from calcpkg.resources import TEMPLATES
from calcpkg.standards.codes import STANDARDS

Schema: TypeAlias = dict[str, Any]


@dataclass
class _SchemaRecorder(SettingsReader):
    """Reads as if every list had one empty entry. A key that the reader only allows may hold anything."""

    schema: Schema = field(default_factory=dict)

    def get(self, *path: str | int) -> None:
        return None

    def keys(self, path: KeyPath, known: Collection[str] | None, required: Collection[str] = ()) -> list[str]:
        self._at(path).update(type="object", additionalProperties={"type": "string"} if known is None else False)
        for key in sorted(known or ()):
            self._at((*path, key))
        if required:
            self._at(path)["required"] = list(required)
        return []

    def text(self, *path: str | int) -> str:
        self._at(path)["type"] = ["string", "integer"]  # a validator of TOML takes a date for a string
        return ""

    def choice(self, key: str, choices: tuple[Any, ...]) -> Any:
        self._at((key,))["enum"] = sorted(choices)
        return choices[0]

    def rows(self, key: str) -> list[KeyPath]:
        self._at((key,))["type"] = "array"
        return [(key, 0)]

    def _at(self, path: KeyPath) -> Schema:
        node = self.schema
        for step in path:
            is_entry = isinstance(step, int)
            node = node.setdefault("items", {}) if is_entry else node.setdefault("properties", {}).setdefault(step, {})
        return node


def settings_schema(design_keys: Collection[str]) -> Schema:
    """`design_keys` are those of the table [design], which its own command reads."""
    recorder = _SchemaRecorder(parse_toml("", FILE))
    settings_from(recorder, Folder(TEMPLATES.resolve()))  # any folder serves
    recorder.keys(("design",), design_keys)
    keys = recorder.schema["properties"]
    keys["format"] = {"enum": list(range(1, FORMAT + 1))}
    for standard, editions in STANDARDS.items():  # other spellings are read too, such as 318-19
        keys["codes"]["properties"][standard] = {"type": "string", "examples": list(editions)}
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": FILE, **recorder.schema}
