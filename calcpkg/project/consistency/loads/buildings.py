"""Sorts the runs of the seismic sheets by building."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.pairing import related, same_subject, tag_of
from calcpkg.project.records import SheetRecord

# The ratios above which torsion is irregular and extreme, with the sheets' allowance for round-off.
IRREGULAR, EXTREME = 1.2 * (1 + 1e-12), 1.4 * (1 + 1e-12)
# The sheets within others that find a ratio of irregularity, by their tag there.
_INNER = {"stiffness": "asce7/story_stiffness", "torsion": "asce7/torsion"}


@dataclass(frozen=True, eq=False)
class OneBuilding(Project):
    """A project with only the seismic runs of one of its buildings."""

    scope: str = ""  # empty, unless the project has several buildings
    category: str | None = None

    def partners(self, record: SheetRecord, sheet: str) -> list[SheetRecord]:
        """The runs of `sheet` that may be for the direction of `record`."""
        return related(record, self.typed(sheet), by_direction=True)


def buildings(project: Project) -> list[OneBuilding]:
    """A project is one building, unless its sites or heights differ. Then the tags tell the buildings apart."""

    def one_building(scope: str, runs: list[SheetRecord], category: str | None) -> OneBuilding:
        return OneBuilding(project.context, tuple(runs), project.values, project.checks, project.cache, scope, category)

    records = [one for run in project.of("asce7/", "model/", "analysis/") for one in (run, *_inner_runs(run))]
    sites, systems, shears = ([r for r in records if r.sheet == f"asce7/{s}"] for s in ("site", "system", "base_shear"))
    heights = [height for record in systems or shears if (height := record.number("h_n"))]
    if len(_categories(sites)) <= 1 and max(heights, default=0) <= 1.1 * min(heights, default=0):
        return [one_building("", records, _category(records))]
    shared = _category(sites) if len(_categories(sites)) == 1 else None
    blocks = [record for record in records if not record.within]
    groups: dict[str, list[SheetRecord]] = {}
    for record in records:
        groups.setdefault(tag_of(next((b for b in blocks if same_subject(b, record)), record)), []).append(record)
    return [one_building(tag, group, _category(group) or shared) for tag, group in groups.items()]


def _categories(records: Iterable[SheetRecord], name: str = "SDC") -> set[str]:
    return {value for record in records if isinstance(value := record.values.get(name), str)}


def _category(records: Sequence[SheetRecord]) -> str | None:
    """The most severe, so that a category typed too low in one block waives nothing. Else that of the base shear."""
    return max(_categories(records) or _categories(records, "category"), default=None)


def _inner_runs(member: SheetRecord) -> Iterator[SheetRecord]:
    """A schedule keeps no record of these, but has their values under names such as torsion.TIR."""
    for tag, sheet in _INNER.items():
        values = {name.removeprefix(f"{tag}."): v for name, v in member.values.items() if name.startswith(f"{tag}.")}
        if values:
            yield replace(member, sheet=sheet, scope=f"{member.scope}.{tag}", values=values, within=(member.sheet,))
