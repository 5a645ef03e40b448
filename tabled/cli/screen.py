"""The standard streams, which answers, messages, the program's own output and the live line all share."""

import codecs
import contextlib
import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any, TextIO, cast

READ_PROMPT = "|: "  # for a program that waits for a line, and has not asked for it
_ERASE_LINE = "\r\x1b[K"


class OutputLost(BaseException):
    """Standard output takes no more. This is no ball, so that catch/3 cannot keep a program writing."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause


class Output:
    """Stands in for sys.stdout or sys.stderr."""

    def __init__(self, screen: "Screen", stream: TextIO, essential: bool) -> None:
        self.screen = screen
        self.stream = stream
        self.essential = essential  # whether failing to write ends the command
        self.on_terminal = stream.isatty()
        self.mid_line = False

    def write(self, text: str) -> int:
        try:
            if self.on_terminal:
                with self.screen.lock:
                    self.screen.erase_status()
                    self.stream.write(text)
                    self.stream.flush()
                    self.mid_line = text[-1] != "\n" if text else self.mid_line
            elif text:
                self.stream.write(text)
                self.mid_line = text[-1] != "\n"
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self.stream.flush()
        except OSError as error:
            self._give_up(error)

    def start_line(self) -> None:
        if self.mid_line:
            self.write("\n")

    def _give_up(self, error: OSError) -> None:
        # Python flushes once more as it exits, and would complain.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.stream.fileno())
        if self.essential:
            raise OutputLost(error) from None

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)


class Input:
    """Stands in for sys.stdin, so that nothing is drawn over what is being typed."""

    def __init__(self, screen: "Screen", stream: TextIO) -> None:
        self.screen = screen
        self.stream = stream
        self._started = False

    def readline(self, size: int = -1) -> str:
        self.screen.out.flush()
        with self.screen.lock:
            self.screen.erase_status()
            if not self._started:
                self._started = True
                _accept_saved_text(self.stream)
            is_typed = self.stream.isatty() and self.screen.out.on_terminal
            if is_typed and not self.screen.out.mid_line:
                self.screen.out.write(READ_PROMPT)
            line = self.stream.readline(size)
            if is_typed and line.endswith("\n"):
                self.screen.out.mid_line = False  # the terminal has echoed it
            return line

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)


class Screen:
    def __init__(self, stdin: TextIO, stdout: TextIO, stderr: TextIO) -> None:
        self.lock = threading.RLock()  # held while writing to the terminal, or waiting for it
        self.input = Input(self, stdin)
        self.out = Output(self, stdout, essential=True)
        self.err = Output(self, stderr, essential=False)
        self.last_used = time.monotonic()
        self._status_shown = False

    def say(self, message: str) -> None:
        """Write to standard error, on a line of its own, after all that is on standard output."""
        if self.out.on_terminal:
            self.out.start_line()
        self.out.flush()
        self.err.start_line()
        self.err.write(f"{message}\n")
        self.err.flush()

    def show_status(self, text: str) -> None:
        """Draw a line that the next output replaces, unless the terminal is in use or in mid-line."""
        if self.lock.acquire(blocking=False):
            try:
                if not (self.err.mid_line or (self.out.on_terminal and self.out.mid_line)):
                    self._status_shown = True
                    self._draw(_ERASE_LINE + text)
            finally:
                self.lock.release()

    def erase_status(self) -> None:
        with self.lock:
            self.last_used = time.monotonic()
            if self._status_shown:
                self._draw(_ERASE_LINE)
                self._status_shown = False

    def _draw(self, text: str) -> None:
        with contextlib.suppress(OSError):
            self.err.stream.write(text)
            self.err.stream.flush()


@contextlib.contextmanager
def standard_screen() -> Iterator[Screen]:
    """Put a screen's streams in the place of Python's."""
    originals = sys.stdin, sys.stdout, sys.stderr
    screen = Screen(
        _prepared(sys.stdin, "surrogateescape"),
        _prepared(sys.stdout, "backslashreplace"),
        _prepared(sys.stderr, "backslashreplace"),
    )
    sys.stdin, sys.stdout, sys.stderr = screen.input, screen.out, screen.err
    try:
        yield screen
    finally:
        sys.stdin, sys.stdout, sys.stderr = originals


def _accept_saved_text(stream: TextIO) -> None:
    """Redirected input may have any kind of line end, and be in UTF-16 if it is marked so."""
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
        if cast(io.BufferedReader, stream.buffer).peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            stream.reconfigure(encoding="utf-16", errors="replace")
        stream.reconfigure(newline=None)


def _prepared(stream: TextIO | None, errors: str) -> TextIO:
    """A stream that no character can fail on. An ASCII locale is seldom meant, and is taken for UTF-8."""
    if stream is None:  # the command was started with it closed
        return io.StringIO()
    if isinstance(stream, io.TextIOWrapper):
        is_ascii = stream.encoding.lower() in ("ascii", "us-ascii", "ansi_x3.4-1968")
        stream.reconfigure(encoding="utf-8" if is_ascii else None, errors=errors)
    return stream
