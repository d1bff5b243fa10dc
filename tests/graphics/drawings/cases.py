"""Walls, beams and buildings of several kinds, and ways to draw them."""

from functools import cache
from itertools import pairwise

import shapely

from calcpkg.graphics.drafting.gaps import with_gaps
from calcpkg.graphics.drafting.shapes import WHITE, Circle, Path, TextMark, marks_of
from calcpkg.graphics.drawings.registry import lay_out, render_drawing
from calcpkg.project.results import Exhibit
from tests.support import run

US = '[codes]\naci = "ACI 318-19"\n'
SI = 'units = "SI"\npaper = "A4"\n[codes]\naci = "ACI 318M-19"\n'

_US_WALL = "P_u = 300 kip\nM_ux = 900 kip-ft\nV_uy = 60 kip\nh_w = 48 ft\nh_u = 11 ft\nn_s = 4\n"
_SI_WALL = "P_u = 2000 kN\nM_uy = 900 kN-m\nV_ux = 300 kN\nh_w = 14 m\nh_u = 3.2 m\nn_s = 4\n"
_US_STEEL = 'f_c=5 ksi, f_y=60 ksi, hoop="#4", web_bar="#5", web_spacing=12 in'

WALLS = {
    "C": (
        US,
        f'section = section(shape="C", length=316 in, width=140 in, thickness=28 in, cover=1.5 in, {_US_STEEL}, '
        'end_length=28 in, end_bar="#9", end_along=5, end_across=5, '
        'corner_length=52 in, corner_bar="#9", corner_along=13, corner_across=6)\n'
        f"{_US_WALL}horizontal_spacing = 6 in\nhoop_spacing = 4 in\ncorner_ties_across = 5\ncorner_ties_along = 2",
    ),
    "L": (
        US,
        f'section = section(shape="L", length=18 ft, width=10 ft, thickness=16 in, flange_thickness=12 in, '
        f'{_US_STEEL}, cover=1 in, end_length=42 in, end_bar="#8", end_along=8, end_across=2, '
        'corner_length=24 in, corner_bar="#8", corner_along=4, corner_across=3)\n'
        f"{_US_WALL}horizontal_spacing = 12 in\nhoop_spacing = 4 in\nend_hoops = 2\nweb_tie_spacing = 12 in",
    ),
    "thin": (
        US,
        f'section = section(shape="rectangle", length=30 ft, thickness=8 in, cover=0.75 in, rotate=90, {_US_STEEL}, '
        'end_length=18 in, end_bar="#6", end_along=4, end_across=2)\n'
        f"{_US_WALL.replace('M_ux', 'M_uy').replace('V_uy', 'V_ux')}horizontal_spacing = 12 in\nhoop_spacing = 4 in",
    ),
    "one curtain": (
        US,
        f'section = section(shape="rectangle", length=12 ft, thickness=6 in, cover=0.75 in, curtains=1, {_US_STEEL})\n'
        f"{_US_WALL}horizontal_spacing = 12 in",
    ),
    "barbell": (
        US,
        f'section = section(shape="barbell", length=20 ft, width=30 in, end_length=30 in, {_US_STEEL}, '
        'thickness=12 in, cover=1.5 in, end_bar="#10", end_along=5, end_across=5)\n'
        f"{_US_WALL}horizontal_spacing = 9 in\nhoop_spacing = 4 in",
    ),
    "metric": (
        SI,
        'section = section(shape="T", length=5 m, width=3 m, thickness=300 mm, rotate=90, cover=40 mm, f_c=35 MPa, '
        'f_y=420 MPa, hoop="D10", web_bar="D16", web_spacing=200 mm, end_length=600 mm, end_bar="D25", end_along=5, '
        'end_across=2, corner_length=750 mm, corner_bar="D20", corner_along=6, corner_across=3)\n'
        f'{_SI_WALL}horizontal_bar = "D10"\nhorizontal_spacing = 200 mm\nhoop_spacing = 100 mm',
    ),
}

_US_BEAM = "V_u = 100 kip\nf'_c = 6 ksi\nf_y = 60 ksi\n"
_SI_BEAM = "V_u = 200 kN\nf'_c = 30 MPa\nf_y = 420 MPa\n"
DIAGONAL, FRAME = "aci318/coupling_beam", "aci318/frame_coupling_beam"

BEAMS = {
    "full": (
        US,
        DIAGONAL,
        f"{_US_BEAM}h = 42 in\nb_w = 28 in\nl_n = 7 ft\nbar_d = #11\nn_d = 10\nn_layers = 3\nalpha = 18 deg\n"
        "hoop = #5\ns = 4 in\nn_v = 3\nn_h = 5\nbar_l = #5\nl_e = 84 in",
    ),
    "thin": (
        US,
        DIAGONAL,
        f'{_US_BEAM}h = 60 in\nb_w = 10 in\nl_n = 4 ft\ncover = 0.75 in\nbar_d = #7\nn_d = 4\nanchorage = "hooked"\n'
        "hoop = #4\ns = 5 in\nn_h = 7\nbar_l = #4",
    ),
    "group": (
        US,
        DIAGONAL,
        f'{_US_BEAM}h = 54 in\nb_w = 24 in\nl_n = 8 ft\nbar_d = #10\nn_d = 6\nconfinement = "group"\nb_cage = 15 in\n'
        "h_cage = 9 in\nhoop = #4\ns = 4 in\nn_v = 1\nstirrup = #4\ns_t = 8 in\nbar_l = #4\nn_l = 5\n"
        'anchorage = "headed"',
    ),
    "frame": (
        US,
        FRAME,
        f"{_US_BEAM}h = 24 in\nb_w = 18 in\nl_n = 12 ft\nbar_t = #8\nn_t = 7\nn_b = 6\nn_layers = 2\nhoop = #4\n"
        's = 4 in\ns_mid = 8 in\nn_v = 1\nbar_l = #4\nn_l = 1\nanchorage = "hooked"',
    ),
    "metric group": (
        SI,
        DIAGONAL,
        f'{_SI_BEAM}h = 1350 mm\nb_w = 300 mm\nl_n = 1500 mm\nbar_d = "D16"\nn_d = 4\nconfinement = "group"\n'
        'b_cage = 160 mm\nh_cage = 130 mm\nhoop = "D10"\ns = 75 mm\nstirrup = "D10"\ns_t = 200 mm\n'
        'bar_l = "D10"\nn_l = 5',
    ),
    "metric frame": (
        SI,
        FRAME,
        f'{_SI_BEAM}h = 700 mm\nb_w = 350 mm\nl_n = 2200 mm\nbar_t = "D25"\nn_t = 3\nhoop = "D12"\ns = 100 mm\nn_v = 1',
    ),
}

BUILDING = """
length_unit = "ft"
stories = [{ name = "L1..L4", height = 12, floor = "typical" }]
grid.x = { A = 0, B = 25, C = 50, D = 75 }
grid.y = { 1 = 0, 2 = 24, 3 = 48 }

[floors.typical]
outline = [["A", "1"], ["D", "3"]]
openings = [[[27, 17], [40, 30]]]
slab = "8 in"
column = "24 in"

[piers.Left]
shape = "L"
length = 18
width = 10
thickness = "16 in"
flange_thickness = "12 in"
at = [24, 15]

[piers.Right]
shape = "rectangle"
length = 14
thickness = "12 in"
rotate = 90
at = [40, 15]

[beams.Door]
at = [37, 15.5]
depth = "36 in"
"""


def block(header, lines):
    return f"```{header}\n{lines}\n```\n\n"


def exhibits(results):
    return [part for chapter in results.chapters for part in chapter.parts if isinstance(part, Exhibit)]


def wall_project(name, more="", change=("", "")):
    toml, lines = WALLS[name]
    text = block("calc w use aci318/wall hide", lines.replace(*change))
    return run(text + (more or block("drawing wall_plan", 'number = "S-101"\nwall = w')), toml=toml)


def beam_project(name, options='number = "S-102"\n', change=("", "")):
    toml, sheet, lines = BEAMS[name]
    text = block(f"calc b use {sheet} hide", lines.replace(*change))
    return run(text + block("drawing coupling_beam", f"{options}beam = b"), toml=toml)


def building_project(blocks, change=("", ""), files=None):
    toml, lines = WALLS["L"]
    text = block("calc", "bldg = read_building(building)")
    text += block("calc w use aci318/wall hide", lines) if "wall = w\n" in blocks or "wall = [w" in blocks else ""
    return run(text + blocks, {"inputs/building.toml": BUILDING.replace(*change), **(files or {})}, toml)


def page_of(results):
    return lay_out(exhibits(results)[-1], results)[0]


def drawn(results):
    return render_drawing(exhibits(results)[-1], results)


@cache
def wall_page(name):
    return page_of(wall_project(name))


@cache
def beam_page(name, options=""):
    return page_of(beam_project(name, options))


def views_of(page):
    """The details, by title."""
    return {placed.part.title: placed.drawn.view for placed in page.placed if placed.drawn.scale}


def shapes_on(view, layer, kind=Path):
    return [shape for shape in view.shapes if isinstance(shape, kind) and shape.layer == layer]


def texts_of(*views):
    return [mark.text for view in views for mark in marks_of(view.shapes) if isinstance(mark, TextMark)]


def page_texts(page):
    return texts_of(page.frame, *(placed.drawn.view for placed in page.placed))


def collisions(views, size=None):
    """Lettering that touches other lettering or any line, or leaves the page. Each view has its corner on paper."""
    texts, lines, bubbles = [], [], []
    for view, (left, bottom) in views:
        x0, y0, _, _ = view.box

        def on_paper(points, view=view, left=left, bottom=bottom, x0=x0, y0=y0):
            return [(left + (x - x0) / view.pt, bottom + (y - y0) / view.pt) for x, y in points]

        for mark in marks_of(with_gaps(view)):
            if isinstance(mark, TextMark):
                texts.append((mark.text, shapely.Polygon(on_paper(mark.corners)).buffer(-0.15)))
            elif mark.layer == "NOTES" and mark.fill == WHITE:
                bubbles.append(shapely.envelope(shapely.MultiPoint(on_paper([mark.box[:2], mark.box[2:]]))))
                lines.append(("bubble", bubbles[-1].buffer(-0.5).exterior))
            elif isinstance(mark, Circle):
                lines.append(
                    (mark.layer, shapely.Point(*on_paper([mark.center])).buffer(mark.radius / view.pt).exterior)
                )
            elif mark.layer != "SHADING":
                points = on_paper(mark.points + mark.points[:1] * mark.closed)
                lines += [(mark.layer, shapely.LineString(pair)) for pair in pairwise(points)]
    tree = shapely.STRtree([line for _, line in lines])
    boxes = [box for _, box in texts]
    touching = shapely.STRtree(boxes).query(boxes, predicate="intersects").T if boxes else ()
    found = [(texts[a][0], texts[b][0]) for a, b in touching if a < b]
    for text, box in texts:
        if not any(bubble.contains(box.centroid) for bubble in bubbles):  # a bubble hides what is under it
            found += [(text, lines[index][0]) for index in tree.query(box, predicate="intersects")]
        found += [(text, "off the page")] * bool(size and not shapely.box(0, 0, *size).contains(box))
    return found


def page_collisions(page):
    views = [(placed.drawn.view, placed.view_corner) for placed in page.placed]
    return collisions([*views, (page.frame, page.frame.box[:2])], page.size)
