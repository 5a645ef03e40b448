"""Taking turns on an engine. Its queries share registers, so only one thread may be inside at a time."""

import threading
from collections.abc import Callable
from typing import Any

import cython

if not cython.compiled:
    from wam.cells import Flag, Index

PATIENCE = 0.02  # seconds between two looks at whether a waiting thread should give up


class Turns:
    """A re-entrant lock, as a context manager, with the work that has to wait until nobody holds it."""

    def __init__(self) -> None:
        lock = threading.RLock()
        self.acquire = lock.acquire
        self.release = lock.release
        self.depth: Index = 0  # how many times the holder has entered
        self.innermost: Any = None  # the search at work, whose `outer` is the one that waits for it
        self.chores: list[Callable[[], object]] = []

    def searches(self) -> list[Any]:
        """Those at work, from the innermost out. Any thread may ask."""
        found = []
        search = self.innermost
        while search is not None:
            found.append(search)
            search = search.outer
        return found

    def try_to_enter(self) -> Flag:
        entered: Flag = self.acquire(False)
        self.depth += entered
        return entered

    def enter(self, while_waiting: Any) -> None:
        """`while_waiting` is None, or a function that gives up the wait by raising an exception."""
        while not self.acquire(True, PATIENCE):
            if while_waiting is not None:
                while_waiting()
        self.depth += 1

    def leave(self) -> None:
        self.depth -= 1
        self.release()
        if self.chores:
            self.do_chores()

    def __enter__(self) -> None:
        self.enter(None)

    def __exit__(self, *exception: object) -> None:
        self.leave()

    def when_idle(self, chore: Callable[[], object]) -> None:
        """For finalizers, which Python runs in any thread and in the middle of anything."""
        self.chores.append(chore)
        self.do_chores()

    def do_chores(self) -> None:
        while self.chores and self.try_to_enter():
            try:
                if self.depth > 1:
                    return
                while self.chores:
                    self.chores.pop(0)()
            finally:
                self.depth -= 1
                self.release()
