"""Hold `design` against every choice, against `check` on random buildings, and against the tower's hand design.

    python -m benchmarks.design_quality [exhaustive | random | tower] [--seeds FIRST LAST]

It fails if a target is missed.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.check import FROZEN_TOWER, ROOT
from benchmarks.costs import verdict
from benchmarks.design_cases import Beam, Case, Pier, random_case, spandrel, wall
from calcpkg.commands.design import files_to_write
from calcpkg.design.choices.space import Space
from calcpkg.design.designer import Designer
from calcpkg.design.job import open_job
from calcpkg.design.judge import Judge, Trial
from calcpkg.design.keys import CONTINUITY, Keys
from calcpkg.design.project import Design, design_project
from calcpkg.project.files.folder import open_folder
from calcpkg.project.load.project import run_project
from calcpkg.project.quantities import quantities_of
from calcpkg.project.results import ProjectResults
from calcpkg.readers.sections.keys import KEYS

FEW_CHOICES = """
web_bars = ["#5", "#6"]
boundary_bars = ["#8", "#10"]
beam_bars = ["#8", "#10"]
hoops = ["#5"]
spacings = ["8 in", "12 in"]
hoop_spacings = ["4 in", "6 in"]
zone_lengths = ["18 in", "30 in"]
max_zone_ratio = 0.03
"""
_UPPER_STORIES = """[[schedule]]
stories = "L2..L4"
pier = "P1"
web_bar = "#11"
web_spacing = "6 in"
horizontal_bar = "#4"
horizontal_spacing = "12 in"
"""
_PARAPET = '[[schedule]]\nstories = "L1"\nspandrel = "S1"\nparapet = "6 ft"\n'


def _one_wall(length: float, inches: float, dead: float, V: float, **more: str) -> Case:
    """The lowest of four stories. The others are left out, and have so many bars that none stop."""
    piers, left_out = (Pier(wall(length, inches), dead / 4, V),), 'exclude = ["P1 at L2..L4"]'
    return Case(piers, stories=4, design=FEW_CHOICES, walls=_UPPER_STORIES, pier_lines=left_out, **more)


def _one_beam(span: float, depth: float, V: float, **more: str) -> Case:
    """In a project that checks no pier."""
    piers = tuple(Pier(wall(12, 16, 0, y), 100, 10) for y in (0, 12 + span))
    beams = (Beam(spandrel(span, depth, 16, 12), V, span),)
    return Case(piers, beams, design=FEW_CHOICES, checks_piers=False, spandrels=_PARAPET, **more)


SMALL_CASES = {
    "A light special wall": _one_wall(12, 14, 150, 70),
    "A special wall with boundary elements": _one_wall(12, 16, 300, 130),
    "A wall designed by displacement": _one_wall(10, 14, 300, 110, lines="delta_uy = 4 in"),
    "A squat wall in high shear": Case((Pier(wall(16, 12), 200, 520),), design=FEW_CHOICES),
    "An ordinary wall": _one_wall(14, 12, 300, 160, wall_type="ordinary"),
    "A column": Case((Pier(wall(3, 16), 400, 60, arm=0.6),), design=FEW_CHOICES, wall_type="ordinary"),
    "A deep coupling beam": _one_beam(4, 40, 220),
    "A slender coupling beam": _one_beam(8, 30, 70),
    "An ordinary beam": _one_beam(10, 24, 50, wall_type="ordinary"),
}


def steel(results: ProjectResults) -> float:
    """In kip, or kN in a metric project."""
    amounts = quantities_of(results)
    assert amounts
    return amounts.steel.scalar(amounts.steel.unit)


def designed(folder: Path) -> Design:
    design = design_project(open_folder(folder, None))
    for path, data in files_to_write(design).items():
        path.write_bytes(data)
    return design


def every_design(space: Space) -> Iterator[tuple[float, Keys]]:
    """All those of the first tier, each with its estimated weight."""
    for number, layout in next(space.layouts()):
        rows = [np.flatnonzero(np.isfinite(part.columns["weight"][: part.size])) for part in layout.parts]
        weights = np.broadcast_to(layout.grid(rows)[0], [len(one) for one in rows])
        for at in zip(*np.nonzero(np.isfinite(weights)), strict=True):
            yield float(weights[at]), space.keys((number, *(int(own[n]) for own, n in zip(rows, at, strict=True))))


def lightest_that_passes(folder: Path, chosen: Design, finalists: int = 3) -> tuple[float, int]:
    """The steel of a project of one member with the lightest bars that pass, and the number of choices that it has.

    Every choice is judged but those that are surely heavier than the one `chosen`. The lightest few that pass are then
    checked and weighed as projects.
    """
    job = open_job(open_folder(folder, None))
    designer = Designer(job, Judge(job))
    designer.start()
    (run,) = designer.runs
    (member,) = run.members
    found = [
        (weight, run.blanks[member].with_bars(keys)) for one in run.searches for weight, keys in every_design(one.space)
    ]
    bars = {key: value for key, value in chosen.designs[member].items() if key not in CONTINUITY}
    ceiling = 1.05 * next(weight for weight, keys in found if keys == bars)
    # Neighbors that share a section share its analysis.
    lighter = sorted(
        (one for one in found if one[0] <= ceiling), key=lambda one: [str(one[1].get(key)) for key in KEYS]
    )
    verdicts = designer.judge.judge([Trial({member: keys}) for _, keys in lighter])
    passing = [one for one, own in zip(lighter, verdicts, strict=True) if all(o.passed for o in own[member].outcomes)]
    lightest = sorted(passing, key=lambda one: one[0])[:finalists]
    runs = (designer.judge.run_project({**designer.designs, member: keys})[0] for _, keys in lightest)
    return min(_own_steel(results, member.kind) for results in runs if results.passed), len(found)


def _own_steel(results: ProjectResults, kind: str) -> float:
    """That of the first story, without the piers that only hold a beam."""
    line = results.values["core"]
    structure = line.value.structure if kind == "pier" else replace(line.value.structure, piers=())
    amounts = quantities_of(
        replace(results, values={"core": replace(line, value=replace(line.value, structure=structure))})
    )
    return float(amounts.stories[0].steel.si)


def excess_over_lightest(case: Case, folder: Path) -> tuple[float, int]:
    """In percent, and the number of choices."""
    design = design_project(open_folder(case.write(folder), None))
    assert design.results.passed, design.failures
    least, count = lightest_that_passes(folder, design)
    return 100 * (_own_steel(design.results, "spandrel" if case.beams else "pier") / least - 1), count


def exhaustive(scratch: Path, _: range) -> bool:
    excesses = []
    for number, (name, case) in enumerate(SMALL_CASES.items()):
        excess, count = excess_over_lightest(case, scratch / f"small{number}")
        print(f"{name:42}{count:7,} choices {excess:6.1f}% heavier than the lightest", flush=True)
        excesses.append(excess)
    return verdict("The largest excess, in percent", max(excesses), at_most=3)


def broken_claims(folder: Path) -> tuple[Design, list[str]]:
    """Designs a project, and lists what it said that an independent `check` belies."""
    design = designed(folder)
    failing = {name for name, one in run_project(folder, printing=False).checks.items() if not one.passed}
    broken = sorted(failing ^ {check.name for check in design.failures})
    incurable = [cure for cure in design.cures if cure.is_hopeless]
    if incurable:
        job = open_job(open_folder(folder, None))
        designer = Designer(job, Judge(job))
        designer.start()
        designs = dict(design.designs)
        for run in designer.runs:
            search = next(
                one for one in run.searches if ("bar_d" in designs[run.members[0]]) == (one.space.family == "diagonal")
            )
            if any(not cure.members or set(cure.members) & set(run.members) for cure in incurable):
                designs |= run.designs(search, search.heaviest())
        checks = designer.judge.run_project(designs)[0].checks
        broken += [
            cure.check.name for cure in incurable if cure.check.name in checks and checks[cure.check.name].passed
        ]
    return design, broken


def random_buildings(scratch: Path, seeds: range) -> bool:
    passing = incurable = broken = 0
    for seed in seeds:
        design, claims = broken_claims(random_case(seed).write(scratch / f"random{seed}"))
        rules = {cure.check.rule + "?" * (not cure.is_hopeless) for cure in design.cures}
        print(
            f"Seed {seed:3}: {design.trials:4} trials, {design.runs:2} runs",
            *sorted(rules),
            *(f"FALSE: {one}" for one in claims),
            flush=True,
        )
        passing, broken = passing + (not design.failures), broken + len(claims)
        incurable += any(cure.is_hopeless for cure in design.cures)
    print(f"Of {len(seeds)} buildings, {passing} pass, and {incurable} have a check that no bars cure")
    return verdict("Claims that check belies", broken, at_most=0)


def _tower_with(folder: Path, walls: str, beams: str) -> Path:
    shutil.copytree(ROOT / "projects/coupled_tower", folder)
    for name, text in (("walls", walls), ("beams", beams)):
        (folder / f"inputs/{name}.toml").write_text(text, encoding="utf-8")
    return folder


def by_hand(scratch: Path) -> tuple[float, float]:
    """The steel of the released schedules and of the shipped ones. The release typed three keys in its chapter."""
    walls, beams = ((FROZEN_TOWER / f"inputs/{name}.toml").read_text(encoding="utf-8") for name in ("walls", "beams"))
    beams = beams.replace('"spandrel", ', '"spandrel", "hoop", "s", "bar_l", ').replace(
        'East", ', 'East", "#5", "5 in", "#5", '
    )
    projects = _tower_with(scratch / "released", walls, beams), ROOT / "projects/coupled_tower"
    released, shipped = (steel(run_project(one, printing=False)) for one in projects)
    return released, shipped


def tower(scratch: Path, _: range) -> bool:
    released, shipped = by_hand(scratch)
    print(f"By hand: {released:.0f} kip as released, and {shipped:.0f} kip as shipped", flush=True)
    results = designed(_tower_with(scratch / "tower", "", "")).results
    print(f"Designed: {steel(results):.0f} kip, which {'passes' if results.passed else 'FAILS'}")
    return verdict("Designed over the lighter", steel(results) / min(released, shipped), at_most=1) and results.passed


def main() -> bool:
    parts = {"exhaustive": exhaustive, "random": random_buildings, "tower": tower}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--seeds", nargs=2, type=int, default=(1, 12), metavar=("FIRST", "LAST"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        seeds = range(options.seeds[0], options.seeds[1] + 1)
        met = [run(Path(scratch), seeds) for name, run in parts.items() if options.part in (None, name)]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
