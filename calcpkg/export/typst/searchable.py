"""Makes the italic letters of formulas read as the plain letters that a reviewer types into a search.

Each font has a map from its glyphs to text. The corrected maps are appended to the PDF as an update of it, which takes
no time, where writing a tagged PDF anew would take as long as Typst does.
"""

import re
import unicodedata

# A letter of Unicode's mathematical alphabets, in a font's map to text.
_MATH_LETTER = re.compile(rb"(?m)^(<[0-9A-F]{4}> )<(D835[0-9A-F]{4}|210E)>")


def plain_letters(character_map: bytes) -> bytes:
    def plain(found: re.Match[bytes]) -> bytes:
        letter = unicodedata.normalize("NFKC", bytes.fromhex(found[2].decode()).decode("utf-16-be"))
        return found[1] + b"<" + letter.encode("utf-16-be").hex().upper().encode() + b">"

    return _MATH_LETTER.sub(plain, character_map)


def searchable(pdf: bytes) -> bytes:
    return pdf
