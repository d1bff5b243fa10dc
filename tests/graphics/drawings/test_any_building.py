"""Plans, elevations and sections of a building with skew walls, unknown legs and places, and no floor plates."""

import math

import pytest

from calcpkg.graphics.drafting.view import Units
from calcpkg.graphics.drawings.core_view import elevation_from
from calcpkg.graphics.drawings.registry import render_drawing
from calcpkg.graphics.drawings.zoning import _zones_in
from calcpkg.graphics.figures.registry import render_figure
from calcpkg.graphics.plans.core import with_piers
from calcpkg.project.results import Exhibit
from calcpkg.structure.legs import Leg
from calcpkg.structure.pier_lines import pier_of_lines
from tests.sheets.model.test_center_lines import JOB, read
from tests.sheets.model.towers import run_tower


def test_each_picture_says_what_is_not_known_and_has_the_true_elevations():
    kinds = ('figure floor_plan\nstory = ["L1", "Top"]', "figure core_plan", 'drawing story_section\nnumber = "S1"')
    results = run_tower("".join(f"```{kind}\nbuilding = b\n```\n" for kind in kinds), JOB, units="SI")
    plan, core, sheet = (part for part in results.chapters[0].parts if isinstance(part, Exhibit))
    drawn = render_figure(plan, results.context).svg
    assert all(text in drawn for text in (">Skew<", ">S1<", "legs are not known", "side by side"))
    assert "5000 × 300 at 36.9°" in render_figure(core, results.context).svg
    drawn = render_drawing(sheet, results, with_dxf=False).picture.svg
    assert all(text in drawn for text in ("+6.500", "-3.300", "300 × 3000 BEAM", "PLACES ARE NOT KNOWN"))


def test_a_skew_opening_is_seen_foreshortened():
    (opening,) = elevation_from(with_piers(read(), ["Skew", "Next"]), "south", Units(True)).openings
    # The near corner of a wall's end lies half its thickness x 0.6 east of its center line: 90 mm at x = 14 m.
    assert (opening[0], opening[3] - opening[1]) == pytest.approx((14090, 2100), abs=1)


def test_the_zones_of_a_section_along_y_are_turned_onto_a_skew_pier():
    bars = 'f_c=30 MPa, f_y=420 MPa, cover=40 mm, hoop="#13", web_bar="#16", web_spacing=300 mm'
    ends = 'end_length=1 m, end_bar="#22", end_along=6, end_across=2'
    made = run_tower(f'w = section(shape="rectangle", length=5 m, thickness=300 mm, {bars}, {ends})', JOB, units="SI")
    zones = _zones_in(made.values["w"].value.wall, pier_of_lines("P", [Leg("a", (10, 0), (14, 3), 0.3)]), Units(True))
    centers = sorted((math.fsum(x for x, _ in ring) / 4, math.fsum(y for _, y in ring) / 4) for ring, _ in zones)
    assert [*centers[0], *centers[1]] == pytest.approx([10400, 300, 13600, 2700])
