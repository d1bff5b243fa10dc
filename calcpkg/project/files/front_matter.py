"""The settings at the top of a calculation that is a single file."""

import re

from calcpkg.errors import InputError, Source

_OPENING = re.compile(r"\s*?^(\+\+\+|---)[ \t\u00a0]*$", re.MULTILINE)
_YAML_KEY = re.compile(r"^\w+:(?: |$)", re.MULTILINE)
_FENCED = re.compile(r"^(`{3,}|~{3,}).*?^\1", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^#[ \t]+(.+?)[ \t]*(?:\{#[^{}]*\})?$", re.MULTILINE)


def split_front_matter(text: str, file: str) -> tuple[str, str]:
    """The TOML between two lines of +++ or ---, and the Markdown after it. Blank lines keep each at its own lines."""
    if not (opening := _OPENING.match(text)):
        return "", text
    closing = re.compile(rf"^{re.escape(opening[1])}[ \t\u00a0]*$", re.MULTILINE).search(text, opening.end())
    first = text.count("\n", 0, opening.end())
    if not closing:
        hint = f"end the settings with a line of {opening[1]}"
        raise InputError("the front matter is never closed", Source(file, first + 1), hint)
    settings = "\n" * first + text[opening.end() : closing.start()]
    if "=" not in settings and (key := _YAML_KEY.search(settings)):
        place = Source(file, settings.count("\n", 0, key.start()) + 1)
        raise InputError("the front matter is TOML, and this is YAML", place, 'write it like title = "Roof beam"')
    return settings, "\n" * text.count("\n", 0, closing.end()) + text[closing.end() :]


def first_heading(markdown: str) -> str:
    """Without its marks of emphasis. Empty if there is none, or if it has a value or mathematics in it."""
    found = _HEADING.search(_FENCED.sub("", markdown[:20_000]))
    return re.sub(r"[*`]", "", found[1]) if found and not re.search(r"[{$]", found[1]) else ""
