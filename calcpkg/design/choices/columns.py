"""The designs of a pier that has a column's proportions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from calcpkg.design.choices.cages import CageOptions, cages
from calcpkg.design.choices.space import Array, Bound, Columns, Formulas, Layout, Part, Space
from calcpkg.design.choices.walls import Wall
from calcpkg.design.keys import Keys
from calcpkg.structure.bars import Bar


def column_space(pier: Wall) -> Space:
    """The pier's section is one zone."""
    options = pier.options
    wanted = {"ratio": 0.012, "more_bar": 0.019, "hoop_closeness": 1 / 0.11, "held_closeness": 1 / 0.21}
    seed = tuple(Bound(name, 0, least) for name, least in wanted.items())
    hoops = options.bars("hoop", options.preferences.hoops)

    def layouts(congested: bool) -> list[Layout]:
        return [_layout(replace(pier, options=replace(options, congested=congested)), hoop) for hoop in hoops]

    return Space("column", (partial(layouts, False), partial(layouts, True)), seed, options.locked)


def _layout(pier: Wall, hoop: Bar) -> Layout:
    options, preferences, zone = pier.options, pier.options.preferences, pier.section.zones[0]
    columns, measures = cages(
        CageOptions(
            (round(zone.length, 9),),
            round(zone.thickness, 9),
            round(zone.thickness, 9),
            options.materials.cover,
            tuple(options.bars("bar", preferences.boundary_bars)),
            hoop,
            tuple(options.lengths("hoop_spacing", options.hoop_spacings)),
            tuple(options.counts("along", ())),
            tuple(options.counts("across", ())),
            preferences.max_zone_ratio,
            options.light_ratio,
            overlapping=False,
            optional=False,
        )
    )

    def keys(row: Mapping[str, float]) -> Keys:
        untied = {f"ties_{way}": int(row[f"ties_{way}"]) for way in ("across", "along")}
        every = {"ties_across": row["along"] - 2, "ties_along": row["across"] - 2}
        return {
            "bar": options.bar_text(row["d"]),
            "along": int(row["along"]),
            "across": int(row["across"]),
            "hoop": options.bar_text(hoop.diameter),
            "hoop_spacing": options.length_text(row["spacing"]),
            **{key: count for key, count in untied.items() if count != every[key]},
        }

    def combine(parts: Sequence[Columns]) -> tuple[Array, Formulas]:
        rows, zero = parts[0], np.asarray(0.0)
        strengths = {
            name: partial(one.of, zero, rows["steel"], zero, zero, zero) for name, one in pier.strengths.items()
        }
        return rows["weight"], strengths | {"more_hoop": lambda: np.asarray(hoop.diameter)}

    return Layout((Part({**columns, "bucket": columns["steel"]}, measures, keys),), combine)
