"""The designs of a wall: horizontal bars, distributed vertical bars with their crossties, and boundary zones."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial, reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from calcpkg.design.choices.cages import CageOptions, cages
from calcpkg.design.choices.options import Options
from calcpkg.design.choices.space import (
    Array,
    Bound,
    Columns,
    Formulas,
    Layout,
    Measures,
    Part,
    Space,
    both_ways,
    table_of,
)
from calcpkg.design.choices.strength import Strength
from calcpkg.design.keys import Keys
from calcpkg.structure.bars import Bar
from calcpkg.structure.legs import Leg
from calcpkg.structure.takeoff import hooked
from calcpkg.structure.wall_section import WallSection

_HEAVY_WEB = 0.01  # the ratio above which distributed bars usually need crossties
_END_REGION = 0.15  # of a leg's length
_ONE_CURTAIN = 0.255  # m, the thickest wall in which one curtain is tried
_REACHES = (1.25, 2.5, math.inf)  # m; walls whose zones may be about as long share one table of cages
_ZONE_COST = 1.01  # on the weight, so that a wall gets no zone to save next to nothing
_ZONE_KEYS = ("length", "bar", "along", "across")


@dataclass(frozen=True, eq=False)
class Wall:
    """`section` has a short zone wherever the wall can have one. `strengths` come once the forces are known."""

    section: WallSection
    options: Options
    strengths: dict[str, Strength] = field(default_factory=dict)  # by the name of a measure

    @cached_property
    def legs(self) -> list[tuple[Leg, int, int]]:
        """Those with distributed bars, each with its numbers of end zones and of corner zones."""

        def count(leg: Leg, kind: str) -> int:
            return sum(zone.kind == kind and leg.holds(zone.center) for zone in self.section.zones)

        return [(leg, count(leg, "end"), count(leg, "corner")) for leg in self.section.legs if leg.vertical]

    @cached_property
    def thicknesses(self) -> list[float]:
        return sorted(round(leg.thickness, 9) for leg, _, _ in self.legs)

    def count(self, kind: str) -> int:
        return sum(zone.kind == kind for zone in self.section.zones)

    def longest(self, kind: str) -> float:
        """The length that a zone can have in every leg, if the other end of a leg has the shortest."""
        room = [
            leg.length / 2
            if counts[kind == "corner"] == 2
            else leg.length - counts[kind != "corner"] * self.thicknesses[-1] - 0.1
            for leg, *counts in self.legs
            if counts[kind == "corner"]
        ]
        return min(room, default=max(one.length for one in self.section.zones) if self.section.zones else 0.0)


def wall_space(wall: Wall) -> Space:
    """The closest spacings, and then crossties that confine the whole wall, are for where nothing else will do."""
    options, thickness = wall.options, wall.thicknesses[-1]
    hoops = options.bars("hoop", options.preferences.hoops)
    curtains = options.counts("curtains", (2, 1) if thickness < _ONE_CURTAIN else (2,))

    def layouts(confined: bool, congested: bool) -> list[Layout]:
        if bool(options.locked.get("confined", confined)) != confined:
            return []
        own = replace(wall, options=replace(options, congested=congested))
        pairs = ((hoop, count) for count in curtains for hoop in (hoops if count == 2 else hoops[:1]))
        return [_layout(own, hoop, count, confined) for hoop, count in pairs if count == 2 or not confined]

    wanted = {
        "curtains": 2,
        "web_ratio": 0.004,
        "horizontal_ratio": 0.004,
        "more_web_bar": 0.0125,
        "web_closeness": 1 / 0.31,
        "horizontal_closeness": 1 / 0.31,
        "tie_closeness": 1 / 0.31,
        "more_hoop": 0.012,
    }
    zone = {"length": min(0.15 * wall.legs[0][0].length, 0.5), "more_bar": 0.025, "less_bar": 1 / 0.0255}
    zone |= {"hoop_closeness": 1 / 0.153, "held_closeness": 1 / 0.21}
    wanted |= {f"{kind}.{name}": least for kind in ("end", "corner") for name, least in zone.items()}
    seed = tuple(Bound(name, 0, least) for name, least in wanted.items())
    return Space(
        "wall", tuple(partial(layouts, *tier) for tier in product((False, True), repeat=2)), seed, options.locked
    )


def _layout(wall: Wall, hoop: Bar, curtains: int, confined: bool) -> Layout:
    zones = (_zones(wall, kind, hoop, curtains, confined) for kind in ("end", "corner"))
    parts = (_horizontal_bars(wall, curtains, confined), _web(wall, hoop, curtains, confined), *zones)
    return Layout(parts, lambda rows: _Grid(wall, hoop, curtains, confined, *rows).result())


def _horizontal_bars(wall: Wall, curtains: int, confined: bool) -> Part:
    options = wall.options
    bars = options.bars("horizontal_bar", options.preferences.web_bars)
    spacings = options.lengths("horizontal_spacing", options.preferences.spacings if confined else options.spacings)
    c = table_of("d area spacing", [(bar.diameter, bar.area, spacing) for bar, spacing in product(bars, spacings)])
    c["steel"] = curtains * c["area"] / c["spacing"]
    c["weight"] = c["steel"] * sum(
        hooked(np.asarray(leg.length - 2 * options.materials.cover), c["d"]) for leg, *_ in wall.legs
    )
    c["bucket"] = c["d"]
    unless = 0 if confined else np.inf  # added to a measure that matters only in a confined wall
    each = np.ones(len(c["d"]))
    formulas = {
        "horizontal_ratio": lambda: c["steel"] / wall.thicknesses[-1],
        "horizontal_closeness": lambda: 1 / c["spacing"],
        "confined_horizontal_ratio": lambda: c["steel"] + unless,
        "confined_horizontal_closeness": lambda: 1 / c["spacing"] + unless,
        "curtains": lambda: curtains * each,
        "confined": lambda: confined * each,
        "unconfined": lambda: (not confined) * each,
        **both_ways(c, horizontal_bar="d", horizontal_spacing="spacing"),
    }

    def keys(row: Mapping[str, float]) -> Keys:
        return {"horizontal_bar": options.bar_text(row["d"]), "horizontal_spacing": options.length_text(row["spacing"])}

    return Part(c, Measures(formulas), keys, most=4)


def _web(wall: Wall, hoop: Bar, curtains: int, confined: bool) -> Part:
    options, preferences = wall.options, wall.options.preferences
    ties = [one for one in options.hoop_spacings if curtains == 2 and (one < 0.16 if confined else one > 0.09)]
    rows = product(
        options.bars("web_bar", preferences.web_bars),
        options.lengths("web_spacing", options.spacings),
        options.lengths("web_tie_spacing", [0.0] * (not confined) + ties),
    )
    c = table_of("d area spacing tie", [(bar.diameter, bar.area, spacing, tie) for bar, spacing, tie in rows])
    c["ties"] = np.divide(hoop.area, c["tie"], where=c["tie"] > 0, out=np.zeros(len(c["tie"])))
    c["hoop"] = np.full(len(c["d"]), hoop.diameter)
    length = sum(leg.length for leg, _, _ in wall.legs)
    c["weight"] = (
        length / c["spacing"] * (curtains * c["area"] + c["ties"] * hooked(wall.thicknesses[-1], hoop.diameter))
    )
    c["bucket"] = c["d"] + 100 * c["spacing"] + 1e4 * confined * c["tie"]
    steel, unless = curtains * c["area"] / c["spacing"], 0 if confined else np.inf
    formulas = {
        "web_ratio": lambda: steel / wall.thicknesses[-1],
        "web_lightness": lambda: wall.thicknesses[0] / steel,
        "web_is_heavy": lambda: steel / wall.thicknesses[0] > _HEAVY_WEB,
        "web_needs_ties": lambda: steel / wall.thicknesses[0] > options.light_ratio,
        "web_closeness": lambda: 1 / c["spacing"],
        "confined_tie_closeness": lambda: c["ties"] / hoop.area + unless,
        "wall_confinement": lambda: c["ties"] / c["spacing"] + unless,
        "confined_bar_closeness": lambda: 1 / c["spacing"] + unless,
        "web_clearance": lambda: c["spacing"] / c["d"],
        "tie_closeness": lambda: c["ties"] / hoop.area,
        "tie_closeness_in_bars": lambda: c["d"] * c["ties"] / hoop.area,
        **both_ways(c, web_bar="d", web_spacing="spacing", hoop="hoop"),
    }

    def keys(row: Mapping[str, float]) -> Keys:
        return {
            "web_bar": options.bar_text(row["d"]),
            "web_spacing": options.length_text(row["spacing"]),
            "curtains": 1 if curtains == 1 else None,
            "web_tie_spacing": options.length_text(row["tie"]),
            "confined": confined or None,
            **({"hoop": options.bar_text(hoop.diameter)} if row["tie"] else {}),
        }

    return Part(c, Measures(formulas), keys, share=0.2)  # zones take the place of some of these bars


def _zones(wall: Wall, kind: str, hoop: Bar, curtains: int, confined: bool) -> Part:
    options, preferences, locked = wall.options, wall.options.preferences, wall.options.locked
    thicknesses = sorted(round(zone.thickness, 9) for zone in wall.section.zones if zone.kind == kind) or [1.0]
    is_barbell = wall.section.shape == "barbell" and kind == "end"
    reach = next(one for one in _REACHES if one >= wall.longest(kind))
    lengths = [one for one in preferences.zone_lengths if one <= reach]
    lengths = options.lengths(f"{kind}_length", [round(wall.longest(kind), 9)] if is_barbell else lengths)
    own = [
        locked[key] for name in _ZONE_KEYS if (key := f"{kind}_{name}") in locked and (name != "across" or locked[key])
    ]
    is_possible = wall.count(kind) and (curtains == 2 or is_barbell) and None not in own
    spacing_key = "hoop_spacing" if kind == "end" or not locked.get("corner_hoop_spacing") else "corner_hoop_spacing"
    choices = CageOptions(
        tuple(lengths) if is_possible else (),
        thicknesses[-1],
        thicknesses[0],
        options.materials.cover,
        tuple(options.bars(f"{kind}_bar", preferences.boundary_bars)),
        hoop,
        tuple(options.lengths(spacing_key, options.hoop_spacings)),
        tuple(options.counts(f"{kind}_along", ())),
        tuple(options.counts(f"{kind}_across", ())),
        preferences.max_zone_ratio,
        options.light_ratio,
        overlapping=True,
        optional=not (is_possible and (own or is_barbell)),
    )
    # The more parts there are to combine, the coarser the buckets.
    coarseness = 0.25 if kind == "corner" else 0.16 if wall.count("corner") else 0.06
    shortest = wall.thicknesses[-1] if kind == "corner" and not own else 0.0
    by_length = kind == "end" and not confined  # the crossties of a confined wall make up a zone's length
    columns, measures = _bucketed(choices, coarseness, shortest, by_length=by_length, by_pitch=confined)
    size = int(np.searchsorted(columns["length"], wall.longest(kind) + 1e-6)) if not own else None

    def keys(row: Mapping[str, float]) -> Keys:
        if not row["length"]:
            return {}
        counts = {name: int(row[name]) for name in ("along", "across", "hoops", "ties_across", "ties_along")}
        defaults = {"hoops": 1, "ties_across": row["along"] - 2 * row["hoops"], "ties_along": row["across"] - 2}
        return {
            "hoop": options.bar_text(hoop.diameter),
            "hoop_spacing" if kind == "end" else "corner_hoop_spacing": options.length_text(row["spacing"]),
            f"{kind}_length": f"{row['length']:.9g} m" if is_barbell else options.length_text(row["length"]),
            f"{kind}_bar": options.bar_text(row["d"]),
            **{f"{kind}_{name}": count for name, count in counts.items() if count != defaults.get(name)},
        }

    return Part(columns, measures, keys, f"{kind}.", size, wall.count(kind))


@lru_cache(maxsize=128)
def _bucketed(
    options: CageOptions, coarseness: float, shortest: float, *, by_length: bool, by_pitch: bool
) -> tuple[Columns, Measures]:
    """The cages, in buckets whose areas differ by the share `coarseness`. One under `shortest` is out of use."""
    columns, measures = cages(options)
    length = columns["length"]
    bucket = np.floor(np.log(np.maximum(columns["steel"], 1e-9)) / coarseness) + by_length * 1e4 * length
    bucket += (not by_length) * 1e4 * (length > 0.7)
    bucket += by_pitch * 0.2 * np.searchsorted([0.13, 0.16, 0.21, 0.26], columns["s_along"])
    weight = np.where((length > 0) & (length < shortest - 1e-6), np.inf, columns["weight"])
    return {**columns, "bucket": bucket, "weight": weight}, measures


@dataclass(frozen=True, eq=False)
class _Grid:
    """The rows of the four parts, each along an axis of its own."""

    wall: Wall
    hoop: Bar
    curtains: int
    confined: bool
    horizontal: Columns
    web: Columns
    end: Columns
    corner: Columns

    @cached_property
    def inset(self) -> float:
        """From a face to a vertical bar, nearly."""
        return self.wall.options.materials.cover + self.hoop.diameter + 0.01

    @cached_property
    def spans(self) -> list[tuple[Array, Array, Array]]:
        """For each leg: the length that its distributed bars fill, their rows within it, and those at its ends."""
        spans = []
        has_end, has_corner = self.end["length"] > 0, self.corner["length"] > 0
        for leg, ends, corners in self.wall.legs:
            clear = leg.length - ends * np.where(has_end, self.end["length"], self.inset)
            clear = clear - corners * np.where(has_corner, self.corner["length"], leg.thickness - self.inset)
            clear = clear + (2 - ends - corners) * ~has_corner * self.inset * (self.wall.section.shape != "barbell")
            inner = np.maximum(np.ceil(clear / self.web["spacing"] - 1e-6) - 1, 0)
            spans.append((clear, inner, ends * ~has_end + 2.0 * corners * ~has_corner))
        return spans

    @cached_property
    def web_steel(self) -> Array:
        return self.curtains * self.web["area"] * sum(inner + own for _, inner, own in self.spans)

    @cached_property
    def steel(self) -> Array:
        """The area of all the vertical bars."""
        return (
            self.web_steel
            + self.wall.count("end") * self.end["steel"]
            + self.wall.count("corner") * self.corner["steel"]
        )

    @cached_property
    def gap(self) -> Array:
        """The largest spacing of vertical bars along a leg."""
        spacing = self.web["spacing"]
        gaps = [
            (clear - (inner - 1) * spacing) / 2 + self.inset * (own < ends + 2 * corners)
            for (clear, inner, own), (_, ends, corners) in zip(self.spans, self.wall.legs, strict=True)
        ]
        return reduce(np.maximum, [spacing, self.end["s_along"], self.corner["s_along"], *gaps])

    def result(self) -> tuple[Array, Formulas]:
        wall, horizontal, web = self.wall, self.horizontal, self.web
        ties = sum(
            (inner + own) * hooked(leg.thickness - 2 * wall.options.materials.cover, self.hoop.diameter)
            for (_, inner, own), (leg, _, _) in zip(self.spans, wall.legs, strict=True)
        )
        zones = wall.count("end") * self.end["weight"] + wall.count("corner") * self.corner["weight"]
        fits = reduce(np.minimum, [clear for clear, _, _ in self.spans]) >= 0
        if self.hoop != wall.options.bars("hoop", wall.options.preferences.hoops)[0]:  # one layout has those without
            fits = fits & (web["tie"] + self.end["length"] + self.corner["length"] > 0)
        weight = self.web_steel + web["ties"] * ties + zones
        for zone in (self.end, self.corner):  # a zone has more steel than the web beside it
            is_denser = zone["steel"] * web["spacing"] >= self.curtains * web["area"] * zone["length"]
            fits = fits & (is_denser | bool(wall.options.locked) | (wall.section.shape == "barbell"))
            weight = weight * np.where(zone["length"] > 0, _ZONE_COST, 1)
        weight = np.where(fits, weight, np.inf) + horizontal["weight"]
        formulas: dict[str, Callable[[], object]] = {
            "steel": lambda: self.steel,
            "lightness": lambda: 1 / self.steel,
            "end_region": self._end_region,
            "bar_closeness": lambda: 1 / self.gap,
            "web_over_horizontal": lambda: self.curtains * web["area"] / web["spacing"] / horizontal["steel"],
            "anchorage": self._anchorage,
            "thinness": lambda: 1 / (self.curtains * (horizontal["d"] + web["d"] + 0.02)),
            "end_reach": partial(self._reach, self.end),
            "corner_reach": partial(self._reach, self.corner),
            "end_possible": lambda: np.asarray(wall.count("end") > 0),
            "corner_possible": lambda: np.asarray(wall.count("corner") > 0),
            "end_needs_ties": partial(self._needs_ties, self.end),
            "corner_needs_ties": partial(self._needs_ties, self.corner),
            "wall_confinement": lambda: self._if_confined(web["ties"] / self.gap),
            "confined_closeness_in_bars": lambda: self._if_confined(
                web["d"] / np.maximum(web["tie"], horizontal["spacing"])
            ),
            "confined_bar_closeness": lambda: self._if_confined(1 / self.gap),
        }
        return weight, formulas | {name: partial(self._strength, one) for name, one in wall.strengths.items()}

    def _if_confined(self, measure: Array) -> Array:
        return measure if self.confined else np.asarray(np.inf)

    def _strength(self, strength: Strength) -> Array:
        end, corner = self.end, self.corner
        length = sum(
            leg.length - ends * end["length"] - corners * corner["length"] for leg, ends, corners in self.wall.legs
        )
        spread = self.web_steel / np.maximum(length, 0.01)
        return strength.of(spread, end["steel"], end["length"], corner["steel"], corner["length"])

    def _reach(self, zone: Columns) -> Array:
        """Crossties that confine the whole wall lengthen any zone."""
        reach = zone["length"] - self.wall.options.materials.cover
        return np.where(reach > 0, np.inf if self.confined else reach, 0)

    def _needs_ties(self, zone: Columns) -> NDArray[np.bool_]:
        spread = np.where(
            zone["length"] > 0, zone["steel"] / zone["length"], self.curtains * self.web["area"] / self.web["spacing"]
        )
        return spread > self.wall.options.light_ratio * self.wall.thicknesses[0]

    def _anchorage(self) -> Array:
        cores = (
            np.where(zone["length"] > 0, zone["core"] - self.hoop.diameter, np.inf) for zone in (self.end, self.corner)
        )
        return np.minimum(*cores) / self.horizontal["d"] ** 1.5

    def _end_region(self) -> Array:
        """The least steel ratio near the end of a leg."""
        web, ratios = self.web, []
        for leg, ends, corners in self.wall.legs:
            depth = _END_REGION * (leg.length + (2 - ends - corners) * self.wall.thicknesses[-1])
            for zone in [self.end] * bool(ends) + [self.corner] * (ends < 2 and bool(self.wall.count("corner"))):
                rows = np.clip(np.floor((depth - self.inset) / np.maximum(zone["s_along"], 1e-3)) + 1, 1, zone["along"])
                bars = np.where(rows >= zone["along"], zone["steel"], (zone["across"] + 2 * (rows - 1)) * zone["area"])
                beyond = np.maximum(
                    depth - zone["length"] - web["spacing"] * np.where(zone["length"] > 0, 0.3, -0.3), 0
                )
                ratios.append((bars + self.curtains * web["area"] * beyond / web["spacing"]) / (depth * leg.thickness))
        return reduce(np.minimum, ratios) if ratios else self.steel
