"""Has the project's own sheets judge designs.

A run of the whole project shows which schedules check the members, and the table that each runs for. A pier's trial
runs those schedules again on its own rows, with the columns that the trial's bars change; what other members hand to it
stays as it was. A spandrel's trial runs its whole block, on a structure of nothing but trial spandrels. Either way,
all the trials of a round are one batch.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from calcpkg.design.job import DesignJob
from calcpkg.design.keys import Keys, Kind, Member, as_value
from calcpkg.design.outcomes import Outcome, is_of_members, outcomes_by_member, outcomes_of
from calcpkg.design.reruns import MemberSchedule, critical_rows, for_trials, run_block, run_on, trial_table
from calcpkg.errors import InputError
from calcpkg.language import syntax
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Record, Table, Value, objects
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.piers import Form
from calcpkg.library.building.schedules import read_piers, read_spandrels
from calcpkg.library.building.values import BuildingValue
from calcpkg.library.context import ProjectContext
from calcpkg.library.sections.values import SectionValue
from calcpkg.project.files.sheets import Sheet
from calcpkg.project.load.project import finish_run, start_run
from calcpkg.project.records import SheetRecord
from calcpkg.project.results import ProjectResults
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.names import folded
from calcpkg.readers.tables import TableFile
from calcpkg.structure.spandrels import SpandrelStory
from calcpkg.structure.stacks import PierDesign, PierStack

_AT_ONCE = 150  # trials in a batch, which bounds the memory of their sections
_UNFIT = "building/unfit"


@dataclass(frozen=True, eq=False)
class Trial:
    """Bars to try: in one story of a spandrel, or in any stories of one pier."""

    designs: Mapping[Member, Keys]
    form: Form | None = None  # other concrete for the pier
    reshape: Callable[[SpandrelStory], SpandrelStory] | None = None  # other concrete for the spandrel


@dataclass(frozen=True, eq=False)
class Verdict:
    outcomes: list[Outcome]
    section: SectionValue | None = None


@dataclass(eq=False)
class Judge:
    job: DesignJob
    trials: int = 0  # members judged apart from the project, so far
    runs: int = 0  # of the whole project
    story_schedules: dict[str, MemberSchedule] = field(default_factory=dict)  # that check a story's piers together
    _schedules: dict[str, MemberSchedule] = field(default_factory=dict)
    _blocks: dict[Kind, list[SheetRecord]] = field(default_factory=dict)  # the sheets that a structure is given to
    _structure: StructureValue | None = None
    _sheets: dict[str, Sheet] = field(default_factory=dict)
    _files: dict[Hashable, object] = field(default_factory=dict)  # data files, which are read once for all runs

    def run_project(
        self, designs: Mapping[Member, Keys], *, keep: bool = True
    ) -> tuple[ProjectResults, dict[Member, list[Outcome]]]:
        """With these designs in its schedules. With `keep`, later trials take the rest of the building from it."""
        if not keep:
            self.runs += 1
            return Judge(self.job, _sheets=self._sheets, _files=self._files).run_project(designs)
        settings, state = start_run(self.job.folder_with(self.job.texts(designs)))
        state.trial, state.sheets, state.select = True, self._sheets, self._watch(lambda schedule: schedule.table)
        self._schedules.clear()
        state.context.cache.update(self._files)
        results = finish_run(settings, state)
        self._files.update({key: one for key, one in state.context.cache.items() if isinstance(one, Job | TableFile)})
        self.runs += 1
        self._structure = next(
            (one.value for one in results.values.values() if isinstance(one.value, StructureValue)), None
        )
        self._schedules = {tag: replace(one, structure=self._structure) for tag, one in self._schedules.items()}
        records = [one for one in results.context.records if isinstance(one, SheetRecord) and not one.within]
        for kind in self.job.locations:
            used = {one.scope.name for one in self._schedules.values() if one.sheets and one.use.keys[1] == kind}
            hosts = (
                one for one in records if any(f"{name}.".startswith(f"{one.scope}." * bool(one.scope)) for name in used)
            )
            self._blocks[kind] = [one for one in hosts if any(v is self._structure for v in one.values.values())]
        return results, outcomes_by_member(results, self.job.members)[0]

    def run_story(self, tag: str, rows: Table) -> Mapping[str, CheckResult]:
        """The checks of one of `story_schedules` on other rows."""
        state = self._state()
        with suppress(InputError):
            run_on(self.story_schedules[tag], rows, state)
        return state.checks

    def assume(self, designs: Mapping[Member, Keys], *, for_piers: bool) -> None:
        """Lets later trials take the other piers to have these designs.

        For trials of piers it runs their blocks on the critical sections alone, which hand values to the other stories.
        """
        assert self._structure
        state = self._state()
        made = {
            member: self._read_pier(member, keys, state.context)
            for member, keys in designs.items()
            if member.kind == "pier"
        }
        fitting = {member: one for member, one in made.items() if not isinstance(one, str)}
        stacks = [_with_designs(stack, stack.name, fitting) for stack in self._structure.structure.piers]
        sections = {member[1:]: section for member, (_, section) in fitting.items()}
        faults = {member[1:]: one for member, one in made.items() if isinstance(one, str)}
        structure = replace(self._structure.structure, piers=tuple(stacks))
        self._structure = replace(self._structure, structure=structure, sections=sections, faults=faults)
        state.select = self._watch(critical_rows)
        for block in self._blocks["pier"] if for_piers else ():
            with suppress(InputError):  # a firm's sheet may need every story, and the tables then stay as they were
                run_block(
                    block,
                    state,
                    {id(one): self._structure for one in block.values.values() if isinstance(one, StructureValue)},
                )

    def rows_of(self, member: Member) -> Table | None:
        """The rows on which the first schedule that has a member runs."""
        found = ((one.table, one.rows_of(member)) for one in self._schedules.values())
        return next((table.take(rows) for table, rows in found if rows is not None), None)

    def section_of(self, member: Member, keys: Keys) -> PierDesign | None:
        """None if these bars make no section of the pier."""
        made = self._read_pier(member, keys, replace(self.job.context, notices=[], cache={}))
        return None if isinstance(made, str) else made[0]

    def judge(self, trials: Sequence[Trial], having_input: str = "") -> list[dict[Member, Verdict]]:
        """A verdict on each member of each trial. With `having_input`, piers meet only the sheets that have it."""
        verdicts: list[dict[Member, Verdict]] = [{} for _ in trials]
        for kind in self.job.locations:
            own = [(n, trial) for n, trial in enumerate(trials) if next(iter(trial.designs)).kind == kind]
            for start in range(0, len(own), _AT_ONCE):
                self._judge_batch(dict(own[start : start + _AT_ONCE]), having_input, verdicts)
        self.trials += sum(len(trial.designs) for trial in trials if not having_input)
        return verdicts

    def _judge_batch(
        self, trials: Mapping[int, Trial], having_input: str, verdicts: list[dict[Member, Verdict]]
    ) -> None:
        """An error does not say whose it is, so the batch is halved until that trial stands alone, and fails."""
        is_pier = next(iter(next(iter(trials.values())).designs)).kind == "pier"
        try:
            found = self._judge_piers(trials, having_input) if is_pier else self._judge_spandrels(trials)
        except InputError:
            if len(trials) > 1:
                for half in (list(trials)[: len(trials) // 2], list(trials)[len(trials) // 2 :]):
                    self._judge_batch({n: trials[n] for n in half}, having_input, verdicts)
                return
            found = {}
        for number, trial in trials.items():
            verdicts[number] = {
                one: found.get((number, one)) or Verdict([Outcome("fits", False)]) for one in trial.designs
            }

    def _judge_piers(self, trials: Mapping[int, Trial], having_input: str) -> dict[tuple[int, Member], Verdict]:
        assert self._structure
        state, stacks = self._state(), list[PierStack]()
        sections: dict[tuple[int, Member], SectionValue] = {}
        for number, trial in trials.items():
            made = {one: self._read_pier(one, keys, state.context, trial.form) for one, keys in trial.designs.items()}
            fitting = {member: one for member, one in made.items() if not isinstance(one, str)}
            sections |= {(number, member): section for member, (_, section) in fitting.items()}
            name = next(iter(made)).name
            stacks += [
                _with_designs(one, str(number), fitting) for one in self._structure.structure.piers if one.name == name
            ]
        if not sections:
            return {}
        named = {(member.story, str(number)): section for (number, member), section in sections.items()}
        tried = replace(
            self._structure, structure=replace(self._structure.structure, piers=tuple(stacks)), sections=named
        ).piers
        for schedule in self._schedules.values():
            inputs = state.sheet(schedule.use.sheet, schedule.use.source).inputs
            if (not having_input or having_input in inputs) and (table := trial_table(schedule, tried, sections)):
                use = replace(schedule.use, keys=(*schedule.use.keys, "trial"), fallback=_UNFIT)
                run_on(replace(schedule, use=use), table, state)
        found = {(int(keys[-1]), folded(keys[1])): own for keys, own in self._outcomes(state).items()}
        return {
            (n, one): Verdict(found.get((n, folded(one.story)), []), section) for (n, one), section in sections.items()
        }

    def _judge_spandrels(self, trials: Mapping[int, Trial]) -> dict[tuple[int, Member], Verdict]:
        assert self._structure
        state, old = self._state(), self._structure.structure
        placed = {(one.story.name, one.spandrel.name): one for one in old.spandrels}
        members = {number: next(iter(trial.designs)) for number, trial in trials.items()}
        spandrels = []
        for number, member in members.items():
            one, reshape = placed[member[1:]], trials[number].reshape
            one = reshape(one) if reshape else one
            building, table = self._alone(member, trials[number].designs[member])
            design = read_spandrels(building, table, self.job.materials, state.context)[member[1:]]
            spandrels.append(replace(one, spandrel=replace(one.spandrel, name=str(number)), design=design))
        stories = tuple(
            replace(story, beams=tuple(one.spandrel for one in spandrels if one.story.name == story.name))
            for story in old.building.stories
        )
        new = replace(old, building=replace(old.building, stories=stories), spandrels=tuple(spandrels))
        for block in self._blocks["spandrel"]:
            changes: dict[int, Value] = {
                id(one): for_trials(one, members) for one in block.values.values() if isinstance(one, Record)
            }
            changes |= {
                id(one): replace(self._structure, structure=new)
                for one in block.values.values()
                if isinstance(one, StructureValue)
            }
            run_block(block, state, changes, without="exclude")
        return {(int(keys[2]), members[int(keys[2])]): Verdict(own) for keys, own in self._outcomes(state).items()}

    def _state(self) -> RunState:
        _, state = start_run(self.job.folder)
        state.trial, state.sheets = True, self._sheets
        return state

    def _outcomes(self, state: RunState) -> dict[tuple[str, ...], list[Outcome]]:
        return outcomes_of(state.effects.schedules, state.checks, state.context.notices, self.job.settings.accepted)

    def _watch(self, rows: Callable[[MemberSchedule], Table]) -> Callable[[syntax.Use, CallFrame, Table], Table]:
        def select(use: syntax.Use, frame: CallFrame, table: Table) -> Table:
            if use.keys == ("story",) and "pier" in table.columns:
                self.story_schedules[use.tag] = MemberSchedule(use, frame.scope, frame.sheets, table)
            if not is_of_members(use.keys) or use.sheet == _UNFIT:
                return table
            self._schedules[use.tag] = MemberSchedule(use, frame.scope, frame.sheets, table, self._structure)
            return rows(self._schedules[use.tag])

        return select

    def _alone(self, member: Member, keys: Keys, form: Form | None = None) -> tuple[BuildingValue, Table]:
        """A building of one member, and its schedule."""
        whole, story = self.job.building, self.job.stories[member.story]
        forms = {member[1:]: form or whole.forms[member[1:]]} if member.kind == "pier" else {}
        beams = tuple(one for one in story.beams if member.kind == "spandrel" and one.name == member.name)
        story = replace(story, piers=tuple(one.pier for one in forms.values()), beams=beams)
        row = {member.kind: member.name, **{key: as_value(data) for key, data in keys.items()}}
        building = replace(whole, building=replace(whole.building, stories=(story,)), forms=forms)
        return building, Table({key: objects([value]) for key, value in row.items()})

    def _read_pier(
        self, member: Member, keys: Keys, context: ProjectContext, form: Form | None = None
    ) -> tuple[PierDesign, SectionValue] | str:
        """Or why the bars make no section."""
        try:
            designs, sections, faults = read_piers(*self._alone(member, keys, form), self.job.materials, context)
        except InputError as error:
            return error.message
        return faults.get(member[1:]) or (designs[member[1:]], sections[member[1:]])


def _with_designs(stack: PierStack, name: str, designs: Mapping[Member, tuple[PierDesign, SectionValue]]) -> PierStack:
    found = (designs.get(Member("pier", level.story.name, stack.name)) for level in stack.levels)
    levels = (replace(level, design=one[0] if one else None) for level, one in zip(stack.levels, found, strict=True))
    return replace(stack, name=name, levels=tuple(levels))
