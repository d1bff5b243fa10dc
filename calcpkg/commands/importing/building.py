"""Writes inputs/building.toml: the stories, and the concrete of every pier and spandrel."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.guesses import Guess, literal, literals
from calcpkg.commands.importing.measures import LENGTH_UNITS, Measures, tidy
from calcpkg.commands.importing.story_order import Place, StoryOrder
from calcpkg.commands.importing.toml_text import Plain
from calcpkg.readers.etabs.cuts import legs_at
from calcpkg.readers.etabs.job import Job, JobStory, PierCut, PierStory, SpandrelStory, WallLeg
from calcpkg.readers.names import folded

Entry = dict[str, Plain]

_BELOW_GRADE = re.compile(r"(?i)^(b ?\d|\d?b\d?f$|sub|s[oó]t|basem|cellar|park|ug\b|-\d)")
_MOST_LINES = 200  # that an entry of building.toml may have
_MOST_PLANS = 6
_SAME_SIZE = 0.01  # the share by which the two ends of a pier may differ without a word


@dataclass(frozen=True)
class BuildingDraft:
    job: Job
    measures: Measures

    @cached_property
    def order(self) -> StoryOrder:
        return StoryOrder([story.name for story in self.job.stories])

    @cached_property
    def piers(self) -> dict[Place, Entry]:
        return {(one.story, one.pier): self._pier(one) for one in self.job.pier_stories}

    @cached_property
    def spandrels(self) -> dict[Place, Entry]:
        return {(one.story, one.spandrel): self._spandrel(one) for one in self.job.spandrels}

    def text(self) -> str:
        heading: list[tuple[str, Plain, str]] = [("length_unit", self.measures.length_unit, "Of plain numbers")]
        if base := self.measures.length(self.job.stories[0].bottom or 0):
            heading.append(("base_elevation", base, "Of the foot of the lowest story"))
        if count := len(self.job.columns):
            heading.append(("other_lateral", f"{count:,} column{'s' * (count > 1)}", "Also in the model"))
        return toml_text.document(
            toml_text.assignments(heading),
            [
                "# From the lowest up. Add basement = true to each story below the seismic base.",
                *toml_text.tall_list("stories", map(self._story, self.job.stories)),
            ],
            self._grid(),
            self._table("piers", self.piers, "Each of `lines` is the center line of a leg in plan: x, y, x, y."),
            self._table("beams", self.spandrels, "The spandrels. `ends` are those of the clear span: x, y, x, y."),
            self._table("walls", self._unlabelled(), "Walls with no label in the model are drawn, and not checked."),
        )

    def guesses(self) -> Iterator[Guess]:
        if unknown := [story.name for story in self.job.stories if _height(story) is None]:
            height = self.measures.size(self._usual_height)
            note = f"No file gives the height of {literals(unknown)}. {height} is assumed."
            yield Guess("building.stories", f"{note} Check their order too, or export Story Definitions.")
        piers = self.job.pier_stories
        doubted = [one for one in piers if one.legs_doubt and checked_cut(one).legs]
        if reasons := list(dict.fromkeys(one.legs_doubt for one in doubted)):
            note = f"The legs of {self._named(doubted)} are a guess. For the first, {literal(reasons[0])}."
            cure = "To settle them, import the model's .e2k file too, or correct them in inputs/building.toml."
            yield Guess("building.legs", f"{note} {cure}", self._facts(doubted))
        if stepped := [one for one in piers if _changes(one)]:
            note = (
                f"The section changes within the story in {self._named(stepped)}. The smaller end is checked for the "
                "forces of both ends, with no shift of the centroid."
            )
            yield Guess("building.sections", note, self._facts(stepped))
        if pierced := [one for one in piers if one.has_openings]:
            note = (
                f"There is an opening within {self._named(pierced)}. ETABS gives no forces beside it, so only the "
                "solid ends are checked. Give the wall on each side of it a pier label of its own."
            )
            yield Guess("building.openings", note, self._facts(pierced))

    def base_guess(self) -> Guess:
        basements = [story.name for story in self.job.stories[: self.basement_count]]
        if basements:
            note = f"The seismic base is the floor {literal(basements[-1])}, where the model's seismic load starts."
        else:
            note = f"The seismic base is the foot of the lowest story, {literal(self.job.stories[0].name)}."
        if like := [story.name for story in self.job.stories[self.basement_count : -1] if _looks_buried(story)]:
            note += f" {literals(like)} may be below grade."
        return Guess("building.base", f"{note} Each story below it needs `basement = true` in inputs/building.toml.")

    def plan_stories(self) -> list[str]:
        """The lowest story of each of the layouts of piers that most stories have, from the lowest up."""
        layouts: dict[tuple[tuple[str, int], ...], list[str]] = {}
        for story in self.order.names:
            own = [one for one in self.job.pier_stories if one.story == story and checked_cut(one).centroid]
            layouts.setdefault(tuple((one.pier, round(10 * checked_cut(one).length)) for one in own), []).append(story)
        layouts.pop((), None)
        commonest = sorted(layouts.values(), key=len, reverse=True)[:_MOST_PLANS]
        return sorted((stories[0] for stories in commonest), key=self.order.names.index)

    @cached_property
    def basement_count(self) -> int:
        """The stories under the lowest floor at which a seismic load starts."""
        tops = {folded(story.name): count for count, story in enumerate(self.job.stories[:-1], 1)}
        return min((tops.get(folded(one.bottom_story), 0) for one in self.job.seismic), default=0)

    @cached_property
    def _usual_height(self) -> float:
        known = [height for story in self.job.stories if (height := _height(story))]
        return max(known, default=self.measures.either(12 * 12, 3600))

    def _story(self, story: JobStory) -> Entry:
        entry: Entry = {"name": story.name, "height": self.measures.length(_height(story) or self._usual_height)}
        slabs = [one.thickness for one in self.job.floors if one.story == story.name and not one.is_opening]
        if thinnest := min(filter(None, slabs), default=0):
            entry["slab"] = self.measures.size(thinnest)
        if story in self.job.stories[: self.basement_count]:
            entry["basement"] = True
        return entry

    def _grid(self) -> list[str]:
        lines = {
            axis: {one.label: self.measures.length(one.at) for one in self.job.grids if one.axis == axis and one.label}
            for axis in "xy"
        }
        return [f"grid.{axis} = {toml_text.inline(own)}" for axis, own in lines.items() if all(lines.values())]

    def _table(self, name: str, members: Mapping[Place, Entry], comment: str) -> list[str]:
        lines = []
        for member, by_story in by_member(members).items():
            runs: list[Entry] = [{"stories": stories, **entry} for stories, entry in self.order.runs(by_story)]
            one_line = [f"{toml_text.key(member)} = {toml_text.inline(runs[0])}"]
            lines += toml_text.tall_list(member, runs) if runs[1:] else one_line
        return [f"# {comment}", f"[{name}]", *lines] if lines else []

    def _pier(self, pier: PierStory) -> Entry:
        cut = checked_cut(pier)
        if cut.legs and pier.legs_basis != "properties":
            return self._lines(cut.legs) | ({} if cut.centroid else {"placed": False})
        entry: Entry = {"length": self.measures.length(cut.length)}
        if cut.legs:
            entry["thickness"] = self.measures.size(cut.thickness)
        else:
            entry["area"] = tidy(_area(cut) / LENGTH_UNITS[self.measures.length_unit][0] ** 2, 5)
        entry["angle"] = tidy(math.degrees(pier.angle or 0), 3)
        return entry | ({"centroid": list(map(self.measures.length, cut.centroid))} if cut.centroid else {})

    def _lines(self, legs: Sequence[WallLeg]) -> Entry:
        lines: list[list[Plain]] = [list(map(self.measures.length, (*leg.start, *leg.end))) for leg in legs]
        sizes = [self.measures.size(leg.thickness) for leg in legs]
        if len(set(sizes)) == 1:
            return {"lines": lines, "thickness": sizes[0]}
        return {"lines": [[*line, size] for line, size in zip(lines, sizes, strict=True)]}

    def _unlabelled(self) -> dict[Place, Entry]:
        """The walls that have no label, cut at the middle of each story."""
        entries = {}
        for story in self.job.stories:
            panels = [one for one in self.job.panels if one.story == story.name]
            walls = [one for one in panels if one.thickness and not (one.pier or one.spandrel or one.is_opening)]
            if walls and story.top is not None and story.bottom is not None:
                legs = legs_at(walls, [one for one in panels if one.is_opening], (story.bottom + story.top) / 2 + 1e-4)
                for start in range(0, len(legs), _MOST_LINES):
                    name = f"other_{start // _MOST_LINES + 1}" if start else "other"
                    entries[story.name, name] = self._lines(legs[start : start + _MOST_LINES])
        return entries

    def _spandrel(self, beam: SpandrelStory) -> Entry:
        sizes: Entry = {"width": self.measures.size(beam.thickness), "depth": self.measures.size(beam.depth)}
        if (
            beam.left
            and beam.right
            and math.isclose(math.dist(beam.left[:2], beam.right[:2]), beam.length, rel_tol=0.02)
        ):
            return {"ends": list(map(self.measures.length, (*beam.left[:2], *beam.right[:2]))), **sizes}
        return {"span": self.measures.length(beam.length), **sizes}

    def _named(self, piers: Sequence[PierStory]) -> str:
        return literal(self.order.members([(one.story, one.pier) for one in piers], 4))

    def _facts(self, piers: Sequence[PierStory]) -> frozenset[str]:
        return frozenset(
            f"{one.story}/{one.pier}: {toml_text.inline(self.piers[one.story, one.pier])}" for one in piers
        )


def by_member(members: Mapping[Place, Entry]) -> dict[str, dict[str, Entry]]:
    """The entries by member, and then by story."""
    found: dict[str, dict[str, Entry]] = {}
    for (story, name), entry in members.items():
        found.setdefault(name, {})[story] = entry
    return found


def checked_cut(pier: PierStory) -> PierCut:
    """A story has one section: the smaller end, or an end whose legs are not known."""
    is_top = (bool(pier.top.legs), _area(pier.top) * (1 + 1e-6)) < (bool(pier.bottom.legs), _area(pier.bottom))
    return pier.top if is_top else pier.bottom


def _area(cut: PierCut) -> float:
    return cut.length * cut.thickness


def _changes(pier: PierStory) -> bool:
    top, bottom = pier.top, pier.bottom
    shift = math.dist(top.centroid, bottom.centroid) if top.centroid and bottom.centroid else 0
    alike = math.isclose(_area(top), _area(bottom), rel_tol=_SAME_SIZE)
    return not alike or max(shift, abs(top.length - bottom.length)) > _SAME_SIZE * bottom.length


def _height(story: JobStory) -> float | None:
    return None if story.top is None or story.bottom is None else story.top - story.bottom


def _looks_buried(story: JobStory) -> bool:
    return bool(_BELOW_GRADE.match(story.name)) or (story.top is not None and story.top <= 0)
