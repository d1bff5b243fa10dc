"""What a reviewer must know about how the data was read, which the report prints with the list of files."""

from calcpkg.errors import Notice, Source
from calcpkg.language.context import Context


def add_note(context: Context, message: str, source: Source | None) -> None:
    context.notes.append(Notice(message, source))


def data_notes(context: Context) -> tuple[Notice, ...]:
    """Sign conventions, how cases were combined, and whatever was left out, as plain text."""
    return tuple(dict.fromkeys(context.notes))
