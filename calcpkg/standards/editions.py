"""The editions of the standards that calcpkg applies."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from calcpkg.errors import InputError


@dataclass(frozen=True)
class Edition:
    name: str
    year: int
    metric: bool = False


ACI_318 = {
    edition.name: edition
    for edition in (
        Edition("ACI 318-19", 2019),
        Edition("ACI 318-14", 2014),
        Edition("ACI 318M-19", 2019, metric=True),
        Edition("ACI 318M-14", 2014, metric=True),
        Edition("ACI 318-25", 2025),
        Edition("ACI 318M-25", 2025, metric=True),
    )
}
ASCE_7 = {edition.name: edition for edition in (Edition("ASCE 7-16", 2016), Edition("ASCE 7-22", 2022))}


def find_edition(text: str, editions: Mapping[str, Edition]) -> Edition:
    """The edition that `text` names, with or without the publisher: "ACI 318-19" or "318-19"."""
    for edition in editions.values():
        if _bare(edition.name) == _bare(text):
            return edition
    raise InputError(f'calcpkg does not have the edition "{text}"', hint=f"use one of {', '.join(editions)}")


def _bare(name: str) -> str:
    return re.sub(r"\s|^\s*(aci|asce(/sei)?)", "", name.casefold().replace("–", "-"))
