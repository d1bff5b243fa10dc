"""Pages of another's PDF, made ready for Typst to place."""

import io

import pikepdf

from calcpkg.document.blocks import Attachment
from calcpkg.document.compose.attachments import open_pdf, reading
from calcpkg.errors import InputError
from calcpkg.export.typesetting import confined_compiler

_PPI = 200  # of a page that becomes a picture, at the size at which it prints


def flattened(attachment: Attachment) -> bytes:
    """A PDF of the chosen pages, each a picture of itself: seals and markups stay, and scripts and links do not."""
    try:
        with reading(attachment.file), open_pdf(attachment.data) as source, pikepdf.new() as pdf:
            source.generate_appearance_streams()
            source.flatten_annotations("all")
            for chosen in attachment.pages:
                page = source.pages[chosen.index]
                page.obj.TrimBox = page.cropbox
                form = pdf.copy_foreign(page.as_form_xobject())
                # A page of a PDF may be 3 to 14,400 pt long.
                scale = 1000 / max(chosen.width, chosen.height)
                target = pdf.add_blank_page(page_size=(max(chosen.width * scale, 3), max(chosen.height * scale, 3)))
                name = target.add_resource(form, pikepdf.Name.XObject, pikepdf.Name("/Bound"))
                area = pikepdf.Rectangle(target.mediabox)
                target.contents_add(target.calc_form_xobject_placement(form, name, area, allow_expand=True))
            pdf.save(file := io.BytesIO(), deterministic_id=True, force_version="1.7")
            return file.getvalue()
    except InputError as error:
        raise error.at(attachment.source) from None


def as_png(pdf: bytes, page: int, width: float) -> bytes:
    """That page, from 1, for printing `width` pt wide. PDF/A cannot vouch for another PDF, but can for its picture."""
    source = f'#set page(width:auto,height:auto,margin:0pt)\n#image("/bound.pdf",page:{page},width:{width:.2f}pt)'
    with confined_compiler({"main.typ": source.encode(), "bound.pdf": pdf}) as compiler:
        png = compiler.compile(format="png", ppi=_PPI)
    assert isinstance(png, bytes)
    return png
