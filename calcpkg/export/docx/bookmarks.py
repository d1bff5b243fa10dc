"""The places in a Word file that links lead to."""

import hashlib

from calcpkg.document import blocks as b
from calcpkg.document.inlines import CitedWork, InternalLink, PageReference
from calcpkg.document.report import Document
from calcpkg.document.walk import walk

_PLACES = (
    b.OutlineHeading
    | b.DisplayMath
    | b.CalculationLine
    | b.TableCell
    | b.TableRow
    | b.Caption
    | b.InputValue
    | b.BibliographyEntry
)


class Bookmarks:
    """Word prints an error for a field whose bookmark is missing, so a link to no place is only its text."""

    def __init__(self, document: Document) -> None:
        contents = document.contents
        nodes = list(walk((document.bodies, document.cover.facts, tuple(document.targets.values()))))
        linked = {one.anchor for one in nodes if isinstance(one, InternalLink | PageReference | CitedWork)}
        linked |= {one.anchor for one in contents.headings} | {one.anchor for one in contents.figures + contents.tables}
        self._wanted = {one.anchor for one in nodes if isinstance(one, _PLACES) and one.anchor in linked} - {""}
        self._placed: set[str] = set()
        self.captions = {one.anchor: one.name for one in nodes if isinstance(one, b.Caption)}

    def __contains__(self, anchor: str) -> bool:
        return anchor in self._wanted

    def around(self, anchor: str, content: str = "") -> str:
        """The content, within a bookmark if a link leads to it."""
        return self.marked(anchor, content) if anchor in self._wanted else content

    def marked(self, anchor: str, content: str) -> str:
        """The content, within a bookmark unless that name has one already."""
        if anchor in self._placed:
            return content
        self._placed.add(anchor)
        number = f'w:id="{len(self._placed)}"'
        return f'<w:bookmarkStart {number} w:name="{bookmark_name(anchor)}"/>{content}<w:bookmarkEnd {number}/>'


def bookmark_name(anchor: str) -> str:
    """Word allows 40 letters and digits, and hides a name that begins with an underscore."""
    return f"_Ref{hashlib.sha256(anchor.encode()).hexdigest()[:16]}"
