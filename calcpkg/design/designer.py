"""Designs every member of a structure, and follows the links between them until the whole stands.

One run of the project with token bars shows each member's forces and checks. The critical sections are designed first,
since they set the design shear and the hinge of the other stories; then those stories; then the spandrels, whose bars
must fit in the piers. The project is run again, and whatever fails in it is designed again.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from calcpkg.design.blanks import Blank, bare_section, blanks_of
from calcpkg.design.choices.space import Array, Bound, Choice
from calcpkg.design.choices.strength import Loads, design_strength, nominal_strength
from calcpkg.design.choices.walls import Wall
from calcpkg.design.continuity import with_continuity
from calcpkg.design.hinges import hinge_outcomes, is_compared, is_continuous
from calcpkg.design.job import DesignJob, nothing_to_design
from calcpkg.design.judge import Judge, Trial
from calcpkg.design.keys import Keys, Member
from calcpkg.design.outcomes import Outcome
from calcpkg.design.runs import Run, group_members, witnesses_of
from calcpkg.design.search import Lessons, Search
from calcpkg.errors import InputError
from calcpkg.language.values import Table, cells
from calcpkg.progress import Progress
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import ProjectResults
from calcpkg.structure.stacks import as_rectangle

_MOST_PASSES = 8  # over the whole building
_POLISH_TRIALS = 400  # rounds of a search for lighter bars, shared among the runs


@dataclass(eq=False)
class Designer:
    job: DesignJob
    judge: Judge
    announce: Callable[[str], None] = lambda _: None  # is told of each stage as it starts
    designs: dict[Member, Keys] = field(default_factory=dict)
    groups: list[list[Run]] = field(default_factory=list)  # the runs of like members, from the lowest up
    first_ratios: dict[str, float | bool] = field(default_factory=dict)  # of the checks that failed with token bars
    _lessons: dict[str, Lessons] = field(default_factory=dict)

    @property
    def runs(self) -> list[Run]:
        return [run for group in self.groups for run in group]

    def start(self) -> None:
        """Runs the project with token bars, and sorts the members that its sheets check into runs."""
        blanks = blanks_of(self.job, self.judge)
        seeds, results, outcomes = self._seed(blanks)
        if misfits := self._with_other_rows(blanks, outcomes):
            seeds, results, outcomes = self._seed(blanks := blanks | misfits)
        if not any(outcomes.values()):
            raise nothing_to_design(
                "no sheet checks the members of the structure, for which the project needs their forces"
            )
        self.first_ratios = {name: one.ratio or False for name, one in results.checks.items() if not one.passed}
        checked = {
            one: blank for one, blank in blanks.items() if one in seeds and any(o.is_strength for o in outcomes[one])
        }
        for member in seeds.keys() - checked.keys():  # they keep what they had, or else need no row below the base
            if self.job.existing.get(member, {}).keys() - blanks[member].given.keys():
                self.designs[member] = self.job.existing[member]
            elif self.job.stories[member.story].basement:
                del self.designs[member]
        for member in checked:
            if (rows := self.judge.rows_of(member)) and is_compared(rows):
                outcomes[member] += hinge_outcomes(rows)
        groups = group_members(self.job, checked, outcomes, self._regions(checked, results))
        self.groups = [[self._run(members, checked, seeds, outcomes) for members in group] for group in groups]
        for search in (search for run in self.runs for search in run.searches):
            search.polishes = search.first_polishes = int(np.clip(_POLISH_TRIALS // len(self.runs), 2, 16))

    def settle(self) -> ProjectResults:
        """Designs the runs that need it, and runs the project, until that shows nothing new."""
        for _ in range(_MOST_PASSES):
            self._design_piers()
            if beams := [run for run in self.runs if run.needs_search and run.members[0].kind == "spandrel"]:
                self.judge.assume(self.designs, for_piers=False)
                self._search(beams, "Designing the spandrels")
            results, outcomes = self.run_project()
            if not self._review(outcomes):
                break
        return results

    def run_project(self) -> tuple[ProjectResults, dict[Member, list[Outcome]]]:
        self.announce("Checking the whole project")
        chosen = {member for run in self.runs for member in run.members}
        self.designs = with_continuity(self.job, self.judge, self.designs, chosen)
        return self.judge.run_project(self.designs)

    def _seed(
        self, blanks: Mapping[Member, Blank]
    ) -> tuple[dict[Member, Choice], ProjectResults, dict[Member, list[Outcome]]]:
        found: dict[Hashable, tuple[Choice, Keys] | None] = {}
        self.designs, seeds = dict(self.job.existing), {}
        for member, blank in blanks.items():
            if blank.likeness not in found:
                space = blank.spaces()[0][0]
                pick = space.pick(space.seed, 1.0)
                found[blank.likeness] = (pick.choice, space.keys(pick.choice)) if pick else None
            if seed := found[blank.likeness]:
                seeds[member], self.designs[member] = seed[0], blank.with_bars(seed[1])
            elif member not in self.job.existing:
                hint = "allow smaller bars under [design] in project.toml, or type this member's bars and lock it"
                raise InputError(
                    f"none of the bars that design may choose fit in the {member.kind} {member}", hint=hint
                )
        return seeds, *self.judge.run_project(self.designs)

    def _with_other_rows(
        self, blanks: Mapping[Member, Blank], outcomes: Mapping[Member, Sequence[Outcome]]
    ) -> dict[Member, Blank]:
        """The piers that the sheets refused as columns, described as walls."""
        changed = {}
        for member, blank in blanks.items():
            is_column = (
                blank.section and not blank.section.legs and as_rectangle(self.job.building.forms[member[1:]].pier)
            )
            reasons = (one.check.row_label for one in outcomes[member] if one.rule == "fits" and one.check)
            is_refused = is_column and any("web_bar" in reason for reason in reasons)
            if is_refused and (section := bare_section(self.judge, blank, as_column=False)):
                changed[member] = replace(blank, section=section)
        return changed

    def _regions(self, members: Iterable[Member], results: ProjectResults) -> dict[Member, int]:
        """For a pier, whether its story is below the base, within the hinge height or above it."""
        heights: dict[str, float] = {}
        for record in results.context.records:
            if (
                isinstance(record, ScheduleRecord)
                and record.members.key_names == ("story", "pier")
                and "h_p" in record.values
            ):
                for (_, name), height in zip(record.members.keys, cells(record.values["h_p"]).tolist(), strict=True):
                    heights.setdefault(name, height or 0)
        levels = {one: self._height(one) for one in members if one.kind == "pier"}
        return {one: -1 if z < 0 else int(z < heights.get(one.name, 0)) for one, z in levels.items()}

    def _height(self, member: Member) -> float:
        """Of a pier's story above its critical section."""
        rows = self.judge.rows_of(member)
        return (
            float(cells(rows.field("z"))[0]) if rows and "z" in rows.columns else self.job.stories[member.story].bottom
        )

    def _run(
        self,
        members: Sequence[Member],
        blanks: Mapping[Member, Blank],
        seeds: Mapping[Member, Choice],
        outcomes: Mapping[Member, Sequence[Outcome]],
    ) -> Run:
        spaces, wall = blanks[members[0]].spaces()
        if wall:
            self._estimate_strength(wall, members, blanks)
        searches = []
        for space in spaces:
            if pick := space.pick(space.seed, 1.0):
                searches.append(Search(space, self._lessons.setdefault(space.family, Lessons()), pick.weight))
        searches[0].observe(seeds[members[0]], (one for member in members for one in outcomes[member]))
        searches[0].restart()
        is_critical = members[0].kind == "pier" and any(self._height(member) == 0 for member in members)
        witnesses = witnesses_of(members, outcomes)
        if not wall and witnesses[0].story != members[0].story:  # the lowest spandrel meets the largest hoops
            witnesses = list(dict.fromkeys((*witnesses, members[0])))
        return Run(members, blanks, searches, witnesses, is_critical)

    def _estimate_strength(self, wall: Wall, members: Sequence[Member], blanks: Mapping[Member, Blank]) -> None:
        def loads(*, seismic: bool) -> list[Loads]:
            found = []
            for name in dict.fromkeys(member.name for member in members):
                own = [member for member in members if member.name == name]
                tables = [rows for one in own if (rows := self.judge.rows_of(one))]
                tables = [
                    t.take(cells(t.field("seismic"))) if seismic and "seismic" in t.columns else t for t in tables
                ]
                forces = (np.concatenate([_column(one, key) for one in tables]) for key in ("P_u", "M_ux", "M_uy"))
                found.append(Loads(blanks[own[0]].section or wall.section, *forces))
            return found

        materials, longest = wall.options.materials, max(wall.longest("end"), wall.longest("corner"), 0.1)
        wall.strengths["strength"] = design_strength(loads(seismic=False), materials, longest)
        for direction in "xy":
            wall.strengths[f"hinge_{direction}"] = nominal_strength(loads(seismic=True), materials, longest, direction)

    def _design_piers(self) -> None:
        for _ in range(_MOST_PASSES):
            for is_critical, label in (
                (True, "Designing the critical sections"),
                (False, "Designing the other stories"),
            ):
                runs = [one for one in self.runs if one.needs_search and one.members[0].kind == "pier"]
                if runs := [run for run in runs if run.is_critical == is_critical]:
                    self.judge.assume(self._surroundings(), for_piers=True)
                    self._search(runs, label)
            changed = [self._link(group) for group in self.groups if group[0].members[0].kind == "pier"]
            if not any(changed):
                return

    def _surroundings(self) -> dict[Member, Keys]:
        """The designs to assume while some are sought. A story that is to be stronger than the base surely is."""
        designs = dict(self.designs)
        for run in (one for one in self.runs if one.members[0].kind == "pier"):
            search, strong = run.searches[0], [Bound(f"hinge_{direction}", 0, 4) for direction in "xy"]
            if run.keeps_hinge and not run.is_critical and is_compared(self.judge.rows_of(run.members[0])):
                choice = search.estimate(*strong)
            else:
                choice = search.best.choice if search.best else search.estimate()
            designs |= run.designs(search, choice) if choice else {}
        return designs

    def _search(self, runs: Sequence[Run], label: str) -> None:
        """Has all these runs take a step in each round, until none has more to try."""
        self.announce(f"{label}: {len(runs)} run{'s' * (len(runs) > 1)} of stories")
        with Progress(label, len(runs)) as progress:
            active, done = [(run, search) for run in runs for search in run.searches], 0
            while proposals := [(run, search, choice) for run, search in active for choice in search.propose()]:
                trials = [
                    Trial(run.designs(search, choice, [one]))
                    for run, search, choice in proposals
                    for one in run.witnesses
                ]
                verdicts = iter(self.judge.judge(trials))
                for run, search, choice in proposals:
                    outcomes = []
                    for member in run.witnesses:
                        verdict, rows = next(verdicts)[member], self.judge.rows_of(member)
                        outcomes += verdict.outcomes
                        if rows and verdict.section and self._holds_hinge(run, rows):
                            outcomes += hinge_outcomes(rows, verdict.section)
                    search.observe(choice, outcomes)
                finished = len(runs) - len({id(run) for run, _, _ in proposals})
                progress.advance(max(finished - done, 0))
                done = max(finished, done)
        for run in runs:
            run.needs_search = False
            if chosen := run.chosen():
                self.designs |= run.designs(chosen[0], chosen[1].choice)

    @staticmethod
    def _holds_hinge(run: Run, rows: Table) -> bool:
        return run.keeps_hinge and not run.is_critical and is_compared(rows) and is_continuous(rows)

    def _link(self, group: Sequence[Run]) -> bool:
        """Makes the vertical steel of a pier step down its height. Returns whether a run must be designed again."""
        best = {run: chosen[1] for run in group if (chosen := run.chosen())}
        base = next((one for run, one in best.items() if run.is_critical), None)
        for run, one in best.items():
            hinge = [o for o in one.outcomes.values() if o.rule.startswith("one_hinge")]
            is_dear = (
                base
                and one.measures["steel"] > 1.0001 * base.measures["steel"]
                and any((o.ratio or 0) > 0.9 for o in hinge)
            )
            if run.keeps_hinge and (is_dear or any(not outcome.passed for outcome in hinge)):
                for other in group:
                    other.keeps_hinge = False
                    other.reopen()
                return True
        need, changed = 0.0, False
        for upper, lower in pairwise(reversed([run for run in group if run in best])):
            areas = [run.blanks[run.members[0]].section for run in (upper, lower)]
            stands_on = areas[0] and areas[1] and areas[0].area <= 1.0001 * areas[1].area and not best[upper].failures
            need = max(need, best[upper].measures["steel"]) if stands_on else 0.0
            if best[lower].measures["steel"] * 1.0001 < need > lower.searches[0].floors.get("steel", 0):
                lower.raise_floor("steel", need)
                changed = True
        return changed

    def _review(self, outcomes: Mapping[Member, list[Outcome]]) -> bool:
        """Reopens the runs that fail in the whole project in a way that their trials did not show."""
        for group in self.groups:
            rows = {member: self.judge.rows_of(member) for run in group for member in run.members}
            weak = {
                member: found
                for run in group
                for member in run.members
                if (own := rows[member]) and is_compared(own) and run.has_hinge_ratios
                if (found := [one for one in hinge_outcomes(own) if not one.passed])
            }
            for run in group:
                # While a story is weaker than intended, the other checks are those of a pier that is not continuous.
                seen = {one: weak.get(one, []) if weak else outcomes[one] for one in run.members}
                run.review(seen)
        return any(run.needs_search for run in self.runs)


def _column(rows: Table, name: str) -> Array:
    return cells(rows.field(name)) if name in rows.columns else np.zeros(len(rows))
