"""WordprocessingML as text: runs, fields and paragraphs. Text enters it only through `escaped`. Lengths are in pt."""

import re
from dataclasses import dataclass
from functools import cache
from html import escape

FAILING, PASSING, GRAY, WHITE = "A3150F", "1D5C38", "555B66", "FFFFFF"
FAILING_GROUND, CHECK_GROUND, HEADER_GROUND = "FBEEED", "F1F4F8", "EEF1F5"
TAB, LINE_BREAK = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
CHANGE_BAR = '<w:left w:val="single" w:sz="18" w:space="4" w:color="000000"/>'

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """For an element or an attribute. Word refuses a file with a character that XML forbids."""
    return escape(_NOT_XML.sub("\ufffd", text))


def twips(points: float) -> int:
    return round(points * 20)


def setting(name: str, value: object) -> str:
    """An element with one value; nothing if that is empty."""
    return f'<w:{name} w:val="{value}"/>' if value else ""


def shading(color: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{color}"/>' if color else ""


@dataclass(frozen=True)
class Font:
    """How a run differs from the style of its paragraph."""

    style: str = ""  # a character style of templates/docx/styles.xml
    bold: bool = False
    italic: bool = False
    struck: bool = False
    color: str = ""
    size: float = 0
    ground: str = ""
    position: str = ""  # subscript or superscript


PLAIN, BOLD = Font(), Font(bold=True)


@cache
def _properties(font: Font) -> str:
    parts = (
        setting("rStyle", font.style),
        "<w:b/>" * font.bold + "<w:i/>" * font.italic + "<w:strike/>" * font.struck,
        setting("color", font.color),
        setting("sz", round(2 * font.size)),
        shading(font.ground),
        setting("vertAlign", font.position),
    )
    return f"<w:rPr>{''.join(parts)}</w:rPr>" if any(parts) else ""


def run(text: str, font: Font = PLAIN) -> str:
    return f'<w:r>{_properties(font)}<w:t xml:space="preserve">{escaped(text)}</w:t></w:r>' if text else ""


def field_start(instruction: str, font: Font = PLAIN) -> str:
    """What follows it, up to `FIELD_END`, is shown until Word updates the field."""
    code = f'<w:instrText xml:space="preserve"> {escaped(instruction)} </w:instrText>'
    parts = '<w:fldChar w:fldCharType="begin"/>', code, '<w:fldChar w:fldCharType="separate"/>'
    return "".join(f"<w:r>{_properties(font)}{part}</w:r>" for part in parts)


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str, shown: str, font: Font = PLAIN) -> str:
    return field_start(instruction, font) + run(shown, font) + FIELD_END


def paragraph(
    content: str,
    style: str = "",
    *,
    keep: bool = False,  # on the page of the next
    new_page: bool = False,
    numbering: str = "",
    changed: bool = False,
    spacing: str = "",
    indent: float = 0,
    align: str = "",
    section: str = "",  # the properties of the section that it ends
) -> str:
    parts = (
        setting("pStyle", style),
        "<w:keepNext/>" * keep + "<w:pageBreakBefore/>" * new_page,
        numbering,
        f"<w:pBdr>{CHANGE_BAR}</w:pBdr>" * changed,
        spacing,
        f'<w:ind w:left="{twips(indent)}"/>' * bool(indent),
        setting("jc", align),
        section,
    )
    return f"<w:p><w:pPr>{''.join(parts)}</w:pPr>{content}</w:p>"
