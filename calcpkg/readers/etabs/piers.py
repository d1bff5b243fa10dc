"""Each pier in each story, from the best of what the files have: panels, the design summary, or section properties."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.errors import Notice, Source
from calcpkg.readers.etabs import cuts
from calcpkg.readers.etabs.cases import names_in
from calcpkg.readers.etabs.definitions import Definitions, Place, place_of
from calcpkg.readers.etabs.job import LegsBasis, PierCut, PierStory, Point, WallLeg, WallPanel
from calcpkg.readers.etabs.legs import (
    KnownThicknesses,
    ListedPier,
    differs,
    one_leg,
    straight_leg,
    with_thicknesses,
)
from calcpkg.readers.etabs.pier_summary import SummarizedPier
from calcpkg.readers.names import encode, group_codes, listed
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows

_LEAST_HORIZONTAL_STEEL = 0.0025  # the ratio that ETABS's design never goes under
_DRAWN_THICKNESS = 0.2  # m: of a wall that is only drawn, where nothing tells its thickness

Listing = tuple[str, str, ListedPier, Source]


@dataclass(frozen=True)
class _Outline:
    """A pier's legs as one kind of source has them. A thickness that it lacks is `cuts.UNKNOWN`."""

    story: str
    pier: str
    ends: Sequence[tuple[WallLeg, ...]]  # at the bottom and the top
    basis: LegsBasis
    source: Source
    heights: tuple[float, float] | tuple[None, None] = (None, None)
    smallest: tuple[WallLeg, ...] = ()
    has_openings: bool = False
    angle: float | None = None  # of axis 2, if it need not be that of the longest leg
    joints: tuple[Point, ...] = ()  # where panels meet, and so where a leg may change its thickness

    @property
    def axis(self) -> float:
        return self.ends[0][0].angle if self.angle is None else self.angle


def listed_piers(tables: Sequence[DataTable], notices: list[Notice]) -> dict[Place, Listing]:
    found: dict[Place, Listing] = {}
    for table in tables:
        for story, pier, row, source in _listings(table):
            first = found.setdefault(place_of(story, pier), (story, pier, row, source))
            sizes = [(cut.length, cut.thickness) for cut in (first[2].bottom, row.bottom, first[2].top, row.top)]
            if not np.allclose(sizes[::2], sizes[1::2], rtol=0.005):
                message = f"{pier} at {story} has other sizes here than at {first[3]}, which are the ones used"
                notices.append(Notice(message, source, "files_differ"))
    return found


def _listings(table: DataTable) -> Iterator[Listing]:
    def column(name: str, unit: str) -> list[float | None]:
        values = table.numbers(name, unit, needed=False).tolist() if table.find(name) else [math.nan] * len(table)
        return [None if math.isnan(value) else value for value in values]

    def end(name: str) -> list[PierCut]:
        own = name if table.find(f"Width {name}") else "Bottom"
        lengths, thicknesses = (table.numbers(f"{size} {own}", "m") for size in ("Width", "Thickness"))
        if (flat := np.minimum(lengths, thicknesses) < 0).any():
            raise table.error("a pier's size cannot be negative", int(flat.argmax()))
        places = zip(*(column(f"CG {name} {axis}", "m") for axis in "XYZ"), strict=True)
        return [
            PierCut((), length, thickness, None if x is None or y is None else (x, y), z)
            for length, thickness, (x, y, z) in zip(lengths.tolist(), thicknesses.tolist(), places, strict=True)
        ]

    areas, lines = (column(f"# {kind} Objects", "") for kind in ("Area", "Line"))
    materials = table.texts("Material") if table.find("Material") else [""] * len(table)
    angles, stories, piers = column("Axis Angle", "deg"), names_in(table, "Story"), names_in(table, "Pier")
    for row, (bottom, top) in enumerate(zip(end("Bottom"), end("Top"), strict=True)):
        # A gable comes to a point, where it has no section.
        ends = [cut for cut in (bottom, top) if min(cut.length, cut.thickness) > cuts.NEAR]
        if not ends:
            raise table.error("the pier has no size", row)
        angle, area_count, line_count = angles[row], areas[row], lines[row]
        one = ListedPier(
            replace(ends[0], z=bottom.z),
            replace(ends[-1], z=top.z),
            None if angle is None else math.radians(angle),
            None if area_count is None else int(area_count),
            None if line_count is None else int(line_count),
            materials[row] or None,
        )
        yield stories[row], piers[row], one, table.source(row)


def pier_stories(
    model: Definitions,
    listings: Mapping[Place, Listing],
    summaries: Mapping[Place, SummarizedPier],
    forces: ResultRows | None,
    panel_basis: LegsBasis,
    notices: list[Notice],
) -> list[PierStory]:
    """The section properties come from the run that gave the forces, so legs that contradict them are not used."""
    known = KnownThicknesses(model.wall_thicknesses, _seen_thicknesses([row for _, _, row, _ in listings.values()]))
    drawn, peaks = _drawn(model.panels, panel_basis), _peaks(forces)
    steel = _least_shear_steel(summaries)
    found, conflicts = [], []
    for place in {**listings, **drawn, **summaries}:
        summary = summaries.get(place)
        outlines = [one for one in (drawn.get(place), summary and _summarized(summary)) if one and all(one.ends)]
        if place in listings:
            one, conflict = _listed(
                listings[place], outlines, known, peaks.get(place), place in model.piers_with_frames
            )
            conflicts += [conflict] if conflict else []
        elif outlines:
            one = _unlisted(outlines[0], steel.get(place[1]), place in model.piers_with_frames, place in peaks)
        else:
            continue
        bars = model.bars.get(place) or (summary.bars if summary else None)
        found.append(replace(one, bars=bars, designs=summary.designs if summary else (), has_forces=place in peaks))
    if conflicts:
        others = f"; likewise {listed((name for name, _, _ in conflicts[1:]), 8)}" * (len(conflicts) > 1)
        notices.append(Notice(f"{conflicts[0][0]} {conflicts[0][1]}{others}", conflicts[0][2], "files_differ"))
    return found


def doubtful_rectangles(listings: Mapping[Place, Listing], wall_thicknesses: Sequence[float]) -> dict[Place, str]:
    """Why each pier that its section properties do not show to be one straight leg may have several."""
    known = KnownThicknesses(wall_thicknesses, _seen_thicknesses([row for _, _, row, _ in listings.values()]))
    verdicts = {place: one_leg(row, known, None) for place, (_, _, row, _) in listings.items() if row.areas}
    return {place: why for place, (is_straight, why) in verdicts.items() if not is_straight}


def _seen_thicknesses(rows: Sequence[ListedPier]) -> list[float]:
    lengths: dict[float, set[float]] = {}
    for row in rows:
        lengths.setdefault(round(row.bottom.thickness, 4), set()).add(round(row.bottom.length, 2))
    single = {round(row.bottom.thickness, 4) for row in rows if row.areas == 1 and not row.lines}
    return sorted(single | {size for size, own in lengths.items() if len(own) > 2})


def _least_shear_steel(summaries: Mapping[Place, SummarizedPier]) -> dict[str, float]:
    least: dict[str, float] = {}
    for (_, pier), one in summaries.items():
        if one.least_shear_steel and one.least_shear_steel > 0:
            least[pier] = min(one.least_shear_steel, least.get(pier, math.inf))
    return least


def _peaks(forces: ResultRows | None) -> dict[Place, tuple[float, float, float]]:
    """The largest P, M2 and M3 of each pier that has forces."""
    if forces is None:
        return {}
    stories, piers = forces.members["story"], forces.members["pier"]
    groups, first = group_codes([encode(stories)[0], encode(piers)[0]], len(piers))
    peaks = np.zeros((3, len(first)))
    for own, name in zip(peaks, ("P", "M_x", "M_y"), strict=True):
        if name in forces.values:
            np.maximum.at(own, groups, np.abs(forces.values[name]) * (forces.case_type != "mode"))
    return {
        place_of(stories[row], piers[row]): (a, b, c) for row, (a, b, c) in zip(first, peaks.T.tolist(), strict=True)
    }


def _drawn(panels: Sequence[WallPanel], basis: LegsBasis) -> dict[Place, _Outline]:
    groups: dict[Place, list[WallPanel]] = {}
    openings: dict[str, list[WallPanel]] = {}
    for panel in panels:
        if panel.is_opening:
            openings.setdefault(panel.story, []).append(panel)
        elif panel.pier:
            groups.setdefault(place_of(panel.story, panel.pier), []).append(panel)
    found = {}
    for place, own in groups.items():
        holes = openings.get(own[0].story, [])
        ends, smallest = cuts.legs_at_ends(own, holes), cuts.smallest_between(own, holes)
        has_openings = cuts.total_length(smallest) < min(map(cuts.total_length, ends)) - 5 * cuts.NEAR
        found[place] = _Outline(
            own[0].story,
            own[0].pier or "",
            ends,
            basis,
            own[0].source,
            cuts.height_range(own),
            smallest if has_openings else (),
            has_openings,
            cuts.axis_angle(own),
            tuple(dict.fromkeys((x, y) for panel in own for x, y, _ in panel.corners)),
        )
    return found


def _summarized(summary: SummarizedPier) -> _Outline:
    return _Outline(
        summary.story, summary.pier, [cuts.merged(legs) for legs in summary.legs], "summary", summary.source
    )


def _lacks_thickness(legs: Sequence[WallLeg]) -> bool:
    return any(leg.thickness == cuts.UNKNOWN for leg in legs)


def _listed(
    listing: Listing,
    outlines: Sequence[_Outline],
    known: KnownThicknesses,
    peaks: tuple[float, float, float] | None,
    has_frames: bool,
) -> tuple[PierStory, tuple[str, str, Source] | None]:
    """The pier, and how an outline contradicts its row if one does."""
    story, pier, row, source = listing
    conflict = None
    for outline in outlines:
        angle = outline.axis if row.angle is None else row.angle
        ends, doubts, faults = [], [], []
        for own, cut in zip(outline.ends, (row.bottom, row.top), strict=True):
            legs, doubt = with_thicknesses(own, cut, known, outline.joints) if _lacks_thickness(own) else (own, "")
            ends.append(replace(cut, legs=legs, centroid=cut.centroid or cuts.cut_of(legs, angle, None).centroid))
            doubts.append(doubt)
            faults.append(differs(legs, cut, angle))
        if not any(faults):
            return _outlined(outline, ends, angle, max(doubts), row.material, (story, pier)), conflict
        # Thicknesses that cannot be found contradict nothing.
        is_unsolved = any(map(_lacks_thickness, outline.ends)) and not any("length" in fault for fault in faults)
        if not (has_frames or row.lines or is_unsolved):
            message = (
                f"has {next(filter(None, faults))} in Pier Section Properties at {source}, so these legs are not used"
            )
            conflict = conflict or (f"{pier} at {story}", message, outline.source)
    is_straight, doubt = one_leg(row, known, peaks)
    if any(len(legs) > 1 for outline in outlines for legs in outline.ends) and doubt:
        is_straight, doubt = False, "its legs do not agree with its section properties"
    bottom, top = (
        replace(cut, legs=(straight_leg(cut, row.angle or 0.0, row.material),) if is_straight else ())
        for cut in (row.bottom, row.top)
    )
    basis: LegsBasis = "properties" if is_straight else "unknown"
    return PierStory(story, pier, bottom, top, row.angle, basis, source, row.material, doubt), conflict


def _unlisted(outline: _Outline, shear_steel: float | None, has_frames: bool, has_forces: bool) -> PierStory:
    angle, doubt, ends = outline.axis, "", list(outline.ends)
    if any(map(_lacks_thickness, ends)):
        size = shear_steel / _LEAST_HORIZONTAL_STEEL if shear_steel else _DRAWN_THICKNESS
        ends = [tuple(replace(leg, thickness=leg.thickness or size) for leg in legs) for legs in ends]
        doubt = "no file gives its thickness, which is " + (
            "taken from the least shear steel of ETABS's design" if shear_steel else "only a placeholder"
        )
    elif has_frames:
        doubt = "its frame objects are left out of its section"
    elif has_forces and any(abs(leg.angle - angle) > 0.01 for leg in ends[0]):
        doubt = f"no file gives its axis 2, which is taken at {math.degrees(angle):.3g}° to X"
    sections = [cuts.cut_of(legs, angle, z) for legs, z in zip(ends, outline.heights, strict=True)]
    return _outlined(outline, sections, angle, doubt, None, (outline.story, outline.pier))


def _outlined(
    outline: _Outline, ends: Sequence[PierCut], angle: float, doubt: str, material: str | None, names: tuple[str, str]
) -> PierStory:
    bottom, top = (replace(cut, z=z if cut.z is None else cut.z) for cut, z in zip(ends, outline.heights, strict=True))
    thinnest = min(leg.thickness for leg in bottom.legs)
    return PierStory(
        *names,
        bottom,
        top,
        angle,
        outline.basis,
        outline.source,
        material=material or bottom.legs[0].material,
        legs_doubt=doubt,
        has_openings=outline.has_openings,
        legs_at_opening=tuple(replace(leg, thickness=leg.thickness or thinnest) for leg in outline.smallest),
    )
