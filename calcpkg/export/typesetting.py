"""How both PDF engines call Typst, and have it measure formulas."""

import json
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import typst

from calcpkg.errors import InputError
from calcpkg.export.glyphs import is_shipped
from calcpkg.resources import font_file

SIZE = 9.0  # pt; the letters of the formulas are then a little taller than those of their descriptions
_BATCH = 150  # formulas in one call. Typst keeps the work of its last ten calls in memory

PREAMBLE = f"""
#set text(font: "STIXGeneral", size: {SIZE}pt, top-edge: "bounds", bottom-edge: "bounds")
#set par(leading: 0pt)
#show math.equation: set text(font: ("STIX Two Math", "STIXGeneral", "DejaVu Sans"))
"""
# A box's descent is what it adds to a line that is already tall. Typst reuses its work if both lines have one form.
_MEASURE = """#let beside(b, height) = measure([#box(height: height)#b])
#let m(e) = { let b = box(e); let s = beside(b, 0pt)
  (s.width.pt(), s.height.pt(), beside(b, 9999pt).height.pt() - 9999) }
"""
_ESCAPE = re.compile(r"(?<!\\)\\u\{([0-9a-f]{3,6})\}")


@dataclass(frozen=True, slots=True)
class Extent:
    width: float
    ascent: float
    descent: float


def measure(formulas: Iterable[str], *, system_fonts: bool) -> dict[str, Extent]:
    """The size of each formula in pt, given as Typst mathematics. `system_fonts` is as for `queried`."""
    distinct = list(dict.fromkeys(formulas))
    batches = (distinct[start : start + _BATCH] for start in range(0, len(distinct), _BATCH))
    return dict(zip(distinct, (size for batch in batches for size in _measured(batch, system_fonts)), strict=True))


def _measured(formulas: Sequence[str], system_fonts: bool) -> list[Extent]:
    listed = "".join(f"${one}$," for one in formulas)
    measured = queried(_MEASURE, f"({listed}).map(m)", system_fonts=system_fonts)
    return [Extent(width, height - descent, descent) for width, height, descent in measured]


def queried(definitions: str, expression: str, *, system_fonts: bool) -> Any:
    """The value of a Typst expression. With `system_fonts`, the machine's serve a script that the shipped ones lack."""
    source = f"{PREAMBLE}{definitions}#context [#metadata({expression})<m>]"
    system_fonts = system_fonts and needs_system_fonts(source)
    try:
        with confined_compiler({"main.typ": source.encode()}, system_fonts=system_fonts) as compiler:
            return json.loads(compiler.query("<m>", field="value", one=True))
    except RuntimeError as error:
        raise InputError(f"a formula cannot be typeset: {str(error).splitlines()[0]}") from None


def escaped_characters(source: str) -> set[str]:
    """Those beyond Latin-1 in the texts of Typst code."""
    return {chr(int(code, 16)) for code in set(_ESCAPE.findall(source))}


def needs_system_fonts(source: str) -> bool:
    return not all(map(is_shipped, escaped_characters(source)))


@contextmanager
def confined_compiler(files: Mapping[str, bytes], *, system_fonts: bool = False) -> Iterator[typst.Compiler]:
    """One for main.typ that finds no file but `files`, even for a link in an SVG image.

    Typst would look for any other in the current folder, and for a package in the user's. It gets a new one for both.
    """
    with tempfile.TemporaryDirectory(prefix="calcpkg-") as temporary:
        root = Path(temporary).resolve()
        for name, data in files.items():
            (root / name).write_bytes(data)
        fonts = _fonts(system=system_fonts)
        yield typst.Compiler(root / "main.typ", root, fonts, package_path=root, package_cache_path=root)


@cache
def _fonts(*, system: bool) -> typst.Fonts:
    return typst.Fonts(system, False, [str(font_file("math").parent), str(font_file("regular").parent)])
