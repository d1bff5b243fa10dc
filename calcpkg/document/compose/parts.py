"""The part of a member's calculation that a check is in, from the text of its sheets, as few members are printed."""

from collections.abc import Iterator, Sequence

from calcpkg.errors import InputError, InputErrors
from calcpkg.language import syntax
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.sheets import load_sheet


def described_uses(sheet: str, rule: str, folder: Folder) -> list[syntax.Use]:
    """The `use` lines with a comment that lead from the sheet to a check such as y.positive.length."""
    uses = next(_paths(sheet, rule.split(".")[:-1], folder, ()), ())
    return [use for use in uses if use.remark.description and "{{" not in use.remark.description]


def _paths(sheet: str, tags: Sequence[str], folder: Folder, above: tuple[str, ...]) -> Iterator[tuple[syntax.Use, ...]]:
    if not tags:
        yield ()
    elif sheet not in above:
        for use in _uses(sheet, folder):
            if use.inline or use.tag == tags[0]:
                rest = tags if use.inline else tags[1:]
                yield from ((use, *path) for path in _paths(use.sheet, rest, folder, (*above, sheet)))


def _uses(sheet: str, folder: Folder) -> list[syntax.Use]:
    try:
        return [line for line in load_sheet(sheet, folder).statements() if isinstance(line, syntax.Use)]
    except (InputError, InputErrors):  # it stands under a condition that no member met
        return []
