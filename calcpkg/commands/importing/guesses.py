"""What an import had to guess."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from calcpkg.errors import printable
from calcpkg.project.files.settings import Assumption
from calcpkg.readers.names import listed


@dataclass(frozen=True)
class Guess:
    """An assumption with the facts that it rests on. A later import opens it again if it rests on a new one."""

    key: str
    note: str
    facts: frozenset[str] = frozenset()  # if empty, the note itself

    @property
    def grounds(self) -> frozenset[str]:
        return self.facts or frozenset({self.note})

    @property
    def assumption(self) -> Assumption:
        return Assumption(self.key, self.note)


def literal(text: str) -> str:
    """A text from the model, with nothing left in it that Markdown or a template would act on."""
    return re.sub(r"([\\`*\[\]<>$&{}@|~]|(?<!\w)_|_(?!\w))", r"\\\1", printable(text))


def literals(names: Iterable[str], shown: int | None = 8) -> str:
    return literal(listed(names, shown))
