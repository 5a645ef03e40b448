"""Running a goal on a machine of its own, one solution at a time."""

import math
import time
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from tabled.conversion import to_cell, to_value
from tabled.errors import PrologError, error_for, iso_error
from tabled.terms import Value
from tabled.turns import Turns
from wam.catching import unwind
from wam.cells import Cell
from wam.emulator import run
from wam.errors import Error, OutOfTime, Thrown, out_of_memory
from wam.layout import FAIL
from wam.machine import Machine
from wam.terms import new_compound

if TYPE_CHECKING:
    from tabled.session import Session


class Search:
    """The search for a goal's solutions. `timeout` counts only the time spent in `advance`."""

    m: Machine | None = None  # while the search is open

    def __init__(
        self,
        session: "Session",
        goal: Value,
        bindings: Mapping[str, object] | None = None,
        timeout: float | None = None,
    ) -> None:
        self.session = session
        self.time_left = math.inf if timeout is None else timeout
        self.running = False
        self.turns = session.state(Turns)
        with self.turns, session.errors_in_python():
            m = session.machine()
            shared: dict[str, Cell] = {}  # a Var in the bindings is not the goal's variable of that name
            given = {name: to_cell(m, value, shared) for name, value in (bindings or {}).items()}
            variables = dict(given)
            term = to_cell(m, goal, variables)
            self.names = [name for name in variables if name not in given]
            self.root = new_compound(m, m.symbols["answer"], [variables[name] for name in self.names])
        self.goal: Cell | None = term  # until the search starts
        self.m = m

    def advance(self) -> bool:
        """Find the next solution. After an exception or the last solution, the search is closed."""
        with self.turns:
            return self.step()

    def step(self) -> bool:
        m = self.m
        if m is None:
            return False
        if self.running:
            raise iso_error("permission_error", "resume", "query", "running")
        session = self.session
        if not self.turns.steps and hasattr(session, "between_steps"):
            session.between_steps()
        outer_deadline = session.deadline
        started = time.monotonic()
        m.deadline = session.deadline = min(outer_deadline, started + self.time_left)
        m.table_floor = session.tabling.depth()
        self.running = True
        self.turns.steps += 1
        found = False
        try:
            found = self.run(m)
        except OutOfTime:
            if m.deadline == outer_deadline:
                raise  # an outer query's time is up, and it is for that one to say so
            raise iso_error("resource_error", "time") from None
        finally:
            self.running = False
            self.turns.steps -= 1
            session.deadline = outer_deadline
            self.time_left -= time.monotonic() - started
            if not found:
                session.tabling.discard(m.table_floor)
                session.program.machines.discard(m)
                self.m = None
        return found

    def run(self, m: Machine) -> bool:
        address = FAIL if self.goal is None else m.start(self.goal, self.root)
        self.goal = None
        while True:
            original = None
            try:
                return run(m, self.session.tabling, address)
            except Thrown as error:
                thrown = error.with_traceback(None)
            except PrologError as error:  # from a built-in that reads text or runs a query of its own
                original = error
                thrown = Thrown(to_cell(m, error.term))
            except MemoryError:
                thrown = out_of_memory()
            try:
                address = unwind(m, self.session.tabling, thrown)
            except (Error, MemoryError):
                raise iso_error("resource_error", "memory") from None
            if address == FAIL:
                raise original or error_for(to_value(m, m.root()))

    def close(self) -> None:
        """Give up the remaining solutions, and run the cleanup handlers that were waiting for them."""
        with self.turns:
            if self.m is not None and not self.running:
                m, self.m = self.m, None
                _abandon(self.session, m)

    def __del__(self) -> None:
        if self.m is not None:
            self.turns.when_idle(partial(_abandon, self.session, self.m))


def _abandon(session: "Session", m: Machine) -> None:
    try:
        if hasattr(session, "abandon"):
            session.abandon(m)
    finally:
        session.program.machines.discard(m)
