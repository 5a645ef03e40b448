"""The one place where users' files are decoded."""

from __future__ import annotations

import codecs
import os
import re

from tabled.errors import PrologError, iso_error

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_source(path: str | os.PathLike[str]) -> str:
    """The text of a file, with "\\n" ending its lines and a first `#!` line left empty.

    The encoding is UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
    """
    name = os.fspath(path)
    text = _decode(_read_bytes(name), name)
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")  # DOS's end of file.
    if text.startswith("#!"):
        return "".join(text.partition("\n")[1:])
    return text


def _read_bytes(name: str) -> bytes:
    try:
        with open(name, "rb") as file:
            return file.read()
    except (FileNotFoundError, NotADirectoryError):
        raise iso_error("existence_error", "source_sink", name) from None
    except OSError as error:
        raise _unreadable(name, (error.strerror or str(error)).lower()) from None
    except ValueError:
        raise iso_error("domain_error", "source_sink", name) from None


def _decode(data: bytes, name: str) -> str:
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8").count("\n") + 1
        if encoding:
            raise _unreadable(name, f"it starts as {encoding.upper()}, but line {line} is not") from None
        text = _decode_legacy(data, name, line)
    if "\0" in text:
        raise _unreadable(name, "it is binary data, not text")
    return text.removeprefix("\ufeff")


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


def _decode_legacy(data: bytes, name: str, line: int) -> str:
    """Decode what stops being UTF-8 at `line`, unless that would garble text that is UTF-8."""
    if re.search(rb"[\0-\x06]", data):
        raise _unreadable(name, "it is binary data, not text")
    # A line of Windows-1252 beyond ASCII is hardly ever valid UTF-8 by accident.
    if any(not text.isascii() and _is_utf8(text) for text in data.splitlines()):
        raise _unreadable(name, f"line {line} is not UTF-8, though other lines are: save it as UTF-8")
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        raise _unreadable(
            name, f"line {line} is not UTF-8, nor is it Windows-1252: save it as UTF-8"
        ) from None


def _is_utf8(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").encode() == data


def _unreadable(name: str, reason: str) -> PrologError:
    return iso_error("permission_error", "open", "source_sink", name, message=reason)
