"""Puts the parts of a Word file together, with the same bytes for the same content."""

import io
import re
import zipfile
from collections.abc import Mapping

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls

from calcpkg.export.docx.markup import escaped

_NAMESPACES = (
    f'{nsdecls("w", "r", "m", "wp")} xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:o="urn:schemas-microsoft-com:office:office"'
)
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PICTURE = re.compile(r'r:embed="(\w+)"')
_KINDS = {  # of each part, by its root element
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "footnotes": (CONTENT_TYPE.WML_FOOTNOTES, RELATIONSHIP_TYPE.FOOTNOTES),
    "hdr": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "ftr": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
}


def packed(
    body: str, parts: Mapping[str, tuple[str, str]], pictures: Mapping[bytes, str], properties: Mapping[str, str]
) -> bytes:
    """The file.

    Args:
        body: The content of the main part.
        parts: The root element and the content of each other part, by the name that the body refers to.
        pictures: The name of each PNG or JPEG file, by its bytes.
        properties: Text by the name of a Dublin Core element, such as title.
    """
    package = OpcPackage()
    images = {name: _image(name, data) for data, name in pictures.items()}

    def part(name: str, root: str, content: str, kind: str) -> Part:
        xml = f"{_DECLARATION}<w:{root} {_NAMESPACES}>{content}</w:{root}>"
        made = Part(PackURI(f"/word/{name}.xml"), kind, xml.encode())
        for image in dict.fromkeys(_PICTURE.findall(content)):
            made.load_rel(RELATIONSHIP_TYPE.IMAGE, images[image], image)
        return made

    main = part("document", "document", body, CONTENT_TYPE.WML_DOCUMENT_MAIN)
    for name, (root, content) in parts.items():
        kind, relationship = _KINDS[root]
        main.load_rel(relationship, part(name, root, content, kind), name)
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    package.relate_to(_properties(properties), RELATIONSHIP_TYPE.CORE_PROPERTIES)
    package.save(file := io.BytesIO())
    return _undated(file)


def _image(name: str, data: bytes) -> Part:
    suffix = "png" if data.startswith(b"\x89PNG") else "jpeg"
    return Part(PackURI(f"/word/media/{name}.{suffix}"), f"image/{suffix}", data)


def _properties(properties: Mapping[str, str]) -> Part:
    listed = "".join(f"<dc:{name}>{escaped(text)}</dc:{name}>" for name, text in properties.items() if text)
    xml = f"{_DECLARATION}<cp:coreProperties {nsdecls('cp', 'dc')}>{listed}</cp:coreProperties>"
    return Part(PackURI("/docProps/core.xml"), CONTENT_TYPE.OPC_CORE_PROPERTIES, xml.encode())


def _undated(file: io.BytesIO) -> bytes:
    """The archive without the time and the system of its making."""
    with zipfile.ZipFile(file) as dated, zipfile.ZipFile(copy := io.BytesIO(), "w") as undated:
        for name in dated.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            undated.writestr(entry, dated.read(name), zipfile.ZIP_STORED if "/media/" in name else zipfile.ZIP_DEFLATED)
    return copy.getvalue()
