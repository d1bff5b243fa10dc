"""A text model's records, with the sizes of its units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calcpkg.readers.etabs.e2k.records import ModelObject, TextRecord, objects_in


@dataclass(frozen=True)
class TextModel:
    file: str
    records: Mapping[str, Sequence[TextRecord]]
    force: float  # in N
    length: float  # in m

    @property
    def stress(self) -> float:
        return self.force / self.length**2

    def objects(self, keyword: str, names: int = 1) -> Mapping[tuple[str, ...], ModelObject]:
        return objects_in(self.records[keyword], names)

    def named(self, keyword: str) -> dict[str, ModelObject]:
        """By their folded names."""
        return {key: one for (key,), one in self.objects(keyword).items()}
