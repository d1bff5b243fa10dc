"""Finds the few triangles of a mesh that a line can pierce, by their boxes in azimuth and height."""

import numpy as np

from calcpkg.section.lines import spans
from calcpkg.section.materials import Array, Indices

_TURN = 2 * np.pi
_BAND = 64  # heights lie within ±32, so that a column and a height make one sortable number


class Chart:
    """The height of a ray is its elevation, and that of a line of constant P is its P."""

    def __init__(self, points: Array, triangles: Indices, margins: Array, rays: bool) -> None:
        """A triangle's box takes in the weights down to −margin."""
        axial, radius, azimuth = _polar(points).take(triangles, axis=1)
        if len(wide := np.flatnonzero(margins > 1e-6)):
            corners = points[:, triangles[:, wide]]
            middles = corners.mean(axis=1, keepdims=True)
            axial[:, wide], radius[:, wide], azimuth[:, wide] = _polar(
                middles + (corners - middles) * (1 + 3 * margins[wide])
            )
        turn = azimuth - azimuth[0]
        turn -= _TURN * np.rint(turn / _TURN)
        west, width = azimuth[0] + turn.min(axis=0) - 1e-6, np.ptp(turn, axis=0) + 2e-6
        around = (width >= np.pi) | (radius.min(axis=0) <= 1e-9 * abs(axial[0]))  # the P axis passes through
        heights = axial
        if rays:  # between its corners a triangle comes nearer to the axis
            heights = np.concatenate(
                [axial / (radius + 1e-300), axial / (radius * ~around * np.cos(width / 2) + 1e-300)]
            )
        bottom, top = heights.min(axis=0), heights.max(axis=0)
        bottom, top = (np.arctan(bottom), np.arctan(top)) if rays else (bottom, top)
        # Hundreds of charts are kept, so they are in single precision, and each box is widened by its round-off.
        bottom, top = bottom - 1e-7 * abs(bottom), top + 1e-7 * abs(top)
        west, width = west + _TURN * (west < 0), np.where(around, _TURN, width)
        self._boxes = np.array([west, width, bottom, top], np.float32)
        self.nbytes = self._boxes.nbytes

    def find(self, azimuth: Array, height: Array) -> tuple[Indices, Indices]:
        """Pairs of a line and a triangle whose box holds it. The lines are sorted, so nothing else need be."""
        columns = min(max(len(azimuth) // 100, 1), 24)
        azimuth = azimuth % _TURN
        keys = _column(azimuth, columns) % columns * _BAND + np.clip(height, -_BAND / 2 + 1, _BAND / 2 - 1)
        order = np.argsort(keys)
        lowest, highest = height.min(initial=np.inf) - 1e-11, height.max(initial=-np.inf) + 1e-11
        reached = np.flatnonzero((self._boxes[3] >= lowest) & (self._boxes[2] <= highest))
        west, width, bottom, top = self._boxes.take(reached, axis=1).astype(np.float64)
        first = _column(west, columns)
        box, column = spans(first, np.minimum(_column(west + width, columns) - first + 1, columns))
        band = (column - columns * (column >= columns)) * _BAND
        start = np.searchsorted(keys[order], band + bottom[box] - 1e-11)
        strip, place = spans(start, np.searchsorted(keys[order], band + top[box] + 1e-11) - start)
        line, box = order[place], box[strip]
        east = azimuth[line] - west[box]
        keep = np.flatnonzero(east + (east < 0) * _TURN <= width[box])
        return line[keep], reached[box[keep]]


def _polar(points: Array) -> Array:
    return np.array([points[0], np.hypot(points[1], points[2]), np.arctan2(points[2], points[1])])


def _column(azimuth: Array, columns: int) -> Indices:
    return (azimuth * (columns / _TURN)).astype(np.intp)
