"""The designs of a spandrel: its main bars, diagonal or at the top and bottom, and its hoops and crossties."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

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
from calcpkg.design.keys import Keys
from calcpkg.structure.bars import Bar
from calcpkg.structure.building import Spandrel
from calcpkg.structure.takeoff import LIGHT_BAR_EMBEDMENT, hooked

_ANCHORAGES = {"straight": 1.0, "hooked": 0.45, "headed": 0.4}  # with about the share of a straight bar's length
_ROOF_SLOPES = (1.0, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3)  # shares of the steepest
_WALL_HOOP = 0.016  # m, the largest that the bars are expected to pass


def beam_space(family: str, beam: Spandrel, wall: float, options: Options, *, at_roof: bool) -> Space:
    """`family` is "diagonal" or "frame", and `wall` the piers' least thickness.

    Bars are straight if they can be. At a roof, diagonal bars may also lie flatter, to end within the concrete.
    """
    hoops = options.bars("hoop", options.preferences.hoops)

    def layouts(congested: bool, anchorages: Sequence[str]) -> list[Layout]:
        allowed = [one for one in anchorages if one == (options.locked.get("anchorage", one) or "straight")]
        own = replace(options, congested=congested)
        slopes = _ROOF_SLOPES if at_roof and family == "diagonal" and "alpha" not in options.locked else (1.0,)
        return [_layout(family, beam, wall, own, hoop, one, slopes) for one in allowed for hoop in hoops]

    wanted = {"main_ratio": 0.008, "more_bar": 0.025, "hoop_closeness": 1 / 0.11, "more_hoop": 0.012}
    wanted |= {"leg_closeness": 1 / 0.21} if family == "diagonal" else {"side_closeness": 1 / 0.26}
    seed = tuple(Bound(name, 0, least) for name, least in wanted.items())
    tiers = ((False, ["straight"]), (True, ["straight"]), (False, ["hooked", "headed"]), (True, ["hooked", "headed"]))
    return Space(family, tuple(partial(layouts, *tier) for tier in tiers), seed, options.locked)


def _layout(
    family: str, beam: Spandrel, wall: float, options: Options, hoop: Bar, anchorage: str, slopes: Sequence[float]
) -> Layout:
    parts = _main_bars(family, beam, wall, options, hoop, anchorage, slopes), _hoops(family, beam, options, hoop)
    return Layout(parts, partial(_combine, family))


def _arrangements(family: str, beam: Spandrel, wall: float, options: Options, hoop: Bar) -> Iterator[tuple[float, ...]]:
    """Bars that fill the width, or only that of a thinner pier. A spacing or a gap of zero is left to the sheet."""
    is_diagonal, cover, step = family == "diagonal", options.materials.cover, options.step
    bars = options.bars("bar_d" if is_diagonal else "bar_t", options.preferences.beam_bars)
    most_layers, most_across, room = (3, 8, 1.0) if options.congested else (2, 6, 1.5)
    for bar, layers in product(bars, options.counts("n_layers", range(1 + is_diagonal, 1 + is_diagonal + most_layers))):
        d = bar.diameter
        width = beam.width - 2 * (cover + hoop.diameter) - d - is_diagonal * (2 * hoop.diameter + d)
        narrow = wall - 2 * (cover + _WALL_HOOP) - d
        counts = options.counts(
            "n_d" if is_diagonal else "n_t", range(2 * layers, (most_across - 2 * is_diagonal) * layers + 1, layers)
        )
        usual = (
            0.0
            if is_diagonal or layers == 1
            else math.ceil((0.025 if options.context.metric else 0.0254) / step - 1e-6) * step
        )
        wide = math.ceil(2 * d / step - 1e-6) * step  # which shortens the embedment
        gaps = options.lengths("gap", [usual, wide] if layers > 1 and wide > (usual or 0.051) else [usual])
        for count, gap in product(counts, gaps):
            across = max(math.ceil(count / layers), 2)
            closer = [math.floor(narrow / (across - 1) / step) * step] if is_diagonal and narrow < width else []
            for spacing in options.lengths("s_d", [0.0, *closer]):
                pitch, clear = spacing or width / (across - 1), gap or (0.05 if is_diagonal else 0.025)
                if pitch >= d + room * max(d, 0.025) and layers * (d + clear) < (beam.depth - 2 * cover) * (
                    0.7 if is_diagonal else 0.4
                ):
                    yield d, bar.area, count, layers, across, pitch, spacing, gap, clear


def _main_bars(
    family: str, beam: Spandrel, wall: float, options: Options, hoop: Bar, anchorage: str, slopes: Sequence[float]
) -> Part:
    materials, is_diagonal = options.materials, family == "diagonal"
    rows = [(*row, share) for row in _arrangements(family, beam, wall, options, hoop) for share in slopes]
    c = table_of("d area count layers across pitch spacing gap clear share", rows)
    steel, inside = c["count"] * c["area"], beam.depth - 2 * (materials.cover + hoop.diameter)
    depth = c["layers"] * (c["d"] + c["clear"]) - c["clear"]
    slope = math.atan2(inside, beam.span) - np.arcsin(np.minimum(depth / math.hypot(inside, beam.span), 1))
    c["degrees"] = np.where(c["share"] < 1, np.maximum(np.floor(np.degrees(slope) * c["share"]), 1), 0)
    slope = np.where(c["share"] < 1, np.radians(c["degrees"]), slope)
    # A straight bar is about 60 diameters long in the pier, and half as long again where the bars are close.
    is_close = np.minimum(c["pitch"] - c["d"], np.where(c["layers"] > 1, c["clear"], 1)) < 2 * c["d"] - 1e-6
    embedment = (
        c["d"] * materials.f_y / math.sqrt(materials.f_c) / 1030 * (1 + is_close / 2) * np.where(c["d"] < 0.02, 0.8, 1)
    )
    length = math.hypot(beam.span, 0.8 * (beam.depth - 2 * materials.cover)) if is_diagonal else beam.span
    c |= {"steel": steel, "weight": 2 * steel * (length + 2 * embedment), "bucket": np.arange(len(steel), dtype=float)}
    c["weight"] *= 1 + 0.01 * list(_ANCHORAGES).index(anchorage)  # no lighter than straight bars, which are simpler
    rise = embedment * _ANCHORAGES[anchorage] * np.sin(slope)
    formulas = {
        "strength": lambda: steel * (np.sin(slope) if is_diagonal else inside - depth),
        "main_ratio": lambda: steel / (beam.width * beam.depth),
        "main_lightness": lambda: 1 / steel,
        "clearance": lambda: (c["pitch"] - c["d"]) / np.maximum(c["d"], 0.025),
        "narrowness": lambda: 1 / ((c["across"] - 1) * c["pitch"] + c["d"]),
        "embedment_shortness": lambda: 1 / (embedment * _ANCHORAGES[anchorage]),
        "headroom": lambda: (beam.depth - beam.span * np.tan(slope)) / (2 * rise + depth + 2 * materials.cover),
        "straight": lambda: np.full(len(steel), anchorage == "straight"),
        "not_headed": lambda: np.full(len(steel), anchorage != "headed"),
        "hoop_in_bars": lambda: hoop.diameter / c["d"],
        "effective_depth": lambda: inside - depth / 2,
        **both_ways(c, bar="d", count="count", layers="layers"),
    }

    def keys(row: Mapping[str, float]) -> Keys:
        return {
            "bar_d" if is_diagonal else "bar_t": options.bar_text(row["d"]),
            "n_d" if is_diagonal else "n_t": int(row["count"]),
            "n_layers": int(row["layers"]) if row["layers"] != 1 + is_diagonal else None,
            "s_d": options.length_text(row["spacing"]),
            "gap": options.length_text(row["gap"]),
            "alpha": f"{row['degrees']:g} deg" if row["degrees"] else None,
            "anchorage": anchorage if anchorage != "straight" else None,
        }

    return Part(c, Measures(formulas), keys)


def _hoops(family: str, beam: Spandrel, options: Options, hoop: Bar) -> Part:
    """The light bars along the beam are of the hoops' size. Each leg of a confined beam holds one."""
    is_diagonal = family == "diagonal"
    width, depth = (size - 2 * options.materials.cover for size in (beam.width, beam.depth))
    closest = 0.07 if options.congested else 0.1  # m, between legs
    sides = sorted({0, *(math.ceil(depth / pitch) - 1 for pitch in np.arange(closest, 0.46, 0.005))})
    rows = product(
        options.lengths("s", options.hoop_spacings),
        options.counts("n_v", range(max(int(width / closest), 2))),
        options.counts("n_h" if is_diagonal else "n_l", sides),
        (True,) if is_diagonal else (False, True),
    )
    c = table_of("spacing n_v n_l n_h", [(s, n_v, n_l, n_l * tied) for s, n_v, n_l, tied in rows if n_l or tied])
    hoops = (
        hooked(2 * (width + depth), hoop.diameter)
        + c["n_v"] * hooked(depth, hoop.diameter)
        + c["n_h"] * hooked(width, hoop.diameter)
    )
    light = 2 * (c["n_l"] + is_diagonal * (c["n_v"] + 2)) * (beam.span + 2 * LIGHT_BAR_EMBEDMENT)
    c["weight"] = hoop.area * (hoops * beam.span / c["spacing"] + light)
    c["bucket"], c["hoop"] = c["n_v"] + c["spacing"], np.full(len(c["n_v"]), hoop.diameter)
    c["stirrups"] = (c["n_v"] + 2) * hoop.area / c["spacing"]
    formulas = {
        "stirrups": lambda: c["stirrups"],
        "legs_across": lambda: (c["n_h"] + 2) * hoop.area / c["spacing"],
        "hoop_closeness": lambda: 1 / c["spacing"],
        "leg_closeness": lambda: np.minimum(
            (c["n_v"] + 1) / (width - hoop.diameter), (c["n_h"] + 1) / (depth - hoop.diameter)
        ),
        "vertical_leg_closeness": lambda: (c["n_v"] + 1) / width,
        "side_closeness": lambda: (c["n_l"] + 1) / depth,
        "side_steel": lambda: (c["n_l"] + 1) * hoop.area / depth,
        "side_clearance": lambda: depth / (c["n_l"] + 1),
        **both_ways(c, hoop="hoop", spacing="spacing"),
    }

    def keys(row: Mapping[str, float]) -> Keys:
        size = options.locked.get("hoop") or options.bar_text(hoop.diameter)
        counts = {key: int(row[key]) or None for key in ("n_v", "n_h", *["n_l"] * (not is_diagonal))}
        return {
            "hoop": size,
            "s": options.length_text(row["spacing"]),
            **counts,
            "bar_l": size if is_diagonal or row["n_l"] else None,
        }

    return Part(c, Measures(formulas), keys)


def _combine(family: str, parts: Sequence[Columns]) -> tuple[Array, Formulas]:
    main, hoops = parts
    spaces = np.ceil((main["across"] - 1) / (hoops["n_v"] + 1))  # between the bars that the legs hold
    formulas = {
        "hoop_closeness_in_bars": lambda: main["d"] / hoops["spacing"],
        "stirrups_over_main": lambda: hoops["stirrups"] / main["steel"],
        "support": lambda: np.where(spaces > 2, 0.1, np.where(spaces > 1, 1 / (main["pitch"] - main["d"]), 1e3)),
        "held_closeness": lambda: 1 / (spaces * main["pitch"]),
        "crossing_room": lambda: 1 / (2 * main["across"] * main["d"] + hoops["n_v"] * hoops["hoop"]),
    }
    holds_every_tie = family == "diagonal" or hoops["n_v"] + 2 <= main["across"]
    return np.where(holds_every_tie, main["weight"] + hoops["weight"], np.inf), formulas
