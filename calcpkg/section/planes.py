"""A short form as the wall rules see it in one direction: its webs, the flanges across them, and its two edges."""

from dataclasses import dataclass

import numpy as np

from calcpkg.section.layout import Layout, Leg, Zone
from calcpkg.section.section import Section
from calcpkg.section.shapes import Box
from calcpkg.section.strips import Span, overhang_from


@dataclass(frozen=True)
class Plane:
    """The legs that run along one axis. Parallel legs of a short form are alike."""

    leg: Leg  # one of them
    strips: tuple[Span, ...]  # where each lies across the axis, in order
    reach: Span  # of the whole section along the axis
    overhang: float  # the farthest that a flange lies from the face of a web
    gap: float  # the largest spacing of vertical bars along a web

    @property
    def thickness(self) -> float:
        return self.strips[0][1] - self.strips[0][0]


@dataclass(frozen=True)
class Edge:
    flange: float | None  # the thickness of the flange that lies along it
    zone: Zone | None  # at the end of a web
    kinds: frozenset[str]  # of all the zones that touch it


def span_of(box: Box, direction: str) -> Span:
    return (box[0], box[2]) if direction == "x" else (box[1], box[3])


def size_of(box: Box, direction: str) -> float:
    low, high = span_of(box, direction)
    return high - low


def other(direction: str) -> str:
    return "y" if direction == "x" else "x"


def plane_of(section: Section, layout: Layout, direction: str) -> Plane | None:
    """None if no leg runs in `direction`."""
    legs = [leg for leg in layout.legs if leg.direction == direction and leg.bar]
    if not legs:
        return None
    bounds, across = section.properties.bounds, other(direction)
    strips = tuple(sorted({span_of(leg.box, across) for leg in legs}))
    flanged = any(leg.direction == across for leg in layout.legs)
    in_web = _within(section, across, strips[0])
    if layout.shape == "barbell":  # the bars of its ends lie beside the web
        in_web[:] = True
    places = section.bars[in_web, "xy".index(direction)]
    gap = float(np.diff(np.sort(places)).max(initial=legs[0].spacing))
    overhang = overhang_from(section, direction, strips) if flanged else 0.0
    return Plane(legs[0], strips, span_of(bounds, direction), overhang, gap)


def edge_of(layout: Layout, plane: Plane, positive: bool) -> Edge:
    direction = plane.leg.direction
    tolerance = 1e-9 * (plane.reach[1] - plane.reach[0])

    def touches(box: Box) -> bool:
        return abs(span_of(box, direction)[positive] - plane.reach[positive]) <= tolerance

    def in_line(box: Box) -> bool:
        low, high = span_of(box, other(direction))
        return min(high, plane.strips[0][1]) - max(low, plane.strips[0][0]) > tolerance

    flanges = [size_of(leg.box, direction) for leg in layout.legs if leg.direction != direction and touches(leg.box)]
    zones = [zone for zone in layout.zones if touches(zone.box)]
    own = next((zone for zone in zones if in_line(zone.box)), None)
    return Edge(max(flanges, default=None), own, frozenset(zone.kind for zone in zones))


def ratio_near(section: Section, layout: Layout, plane: Plane, positive: bool, depth: float) -> float:
    """The vertical steel ratio of a web within `depth` of an edge. The wide end of a barbell counts whole."""
    direction, face = plane.leg.direction, plane.reach[positive]
    near = _within(section, direction, (face - depth, face + depth))
    counted, concrete = _within(section, other(direction), plane.strips[0]), depth * plane.thickness
    zone = edge_of(layout, plane, positive).zone
    if zone and zone.kind == "end":
        counted[list(zone.bars)] = True
        wider = size_of(zone.box, other(direction)) - plane.thickness
        concrete += wider * min(depth, size_of(zone.box, direction))
    return float(section.bars[near & counted, 2].sum() / concrete)


def _within(section: Section, direction: str, span: Span) -> np.ndarray:
    places, slack = section.bars[:, "xy".index(direction)], 1e-12 * (span[1] - span[0])
    return np.asarray((places >= span[0] - slack) & (places <= span[1] + slack))
