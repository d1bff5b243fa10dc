"""The report's fixed words, in a project's language."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from calcpkg.resources import TEMPLATES

WORDS = TEMPLATES / "report" / "words"
ENGLISH = "en"
PHRASES = "phrases"  # the table that translates headings and descriptions, by their English

Texts = Mapping[str, tuple[str, ...]]  # by a key such as summary.title: the text, or its singular and plural


@dataclass(frozen=True)
class Wording:
    """Call it with a key of words/en.toml, and a value for each {name} in that text."""

    language: str = ENGLISH
    texts: Texts = field(default_factory=dict)  # those that are not the English ones
    phrases: Mapping[str, str] = field(default_factory=dict)

    def __call__(self, key: str, /, **values: object) -> str:
        return self.pattern(key, values.get("count")).format_map(values)

    def pattern(self, key: str, count: object = None) -> str:
        """The text with its names not yet filled in: the singular, if it has one and `count` is 1."""
        forms = self.texts.get(key) or english()[key]
        return forms[0 if str(count) == "1" else -1]

    def phrase(self, text: str) -> str:
        return self.phrases.get(text, text)


def languages() -> list[str]:
    return sorted(file.stem for file in WORDS.glob("*.toml"))


@cache
def shipped(language: str) -> Wording:
    data = tomllib.loads((WORDS / f"{language}.toml").read_text(encoding="utf-8"))
    phrases = data.pop(PHRASES, {})
    texts = {
        f"{table}.{key}": (text,) if isinstance(text, str) else tuple(text)
        for table, entries in data.items()
        for key, text in entries.items()
    }
    return Wording(language, texts, phrases)


def english() -> Texts:
    return shipped(ENGLISH).texts
