"""The compressed side of a section, and what lies near it."""

import math
from typing import Literal

import numpy as np

from calcpkg.section.errors import SectionError
from calcpkg.section.geometry import Outline, Properties
from calcpkg.section.materials import Array, Indices

SideName = Literal["+y", "-y", "+x", "-x"]
Side = SideName | float  # or degrees counterclockwise from +x
SIDES: dict[SideName, tuple[float, float]] = {"+y": (0.0, 1.0), "-y": (0.0, -1.0), "+x": (1.0, 0.0), "-x": (-1.0, 0.0)}
OPPOSITE: dict[SideName, SideName] = {"+y": "-y", "-y": "+y", "+x": "-x", "-x": "+x"}
AXIS_WORDS = {"free": "neutral axis free to turn", "level": "neutral axis held level"}


def direction_of(side: Side) -> tuple[float, float]:
    """The unit vector that points to a side."""
    if isinstance(side, str) and side in SIDES:
        return SIDES[side]
    if isinstance(side, str) or not math.isfinite(side):
        raise SectionError(f'the side cannot be "{side}"', ("side",), f"use one of {', '.join(SIDES)}, or an angle")
    return round(math.cos(math.radians(side)), 15) + 0.0, round(math.sin(math.radians(side)), 15) + 0.0


class Profile:
    """A section seen from one side: its widths and its steel against depth."""

    def __init__(self, outline: Outline, bars: Array, side: Side) -> None:
        x, y = direction_of(side)
        top = (outline.hull @ (x, y)).max()
        z0, z1, depths = (top - points @ (x, y) for points in (outline.starts, outline.ends, bars[:, :2]))
        s0, s1 = outline.starts @ (y, -x), outline.ends @ (y, -x)
        self.extent, self.steel_depth = float(z0.max()), float(depths.max())
        self._bar_depths = np.sort(depths)
        self._steel = np.append(0, np.cumsum(bars[np.argsort(depths), 2]))
        levels = np.sort(z0)
        self._levels = levels[np.diff(levels, prepend=-np.inf) > 1e-9 * self.extent]
        widths = []
        for ends in zip(self._levels, self._levels[1:], strict=False):  # between levels, every width is linear
            cut = (z0 < sum(ends) / 2) != (z1 < sum(ends) / 2)
            crossings = s0[cut] + (s1 - s0)[cut] * np.subtract.outer(ends, z0[cut]) / (z1 - z0)[cut]
            crossings = crossings[:, np.argsort(crossings.sum(axis=0))]
            legs = crossings[:, 1::2] - crossings[:, ::2]
            widths.append([legs.sum(axis=1), legs.min(axis=1) if cut.any() else [np.nan, np.nan]])
        self._whole, self._narrowest = np.transpose(widths, (1, 2, 0))  # at the top and the bottom of each strip

    def steel_within(self, depth: Array) -> Array:
        return self._steel[np.searchsorted(self._bar_depths, depth + 1e-9 * self.extent)]

    def concrete_within(self, depth: Array) -> Array:
        return self._integral(self._whole, depth)

    def mean_width(self, depth: Array) -> Array:
        """Of the narrowest leg at each depth. A gap between separate solids does not count."""
        depth = np.maximum(depth, 1e-9 * self.extent)
        solid = np.isfinite(self._narrowest) * 1.0
        return self._integral(np.nan_to_num(self._narrowest), depth) / self._integral(solid, depth)

    def least_width(self, depth: Array) -> Array:
        strip, share = self._strip(depth - 1e-9 * self.extent)
        top, bottom = self._narrowest[:, strip]
        above = np.append(np.inf, np.fmin.accumulate(self._narrowest.min(axis=0)))[strip]
        return np.fmin(above, np.minimum(top, top + share * (bottom - top)))

    def _strip(self, depth: Array) -> tuple[Indices, Array]:
        strip = np.clip(np.searchsorted(self._levels, depth) - 1, 0, len(self._levels) - 2)
        return strip, np.clip((depth - self._levels[strip]) / np.diff(self._levels)[strip], 0, 1)

    def _integral(self, widths: Array, depth: Array) -> Array:
        strip, share = self._strip(depth)
        heights = np.diff(self._levels)
        top, bottom = widths[:, strip]
        above = np.append(0, np.cumsum(widths.mean(axis=0) * heights))[strip]
        return above + heights[strip] * share * (top + share * (bottom - top) / 2)


def elastic_stresses(outline: Outline, gross: Properties, P: Array, Mx: Array, My: Array) -> Array:
    """The stress on the gross section at each corner of its hull, (corners, n), with the axis free to turn."""
    gradient = np.linalg.solve([[gross.I_y, gross.I_xy], [gross.I_xy, gross.I_x]], np.array([My, Mx]))
    return P / gross.area + (outline.hull - gross.centroid) @ gradient


def level_stress(outline: Outline, gross: Properties, P: Array, M: Array, side: Side) -> Array:
    """P/A + Mc/I at the fiber that M compresses."""
    x, y = direction_of(side)
    arms = (outline.hull - gross.centroid) @ (x, y)
    inertia = gross.I_y * x * x + 2 * gross.I_xy * x * y + gross.I_x * y * y
    return P / gross.area + M * np.where(M < 0, arms.min(), arms.max()) / inertia
