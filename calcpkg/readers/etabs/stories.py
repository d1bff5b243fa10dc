"""A job's stories and elevations, from the model, a table of stories, or the elevations of the piers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from calcpkg.errors import Notice, Source
from calcpkg.readers.etabs import properties
from calcpkg.readers.etabs.job import Fact, JobStory, PierStory
from calcpkg.readers.names import folded, listed
from calcpkg.readers.tables import DataTable
from calcpkg.units.quantity import Quantity

_SAME_LEVEL = 0.02  # m


def listed_stories(table: DataTable, base: DataTable | None) -> tuple[tuple[JobStory, ...], Fact[str] | None]:
    """The stories of a table, and the name of the base if it has one."""
    ordered, columns = properties.stories(table, base, "m", [])
    heights, tops = (
        column.array("m").tolist() for name in ("height", "elevation") if isinstance(column := columns[name], Quantity)
    )
    name = "Name" if table.find("Name") else "Story"
    names = ordered.texts(name)
    stories = tuple(
        JobStory(story, top - height, top, ordered.source(row))
        for row, (story, height, top) in enumerate(zip(names, heights, tops, strict=True))
    )
    bases = [Fact(text, table.source(row)) for row, text in enumerate(table.texts(name)) if text not in names]
    if base is not None and len(base) and base.find("BSName"):
        bases.append(Fact(base.texts("BSName")[0], base.source(0)))
    return stories, next(iter(bases), None)


def at_pier_levels(stories: Sequence[JobStory], piers: Sequence[PierStory]) -> tuple[JobStory, ...]:
    """Story Definitions alone has no elevation of the base, which the piers then give."""
    bottoms = {folded(story.name): story.bottom or 0.0 for story in stories}
    shifts = Counter(
        round(pier.bottom.z - bottoms[folded(pier.story)], 4)
        for pier in piers
        if pier.bottom.z is not None and folded(pier.story) in bottoms
    )
    shift = shifts.most_common(1)[0][0] if shifts else 0.0
    return tuple(replace(one, bottom=(one.bottom or 0.0) + shift, top=(one.top or 0.0) + shift) for one in stories)


def stories_of_members(piers: Sequence[PierStory], others: Sequence[Mapping[str, Source]]) -> tuple[JobStory, ...]:
    """Without a table of stories. `others` has the stories of each table of members, in ETABS's order from the top."""
    groups: dict[str, list[PierStory]] = {}
    for pier in piers:
        groups.setdefault(folded(pier.story), []).append(pier)
    found = {
        key: JobStory(
            own[0].story,
            min((pier.bottom.z for pier in own if pier.bottom.z is not None), default=None),
            max((pier.top.z for pier in own if pier.top.z is not None), default=None),
            own[0].source,
        )
        for key, own in groups.items()
    }
    if found and all(story.bottom is not None and story.top is not None for story in found.values()):
        rising = sorted(found.values(), key=lambda story: (story.top, story.bottom))
        # A pier may hang into the story below, but a story starts no lower than the floor under it.
        rising[1:] = [
            replace(upper, bottom=lower.top)
            if (upper.bottom or 0.0) < (lower.top or 0.0) < (upper.top or 0.0)
            else upper
            for lower, upper in pairwise(rising)
        ]
        order = [folded(story.name) for story in reversed(rising)]
        found = {folded(story.name): story for story in rising}
    else:
        order = []
        others = sorted([{story.name: story.source for story in found.values()}, *others], key=len, reverse=True)
    for names in others:
        position = 0
        for name, source in names.items():
            if folded(name) not in order:
                order.insert(position, folded(name))
                found.setdefault(folded(name), JobStory(name, None, None, source))
            position = order.index(folded(name)) + 1
    return tuple(found[key] for key in reversed(order))


def story_conflicts(
    stories: Sequence[JobStory], others: Sequence[JobStory], piers: Sequence[PierStory]
) -> Iterator[Notice]:
    """Where a second list of stories, or the elevation of a pier, is not that of the stories that are used."""
    known = {folded(story.name): story for story in stories}
    for other in others:
        own = known.get(folded(other.name))
        if own is None:
            yield Notice(f"the story {other.name} is not in {stories[0].source.file}", other.source, "files_differ")
            break
        if abs((own.top or 0.0) - (own.bottom or 0.0) - (other.top or 0.0) + (other.bottom or 0.0)) > _SAME_LEVEL:
            message = f"the story {other.name} has another height here than at {own.source}, which is the one used"
            yield Notice(message, other.source, "files_differ")
            break
    outside = [
        pier
        for pier in piers
        if (own := known.get(folded(pier.story)))
        and own.top is not None
        and own.bottom is not None
        and pier.top.z is not None
        and not own.bottom - _SAME_LEVEL < pier.top.z < own.top + _SAME_LEVEL
    ]
    if outside:
        names = listed((f"{pier.pier} at {pier.story}" for pier in outside), 4)
        story = known[folded(outside[0].story)]
        message = f"the top of {names} lies outside its story, whose elevation is given at {story.source}"
        yield Notice(message, outside[0].source, "files_differ")
