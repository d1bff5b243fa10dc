"""Writes a project that uses the check model as ETABS would export it: tables in kips, and the model as text.

The project must have `bldg`, `model`, `analysis`, `loads.factors` and `materials`, as coupled_tower has, and piers
whose legs run along X and Y.
"""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from calcpkg.language.values import cells
from calcpkg.project.results import ProjectResults
from calcpkg.structure.building import Pier, Story
from calcpkg.structure.connections import center_lines
from calcpkg.structure.results import ResultRows

FOOT, INCH, KIP, KSI, GRAVITY = 0.3048, 0.0254, 4448.2216152605, 6894757.293168361, 9.80665
CASES = {"D": "Dead", "L": "Live", "E_x": "RSX", "E_y": "RSY"}

Row = Sequence[object]

_CASE = ("Output Case", "Case Type", "Step Type")
_MEMBER = ("Location", "P kip", "V2 kip", "V3 kip", "T kip-ft", "M2 kip-ft", "M3 kip-ft")


def _value(results: ProjectResults, name: str):
    return results.values[name].value


def _stories(results: ProjectResults) -> Sequence[Story]:
    return _value(results, "bldg").building.stories


def tables_text(results: ProjectResults, digits: int = 9) -> str:
    """One CSV file with every table."""
    stories, rows = _stories(results), _value(results, "analysis").results.rows
    along_y = {(story.name, pier.name): _axis(pier) == 1 for story in stories for pier in story.piers}
    centroids = [f"CG {end} {axis} ft" for end in ("Bottom", "Top") for axis in "XYZ"]
    sizes = [f"{size} {end} in" for end in ("Bottom", "Top") for size in ("Width", "Thickness")]
    reactions = ("P kip", "VX kip", "VY kip", "T kip-ft", "MX kip-ft", "MY kip-ft")
    tables = {
        "Pier Section Properties": (
            ("Story", "Pier", "AxisAngle deg", "# Area Objects", "# Line Objects", *sizes, "Material", *centroids),
            (_properties(story, pier) for story in reversed(stories) for pier in story.piers),
        ),
        "Pier Forces": (("Story", "Pier", *_CASE, *_MEMBER), _pier_forces(rows["pier forces"], along_y)),
        "Spandrel Forces": (
            ("Story", "Spandrel", *_CASE, *_MEMBER),
            _forces(rows["spandrel forces"], "-P V V_minor T M_minor M"),
        ),
        "Story Forces": (
            ("Story", *_CASE, "Location", *reactions),
            _forces(rows["story forces"], "P -V_x -V_y -T M_x -M_y"),
        ),
        "Base Reactions": (
            (*_CASE, "FX kip", "FY kip", "FZ kip", "MX kip-ft", "MY kip-ft", "MZ kip-ft"),
            _forces(rows["base reactions"], "-V_x -V_y P M_x -M_y -T"),
        ),
        "Story Drifts": (("Story", *_CASE, "Direction", "Drift"), _forces(rows["story drifts"], "drift")),
        "Mass Summary by Story": (("Story", "UX lb-s²/ft", "UY lb-s²/ft", "UZ lb-s²/ft"), _masses(results)),
        "Modal Participating Mass Ratios": (
            ("Case", "Mode", "Period sec", "UX", "UY", "SumUX", "SumUY", "RZ", "SumRZ"),
            _modes(results),
        ),
    }
    return "\n".join(_table(title, *table, digits) for title, table in tables.items())


def _table(title: str, columns: Sequence[str], rows: Iterable[Row], digits: int) -> str:
    """A column is its name, and its unit if it has one."""
    units = ("kip", "kip-ft", "ft", "in", "deg", "sec", "lb-s²/ft")
    headings = [one.rsplit(" ", 1) if one.rsplit(" ", 1)[-1] in units else (one, "") for one in columns]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([[f"TABLE:  {title}"], *zip(*headings, strict=True)])
    writer.writerows([f"{cell + 0:.{digits}g}" if isinstance(cell, float) else cell for cell in row] for row in rows)
    return text.getvalue()


def _axis(pier: Pier) -> int:
    """Axis 2 follows the longest leg, and X where two are alike."""
    return max(center_lines(pier), key=lambda leg: (round(leg.length, 6), -leg.axis)).axis


def _properties(story: Story, pier: Pier) -> Row:
    """As ETABS finds them, from the center lines."""
    lines, axis = center_lines(pier), _axis(pier)
    length = float(np.ptp([point[axis] for leg in lines for point in (leg.start, leg.end)]))
    areas = [leg.length * leg.thickness for leg in lines]
    x, y = np.average([leg.center for leg in lines], axis=0, weights=areas) / FOOT
    sizes = length / INCH, sum(areas) / length / INCH
    places = x, y, story.bottom / FOOT, x, y, story.top / FOOT
    return story.name, pier.name, 90 * axis, len(lines), 0, *sizes, *sizes, "Walls", *places


def _forces(rows: ResultRows, names: str, indices: Iterable[int] | None = None) -> Iterator[Row]:
    """`names` has calcpkg's name and the sign of each of ETABS's columns."""
    for row in range(len(rows.case)) if indices is None else indices:
        is_spectrum = rows.case_type[row] == "spectrum"
        numbers = []
        for name in names.split():
            size = {"d": 1, "P": KIP, "V": KIP}.get(name.lstrip("-")[0], KIP * FOOT)
            number = float(rows.values[name.lstrip("-")][row]) / size
            numbers.append(abs(number) if is_spectrum else -number if name[0] == "-" else number)
        case = rows.case[row], *(("LinRespSpec", "Max") if is_spectrum else ("LinStatic", ""))
        yield *(one[row] for one in rows.members.values()), *case, *(one[row] for one in rows.places.values()), *numbers


def _pier_forces(rows: ResultRows, along_y: dict[tuple[str, str], bool]) -> Iterator[Row]:
    for row, place in enumerate(zip(rows.members["story"], rows.members["pier"], strict=True)):
        yield from _forces(rows, "-P V_y -V_x T -M_y M_x" if along_y[place] else "-P V_x V_y T M_x M_y", [row])


def _masses(results: ProjectResults) -> Iterator[Row]:
    masses = cells(_value(results, "weight.w_x")) / GRAVITY * FOOT / (KIP / 1000)
    for story, mass in reversed(list(zip(_stories(results), masses.tolist(), strict=True))):
        yield story.name, mass, mass, 0


def _modes(results: ProjectResults) -> Iterator[Row]:
    modes = _value(results, "model").field("modes")
    columns = (
        cells(modes.field(name)).tolist() for name in ("T", "mass_x", "mass_y", "sum_x", "sum_y", "mass_rz", "sum_rz")
    )
    return (("Modal", number, *(round(x, 6) for x in row)) for number, row in enumerate(zip(*columns, strict=True), 1))


def model_text(results: ProjectResults) -> str:
    """An .e2k file in kips and inches."""
    stories, materials = _stories(results), {name: line.value for name, line in results.values.items()}
    f_y = materials["materials.f_y"]
    sections = {
        "PROGRAM INFORMATION": ['PROGRAM "ETABS" VERSION "22.0.0"'],
        "CONTROLS": ['UNITS "KIP" "IN" "F"'],
        "STORIES - IN SEQUENCE FROM TOP": [
            *(f'STORY "{story.name}" HEIGHT {_inches(story.height)}' for story in reversed(stories)),
            'STORY "Base" ELEV 0',
        ],
        "MATERIAL PROPERTIES": [
            'MATERIAL "Walls" TYPE "Concrete" WEIGHTPERVOLUME 8.6806E-05',
            f'MATERIAL "Walls" FC {materials["materials.f_c"].si / KSI:g}',
            f'MATERIAL "Bars" TYPE "Rebar" FY {f_y.si / KSI:g}',
            f'MATERIAL "Hoops" TYPE "Rebar" FY {materials.get("materials.f_yt", f_y).si / KSI:g}',
        ],
        **_geometry(stories),
        **_loads(results),
        "SHEAR WALL DESIGN PREFERENCES": [
            f'WALLPREFERENCE CODE "{results.settings.editions["aci"].name}"',
            'WALLPREFERENCE REBARMATERIAL "Bars" REBARSHEARMATERIAL "Hoops"',
        ],
    }
    parts = ("".join([f"$ {title}\n", *(f"  {line}\n" for line in lines)]) for title, lines in sections.items())
    return "\n".join([*parts, "  END\n$ END OF MODEL FILE\n"])


def _inches(metres: float) -> str:
    return f"{round(metres / INCH, 6) + 0:.9g}"


def _geometry(stories: Sequence[Story]) -> dict[str, list[str]]:
    points: dict[str, int] = {}
    areas: dict[str, int] = {}
    sections: dict[str, None] = {}
    assigns = []

    def point(*at: float) -> str:
        return f'"{points.setdefault(" ".join(map(_inches, at)), len(points) + 1)}"'

    def assign(story: Story, corners: str, kind: str, thickness: float, label: str = "") -> None:
        name = f"{kind}{_inches(thickness)}"
        sections[
            f'SHELLPROP "{name}" PROPTYPE "{kind}" MATERIAL "Walls" {kind.upper()}THICKNESS {_inches(thickness)}'
        ] = None
        area = areas.setdefault(corners, len(areas) + 1)
        assigns.append(f'AREAASSIGN "A{area}" "{story.name}" SECTION "{name}" {label}'.rstrip())

    for story in reversed(stories):
        for pier in story.piers:
            for leg in center_lines(pier):
                a, b = point(*leg.start), point(*leg.end)
                assign(story, f"PANEL 4 {a} {b} {b} {a} 1 1 0 0", "Wall", leg.thickness, f'PIER "{pier.name}"')
        for beam in story.beams:
            corners = point(*beam.start, beam.depth), point(*beam.end, beam.depth), point(*beam.end), point(*beam.start)
            assign(story, f"PANEL 4 {' '.join(corners)} 0 0 0 0", "Wall", beam.width, f'SPANDREL "{beam.name}"')
        outline = [point(*corner) for corner in story.floor.outline]
        assign(story, f"FLOOR {len(outline)} {' '.join(outline)}{' 0' * len(outline)}", "Slab", story.floor.slab)
    return {
        "SHELL PROPERTIES": list(sections),
        "POINT COORDINATES": [f'POINT "{number}" {at}' for at, number in points.items()],
        "AREA CONNECTIVITIES": [f'AREA "A{number}" {corners}' for corners, number in areas.items()],
        "AREA ASSIGNS": assigns,
    }


def _loads(results: ProjectResults) -> dict[str, list[str]]:
    factors = _value(results, "loads.factors")
    winds = [name for name in factors.columns if name.startswith("W")]  # each has a case of its own name
    patterns = {"Dead": "Dead", "Live": "Live"} | dict.fromkeys(winds, "Wind")
    cases = []
    for name in patterns:
        cases += [f'LOADCASE "{name}" TYPE "Linear Static"', f'LOADCASE "{name}" LOADPAT "{name}" SF 1']
    for name, axis in (("RSX", "U1"), ("RSY", "U2")):
        cases += [f'LOADCASE "{name}" TYPE "Response Spectrum"', f'LOADCASE "{name}" ACCEL "{axis}" FUNC "Site" SF 1']
    # A spectrum case has no sign, so ETABS needs no combination for its reverse.
    columns = {case: np.abs(cells(factors.field(load))) for load, case in CASES.items()}
    columns |= {name: cells(factors.field(name)) for name in winds}
    combinations = []
    for number, row in enumerate(dict.fromkeys(zip(*columns.values(), strict=True)), 1):
        terms = (f'LOADCASE "{case}" SF {factor:.9g}' for case, factor in zip(columns, row, strict=True) if factor)
        combinations += [f'COMBO "U{number}" {term}' for term in ('TYPE "Linear Add"', *terms)]
    return {
        "LOAD PATTERNS": [
            f'LOADPATTERN "{name}" TYPE "{kind}" SELFWEIGHT {int(kind == "Dead")}' for name, kind in patterns.items()
        ],
        "LOAD CASES": cases,
        "LOAD COMBINATIONS": combinations,
    }
