"""Finds sections that are copies or mirror images of one another, as the piers of a core often are.

Such sections have one interaction surface but for the signs of its moments, so one search serves all their loads.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from calcpkg.section.materials import Array
from calcpkg.section.section import Section

_DECIMALS = 11  # of the section's size; a pair that round-off parts is only solved twice
_SIGNS = ((1, 1), (-1, 1), (1, -1), (-1, -1))


class Image(NamedTuple):
    """A section is the one at position `original`, with its x and y about the centroid times these signs."""

    original: int
    x: int = 1
    y: int = 1


def images_of(sections: Sequence[Section]) -> list[Image]:
    """Each section as the image of the first that is like it, which may be itself."""
    alike: dict[Hashable, list[int]] = {}
    for number, section in enumerate(sections):
        gross = section.properties
        alike.setdefault((section.materials, len(section.bars), f"{gross.area:.9g} {gross.I_x:.9g}"), []).append(number)
    images = [Image(number) for number in range(len(sections))]
    for numbers in (numbers for numbers in alike.values() if len(numbers) > 1):
        known: dict[bytes, Image] = {}
        for number in numbers:
            shape = _shape(sections[number])
            if (key := _key(shape, 1, 1)) not in known:
                for x, y in _SIGNS:
                    known.setdefault(_key(shape, x, y), Image(number, x, y))
            images[number] = known[key]
    return images


def _shape(section: Section) -> Array:
    """Rows of x, y and two sizes: a row for each edge's middle, each corner and each bar, with the area as the unit."""
    outline, gross = section.outline, section.properties
    size = float(f"{gross.area:.9g}") ** 0.5
    middles = (outline.starts + outline.ends) / 2 - gross.centroid
    edges = np.column_stack([middles, abs(outline.ends - outline.starts)])
    corners = np.column_stack([outline.starts - gross.centroid, np.zeros_like(middles)])
    bars = np.column_stack([section.bars[:, :2] - gross.centroid, section.bars[:, 2], np.full(len(section.bars), -1)])
    return np.round(np.concatenate([edges, corners, bars]) / size, _DECIMALS)


def _key(shape: Array, x: int, y: int) -> bytes:
    rows = shape * (x, y, 1, 1) + 0.0
    return rows[np.lexsort(rows.T)].tobytes()
