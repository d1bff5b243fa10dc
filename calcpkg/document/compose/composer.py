"""The state that composing shares, and inline Markdown with its mathematics, references, citations and footnotes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Literal
from urllib.parse import unquote

from markdown_it.token import Token

from calcpkg.document.blocks import (
    Footnote,
    anchor_for,
)
from calcpkg.document.changes import Changes
from calcpkg.document.compose.cells import capitalized
from calcpkg.document.compose.images import image_file
from calcpkg.document.compose.markdown import parser
from calcpkg.document.compose.outline import DocumentOutline, Label
from calcpkg.document.inlines import (
    Citation,
    CitedWork,
    CrossReference,
    FootnoteMark,
    Inline,
    InlineCode,
    InlineMath,
    Inlines,
    InternalLink,
    LineBreak,
    Styled,
    WebLink,
    joined,
    words,
)
from calcpkg.document.math.latex import parse_latex
from calcpkg.document.math.reuse import EquationCache
from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.steps import CheckResult
from calcpkg.project.results import ProjectResults

_KEYS = ("story", "pier", "spandrel", "column", "member", "row")
_SPECIAL = re.compile(r"[\\`*_\[$@&<~\n]")
_WEB = re.compile(r"https?://|mailto:", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?<!\\)\[\^[^\]\s]+\]")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
# A number with its sign and its unit, which a no-break space joins to it if it was computed.
_QUANTITY = re.compile(
    r"(?:(?<!\w)[−+±-])?[0-9](?:[0-9.,\u202f]*[0-9])?(?:×10[⁻⁰¹²³⁴-⁹]+|′-[0-9 /]+″|[%°′″])?"
    r"(?:[ \u00a0][A-Za-zΔ°][A-Za-z°⁻⁰¹²³⁴-⁹]*(?:[-/·][A-Za-z°⁻⁰¹²³⁴-⁹]+)*)*"
)
_STYLES: Mapping[str, Literal["emphasis", "strong", "struck"]] = {"em": "emphasis", "strong": "strong", "s": "struck"}


class Composer:
    """What every part of a report is composed through. It gathers errors, so that they are reported together."""

    def __init__(self, results: ProjectResults, changes: Changes | None, equations: EquationCache) -> None:
        self.changed = changes.names if changes else frozenset[str]()
        self.new_prose = changes.prose if changes else frozenset[str]()
        self.results = results
        self.style = results.settings.style
        self.text = self.style.say
        self.outline = DocumentOutline(self.text)
        self.equations = equations
        self.errors: list[InputError] = []
        self._references: list[Label] = []
        self._printed_values: set[str] = set()
        self._note_count = 0
        self._notes: list[tuple[int, Label]] = []  # of the open chapter
        self._note_texts: dict[tuple[str, str], tuple[Inlines, Source]] = {}

    @contextmanager
    def gathering(self, source: Source | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors.append(error.at(source))

    def value_anchor(self, name: str) -> str:
        """For the first place that prints the value; it may also be an input of a later sheet."""
        first = name not in self._printed_values
        self._printed_values.add(name)
        return anchor_for("value", name) if first else ""

    def say(self, key: str, /, **values: object) -> Inlines:
        """The report's own words. A value that is inlines goes in as it is."""
        parts = re.split(r"\{(\w+)\}", self.text.pattern(key, values.get("count")))
        filled = (values[part] if number % 2 else part for number, part in enumerate(parts))
        return tuple(one for part in filled for one in (part if isinstance(part, tuple) else words(str(part))))

    def key_name(self, name: str) -> str:
        """The heading for a key of a schedule."""
        return self.text(f"kinds.{name}") if name in _KEYS else capitalized(name)

    def title(self, check: CheckResult, scope: str = "") -> Inlines:
        """As a summary or a schedule lists it."""
        named = words(capitalized(check.name.rpartition(".")[2]))
        return self.again(check.remark.description, check.source, scope or check.name.rpartition(".")[0]) or named

    def inline(self, text: str, source: Source | None, scope: str = "") -> Inlines:
        """A caption, a description or the like."""
        text = self.text.phrase(text)
        if not _SPECIAL.search(text):
            return words(_kept_in_order(text) if _RIGHT_TO_LEFT.search(text) else text)
        return self.tokens(_parse_inline(text), source or Source("project.toml"), scope)

    def again(self, text: str, source: Source | None, scope: str = "") -> Inlines:
        """A description that is repeated away from its chapter, and so from its footnotes."""
        return self.inline(_FOOTNOTE.sub("", text), source, scope)

    def tokens(self, tokens: Sequence[Token], source: Source, scope: str) -> Inlines:
        nested: list[list[Inline]] = [[]]  # what each open emphasis or link holds so far
        openings: list[Token] = []
        mixed = any(_RIGHT_TO_LEFT.search(token.content) for token in tokens)
        for token in tokens:
            if token.type in ("text", "text_special"):
                nested[-1] += words(_kept_in_order(token.content) if mixed else token.content)
            elif token.type in ("softbreak", "hardbreak"):
                nested[-1].append("\n" if token.type == "softbreak" else LineBreak())
                source = Source(source.file, source.line + 1)
            elif token.nesting > 0:
                openings.append(token)
                nested.append([])
            elif token.nesting < 0:
                content = tuple(nested.pop())
                nested[-1] += _enclosed(openings.pop(), content)
            else:
                with self.gathering(source):
                    nested[-1].append(self._leaf(token, source, scope))
        return tuple(nested[0])

    def _leaf(self, token: Token, source: Source, scope: str) -> Inline:
        match token.type:
            case "math_inline" | "math_inline_double":
                return InlineMath(parse_latex(token.content))
            case "cross_reference":
                self._references.append(Label(token.content, scope, source))
                return CrossReference(token.content, scope)
            case "citation":
                return Citation(tuple(map(self._cited, token.content.split(";"))))
            case "footnote_ref":
                self._note_count += 1
                self._notes.append((self._note_count, Label(token.meta["label"], scope, source)))
                return FootnoteMark(self._note_count)
            case "image":
                return image_file(self.results.folder, unquote(str(token.attrs["src"])), token.content)
        return InlineCode(token.content)

    def _cited(self, text: str) -> CitedWork:
        key, comma, place = text.strip().removeprefix("@").partition(",")
        keys = list(self.results.settings.references)
        if (key := key.strip()) not in keys:
            hint = did_you_mean(key, keys) or f'add {key} = "..." under [references] in project.toml'
            raise InputError(f"the project has no reference {key}", hint=hint)
        return CitedWork(anchor_for("ref", key), keys.index(key) + 1, comma + place)

    def define_note(self, label: Label, paragraphs: Sequence[Sequence[Token]]) -> None:
        if (label.scope, label.name) in self._note_texts:
            raise InputError(f"the footnote [^{label.name}] is defined twice", label.source)
        if any(token.type == "footnote_ref" for tokens in paragraphs for token in tokens):
            raise InputError("a footnote cannot have a footnote", label.source)
        text = joined(" ", (self.tokens(tokens, label.source, label.scope) for tokens in paragraphs))
        self._note_texts[label.scope, label.name] = text, label.source

    def close_chapter(self) -> tuple[Footnote, ...]:
        """Its footnotes, which may be defined anywhere in it."""
        notes = []
        for number, label in self._notes:
            if found := self._note_texts.get((label.scope, label.name)):
                notes.append(Footnote(number, found[0]))
            else:
                hint = f"add a line that starts with [^{label.name}]: to this file"
                self.errors.append(InputError(f"the footnote [^{label.name}] has no text", label.source, hint))
        cited = {(label.scope, label.name) for _, label in self._notes}
        for key, (_, source) in self._note_texts.items():
            if key not in cited:
                self.errors.append(InputError(f"nothing refers to the footnote [^{key[1]}]", source))
        self._notes, self._note_texts = [], {}
        return tuple(notes)

    def resolve_references(self) -> dict[CrossReference, InternalLink]:
        """Where each leads, once every label is known."""
        targets = {}
        for label in self._references:
            try:
                targets[CrossReference(label.name, label.scope)] = self.outline.link(label)
            except InputError as error:
                self.errors.append(InputError(error.message, self._quoted(label), error.hint))
        return targets

    def _quoted(self, label: Label) -> Source:
        """The reference in the file itself, since a template's loops and conditions shift the lines."""
        source, folder, word = label.source, self.results.folder, f"@{label.name}"
        lines = (
            folder.read_text(source.file).split("\n")
            if source.file in folder.digests and folder.has(source.file)
            else []
        )
        pattern = re.compile(re.escape(word) + r"(?![\w-])")
        found = [(number, hit) for number, line in enumerate(lines, 1) if (hit := pattern.search(line))]
        if not found:
            return source
        number, hit = min(found, key=lambda pair: abs(pair[0] - source.line))
        return replace(source, line=number, column=hit.start() + 1, length=len(word), text=hit.string)


def _kept_in_order(text: str) -> str:
    """Among Arabic or Hebrew words a sign would follow its number, and a word could part the number from its unit."""
    return _QUANTITY.sub("\u2066\\g<0>\u2069", text)


@lru_cache(maxsize=8192)
def _parse_inline(text: str) -> Sequence[Token]:
    return parser().parseInline(text)[0].children or ()


def _enclosed(opening: Token, content: Inlines) -> Inlines:
    """Only a web address is a link: the report travels without the project's files."""
    if opening.type != "link_open":
        return (Styled(_STYLES[opening.tag], content),)
    if _WEB.match(address := str(opening.attrs["href"])):
        return (WebLink(address, content),)
    return (*content, f" ({unquote(address)})") if address else content
