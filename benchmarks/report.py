"""Count the pages of two reports: a made-up building that fails badly, and coupled_tower's piers and beams.

    python -m benchmarks.report [--write DIR]

The building has 20 stories of 20 piers, with a first guess at their bars. It fails if a target is missed.
"""

import argparse
import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pikepdf

import calcpkg
from benchmarks.costs import verdict
from calcpkg.resources import EXAMPLES

STORIES, PIERS, HEIGHT = 20, 20, 10.5  # ft
LEAST_FAILURES, MAX_PAGES, MAX_SUMMARY, MAX_TOWER = 900, 80, 2, 24

PROJECT = 'title = "Twenty Stories, First Trial"\n[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-22"\n'
CHAPTER = """# Piers

```calc hide
core = structure(read_building(building), materials, piers=walls)
factors = table(combination=["1.4D", "1.4D + E", "1.4D - E", "0.7D + E", "0.7D - E"],
                D=[1.4, 1.4, 1.4, 0.7, 0.7], E=[0, 1, -1, 1, -1])
forces = combine(etabs_results("data/forces.csv", axis_2="+x"), factors, D="Dead", E="Quake")
```

```calc piers use building/walls
structure = core
delta_ux = 24 in
delta_uy = 24 in
```
"""
BARS = """
[[schedule]]
stories = "{stories}"
pier = "{piers}"
web_bar = "#5"
web_spacing = "{spacing} in"
horizontal_bar = "#4"
horizontal_spacing = "{spacing} in"
hoop = "#4"
hoop_spacing = "{hoops} in"
end_length = "24 in"
end_bar = "{bar}"
end_along = 4
end_across = 2
"""


def sizes(pier: int) -> tuple[float, float]:
    """Length and thickness in ft. No two piers are alike, so that few can share a row of the schedule."""
    return 10 + 0.75 * pier, (14 + 2 * (pier % 3)) / 12


def building() -> Iterator[str]:
    yield f'length_unit = "ft"\nstories = [{{ name = "L1..L{STORIES}", height = {HEIGHT}, slab = 0.67 }}]\n[piers]'
    for pier in range(PIERS):
        (length, thickness), place = sizes(pier), [30 * (pier % 5), 30 * (pier // 5)]
        angle = 90 * (pier % 2)
        yield f"P{pier + 1} = {{ length = {length}, thickness = {thickness:.4f}, angle = {angle}, centroid = {place} }}"


def forces() -> Iterator[str]:
    random = np.random.default_rng(17)
    yield "TABLE:  Pier Forces\nStory,Pier,Output Case,Case Type,Location,P,V2,V3,T,M2,M3"
    yield ",,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft"
    for pier in range(PIERS):
        length, thickness = sizes(pier)
        base = 13 * length * thickness * random.uniform(0.8, 1.3)
        for story in range(STORIES):
            shear, above = base * (1 - (story / STORIES) ** 2), STORIES - story
            for place, arm in (
                ("Top", 0.2 * HEIGHT * above - HEIGHT / 2),
                ("Bottom", 0.2 * HEIGHT * above + HEIGHT / 2),
            ):
                V, M = f"{shear:.1f}", f"{shear * arm:.0f}"
                start = f"L{story + 1},P{pier + 1}"
                yield f"{start},Dead,LinStatic,{place},{-4.5 * length * thickness * above:.0f},0,0,0,0,0"
                yield f"{start},Quake,LinStatic,{place},0," + (f"0,{V},0,{M},0" if pier % 2 else f"{V},0,0,0,{M}")


def write(folder: Path) -> Path:
    names = ", ".join(f"P{pier + 1}" for pier in range(PIERS))
    ranges = (("L1..L6", 12, 6, "#8"), ("L7..L13", 14, 8, "#7"), (f"L14..L{STORIES}", 16, 8, "#5"))
    files = {
        "project.toml": PROJECT,
        "report/10-piers.md": CHAPTER,
        "inputs/materials.toml": 'f_c = "6 ksi"\nf_y = "60 ksi"\ncover = "1.5 in"\n',
        "inputs/building.toml": "\n".join(building()),
        "inputs/walls.toml": "".join(
            BARS.format(stories=stories, piers=names, spacing=spacing, hoops=hoops, bar=bar)
            for stories, spacing, hoops, bar in ranges
        ),
        "data/forces.csv": "\n".join(forces()),
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def pages(pdf_file: Path) -> tuple[int, dict[str, int]]:
    """How many there are, and the one that each chapter starts on."""
    with pikepdf.open(pdf_file) as pdf, pdf.open_outline() as outline:
        places = ((item.title, item.destination) for item in outline.root)
        starts = {title: pikepdf.Page(to[0]).index + 1 for title, to in places if isinstance(to, pikepdf.Array)}
        return len(pdf.pages), starts


def unmarked_members(out: Path) -> set[str]:
    """The members that fail, and are in no row of a schedule that is marked as failing."""
    html = (out / "report.html").read_text(encoding="utf-8")
    failing = json.loads((out / "results.json").read_text(encoding="utf-8"))["members"]
    rows = re.findall(r'<tr class="fail[^>]* id="member-[^>]*><td><a [^>]*data-member="([^"]*)"', html)
    marked = {key.rpartition("~5B")[2].removesuffix("~5D").replace("~2F", "/") for row in rows for key in row.split()}
    return {f"{one['story']}/{one['name']}" for one in failing if one["status"] == "fail"} - marked


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", type=Path, help="Only write the building's project into this folder.")
    if folder := parser.parse_args().write:
        return bool(write(folder))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "out"
        results = calcpkg.load(write(Path(scratch) / "trial"))
        results.build(out)
        count, starts = pages(out / "report.pdf")
        numbers = list(starts.values())
        summary = numbers[list(starts).index("Summary of checks") + 1] - starts["Summary of checks"]
        met = [
            verdict(
                "Failing checks", sum(c.status == "fail" for c in results.checks.values()), at_least=LEAST_FAILURES
            ),
            verdict(f"Pages for {STORIES * PIERS} pier-stories", count, at_most=MAX_PAGES),
            verdict("Pages of summary", summary, at_most=MAX_SUMMARY),
            verdict("Failing members that no schedule marks", len(unmarked_members(out)), at_most=0),
        ]
        calcpkg.load(EXAMPLES / "coupled_tower").build(Path(scratch) / "tower", ["pdf"])
        starts = {
            title.lstrip("0123456789 "): page for title, page in pages(Path(scratch) / "tower/report.pdf")[1].items()
        }
        tower = starts["The coupled system"] - starts["Piers"]
        return all([*met, verdict("Pages of coupled_tower's piers and beams", tower, at_most=MAX_TOWER)])


if __name__ == "__main__":
    raise SystemExit(not main())
