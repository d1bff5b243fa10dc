"""Makes the italic letters of formulas read as the plain letters that a reviewer types into a search.

Each font has a map from its glyphs to text. The corrected maps are appended to the PDF as an update of it, which takes
no time, where writing a tagged PDF anew would take as long as Typst does.
"""

import re
import unicodedata
import zlib

# A letter of Unicode's mathematical alphabets, in a font's map to text.
_MATH_LETTER = re.compile(rb"(?m)^(<[0-9A-F]{4}> )<(D835[0-9A-F]{4}|210E)>")
_CHARACTER_MAP = re.compile(rb"\n(\d+) 0 obj\n<</Length (\d+)/Type/CMap/Filter/FlateDecode/WMode 0>>\nstream\n")
_END = re.compile(rb"trailer\n<<(.*)>>\nstartxref\n(\d+)\n%%EOF\s*\Z")
_END_BYTES = 500


def plain_letters(character_map: bytes) -> bytes:
    def plain(found: re.Match[bytes]) -> bytes:
        letter = unicodedata.normalize("NFKC", bytes.fromhex(found[2].decode()).decode("utf-16-be"))
        return found[1] + b"<" + letter.encode("utf-16-be").hex().upper().encode() + b">"

    return _MATH_LETTER.sub(plain, character_map)


def searchable(pdf: bytes) -> bytes:
    """`pdf` is as Typst writes it. In any other form it is left as it is, and reads the same on the page."""
    if not (end := _END.search(pdf[-_END_BYTES:])):
        return pdf
    update, entries = b"\n", b""
    for found in _CHARACTER_MAP.finditer(pdf):
        number, length = map(int, found.groups())
        old = zlib.decompress(pdf[found.end() : found.end() + length])
        if (new := plain_letters(old)) != old:  # left uncompressed, since zlib's bytes differ between platforms
            entries += b"%d 1\n%010d 00000 n \n" % (number, len(pdf) + len(update))
            update += b"%d 0 obj\n<</Length %d/Type/CMap/WMode 0>>\nstream\n" % (number, len(new))
            update += new + b"\nendstream\nendobj\n"
    if not entries:
        return pdf
    table = b"xref\n0 1\n0000000000 65535 f \n" + entries
    trailer = b"trailer\n<<%b/Prev %b>>\nstartxref\n%d\n%%%%EOF\n" % (end[1], end[2], len(pdf) + len(update))
    return pdf + update + table + trailer
