"""What a model defines, from its exported tables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from calcpkg.errors import Source
from calcpkg.readers.etabs.definitions import (
    CaseDefinition,
    CombinationDefinition,
    Definitions,
    analysis_type,
    combination_method,
    load_kind,
    material_kind,
    one_direction,
)
from calcpkg.readers.etabs.job import Fact, Material, Point3, SeismicPattern, WallPanel, WallPreferences
from calcpkg.readers.etabs.model_layouts import Row, rows_of
from calcpkg.readers.names import folded
from calcpkg.readers.tables import DataTable

_OBJECT = "uniquename objectname"
_SEISMIC_VALUES = {"r": "R", "omega ω": "Omega_0", "cd": "C_d", "i": "I_e", "ss": "S_s", "s1": "S_1", "tl": "T_L"}
_SEISMIC_VALUES |= {"sds": "S_DS", "sd1": "S_D1", "periodused tused": "T", "coeffused c": "C_s", "k": "k"}
_PREFERENCES = {"rho systemrho": "rho", "sds systemsds": "S_DS", "importancefactor i": "I_e", "systemcd cd": "C_d"}


@dataclass(frozen=True)
class ModelTables:
    tables: Mapping[str, Sequence[DataTable]]
    units: str

    def rows(self, what: str) -> Iterator[Row]:
        return rows_of(self.tables.get(what, ()), self.units)


def table_definitions(tables: ModelTables) -> Definitions:
    sections = {
        folded(row.text("name")): (row.number("wallthickness thickness", "m"), row.text("material") or None)
        for row in tables.rows("wall sections")
    }
    materials = _materials(tables)
    preferences, bar_materials = _preferences(tables, materials)
    return Definitions(
        version=next((Fact(text, row.source) for row in tables.rows("program") if (text := row.text("version"))), None),
        materials=materials,
        wall_thicknesses=tuple(sorted({size for size, _ in sections.values() if size and size > 0})),
        panels=tuple(_panels(tables, sections)),
        patterns={
            folded(row.text("name case")): Fact(load_kind(row.text("type")), row.source)
            for row in tables.rows("patterns")
            if row.text("type")
        },
        cases=_cases(tables),
        combinations=_combinations(tables),
        seismic=tuple(_seismic_patterns(tables)),
        preferences=preferences,
        bar_materials=bar_materials,
    )


def _materials(tables: ModelTables) -> dict[str, Material]:
    """Each table of materials has some of their properties."""
    found: dict[str, Material] = {}
    for row in tables.rows("materials"):
        name = row.text("material name")
        old = found.get(folded(name), Material(name, row.source))
        f_c, f_y = row.number("fc", "Pa"), row.number("fy", "Pa")
        kind = material_kind(row.text("type")) if row.text("type") else "concrete" if f_c else None
        found[folded(name)] = replace(
            old,
            source=row.source if f_c or f_y else old.source,
            kind=old.kind or kind,
            f_c=f_c or old.f_c,
            f_y=f_y or old.f_y,
            modulus=row.number("e1 e", "Pa") or old.modulus,
            unit_weight=row.number("unitweight", "N/m^3") or old.unit_weight,
        )
    return found


def _preferences(tables: ModelTables, materials: Mapping[str, Material]) -> tuple[WallPreferences, tuple[str, ...]]:
    """The title of a table of wall design ends with the code. Program Control has it too."""
    codes = [
        Fact(match[1], Source(table.origin.file, table.header_line))
        for what in ("pier summary", "preferences")
        for table in tables.tables.get(what, ())
        if table.has_title and (match := re.search(r" - (.*\d\d.*)", table.name))
    ]
    codes += [Fact(text, row.source) for row in tables.rows("program") if (text := row.text("shrwallcode"))]
    found = WallPreferences(next(iter(codes), None))
    if (row := next(tables.rows("preferences"), None)) is None:
        return found, ()
    names = row.text("rebarmaterial"), row.text("rebarshearmaterial")
    f_y, f_yt = (
        Fact(steel.f_y, steel.source) if (steel := materials.get(folded(name))) and steel.f_y else None
        for name in names
    )
    values = {ours: Fact(value, row.source) for keys, ours in _PREFERENCES.items() if (value := row.number(keys, None))}
    return replace(found, f_y=f_y, f_yt=f_yt, values=values), tuple(filter(None, names))


def _panels(tables: ModelTables, sections: Mapping[str, tuple[float | None, str | None]]) -> Iterator[WallPanel]:
    piers, spandrels, assigned = (
        {row.text(_OBJECT): text for row in tables.rows(what) if (text := row.text(keys))}
        for what, keys in (
            ("labels", "piername pier"),
            ("labels", "spandrelname spandrel"),
            ("area sections", "sectionproperty sectprop section"),
        )
    )
    openings = {row.text(_OBJECT) for row in tables.rows("openings") if folded(row.text("isopening opening")) != "no"}
    only = next(iter(sections.values())) if len(sections) == 1 else (None, None)
    for name, row, corners in _outlines(tables):
        thickness, material = sections.get(folded(assigned.get(name)), only)
        labels = piers.get(name), spandrels.get(name)
        yield WallPanel(row.text("story"), corners, thickness, material, *labels, row.source, name in openings)


def _outlines(tables: ModelTables) -> Iterator[tuple[str, Row, tuple[Point3, ...]]]:
    """Each wall's name and corners, from the objects, or else from the elements into which they are meshed."""
    if "walls" in tables.tables and "points" in tables.tables:
        walls, joints, name = tables.rows("walls"), tables.rows("points"), "uniquename"
    else:
        walls, joints, name = tables.rows("area elements"), tables.rows("joint elements"), "elementname elementlabel"
    points: dict[str, Point3] = {}
    for row in joints:
        x, y, z = (row.number(f"{axis} global{axis}", "m") for axis in "xyz")
        if x is not None and y is not None and z is not None:
            points[row.text(name)] = x, y, z
    for row in walls:
        names = [text for n in "1234" if (text := row.text(f"uniquept{n} elmjt{n} joint{n}"))]
        corners = tuple(points[one] for one in names if one in points)
        is_wall = folded(row.text("objecttype areatype")) in ("", "wall", "shell", "area")
        if is_wall and len(corners) == len(names) > 2 and len({round(z, 4) for _, _, z in corners}) > 1:
            # ETABS 2016 names an element after its object, as 12-3.
            yield row.text(_OBJECT) or row.text(name).split("-")[0], row, corners


def _cases(tables: ModelTables) -> dict[str, CaseDefinition]:
    found: dict[str, CaseDefinition] = {}
    name = ""
    for row in tables.rows("cases"):
        name = row.text("name") or name
        title, load = row.reader.table.name, row.text("loadname")
        analysis = analysis_type(row.text("type") if "summary" in title.casefold() else title)
        old = found.get(folded(name), CaseDefinition(name, analysis, (), row.source))
        if analysis == "spectrum" and load:
            direction = one_direction(load + (old.direction or "XY" * old.has_acceleration))
            old = replace(old, direction=None if row.number("angle", None) else direction, has_acceleration=True)
        elif load:
            old = replace(old, patterns=(*old.patterns, load))
        found[folded(name)] = old
    return found


def _combinations(tables: ModelTables) -> dict[str, CombinationDefinition]:
    """A combination has a row for each term, and its type in the first."""
    for_walls = {folded(row.text("comboname combo name")) for row in tables.rows("wall combinations")}
    found: dict[str, CombinationDefinition] = {}
    for table in tables.tables.get("combinations", ()):
        own: dict[str, CombinationDefinition] = {}
        name = ""
        for row in rows_of([table]):
            name = row.text("name combo") or name
            key, method = folded(name), combination_method(row.text("type"))
            old = own.setdefault(key, CombinationDefinition(name, method, (), row.source, key in for_walls))
            load, factor = row.text("loadname loadcasecombo case"), row.number("sf scalefactor factor", None)
            if load and factor is None:
                raise table.error("the term has no scale factor", row.index)
            if load and factor is not None:
                own[key] = replace(old, terms=(*old.terms, (load, factor)))
        found = {key: one for key, one in own.items() if key and one.terms} | found
    return found


def _seismic_patterns(tables: ModelTables) -> Iterator[SeismicPattern]:
    """ETABS adds a row for each eccentricity of a pattern, such as EX(1/3)."""
    seen = {""}
    for row in tables.rows("seismic"):
        name = re.sub(r"\(\d+/\d+\)$", "", row.text("name loadpattern"))
        if name not in seen:
            seen.add(name)
            flags = [
                axis
                for axis in "xy"
                for side in ("", "plusecc", "minusecc")
                if folded(row.text(f"{axis}dir{side}")) == "yes"
            ]
            yield SeismicPattern(
                name=name,
                code=row.reader.table.name.rpartition(" - ")[2],
                direction=one_direction("".join(flags) or row.text("direction")[:1]),
                values={ours: value for keys, ours in _SEISMIC_VALUES.items() if (value := row.number(keys, None))},
                source=row.source,
                site_class=row.text("siteclass") or None,
                eccentricity=row.number("eccratio", None),
                bottom_story=row.text("bottomstory botstory") or None,
                top_story=row.text("topstory") or None,
            )
