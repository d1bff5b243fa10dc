"""The rectangles of bars, with their hoops and crossties, that a boundary zone or a column may have."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from calcpkg.design.choices.space import Array, Columns, Measures, both_ways, table_of
from calcpkg.structure.bars import Bar
from calcpkg.structure.takeoff import HOOP_OVERLAP, hooked
from calcpkg.structure.zones import TiePattern, lay_out_ties

_PITCHES = (0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.35)  # m, about which the bars of a face may be spaced
_LEAST_RATIO = 0.004  # a lighter zone adds little to the distributed bars
_NAMES = "length d area along across s_along s_across hoops ties_across ties_along spaces_along spaces_across leg"


@dataclass(frozen=True)
class CageOptions:
    """Lengths are in meters. An empty `along` or `across` leaves the count free."""

    lengths: tuple[float, ...]  # from short to long
    thickness: float
    thinnest: float  # of the zones that share these bars
    cover: float
    bars: tuple[Bar, ...]
    hoop: Bar
    spacings: tuple[float, ...]
    along: tuple[int, ...]
    across: tuple[int, ...]
    max_ratio: float
    light_ratio: float
    overlapping: bool  # whether a long cage may have several hoops
    optional: bool  # whether the first row is no cage at all


@lru_cache(maxsize=48)
def cages(options: CageOptions) -> tuple[Columns, Measures]:
    """A row for each cage, from short to long, and their measures. A weight is that of a meter of height."""
    c = _spaced(table_of(_NAMES, list(_rows(options))), options)
    hoop, has = options.hoop, c["length"] > 0
    core, width = np.maximum(c["length"] - 2 * options.cover, 0), options.thickness - 2 * options.cover
    c["steel"] = c["area"] * np.maximum(2 * (c["along"] + c["across"] - 2), 0)
    c["core"] = core
    with np.errstate(all="ignore"):
        hoops = c["hoops"] * hooked(
            2 * (core + (c["hoops"] - 1) * HOOP_OVERLAP) / c["hoops"] + 2 * width, np.asarray(hoop.diameter)
        )
        ties = c["ties_across"] * hooked(width, hoop.diameter) + c["ties_along"] * hooked(
            core, np.asarray(hoop.diameter)
        )
        c["weight"] = np.where(has, c["steel"] + hoop.area * (hoops + ties) / c["spacing"], 0)

    def of_cage(values: Array) -> Array:
        return np.where(has, values, np.inf)

    def held() -> Array:
        return np.maximum(c["spaces_along"] * c["s_along"], c["spaces_across"] * c["s_across"])

    def confinement(legs: Array, side: Array | float) -> Array:
        # A core that is a small part of its zone needs more.
        need = np.maximum(c["length"] * options.thickness / (core * width) - 1, 0.3)
        return of_cage(legs * hoop.area / (c["spacing"] * side * need))

    def free_bars() -> Array:
        faces = [(c[f"spaces_{way}"], c[f"s_{way}"] - c["d"]) for way in ("along", "across")]
        return np.minimum(*(np.where(n > 1, 1 / gap, 1e3) for n, gap in faces))

    legs_across, legs_along = 2 * c["hoops"] + c["ties_across"], 2 + c["ties_along"]
    formulas = {
        "length": lambda: c["length"] - options.cover,
        "steel": lambda: c["steel"],
        "is_heavy": lambda: c["steel"] > options.light_ratio * c["length"] * options.thinnest,
        "hoop_closeness": lambda: of_cage(1 / c["spacing"]),
        "hoop_closeness_in_bars": lambda: of_cage(c["d"] / c["spacing"]),
        "mesh_closeness": lambda: of_cage(1 / (c["spacing"] + held() / 3)),
        "held_closeness": lambda: of_cage(1 / held()),
        "support": lambda: of_cage(free_bars()),
        "leg_shortness": lambda: of_cage(1 / c["leg"]),
        "confinement_across": lambda: confinement(legs_across, core),
        "confinement_along": lambda: confinement(legs_along, width),
        "legs_across": lambda: of_cage(legs_across * hoop.area / c["spacing"]),
        "legs_along": lambda: of_cage(legs_along * hoop.area / c["spacing"]),
        "hoop_in_bars": lambda: of_cage(hoop.diameter / c["d"]),
        "clearance": lambda: of_cage(np.minimum(c["s_along"], c["s_across"]) / c["d"] - 1),
        "ratio": lambda: c["steel"] / (c["length"] * options.thickness),
        "lightness": lambda: of_cage(c["length"] * options.thickness / c["steel"]),
        **both_ways(c, bar="d", along="along", across="across", spacing="spacing"),
    }
    return c, Measures(formulas)


def _rows(options: CageOptions) -> Iterator[tuple[float, ...]]:
    hoop = options.hoop.diameter
    for length, bar in product(options.lengths, options.bars):
        if (d := bar.diameter) > 3.4 * hoop and len(options.bars) > 1:  # too light a hoop to hold it
            continue
        run, width, narrowest = (
            size - 2 * (options.cover + hoop) - d for size in (length, options.thickness, options.thinnest)
        )
        touching, lapped = d + max(0.04, 1.5 * d), 2 * d + max(0.04, 1.5 * d)  # room to place concrete
        alongs = options.along or _counts(run, lapped, _PITCHES)
        acrosses = options.across or sorted({2, *_counts(narrowest, lapped, _PITCHES[1:-1])})
        for along, across in product(alongs, acrosses) if min(run, narrowest) >= touching else ():
            ratio = 2 * (along + across - 2) * bar.area / (length * options.thickness)
            is_free = not (options.along and options.across)
            if is_free and not _LEAST_RATIO <= ratio <= options.max_ratio:
                continue
            s_along = run / max(along - 1, 1)
            for hoops, pattern, leg in _patterns(options, along, across, s_along, d + 2 * hoop):
                ties = len(pattern.across), len(pattern.along), pattern.spaces_along, pattern.spaces_across
                yield length, d, bar.area, along, across, s_along, width / (across - 1), hoops, *ties, leg


def _counts(run: float, least: float, pitches: Sequence[float]) -> list[int]:
    counts = {max(math.ceil(run / pitch), 1) for pitch in pitches}
    return sorted(count + 1 for count in counts if run / count >= least)


def _spaced(cages: Columns, options: CageOptions) -> dict[str, Array]:
    """Each cage at each spacing that suits it, after a row of zeros if there may be no cage.

    Several hoops, or a crosstie on each of many close bars, are only for confinement, and so only closely spaced.
    """
    spacings = np.array(options.spacings)
    is_all_tied = np.maximum(cages["spaces_along"], cages["spaces_across"]) < 2
    is_busy = (cages["hoops"] > 1) | (is_all_tied & (np.minimum(cages["s_along"], cages["s_across"]) < 0.15))
    rows, steps = np.nonzero(~is_busy[:, None] | (spacings <= max(0.16, spacings[0])))
    columns = {name: column[rows] for name, column in cages.items()} | {"spacing": spacings[steps]}
    return {name: np.append([0.0] * options.optional, column) for name, column in columns.items()}


def _patterns(
    options: CageOptions, along: int, across: int, s_along: float, around: float
) -> Iterator[tuple[int, TiePattern, float]]:
    """With one hoop, and with the few that make a leg about twice as long as the cage is thick."""
    overlap = math.ceil(min(0.1524, options.thickness * 2 / 3) / s_along - 1e-9)
    for hoops in range(1, along if options.overlapping else 2):
        patterns = _tied(along, across, hoops, overlap if hoops > 1 else 1)
        leg = max(last - first for first, last in patterns[0].hoops) * s_along + around if patterns else math.inf
        if hoops == 1 or leg <= 2 * options.thinnest:
            yield from ((hoops, pattern, leg) for pattern in patterns)
        if leg <= 2 * (options.thinnest - 2 * options.cover) or hoops >= 20:
            return


@lru_cache(maxsize=4096)
def _tied(along: int, across: int, hoops: int, overlap: int) -> tuple[TiePattern, ...]:
    """Crossties on every bar or on every other one, on each face."""
    with suppress(ValueError):
        every = lay_out_ties(along, across, hoops, overlap)
        counts = range(len(every.across) + 1)
        fewest = next(n for n in counts if lay_out_ties(along, across, hoops, overlap, n).spaces_along <= 2)
        pairs = set(product((len(every.across), fewest), (across - 2, (across - 2) // 2)))
        return tuple(lay_out_ties(along, across, hoops, overlap, *pair) for pair in sorted(pairs))
    return ()
