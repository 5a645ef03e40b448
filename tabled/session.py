"""Everything that one engine owns. Built-ins reach it as `m.host`."""

import math
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

from tabled.builtins.registry import SystemLibrary
from tabled.conversion import to_value
from tabled.errors import error_for, iso_error
from tabled.facts import Batch
from tabled.loader import Sources
from tabled.search import Search
from tabled.slg.scheduler import SLG
from tabled.sltnf.iteration import SLTNF
from tabled.syntax.operators import Operators
from tabled.tables.evaluator import Evaluator
from tabled.terms import Term, Value, Var
from wam.cells import USER
from wam.errors import Sketch, Thrown, permission_error
from wam.machine import Machine
from wam.program import Program
from wam.vector import Budget

State = TypeVar("State")

STRATEGIES: dict[str, type[Evaluator]] = {"slg": SLG, "sltnf": SLTNF}


def default_memory_limit() -> int:
    """Half of the machine's memory, and at most 4 GiB, so that a runaway program stops promptly."""
    try:
        return min(4 << 30, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2)
    except (AttributeError, ValueError):
        return 4 << 30


class Session:
    def __init__(self, strategy: str, memory_limit: int, sandbox: bool) -> None:
        budget = Budget(memory_limit)
        self.tabling = STRATEGIES[strategy](budget)
        self.program = Program(budget, self.tabling, SystemLibrary(sandbox))
        self.operators = Operators()
        self.flags: dict[str, Value] = {"double_quotes": "codes"}
        self.sources = Sources()
        self.sandbox = sandbox
        self.states: dict[type, object] = {}
        self.deadline = math.inf  # that of the innermost running query

    def state(self, kind: type[State]) -> State:
        """This engine's one instance of a class, made on first use: where a built-in keeps its data."""
        if kind not in self.states:
            self.states[kind] = kind()
        return cast(State, self.states[kind])

    def machine(self) -> Machine:
        return Machine(self.program, self)

    def once(self, goal: Value) -> bool:
        search = Search(self, goal)
        try:
            return search.advance()
        finally:
            search.close()

    def require_no_evaluation(self, action: str) -> None:
        if self.tabling.depth():
            raise permission_error(action, "tables", "incomplete", "a tabled goal is still running")

    def abolish_all_tables(self) -> None:
        self.require_no_evaluation("abolish")
        self.tabling.answers.abolish_all(self.program.machines)

    def add_facts(self, name: str, rows: Iterable[Iterable[object]]) -> None:
        batch = Batch(self.machine(), rows)
        if batch.count:
            self.abolish_all_tables()
            predicate = self.program.definition(USER, self.program.key(name, batch.arity))
            if not predicate.defined:
                self.program.make_dynamic(predicate)
            batch.add_to(self.program.declare(predicate).clauses)

    def warn(self, message: str) -> None:
        import logging  # slow to import, and seldom needed

        logging.getLogger("tabled").warning("Warning: %s", message)

    def sketch_value(self, m: Machine | None, sketch: Sketch) -> Value:
        if sketch is None:
            return Var("_")
        if isinstance(sketch, int):
            return to_value(m or self.machine(), sketch)
        if isinstance(sketch, str):
            return sketch
        return Term(str(sketch[0]), [self.sketch_value(m, part) for part in sketch[1:]])

    @contextmanager
    def errors_in_python(self, m: Machine | None = None) -> Iterator[None]:
        """Outside a search, turn a ball into a PrologError. Give `m` if the ball may hold its terms."""
        try:
            yield
        except Thrown as thrown:
            raise error_for(self.sketch_value(m, thrown.ball())) from None
        except MemoryError:
            raise iso_error("resource_error", "memory") from None
