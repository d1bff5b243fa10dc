"""The document is a typed tree that belongs to no format, and a format is whatever walks it."""

import dataclasses
import re
from collections.abc import Mapping

import pytest

from calcpkg.document import blocks as b
from calcpkg.document import inlines as i
from calcpkg.document.compose.report import compose
from calcpkg.document.math import nodes as n
from calcpkg.document.text import plain_text
from calcpkg.document.walk import walk
from calcpkg.export import formats
from calcpkg.export.cache import Cache
from calcpkg.export.exporter import Exporter
from calcpkg.export.figures import FigureRenderer
from calcpkg.project.load.project import run_project
from tests.export.reports import build, calc
from tests.export.samples import PACKAGE, SETTINGS
from tests.support import write_project

TEXT = "# Notes\n\n2. *Ties* & `hoops` [here](https://example.org), $\\frac{a}{b}$ < 1\n   > Quoted.\n"


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    results = run_project(write_project(tmp_path_factory.mktemp("tree"), "", PACKAGE | {"report/n.md": TEXT}, SETTINGS))
    return compose(results, FigureRenderer(results, Cache()))


def everything(thing):
    yield thing
    if dataclasses.is_dataclass(thing):
        thing = tuple(getattr(thing, field.name) for field in dataclasses.fields(thing) if field.compare)
    if isinstance(thing, Mapping):
        thing = tuple(thing.items())
    if isinstance(thing, tuple | frozenset):
        for inner in thing:
            yield from everything(inner)


def nodes(document, kind):
    return [node for node in walk(document) if isinstance(node, kind)]


def test_it_holds_only_frozen_nodes_and_plain_data(document):
    kinds = {type(thing) for thing in everything(document)}
    classes = {kind for kind in kinds if dataclasses.is_dataclass(kind)}
    assert kinds - classes <= {str, bytes, int, float, bool, type(None), tuple, frozenset, dict}
    assert all(kind.__dataclass_params__.frozen for kind in classes)
    assert classes >= {b.CalculationLine, b.TableBlock, b.Graphic, i.Citation, i.FootnoteMark, n.MathFraction}


def test_no_text_is_markup(document):
    texts = [thing for thing in everything(document) if isinstance(thing, str)]
    assert [text for text in texts if re.search(r"<[!/a-z]|&#?\w+;|^data:", text)] == []
    assert " < 1" in texts


def test_prose_keeps_its_structure(document):
    (listed,) = nodes(document, b.ItemList)
    ((paragraph, quotation),) = listed.items
    *words, formula, end = paragraph.content
    link = i.WebLink("https://example.org", ("here",))
    assert words == [i.Styled("emphasis", ("Ties",)), " & ", i.InlineCode("hoops"), " ", link, ", "]
    (fraction,) = formula.math.children
    assert (n.characters(fraction.numerator), n.characters(fraction.denominator), end) == ("a", "b", " < 1")
    assert (listed.start, plain_text(quotation.blocks[0].content)) == (2, "Quoted.")


def test_references_and_footnotes_lead_to_what_they_name(document):
    links = {one.label: document.targets[one] for one in nodes(document, i.CrossReference)}
    figure = next(one for one in nodes(document, b.Figure) if isinstance(one.content, b.Graphic))
    assert links["fig:curve"] == i.InternalLink(figure.caption.anchor, "Figure\u00a03")
    notes = [document.footnotes[mark.number] for mark in nodes(document, i.FootnoteMark)]
    assert notes == [("For the wet season.",), ("On the corbel.",)]


def test_a_line_knows_the_values_that_it_reads(document):
    line = next(one for one in nodes(document, b.CalculationLine) if one.description == ("Design strength",))
    assert line.equation.names == {"A_s", "steel.f_y"}
    assert n.characters(line.equation.segments[-1]) == "=180kip"  # 0.9 × 4 × 50


def test_a_wide_table_is_whole(document):
    assert max(len(table.header) for table in nodes(document, b.TableBlock)) == 30


class OutlineExporter(Exporter):
    def write(self, document):
        headings = (plain_text(heading.title) for heading in document.contents.headings)
        lines = (n.characters(*line.equation.segments) for line in nodes(document, b.CalculationLine))
        return "\n".join([*headings, *lines]).encode()


def test_a_format_is_one_exporter_and_one_entry(tmp_path, monkeypatch):
    added = formats.OutputFormat("txt", "report.txt", f"{__name__}:OutlineExporter")
    monkeypatch.setattr(formats, "FORMATS", (*formats.FORMATS, added))
    out = build(tmp_path, "# Loads\n\n" + calc("x = 2 + 3"), formats="txt").out
    assert {file.name: file.read_text() for file in out.iterdir()} == {
        "report.txt": "Loads\nRecord of sources\nx=2+3=5"
    }
