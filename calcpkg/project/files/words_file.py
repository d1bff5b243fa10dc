"""Reads templates/words.toml, in which a project or a firm rewords or translates the report."""

import re

from calcpkg.errors import InputError, InputErrors, Source, did_you_mean
from calcpkg.project.files.folder import Folder
from calcpkg.readers.toml import TomlFile, parse_toml
from calcpkg.wording import ENGLISH, PHRASES, Wording, english, languages, shipped

FILE = "templates/words.toml"
_NAME = re.compile(r"\{([a-z_]+)\}")


def read_wording(language: str, folder: Folder, source: Source) -> Wording:
    """The shipped words of `language`, with the project's own over them. `source` is where the language is named."""
    own = folder.override(FILE)
    base = language.partition("-")[0].casefold()
    if not re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*", language) or not (own or base in languages()):
        hint = f"the languages are {', '.join(languages())}; for another, give its code and translate {FILE}"
        raise InputError(f'the report has no language "{language}"', source, hint)
    start = shipped(base) if base in languages() and base != ENGLISH else Wording()
    texts, phrases = dict(start.texts), dict(start.phrases)
    errors = []
    if own:
        toml = parse_toml(own[1], own[0])
        for table, entries in toml.data.items():
            if not isinstance(entries, dict):
                errors.append(InputError(f"{table} must stand in a table, such as [summary]", toml.key_source(table)))
                continue
            for key, text in entries.items():
                try:
                    if table == PHRASES:
                        phrases[key] = _forms(text, 1, toml.source(table, key))[0]
                    else:
                        texts[f"{table}.{key}"] = _checked(toml, table, key, text)
                except InputError as error:
                    errors.append(error)
    if errors:
        raise InputErrors(errors)
    return Wording(language, texts, phrases)


def _checked(toml: TomlFile, table: str, key: str, text: object) -> tuple[str, ...]:
    """A translation must have the names of the English text, or a count or a member would drop out of the report."""
    if (name := f"{table}.{key}") not in english():
        hint = did_you_mean(name, english()) or "the keys are those of calcpkg's templates/report/words/en.toml"
        raise InputError(f"the report has no words {name}", toml.key_source(table, key), hint)
    forms = _forms(text, 2, toml.source(table, key))
    names = set(_NAME.findall(english()[name][-1]))
    for form in forms:
        optional = {"count"} if form is not forms[-1] else set()
        if not names - optional <= set(_NAME.findall(form)) <= names or re.search("[{}]", _NAME.sub("", form)):
            wanted = ", ".join(f"{{{one}}}" for one in sorted(names)) or "nothing"
            raise InputError(f"in braces, {name} must have {wanted}", toml.source(table, key))
    return forms


def _forms(text: object, most: int, source: Source) -> tuple[str, ...]:
    forms = tuple(text) if isinstance(text, list) else (text,)
    if not 0 < len(forms) <= most or not all(isinstance(form, str) and form.strip() for form in forms):
        raise InputError("this must be a text in quotes" + ", or a singular and a plural" * (most > 1), source)
    return forms
