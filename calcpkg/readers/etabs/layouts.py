"""The ETABS tables that calcpkg understands, and what each version calls their columns."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

FORCE, MOMENT, LENGTH, MASS = "{force}", "{force}-{length}", "{length}", "{force}-s^2/{length}"

_SYNONYMS = {
    "load": "case",
    "loadcase": "case",
    "loadcasecombo": "case",
    "outputcase": "case",
    "combo": "case",
    "loc": "location",
    "storey": "story",
    "storyname": "story",
    "piername": "pier",
    "spandrelname": "spandrel",
    "spandlabel": "spandrel",
    "pierlabel": "pier",
    "step": "stepnumber",
    "stepnum": "stepnumber",
    "massx": "ux",
    "massy": "uy",
    "widthbot": "widthbottom",
    "thickbot": "thicknessbottom",
    "thicktop": "thicknesstop",
    "thickleft": "thicknessleft",
    "thickright": "thicknessright",
    "matprop": "material",
    "numareaobj": "areaobjects",
    "numlineobj": "lineobjects",
    **{f"cgbot{axis}": f"cgbottom{axis}" for axis in "xyz"},
}


@dataclass(frozen=True)
class Layout:
    """Columns go by `column_key`. `numbers` gives the unit of each, in terms of the model's force and length."""

    name: str
    titles: tuple[str, ...]
    names: tuple[str, ...]  # the columns that say what a row is about
    marks: tuple[str, ...]  # with `names`, the columns that identify a table without a title
    numbers: Mapping[str, str] = field(repr=False)


def _measured(**columns: str) -> dict[str, str]:
    units = {"force": FORCE, "moment": MOMENT, "length": LENGTH, "mass": MASS, "plain": "", "time": "s"}
    return {key: units.get(measure, measure) for measure, keys in columns.items() for key in keys.split()}


_MEMBER = _measured(force="p v2 v3", moment="t m2 m3")
LAYOUTS = (
    Layout("pier forces", ("pierforces",), ("story", "pier", "case"), ("p", "m3"), _MEMBER),
    Layout("spandrel forces", ("spandrelforces",), ("story", "spandrel", "case"), ("v2", "m3"), _MEMBER),
    Layout(
        "column forces",
        ("elementforcescolumns", "columnforces"),
        ("story", "column", "case"),
        ("station", "p", "m3"),
        _MEMBER | _measured(length="station"),
    ),
    Layout(
        "story forces",
        ("storyforces", "storyshears"),
        ("story", "case"),
        ("location", "vx", "vy"),
        _measured(force="p vx vy", moment="t mx my"),
    ),
    Layout(
        "story drifts",
        ("storydrifts",),
        ("story", "case"),
        ("drift|driftx",),
        _measured(plain="drift driftx drifty", length="x y z"),
    ),
    Layout(
        "displacements",
        ("centerofmassdispl", "centreofmassdispl", "cmdispl"),
        ("story", "diaphragm", "case"),
        ("ux", "uy", "rz"),
        _measured(length="ux uy uz x y z", rad="rx ry rz"),
    ),
    Layout(
        "modes",
        ("modalparticipatingmass",),
        (),
        ("mode", "period", "ux", "uy", "sumux"),
        _measured(time="period", plain="mode ux uy uz sumux sumuy sumuz rx ry rz sumrx sumry sumrz"),
    ),
    Layout("masses", ("masssummarybystory",), ("story",), ("ux", "uy", "uz"), _measured(mass="ux uy uz")),
    Layout(
        "base reactions",
        ("basereactions",),
        ("case",),
        ("fx", "fy", "fz", "mx", "my", "mz"),
        _measured(force="fx fy fz", moment="mx my mz", length="x y z"),
    ),
    Layout("base", ("towerandbasestory",), (), ("bselev",), _measured(length="bselev")),
    Layout(
        "stories",
        ("storydata", "storydefinitions"),
        ("name|story",),
        ("height", "masterstory|similarto"),
        _measured(length="height elevation"),
    ),
    Layout(
        "pier properties",
        ("piersectionprop",),
        ("story", "pier"),
        ("widthbottom", "thicknessbottom"),
        _measured(
            deg="axisangle",
            length="widthbottom thicknessbottom widthtop thicknesstop "
            "cgbottomx cgbottomy cgbottomz cgtopx cgtopy cgtopz",
        ),
    ),
    Layout(
        "spandrel properties",
        ("spandrelsectionprop",),
        ("story", "spandrel"),
        ("depthleft", "thicknessleft"),
        _measured(
            length="length depthleft thicknessleft depthright thicknessright "
            "cgleftx cglefty cgleftz cgrightx cgrighty cgrightz"
        ),
    ),
)
# Without a title, these columns show that a table is about something else than its other columns suggest.
_OTHER_SUBJECTS = {"masses": {"case", "diaphragm", "point", "label"}, "base reactions": {"story", "point", "label"}}


def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation. `Drift/` keeps its slash, being the inverse of `Drift`."""
    return re.sub(r"[\W_]+", "", name.casefold()) + "/" * name.endswith("/")


def column_key(name: str) -> str:
    """One name for what the versions call a column."""
    key = name_key(name)
    return _SYNONYMS.get(key, key)


def titled_as(title: str) -> Layout | None:
    """The layout that a table's title names, in any case and spacing."""
    key = name_key(title)
    return next((layout for layout in LAYOUTS if any(words in key for words in layout.titles)), None)


def recognize(title: str, sheet: str, headers: Iterable[str]) -> Layout | None:
    """The layout of a table, by its `TABLE:` title where it has one, and else by its sheet's name or its columns."""
    keys = {column_key(header) for header in headers}

    def has(columns: tuple[str, ...]) -> bool:
        return all(keys.intersection(column.split("|")) for column in columns)

    if (layout := titled_as(title or sheet)) and has(layout.names) and keys & layout.numbers.keys():
        return layout
    fitting = (one for one in LAYOUTS if has(one.names + one.marks) and not keys & _OTHER_SUBJECTS.get(one.name, set()))
    return None if title else next(fitting, None)
