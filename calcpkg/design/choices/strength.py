"""A quick estimate of how the strength of a section under its loads grows with each group of its bars.

The section is taken as rigid and plastic. For each of many neutral axes, the work that it can absorb is linear in the
areas of the bars, and the loads do a known work. The least quotient of the two is the estimate. It only ranks designs:
the search scales it by the ratios that the sheets find.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from calcpkg.design.choices.space import Array
from calcpkg.structure.legs import Rectangle
from calcpkg.structure.reinforcement import MemberMaterials
from calcpkg.structure.wall_section import WallSection

_DEPTHS = np.array([0, 0.01, 0.025, 0.05, 0.08, 0.12, 0.17, 0.23, 0.3, 0.38, 0.47, 0.57, 0.7, 0.85, 1, 3])
_SAMPLES = 7  # lengths of a zone at which its work is tabulated
_ZONES = ("end", "corner")


@dataclass(frozen=True, eq=False)
class Loads:
    """Those of one pier, in N and m, with the section that they act on. That has a short zone wherever one can be."""

    section: WallSection
    P: Array
    M_x: Array
    M_y: Array


@dataclass(frozen=True, eq=False)
class Strength:
    """The quotients, one for each neutral axis that may govern. The last axis of each array runs over them."""

    concrete: Array
    web: Array  # for a unit area of distributed bars in each meter of all the legs
    zones: Array  # for a unit area in each end zone, and in each corner zone, at each of `lengths`
    lengths: Array

    def of(self, web: Array, end_area: Array, end_length: Array, corner_area: Array, corner_length: Array) -> Array:
        """The strength over the loads. `web` is an area per length, and the arguments are broadcast together."""
        least = np.asarray(np.inf)
        for axis in range(len(self.concrete)):
            least = np.minimum(least, self._quotient(axis, web, (end_area, corner_area), (end_length, corner_length)))
        return least

    def _quotient(self, axis: int, web: Array, areas: Sequence[Array], lengths: Sequence[Array]) -> Array:
        end, corner = (
            np.interp(length, self.lengths, own[:, axis]) for length, own in zip(lengths, self.zones, strict=True)
        )
        zones = self.concrete[axis] + areas[0] * end + areas[1] * corner
        return zones + web * (self.web[axis] - lengths[0] * end - lengths[1] * corner)


def design_strength(piers: Sequence[Loads], materials: MemberMaterials, longest: float) -> Strength:
    """Along the ray of each load, with zones up to `longest`."""
    found = []
    for loads in piers:
        axes = _Axes(loads.section, materials, np.radians(np.arange(0, 360, 15)), longest)
        work = np.outer(-axes.offset, loads.P) + axes.normal @ [loads.M_y, loads.M_x]
        demand = work.max(axis=1) / axes.phi
        found.append(axes.over(np.flatnonzero(demand > 0), demand[demand > 0], 0))
    return _governing(found, piers[0].section, longest)


def nominal_strength(piers: Sequence[Loads], materials: MemberMaterials, longest: float, direction: str) -> Strength:
    """In bending along "x" or "y" at each load's own axial force, with a level neutral axis."""
    found = []
    for loads in piers:
        axes = _Axes(loads.section, materials, np.radians([0, 180] if direction == "x" else [90, 270]), longest)
        work = axes.normal @ [loads.M_y, loads.M_x]
        axis, row = np.nonzero(work > 1e-3 * np.abs(work).max(initial=0) + 1)
        found.append(axes.over(axis, work[axis, row], axes.offset[axis] * loads.P[row]))
    return _governing(found, piers[0].section, longest)


class _Axes:
    """Neutral axes through a section. The strain at a point is its distance past the axis, along the normal."""

    def __init__(self, section: WallSection, materials: MemberMaterials, angles: Array, longest: float) -> None:
        self.centroid = np.array(section.centroid)
        normals = np.column_stack([np.cos(angles), np.sin(angles)])
        reach = (np.concatenate(section.solids) - self.centroid) @ normals.T
        self.normal = np.repeat(normals, len(_DEPTHS), axis=0)
        self.offset = (reach.max(axis=0)[:, None] - np.outer(np.ptp(reach, axis=0), _DEPTHS)).ravel()
        self.phi = np.tile(np.interp(_DEPTHS, [0.27, 0.42, 1, 3], [0.9, 0.65, 0.6, 0.52]), len(angles))
        pieces: Sequence[Rectangle] = section.legs or section.zones
        concrete = sum(one.area * np.maximum(self._strains(one, 40, 6), 0).mean(axis=1) for one in pieces)
        self.concrete = 0.85 * materials.f_c * np.asarray(concrete)
        self.lengths = np.linspace(0, longest, _SAMPLES)
        zero = np.zeros(len(self.offset))
        legs = [leg for leg in section.legs if leg.vertical]
        self.web = materials.f_y * sum((leg.length * self._steel(leg) for leg in legs), zero)
        zones = [
            [sum((self._steel(one) for one in _grown(section, kind, length)), zero) for length in self.lengths]
            for kind in _ZONES
        ]
        self.zones = materials.f_y * np.array(zones)

    def _strains(self, piece: Rectangle, along: int, across: int) -> Array:
        steps = product((np.arange(along) + 0.5) / along, (np.arange(across) + 0.5) / across - 0.5)
        (x, y), places = piece.along, np.array(list(steps)) * (piece.length, piece.thickness)
        points = piece.start + places @ [[x, y], [-y, x]] - self.centroid
        return self.normal @ points.T - self.offset[:, None]

    def _steel(self, piece: Rectangle) -> Array:
        return np.abs(self._strains(piece, 12, 2)).mean(axis=1)

    def over(self, axis: NDArray[np.intp], demand: Array, relief: Array | float) -> Strength:
        concrete = (self.concrete[axis] + relief) / demand
        return Strength(concrete, self.web[axis] / demand, self.zones[..., axis] / demand, self.lengths)


def _grown(section: WallSection, kind: str, length: float) -> list[Rectangle]:
    """The zones of one kind, each made `length` long from the end of its leg. A column's counts as an end zone."""
    grown: list[Rectangle] = []
    for zone in section.zones:
        leg = next((one for one in section.legs if one.vertical and one.holds(zone.center)), None)
        if zone.kind.replace("column", "end") != kind:
            continue
        if leg is None:
            grown.append(zone)
            continue
        size = max(length, 1e-3)
        start = 0 if leg.place_of(zone.center)[0] < leg.length / 2 else leg.length - size
        grown.append(Rectangle(kind, leg.point(start, 0), leg.point(start + size, 0), leg.thickness))
    return grown


def _governing(found: Sequence[Strength], section: WallSection, longest: float) -> Strength:
    """Only the axes that govern with little or much steel in each place."""
    concrete, web, zones = (
        np.concatenate(own, axis=-1) for own in zip(*((s.concrete, s.web, s.zones) for s in found), strict=True)
    )
    thickness = max(one.thickness for one in (*section.legs, *section.zones))
    kept: set[int] = set()
    ratios = np.array([0.0025, 0.007, 0.02]) * thickness
    for spread, end, corner in product(ratios, (0, 0.1, 0.3, 1), (0, 0.3)) if len(concrete) else ():
        area = 0.04 * thickness * longest
        kept.add(int(np.argmin(concrete + spread * web + area * (end * zones[0, 2] + corner * zones[1, 1]))))
    axes = sorted(kept)
    return Strength(concrete[axes], web[axes], zones[..., axes], found[0].lengths)
