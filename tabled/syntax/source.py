"""The one place where users' files are decoded."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from tabled.errors import PrologError, iso_error

PIECE_SIZE = 1 << 16  # Characters or bytes read at a time.

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_source(path: str | os.PathLike[str]) -> str:
    """The whole text of a `SourceFile`."""
    return "".join(SourceFile(path).pieces())


def read_text(path: str | os.PathLike[str]) -> str:
    """As `read_source`, but a first `#!` line is kept."""
    return "".join(SourceFile(path).pieces(script=False))


class SourceFile:
    """A file that has been found to be text, and can be read without holding all of it.

    The encoding is UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fspath(path)
        self._held: bytes | None = None  # The content of a pipe, which can be read only once.
        with self._open() as file:
            if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
                self._encoding = self._find_encoding(file)
            else:
                self._held = self._drain(file)
                self._encoding = self._find_encoding(io.BytesIO(self._held))

    def pieces(self, *, script: bool = True) -> Iterator[str]:
        """The text in pieces of whole lines, which end in "\\n". A script's `#!` line is left empty."""
        with self._open() as file, io.TextIOWrapper(file, self._encoding) as text:
            try:
                piece = (text.read(PIECE_SIZE) + text.readline()).removeprefix("\ufeff")
                if script and piece.startswith("#!"):
                    piece = "".join(piece.partition("\n")[1:])
                while following := text.read(PIECE_SIZE):
                    yield piece
                    piece = following + text.readline()
            except UnicodeDecodeError:
                raise self._unreadable("it changed while it was being read") from None
            yield piece.removesuffix("\x1a")  # DOS's end of file.

    @contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        if "\0" in self.name:
            raise iso_error("domain_error", "source_sink", self.name)
        try:
            with open(self.name, "rb") if self._held is None else io.BytesIO(self._held) as file:
                yield file
        except (FileNotFoundError, NotADirectoryError):
            raise iso_error("existence_error", "source_sink", self.name) from None
        except OSError as error:
            raise self._unreadable((error.strerror or str(error)).lower()) from None
        except UnicodeEncodeError:
            raise iso_error("domain_error", "source_sink", self.name) from None

    def _drain(self, file: BinaryIO) -> bytes:
        """A device may never end, so its first bytes must look like text."""
        first = file.read(PIECE_SIZE)
        if not _evident_encoding(first):
            self._require_text(first)
        return first + file.read()

    def _find_encoding(self, file: BinaryIO) -> str:
        evident = _evident_encoding(file.read(4))
        line = self._first_undecodable_line(file, evident or "utf-8")
        if line is None:
            return evident or "utf-8"
        if evident:
            raise self._unreadable(f"it starts as {evident.upper()}, but line {line} is not")
        file.seek(0)
        is_mixed = False
        for data in iter(lambda: file.read(PIECE_SIZE) + file.readline(), b""):
            self._require_text(data)
            # A line of Windows-1252 beyond ASCII is hardly ever valid UTF-8 by accident.
            is_mixed = is_mixed or any(not text.isascii() and _is_utf8(text) for text in data.splitlines())
        if is_mixed:
            raise self._unreadable(f"line {line} is not UTF-8, though other lines are: save it as UTF-8")
        if self._first_undecodable_line(file, "cp1252"):
            raise self._unreadable(f"line {line} is not UTF-8, nor is it Windows-1252: save it as UTF-8")
        return "cp1252"

    def _first_undecodable_line(self, file: BinaryIO, encoding: str) -> int | None:
        file.seek(0)
        decoder = codecs.getincrementaldecoder(encoding)()
        line = 1
        while True:
            data = file.read(PIECE_SIZE)
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                return line + error.object[: error.start].decode(encoding).count("\n")
            if "\0" in text:
                raise self._unreadable("it is binary data, not text")
            if not data:
                return None
            line += text.count("\n")

    def _require_text(self, data: bytes) -> None:
        if re.search(rb"[\0-\x06]", data):
            raise self._unreadable("it is binary data, not text")

    def _unreadable(self, reason: str) -> PrologError:
        return iso_error("permission_error", "open", "source_sink", self.name, message=reason)


def _evident_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of a first, ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for _, encoding in _MARKS[:-1]:
        first = data[: len(" ".encode(encoding))].decode(encoding, "replace")
        if first.isascii() and (first.isspace() or (first and first.isprintable())):
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").encode() == data
