"""Scopes, in which a name is assigned once, and the functions that users define."""

from collections import ChainMap
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from calcpkg.errors import InputError, Source
from calcpkg.language.syntax import Assign
from calcpkg.language.values import ObjectValue, Record, Value


@dataclass(eq=False)
class Scope:
    name: str = ""  # the prefix of its values' full names
    parent: "Scope | None" = None
    values: dict[str, Value] = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)
    # Where a value's full name is not this scope's prefix and its own; empty for one that the results do not list.
    origins: dict[str, str] = field(default_factory=dict)
    skipped: set[str] = field(default_factory=set)  # assigned only under a condition that did not hold
    left_out: set[str] = field(default_factory=set)  # optional inputs that were not given, which the sheet may assign
    # For a member of a table: the whole of each column that `values` holds as one value, since all its rows agree.
    whole_columns: Mapping[str, Value] = field(default_factory=dict)
    # The values of its sheets that are not their outputs. They can be read, but give way to any other of their name.
    working: dict[str, Value] = field(default_factory=dict)

    def chain(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def holder(self, name: str) -> "Scope | None":
        """The nearest scope that has `name`, working values apart."""
        return self if name in self.values else self.parent and self.parent.holder(name)

    def reader(self, name: str) -> "Scope | None":
        """Like `holder`, for a name in a formula: failing any other, a working value serves."""
        return self.holder(name) or next(
            (Scope(scope.name, values=scope.working) for scope in self.chain() if name in scope.working), None
        )

    def full_name(self, name: str) -> str:
        return self.origins[name] if name in self.origins else qualified(self.name, name)

    def assign(self, name: str, value: Value, source: Source) -> None:
        if name in self.left_out:
            self.left_out.remove(name)
        elif name in self.values:
            place = f", at {self.sources[name]}" if name in self.sources else ""
            hint = "a name is assigned once in a scope: use another name, or another tag"
            raise InputError(f"{qualified(self.name, name)} already has a value{place}", source, hint)
        self.values[name] = value
        self.sources[name] = source

    def as_record(self) -> Record:
        """The scope as a value, which sees later assignments too."""
        return Record(ChainMap(self.values, self.working), self.name)


@dataclass(eq=False)
class WatchedScope(Scope):
    """Notes each name that is looked up in it, whether or not it has that name."""

    asked: set[str] = field(default_factory=set)

    def holder(self, name: str) -> Scope | None:
        self.asked.add(name)
        return super().holder(name)


def qualified(prefix: str, name: str) -> str:
    """A full name: north.A_cw, or just A_cw in the top scope."""
    return f"{prefix}.{name}" if prefix else name


def unlisted(values: Mapping[str, Value], parent: Scope | None) -> Scope:
    """A scope for parameters, columns and the like, which have no name in the results."""
    return Scope("", parent, dict(values), origins=dict.fromkeys(values, ""))


@dataclass(frozen=True, eq=False)
class Function(ObjectValue):
    """A user's function. It keeps the values that its formula named when it was defined, so it cannot call itself."""

    kind: ClassVar[str] = "function"
    definition: Assign
    captured: Scope

    def free_parameters(self, given: Container[str]) -> list[str]:
        return [name for name in self.definition.parameters or () if name not in given]

    def field_names(self) -> Iterable[str]:
        return ()

    def field(self, name: str) -> Value:
        raise KeyError(name)
