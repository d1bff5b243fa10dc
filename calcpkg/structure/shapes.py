"""The concrete of the short forms, as rectangular legs. Before it is rotated, a web runs along y."""

import math
from dataclasses import replace

import numpy as np

from calcpkg.section.errors import SectionError
from calcpkg.section.materials import Array
from calcpkg.structure.legs import Box, Leg, Role

WALL_SHAPES = ("rectangle", "L", "T", "C", "I", "barbell", "box")
SHAPES = (*WALL_SHAPES, "circle")
CIRCLE_SIDES = 120


def shape_legs(
    shape: str,
    length: float,
    width: float | None,
    thickness: float,
    flange_thickness: float | None = None,
    rotate: float = 0,
) -> tuple[Leg, ...]:
    """The bare legs of a shape, about the middle of the whole, turned by `rotate` degrees counterclockwise.

    Legs do not overlap: a web has the whole length, and flanges start at its faces. The ends of a barbell are
    `width` by `flange_thickness`, with the web between them.
    """
    legs = _upright_legs(shape, length, width or thickness, thickness, flange_thickness or thickness)
    return tuple(
        replace(Leg.from_box(name, box, direction), role=_role(name)).turned(rotate) for name, box, direction in legs
    )


def _role(name: str) -> Role:
    return "web" if name.endswith("web") else "flange" if name.endswith("flange") else "enlargement"


def _upright_legs(shape: str, length: float, width: float, web: float, flange: float) -> list[tuple[str, Box, str]]:
    x, y = width / 2, length / 2
    if shape == "rectangle":
        return [("web", (-web / 2, -y, web / 2, y), "y")]
    if width <= web * (2 if shape == "box" else 1):
        raise SectionError(f"the width of the {shape} leaves nothing beyond the thickness of its web", ("width",))
    if length <= flange * (1 if shape in ("L", "T") else 2):
        raise SectionError(f"the length of the {shape} leaves no web beyond its flanges", ("length",))
    if shape == "barbell":
        return [
            ("web", (-web / 2, flange - y, web / 2, y - flange), "y"),
            ("bottom end", (-x, -y, x, flange - y), "y"),
            ("top end", (-x, y - flange, x, y), "y"),
        ]
    webs = {"web": (-web / 2, web / 2)} if shape in ("T", "I") else {"web": (-x, web - x)}
    reaches = {"left ": (-x, -web / 2), "right ": (web / 2, x)} if shape in ("T", "I") else {"": (web - x, x)}
    if shape == "box":
        webs, reaches = {"left web": (-x, web - x), "right web": (x - web, x)}, {"": (web - x, x - web)}
    levels = {"bottom ": (-y, flange - y), "top ": (y - flange, y)}
    levels = {"L": {"": levels["bottom "]}, "T": {"": levels["top "]}}.get(shape, levels)
    return [(name, (x0, -y, x1, y), "y") for name, (x0, x1) in webs.items()] + [
        (f"{level}{reach}flange", (x0, y0, x1, y1), "x")
        for level, (y0, y1) in levels.items()
        for reach, (x0, x1) in reaches.items()
    ]


def circle_outline(diameter: float) -> Array:
    """A regular polygon with the circle's area."""
    step = 2 * math.pi / CIRCLE_SIDES
    turns = (np.arange(CIRCLE_SIDES) + 0.5) * step
    return np.column_stack([np.cos(turns), np.sin(turns)]) * diameter / 2 * math.sqrt(step / math.sin(step))
