"""Check every pier and coupling beam of a tower from an export, beside the section engine alone on the same loads.

    python -m benchmarks.building [--envelopes] [--xlsx] [--write DIR]

The tower has 60 stories, 20 piers and 10 beams to a floor, and 201,600 rows of forces; a second has a tenth of the
stories. Times are CPU seconds, each from a fresh process. It fails if a target is missed.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.costs import verdict

PIERS, BEAMS, ROWS_AT_AN_END = 20, 10, 56
MAX_MEGABYTES, MAX_TIMES_ENGINE = 1000, 5

PROJECT = 'title = "Tower"\n[codes]\naci = "ACI 318-19"\n'
READ = """# Forces

```calc
stories = etabs("{stories}", "stories")
piers = assign(combine(etabs("{piers}", "pier forces", axis_2="+y")), read_table("data/walls.csv"), stories)
spandrels = assign(combine(etabs("{spandrels}", "spandrel forces")), read_table("data/beams.csv"), stories)
levels = add_columns(select(stories, "story"), z=stories.elevation - stories.height, h_u=stories.height - 8 in)
pier_rows = join(piers, levels)
h_w = max(stories.elevation)
n_s = len(stories)
f'_c = 8 ksi
f_y = 60 ksi
```
"""
SECTION = (
    'section(shape="rectangle", length=length, thickness=thickness, cover=1.5 in, hoop="#5", horizontal_bar="#7", '
    'web_bar="#8", web_spacing=8 in, end_length=end_length, end_bar=end_bar, end_along=end_along, end_across=4, '
    "f_c=f'_c, f_y=f_y)"
)
CHECK = f"""# Members

```calc walls use aci318/wall for pier_rows by story, pier
section = {SECTION}
P_u = P
M_ux = M_x
M_uy = M_y
V_uy = V_y
horizontal_spacing = 6 in
hoop_spacing = 4 in
crosstie = #5
end_hoops = 2
web_tie_spacing = 12 in
```

```calc beams use aci318/coupling_beam for spandrels by story, spandrel
V_u = V
h = 42 in
b_w = 28 in
l_n = 7 ft
bar_d = #11
hoop = #5
s = 4 in
n_v = 3
n_h = 5
bar_l = #5
```
"""


def force_rows(stories: int, kind: str, envelopes: bool) -> Iterator[list[Any]]:
    """In the layout of ETABS 22. With `envelopes`, all but six combinations are a Max and a Min row."""
    is_pier = kind == "Pier"
    yield [f"TABLE:  {kind} Forces"]
    yield ["Story", kind, "Output Case", "Case Type", "Step Type", "Location", "P", "V2", "V3", "T", "M2", "M3"]
    yield [None] * 6 + ["kip"] * 3 + ["kip-ft"] * 3
    paired = 50 if envelopes else 0
    cases: list[tuple[str, str | None]] = [(f"LC{n + 1}", None) for n in range(ROWS_AT_AN_END - paired)]
    cases += [(f"EQ{n // 2 + 1}", ("Max", "Min")[n % 2]) for n in range(paired)]
    sizes = np.array([1200, 250, 10, 20, 120, 14000] if is_pier else [5, 300, 1, 2, 3, 1000])
    rng = np.random.default_rng(0)
    for story in range(stories, 0, -1):
        share = 1 - 0.7 * (story - 1) / stories
        for member in range(PIERS if is_pier else BEAMS):
            last = rng.uniform(-1, 1, (ROWS_AT_AN_END, 6))
            if paired:
                last[-paired:] = np.abs(last[-paired:]) * np.resize([1, -1], paired)[:, None]
            last = share * (last * sizes - [2500 * is_pier, 0, 0, 0, 0, 0])
            first = last.copy()
            first[:, 4:] -= last[:, [2, 1]] * (12 if is_pier else 7)  # statics, over the story or the span in ft
            for end, values in zip(("Top", "Bottom") if is_pier else ("Left", "Right"), (first, last), strict=True):
                for (case, step), row in zip(cases, values.round(4).tolist(), strict=True):
                    yield [f"L{story}", f"{kind[0]}{member + 1}", case, "Combination", step, end, *row]


def schedules(stories: int) -> tuple[list[list[Any]], list[list[Any]]]:
    """Five lengths of wall, each in three steps up the tower."""
    steps = [f"L{n * stories // 3 + 1}..L{(n + 1) * stories // 3}" for n in range(3)]
    walls: list[list[Any]] = [
        ["pier", "stories", "length [ft]", "thickness [in]", "end_length [in]", "end_bar", "end_along"]
    ]
    beams: list[list[Any]] = [["spandrel", "stories", "n_d"]]
    for step, span in enumerate(steps):
        walls += [[f"P{n + 1}", span, 18 + 2 * (n % 5), 28 - 2 * step, 60, f"#{10 - step}", 9] for n in range(PIERS)]
        beams += [[f"S{n + 1}", span, 8 - 2 * (step > 0)] for n in range(BEAMS)]
    return walls, beams


def write_project(folder: Path, stories: int, *, envelopes: bool, xlsx: bool) -> None:
    for part in ("data", "report"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    levels: list[list[Any]] = [["TABLE:  Story Definitions"], ["Name", "Height"], [None, "ft"]]
    exports: dict[str, Iterable[list[Any]]] = {
        "stories": [*levels, *([f"L{story}", 12] for story in range(stories, 0, -1))],
        "piers": force_rows(stories, "Pier", envelopes),
        "spandrels": force_rows(stories, "Spandrel", envelopes),
    }
    if xlsx:
        import openpyxl  # type: ignore[import-untyped]

        book = openpyxl.Workbook(write_only=True)
        for title, rows in zip(("Story Definitions", "Pier Forces", "Spandrel Forces"), exports.values(), strict=True):
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(folder / "data/model.xlsx")
    for name, rows in (
        dict(zip(("walls", "beams"), schedules(stories), strict=True)) | ({} if xlsx else exports)
    ).items():
        with (folder / f"data/{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    (folder / "project.toml").write_text(PROJECT)
    (folder / "report/1-forces.md").write_text(
        READ.format(**{n: "data/model.xlsx" if xlsx else f"data/{n}.csv" for n in exports})
    )
    (folder / "report/2-members.md").write_text(CHECK)


def measure(folder: Path, stage: str) -> dict[str, float]:
    """`all` reads, checks and writes results.json. `engine` reads, and then times the section engine alone."""
    import resource  # tests import this module, and Windows has none

    from calcpkg.cli.main import tune_process
    from calcpkg.project.load.project import run_project
    from calcpkg.project.results_json import results_json

    tune_process()
    if stage == "engine":
        (folder / "report/2-members.md").write_text(sections_chapter(folder))
    start = time.process_time()
    results = run_project(folder)
    figures = {"run": time.process_time() - start}
    if stage == "engine":
        return figures | engine_alone(results)
    results_json(results)
    figures["total"] = time.process_time() - start
    figures["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    figures["checks"] = len(results.checks)
    figures["failed"] = sum(check.status != "ok" for check in results.checks.values())
    return figures


def sections_chapter(folder: Path) -> str:
    """A block for each distinct design, which only makes its section."""
    with (folder / "data/walls.csv").open() as file:
        designs = dict.fromkeys(tuple(row[2:]) for row in list(csv.reader(file))[1:])
    lines = 'length = {} ft\nthickness = {} in\nend_length = {} in\nend_bar = "{}"\nend_along = {}'
    return "".join(f"```calc d{n}\n{lines.format(*row)}\nmade = {SECTION}\n```\n" for n, row in enumerate(designs))


def engine_alone(results: Any) -> dict[str, float]:
    """The biaxial ratio of every pier's loads, in one call for each section."""
    table = results.values["piers"].value
    loads = [table.field(name).array(unit) for name, unit in (("P", "kip"), ("M_x", "kip-in"), ("M_y", "kip-in"))]
    seconds, count = 0.0, 0
    for tag in (name.removesuffix(".made") for name in results.values if name.endswith(".made")):
        same = [
            np.isclose(table.field(key).si, results.values[f"{tag}.{key}"].value.si) for key in ("length", "thickness")
        ]
        rows, section = same[0] & same[1], results.values[f"{tag}.made"].value.section
        start = time.process_time()
        count += len(section.ratio(*(load[rows] for load in loads)))
        seconds += time.process_time() - start
    assert count == len(table)
    return {"engine": seconds, "loads": count}


def run(stories: int, *, envelopes: bool, xlsx: bool) -> dict[str, float]:
    def stage(name: str) -> dict[str, float]:
        one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # as the command runs
        command = [sys.executable, "-m", "benchmarks.building", "--stage", name, folder]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=one_thread).stdout)

    with tempfile.TemporaryDirectory() as folder:
        write_project(Path(folder), stories, envelopes=envelopes, xlsx=xlsx)
        whole, alone = stage("all"), stage("engine")
    return alone | whole | {"read": alone["run"], "check": whole["run"] - alone["run"]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--envelopes", action="store_true", help="export Max and Min rows, which make four times the loads"
    )
    parser.add_argument("--xlsx", action="store_true", help="export a workbook, not CSV files")
    parser.add_argument("--write", type=Path, metavar="DIR", help="only write the project")
    parser.add_argument("--stage", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.stage:
        print(json.dumps(measure(Path(options.stage[1]), options.stage[0])))
        return 0
    if options.write:
        write_project(options.write, 60, envelopes=options.envelopes, xlsx=options.xlsx)
        return 0
    small, large = (run(stories, envelopes=options.envelopes, xlsx=options.xlsx) for stories in (6, 60))
    for key, label in {
        "loads": "Loads on piers",
        "checks": "Checks",
        "failed": "  that fail",
        "read": "Reading and combining, s",
        "check": "Checking, s",
        "engine": "Section engine alone, s",
        "total": "All, with results.json, s",
        "megabytes": "Peak memory, MB",
    }.items():
        print(f"{label:28}{small[key]:12,.{2 * label.endswith(', s')}f}{large[key]:12,.{2 * label.endswith(', s')}f}")
    verdicts = [
        verdict("Time for ten times the rows", large["total"] / small["total"], at_most=10),
        verdict("Checking over the engine alone", large["check"] / large["engine"], at_most=MAX_TIMES_ENGINE),
        verdict("Memory, MB", large["megabytes"], at_most=MAX_MEGABYTES),
    ]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
