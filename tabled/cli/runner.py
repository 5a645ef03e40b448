"""What the command and the prompt both do with an engine: load, solve and report."""

import contextlib
import sys
import threading
from collections.abc import Iterator

from attrs import frozen

from tabled.answers import Answer, Query
from tabled.cli.progress import live_line
from tabled.cli.screen import Screen
from tabled.engine import Engine
from tabled.errors import PrologError, iso_error
from tabled.search import CancelledError
from tabled.session import Session
from tabled.streams import Streams
from tabled.terms import Term, Value

BYTES_PER_SUBTERM = 64  # about what writing one takes
RETRY_CANCEL = 0.01  # seconds: between two directives there is nothing to cancel


@frozen
class Runner:
    engine: Engine
    screen: Screen
    timeout: float | None

    @property
    def session(self) -> Session:
        return self.engine._session

    def working(self) -> contextlib.AbstractContextManager[None]:
        return live_line(self.screen, self.session)

    def start_line(self) -> None:
        """End what the program has written, if it has not. format/2 counts columns from here."""
        self.screen.out.start_line()
        self.session.state(Streams).user_output.column = 0

    def discard_input(self) -> None:
        """Drop the rest of a line that the program has read only a part of."""
        self.session.state(Streams).user_input.take_held()

    def consult(self, file: str) -> bool:
        """Load a file and report its errors. Say whether there were none."""
        try:
            with self.working(), self._time_limit():
                self.engine.consult(file)
        except Exception as error:
            self.report(error)
            return False
        return True

    def solve(self, goal: str) -> Query:
        return self.engine.solve(goal, timeout=self.timeout)

    def next_answer(self, query: Query) -> Answer | None:
        """An answer that can be written out. One whose subterms are shared may be far too long for that."""
        if (answer := next(query, None)) is None:
            return None
        most = self.session.program.budget.limit // BYTES_PER_SUBTERM
        for name in query.variables:
            if isinstance(value := answer[name], Term | list) and _subterm_count(value) > most:
                raise iso_error("resource_error", "memory", message=f"{name} is too large to print")
        return answer

    def report(self, error: Exception) -> None:
        if isinstance(error, MemoryError):
            error = iso_error("resource_error", "memory")
        if isinstance(error, PrologError):
            self.screen.say(error_text(error))
        elif sys.flags.dev_mode:
            raise error
        else:
            self.screen.say(
                f"Error: this is a bug in tabled: {error!r}\n  `python -X dev -m tabled` shows where it is"
            )

    @contextlib.contextmanager
    def _time_limit(self) -> Iterator[None]:
        """Once the time is up, cancel whichever directive is running."""
        finished = threading.Event()

        def watch(seconds: float) -> None:
            while not finished.wait(seconds):
                self.engine.cancel()
                seconds = RETRY_CANCEL

        if self.timeout is not None:
            seconds = min(self.timeout, threading.TIMEOUT_MAX)
            threading.Thread(target=watch, args=(seconds,), daemon=True).start()
        try:
            yield
        except CancelledError as cancelled:
            error = iso_error("resource_error", "time")
            error.__notes__ = getattr(cancelled, "__notes__", [])
            raise error from None
        finally:
            finished.set()


def error_text(error: PrologError) -> str:
    """A note says more about the error, or is a further error in the same file."""
    lines = [f"Error: {error}"]
    for note in getattr(error, "__notes__", ()):
        first, *rest = note.split("\n")
        lines.append(f"  {first}" if first.startswith("while ") else f"Error: {first}")
        lines += (line if line.startswith(" ") else f"  {line}" for line in rest)
    return "\n".join(lines)


def _subterm_count(root: Term | list[Value]) -> int:
    """Counts a shared subterm every time it occurs, but visits it once."""
    counts: dict[int, int] = {}
    pending = [root]
    while pending:
        value = pending[-1]
        parts = value.args if isinstance(value, Term) else value
        if new := [part for part in parts if isinstance(part, Term | list) and id(part) not in counts]:
            pending += new
        else:
            counts[id(pending.pop())] = 1 + sum(counts.get(id(part), 1) for part in parts)
    return counts[id(root)]
