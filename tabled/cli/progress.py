"""The live line that a terminal shows during a long evaluation or load."""

import contextlib
import os
import stat
import threading
import time
from collections.abc import Iterator

from tabled.cli.screen import Screen
from tabled.session import Session

PATIENCE = 0.7  # seconds without output before the line appears
INTERVAL = 0.2  # seconds between redrawings


@contextlib.contextmanager
def live_line(screen: Screen, session: Session) -> Iterator[None]:
    """Draw the line from another thread, which the emulator lets run whenever it looks at the clock."""
    if not _is_watched(screen):
        yield
        return
    started = time.monotonic()
    finished = threading.Event()

    def draw() -> None:
        with contextlib.suppress(OSError):  # the terminal has gone
            while not finished.wait(INTERVAL):
                now, terminal = time.monotonic(), screen.err.fileno()
                if now - max(started, screen.last_used) >= PATIENCE and _in_foreground(terminal):
                    width = os.get_terminal_size(terminal).columns or 80
                    screen.show_status(status(session, now - started)[: width - 1])

    thread = threading.Thread(target=draw, daemon=True)
    try:
        thread.start()
        yield
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()
        screen.erase_status()


def status(session: Session, seconds: float) -> str:
    parts = [f"{seconds:.0f} s"]
    tables, answers = session.table_counts()
    if tables:
        parts += _counted(tables, "table"), _counted(answers, "answer")
    parts.append(f"{session.program.budget.used / (1 << 20):,.0f} MB")
    for load in session.sources.loading[-1:]:
        # In ASCII, every character is one column wide.
        parts.append(f"loading {ascii(os.path.basename(load.source.name))[1:-1]}:{load.line}")
    return f"% {', '.join(parts)}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _is_watched(screen: Screen) -> bool:
    """Not if output goes down a pipe: the program at its other end may be using the terminal."""
    if not screen.err.on_terminal or os.environ.get("TERM") == "dumb":
        return False
    try:
        return not stat.S_ISFIFO(os.fstat(screen.out.fileno()).st_mode)
    except OSError:
        return False


def _in_foreground(terminal: int) -> bool:
    return not hasattr(os, "tcgetpgrp") or os.tcgetpgrp(terminal) == os.getpgrp()
