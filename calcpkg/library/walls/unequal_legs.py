"""What `aci318/wall` asks of a section whose legs are unequal or skew, which it checks one leg at a time."""

import math
from typing import Literal

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.values import Record, Table, Value, objects
from calcpkg.library.sections.values import SectionValue
from calcpkg.library.walls.geometry import model_of
from calcpkg.library.walls.values import lengths_of
from calcpkg.structure.lines import WallLine, lines_of, shares_of
from calcpkg.structure.measures import surface_of, turned_section
from calcpkg.units.quantity import Quantity, quantity

Stiffness = Literal["area", "inertia"]


@builtin(private=True)
def leg_layout(section: SectionValue) -> Record:
    """The tables of a section's legs and kinds of zone, and whether its legs can resist a torsion as a couple."""
    wall, lines = model_of(section), _lines(section)
    shares = shares_of(lines, [line.area for line in lines])
    (x, y), (x_c, y_c) = shares.center, wall.centroid
    fields: dict[str, Value] = {
        "legs": Table({"leg": objects([_number(line) for line in lines])}),
        "skew": any(line.direction == "skew" for line in lines),
        "couple": bool(shares.of_torsion.any()),
        **lengths_of(section, {"e_x": abs(x - x_c), "e_y": abs(y - y_c)}),
        "perimeter": section.measured(surface_of(section.section).perimeter, "length"),
    }
    for kind in ("end", "corner"):
        widths = sorted({zone.thickness for zone in wall.zones if zone.kind == kind})
        names = [f"{width:.6g} {'mm' if section.section.metric else 'in'}" for width in widths]
        fields[f"{kind}s"] = Table({"size": objects(names), "b_zone": section.measured(widths, "length")})
    return Record(fields)


@builtin(private=True)
def wall_leg(section: SectionValue, leg: str) -> Record:
    """One leg's angle from +x, and the section in which the wall functions see that leg alone, along `direction`.

    For a skew leg that section is turned until the leg runs along y.
    """
    lines = _lines(section)
    index = _index(lines, leg)
    line = lines[index]
    angle = line.angle % 180 if line.direction == "skew" else 90.0 * line.axis
    if (key := ("leg", index)) not in section.derived:
        turn = 90 - angle if line.direction == "skew" else 0
        wall = section.wall.turned(turn) if turn else section.wall
        whole = turned_section(section.section, wall) if turn else section.section
        section.derived[key] = SectionValue(whole, section.form, f"leg {leg}", None, wall, lines_of(wall)[index])
    return Record(
        {
            "section": section.derived[key],
            "direction": "x" if line.direction == "x" else "y",
            "runs": line.direction,
            "angle": quantity(angle, "deg"),
            "web": line.pieces[0].role == "web",
            "stepped": not math.isclose(line.pieces[-1].thickness, line.thickness),
            "b_max": section.measured(line.pieces[-1].thickness, "length"),
        }
    )


@builtin(private=True)
def leg_share(section: SectionValue, leg: str, stiffness: Stiffness, *, at_centroid: bool) -> Record:
    """The size of a leg's shear from a unit shear along x and along y, and from a unit torsion.

    Each leg's stiffness is in proportion to its own area or its own moment of inertia. A shear acts at the centroid, or
    else where it does not twist the section.
    """
    lines = _lines(section)
    weights = [line.area * (line.length**2 if stiffness == "inertia" else 1) for line in lines]
    shares, index = shares_of(lines, weights), _index(lines, leg)
    dx, dy = np.subtract(section.wall.centroid, shares.center) if at_centroid else (0, 0)
    twist = shares.of_torsion[index]
    x, y = (
        round(abs(float(share)), 12) for share in (shares.of_x[index] - twist * dy, shares.of_y[index] + twist * dx)
    )
    per_length = round(abs(float(twist)) * lines[index].length, 12) / (lines[index].length * section.meters)
    return Record({"x": Quantity(x), "y": Quantity(y), "torsion": quantity(per_length, "m^-1", keep_unit=False)})


def _lines(section: SectionValue) -> tuple[WallLine, ...]:
    if model_of(section).shape != "legs":
        raise InputError("the section was not described by its legs")
    return lines_of(section.wall)


def _number(line: WallLine) -> str:
    return line.name.removeprefix("leg ")


def _index(lines: tuple[WallLine, ...], leg: str) -> int:
    numbers = [_number(line) for line in lines]
    if leg not in numbers:
        raise InputError(f'the section has no leg "{leg}"', hint=f"its legs are {', '.join(numbers)}")
    return numbers.index(leg)
