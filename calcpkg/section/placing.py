"""Places the bars of a short form."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from calcpkg.section.errors import SectionError
from calcpkg.section.layout import Cage, Layout, Leg, Rebar, ShortForm, Zone
from calcpkg.section.materials import Array
from calcpkg.section.shapes import Box, circle_outline, corners_of, leg_boxes, turn_box, turn_direction, turn_point
from calcpkg.section.validation import MAX_BARS

PlacedBar = tuple[float, float, Rebar]


@dataclass(frozen=True, eq=False)
class Placed:
    solids: list[Array]
    openings: list[Array]
    bars: list[PlacedBar]
    layout: Layout


@dataclass(frozen=True)
class _Stop:
    """Where a leg's distributed bars stop at one end: `edge` bounds them, and `bar` is the last other bar."""

    edge: float
    bar: float
    own: tuple[float, ...] = ()  # the places of the leg's own bars at this end


def place(form: ShortForm) -> Placed:
    if form.shape == "circle":
        return _circle(form)
    placer = _Placer(form)
    boxes = leg_boxes(form.shape, form.length, form.width, form.thickness, form.flange_thickness)
    if form.column:
        placer.cage("column", "column", boxes[0][1], "y", form.column)
    else:
        placer.wall(boxes)
    turn = form.rotate
    legs = [
        replace(leg, box=turn_box(leg.box, turn), direction=turn_direction(leg.direction, turn)) for leg in placer.legs
    ]
    zones = [
        replace(
            z,
            box=turn_box(z.box, turn),
            hoop_box=turn_box(z.hoop_box, turn),
            direction=turn_direction(z.direction, turn),
        )
        for z in placer.zones
    ]
    concrete = shapely.union_all([shapely.Polygon(corners_of(turn_box(box, turn))) for _, box, _ in boxes]).simplify(0)
    outer, *holes = (shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(concrete.normalize().reverse()))
    layout = Layout(form.shape, form.cover, form.hoop, form.horizontal_bar, tuple(legs), tuple(zones), placer.s_max)
    return Placed([outer], holes, [(*turn_point(x, y, turn), bar) for x, y, bar in placer.bars], layout)


def _circle(form: ShortForm) -> Placed:
    assert form.column
    bar, count, outer = form.column.bar, form.column.along, form.length / 2
    radius = outer - _inset(form, form.hoop, bar)
    spacing = 2 * radius * math.sin(math.pi / count)
    _check_fit(spacing, bar, count, "count")
    angles = [math.radians(form.rotate + 90 + 360 * index / count) for index in range(count)]
    bars = [(round(radius * math.cos(angle), 12), round(radius * math.sin(angle), 12), bar) for angle in angles]
    box = (-outer, -outer, outer, outer)
    zone = Zone("column", "column", box, _shrunk(box, form.cover), "y", bar, count, 0, tuple(range(count)), spacing, 0)
    return Placed(
        [circle_outline(form.length)], [], bars, Layout("circle", form.cover, form.hoop, None, (), (zone,), spacing)
    )


class _Placer:
    def __init__(self, form: ShortForm) -> None:
        self.form = form
        self.bars: list[PlacedBar] = []
        self.legs: list[Leg] = []
        self.zones: list[Zone] = []
        self.s_max = 0.0

    def wall(self, boxes: list[tuple[str, Box, str]]) -> None:
        form = self.form
        if form.shape == "barbell":
            assert form.end
            (_, web, _), *ends = boxes
            for name, box, _ in ends:
                self.cage(name, "end", box, "y", form.end)
            inset = _inset(form, form.hoop, form.end.bar)
            self._leg("web", web, "y", _Stop(web[1], web[1] - inset), _Stop(web[3], web[3] + inset))
            self.legs += [Leg(name, box, "y", None, 0, 0, ()) for name, box, _ in ends]
            return
        webs = [box for _, box, direction in boxes if direction == "y"]
        flanges = [box for _, box, direction in boxes if direction == "x"]
        for name, box, direction in boxes:
            stops = []
            for sign, word in zip((-1, 1), ("bottom", "top") if direction == "y" else ("left", "right"), strict=True):
                end = _span(box, direction)[sign > 0]
                if direction == "x" and any(end == web[0 if sign > 0 else 2] for web in webs):
                    stops.append(self._at_web(end, sign))
                elif direction == "x":
                    stops.append(self._at_end(f"{name} tip", "end", box, "x", sign))
                else:
                    kind = "corner" if any(end in (flange[1], flange[3]) for flange in flanges) else "end"
                    stops.append(self._at_end(f"{word} {name.removesuffix('web')}{kind}", kind, box, "y", sign))
            self._leg(name, box, direction, *stops)

    def cage(self, name: str, kind: str, box: Box, direction: str, cage: Cage) -> None:
        inner = _shrunk(box, _inset(self.form, self.form.hoop, cage.bar))
        (a0, a1), (b0, b1) = _span(inner, direction), _span(inner, turn_direction(direction, 90))
        s_along, s_across = (a1 - a0) / (cage.along - 1), (b1 - b0) / (cage.across - 1)
        prefix = "" if kind == "column" else f"{kind}_"
        _check_fit(s_along, cage.bar, cage.along, f"{prefix}along")
        _check_fit(s_across, cage.bar, cage.across, f"{prefix}across")
        along, across = np.linspace(a0, a1, cage.along).tolist(), np.linspace(b0, b1, cage.across).tolist()
        places = [(a, b) for a in along for b in (across if a in (a0, a1) else (b0, b1))]
        rows = self._add(places, direction, cage.bar)
        hoops = _shrunk(box, self.form.cover)
        self.zones.append(
            Zone(name, kind, box, hoops, direction, cage.bar, cage.along, cage.across, rows, s_along, s_across)
        )
        self.s_max = max(self.s_max, s_along)

    def _at_end(self, name: str, kind: str, box: Box, direction: str, sign: int) -> _Stop:
        """A free end, or the end of a web where it meets a flange."""
        form, (low, high) = self.form, _span(box, direction)
        face = high if sign > 0 else low
        if cage := form.end if kind == "end" else form.corner:
            if cage.length > (high - low) * (1 + 1e-12):
                raise SectionError(f"the {name} zone is longer than its leg", (f"{kind}_length",))
            edge = face - sign * cage.length
            start, stop = sorted((face, edge))
            zone = (box[0], start, box[2], stop) if direction == "y" else (start, box[1], stop, box[3])
            self.cage(name, kind, zone, direction, cage)
            return _Stop(edge, edge + sign * _inset(form, form.hoop, cage.bar))
        inset = _inset(form, form.horizontal_bar, self._steel(direction)[0])
        flange = form.flange_thickness or form.thickness
        depths = [inset] if kind == "end" else [inset, flange - inset] if form.curtains == 2 else [flange / 2]
        own = tuple(face - sign * depth for depth in depths)
        return _Stop(own[-1], own[-1], own)

    def _at_web(self, face: float, sign: int) -> _Stop:
        form = self.form
        if form.corner:
            return _Stop(face, face + sign * _inset(form, form.hoop, form.corner.bar))
        inset = _inset(form, form.horizontal_bar, self._steel("y")[0]) if form.curtains == 2 else form.thickness / 2
        return _Stop(face + sign * inset, face + sign * inset)

    def _leg(self, name: str, box: Box, direction: str, low: _Stop, high: _Stop) -> None:
        """The fewest bars at the given spacing, centered, that leave no more than a spacing to the stops."""
        form, (bar, spacing) = self.form, self._steel(direction)
        clear, key = high.edge - low.edge, "web_spacing" if direction == "y" else "flange_spacing"
        if clear < -1e-9 * form.length or high.bar - low.bar < bar.diameter:
            raise SectionError(f"the bars or zones at the two ends of the {name} run into each other", ("end_length",))
        if spacing < bar.diameter:
            raise SectionError(f"{bar.name} bars at this spacing would overlap", (key,), "check its unit")
        count = max(math.ceil(clear / spacing - 1e-9) - 1, 0)
        if count * form.curtains > MAX_BARS:
            raise SectionError(f"the {name} would have more than the limit of {MAX_BARS:,} bars", (key,))
        middle = [(low.edge + high.edge) / 2 + spacing * (index - (count - 1) / 2) for index in range(count)]
        near, far = _span(box, turn_direction(direction, 90))
        inset = _inset(form, form.horizontal_bar, bar)
        curtains = [near + inset, far - inset] if form.curtains == 2 else [(near + far) / 2]
        if far - near < 2 * inset + (form.curtains - 1) * bar.diameter:
            raise SectionError(
                f"{form.curtains} curtain(s) of {bar.name} with this cover do not fit in the {name}", ("cover",)
            )
        rows = self._add([(a, b) for a in sorted([*low.own, *middle, *high.own]) for b in curtains], direction, bar)
        self.legs.append(Leg(name, box, direction, bar, spacing, form.curtains, rows))
        self.s_max = max(self.s_max, float(np.diff([*low.own, low.bar, *middle, high.bar, *high.own[::-1]]).max()))

    def _steel(self, direction: str) -> tuple[Rebar, float]:
        steel = self.form.web if direction == "y" else self.form.flange
        assert steel
        return steel

    def _add(self, places: list[tuple[float, float]], direction: str, bar: Rebar) -> tuple[int, ...]:
        first = len(self.bars)
        self.bars += [(b, a, bar) if direction == "y" else (a, b, bar) for a, b in places]
        return tuple(range(first, len(self.bars)))


def _inset(form: ShortForm, outer: Rebar | None, bar: Rebar) -> float:
    """From a face to the center of a vertical bar."""
    return form.cover + (outer.diameter if outer else 0) + bar.diameter / 2


def _check_fit(spacing: float, bar: Rebar, count: int, key: str) -> None:
    if spacing < bar.diameter:
        raise SectionError(
            f"{count} {bar.name} bars do not fit inside the cover and the hoops", (key,), "check the dimensions' units"
        )


def _span(box: Box, direction: str) -> tuple[float, float]:
    return (box[0], box[2]) if direction == "x" else (box[1], box[3])


def _shrunk(box: Box, by: float) -> Box:
    return box[0] + by, box[1] + by, box[2] - by, box[3] - by
