"""Which characters the fonts have. One that none has would be a blank or a box in the PDF."""

import io
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from calcpkg.errors import InputError, Notice, Source
from calcpkg.project.files.folder import Folder
from calcpkg.resources import font_file

_TEXT_FACES = ("math", "regular", "sans")  # each falls back on the others
_FONT_FILES = (".ttf", ".otf", ".woff", ".woff2")
_TEXT_FILES = (".md", ".toml", ".csv", ".txt", ".html", ".json")
_NAMED = 3
# Known to be there, so that most builds need not open the fonts.
_USUAL = frozenset("αβγδεζηθικλμνξπρστυφχψωϕΓΔΘΛΠΣΦΨΩ–—‘’“”†•…′″−√∞∑≤≥≠≈←→⇒∈⋅⌈⌉⌊⌋⁴")


def is_shipped(character: str) -> bool:
    """Whether the shipped fonts can set it. Spaces and marks of direction need no glyph."""
    if character <= "ÿ" or character in _USUAL:
        return True
    if unicodedata.category(character) in ("Zs", "Cf") or "\ufe00" <= character <= "\ufe0f":
        return True
    return any(ord(character) in _shipped(face) for face in _TEXT_FACES)


def missing_glyphs(characters: Iterable[str], folder: Folder) -> list[Notice]:
    """A warning, at the first place that has one, of the characters that no font of the project or machine has."""
    missing = {character for character in characters if not is_shipped(character)}
    for name in [name for name in folder.digests if missing and name.lower().endswith(_FONT_FILES)]:
        with suppress(InputError):
            codes = _codes(folder.read(name))
            missing = {character for character in missing if ord(character) not in codes}
    if not missing or not (missing := _not_installed(missing)):
        return []
    advice = "so the PDF has blanks or boxes; install a font for them, such as Noto"
    return [_warning("no font has {}, " + advice, missing, folder)]


def unshipped_glyphs(characters: Iterable[str], folder: Folder) -> list[Notice]:
    """Likewise, for a PDF that has only the shipped fonts."""
    missing = {character for character in characters if not is_shipped(character)}
    advice = 'so the PDF has boxes; pdf_engine = "weasyprint" can use the fonts of this machine'
    return [_warning("the fonts that Typst uses lack {}, " + advice, missing, folder)] if missing else []


def _warning(message: str, missing: set[str], folder: Folder) -> Notice:
    names = [f"U+{ord(one):04X} {unicodedata.name(one, '')}".strip() for one in sorted(missing)]
    listed = ", ".join(names[:_NAMED]) + f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
    return Notice(message.format(listed), next(_places(missing, folder), Source("project.toml")), "missing_font")


@cache
def _shipped(face: str) -> frozenset[int]:
    return _codes(font_file(face).read_bytes())


def _codes(font: bytes) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    try:
        return frozenset(TTFont(io.BytesIO(font), lazy=True).getBestCmap() or ())
    except Exception:  # a damaged font raises any kind, and sets nothing
        return frozenset()


def _not_installed(characters: set[str]) -> set[str]:
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FT2Font

    for path in findSystemFonts():
        with suppress(OSError, RuntimeError):
            font = FT2Font(path)
            characters = {character for character in characters if not font.get_char_index(ord(character))}
        if not characters:
            break
    return characters


def _places(characters: set[str], folder: Folder) -> Iterator[Source]:
    for name in [name for name in folder.digests if name.lower().endswith(_TEXT_FILES)]:
        with suppress(InputError):
            for number, line in enumerate(folder.read(name).decode(errors="replace").split("\n"), 1):
                if not characters.isdisjoint(line):
                    yield Source(name, number)
