"""Time `calcpkg check` beside the first release, which is unpacked from this repository's history.

    python -m benchmarks.check [--rounds N] [--write DIR]

Times are CPU seconds of a fresh process, start-up included, as the least of the rounds. It fails if a target is missed.
"""

import argparse
import compileall
import csv
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks import building
from benchmarks.costs import NO_CACHE, calcpkg, verdict

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "eb85606"
FROZEN_TOWER = ROOT / "tests/formats/format_1/examples/coupled_tower"
TIMES_FASTER = 3


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def write_piers(folder: Path, stories: int) -> Path:
    """The tower of the `building` benchmark without its beams, and with no two piers or stories alike."""
    building.write_project(folder, stories, envelopes=False, xlsx=False)
    rows: list[list[object]] = [
        ["pier", "stories", "length [in]", "thickness [in]", "end_length [in]", "end_bar", "end_along"]
    ]
    for story in range(stories):
        step = 3 * story // stories
        for pier in range(building.PIERS):
            length = 240 + 5 * pier + 5 * story / stories
            rows.append([f"P{pier + 1}", f"L{story + 1}", length, 28 - 2 * step, 60, f"#{10 - step}", 9])
    with (folder / "data/walls.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    chapter = (folder / "report/1-forces.md").read_text().splitlines(keepends=True)
    (folder / "report/1-forces.md").write_text("".join(line for line in chapter if not line.startswith("spandrels")))
    (folder / "report/2-members.md").write_text(building.CHECK.partition("```calc beams")[0])
    return folder


def seconds(program: Path, project: Path) -> float:
    """Of `check`, by the calcpkg in the folder `program`."""
    import resource  # tests import this module, and Windows has none

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = NO_CACHE | {"PYTHONPATH": os.fspath(program)}
    done = subprocess.run(calcpkg("check", project), cwd=program, env=environment, capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--write", type=Path, metavar="DIR", help="only write the project of 400 piers")
    options = parser.parse_args()
    if options.write:
        return bool(write_piers(options.write, 20))
    with tempfile.TemporaryDirectory() as scratch:
        release = unpack_release(Path(scratch, "release"))
        for program in (release, ROOT):  # as pip does for an installed copy
            compileall.compile_dir(program / "calcpkg", quiet=1)
        few, many = (write_piers(Path(scratch, str(stories)), stories) for stories in (2, 20))
        runs = {
            "The frozen tower, by the release": (release, FROZEN_TOWER),
            "The frozen tower": (ROOT, FROZEN_TOWER),
            "The shipped tower": (ROOT, ROOT / "projects/coupled_tower"),
            "400 different piers, by the release": (release, many),
            "400 different piers": (ROOT, many),
            "40 different piers": (ROOT, few),
        }
        rounds = [[seconds(*run) for run in runs.values()] for _ in range(options.rounds)]
    least = [min(times) for times in zip(*rounds, strict=True)]
    for label, time in zip(runs, least, strict=True):
        print(f"{label:40}{time:6.1f} s")
    tower_then, tower, _, many_then, many_now, few_now = least
    verdicts = [
        verdict("The frozen tower, times faster", tower_then / tower, at_least=TIMES_FASTER),
        verdict("400 different piers, times faster", many_then / many_now, at_least=TIMES_FASTER),
        verdict("Time for ten times the piers", many_now / few_now, at_most=10),
    ]
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
