import os

import pytest

from calcpkg.errors import InputError
from calcpkg.readers.text import decode_text, read_bytes

TEXT = "Béton armé, 20 °C\nA = 5 in²\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_unicode_form_and_line_end_gives_the_same_text(mark, encoding, end):
    assert decode_text((mark + TEXT.replace("\n", end)).encode(encoding), "a.md") == TEXT


def test_the_western_code_page_is_read_even_when_pasted_into_utf8():
    assert decode_text(TEXT.encode("cp1252") + TEXT.encode() + b"\x1a", "a.md") == TEXT * 2


def test_another_code_page_must_be_named():
    data = "a\nСтена\n".encode("cp1251")
    with pytest.raises(InputError, match=r"a\.csv:2.*code page"):
        decode_text(data, "a.csv")
    assert decode_text(data, "a.csv", "cp1251") == "a\nСтена\n"
    with pytest.raises(InputError, match="not a code page"):
        decode_text(data, "a.csv", "unicode_escape")


@pytest.mark.parametrize("data", [b"PK\x03\x04abc", bytes(range(256)), b"\xff\xfea\x00b"])
def test_binary_files_are_refused(data):
    with pytest.raises(InputError):
        decode_text(data, "a.md")


def test_only_ordinary_files_within_the_limit_are_read(tmp_path):
    (tmp_path / "a").write_bytes(b"12345")
    assert read_bytes(tmp_path / "a", "a", 5) == b"12345"
    for name, message in [("a", "limit"), ("b", "does not exist"), (".", "folder"), ("a\0", "cannot be read")]:
        with pytest.raises(InputError, match=message):
            read_bytes(tmp_path / name, name, 4)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        read_bytes(tmp_path / "pipe", "pipe")
