"""Import, design and build a job of 400 pier-stories, beside the first release's `check` of coupled_tower.

    python -m benchmarks.design_speed [--write FILE]

No two of the 20 piers are alike. Times are CPU seconds of fresh processes. It fails if a target is missed.
"""

import argparse
import compileall
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.check import FROZEN_TOWER, ROOT, seconds, unpack_release
from benchmarks.costs import calcpkg, measure, verdict

PIERS = STORIES = 20
HEIGHT = 10  # ft
MAX_TIMES_CHECK, MAX_MEGABYTES = 12, 1000
# The factors on the dead load and on the earthquake along X and Y.
COMBINATIONS = {"1.4D": (1.4, 0, 0), "1.2D+1.6L": (1.55, 0, 0)} | {
    f"{dead}D+E{axis}": (dead, axis == "X", axis == "Y") for dead in (1.4, 0.7) for axis in "XY"
}


def export() -> Iterator[str]:
    """Pier Section Properties and Pier Forces, as ETABS writes them."""
    piers = [(f"P{n + 1}", 90 * (n % 2), 14 + 0.8 * n, 40 * (n % 5), 40 * (n // 5)) for n in range(PIERS)]
    centroids = ",".join(f"CG {end} {axis}" for end in ("Bottom", "Top") for axis in "XYZ")
    yield "TABLE:  Pier Section Properties\nStory,Pier,AxisAngle,# Area Objects,# Line Objects,"
    yield f"Width Bottom,Thickness Bottom,Width Top,Thickness Top,Material,{centroids}\n"
    yield ",,deg,,,ft,in,ft,in,,ft,ft,ft,ft,ft,ft\n"
    for story in reversed(range(STORIES)):
        inches, z = 24 - 4 * (3 * story // STORIES), HEIGHT * story
        for name, angle, length, x, y in piers:
            size = f"{length:g},{inches}"
            yield f"L{story + 1},{name},{angle},1,0,{size},{size},6000Psi,{x},{y},{z},{x},{y},{z + HEIGHT}\n"
    yield "\nTABLE:  Pier Forces\nStory,Pier,Output Case,Case Type,Step Type,Location,P,V2,V3,T,M2,M3\n"
    yield ",,,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
    for story in reversed(range(STORIES)):
        for number, (name, angle, length, _, _) in enumerate(piers):
            for row in _forces(story, length, length * (13 + number * 7 % 9), along_y=bool(angle)):
                yield f"L{story + 1},{name},{row}\n"


def _forces(story: int, length: float, base_shear: float, *, along_y: bool) -> Iterator[str]:
    shears = [1 - (level / STORIES) ** 2 for level in range(STORIES)]
    for case, (dead, x, y) in COMBINATIONS.items():
        share = base_shear * ((y + 0.15 * x) if along_y else (x + 0.15 * y))
        for step, sign in (("Max", 1), ("Min", -1)) if share else (("", 0),):
            for end in ("Top", "Bottom"):
                V = sign * share * shears[story]
                P = V / 2 - dead * 6 * length * (STORIES - story)
                M = sign * share * HEIGHT * sum(shears[story + (end == "Top") :]) * length / 45
                yield f"{case},Combination,{step},{end},{P:.1f},{V:.1f},{V / 300:.2f},0,{V / 60:.1f},{M:.0f}"


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", type=Path, metavar="FILE", help="only write the export")
    if file := parser.parse_args().write:
        return bool(file.write_text("".join(export())))
    with tempfile.TemporaryDirectory() as scratch:
        release, tables, job = (
            unpack_release(Path(scratch, "release")),
            Path(scratch, "tables.csv"),
            Path(scratch, "job"),
        )
        for program in (release, ROOT):  # as pip does for an installed copy
            compileall.compile_dir(program / "calcpkg", quiet=1)
        tables.write_text("".join(export()))
        baseline = seconds(release, FROZEN_TOWER)
        print(f"{'check of the tower, by the release':36}{baseline:15.1f} s CPU")
        costs = []
        for command in (("import", tables, "--to", job), ("design", job), ("build", job)):
            costs.append(measure(*calcpkg(*command)))
            print(f"{command[0]:36}{costs[-1]}", flush=True)
    times = verdict("All three, over that check", sum(cost.cpu for cost in costs) / baseline, at_most=MAX_TIMES_CHECK)
    return verdict("Peak memory, MB", max(cost.memory for cost in costs), at_most=MAX_MEGABYTES) and times


if __name__ == "__main__":
    sys.exit(not main())
