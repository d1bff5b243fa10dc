"""The legs of a pier whose files give their places and not their thicknesses, or only the pier's overall sizes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.readers.etabs.cuts import NEAR, along_and_across, cut_of, total_length
from calcpkg.readers.etabs.job import PierCut, Point, WallLeg

_SAME = 3e-4  # m: thicknesses closer than this are one
_STEPS = (0.005, 0.0254 / 2)  # m: walls come in multiples of these
_THICKER = 1.4  # the flanges of a pier raise its area over its length by this much, or its thickness is not round
_OUT_OF_PLANE = 3.0  # a straight wall's bending stress across it stays under this multiple of its stress along it
_THICKNESS_DOUBT = "the files do not give the thickness of each leg, so it is taken from the pier's area and centroid"


@dataclass(frozen=True)
class ListedPier:
    """A row of Pier Section Properties."""

    bottom: PierCut
    top: PierCut
    angle: float | None
    areas: int | None
    lines: int | None
    material: str | None


@dataclass(frozen=True)
class KnownThicknesses:
    defined: Sequence[float]  # of the model's wall sections, if the files have them
    seen: Sequence[float]  # of piers of one object, or of several piers that differ in length


def is_among(thickness: float, known: Sequence[float]) -> bool:
    return any(abs(thickness - one) < _SAME for one in known)


def is_round(thickness: float) -> bool:
    return any(abs(thickness - step * round(thickness / step)) < _SAME / 3 for step in _STEPS)


def with_thicknesses(
    legs: Sequence[WallLeg], listed: PierCut, known: KnownThicknesses, joints: Sequence[Point]
) -> tuple[tuple[WallLeg, ...], str]:
    """The legs with the thicknesses that give the listed area and centroid, and what is a guess about them.

    If those are not the thicknesses of walls, a leg may change its thickness at one of the `joints`.
    """
    found, doubt = _solved(legs, listed, known)
    if doubt:
        stepped = [own for own, unsure in (_solved(one, listed, known) for one in _split(legs, joints)) if not unsure]
        if len(stepped) == 1:
            return stepped[0], ""
    return found, doubt


def _split(legs: Sequence[WallLeg], joints: Sequence[Point]) -> Iterator[list[WallLeg]]:
    """Each way to cut one leg in two."""
    for leg in legs:
        places = {
            round(along, 3): at for at in joints for along, across in [along_and_across(leg, at)] if abs(across) <= NEAR
        }
        for along, at in places.items():
            if NEAR < along < leg.length - NEAR:
                yield [replace(leg, end=at), replace(leg, start=at), *(other for other in legs if other is not leg)]


def _solved(legs: Sequence[WallLeg], listed: PierCut, known: KnownThicknesses) -> tuple[tuple[WallLeg, ...], str]:
    """The area and the centroid are three equations. Of their solutions, this is the nearest to one thickness."""
    area = listed.length * listed.thickness
    lengths = np.array([leg.length for leg in legs])
    sizes, is_certain = np.full(len(legs), area / total_length(legs)), len(legs) == 1
    if listed.centroid and len(legs) > 1:
        arms = np.array([np.add(leg.start, leg.end) / 2 - listed.centroid for leg in legs]).T
        equations = np.vstack([lengths, arms * lengths / listed.length])
        misfit = np.array([area, 0, 0]) - equations @ sizes
        change, _, rank, _ = np.linalg.lstsq(equations, misfit, rcond=1e-3)
        if np.abs(misfit).max() > area * NEAR / 8 / listed.length and (sizes + change > sizes / 4).all():
            sizes += change
        is_certain = rank == len(legs)
    snapped = [min(known.defined or known.seen or [size], key=lambda one: abs(one - size)) for size in sizes.tolist()]
    found = [near if abs(near - size) < 2 * _SAME else size for near, size in zip(snapped, sizes.tolist(), strict=True)]
    is_usual = all(is_among(size, known.defined) if known.defined else is_round(size) for size in found)
    sized = tuple(replace(leg, thickness=size) for leg, size in zip(legs, found, strict=True))
    is_centered = (
        not listed.centroid or math.dist(cut_of(sized, 0, None).centroid or (0, 0), listed.centroid) < 2 * NEAR
    )
    return sized, "" if is_usual and is_centered and (is_certain or np.ptp(found) < _SAME) else _THICKNESS_DOUBT


def differs(legs: Sequence[WallLeg], listed: PierCut, angle: float) -> str:
    """What the legs have that is not as listed, or "" if they agree."""
    own = cut_of(legs, angle, None)
    if not math.isclose(own.length, listed.length, rel_tol=0.01, abs_tol=2 * NEAR):
        return f"a length of {own.length:.4g} m for {listed.length:.4g} m"
    areas = own.length * own.thickness, listed.length * listed.thickness
    if not math.isclose(*areas, rel_tol=0.01):
        return f"an area of {areas[0]:.4g} m² for {areas[1]:.4g} m²"
    if (
        own.centroid
        and listed.centroid
        and (off := math.dist(own.centroid, listed.centroid)) > 0.01 * own.length + NEAR
    ):
        return f"a centroid that is {off:.3g} m away"
    return ""


def straight_leg(cut: PierCut, angle: float, material: str | None) -> WallLeg:
    (x, y), half = cut.centroid or (0.0, 0.0), cut.length / 2
    run, rise = half * math.cos(angle), half * math.sin(angle)
    return WallLeg((x - run, y - rise), (x + run, y + rise), cut.thickness, material)


def one_leg(pier: ListedPier, known: KnownThicknesses, peaks: tuple[float, float, float] | None) -> tuple[bool, str]:
    """Whether a pier is taken as one straight leg, and the doubt about that, or the reason why it is not.

    ETABS lists any pier as a rectangle, whose thickness is its area over its length. A pier of one object is that
    rectangle. One of several may be a meshed wall or may have flanges, which show in a thickness that no wall has,
    or in bending across the pier. `peaks` are its largest P, M2 and M3.
    """
    if pier.areas is not None and pier.areas + (pier.lines or 0) == 1:
        return True, ""
    objects = f"its {pier.areas} objects" if pier.areas else "its objects"
    if pier.lines:
        return False, "it has frame objects, such as columns at its ends"
    for cut in (pier.bottom, pier.top):
        size = cut.thickness
        if known.defined and not is_among(size, known.defined):
            return False, "its area over its length is the thickness of no wall section in the model"
        if not known.defined and not is_among(size, known.seen):
            if not is_round(size):
                return False, "its area over its length is no usual thickness of a wall"
            if known.seen and size > _THICKER * max(known.seen):
                return False, "its area over its length is far more than the thickness of the other walls"
    if peaks and _bends_across(pier.bottom, *peaks):
        return False, "it has more bending about axis 2 than a straight wall of its size would attract"
    return True, f"{objects} are taken to form one straight wall, since its thickness is that of a wall"


def _bends_across(cut: PierCut, axial: float, across: float, along: float) -> bool:
    """Each stress is times the area. A short pier bends both ways, as a column does."""
    in_plane = axial + 6 * along / cut.length
    return cut.length > 4 * cut.thickness and 6 * across / cut.thickness > _OUT_OF_PLANE * in_plane > 0
