"""Streams (ISO 13211-1, section 7.10), and the table of those that an engine has open.

Every stream carries `str`. In a binary stream each character stands for one byte.
"""

import io
import os
import sys
import weakref
from typing import IO

from tabled.syntax.parser import Reader
from wam.errors import Error
from wam.machine import Machine

TAB_WIDTH = 8


def system_error(cause: Exception) -> Error:
    return Error("system_error", getattr(cause, "strerror", None) or str(cause))


class Stream:
    def __init__(self, mode: str, file: IO[str] | None) -> None:
        self.mode = mode
        self.file = file
        self.number = -1  # its key in the table
        self.file_name: str | None = None
        self.binary = False
        self.reposition = False
        if file is not None:
            weakref.finalize(self, file.close)  # also at exit, so that a file left open loses nothing

    def close(self) -> None:
        try:
            if self.file is not None:
                self.file.close()
        except OSError as cause:
            raise system_error(cause) from None


class Input(Stream):
    """`text[offset:]` is still to be read. Only a pipe or a device has a `file` that gives more."""

    def __init__(self, text: str = "", file: IO[str] | None = None) -> None:
        super().__init__("read", file)
        self.text = text
        self.offset = 0
        self.past_end = False
        self.eof_action = "eof_code"
        self.reader: Reader | None = None  # of `text`: kept, since it has counted the lines so far

    def source(self) -> IO[str] | None:
        return self.file

    def refill(self) -> str:
        """Fetch another line and return it, or "" at the end."""
        source = self.source()
        try:
            line = source.readline(1 << 20) if source else ""
        except (OSError, ValueError) as cause:
            raise system_error(cause) from None
        if line:
            self.text = self.text[self.offset :] + line
            self.seek(0)
        return line

    def peek(self) -> str:
        """The next character, or "" at the end."""
        if self.offset == len(self.text):
            self.refill()
        return self.text[self.offset : self.offset + 1]

    def get(self) -> str:
        character = self.peek()
        self.offset += len(character)
        self.past_end = not character
        return character

    def take_held(self) -> str:
        """All that can be read without fetching more."""
        held = self.text[self.offset :]
        self.seek(len(self.text))
        return held

    def tell(self) -> int:
        return self.offset

    def seek(self, offset: int) -> None:
        self.offset = min(offset, len(self.text))
        self.past_end = False
        self.reader = None


class StandardInput(Input):
    def __init__(self) -> None:
        super().__init__()
        self.eof_action = "reset"
        self.followed: IO[str] | None = None

    def source(self) -> IO[str] | None:
        """Whatever `sys.stdin` is now. What was left of an earlier one is dropped."""
        if sys.stdin is not self.followed:
            self.followed, self.text = sys.stdin, ""
            self.seek(0)
        return self.followed


class Output(Stream):
    def __init__(self, mode: str, file: IO[str] | None) -> None:
        super().__init__(mode, file)
        self.column = 0

    def sink(self) -> IO[str] | None:
        return self.file

    def write(self, text: str) -> None:
        try:
            if sink := self.sink():
                sink.write(text)
        except BrokenPipeError:
            raise  # the reader has gone, which is for the host to deal with
        except (OSError, ValueError) as cause:
            raise system_error(cause) from None
        self.column = column_after(self.column, text)

    def flush(self) -> None:
        try:
            if sink := self.sink():
                sink.flush()
        except BrokenPipeError:
            raise
        except (OSError, ValueError) as cause:
            raise system_error(cause) from None

    def tell(self) -> int:
        assert self.file is not None
        self.flush()
        return self.file.tell()

    def seek(self, offset: int) -> None:
        assert self.file is not None
        self.flush()
        self.file.seek(min(offset, os.fstat(self.file.fileno()).st_size))


class StandardOutput(Output):
    def __init__(self, name: str) -> None:
        super().__init__("append", None)
        self.name = name

    def sink(self) -> IO[str] | None:
        sink: IO[str] | None = getattr(sys, self.name)
        return sink


class Capture(Output):
    """Output kept in memory, in place of the stream that was current."""

    def __init__(self, replaced: Output, owner: Machine) -> None:
        self.buffer = io.StringIO()
        super().__init__("write", self.buffer)
        self.replaced = replaced
        self.owner = weakref.ref(owner)
        self.budget = owner.program.budget

    def write(self, text: str) -> None:
        self.budget.require(4 * (self.buffer.tell() + len(text)))
        super().write(text)

    @property
    def abandoned(self) -> bool:
        """Its query has been stopped from outside, as by a time-out."""
        owner = self.owner()
        return owner is None or owner not in owner.program.machines


def column_after(column: int, text: str) -> int:
    _, newline, line = text.rpartition("\n")
    if newline:
        column = 0
    if "\t" in line:
        start = column % TAB_WIDTH
        return column - start + len((" " * start + line).expandtabs(TAB_WIDTH))
    return column + len(line)


class Streams:
    """Numbers are never reused, so the term of a closed stream cannot come to name another."""

    def __init__(self) -> None:
        self.open: dict[int, Stream] = {}
        self.count = 0
        self.user_input = StandardInput()
        self.user_output = StandardOutput("stdout")
        self.user_error = StandardOutput("stderr")
        self.aliases: dict[str, Stream] = {
            "user_input": self.user_input,
            "user_output": self.user_output,
            "user_error": self.user_error,
        }
        for stream in self.aliases.values():
            self.add(stream)
        self.input: Input = self.user_input
        self.output: Output = self.user_output

    def add(self, stream: Stream) -> None:
        stream.number = self.count
        self.open[stream.number] = stream
        self.count += 1

    def close(self, stream: Stream) -> None:
        """Closing a standard stream does nothing."""
        if isinstance(stream, StandardInput | StandardOutput):
            return
        self.open.pop(stream.number, None)
        self.aliases = {alias: other for alias, other in self.aliases.items() if other is not stream}
        if stream is self.input:
            self.input = self.user_input
        if stream is self.output:
            resumed = isinstance(stream, Capture) and stream.replaced.number in self.open
            self.output = stream.replaced if isinstance(stream, Capture) and resumed else self.user_output
        stream.close()

    def flush_files(self) -> None:
        for stream in self.open.values():
            if isinstance(stream, Output) and stream.file_name is not None:
                stream.flush()
