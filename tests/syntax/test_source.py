import gzip

import pytest

from tabled.errors import ExistenceError, PrologError
from tabled.syntax.source import read_source

TEXT = "café('5 €').\nb.\n"


@pytest.fixture
def read(tmp_path):
    def save_and_read(data):
        path = tmp_path / "program.P"
        path.write_bytes(data)
        return read_source(path)

    return save_and_read


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(read, encoding, mark, newline):
    assert read((mark + TEXT.replace("\n", newline)).encode(encoding)) == TEXT


@pytest.mark.parametrize("text", [TEXT, "% “CAFÉ”\n"])
def test_windows_1252(read, text):
    assert read(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    ("data", "text"),
    [(b"", ""), (b"a", "a"), (b"#!/usr/bin/env tabled\r\na.", "\na."), (b"#!x", ""), (b"a.\r\n\x1a", "a.\n")],
)
def test_edges(read, data, text):
    assert read(data) == text


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (gzip.compress(b"a.", mtime=0), "binary"),
        (b"\x7fELF\x02\x01\0\0", "binary"),
        ("é.\n".encode() + "é.\n".encode("cp1252"), "line 2 is not UTF-8"),
        (b"a.\n\x81.", "line 2 is not UTF-8, nor"),
        (TEXT.encode("utf-16")[:-1], "starts as UTF-16"),
    ],
)
def test_what_cannot_be_decoded_is_refused(read, data, reason):
    with pytest.raises(PrologError, match=reason):
        read(data)


def test_files_that_cannot_be_opened(tmp_path):
    with pytest.raises(ExistenceError, match=r"missing\.P' does not exist"):
        read_source(tmp_path / "missing.P")
    with pytest.raises(PrologError, match="cannot open file"):
        read_source(tmp_path)
    with pytest.raises(PrologError, match="expected a file name"):
        read_source("a\0b")
