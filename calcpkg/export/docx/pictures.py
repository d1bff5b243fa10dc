"""Pictures as Word takes them: PNG or JPEG. Word would set the text of an SVG in other fonts, so Typst draws it."""

import io
import re
from dataclasses import dataclass

from PIL import Image, ImageOps

from calcpkg.document.inlines import ImageFile
from calcpkg.errors import InputError
from calcpkg.export.docx.markup import escaped
from calcpkg.export.typesetting import confined_compiler

_PPI = 240
_EMU = 12700  # to the pt
_PT = {"in": 72, "mm": 72 / 25.4, "cm": 72 / 2.54, "pt": 1}
_PT_PER_PIXEL = 0.75  # as a browser has it, whatever the file says
_ORIENTATION = 0x0112  # in a photograph's Exif data
_DRAWINGML = "http://schemas.openxmlformats.org/drawingml/2006"
_ON_THE_PAGE = (
    '<wp:anchor simplePos="0" relativeHeight="1" behindDoc="1" locked="0" layoutInCell="1" allowOverlap="1">'
    '<wp:simplePos x="0" y="0"/>'
    '<wp:positionH relativeFrom="page"><wp:posOffset>0</wp:posOffset></wp:positionH>'
    '<wp:positionV relativeFrom="page"><wp:posOffset>0</wp:posOffset></wp:positionV>'
)


@dataclass(frozen=True)
class Bitmap:
    data: bytes
    width: float  # pt, as printed
    height: float
    alt: str


class Pictures:
    """Places bitmaps, and keeps each one once."""

    def __init__(self) -> None:
        self.names: dict[bytes, str] = {}  # by which the XML refers to them
        self._placed = 0

    def run(self, bitmap: Bitmap, *, whole_page: bool = False) -> str:
        name = self.names.setdefault(bitmap.data, f"image{len(self.names) + 1}")
        self._placed += 1
        size = f'cx="{max(round(bitmap.width * _EMU), 1)}" cy="{max(round(bitmap.height * _EMU), 1)}"'
        described = f'id="{self._placed}" name="{name}" descr="{escaped(bitmap.alt)}"'
        start, end = (_ON_THE_PAGE, "</wp:anchor>") if whole_page else ("<wp:inline>", "</wp:inline>")
        return (
            f"<w:r><w:drawing>{start}<wp:extent {size}/>{'<wp:wrapNone/>' * whole_page}<wp:docPr {described}/>"
            f'<a:graphic xmlns:a="{_DRAWINGML}/main"><a:graphicData uri="{_DRAWINGML}/picture">'
            f'<pic:pic xmlns:pic="{_DRAWINGML}/picture">'
            f'<pic:nvPicPr><pic:cNvPr id="0" name="{name}"/><pic:cNvPicPr/></pic:nvPicPr>'
            f'<pic:blipFill><a:blip r:embed="{name}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
            f"</pic:pic></a:graphicData></a:graphic>{end}</w:drawing></w:r>"
        )


def svg_as_png(svg: bytes, width: float | None, room: tuple[float, float]) -> bytes:
    """For printing `width` pt wide, or at its own width, but within the width and height of `room`."""
    wanted = f"{width:f}pt" if width else "own.width"
    source = (
        "#set page(width:auto,height:auto,margin:0pt,fill:none)\n"
        '#context{let own=measure(image("/picture.svg"))\n'
        f'image("/picture.svg",width:calc.min({wanted},{room[0]:f}pt,{room[1]:f}pt*(own.width/own.height)))}}'
    )
    with confined_compiler({"main.typ": source.encode(), "picture.svg": svg}) as compiler:
        png = compiler.compile(format="png", ppi=_PPI)
    assert isinstance(png, bytes)
    return png


def image_bitmap(image: ImageFile, room: tuple[float, float]) -> Bitmap:
    """A project's own image at the width that it asks for, but within the width and height of `room`."""
    width = None
    if found := re.fullmatch(r"([\d.]+)(%|in|mm|cm|pt)", image.width):
        width = float(found[1]) * _PT.get(found[2], room[0] / 100)
    data, per_pixel = image.data, _PT_PER_PIXEL
    if image.media_type == "image/svg+xml":
        try:
            data, per_pixel = svg_as_png(data, width, room), 72 / _PPI
        except RuntimeError:
            raise InputError(f"{image.file} cannot be drawn in the Word file", hint="save it as a PNG") from None
    data, (across, down) = _upright(data)
    width = min(width or across * per_pixel, room[0], room[1] * across / down)
    return Bitmap(data, width, width * down / across, image.alt)


def _upright(data: bytes) -> tuple[bytes, tuple[int, int]]:
    """With its size in pixels. Not every Word reads WebP, or turns a photograph as its camera noted."""
    with Image.open(io.BytesIO(data)) as image:
        if image.format in ("PNG", "JPEG") and image.getexif().get(_ORIENTATION, 1) == 1:
            return data, image.size
        upright, file = ImageOps.exif_transpose(image), io.BytesIO()
        assert upright
        if image.format in ("JPEG", "MPO"):
            upright.save(file, "JPEG", quality=95)
        else:
            upright.convert("RGBA").save(file, "PNG")
        return file.getvalue(), upright.size
