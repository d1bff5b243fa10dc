"""What is known of a member before it has bars, and the designs that it may have."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from calcpkg.design.choices.beams import beam_space
from calcpkg.design.choices.columns import column_space
from calcpkg.design.choices.options import Options
from calcpkg.design.choices.space import Space
from calcpkg.design.choices.walls import Wall, wall_space
from calcpkg.design.job import DesignJob
from calcpkg.design.judge import Judge
from calcpkg.design.keys import Keys, Member, as_value, users_keys
from calcpkg.library.building.records import keys_of, overridden
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars
from calcpkg.structure.spandrels import SpandrelStory, place_spandrels
from calcpkg.structure.stacks import as_rectangle
from calcpkg.structure.wall_section import WallSection

COLUMN_PROPORTION = 3  # a straight pier up to this length over thickness is first given a column's bars


@dataclass(frozen=True, eq=False)
class Blank:
    """A member before it has bars: its concrete, and what its row says besides bars."""

    member: Member
    options: Options
    given: Keys  # the user's keys
    section: WallSection | None = None  # a pier's, with a short zone wherever it can have one
    placed: SpandrelStory | None = None

    def with_bars(self, bars: Keys) -> Keys:
        """Its whole row. A key that only the other kind of spandrel has, such as a parapet, is left out."""
        own, other = (keys_of(DiagonalBars), keys_of(FrameBars))[:: 1 if "bar_d" in bars else -1]
        alien = other.keys() - own.keys() if self.placed else set()
        return {**bars, **{key: value for key, value in self.given.items() if key not in alien}}

    @property
    def likeness(self) -> Hashable:
        """Equal for members that can take the same bars."""
        keys = repr(sorted((key, one) for key, one in self.given.items() if key != "note")), repr(self.options.locked)
        if self.section:
            pieces = (*self.section.legs, *self.section.zones)
            return keys, tuple(
                sorted((round(one.length, 3), round(one.thickness, 3), type(one).__name__) for one in pieces)
            )
        assert self.placed
        beam = self.placed.spandrel
        return (
            keys,
            *(round(size, 3) for size in (beam.span, beam.depth, beam.width, self._wall)),
            len(self.placed.above),
        )

    @property
    def _wall(self) -> float:
        assert self.placed
        return min((one.width for one in (*self.placed.beside, *self.placed.above)), default=self.placed.spandrel.width)

    def spaces(self) -> tuple[list[Space], Wall | None]:
        """One for each family of designs that the member may have, and a pier's description, which they share."""
        if self.section:
            wall = Wall(self.section, self.options)
            return [wall_space(wall) if wall.legs else column_space(wall)], wall
        assert self.placed
        locked, families = self.options.locked, self.options.preferences.beams
        for family, keys in (("diagonal", ("bar_d", "n_d")), ("frame", ("bar_t", "n_t"))):
            if any(locked.get(key) for key in keys):
                families = (family,)
        beam, at_roof = self.placed.spandrel, len(self.placed.above) < len(self.placed.beside) or not self.placed.above
        return [beam_space(one, beam, self._wall, self.options, at_roof=at_roof) for one in families], None


def blanks_of(job: DesignJob, judge: Judge) -> dict[Member, Blank]:
    """The members that are not locked, less the piers that no bars make a section of."""
    placed = {(one.story.name, one.spandrel.name): one for one in place_spandrels(job.building.building, {})}
    blanks, sections = {}, dict[Hashable, WallSection | None]()
    for member in (one for one in job.members if not job.is_locked(one)):
        given = users_keys(member.kind, job.existing.get(member, {}))
        materials = overridden(job.materials, {key: as_value(one) for key, one in given.items()}, job.context)
        if member.kind == "spandrel":
            size = placed[member[1:]].spandrel.depth
        else:
            size = min(leg.thickness for leg in job.building.forms[member[1:]].pier.legs)
        blank = Blank(member, Options(job.preferences, job.context, materials, job.locks.get(member, {}), size), given)
        if member.kind == "spandrel":
            blanks[member] = replace(blank, placed=placed[member[1:]])
            continue
        form = job.building.forms[member[1:]]
        if (key := (id(form), repr(given))) not in sections:
            whole = as_rectangle(form.pier)
            is_column = bool(whole and whole.length <= COLUMN_PROPORTION * whole.thickness * (1 + 1e-9))
            sections[key] = bare_section(judge, blank, as_column=is_column)
        if sections[key]:
            blanks[member] = replace(blank, section=sections[key])
    return blanks


def bare_section(judge: Judge, blank: Blank, *, as_column: bool) -> WallSection | None:
    """The pier with token bars, which show its legs and where it can have zones."""
    form = judge.job.building.forms[blank.member[1:]]
    thickness = f"{max(leg.thickness for leg in form.pier.legs)} m"
    end_length = (
        f"{form.sizes['flange_thickness']} m"
        if form.shape == "barbell" and "flange_thickness" in form.sizes
        else thickness
    )
    if form.shape == "barbell" and "flange_thickness" not in form.sizes:
        end_length = f"{form.sizes['thickness']} m"
    hoops = {"hoop": "D6", "hoop_spacing": "0.1 m"}
    web = {**hoops, "web_bar": "D12", "web_spacing": "0.1 m", "horizontal_spacing": "0.1 m", "curtains": 1}
    ends = {"end_length": end_length, "end_bar": "D10", "end_along": 2}
    corners = {"corner_length": thickness, "corner_bar": "D10", "corner_along": 2}
    column = {**hoops, "bar": "D16", "along": 3, "across": 2}
    for keys in [column] if as_column else [web | ends | corners, web | ends, web | corners, web]:
        if design := judge.section_of(blank.member, {**blank.given, **keys}):
            return design.section
    return None
