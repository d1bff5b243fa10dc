"""A three-way merge of lines, for chapters."""

from difflib import SequenceMatcher

_Change = tuple[int, int, tuple[str, ...]]  # lines of the base from and to, and what replaces them


def merge_lines(base: str, edited: str, fresh: str) -> str | None:
    """The base with the changes of both, or None if they changed the same lines differently."""
    lines = base.splitlines(keepends=True)
    merged: list[str] = []
    done = 0
    for start, end, replacement in sorted(_changes(lines, edited) | _changes(lines, fresh)):
        if start < done:
            return None
        merged += [*lines[done:start], *replacement]
        done = end
    return "".join([*merged, *lines[done:]])


def _changes(base: list[str], text: str) -> set[_Change]:
    lines = text.splitlines(keepends=True)
    steps = SequenceMatcher(None, base, lines, autojunk=False).get_opcodes()
    return {(start, end, tuple(lines[first:last])) for step, start, end, first, last in steps if step != "equal"}
