"""Running a goal on a machine of its own, one solution at a time."""

from collections.abc import Mapping
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING, Any

import cython

from tabled.conversion import VariableNames, to_value
from tabled.errors import PrologError, ResourceError, error_for, iso_error
from tabled.exceptions import uncaught
from tabled.terms import Term, Value, Var
from wam.catching import unwind
from wam.errors import Error, OutOfTime, Thrown, out_of_memory

if not cython.compiled:
    from tabled.conversion import convert, to_cell
    from tabled.turns import Turns
    from wam.access import argument
    from wam.cells import NIL, Cell, Flag, Index
    from wam.emulator import run
    from wam.layout import CHOICE_SAVED, DELAY_LIST, FAIL
    from wam.machine import Machine
    from wam.tabling import Tabling
    from wam.terms import new_compound, new_list
if TYPE_CHECKING:
    from tabled.session import Session

TIDYING_INTERVAL = 256  # solutions: to ask whether a collection is due takes longer than to read a fact
NEVER = float("inf")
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
        self.evaluator: Tabling = session.tabling
        self.outer: Search | None = None  # while it is running, the search that waits for it
        self.turns: Turns = session.state(Turns)
        self.time_left = NEVER if timeout is None else timeout
        self.running = self.cancelled = False
        self.steps: Index = 0
        self.free: VariableNames | None = None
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
        self.started = monotonic() if self.time_left < NEVER else 0.0
        if not self.turns.try_to_enter():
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
        self.free = None
        name_variable = self.name_variable
        values = self.shown[:]
        for i in range(len(values)):
            values[i] = convert(m, argument(m, root, values[i]), name_variable, True)
        return tuple(values)

    def name_variable(self, variable: Cell) -> Var:
        """In one solution, a variable that is still free goes by the first name that the goal has for it."""
        if self.free is None:
            m: Machine = cython.cast(Machine, self.m)
            self.free = VariableNames(self.names)
            for position in [*self.shown, *range(len(self.names))]:
                self.free.setdefault(argument(m, m.root(), position), Var(self.names[position]))
        return self.free(variable)

    def step(self) -> Flag:
        if self.m is None:
            return False
        if self.running:
            raise iso_error("permission_error", "resume", "query", "running")
        m: Machine = self.m
        session, turns = self.session, self.turns
        if self.steps % TIDYING_INTERVAL == 0 and turns.innermost is None:
            session.between_steps()
        self.steps += 1
        m.table_floor = self.evaluator.depth()
        deadline: float = session.deadline
        m.deadline = min(self.outer_deadline(deadline), self.started + self.time_left)
        is_sooner = m.deadline < deadline
        found: Flag = False
        self.running, self.outer, turns.innermost = True, turns.innermost, self
        try:
            if is_sooner:
                session.deadline = m.deadline
            if self.is_cancelled():  # perhaps before the deadline was set
                raise OutOfTime
            found = self.run(m)
        except OutOfTime:
            pass
        else:
            return found
        finally:
            self.running, self.outer, turns.innermost = False, None, self.outer
            if is_sooner:
                session.deadline = deadline
            if self.time_left < NEVER:
                self.time_left -= monotonic() - self.started
            if not found:
                self.evaluator.discard(m.table_floor)
                self.close()
        # If an outer query's time is up, it is for that one to say so.
        raise OutOfTime if monotonic() > self.outer_deadline(deadline) else self.interruption()

    def outer_deadline(self, deadline: float) -> float:
        outer = self.turns.innermost
        return -NEVER if outer is not None and outer.is_cancelled() else deadline

    def is_cancelled(self) -> Flag:
        """Whether this search has been cancelled, or one that waits for it."""
        search: Search | None = self
        while search is not None and not search.cancelled:
            search = search.outer
        return search is not None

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
        for search in self.turns.searches():
            if search.is_cancelled() and (m := search.m) is not None:
                m.deadline = -NEVER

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
