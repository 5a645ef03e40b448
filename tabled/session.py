"""Everything that one engine owns. Built-ins reach it as `m.host`."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeVar, cast

from tabled.builtins.registry import SystemLibrary
from tabled.conversion import to_value
from tabled.errors import PrologError, error_for, iso_error
from tabled.loader import Sources, autoload_goal
from tabled.search import Search
from tabled.slg.scheduler import SLG
from tabled.sltnf.iteration import SLTNF
from tabled.syntax.operators import Operators
from tabled.tables.abolition import abolish_all, mark, sweep_if_worthwhile
from tabled.tables.evaluator import Evaluator
from tabled.terms import Term, Value, Var
from wam.cells import Cell
from wam.cleanup import cut_guarded
from wam.constants import ConstantCollector
from wam.errors import Sketch, Thrown, permission_error
from wam.machine import Machine
from wam.marking import Marker
from wam.predicates import Predicate
from wam.program import Program
from wam.vector import Budget

State = TypeVar("State")

STRATEGIES: dict[str, type[Evaluator]] = {"slg": SLG, "sltnf": SLTNF}


def default_memory_limit() -> int:
    """Half of the machine's memory, and at most 2 GiB, so that a runaway program stops promptly."""
    try:
        return min(2 << 30, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2)
    except (AttributeError, ValueError):
        return 2 << 30


def _mark_host(evaluator: Evaluator, states: dict[type, object], program: Program, marker: Marker) -> None:
    """A state that holds cells gives them from `constants()`."""
    sweep_if_worthwhile(evaluator, program)
    mark(evaluator, marker)
    for state in states.values():
        for cell in getattr(state, "constants", list)():
            marker.mark(cell)


class Session:
    def __init__(self, strategy: str, memory_limit: int, sandbox: bool) -> None:
        budget = Budget(memory_limit)
        self.tabling = STRATEGIES[strategy](budget)
        self.tabling_default = "variant"
        self.states: dict[type, object] = {}
        library = SystemLibrary(self.tabling, sandbox)
        constants = ConstantCollector(partial(_mark_host, self.tabling, self.states))
        self.program = Program(budget, self.tabling, library, constants)
        self.program.instead_of_unknown = autoload_goal
        self.operators = Operators()
        self.flags: dict[str, Value] = {"double_quotes": "codes"}
        self.sources = Sources()
        self.sandbox = sandbox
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
        abolish_all(self.tabling, self.program)

    def facts_changed(self, predicate: Predicate) -> None:
        """Python has changed a predicate's clauses. Only an incremental one knows which tables care."""
        if not predicate.incremental:
            self.abolish_all_tables()

    def table_counts(self) -> tuple[int, int]:
        """How many tables and answers there are. Another thread may ask while a query runs."""
        return self.tabling.space.totals()

    def sweep_tables(self) -> None:
        sweep_if_worthwhile(self.tabling, self.program)

    def between_steps(self) -> None:
        """No query is running: a chance to reclaim what earlier ones have left."""
        if not self.program.running:
            self.sweep_tables()
            self.program.constants.collect_if_due(self.program, 0)

    def abandon(self, m: Machine) -> None:
        """A query is closed before its end: run the cleanups that it has pending."""
        if m.guards:
            cut_guarded(m, 0, True)

    def clean_up(self, m: Machine, goal: Cell, quietly: bool) -> None:
        """Run the cleanup goal of setup_call_cleanup/3 from the middle of an instruction."""
        try:
            self.once(to_value(m, goal))
        except (PrologError, Thrown):
            if not quietly:
                raise

    def note_unknown(self, m: Machine, name: Sketch) -> None:
        if self.flags.get("unknown") == "warning":
            self.warn(f"unknown procedure {self.sketch_value(m, name)}")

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
