"""spColumn's text input (CTI) files."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.sections.description import Description, Loads
from calcpkg.section.errors import Key
from calcpkg.section.materials import EPS_CU, PHI_TENSION, Materials
from calcpkg.section.shapes import circle_outline, corners_of
from calcpkg.units.quantity import quantity

_EDITIONS = {6: "14", 8: "19"}
_OTHER_CODES = {0: "ACI 318-02", 2: "ACI 318-05", 4: "ACI 318-08", 5: "ACI 318-11"}
_OTHER_CODES |= {1: "CSA A23.3-94", 3: "CSA A23.3-04", 7: "CSA A23.3-14", 9: "CSA A23.3-19"}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_HEADING = re.compile(r"\[(.+)\]")
_FREE_TEXT = ("project", "column id", "engineer")
SIGN_NOTE = "In a CTI file a positive Mx compresses the bottom face, so each Mx has its sign reversed here."

# Places in [User Options], from 0.
_MODE, _UNITS, _CODE, _SLENDER, _SHAPE, _TIES, _LOAD_TYPE, _BAR_PATTERN, _LOADS = 0, 1, 2, 5, 8, 11, 12, 14, 17
_AXIAL_RANGE = 3  # a type of load, whose rows are not P, Mx, My


@dataclass(frozen=True)
class _Row:
    text: str
    source: Source

    def numbers(self, least: int, what: str, most: int | None = None) -> list[float]:
        """`most` is `least` unless it is given."""
        text = self.text.rstrip(",; \t")
        cells = [cell.strip() for cell in text.split(",")] if "," in text else text.split()
        for cell in cells:
            if not _NUMBER.fullmatch(cell) or not math.isfinite(float(cell)):
                raise InputError(f'"{cell[:40]}" is not a number', self.source, f"this line is {what}")
        if not least <= len(cells) <= (most or least):
            raise InputError(f"this line has {len(cells)} values, but it should be {what}", self.source)
        return [float(cell) for cell in cells]

    def count(self, what: str) -> int:
        (number,) = self.numbers(1, f"the number of {what}")
        if number < 0 or number % 1:
            raise InputError(f"the number of {what} cannot be {number:g}", self.source)
        return int(number)

    @property
    def is_count(self) -> bool:
        return bool(_NUMBER.fullmatch(self.text.rstrip(",; \t")))


class _File:
    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._parts: dict[str, list[_Row]] = {}
        title = ""
        for number, line in enumerate(text.split("\n"), 1):
            row = _Row(line.strip().replace("−", "-"), Source(name, number, text=line))
            awaited = title in _FREE_TEXT and not self._parts[title] and not _is_known(row.text)
            if (heading := _HEADING.fullmatch(row.text)) and not awaited:
                title = " ".join(heading[1].casefold().split())
                if title in self._parts:
                    raise InputError(f"{row.text} is in the file twice", row.source)
                self._parts[title] = []
            elif row.text and not row.text.startswith("#") and title:
                self._parts[title].append(row)

    def rows(self, title: str) -> list[_Row]:
        return self._parts.get(title.casefold(), [])

    def first(self, title: str) -> _Row:
        if not self.rows(title):
            raise InputError(f"the file has no [{title}]", Source(self.name), "is it a whole spColumn text input file?")
        return self.rows(title)[0]

    def counted(self, title: str, what: str) -> list[_Row]:
        """The rows after a count, which they must match."""
        rows = self.rows(title)
        if rows and (count := rows[0].count(what)) != len(rows) - 1:
            raise InputError(f"[{title}] says {count} {what}, but {len(rows) - 1} follow", rows[0].source)
        return rows[1:]


def _is_known(text: str) -> bool:
    return text.casefold().strip("[]") in (*_FREE_TEXT, "investigation run flag", "user options")


def read_cti(text: str, name: str) -> Description:
    file = _File(text, name)
    option_row, material_row = file.first("User Options"), file.first("Material Properties")
    options = option_row.numbers(18, "the user options", 40)
    materials = material_row.numbers(7, "f'c, Ec, the peak stress, β1, the ultimate strain, fy, Es and flags", 16)
    if options[_MODE]:
        raise InputError(
            "the file asks for a design, so it has no bars", option_row.source, "save it as an investigation"
        )
    if options[_UNITS] not in (0, 1) or options[_SHAPE] not in (0, 1, 2):
        raise InputError("the units (2nd value) or the shape (9th) is none that spColumn writes", option_row.source)
    metric = options[_UNITS] == 1
    places: dict[Key, Source] = {("f_c",): material_row.source, ("f_y",): material_row.source}
    places |= {("code",): option_row.source, ("length_unit",): option_row.source}
    values: dict[str, Any] = {
        "name": ", ".join(row.text for title in ("Project", "Column ID") for row in file.rows(title)[:1]),
        "f_c": quantity(materials[0], "MPa" if metric else "ksi"),
        "f_y": quantity(materials[5], "MPa" if metric else "ksi"),
        "length_unit": "mm" if metric else "in",
        "ties": "spiral" if options[_TIES] == 1 else "tied",
        **_concrete(file, int(options[_SHAPE]), places),
        "bars": _bars(file, options, places),
    }
    notices, hints = _left_out(file, options, option_row.source), {}
    if options[_CODE] in _EDITIONS:
        values["code"] = f"ACI 318{'M' * metric}-{_EDITIONS[int(options[_CODE])]}"
    else:
        code = _OTHER_CODES.get(int(options[_CODE]), f"spColumn's code number {options[_CODE]:g}")
        hints["code"] = f'the file is to {code}; to check it anew, set code="ACI 318{"M" * metric}-19"'
        notices.append(Notice(f"the file is to {code}, which is not the code applied here", option_row.source))

    def locate(*path: str | int) -> Source:
        return next((places[path[:n]] for n in range(len(path), 0, -1) if path[:n] in places), Source(name))

    def review(applied: Materials) -> list[Notice]:
        return _differences(file, materials, applied, same_units=metric == applied.edition.metric)

    return Description(values, locate, tuple(notices), _loads(file, options), hints, "code" not in values, review)


def _concrete(file: _File, shape: int, places: dict[Key, Source]) -> dict[str, Any]:
    if shape == 2:
        file.first("External Points")
        titles = {"solids": "External Points", "openings": "Internal Points"}
        return {kind: _polygons(file.rows(title), kind, places) for kind, title in titles.items()}
    row = file.first("Investigation Section Dimensions")
    width, depth = row.numbers(2, "the width and the depth, or the diameter")
    places["solids",] = row.source
    if min(width, width if shape else depth) <= 0:
        raise InputError("the section's dimensions must be above zero", row.source)
    outline = circle_outline(width) if shape else corners_of((-width / 2, -depth / 2, width / 2, depth / 2))
    return {"solids": [np.asarray(outline).tolist()]}


def _polygons(rows: list[_Row], kind: str, places: dict[Key, Source]) -> list[Any]:
    """Version 7 has one count and its points. Version 10 has the number of outlines before those."""
    head = rows[0] if len(rows) > 1 and rows[1].is_count else None
    rows, polygons = rows[1:] if head else rows, list[Any]()
    starts = [index for index, row in enumerate(rows) if row.is_count or not index]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        count, points = rows[start].count("points"), rows[start + 1 : end]
        if count != len(points):
            raise InputError(f"the outline says {count} points, but {len(points)} follow", rows[start].source)
        if count:
            places[kind, len(polygons)] = rows[start].source
            places |= {(kind, len(polygons), index): row.source for index, row in enumerate(points)}
            polygons.append([row.numbers(2, "x, y") for row in points])
    if head and head.count("outlines") != len(starts):
        raise InputError(f"the file says {head.count('outlines')} outlines, but {len(starts)} follow", head.source)
    return polygons


def _bars(file: _File, options: list[float], places: dict[Key, Source]) -> list[list[float]]:
    rows = file.counted("Reinforcement Bars", "bars")
    if not rows:
        patterned = options[_BAR_PATTERN] in (0, 1, 2)
        raise InputError(
            "the file gives its bars as a pattern, not by their places" if patterned else "the file has no bars",
            file.first("Reinforcement Bars").source,
            "in spColumn, convert the section to an irregular one, and save it again",
        )
    places |= {("bars", index): row.source for index, row in enumerate(rows)}
    return [[x, y, area] for area, x, y in (row.numbers(3, "a bar's area, x, y") for row in rows)]


def _loads(file: _File, options: list[float]) -> Loads | None:
    if options[_LOADS] > 0:
        file.first("Factored Loads")  # or else the file is cut short
    rows = file.counted("Factored Loads", "loads")
    if not rows or options[_LOAD_TYPE] == _AXIAL_RANGE:
        return None
    P, Mx, My = np.array([row.numbers(3, "a load's P, Mx, My") for row in rows]).T
    force, moment = ("kN", "kN-m") if options[_UNITS] else ("kip", "kip-ft")
    values = np.array([quantity(P, force).si, quantity(0.0 - Mx, moment).si, quantity(My, moment).si])
    return Loads([str(number + 1) for number in range(len(rows))], values, lambda row: rows[row].source, SIGN_NOTE)


def _left_out(file: _File, options: list[float], source: Source) -> list[Notice]:
    notices = []
    if options[_SLENDER]:
        notices.append(Notice("the file considers slenderness, but its moments are not magnified here", source))
    if options[_LOAD_TYPE] == _AXIAL_RANGE:
        notices.append(Notice("the file's loads are axial loads to find capacities at, and are not checked", source))
    if (service := file.rows("Service Loads")) and service[0].count("service loads"):
        notices.append(Notice("the file's service loads are not checked: only factored loads are", service[0].source))
    return notices


def _differences(file: _File, materials: list[float], applied: Materials, *, same_units: bool) -> list[Notice]:
    """Where the file's stress block, steel or φ is not what ACI 318 gives."""
    material_row = file.first("Material Properties")
    pairs = [
        (material_row, "a peak concrete stress, over f'c,", materials[2] / (materials[0] or 1), 0.85),
        (material_row, "β1", materials[3], applied.beta_1),
        (material_row, "an ultimate strain", materials[4], EPS_CU),
    ]
    if same_units:
        pairs.append((material_row, "Es", materials[6], applied.E_s))
    if len(materials) > 10 and materials[10]:
        pairs.append((material_row, "a compression-controlled strain limit", materials[10], applied.eps_ty))
    for row in file.rows("Reduction Factors")[:1]:
        cap, tension, compression, *_ = row.numbers(3, "the reduction factors", 8)
        pairs += [
            (row, "an axial cap factor", cap, applied.axial_cap),
            (row, "a tension-controlled φ", tension, PHI_TENSION),
            (row, "a compression-controlled φ", compression, applied.phi_compression),
        ]
    return [
        Notice(
            f"the file has {what} of {theirs:g}; {ours:.4g} is applied here, from {applied.edition.name}", row.source
        )
        for row, what, theirs, ours in pairs
        if abs(theirs - ours) > 0.002 * ours
    ]
