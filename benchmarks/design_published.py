"""Design the SEAOC coupling beams and the pier of la_tower, and print their bars beside the published ones.

    python -m benchmarks.design_published

The sizes, forces and published bars are read from the two shipped projects.
"""

import csv
import tempfile
import tomllib
from pathlib import Path

from benchmarks.check import ROOT
from benchmarks.design_cases import Beam, Case, Pier, spandrel, wall
from calcpkg.design.keys import Keys, Member
from calcpkg.design.project import design_project
from calcpkg.project.files.folder import open_folder
from calcpkg.structure.bars import find_bar

_DEAD_SHEAR = 2.8  # kip, that a Case adds to a beam's earthquake shear
_LA_CHAPTER = """\
```calc
core = structure(read_building(building), materials, piers=walls)
forces = combine(etabs_results("forces.csv", axis_2="+y", seismic=["E*"]))
```
```calc piers use building/walls
structure = core
delta_ux = 16.7 in
delta_uy = 17.1 in
axis = "level"
exclude = ["P1 at L2..L15"]
```
"""


def _rows(name: str) -> list[dict[str, str]]:
    with (ROOT / "projects" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _area(count: object, size: object) -> float:
    return int(str(count)) * find_bar(str(size)).area / 0.0254**2


def seaoc_beams(folder: Path, count: int = 9, choices: str = "") -> list[tuple[dict[str, str], Keys]]:
    """Each published beam with its design. They stand in one line of walls, with concrete above them."""
    rows = _rows("seaoc_coupled_wall/data/beams.csv")[:count]
    piers = tuple(Pier(wall(20, 16, 0, 26 * n), 100, 10) for n in range(count + 1))
    beams = tuple(
        Beam(spandrel(6, float(row["h [in]"]), 16, 26 * n + 20), float(row["V_u [kip]"]) - _DEAD_SHEAR, 6)
        for n, row in enumerate(rows)
    )
    schedule = f'[[schedule]]\nstories = "L1"\nspandrel = "{", ".join(f"S{n + 1}" for n in range(count))}"\n'
    design = choices + 'beams = ["diagonal"]\nalike_within = 0'
    case = Case(
        piers,
        beams,
        1,
        14,
        "4 ksi",
        "ACI 318-14",
        design=design,
        checks_piers=False,
        spandrels=schedule + 'parapet = "12 ft"',
    )
    found = design_project(open_folder(case.write(folder), None))
    assert not found.failures
    return [(row, found.designs[Member("spandrel", "L1", f"S{n}")]) for n, row in enumerate(rows, 1)]


def la_tower_pier(folder: Path) -> None:
    """Its critical section, under the published forces. Axis 3 points west."""
    Case((Pier("", 0, 0),), f_c="7 ksi").write(folder)
    forces = "TABLE:  Pier Forces\nStory,Pier,Output Case,Case Type,Location,P,V2,V3,T,M2,M3\n"
    forces += ",,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
    for n, row in enumerate(_rows("la_tower/data/wall_forces.csv")):
        P, M, V = (float(row[key]) for key in ("P [kip]", "M [kip-ft]", "V [kip]"))
        forces += f"L1,P1,E{n},Combination,Bottom,{P}," + (
            f"0,{-V},0,{-M},0\n" if row["direction"] == "EW" else f"{V},0,0,0,{M}\n"
        )
    files = {
        "inputs/building.toml": 'length_unit = "in"\n'
        'stories = [{ name = "L1", height = 192, slab = 12 }, { name = "L2..L15", height = 144, slab = 8 }]\n'
        'piers.P1 = { shape = "C", length = 316, width = 140, thickness = 28, at = [0, 0] }',
        "inputs/materials.toml": (ROOT / "projects/la_tower/inputs/materials.toml").read_text(encoding="utf-8"),
        "forces.csv": forces,
        "report/main.md": _LA_CHAPTER,
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    found = design_project(open_folder(folder, None))
    published = tomllib.loads((ROOT / "projects/la_tower/inputs/wall.toml").read_text(encoding="utf-8"))
    section = found.results.values["core"].value.sections["L1", "P1"].section
    print("\nla_tower, published:", {key: published[key] for key in ("vertical", "web", "flange", "ties")})
    print(
        f"la_tower, designed, with {section.A_st:.0f} in² of vertical bars:", found.designs[Member("pier", "L1", "P1")]
    )
    print(*(f"Fails: {check.name}, {check.ratio}" for check in found.failures), sep="\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for row, keys in seaoc_beams(Path(scratch, "seaoc")):
            bars = (
                f"{n} {size} ({_area(n, size):.2f} in²)"
                for n, size in ((one["n_d"], one["bar_d"]) for one in (row, keys))
            )
            print(
                f"{row['bay']} {row['story']:5}{row['V_u [kip]']:>4} kip",
                *bars,
                f"{keys['hoop']} at {keys['s']}",
                sep="   ",
            )
        la_tower_pier(Path(scratch, "la_tower"))


if __name__ == "__main__":
    main()
