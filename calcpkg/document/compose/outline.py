"""Numbers the headings, figures, tables and equations, and knows their labels."""

import re
from collections import Counter
from dataclasses import dataclass

from calcpkg.document.blocks import (
    Caption,
    OutlineHeading,
    anchor_for,
)
from calcpkg.document.inlines import (
    Inlines,
    InternalLink,
)
from calcpkg.document.text import plain_text
from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.wording import Wording

LABEL = r"(?:fig|tbl|sec|eq|dwg):[\w-]*\w(?:\.[\w-]*\w)*"
DEEPEST = 6


@dataclass(frozen=True)
class Label:
    name: str  # fig:pm, or nothing
    scope: str
    source: Source


@dataclass(frozen=True)
class _Target:
    anchor: str
    text: str  # Figure 3
    source: Source


class DocumentOutline:
    def __init__(self, say: Wording) -> None:
        self._say, self._headings = say, 0
        self.captions: dict[str, list[Caption]] = {kind: [] for kind in ("fig", "tbl", "eq")}
        self.letter = ""  # of the appendix that is open
        self._numbers = [0] * DEEPEST
        self._counts: Counter[tuple[str, str]] = Counter()
        self._targets: dict[str, _Target] = {}

    def heading(self, level: int, title: Inlines, label: Label, *, numbered: bool = True) -> OutlineHeading:
        """The next heading. It is never more than one level below a numbered one, so no number has a 0 in it."""
        number = ""
        level = min(level, DEEPEST)
        if numbered:
            level = min(level, sum(map(bool, self._numbers)) + 1)
            self._numbers[level - 1 :] = [self._numbers[level - 1] + 1] + [0] * (DEEPEST - level)
            number = ".".join([self.letter or str(self._numbers[0]), *map(str, self._numbers[1:level])])
        appendix = numbered and level == 1 and bool(self.letter)
        self._headings += 1
        heading = OutlineHeading(level, number, title, self._anchor(label, f"section-{self._headings}"), appendix)
        word = self._say("names.appendix" if appendix else "names.section")
        name = f"{word}\u00a0{number}" if number else f"“{plain_text(title)}”"
        self.define(label, heading.anchor, name)
        return heading

    def open_appendix(self, letter: str) -> None:
        self.letter = letter
        self._numbers = [0] * DEEPEST

    def caption(self, kind: str, text: Inlines, label: Label) -> Caption:
        self._counts[kind, self.letter] += 1
        number = f"{self.letter}-" * bool(self.letter) + str(self._counts[kind, self.letter])
        caption = Caption(f"{self._say(f'names.{kind}')}\u00a0{number}", text, self._anchor(label, f"{kind}-{number}"))
        self.captions[kind].append(caption)
        self.define(label, caption.anchor, caption.name)
        return caption

    def define(self, label: Label, anchor: str, text: str) -> None:
        if not label.name:
            return
        if not re.fullmatch(LABEL, label.name):
            hint = "a label is fig:, tbl:, sec:, eq: or dwg: and a name, such as #fig:plan"
            raise InputError(f"#{label.name} is not a label", label.source, hint)
        key = _key(label.name, label.scope)
        if key in self._targets:
            raise InputError(f"the label {label.name} is already used at {self._targets[key].source}", label.source)
        self._targets[key] = _Target(anchor, text, label.source)

    def link(self, label: Label) -> InternalLink:
        """A sheet's own label comes first, then those of the sheets around it, then the report's."""
        scope = label.scope
        while not (target := self._targets.get(_key(label.name, scope))):
            if not scope:
                hint = did_you_mean(f"@{label.name}", (f"@{key}" for key in self._targets))
                raise InputError(f"nothing in the report has the label {label.name}", label.source, hint)
            scope = scope.rpartition(".")[0]
        return InternalLink(target.anchor, target.text)

    @staticmethod
    def _anchor(label: Label, otherwise: str) -> str:
        return anchor_for("at", _key(label.name, label.scope).replace(":", "-")) if label.name else otherwise


def _key(name: str, scope: str) -> str:
    """fig:detail of the run `north` is fig:north.detail to the rest of the report."""
    return name.replace(":", f":{scope}.", 1) if scope else name
