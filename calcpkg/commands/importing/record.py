"""imported.json: what the last import wrote, so that the next can tell the engineer's edits from the export's."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Literal

from calcpkg.commands.importing.building import Entry
from calcpkg.errors import InputError, Source
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.settings_file import refuse_other_format

FILE = "imported.json"
_FORMAT = 1
_ABOUT = "calcpkg import reads this file to keep your edits when you import again. Commit it, and do not edit it."


@dataclass(frozen=True)
class ImportRecord:
    title: str
    units: Literal["US", "SI"]
    length_unit: str
    options: dict[str, str]  # the fields of TableSettings
    data: dict[str, list[str]]  # the tables of each file that was read
    stories: list[str]
    members: dict[str, dict[str, dict[str, Entry]]]  # by kind, name and story
    grounds: dict[str, list[str]]  # of each assumption, by its key
    texts: dict[str, str]  # by the name of the file

    def to_bytes(self) -> bytes:
        """An entry to a line, so that git's diff shows which part changed."""

        def spelt(value: object) -> str:
            if not isinstance(value, Mapping) or not value:
                return json.dumps(value)
            return (
                "{\n" + ",\n".join(f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items()) + "\n }"
            )

        entries = {"format": _FORMAT, "about": _ABOUT, **asdict(self)}
        return ("{\n" + ",\n".join(f' "{key}": {spelt(item)}' for key, item in entries.items()) + "\n}\n").encode()


def read_record(folder: Folder) -> ImportRecord:
    damaged = InputError("this file is damaged", Source(FILE), "restore it from git, or import into a new folder")
    try:
        data = json.loads(folder.read(FILE))
        refuse_other_format(data["format"], _FORMAT, "import", Source(FILE))
        record = ImportRecord(**{field.name: data[field.name] for field in fields(ImportRecord)})
        texts = [record.title, record.length_unit, *record.data, *record.stories, *record.options.values()]
        texts += [*record.texts.values(), *(fact for facts in record.grounds.values() for fact in facts)]
        texts += [what for tables in record.data.values() for what in tables]
        entries = [entry for kind in record.members.values() for own in kind.values() for entry in own.values()]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise damaged from None
    if not all(isinstance(text, str) for text in texts) or not all(isinstance(entry, dict) for entry in entries):
        raise damaged
    if not record.options.keys() <= {"decimal", "encoding", "units"} or record.units not in ("US", "SI"):
        raise damaged
    return record
