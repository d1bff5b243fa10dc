"""Text for figures and drawings: its width in the report's fonts, and its SVG. Needs no matplotlib."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape
from itertools import zip_longest

from calcpkg.language.symbols import symbol_of
from calcpkg.resources import font_file

# Characters of the private use area mark the parts of a symbol, so nothing that a user types is markup.
_ITALIC, _SUBSCRIPT, _SUPERSCRIPT, _END = "\ue000", "\ue001", "\ue002", "\ue003"
_MARKED = re.compile(f"([{_ITALIC}{_SUBSCRIPT}{_SUPERSCRIPT}])([^{_END}]*){_END}")
_SCRIPT_SIZE, _DROPS = 0.72, {_SUBSCRIPT: 0.2, _SUPERSCRIPT: -0.36}
_POWER = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")  # the font has only some of these
_FROM_POWER = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789−")


@dataclass(frozen=True)
class _Run:
    text: str
    face: str
    size: float
    drop: float = 0.0

    @property
    def width(self) -> float:
        widths = _advances(self.face)
        return self.size * sum(widths.get(ord(character), 1.0) for character in self.text)


def symbol(name: str) -> str:
    """A name such as phiM_n, marked up to print within a label as it does in the calculations."""
    found = symbol_of(name)
    letters = (f"{_ITALIC}{text}{_END}" if italic and text.isascii() else text for text, italic in found.marked_letters)
    # The italic face has no prime.
    text = "".join(letters).replace("\u00a0", " ") + found.primes
    return text + (f"{_SUBSCRIPT}{found.subscript}{_END}" if found.subscript else "")


def plain(text: str) -> str:
    """Text without the marks of `symbol`, on one line, and without characters that XML or DXF forbid."""
    return "".join(c if c.isprintable() or c == "\u00a0" else " " if c.isspace() else "" for c in text)


def text_width(text: str, size: float, face: str = "regular") -> float:
    """The width of one line, in the unit of `size`. `face` is one of `resources.font_file`."""
    return size * _ems(text, face)


def shorten(text: str, width: float, size: float, face: str = "regular") -> str:
    """`text`, cut short with an ellipsis if it is wider than `width`."""
    if text_width(text, size, face) <= width:
        return text
    text = plain(text)[: int(5 * width / size)]
    while text and text_width(text + "…", size, face) > width:
        text = text[:-1]
    return text.rstrip() + "…"


def wrap(text: str, width: float, size: float, face: str = "regular") -> list[str]:
    """Lines no wider than `width`. A word that is wider than that is cut short."""
    lines: list[str] = []
    for word in filter(None, re.split(r"[ \t\r\n]+", text)):
        if lines and text_width(f"{lines[-1]} {word}", size, face) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(shorten(word, width, size, face))
    return lines


def svg_text(text: str, x: float, y: float, size: float, face: str, angle: float = 0, color: str = "") -> str:
    """One line that starts at (x, y) on its baseline, with y down and `angle` anticlockwise in degrees."""
    turned = f' transform="rotate({svg_number(-angle)} {svg_number(x)} {svg_number(y)})"' if angle else ""
    paint = f' fill="{color}"' if color not in ("", "#000000") else ""
    elements = []
    for run in _runs(text, size, face):
        # SVG drops spaces at the ends of an element, so they are stepped over.
        start = x + _Run(run.text[: len(run.text) - len(run.text.lstrip(" "))], run.face, run.size).width
        font = ' font-style="italic"' * ("italic" in run.face) + ' font-weight="bold"' * ("bold" in run.face)
        if words := run.text.strip(" "):
            elements.append(
                f'<text x="{svg_number(start)}" y="{svg_number(y + run.drop)}" font-size="{svg_number(run.size)}"'
                f"{font}{paint}{turned}>{escape(words, quote=False)}</text>"
            )
        x += run.width
    return "".join(elements)


def svg_number(number: float) -> str:
    """A coordinate to a hundredth of a point."""
    return f"{round(number, 2) + 0.0:.10g}"


@lru_cache(maxsize=4096)
def _ems(text: str, face: str) -> float:
    return sum(run.width for run in _runs(text, 1.0, face))


def _runs(text: str, size: float, face: str) -> list[_Run]:
    runs = []
    parts = _MARKED.split(_POWER.sub(lambda power: _SUPERSCRIPT + power[0].translate(_FROM_POWER) + _END, text))
    for before, mark, marked in zip_longest(parts[::3], parts[1::3], parts[2::3], fillvalue=""):
        runs.append(_Run(plain(before), face, size))
        if mark == _ITALIC:
            runs.append(_Run(plain(marked), {"regular": "italic", "bold": "bold italic"}.get(face, face), size))
        elif mark:
            runs.append(_Run(plain(marked), face, size * _SCRIPT_SIZE, size * _DROPS[mark]))
    return [run for run in runs if run.text]


@cache
def _advances(face: str) -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_file(face), lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
