"""Taking turns on an engine. Its queries share registers, so only one thread may be inside at a time."""

import threading
from collections.abc import Callable


class Turns:
    """A re-entrant lock, as a context manager, with the work that has to wait until nobody holds it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.depth = 0  # how many times the holder has entered
        self.steps = 0  # how many of those entries are searches at work
        self.chores: list[Callable[[], object]] = []

    def __enter__(self) -> None:
        self.lock.acquire()
        self.depth += 1

    def __exit__(self, *exception: object) -> None:
        self.depth -= 1
        self.lock.release()
        if self.chores:
            self.do_chores()

    def when_idle(self, chore: Callable[[], object]) -> None:
        """For finalizers, which Python runs in any thread and in the middle of anything."""
        self.chores.append(chore)
        self.do_chores()

    def do_chores(self) -> None:
        while self.chores and self.lock.acquire(blocking=False):
            self.depth += 1
            try:
                if self.depth > 1:
                    return
                while self.chores:
                    self.chores.pop(0)()
            finally:
                self.depth -= 1
                self.lock.release()
