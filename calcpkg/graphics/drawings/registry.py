"""The kinds of `drawing` block. ezdxf is imported when the first sheet is drawn."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from calcpkg.errors import InputError
from calcpkg.graphics.drawings.page import DrawingContent, DrawingPage, inline_page, page_picture, sheet_page
from calcpkg.graphics.drawings.titles import title_data
from calcpkg.graphics.options import call_kind, with_own_alt
from calcpkg.graphics.picture import Picture
from calcpkg.project.results import Exhibit, ProjectResults

_NUMBER = re.compile(r"[A-Za-z0-9]([A-Za-z0-9.-]{0,10}[A-Za-z0-9])?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?|model|layout1", re.IGNORECASE)


@dataclass(frozen=True)
class Drawing:
    picture: Picture
    number: str  # empty for a detail that stands in the text
    title: str
    dxf: bytes | None


def drawing_kinds() -> dict[str, Callable[..., DrawingContent]]:
    from calcpkg.graphics.drawings.beams.sheet import coupling_beam
    from calcpkg.graphics.drawings.collector_plan import collector_plan
    from calcpkg.graphics.drawings.core_elevation import core_elevation
    from calcpkg.graphics.drawings.foundation_plan import foundation_plan
    from calcpkg.graphics.drawings.story_section import story_section
    from calcpkg.graphics.drawings.wall_plan import wall_plan

    kinds = (wall_plan, coupling_beam, core_elevation, story_section, collector_plan, foundation_plan)
    return {kind.__name__: kind for kind in kinds}


def render_drawing(exhibit: Exhibit, results: ProjectResults, *, with_dxf: bool = True) -> Drawing:
    """A whole drawing sheet if the block has a `number`, and otherwise a detail to stand in the text.

    `exhibit` is a `drawing` block with its lines evaluated, and `results` gives the units and the title block. The
    picture is sized in points. A drawing sheet also gets its DXF file, unless `with_dxf` is false. An InputError has
    the block's place.
    """
    page, number, title, alt = lay_out(exhibit, results)
    picture = with_own_alt(page_picture(page, alt), exhibit)
    if not number or not with_dxf:
        return Drawing(picture, number, title, None)
    from calcpkg.graphics.drawings.dxf import page_dxf

    return Drawing(picture, number, title, page_dxf(page, number))


def lay_out(exhibit: Exhibit, results: ProjectResults) -> tuple[DrawingPage, str, str, str]:
    """The page, its number, its title and its alternative text."""
    try:
        number = _number(exhibit)
        content, title = _titled_content(exhibit, results)
        page = sheet_page(content, title_data(results), number, title.upper()) if number else inline_page(content)
    except InputError as error:
        raise error.at(exhibit.source) from None
    return page, number, title, content.alt


def _titled_content(exhibit: Exhibit, results: ProjectResults) -> tuple[DrawingContent, str]:
    content: DrawingContent = call_kind(exhibit, drawing_kinds(), results.context, "number", "title")
    title = exhibit.options.get("title", content.title)
    if not isinstance(title, str):
        raise InputError("title must be a text", exhibit.sources["title"])
    return content, title


def check_numbers(exhibits: Iterable[Exhibit]) -> None:
    """Refuse two sheets of one number, which would be one DXF file."""
    seen: dict[str, Exhibit] = {}
    for exhibit in exhibits:
        if exhibit.word == "drawing" and (number := _number(exhibit)):
            first = seen.setdefault(number.casefold(), exhibit)
            if first is not exhibit:
                raise InputError(
                    f"there is already a drawing sheet {number}, at {first.source}", exhibit.sources["number"]
                )


def _number(exhibit: Exhibit) -> str:
    if "number" not in exhibit.options:
        return ""
    number = exhibit.options["number"]
    if not isinstance(number, str) or not _NUMBER.fullmatch(number) or _DEVICE.fullmatch(number):
        raise InputError(
            'number must be a sheet number, such as "S-101"',
            exhibit.sources["number"],
            "it names the DXF file, so it has up to 12 letters, digits, hyphens and periods",
        )
    return number
