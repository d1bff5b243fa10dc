"""The maps of the members, and the quantities of the building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from calcpkg.document import blocks as b
from calcpkg.document.compose.cells import ratio_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.graphics import Graphics
from calcpkg.document.compose.members import MemberSet, highest, natural
from calcpkg.document.compose.pages import MAPS, QUANTITIES, heading, paragraph
from calcpkg.document.compose.places import Places
from calcpkg.document.compose.schedules import set_title
from calcpkg.document.inlines import words
from calcpkg.document.text import plain_text
from calcpkg.graphics.maps import Box, MapCell, MemberElevations, MemberGrid, grids_of
from calcpkg.graphics.stories import lowest_first
from calcpkg.project.quantities import quantities_of
from calcpkg.structure.building import Building, Story
from calcpkg.structure.legs import Point
from calcpkg.units.formats import format_quantity

MAX_MAPPED = 6_000  # members; a map of more would be as long as their schedule


def maps_page(composer: Composer, places: Places, graphics: Graphics) -> b.ChapterBody:
    """For the sets whose members are named by story, where there are several stories and members."""
    sets = [one for one in places.sets if one.kind and places.is_listed(one) and len(one.members) <= MAX_MAPPED]
    figures: list[tuple[str, MemberGrid | MemberElevations]] = []
    for _, group in groupby(sets, lambda one: id(one.building) if one.building else one):
        own = list(group)
        building, cells = own[0].building, [cell for members in own for cell in _cells(members, composer, places)]
        stories = lowest_first((story for members in own for story in members.stories), building)
        if len(cells) < 2 or (not building and len(stories) < 2):
            continue
        if building and (placed := _placed(cells, own, building, composer)):
            levels = tuple((one.name, one.bottom, one.top) for one in building.stories if one.name in stories)
            figures.append(("maps.elevation", MemberElevations(levels, placed)))
        figures += [("maps.grid", grid) for grid in grids_of(stories, cells)]
    blocks = [
        b.Figure(
            b.Graphic(graphics.number_of(subject), "fit"),
            b.Caption(f"{composer.text('names.map')}\u00a0{number}", composer.say(key), f"map-{number}"),
        )
        for number, (key, subject) in enumerate(figures, 1)
    ]
    return b.ChapterBody((heading(MAPS, composer), *blocks) if blocks else ())


def _cells(members: MemberSet, composer: Composer, places: Places) -> Iterator[MapCell]:
    kind = plain_text(set_title(members, composer))
    for member in sorted(members.members, key=lambda member: natural(members.place_of(member)[1])):
        check = max(member.checks, key=highest) if member.fails else member.governing
        if check and member.anchor in places.rows:
            has_ratio = check.ratio is not None and (check.passed or 1 < check.ratio < math.inf)
            text = (
                ratio_text(check, composer.style)
                if has_ratio
                else composer.text(f"checks.{'ok' if check.passed else 'ng'}")
            )
            place, row = members.place_of(member), places.rows[member.anchor]
            yield MapCell(kind, *place, check.ratio or 0.0, text, member.fails, row, member.anchor)


def _placed(
    cells: Sequence[MapCell], sets: Sequence[MemberSet], building: Building, composer: Composer
) -> tuple[MapCell, ...]:
    """Those whose place in the building is known, each with its outline in both elevations."""
    kinds = {plain_text(set_title(members, composer)): members.kind for members in sets}
    boxes = {(story.name, *key): box for story in building.stories for key, box in _boxes(story)}
    found = ((cell, boxes.get((cell.story, kinds[cell.kind], cell.name))) for cell in cells)
    return tuple(replace(cell, box=box) for cell, box in found if box)


def _boxes(story: Story) -> Iterator[tuple[tuple[str, str], tuple[Box, Box]]]:
    def seen(corners: Sequence[Point], bottom: float) -> tuple[Box, Box]:
        x, y = zip(*corners, strict=True)
        return (min(x), bottom, max(x), story.top), (min(y), bottom, max(y), story.top)

    for pier in story.piers:
        if pier.placed:
            yield ("pier", pier.name), seen([corner for leg in pier.legs for corner in leg.corners], story.bottom)
    for beam in story.beams:
        if beam.placed:
            yield ("spandrel", beam.name), seen(beam.rectangle.corners, story.top - beam.depth)


def quantities_page(composer: Composer) -> b.ChapterBody:
    if not (found := quantities_of(composer.results)):
        return b.ChapterBody(())
    style, rows = composer.style, []
    for sizes, group in groupby(
        found.stories, lambda one: [format_quantity(q, style) for q in (one.steel, one.concrete)]
    ):
        names = [one.story for one in group]
        stories = names[0] if len(names) == 1 else composer.text("quantities.each", stories=f"{names[0]}–{names[-1]}")
        rows.append(b.TableRow((b.TableCell(words(stories)), *(b.TableCell((size,), "number") for size in sizes))))
    totals = (b.TableCell((format_quantity(size, style),), "number") for size in (found.steel, found.concrete))
    rows.append(b.TableRow((b.TableCell(composer.say("quantities.total")), *totals), total=True))
    header = (
        b.TableCell(composer.say("kinds.story")),
        *(b.TableCell(composer.say(f"quantities.{key}"), align="right") for key in ("steel", "concrete")),
    )
    basis = paragraph(words(composer.text.phrase(found.basis)), leads=True)
    return b.ChapterBody(
        (
            heading(QUANTITIES, composer),
            basis,
            b.TableBlock(header, tuple(rows), role="summary", widths=(40.0, 30.0, 30.0)),
        )
    )
