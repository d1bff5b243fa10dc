"""What is done at the ends of chapters and of pages, which CSS alone cannot say."""

from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

_KEPT = 5  # lines or rows
_STARTS_PAGE = {"appendix", "new-page", "drawing", "changes"}
_CONTAINERS = ("main", "section", "table", "tbody", "ul", "ol")


def mark_chapter_ends(root: Element) -> None:
    """The running header takes the first name that is set on its page. So a chapter sets its own again where it ends,
    and the header names the chapter that the page starts in."""
    for main in root.iter("main"):
        name = ""
        for block in list(main):
            if (title := next(block.iter("h1"), None)) is not None:
                if name and not _STARTS_PAGE & (_classes(title) | _classes(block)):
                    end = Element("div", {"class": "continued ending", "data-chapter": name})
                    main.insert(list(main).index(block), end)
                name = " ".join("".join(_texts(title)).split())
            name = "" if "drawing" in _classes(block) else block.get("data-chapter", name)


def _texts(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        yield from () if "footnote" in _classes(child) else _texts(child)
        yield child.tail or ""


def keep_ends_together(root: Element) -> None:
    """The last lines before a new page stay together, so that no page holds only a line or two."""
    for main in root.iter("main"):
        run: list[Element] = []
        for unit in _units(main):
            if _STARTS_PAGE & _classes(unit):
                _keep(run)
                run = []
            run = (
                [] if unit.tag == "figure" or {"drawing", "bound", "cover"} & _classes(unit) else [*run[-_KEPT:], unit]
            )
        _keep(run)


def _classes(element: Element) -> set[str]:
    return set(element.get("class", "").split())


def _units(element: Element) -> Iterator[Element]:
    """The things between which a page may break, in order."""
    for child in element:
        if child.tag in _CONTAINERS or "table" in _classes(child):
            yield from _units(child)
        elif isinstance(child.tag, str) and child.tag not in ("thead", "colgroup", "col"):
            yield child


def _keep(run: list[Element]) -> None:
    for _, unit in pairwise(run[-_KEPT:]):
        unit.set("style", f"{unit.get('style', '')};break-before:avoid")
