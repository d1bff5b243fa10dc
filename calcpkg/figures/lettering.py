"""Text for figures and drawings: its width in the report's fonts, and its SVG. Needs no matplotlib."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from html import escape

from calcpkg.resources import font_file

# Characters of the private use area mark the parts of a symbol, so nothing that a user types is markup.
_ITALIC, _SUBSCRIPT, _END = "\ue000", "\ue001", "\ue002"
_MARKED = re.compile(f"([{_ITALIC}{_SUBSCRIPT}])([^{_END}]*){_END}")
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.72, 0.2
_GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_GREEK_HEAD = re.compile(f"({_GREEK.replace(' ', '|')}|{_GREEK.title().replace(' ', '|')})(?![a-z])")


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
    head, _, subscript = name.replace("'", "′").partition("_")
    greek = ""
    if match := _GREEK_HEAD.match(head):
        case = "CAPITAL" if match[1][0].isupper() else "SMALL"
        greek = unicodedata.lookup(f"GREEK {case} LETTER {match[1].upper().replace('LAMBDA', 'LAMDA')}")
        head = head[match.end() :]
    letter = head.rstrip("′")
    if len(letter) > 1:
        return name.replace("_", " ")
    # The italic face has no prime.
    text = greek + (f"{_ITALIC}{letter}{_END}" if letter else "") + head[len(letter) :]
    return text + (f"{_SUBSCRIPT}{subscript.replace('_', ',')}{_END}" if subscript else "")


def plain(text: str) -> str:
    """Text without the marks of `symbol`, on one line, and without characters that XML or DXF forbid."""
    return "".join(c if c.isprintable() or c == "\u00a0" else " " if c.isspace() else "" for c in text)


def text_width(text: str, size: float, face: str = "regular") -> float:
    """The width of one line, in the unit of `size`. `face` is one of `resources.font_file`."""
    return sum(run.width for run in _runs(text, size, face))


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
    turned = f' transform="rotate({short(-angle)} {short(x)} {short(y)})"' if angle else ""
    paint = f' fill="{color}"' if color not in ("", "#000000") else ""
    elements = []
    for run in _runs(text, size, face):
        # SVG drops spaces at the ends of an element, so they are stepped over.
        start = x + _Run(run.text[: len(run.text) - len(run.text.lstrip(" "))], run.face, run.size).width
        font = ' font-style="italic"' * ("italic" in run.face) + ' font-weight="bold"' * ("bold" in run.face)
        if words := run.text.strip(" "):
            elements.append(
                f'<text x="{short(start)}" y="{short(y + run.drop)}" font-size="{short(run.size)}"'
                f"{font}{paint}{turned}>{escape(words, quote=False)}</text>"
            )
        x += run.width
    return "".join(elements)


def short(number: float) -> str:
    """A coordinate to a hundredth of a point."""
    return f"{round(number, 2) + 0.0:.10g}"


def _runs(text: str, size: float, face: str) -> list[_Run]:
    runs = []
    parts = _MARKED.split(text)
    slanted = {"regular": "italic", "bold": "bold italic"}.get(face, face)
    for index in range(0, len(parts), 3):
        runs.append(_Run(plain(parts[index]), face, size))
        if parts[index + 1 : index + 2] == [_ITALIC]:
            runs.append(_Run(plain(parts[index + 2]), slanted, size))
        elif index + 2 < len(parts):
            runs.append(_Run(plain(parts[index + 2]), face, size * _SUBSCRIPT_SIZE, size * _SUBSCRIPT_DROP))
    return [run for run in runs if run.text]


@cache
def _advances(face: str) -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_file(face), lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
