"""The project that a job gives, before anyone has edited it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import jinja2

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.bars import BarChooser
from calcpkg.commands.importing.basis import BasisDraft
from calcpkg.commands.importing.building import BuildingDraft, Entry
from calcpkg.commands.importing.guesses import Guess, literal
from calcpkg.commands.importing.loads import LoadsDraft
from calcpkg.commands.importing.materials import MaterialsDraft
from calcpkg.commands.importing.measures import Measures
from calcpkg.commands.importing.schedules import Kind, Reinforcement, ScheduleDraft
from calcpkg.commands.importing.story_order import Place, StoryOrder
from calcpkg.readers.etabs.job import Job, PierStory, SpandrelStory
from calcpkg.readers.tables import TableSettings
from calcpkg.resources import TEMPLATES

Members = Mapping[Place, Entry]


@dataclass(frozen=True)
class Draft:
    texts: Mapping[str, str]  # by the name of the file; project.toml is without its assumptions
    guesses: tuple[Guess, ...]  # but for those of the bars, which depend on what the engineer has designed
    schedules: tuple[ScheduleDraft, ...]
    members: Mapping[Kind, Members]  # the sizes and the concrete of each
    order: StoryOrder
    can_design: bool


def draft_project(job: Job, measures: Measures, settings: TableSettings, title: str) -> Draft:
    """The job must have a member. Its files must be named as they will be in the project."""
    job = replace(
        job,
        piers=tuple(sorted(job.piers, key=lambda one: _by_number(one.name))),
        spandrels=tuple(sorted(job.spandrels, key=lambda one: _by_number(one.spandrel))),
    )
    building, basis = BuildingDraft(job, measures), BasisDraft(job, measures)
    materials = MaterialsDraft(job, measures, basis.aci.metric)
    loads = LoadsDraft(job, basis, settings)
    schedules = tuple(one for one in _schedules(building, materials, basis) if one.members or one.kind == "pier")
    texts = {
        "project.toml": basis.settings_text(title),
        "inputs/building.toml": building.text(),
        "inputs/materials.toml": materials.text(),
        "inputs/seismic.toml": basis.seismic_text(),
        "inputs/reconciliation.toml": basis.reconciliation_text(),
        "inputs/export.toml": loads.export_text(),
        **({"inputs/loads.toml": loads.loads_text()} if loads.cases else {}),
        **{one.file: one.text() for one in schedules},
        **_chapters(building, materials, loads),
    }
    base = [building.base_guess()] * (basis.has_earthquake and len(job.stories) > 1)
    guesses = (*basis.guesses(), *loads.guesses(), *base, *building.guesses(), *materials.guesses())

    def described(entry: Entry, member: PierStory | SpandrelStory) -> Entry:
        return {**entry, "f_c": measures.stress(materials.f_c(member))}

    members: dict[Kind, Members] = {
        "pier": {
            (one.story, one.pier): described(building.piers[one.story, one.pier], one) for one in job.pier_stories
        },
        "spandrel": {
            (one.story, one.spandrel): described(building.spandrels[one.story, one.spandrel], one)
            for one in job.spandrels
        },
    }
    return Draft(texts, guesses, schedules, members, building.order, loads.can_design)


def _schedules(building: BuildingDraft, materials: MaterialsDraft, basis: BasisDraft) -> Iterator[ScheduleDraft]:
    job, measures = building.job, building.measures
    chooser = BarChooser(measures, materials.cover, basis.wall_type == "special")

    def own_f_c(member: PierStory | SpandrelStory) -> str:
        strength = measures.stress(materials.f_c(member))
        return "" if strength == materials.common_f_c else strength

    walls = {}
    for pier in job.pier_stories:
        bars, is_copied = chooser.pier(pier)
        walls[pier.story, pier.pier] = Reinforcement(bars, "etabs" if is_copied else "placeholder", own_f_c(pier))
    yield ScheduleDraft("pier", building.order, walls, _spelt(building.piers))
    beams = {
        (one.story, one.spandrel): Reinforcement(chooser.spandrel(one), "placeholder", own_f_c(one))
        for one in job.spandrels
    }
    yield ScheduleDraft("spandrel", building.order, beams, _spelt(building.spandrels))


def _by_number(name: str) -> str:
    """So that P2 comes before P10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name.casefold())


def _spelt(members: Members) -> dict[Place, str]:
    return {place: toml_text.inline(entry) for place, entry in members.items()}


def _chapters(building: BuildingDraft, materials: MaterialsDraft, loads: LoadsDraft) -> dict[str, str]:
    """From templates/starters/imported. A template that comes out empty gives no chapter."""
    job = building.job
    environment = jinja2.Environment(
        "<%", "%>", "<<", ">>", "<#", "#>",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )  # fmt: skip
    environment.filters |= {"quoted": toml_text.inline, "literal": literal}
    values = {
        "job": job,
        "loads": loads,
        "plans": building.plan_stories(),
        "has_one_concrete": not materials.varies,
    }
    templates = sorted((TEMPLATES / "starters" / "imported").glob("*.md"))
    texts = {path.name: environment.from_string(path.read_text(encoding="utf-8")).render(values) for path in templates}
    return {f"report/{name}": text for name, text in texts.items() if text.strip()}
