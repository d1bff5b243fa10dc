"""The calls to Typst: one measures formulas, and one sets everything that is stamped on the pages."""

import json
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import typst

from calcpkg.errors import InputError
from calcpkg.export.glyphs import is_shipped
from calcpkg.export.typst_math import literal
from calcpkg.resources import font_file

SIZE = 9.0  # pt; the letters of the formulas are then a little taller than those of their descriptions
_BATCH = 750  # formulas in one call; Typst's memory grows with it
_MANY_PAGES = 120  # a shorter report is set in two halves
_FEW_PAGES = 12  # Typst keeps the work of its last several calls, so a long report takes small ones

_PREAMBLE = f"""
#set text(font: "STIXGeneral", size: {SIZE}pt, top-edge: "bounds", bottom-edge: "bounds")
#set par(leading: 0pt)
#show math.equation: set text(font: ("STIX Two Math", "STIXGeneral", "DejaVu Sans"))
"""
# A box's descent is what it adds to a line that is already tall. Typst reuses its work if both lines have one form.
_MEASURE = """#let beside(b, height) = measure([#box(height: height)#b])
#let m(e) = { let b = box(e); let s = beside(b, 0pt)
  (s.width.pt(), s.height.pt(), beside(b, 9999pt).height.pt() - 9999) }
"""
_PLACE = """#let p(x, y, e) = place(dx: x * 1pt, dy: y * 1pt, box(e))
#let z(x, y, k, e) = p(x, y, box(width: 9999pt, box(scale(k * 100%, origin: top + left, box(width: 9999pt, box(e))))))
#let t(x, y, size, fill, words) = place(dx: (x - 200) * 1pt, dy: y * 1pt, box(width: 200pt,
  align(right, text(size: size * 1pt, fill: fill, top-edge: "baseline", bottom-edge: "baseline", words))))
#let g(x, y, w, h, svg) = place(dx: x * 1pt, dy: y * 1pt,
  image(bytes(svg), format: "svg", width: w * 1pt, height: h * 1pt))
"""
_ESCAPE = re.compile(r"(?<!\\)\\u\{([0-9a-f]{3,5})\}")


@dataclass(frozen=True, slots=True)
class Extent:
    width: float
    ascent: float
    descent: float


def measure(formulas: Iterable[str]) -> dict[str, Extent]:
    """The size of each formula, given as Typst mathematics."""
    distinct = list(dict.fromkeys(formulas))
    sizes = (size for start in range(0, len(distinct), _BATCH) for size in _measured(distinct[start : start + _BATCH]))
    return dict(zip(distinct, sizes, strict=True))


def _measured(formulas: Sequence[str]) -> list[Extent]:
    listed = "".join(f"${one}$," for one in formulas)
    measured = _queried(_MEASURE, f"({listed}).map(m)")
    return [Extent(width, height - descent, descent) for width, height, descent in measured]


def measure_paragraphs(paragraphs: Iterable[str], styles: str) -> dict[str, float]:
    """The height of each, given as a call of one of the Typst functions in `styles`."""
    if not (distinct := list(dict.fromkeys(paragraphs))):
        return {}
    heights = _queried(styles, f"({','.join(distinct)},).map(one => measure(one).height.pt())")
    return dict(zip(distinct, heights, strict=True))


def _queried(definitions: str, expression: str) -> Any:
    source = f"{_PREAMBLE}{definitions}#context [#metadata({expression})<m>]"
    try:
        return json.loads(_compiler(source).query("<m>", field="value", one=True))
    except RuntimeError as error:
        raise InputError(f"a formula cannot be typeset: {str(error).splitlines()[0]}") from None


def place_formula(formula: str, x: float, y: float, scale: float) -> str:
    """With its top left corner at x, y."""
    if abs(scale - 1) < 1e-3:
        return f"#p({x:.2f},{y:.2f},${formula}$)"
    return f"#z({x:.2f},{y:.2f},{scale:.4f},${formula}$)"


def place_paragraph(paragraph: str, x: float, y: float) -> str:
    return f"#place(dx:{x:.2f}pt,dy:{y:.2f}pt,{paragraph})"


def place_text(text: str, right: float, baseline: float, height: float, *, gray: bool) -> str:
    """`height` is that of a digit, 0.7 em."""
    return f"#t({right:.2f},{baseline:.2f},{height / 0.7:.2f},{'rgb(85,91,102)' if gray else 'black'},{literal(text)})"


def place_svg(svg: str, x: float, y: float, width: float, height: float) -> str:
    return f"#g({x:.3f},{y:.3f},{width:.3f},{height:.3f},{literal(svg)})"


def overlays(pages: Sequence[tuple[float, float, Sequence[str]]], styles: str) -> list[bytes]:
    """PDFs that together have a page for each width, height and list of placed things."""
    size = max(-(-len(pages) // 2), _FEW_PAGES) if len(pages) <= _MANY_PAGES else _FEW_PAGES
    batches = [pages[start : start + size] for start in range(0, len(pages), size)]
    with ThreadPoolExecutor(2) as threads:  # Typst works without Python's lock
        return list(threads.map(partial(_overlay, styles), batches))


def _overlay(styles: str, pages: Sequence[tuple[float, float, Sequence[str]]]) -> bytes:
    body = "".join(
        f"#page(width:{width:.3f}pt,height:{height:.3f}pt,margin:0pt,fill:none)[{''.join(placed)}]\n"
        for width, height, placed in pages
    )
    source = _PREAMBLE + _PLACE + styles + body
    try:
        pdf = _compiler(source).compile(format="pdf", pdf_tags=False, timestamp=0)
    except RuntimeError as error:
        raise InputError(f"a figure or formula cannot be typeset: {str(error).splitlines()[0]}") from None
    assert isinstance(pdf, bytes)
    return pdf


def _compiler(source: str) -> typst.Compiler:
    shipped = all(is_shipped(chr(int(code, 16))) for code in set(_ESCAPE.findall(source)))
    return typst.Compiler(source.encode(), font_paths=_fonts(system=not shipped))


@cache
def _fonts(*, system: bool) -> typst.Fonts:
    """The machine's own fonts only for a script that the shipped ones lack."""
    return typst.Fonts(system, False, [str(font_file("math").parent), str(font_file("regular").parent)])
