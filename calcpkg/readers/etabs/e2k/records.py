"""The records of an ETABS text model: a keyword, names, and then pairs of a key and a value."""

import codecs
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from unicodedata import normalize

from calcpkg.errors import InputError, Source
from calcpkg.readers.names import folded
from calcpkg.readers.text import decode_text, unicode_encoding

MAX_MODEL_BYTES = 50_000_000
MAX_RECORD_LENGTH = 100_000

_LARGEST = 1e30
_TOKEN = re.compile(r'"((?:[^"]|"")*+)"|([^\s"]+)|(")')
_KEYWORD = re.compile(rb"(?:\s|\xc2?\xa0)*+(\w+)(?=[\s\xc2\xa0]|$)")  # pasted text may have no-break spaces
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_SAVE_AGAIN = "write it again from ETABS, with File > Export > ETABS .e2k Text File"


@dataclass(frozen=True)
class TextRecord:
    """One line. Errors give its number and never its text, since a model's text can hold its author's paths."""

    keyword: str
    words: tuple[str, ...]
    source: Source

    def error(self, message: str, hint: str = "") -> InputError:
        return InputError(f"{self.keyword}: {message}", self.source, hint)

    def word(self, index: int) -> str:
        if index >= len(self.words):
            raise self.error("the record ends too soon", _SAVE_AGAIN)
        return self.words[index]

    def number(self, index: int) -> float:
        """A decimal mark is a point or a comma, as the PC that wrote the file had it."""
        word = self.word(index)
        if len(word) > 40 or not _NUMBER.fullmatch(word) or abs(value := float(word.replace(",", "."))) > _LARGEST:
            raise self.error(f"item {index + 1} after the keyword must be a number")
        return value


@dataclass(frozen=True)
class ModelObject:
    """All the records that share a keyword and names, such as those of one material."""

    names: tuple[str, ...]
    records: tuple[TextRecord, ...]

    @property
    def source(self) -> Source:
        return self.records[0].source

    def places(self, key: str) -> Iterator[tuple[TextRecord, int]]:
        """Each record that has the key, with the index of its value. ETABS writes keys in capitals."""
        for record in self.records:
            words, index = record.words, len(self.names)
            while index < len(words):
                if words[index].upper() == key:
                    yield record, index + 1
                index += 2

    def texts(self, key: str) -> list[str]:
        return [record.word(index) for record, index in self.places(key)]

    def text(self, key: str) -> str | None:
        return next((record.word(index) for record, index in self.places(key)), None)

    def number(self, key: str, unit: float = 1.0) -> float | None:
        return next((record.number(index) * unit for record, index in self.places(key)), None)

    def size(self, key: str, unit: float) -> float | None:
        """A number that must be positive."""
        if (value := self.number(key, unit)) is not None and not value > 1e-12:
            raise next(self.places(key))[0].error(f"{key} must be positive")
        return value

    def each(self) -> Iterator["ModelObject"]:
        return (ModelObject(self.names, (record,)) for record in self.records)


def objects_in(records: Sequence[TextRecord], names: int = 1) -> Mapping[tuple[str, ...], ModelObject]:
    """The records merged by their first `names` words, which are folded in the keys."""
    groups: dict[tuple[str, ...], list[TextRecord]] = {}
    for record in records:
        groups.setdefault(tuple(folded(record.word(index)) for index in range(names)), []).append(record)
    return {key: ModelObject(own[0].words[:names], tuple(own)) for key, own in groups.items()}


def read_records(data: bytes, file: str, keywords: Sequence[str], encoding: str | None) -> dict[str, list[TextRecord]]:
    """The records of these keywords. All others, and the log of comments, are passed over unread."""
    if len(data) > MAX_MODEL_BYTES:
        message = f"the model passes the limit of {MAX_MODEL_BYTES / 1e6:g} MB at this line"
        place = Source(file, data.count(b"\n", 0, MAX_MODEL_BYTES) + 1)
        raise InputError(message, place, "export the tables of its walls to Excel instead")
    if (unicode := unicode_encoding(data)) not in (None, "utf-8"):
        data = data.decode(str(unicode), "replace").encode()
    lines = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\x00 \t\r\n").replace(b"\r\r\n", b"\n").splitlines()
    found: dict[str, list[TextRecord]] = {keyword: [] for keyword in keywords}
    in_comments, end = False, 0
    for number, line in enumerate(lines, 1):
        keyword = keyword_match[1].upper().decode() if (keyword_match := _KEYWORD.match(line)) else ""
        if keyword in ("STARTCOMMENTS", "ENDCOMMENTS") or in_comments:
            in_comments = keyword != "ENDCOMMENTS"
        elif keyword == "END" or line.strip().upper() == b"$ END OF MODEL FILE":
            end = number
        elif keyword in found:
            if end:
                raise InputError(f"the model ends at line {end}, but more follows", Source(file, number), _SAVE_AGAIN)
            if number < len(lines):  # else the file is cut off, which is the fault to name
                found[keyword].append(_record(keyword, line, Source(file, number), encoding))
    if not any(found.values()):
        raise InputError("this is not an ETABS text model", Source(file, 1), _SAVE_AGAIN)
    if not end:
        raise InputError("the model is cut off at this line: it has no END", Source(file, len(lines)), _SAVE_AGAIN)
    return found


def _record(keyword: str, line: bytes, source: Source, encoding: str | None) -> TextRecord:
    if len(line) > MAX_RECORD_LENGTH:
        raise InputError(f"the line has over {MAX_RECORD_LENGTH:,} characters", source, _SAVE_AGAIN)
    words = []
    for name, bare, stray in _TOKEN.findall(_decoded(line, source, encoding))[1:]:
        if stray:
            raise InputError(f"{keyword}: a quotation mark is not closed", source, _SAVE_AGAIN)
        words.append(bare or normalize("NFC", " ".join(name.replace('""', '"').split())))
    return TextRecord(keyword, tuple(words), source)


def _decoded(line: bytes, source: Source, encoding: str | None) -> str:
    """Line by line, since a path in another code page must not spoil the names."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        if not encoding:
            return line.decode("cp1252", "replace")
    try:
        return decode_text(line, source.file, encoding)
    except InputError as error:
        raise InputError(error.message, source, error.hint) from None
