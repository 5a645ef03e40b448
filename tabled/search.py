"""Running a goal on a machine of its own, one solution at a time."""

from collections.abc import Mapping
from functools import partial
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, Any

import cython

from tabled.conversion import VariableNames, to_value
from tabled.errors import PrologError, ResourceError, error_for, iso_error
from tabled.exceptions import uncaught
from tabled.terms import Term, Value, Var
from wam.catching import unwind
from wam.emulator import run
from wam.errors import Error, OutOfTime, Thrown, out_of_memory

if not cython.compiled:
    from tabled.conversion import convert, to_cell
    from tabled.turns import Turns
    from wam.access import argument
    from wam.cells import NIL, Cell, Flag, Index, is_constant, is_ref
    from wam.layout import CHOICE_SAVED, DELAY_LIST, FAIL
    from wam.machine import Machine
    from wam.terms import new_compound, new_list
if TYPE_CHECKING:
    from tabled.session import Session

GRACE = 1.0  # seconds for the cleanup handlers of a query that is cancelled or out of time


class CancelledError(ResourceError):
    """A query was stopped by `Query.cancel` or `Engine.cancel`."""


class Restart(Exception):
    """From a procedure that has replaced `program.tabling`: enter the emulator again, and succeed."""


class Search:
    """The search for a goal's solutions. `timeout` counts only the time spent finding them.

    `names` are the goal's variables that `bindings` leaves free. They are the arguments of `m.root()`.
    """

    def __init__(
        self,
        session: "Session",
        goal: Value,
        bindings: Mapping[str, object] | None = None,
        timeout: float | None = None,
    ) -> None:
        self.m: Machine | None = None  # while the search is open
        self.session = session
        self.turns: Turns = session.state(Turns)
        self.time_left = inf if timeout is None else timeout
        self.running = self.cancelled = False
        self.take_turn()
        try:
            with session.errors_in_python():
                self.prepare(session.machine(), goal, bindings or {})
        finally:
            self.turns.leave()

    def prepare(self, m: Machine, goal: Value, bindings: Mapping[str, object]) -> None:
        shared: dict[str, Cell] = {}  # a Var in the bindings is not the goal's variable of that name
        given = {name: to_cell(m, value, shared) for name, value in bindings.items()}
        variables = dict(given)
        self.goal: Cell | None = to_cell(m, goal, variables)  # until the search starts
        self.names = [name for name in variables if name not in given]
        self.shown = [i for i, name in enumerate(self.names) if not name.startswith("_")]
        self.root = new_compound(m, m.symbols["answer"], [variables[name] for name in self.names])
        new_list(m, [self.goal, self.root])  # either may be an atom, which the collector must see
        self.m = m

    def take_turn(self) -> None:
        """Enter the engine. Waiting for another thread to leave it counts as searching."""
        self.started = monotonic()
        self.turns.enter(self.stop_if_due)

    def stop_if_due(self) -> None:
        """Give up waiting for a turn, if the search has been cancelled or its time is up."""
        if self.cancelled or monotonic() > self.started + self.time_left:
            self.drop()
            raise self.interruption()

    def interruption(self) -> PrologError:
        if self.cancelled:
            return CancelledError(Term("error", ("cancelled", Var("_"))), "the query was cancelled")
        return iso_error("resource_error", "time")

    def advance(self) -> bool:
        """Find the next solution. After an exception or the last solution, the search is closed."""
        self.take_turn()
        try:
            return self.step()
        finally:
            self.turns.leave()

    def next_row(self, if_undefined: Any) -> Any:
        """The next solution as a tuple of the values of the variables in `shown`, or None.

        For an undefined solution, the result is `if_undefined(machine, row)`.
        """
        self.take_turn()
        try:
            if not self.step():
                return None
            m: Machine = cython.cast(Machine, self.m)
            try:
                row = self.row(m)
            except (Thrown, MemoryError):
                with self.session.errors_in_python():
                    raise
            return row if m.heap.cells[DELAY_LIST] == NIL else if_undefined(m, row)
        finally:
            self.turns.leave()

    def row(self, m: Machine) -> Any:
        root = m.choices.cells[CHOICE_SAVED]
        names = None
        values = []
        for position in self.shown:
            term = argument(m, root, position)
            if names is None and not is_constant(term):
                names = self.variable_names(m, root)
            values.append(convert(m, term, names, True))
        return tuple(values)

    def variable_names(self, m: Machine, root: Cell) -> Any:
        """A variable that is still free goes by the first name that the goal has for it."""
        names = VariableNames(self.names)
        for position in [*self.shown, *range(len(self.names))]:
            term = argument(m, root, position)
            if is_ref(term) and term not in names:
                names[term] = Var(self.names[position])
        return names

    def step(self) -> Flag:
        if self.m is None:
            return False
        if self.running:
            raise iso_error("permission_error", "resume", "query", "running")
        m: Machine = self.m
        session = self.session
        if not self.turns.running:
            session.between_steps()
        outer_deadline: float = session.deadline
        m.deadline = session.deadline = min(self.outer_deadline(), self.started + self.time_left)
        m.table_floor = session.tabling.depth()
        self.running = True
        self.turns.running.append(self)
        found: Flag = False
        try:
            for search in self.turns.running:  # `cancel` may have come before the deadline was set
                if search.cancelled:
                    raise OutOfTime
            found = self.run(m)
        except OutOfTime:
            pass
        else:
            return found
        finally:
            self.turns.running.pop()
            self.running = False
            session.deadline = outer_deadline
            self.time_left -= monotonic() - self.started
            if not found:
                session.program.tabling.discard(m.table_floor)
                self.close()
        # If an outer query's time is up, it is for that one to say so.
        raise OutOfTime if monotonic() > self.outer_deadline() else self.interruption()

    def outer_deadline(self) -> float:
        deadline: float = self.session.deadline
        if self.turns.running:  # `cancel` moves only the machine's
            deadline = min(deadline, self.turns.running[-1].m.deadline)
        return deadline

    def run(self, m: Machine) -> Flag:
        address: Index = FAIL if self.goal is None else m.start(self.goal, self.root)
        self.goal = None
        while True:
            original = None
            try:
                return run(m, m.program.tabling, address)
            except Restart:
                address = m.CP
                continue
            except Thrown as error:
                thrown = error.with_traceback(None)
            except PrologError as error:  # from a built-in that reads text or runs a query of its own
                original = error
                thrown = Thrown(to_cell(m, error.term))
            except MemoryError:
                thrown = out_of_memory()
            try:
                address = unwind(m, m.program.tabling, thrown)
            except (Error, MemoryError):
                raise iso_error("resource_error", "memory") from None
            if address == FAIL:
                raise uncaught(self.session, m, original or error_for(to_value(m, m.root())))

    def cancel(self) -> None:
        """From any thread. It takes no turn: it only moves deadlines, here and in the searches within."""
        self.cancelled = True
        running = self.turns.running[:]
        if self in running:
            for search in running[running.index(self) :]:
                if (m := search.m) is not None:
                    m.deadline = -inf

    def close(self) -> None:
        """Give up the remaining solutions, and run the cleanup handlers that were waiting for them."""
        with self.turns:
            if self.m is not None and not self.running:
                m, self.m = self.m, None
                abandon(self.session, m, self.time_to_clean_up())

    def drop(self) -> None:
        """Close without waiting for a turn."""
        if self.m is not None and not self.running:
            m, self.m = self.m, None
            self.turns.when_idle(partial(abandon, self.session, m, self.time_to_clean_up()))

    def time_to_clean_up(self) -> float:
        return GRACE if self.cancelled else max(GRACE, self.time_left)

    def __del__(self) -> None:
        self.drop()


def abandon(session: "Session", m: Machine, time_allowed: float) -> None:
    deadline = session.deadline
    try:
        session.deadline = min(deadline, monotonic() + time_allowed)
        session.abandon(m)
    except OutOfTime:
        pass  # a cleanup handler must not keep a query going beyond its time limit
    finally:
        session.deadline = deadline
        session.program.machines.discard(m)
        while m.iterators:  # they refer to the machine, so it would otherwise outlive its query
            m.iterators.pop()
