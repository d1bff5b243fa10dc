"""Reads project.toml. An unknown key is an error, since a misspelt setting would otherwise do nothing."""

import datetime
import math
from collections.abc import Collection
from dataclasses import dataclass, field, fields
from typing import Any

from calcpkg.errors import InputError, InputErrors, Source, did_you_mean
from calcpkg.language.lexer import KEYWORDS
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.front_matter import first_heading
from calcpkg.project.files.settings import FORMAT, Assumption, Finding, Firm, Revision, Settings
from calcpkg.project.files.words_file import read_wording
from calcpkg.readers.toml import KeyPath, TomlFile, parse_toml
from calcpkg.standards.codes import STANDARDS
from calcpkg.standards.editions import Edition, find_edition
from calcpkg.units.formats import NumberStyle
from calcpkg.units.literals import parse_quantity
from calcpkg.units.quantity import KINDS, with_article
from calcpkg.units.registry import FREQUENCY, LEVEL, UNIT_NAMES, Dimension, OwnUnit, OwnUnits, Unit, parse_unit
from calcpkg.wording import ENGLISH, Wording

FILE = "project.toml"
_TEXTS = ("title", "subtitle", "client", "location", "job", "date", "prepared_by", "checked_by", "credit")
_REPORT = ("members", "language", "decimal_mark", "thousands_separator", "pdf_engine", "pdf_a", "usual_units")
_CHOICES = ("format", "units", "figures", "paper", "draft", "every_failure", "every_line", "warnings", *_REPORT)
_OTHERS = (*_CHOICES, "default_units", "own_units", "firm", "codes", "references", "design")
_LISTS = ("revisions", "findings", "accepted_warnings", "assumptions")


@dataclass
class SettingsReader:
    """Read each key through these methods: schema.py learns the file's form from the calls."""

    toml: TomlFile
    errors: list[InputError] = field(default_factory=list)

    def get(self, *path: str | int) -> Any:
        data: Any = self.toml.data
        for step in path:
            data = data.get(step) if isinstance(data, dict) else data[step] if isinstance(step, int) else None
        return data

    def refuse(self, path: KeyPath, message: str, hint: str = "") -> None:
        self.errors.append(InputError(message, self.toml.source(*path), hint))

    def keys(self, path: KeyPath, known: Collection[str] | None, required: Collection[str] = ()) -> list[str]:
        table = self.get(*path)
        if table is not None and not isinstance(table, dict):
            self.refuse(path, f"{path[0]} must be a table, written [{path[0]}]")
            return []
        for key in table or ():
            if known is not None and key not in known:
                hint = did_you_mean(key, known) or f"the keys here are {', '.join(known)}"
                hint = "move it above the first [table]" if path and key in (*_TEXTS, *_CHOICES) else hint
                self.errors.append(InputError(f"unknown key {key}", self.toml.key_source(*path, key), hint))
        for key in required:
            if not str((table or {}).get(key, "")).strip():
                self.refuse(path, f"{key} is missing", f'add {key} = "..."')
        return [key for key in table or () if known is None or key in known]

    def text(self, *path: str | int) -> str:
        value = self.get(*path)
        if isinstance(value, bool) or not isinstance(value, str | int | datetime.date | None):
            self.refuse(path, f"{path[-1]} must be a text in quotes")
        return "" if value is None else str(value)

    def choice(self, key: str, choices: tuple[Any, ...]) -> Any:
        """The first is the default."""
        value = self.get(key)
        for choice in choices:
            if value is None or (type(value) is type(choice) and str(value).casefold() == str(choice).casefold()):
                return choice
        spelt = [f'"{choice}"' if isinstance(choice, str) else str(choice).lower() for choice in sorted(choices)]
        self.refuse((key,), f"{key} must be {', '.join(spelt[:-1])} or {spelt[-1]}")
        return choices[0]

    def rows(self, key: str) -> list[KeyPath]:
        value = self.get(key) or []
        if isinstance(value, list) and all(isinstance(row, dict) for row in value):
            return [(key, number) for number in range(len(value))]
        self.refuse((key,), f"each of the {key} is a table of its own, written [[{key}]]")
        return []


def read_settings(folder: Folder) -> Settings:
    if not folder.single and not folder.has(FILE):
        raise InputError(
            f"{folder.root.name}/ has no {FILE}, so it is not a project", hint="`calcpkg new DIR` starts one"
        )
    file, text = folder.read_settings()
    reader = SettingsReader(parse_toml(text, file))
    if folder.single:
        reader.toml.data.setdefault("title", first_heading(folder.read_chapter(file)) or file[:-3])
    refuse_other_format(reader.toml.data.get("format", FORMAT), FORMAT, "project", reader.toml.source("format"))
    settings = settings_from(reader, folder)
    if reader.errors:
        raise InputErrors(sorted(reader.errors, key=lambda error: error.source.line if error.source else 0))
    return settings


def settings_from(reader: SettingsReader, folder: Folder) -> Settings:
    """Faults are left in `reader.errors`."""
    reader.keys((), (*_TEXTS, *_OTHERS, *_LISTS), required=("title",))
    texts: dict[str, Any] = {key: reader.text(key) for key in _TEXTS}
    references = {key: reader.text("references", key) for key in reader.keys(("references",), None)}
    placed = [("firm", "logo"), *((key,) for key in ("members", "pdf_a", *_TEXTS))]
    placed += (("references", key) for key in references)
    accepted = _accepted_warnings(reader)
    return Settings(
        **texts,
        draft=reader.choice("draft", (False, True)),
        every_failure=reader.choice("every_failure", (False, True)),
        every_line=reader.choice("every_line", (False, True)),
        members=_members(reader),
        warnings=reader.choice("warnings", ("warn", "fail")),
        accepted={name: reader.text(*path, "note") for name, path in accepted.items()},
        paper=reader.choice("paper", ("Letter", "A4")),
        pdf_engine=reader.choice("pdf_engine", ("weasyprint", "typst")),
        pdf_a=reader.choice("pdf_a", (False, True)),
        firm=Firm(**_texts(reader, ("firm",), Firm)),
        style=_style(reader, folder),
        editions=_editions(reader),
        other_codes=_other_codes(reader),
        revisions=tuple(Revision(**_texts(reader, path, Revision, ("id",))) for path in reader.rows("revisions")),
        findings=_findings(reader),
        assumptions=_assumptions(reader),
        references=references,
        sources={".".join(path): reader.toml.source(*path) for path in placed}
        | {f"accepted_warnings.{name}": reader.toml.source(*path, "name") for name, path in accepted.items()},
    )


def refuse_other_format(found: object, known: int, what: str, source: Source) -> None:
    """Raises InputError unless `found` is a format number up to `known`. `what` names the kind of file."""
    if type(found) is not int or found < 1:
        raise InputError("format must be a whole number", source, f"write format = {known}")
    if found > known:
        message = f"this {what} has format {found}, and this calcpkg reads up to format {known}"
        raise InputError(message, source, "install a newer calcpkg")


def _texts(reader: SettingsReader, path: KeyPath, model: type, required: Collection[str] = ()) -> dict[str, str]:
    names = [one.name for one in fields(model)]
    reader.keys(path, names, required)
    return {name: reader.text(*path, name) for name in names}


def _style(reader: SettingsReader, folder: Folder) -> NumberStyle:
    digits, decimal = reader.choice("figures", (4, 2, 3, *range(5, 11))), reader.choice("decimal_mark", (".", ","))
    chosen = reader.choice("thousands_separator", ("", ",", ".", " ", "'"))
    if chosen == decimal:
        reader.refuse(("thousands_separator",), "thousands_separator cannot be the decimal mark")
    is_given = reader.get("thousands_separator") is not None
    thousands = chosen.replace(" ", "\u202f").replace("'", "’") if is_given else None
    try:
        say = read_wording(reader.text("language") or ENGLISH, folder, reader.toml.source("language"))
    except InputError as error:
        reader.errors += error.errors
        say = Wording()
    system, usual = reader.choice("units", ("US", "SI")), reader.choice("usual_units", (False, True))
    return NumberStyle(system, digits, _default_units(reader), decimal, thousands, say, usual, _own_units(reader))


def _own_units(reader: SettingsReader) -> OwnUnits:
    units: OwnUnits = ()
    for name in reader.keys(("own_units",), None):
        try:
            units += (_own_unit(name, reader.text("own_units", name), units),)
        except InputError as error:
            reader.refuse(("own_units", name), error.message, error.hint)
    return units


def _own_unit(name: str, definition: str, earlier: OwnUnits) -> OwnUnit:
    if not (name.isascii() and name.isalpha() and len(name) <= 20):
        raise InputError("a unit's name has up to 20 letters, and no other characters")
    if name in UNIT_NAMES or name in (*KEYWORDS, "with", "within", "because", "where", "by", "e", "E"):
        raise InputError(f"{name} has a meaning already", hint="choose another name")
    size = parse_quantity(definition, earlier, every_unit=True)
    unit = (size.unit.standard or size.unit) if size.unit else parse_unit("")
    if unit.dimension in (LEVEL, FREQUENCY) or unit.angle_power:
        raise InputError("a project's own unit cannot be an angle, a frequency or a temperature level")
    if not 1e-20 < size.scalar(unit) < 1e20:
        raise InputError(f"the size of {name} must be above zero, and within reason", hint='write ton = "2000 lb"')
    return OwnUnit(name, size.scalar(unit), unit)


def _members(reader: SettingsReader) -> tuple[str, ...]:
    names = reader.get("members") or []
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return tuple(names)
    reader.refuse(("members",), "members must be a list of names", 'write members = ["L7/P3"]')
    return ()


def _default_units(reader: SettingsReader) -> dict[Dimension, Unit]:
    units = {}
    for kind in reader.keys(("default_units",), KINDS.keys() - {"number"}):
        try:
            unit = parse_unit(reader.text("default_units", kind))
            if unit.dimension != parse_unit(KINDS[kind][0]).dimension:
                raise InputError(f"{unit} is not the unit of {with_article(kind)}")
            units[unit.dimension] = unit
        except InputError as error:
            reader.refuse(("default_units", kind), error.message, error.hint)
    return units


def _editions(reader: SettingsReader) -> dict[str, Edition]:
    editions = {}
    for key in reader.keys(("codes",), (*STANDARDS, "other")):
        try:
            if key in STANDARDS:
                editions[key] = find_edition(reader.text("codes", key), STANDARDS[key])
        except InputError as error:
            reader.refuse(("codes", key), error.message, error.hint)
    return editions


def _other_codes(reader: SettingsReader) -> tuple[str, ...]:
    names = reader.get("codes", "other")
    if isinstance(names, list):
        return tuple(reader.text("codes", "other", number) for number in range(len(names)))
    return () if names is None else (reader.text("codes", "other"),)


def _accepted_warnings(reader: SettingsReader) -> dict[str, KeyPath]:
    paths: dict[str, KeyPath] = {}
    for path in reader.rows("accepted_warnings"):
        reader.keys(path, ("name", "note"), required=("name", "note"))
        if paths.setdefault(name := reader.text(*path, "name"), path) != path:
            reader.refuse((*path, "name"), f"{name} is listed twice")
    return paths


def _assumptions(reader: SettingsReader) -> tuple[Assumption, ...]:
    assumptions: dict[str, Assumption] = {}
    for path in reader.rows("assumptions"):
        reader.keys(path, ("key", "note"), required=("key", "note"))
        if (key := reader.text(*path, "key")) in assumptions:
            reader.refuse((*path, "key"), f"{key} is listed twice")
        assumptions[key] = Assumption(key, reader.text(*path, "note"), reader.toml.source(*path, "key"))
    return tuple(assumptions.values())


def _findings(reader: SettingsReader) -> tuple[Finding, ...]:
    findings: dict[str, Finding] = {}
    for path in reader.rows("findings"):
        reader.keys(path, ("check", "ratio", "note"), required=("check", "note"))
        check, ratio = reader.text(*path, "check"), reader.get(*path, "ratio")
        if ratio is not None and (type(ratio) not in (int, float) or not 1 <= ratio < math.inf or ratio > 1e300):
            reader.refuse((*path, "ratio"), "a finding's ratio is a number, 1 or more")
        if check in findings:
            reader.refuse((*path, "check"), f"{check} is listed twice")
        findings[check] = Finding(check, reader.text(*path, "note"), ratio, reader.toml.source(*path, "check"))
    return tuple(findings.values())
