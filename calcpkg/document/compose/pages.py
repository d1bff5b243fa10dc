"""The headings of the parts that the report adds to the chapters, and the links to them."""

from calcpkg.document.blocks import OutlineHeading, Paragraph, Passage
from calcpkg.document.compose.composer import Composer
from calcpkg.document.inlines import Inlines, InternalLink, PageReference

# Each is the key of its title among the report's words.
CHANGES = "changes.title"
SUMMARY = "summary.title"
CAUSES = "causes.title"
BASIS = "basis.title"
MAPS = "maps.title"
QUANTITIES = "quantities.title"
OPEN = "open.title"
CHECKS = "checks.title"
RECORD = "record.title"


def anchor_of(key: str) -> str:
    return key.removesuffix(".title")


def heading(key: str, composer: Composer, level: int = 1, *, anchor: str = "", **values: str) -> OutlineHeading:
    return OutlineHeading(level, "", composer.say(key, **values), anchor or anchor_of(key), listed=level == 1)


def link_to(key: str, composer: Composer) -> Inlines:
    """Its title in quotation marks, and its page."""
    page = PageReference(anchor_of(key), composer.text("calc.page_before"))
    return InternalLink(anchor_of(key), f"“{composer.text(key)}”"), page


def paragraph(content: Inlines, *, leads: bool = False) -> Passage:
    return Passage(Paragraph(content), leads)
