"""Reading input a line at a time, so that its size does not matter and it need not end."""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Iterator

from tabled.starlog.errors import starlog_error
from tabled.syntax.source import read_source

# Telling a legacy code page from UTF-8 takes the whole text, so a small file is read like a program.
_SMALL_FILE = 1 << 18
_UNDECODED = re.compile("[\0\udc80-\udcff]")


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    small = os.path.isfile(path) and os.path.getsize(path) <= _SMALL_FILE
    if small or os.path.isdir(path) or not os.access(path, os.R_OK):
        yield from read_source(path).split("\n")  # Which also words the errors.
    else:
        with open(path, "rb") as file:
            yield from decode_lines(file, os.fspath(path))


def decode_lines(stream: io.BufferedReader, name: str) -> Iterator[str]:
    """The lines of UTF-8, or of UTF-16 that starts with a byte-order mark."""
    wide = stream.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = io.TextIOWrapper(stream, "utf-16" if wide else "utf-8-sig", "surrogateescape")
    number = 0
    try:
        for number, line in enumerate(text, 1):
            if _UNDECODED.search(line):
                raise starlog_error(f"{name}:{number}: this line is not UTF-8 text: save the input as UTF-8")
            yield line
    except UnicodeError:
        raise starlog_error(f"{name}: it starts as UTF-16, but after line {number} it is not") from None
    finally:
        if not stream.closed:
            text.detach()  # The stream is the caller's to close.
