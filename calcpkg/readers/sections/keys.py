"""From the keys of a section to the engine's Section."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, cast

import numpy as np

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.readers.sections.description import Keys, SectionDescription, placed
from calcpkg.readers.sections.short_form import SHORT_FORM_KEYS, read_short_form
from calcpkg.readers.sections.slips import likely_slips
from calcpkg.section.errors import Key, SectionError
from calcpkg.section.section import Section
from calcpkg.standards.editions import ACI_318, Edition, find_edition
from calcpkg.structure.bars import Bar, PlacedBar
from calcpkg.structure.placing import place
from calcpkg.structure.short_form import ShortForm
from calcpkg.structure.wall_section import WallSection

GEOMETRY_KEYS = ("solids", "openings", "bars", "legs")
KEYS = ("name", "code", "f_c", "f_y", "length_unit", "ties", *GEOMETRY_KEYS, *SHORT_FORM_KEYS)

# What no wall or column has, in inches. A wrong unit lands far outside these.
THINNEST, LONGEST = 1.0, 12_000.0
SMALLEST_BAR, LARGEST_BAR = 0.005, 70.0  # an area may stand for a group of bars
LEAST_STEEL, MOST_STEEL = 0.00025, 0.2
CODE_STEEL = 0.08  # ACI 318 10.6.1.1


class MisfitError(InputError):
    """The keys are in order, but the bars that they describe do not suit the size of the concrete."""


@dataclass(frozen=True)
class PlacedForm:
    """A short form, and the wall section that it describes."""

    form: ShortForm
    wall: WallSection


def build_section(
    description: SectionDescription, project: Edition | None = None
) -> tuple[Section, PlacedForm | None, list[Notice]]:
    """The section, its legs and zones unless it is polygons, and warnings. It must agree with `project`'s edition."""
    description = description.overridden({})
    for key in description.values:
        if key not in KEYS:
            hint = did_you_mean(key, KEYS) or "a section has code, f_c, f_y, and a shape or solids and bars"
            raise InputError(f"a section has no key {key}", description.locate(key), hint)
    edition = _edition(description, project)
    keys = Keys(description, edition)
    keys.text("name")
    f_c = keys.stress("f_c", '"35 MPa"' if edition.metric else '"5 ksi"')
    f_y = keys.stress("f_y", '"420 MPa"' if edition.metric else '"60 ksi"')
    form, described, bars = read_short_form(keys), None, _bars(keys)
    if form:
        with _fitting(description):
            wall = place(form, bars)  # added bars come first, so that an error in one has its number in the file
        solids, openings, bars, described = (
            list(wall.solids),
            list(wall.openings),
            list(wall.bars),
            PlacedForm(form, wall),
        )
    else:
        keys.required("solids", '[[[0, 0], [12, 0], [12, 60], [0, 60]]], or shape = "rectangle"')
        solids, openings = _polygons(keys, "solids"), _polygons(keys, "openings")
    if not bars:
        raise keys.error(
            "the section has no bars", ("bars",), description.hints.get("bars", 'add bars = [[x, y, "#9"]]')
        )
    with _fitting(description):
        section = Section(
            solids,
            [(*one.at, one.bar.area) for one in bars],
            f_c=f_c,
            f_y=f_y,
            openings=openings,
            code=edition.name,
            ties=cast(Literal["tied", "spiral"], keys.text("ties", "tied").strip().casefold()),
            _sizes=[(one.bar.name, one.bar.diameter) for one in bars],
        )
    notices = [*description.notices, *(description.review(section.materials) if description.review else ())]
    return section, described, notices + _check_units(keys, section) + likely_slips(keys, section)


@contextmanager
def _fitting(description: SectionDescription) -> Iterator[None]:
    """As `placed`, but an error that is not in the materials is a MisfitError."""
    try:
        yield
    except SectionError as error:
        kind = InputError if error.key[:1] in (("f_c",), ("f_y",), ("ties",), ("code",)) else MisfitError
        raise kind(error.message, description.locate(*error.key), error.hint) from None
    except InputError as error:
        raise error.at(description.locate()) from None


def _edition(description: SectionDescription, project: Edition | None) -> Edition:
    code = description.values.get("code")
    if code is None and project and not description.foreign_code:
        return project
    with placed(description, "code"):
        if not isinstance(code, str):
            hint = description.hints.get(
                "code", 'add code = "ACI 318-19", or name the edition under [codes] in a project'
            )
            raise InputError("the section names no edition of ACI 318 that calcpkg applies", hint=hint)
        edition = find_edition(code, ACI_318)
        if project and edition != project:
            raise InputError(
                f"the section is to {edition.name}, but the project is to {project.name}",
                hint=f'leave its code out, or check it anew with section(..., code="{project.name}")',
            )
    return edition


def _list(keys: Keys, value: Any, path: Key, message: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list) or length not in (None, len(value)):
        raise keys.error(message, path)
    return value


def _polygons(keys: Keys, kind: str) -> list[Any]:
    shape = f"{kind} must be a list of outlines, each a list of [x, y]: [[[0, 0], [12, 0], [12, 60], [0, 60]]]"
    polygons = []
    for index, polygon in enumerate(_list(keys, keys.values.get(kind, []), (kind,), shape)):
        vertices = []
        for number, vertex in enumerate(_list(keys, polygon, (kind, index), shape)):
            path, name = (kind, index, number), f"vertex {number + 1} of {kind[:-1]} {index + 1}"
            pair = _list(keys, vertex, path, f"{name} must be [x, y]" if isinstance(vertex, list) else shape, 2)
            vertices.append([keys.measure(value, (*path, axis), name) for axis, value in enumerate(pair)])
        polygons.append(vertices)
    return polygons


def _bars(keys: Keys) -> list[PlacedBar]:
    rows, sizes = [], dict[str, Bar | None]()
    for index, row in enumerate(
        _list(keys, keys.values.get("bars", []), ("bars",), "bars must be a list of [x, y, size]")
    ):
        path, name = ("bars", index), f"bar {index + 1}"
        x, y, size = _list(keys, row, path, f'{name} must be [x, y, size or area], such as [5.5, 5.5, "#9"]', 3)
        if isinstance(size, str) and size not in sizes:
            sizes[size] = keys.sized(size, (*path, 2))
        bar = sizes[size] if isinstance(size, str) else keys.sized(size, (*path, 2))
        bar = bar or Bar("", 0, keys.measure(size, (*path, 2), f"the area of {name}", 2))
        at = keys.measure(x, (*path, 0), f"x of {name}"), keys.measure(y, (*path, 1), f"y of {name}")
        rows.append(PlacedBar(at, bar))
    return rows


def _check_units(keys: Keys, section: Section) -> list[Notice]:
    inch, unit, gross = 25.4 if section.metric else 1.0, keys.length_unit, section.properties
    width, height = np.ptp(section.outline.hull, axis=0)
    perimeter = np.hypot(*(section.outline.ends - section.outline.starts).T).sum()
    size, hint = f"{width:.4g} by {height:.4g} {unit}", "check the unit of the lengths"
    path = ("length_unit",) if "length_unit" in keys else ()
    if 4 * gross.area / perimeter < 2 * THINNEST * inch or max(width, height) > LONGEST * inch:
        message = f"a section of {size}, with an area of {gross.area:.4g} {unit}², cannot be right"
        raise MisfitError(message, keys.description.locate(*path), hint)
    areas = section.bars[:, 2]
    for bar in np.flatnonzero((areas < SMALLEST_BAR * inch**2) | (areas > LARGEST_BAR * inch**2)).tolist():
        message = f"bar {bar + 1} has an area of {areas[bar]:.4g} {unit}², which cannot be right"
        raise keys.error(message, ("bars", bar), "an area is in length_unit squared")
    ratio = section.A_st / gross.area
    if not LEAST_STEEL <= ratio <= MOST_STEEL:
        message = f"a section of {size} with {100 * ratio:.2g}% of steel cannot be right"
        raise MisfitError(message, keys.description.locate(*path), hint)
    if ratio > CODE_STEEL:
        message = f"the section has {100 * ratio:.3g}% of steel, and ACI 318 10.6.1.1 allows a column 8%"
        return [Notice(message, keys.description.locate("bars"), "steel_ratio")]
    return []
