"""Sections for the tests, in kip, in and ksi, and a slow reference that shares no code with the engine."""

import tomllib

import numpy as np
import shapely

from calcpkg.section import Section
from tests.support import ROOT

CORE_FILE = ROOT / "projects/elevator_core/inputs/core.toml"
SQUARE = [(-8, -8), (8, -8), (8, 8), (-8, 8)]
BOTTOM_BARS = [(x, -5.5, 1.0) for x in (-5.5, -1.833, 1.833, 5.5)]
COLUMN_BARS = BOTTOM_BARS + [(x, -y, area) for x, y, area in BOTTOM_BARS]
COLUMN_TOML = """\
code = "ACI 318-19"
f_c = "5 ksi"
f_y = "60 ksi"
length_unit = "in"
ties = "tied"
solids = [[[-8, -8], [8, -8], [8, 8], [-8, 8]]]
openings = []
bars = [
  [-5.5, -5.5, "#9"], [-1.833, -5.5, "#9"], [1.833, -5.5, "#9"], [5.5, -5.5, "#9"],
  [-5.5, 5.5, 1.0], [-1.833, 5.5, 1.0], [1.833, 5.5, 1.0], [5.5, 5.5, "1 in^2"],
]
"""


def column(bars=COLUMN_BARS, solids=(SQUARE,), **changes):
    """StructurePoint's 16 in tied column with eight #9."""
    return Section(solids, bars, **{"f_c": 5, "f_y": 60} | changes)


def elevator_core():
    core = tomllib.loads(CORE_FILE.read_text())
    bars = [(x, y, 0.31) for x, y, _ in core["bars"]]
    return Section(core["solids"], bars, f_c=6, f_y=60, openings=core["openings"], code="ACI 318-14")


def random_wall(rng, shape):
    """The outline, bars, f'c and fy of a slender L, T, C or Z."""
    thickness, length = rng.uniform(8, 30), rng.uniform(100, 400)
    width = rng.uniform(3 * thickness, 250)
    legs = [((0, 0), (0, length))] + {
        "L": [((0, 0), (width, 0))],
        "T": [((-width / 2, length), (width / 2, length))],
        "C": [((0, 0), (width, 0)), ((0, length), (width, length))],
        "Z": [((0, 0), (width, 0)), ((0, length), (-width, length))],
    }[shape]
    concrete = shapely.union_all([shapely.LineString(leg).buffer(thickness / 2, cap_style="square") for leg in legs])
    spacing, places = rng.uniform(8, 36), []
    for start, end in np.array(legs, float):
        run = np.hypot(*(end - start))
        aside = np.array([start[1] - end[1], end[0] - start[0]]) / run * (thickness / 2 - 2.5)
        for middle in np.linspace(start, end, int(run / spacing) + 2):
            places += [p for p in (middle - aside, middle + aside) if all(np.hypot(*(p - q)) > 2 for q in places)]
    area = rng.uniform(0.0025, 0.025) * concrete.area / len(places)
    bars = np.column_stack([places, np.full(len(places), area)])
    return shapely.get_coordinates(concrete.exterior)[:-1], bars, rng.uniform(3, 10), rng.choice([60, 80, 100])


def reference(outline, bars, f_c, f_y, angle, c):
    """Nominal (P, Mx, My) and φ to ACI 318-19, by clipping the polygon with shapely and summing bar by bar."""
    concrete = shapely.Polygon(outline)
    up = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    along, top = 1e4 * np.array([up[1], -up[0]]), (np.array(outline) @ up).max()
    a = c * np.clip(0.85 - 0.05 * (f_c - 4), 0.65, 0.85)
    edge = up * (top - a)
    block = concrete.intersection(shapely.Polygon([edge - along, edge + along, along + 1e4 * up, 1e4 * up - along]))
    forces = [(0.85 * f_c * block.area, block.centroid.x, block.centroid.y)]
    depths = top - np.array(bars)[:, :2] @ up
    for (x, y, area), depth in zip(bars, depths, strict=True):
        stress = max(-f_y, min(f_y, 29_000 * 0.003 * (c - depth) / c))
        forces.append((area * (stress - 0.85 * f_c * (depth < a)), x, y))
    force, x, y = np.array(forces).T
    phi = np.interp(0.003 * (depths.max() - c) / c, [f_y / 29_000, f_y / 29_000 + 0.003], [0.65, 0.9])
    return np.array([force.sum(), force @ (y - concrete.centroid.y), force @ (x - concrete.centroid.x)]), phi
