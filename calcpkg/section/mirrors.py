"""Finds sections that are mirror images of one another, as the piers of a core often are, or of themselves.

Such sections have one interaction surface but for the signs of its moments, so one search serves all their loads.
"""

import hashlib
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from calcpkg.section.section import Section

_DECIMALS = 10  # of the section's size; a pair that round-off parts is only solved twice
_SIGNS = ((1, 1), (-1, 1), (1, -1), (-1, -1))


class Image(NamedTuple):
    """A section is the one at position `original`, with its x and y about the centroid times these signs.

    A sign is 0 where the section is symmetric, so that either would do.
    """

    original: int
    x: int = 1
    y: int = 1


def mirror_keys(section: Section) -> tuple[Hashable, ...]:
    """A key for the section and for each of its three mirror images. Equal keys mean equal concrete and bars."""
    outline, gross, bars = section.outline, section.properties, section.bars
    size = float(f"{gross.area:.9g}") ** 0.5
    middles = (outline.starts + outline.ends) / 2 - gross.centroid
    # Rows of x, y and two sizes: for each edge's middle, each corner and each bar.
    parts = (
        (middles, abs(outline.ends - outline.starts)),
        (outline.starts - gross.centroid, np.zeros_like(middles)),
        (bars[:, :2] - gross.centroid, bars[:, 2:] / size, np.full((len(bars), 1), -size)),
    )
    shape = np.round(np.concatenate([np.concatenate(part, axis=1) for part in parts]) / size, _DECIMALS)
    images = (shape * (x, y, 1, 1) + 0.0 for x, y in _SIGNS)
    return tuple((section.materials, size, hashlib.sha256(one[np.lexsort(one.T)]).digest()) for one in images)


def images_of(keys: Sequence[tuple[Hashable, ...]]) -> list[Image]:
    """From the `mirror_keys` of some sections: each as the image of the first that is like it, which may be itself."""
    known: dict[Hashable, Image] = {}
    for number, own in enumerate(keys):
        for key, (x, y) in zip(own, _SIGNS, strict=True):
            if key not in known:
                known[key] = Image(number, x * (own[1] != own[0]), y * (own[2] != own[0]))
    return [known[own[0]] for own in keys]
