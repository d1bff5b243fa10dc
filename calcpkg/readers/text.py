"""Bytes from a file, and text from bytes, however an editor or a spreadsheet saved them."""

import codecs
import re
import stat
from pathlib import Path

from calcpkg.errors import InputError, Source

MAX_TEXT_BYTES = 20_000_000

# The UTF-32 marks come first, because the little-endian one begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
# Western languages have no words of accented letters alone, and five bytes are unused in their code page.
_NOT_WESTERN = re.compile("[\udcc0-\udcff]{4}|[\udc81\udc8d\udc8f\udc90\udc9d]")
_SAVE_AS_UTF8 = "save the file as UTF-8"


def read_bytes(path: Path, name: str, limit: int = MAX_TEXT_BYTES) -> bytes:
    """The content of an ordinary file of at most `limit` bytes. Messages call it `name`."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):  # opening a pipe would wait forever
            what = "a folder, not a file" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise InputError(f"{name} is {what}")
        if status.st_size <= limit:
            with path.open("rb") as file:
                data = file.read(status.st_size + 1)
            if len(data) <= status.st_size:
                return data
            raise InputError(f"{name} grew while it was read", hint="wait until it is saved, and try again")
    except FileNotFoundError:
        raise InputError(f"{name} does not exist") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name} cannot be read: {getattr(error, 'strerror', None) or error}") from None
    raise InputError(f"{name} has {status.st_size / 1e6:,.1f} MB, and the limit is {limit / 1e6:g} MB")


def decode_text(data: bytes, name: str, encoding: str | None = None, hint: str = _SAVE_AS_UTF8) -> str:
    """Text with \\n line ends. `encoding` is the code page of a file that is not Unicode; `hint` asks for it."""
    unicode = unicode_encoding(data)
    if unicode not in (None, "utf-8"):
        text = _decode(data, str(unicode), name)
    elif encoding and not unicode:
        text = _decode(data, encoding, name)
    else:
        text = data.decode("utf-8", "surrogateescape")
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")  # DOS programs end a file with Ctrl-Z
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    if control := _CONTROL.search(text):
        raise InputError(
            f"this is not a text file: it has the control character {ord(control[0]):#04x}",
            _line_of(control, name),
            "save it as plain text",
        )
    if text.isascii() or not _STRAY_BYTE.search(text):
        return text
    if foreign := _NOT_WESTERN.search(text):
        raise InputError("the text is neither Unicode nor in the Western code page", _line_of(foreign, name), hint)
    return text.translate(_WESTERN)


def unicode_encoding(data: bytes) -> str | None:
    """The form of Unicode that the bytes are in, or None for a code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 0 in (head := data[:4096].rstrip(b"\0")):  # wide text without a mark shows by where its zeros are
        zeros = [head[start::4].count(0) / max(len(head[start::4]), 1) > 0.5 for start in range(4)]
        wide = {"-000": "utf-32-le", "000-": "utf-32-be", "-0-0": "utf-16-le", "0-0-": "utf-16-be"}
        if found := wide.get("".join("0" if zero else "-" for zero in zeros)):
            return found
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _decode(data: bytes, encoding: str, name: str) -> str:
    try:
        if not re.match(r"cp\d|iso|mac|utf-(8|16|32)|gb|big5|shift|euc|koi|ascii|tis", codecs.lookup(encoding).name):
            raise LookupError
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"the text is not valid {encoding}", Source(name, line), _SAVE_AS_UTF8) from None
    except (LookupError, ValueError):
        raise InputError(f'"{encoding}" is not a code page', hint="examples: cp1250, cp1251, cp932, cp950") from None


def _line_of(match: re.Match[str], name: str) -> Source:
    return Source(name, match.string.count("\n", 0, match.start()) + 1)
