"""The document as a Word file, for those who must put a calculation into a report of their own."""

from string import Template

from calcpkg.document.report import Document
from calcpkg.export.docx import front, pages
from calcpkg.export.docx.blocks import BodyWriter
from calcpkg.export.docx.inlines import RunWriter
from calcpkg.export.docx.markup import escaped, twips
from calcpkg.export.docx.package import packed
from calcpkg.export.docx.prose import ProseWriter
from calcpkg.export.exporter import Exporter
from calcpkg.resources import TEMPLATES

# Only Word knows its pages, so it is asked to update the fields. Mode 15 is that of Word 2013 and later.
_SETTINGS = (
    '<w:updateFields w:val="true"/><w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>'
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" '
    'w:val="15"/></w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr>'
)
_NOTE_SEPARATORS = "".join(
    f'<w:footnote w:type="{kind}" w:id="{number}"><w:p><w:r><w:{kind}/></w:r></w:p></w:footnote>'
    for number, kind in ((-1, "separator"), (0, "continuationSeparator"))
)


class WordExporter(Exporter):
    def write(self, document: Document) -> bytes:
        cover, say = document.cover, document.say
        writer = RunWriter(document, self.context.figures, pages.text_area(cover.paper))
        prose = ProseWriter(writer)
        body = BodyWriter(writer, prose)
        body.add("".join(front.cover(writer)), None if cover.title_block else pages.cover_page(cover.paper))
        if not cover.title_block:
            body.add("".join(front.contents(writer)))
        blocks = [block for chapter in document.bodies for block in chapter.blocks]
        body.add_blocks(blocks, new_page=not cover.title_block)

        styles = Template((TEMPLATES / "docx" / "styles.xml").read_text(encoding="utf-8"))
        headers, footers = pages.margins(document)
        parts = {
            "styles": ("styles", styles.substitute(language=escaped(say.language), width=twips(writer.area.text))),
            "settings": ("settings", _SETTINGS),
            "numbering": ("numbering", prose.numbering()),
            "footnotes": ("footnotes", _NOTE_SEPARATORS + "".join(writer.footnotes)),
            **{name: ("hdr", content) for name, content in headers.items()},
            **{name: ("ftr", content) for name, content in footers.items()},
        }
        properties = {
            "title": cover.title,
            "creator": cover.firm.name,
            "description": say("word.record"),
            "identifier": document.record.digest,
            "language": say.language,
        }
        return packed(body.xml(), parts, writer.pictures.names, properties)
