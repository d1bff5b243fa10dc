"""The design basis: the standards, and the materials, loads, system and analysis that the sheets had."""

import re
from collections.abc import Collection, Iterator, Sequence

from calcpkg.document import blocks as b
from calcpkg.document.compose.cells import cell_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.loads import combination_of
from calcpkg.document.compose.pages import BASIS, heading
from calcpkg.document.inlines import InlineCode, Inlines, InlineSymbol, PageReference, joined, words
from calcpkg.graphics.stories import buildings_of
from calcpkg.language.batch import is_vector
from calcpkg.language.values import ObjectValue, Value, cells, like
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.units.quantity import Quantity

# Each row has the key of its words, the names that sheets have for it, and the sheets in which those names mean that.
_ANY, _LOADS = "", r"(asce7|model|analysis|building)/"
_ROWS: dict[str, list[tuple[str, tuple[str, ...], str]]] = {
    "materials": [
        ("f_c", ("f'_c", "f_c"), _ANY),
        ("f_y", ("f_y",), _ANY),
        ("f_yt", ("f_yt",), _ANY),
        ("cover", ("cover",), _ANY),
    ],
    "loads": [
        *((name, (name,), _LOADS) for name in ("risk_category", "I_e", "site_class", "S_DS", "S_D1", "S_1", "SDC")),
        ("wind_speed", ("V",), "asce7/wind"),
        ("exposure", ("exposure",), "asce7/wind"),
        ("W", ("W",), r"asce7/base_shear|model/(weight|seismic)"),
    ],
    "system": [
        *((name, (name,), _LOADS) for name in ("framing", "R", "C_d", "Omega_0", "h_n")),
        ("wall_type", ("wall_type",), "asce7/system"),
        ("rho", ("rho",), r"asce7/(redundancy|combinations)"),
    ],
    "analysis": [
        *((name, (name,), "model/") for name in ("k_wall", "k_beam", "T_x", "T_y")),
        *((name, (name,), "asce7/base_shear") for name in ("T", "C_s", "V")),
        *((name, (name,), "asce7/modal_scaling") for name in ("V_t", "k_F")),
        *((name, (name,), r"building/|aci318/(general_)?wall$") for name in ("delta_ux", "delta_uy")),
    ],
}
# The rows of these sheets are stories and the like.
_NO_COMBINATIONS = r"(asce7|model|analysis|coupled)/|building/unfit|\w+/diaphragm"
_WORDS_ONLY = ("exposure", "cover", "risk_category", "site_class", "SDC", "framing", "wall_type", "k_wall", "k_beam")
_MOST_VALUES = 5
_MOST_COMBINATIONS = 360  # characters
_WIDTHS = (38.0, 56.0, 6.0)

_Record = SheetRecord | ScheduleRecord


def basis_page(composer: Composer, codes: Sequence[str], units: str, printed: Collection[str]) -> b.ChapterBody:
    """`printed` has the anchors of the values that the chapters print. Without sheets there is no such page."""
    records = [one for one in composer.results.context.records if isinstance(one, _Record)]
    groups = {
        group: [
            row for key, names, sheets in rows if (row := _value_row(key, names, sheets, records, printed, composer))
        ]
        for group, rows in _ROWS.items()
    }
    if not any(one.sheet == "asce7/system" for one in records):
        groups["system"] += filter(
            None, [_value_row("wall_type", ("wall_type",), "building/walls", records, printed, composer)]
        )
    groups["loads"] += _combinations(records, composer)
    groups["system"] += _buildings(composer)
    groups["analysis"][:0] = _analysis(composer)
    if not any(groups.values()):
        return b.ChapterBody(())
    standards = [_row("cover.standards", words(", ".join(codes)), composer)] * bool(codes)
    groups = {"codes": [*standards, _row("cover.units", (units,), composer)]} | groups
    rows = [
        b.TableRow(cells, group=() if number else composer.say(f"basis.{group}"))
        for group, own in groups.items()
        for number, cells in enumerate(own)
    ]
    return b.ChapterBody((heading(BASIS, composer), b.TableBlock((), tuple(rows), role="summary", widths=_WIDTHS)))


def _row(key: str, value: Inlines, composer: Composer, symbol: str = "", anchor: str = "") -> tuple[b.TableCell, ...]:
    title = composer.say(key) + ((", ", InlineSymbol(symbol)) if symbol else ())
    page = (PageReference(anchor, composer.text("checks.page_before"), unpaged=composer.text("checks.go")),)
    return b.TableCell(title), b.TableCell(value), b.TableCell(page if anchor else (), align="right")


def _value_row(
    key: str,
    names: Sequence[str],
    sheets: str,
    records: Sequence[_Record],
    printed: Collection[str],
    composer: Composer,
) -> tuple[b.TableCell, ...] | None:
    """Every value that it has anywhere. Where they differ, each is named by the author's tag for its calculation."""
    found: dict[str, tuple[Value, list[str]]] = {}
    anchors = []
    for record in (one for one in records if re.match(sheets, one.sheet)):
        # An inner sheet may be given another material's strength under the same name.
        for name in names if sheets or not record.within or isinstance(record, ScheduleRecord) else ():
            values = _distinct(record.values.get(name))
            for value in values[-1:] if key.startswith("delta") else values:
                found.setdefault(cell_text(value, composer.style), (value, []))[1].append(record.scope.split(".")[0])
            anchors += [b.anchor_for("value", f"{record.scope}.{name}".lstrip(".")), b.anchor_for("value", name)]
    if not found:
        return None
    texts = sorted(found, key=lambda text: _size(found[text][0]))
    tags = {text: dict.fromkeys(filter(None, found[text][1])) for text in texts}
    if len(texts) > _MOST_VALUES:
        shown = composer.say("basis.range", low=texts[0], high=texts[-1])
    elif len({tuple(own) for own in tags.values()}) > 1 and all(0 < len(own) < 3 for own in tags.values()):
        shown = words("; ".join(f"{text} ({', '.join(tags[text])})" for text in texts))
    else:
        shown = words("; ".join(texts))
    anchor = next((anchor for anchor in anchors if anchor in printed), "")
    return _row(f"basis.{key}", shown, composer, "" if key in _WORDS_ONLY else names[0], anchor)


def _size(value: Value) -> float:
    return float(value.si) if isinstance(value, Quantity) else 0.0


def _distinct(value: Value) -> list[Value]:
    if value is None or isinstance(value, ObjectValue | tuple):
        return []
    items = {item for item in cells(value).ravel().tolist() if item is not None and item == item}
    return [like(value, item) for item in sorted(items)] if is_vector(value) else [value] * len(items)


def _combinations(records: Sequence[_Record], composer: Composer) -> Iterator[tuple[b.TableCell, ...]]:
    """Those that the members were checked for."""
    labels: dict[object, None] = {}
    for record in (one for one in records if not re.match(_NO_COMBINATIONS, one.sheet)):
        vectors = record.vectors.get("case", ()) if isinstance(record, ScheduleRecord) else [record.values.get("case")]
        for vector in (one for one in vectors if one is not None):
            labels.update(dict.fromkeys(cells(vector).ravel().tolist()))
    if names := list(dict.fromkeys(combination_of(label) for label in labels if isinstance(label, str))):
        listed = "; ".join(names)
        cut = listed if len(listed) <= _MOST_COMBINATIONS else "; ".join([*names[:3], "…", *names[3:][-3:]])
        yield _row("basis.combinations", (f"{composer.style.count(len(names))}: {cut}",), composer)


def _buildings(composer: Composer) -> Iterator[tuple[b.TableCell, ...]]:
    for building in buildings_of(composer.results):
        stories, below = building.stories, sum(story.basement for story in building.stories)
        piers = {pier.name for story in stories for pier in story.piers}
        beams = {beam.name for story in stories for beam in story.beams}
        counts = {"above": len(stories) - below, "below": below, "piers": len(piers), "spandrels": len(beams)}
        yield _row("basis.building", composer.say("basis.counts", **counts), composer)


def _analysis(composer: Composer) -> Iterator[tuple[b.TableCell, ...]]:
    values = (line.value for line in composer.results.values.values())
    results = {one.summary() for one in values if isinstance(one, ObjectValue) and one.kind == "analysis"}
    if results:
        yield _row("basis.forces", words(composer.text.phrase("; ".join(sorted(results)))), composer)
    files = sorted(
        name for name in composer.results.folder.digests if re.match(r"data/.*\.(csv|xlsx?|xml|e2k|txt)$", name)
    )
    if files:
        shown = [(InlineCode(name),) for name in files[:_MOST_VALUES]] + [("…",)] * (len(files) > _MOST_VALUES)
        yield _row("basis.data", joined(", ", shown), composer)
