"""The Python interface."""

import inspect
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from tabled import facts
from tabled.answers import Answer, Query, Truth
from tabled.callbacks import Callback, is_kind
from tabled.errors import iso_error
from tabled.explanation.proofs import Proof
from tabled.explanation.tables import DependencyGraph, TableInfo, list_tables
from tabled.loader import consult_file, consult_text
from tabled.search import Search
from tabled.session import STRATEGIES, Session, default_memory_limit
from tabled.stable import stable_models
from tabled.syntax.parser import read_term
from tabled.terms import Term, Value, Var
from tabled.turns import Turns
from wam.errors import OutOfTime

if TYPE_CHECKING:
    from concurrent.futures import Executor

StrPath = str | os.PathLike[str]
Function = TypeVar("Function", bound=Callable[..., Any])
SMALLEST_MEMORY_LIMIT = 1 << 20


class Engine:
    """A program and its tables. Engines share nothing, and each may be used from any thread.

    `strategy` is how tables are evaluated, and `tabling` is what a plain `:- table` declares.
    `memory_limit` is in bytes, and defaults to 2 GiB or half of the machine's memory, whichever is less.
    In a `sandbox`, Prolog code cannot reach files, the process or Python.
    """

    def __init__(
        self,
        *,
        strategy: Literal["slg", "sltnf"] = "slg",
        tabling: Literal["variant", "subsumptive"] = "variant",
        memory_limit: int | None = None,
        sandbox: bool = False,
    ) -> None:
        if strategy not in tuple(STRATEGIES):
            raise ValueError(f"strategy must be 'slg' or 'sltnf', not {strategy!r}")
        if tabling not in ("variant", "subsumptive"):
            raise ValueError(f"tabling must be 'variant' or 'subsumptive', not {tabling!r}")
        if memory_limit is None:
            memory_limit = default_memory_limit()
        _require_number(memory_limit, "memory_limit", "bytes", SMALLEST_MEMORY_LIMIT)
        self._session = Session(strategy, int(min(memory_limit, 1 << 60)), bool(sandbox))
        self._session.tabling_default = tabling
        self._turns = self._session.state(Turns)

    def consult(self, file: StrPath, *, timeout: float | None = None) -> None:
        """Load a file, in place of whatever it gave before. ".P" or ".pl" may be left off.

        A faulty clause does not stop the rest from loading. The first error is raised at the end,
        with the others as its notes. `timeout` limits the seconds that loading and directives take.
        """
        with self._entered(timeout) as session:
            consult_file(session, os.fsdecode(file))

    def consult_text(self, text: str, *, timeout: float | None = None) -> None:
        """Load Prolog text, in addition to what is there."""
        _require_text(text, "a program")
        with self._entered(timeout) as session:
            consult_text(session, text)

    def add_facts(self, name: str, rows: Iterable[Any]) -> None:
        """Add the fact `name(*row)` for each row. If any row is bad, none is added."""
        _require_text(name, "a predicate's name")
        with self._entered() as session:
            facts.add_facts(session, name, rows)

    def remove_facts(self, name: str, rows: Iterable[Any]) -> int:
        """Undo `add_facts`: for each row, remove one such fact if there is one. Return how many went."""
        _require_text(name, "a predicate's name")
        with self._entered() as session:
            return facts.remove_facts(session, name, rows)

    def predicate(self, name: str, *, inputs: int = 0, outputs: int = 0) -> Callable[[Function], Function]:
        """A decorator that defines `name(Inputs..., Outputs...)` by a Python function of the inputs.

        A generator has a solution for each yield, and a function has one. Several outputs are given as
        a tuple. A function with no outputs succeeds if its result is true.
        """
        _require_text(name, "a predicate's name")
        if not all(type(count) is int and count >= 0 for count in (inputs, outputs)):
            raise ValueError(f"inputs and outputs are numbers of arguments, not {inputs!r} and {outputs!r}")

        def register(function: Function) -> Function:
            if not callable(function):
                raise TypeError(f"a predicate needs a function, not {type(function).__name__}")
            if any(
                is_kind(function, test) for test in (inspect.iscoroutinefunction, inspect.isasyncgenfunction)
            ):
                raise TypeError("a predicate cannot be an async function")
            with self._entered() as session:
                Callback(name, inputs, outputs, function).install(session)
            return function

        return register

    def solve(self, goal: str, /, *, timeout: float | None = None, **bindings: object) -> Query:
        """The answers to a goal, lazily. Keywords such as `X="a"` bind its variables, as data.

        `timeout` limits the seconds spent finding answers, over all of them.
        """
        return Query(Search(self._session, self._read(goal, timeout, bindings), bindings, timeout))

    def once(self, goal: str, /, *, timeout: float | None = None, **bindings: object) -> Answer | None:
        """The first answer, or None."""
        with self.solve(goal, timeout=timeout, **bindings) as answers:
            return next(answers, None)

    def truth(self, goal: str, /, *, timeout: float | None = None, **bindings: object) -> Truth:
        """TRUE if some answer is true, or else UNDEFINED if there is any answer, or else FALSE."""
        truth = Truth.FALSE
        with self.solve(goal, timeout=timeout, **bindings) as answers:
            for answer in answers:
                if (truth := answer.truth) is Truth.TRUE:
                    break
        return truth

    def solve_many(
        self,
        goal: str,
        bindings: Iterable[Mapping[str, object]],
        *,
        executor: "Executor | None" = None,
        timeout: float | None = None,
    ) -> list[list[Answer]]:
        """All the answers for each mapping of variables to values, in order. `timeout` is for each.

        With an `executor`, its workers do the solving, each on its own copy of this engine.
        """
        from tabled import distribution  # slow to import, and seldom needed

        listed = list(bindings)
        for position, binding in enumerate(listed):
            if not isinstance(binding, Mapping) or not all(isinstance(name, str) for name in binding):
                raise TypeError(
                    f"bindings[{position}] must be a mapping such as {{'X': 1}}, not {binding!r:.80}"
                )
        if executor is not None and not hasattr(executor, "submit"):
            raise TypeError(f"executor is a concurrent.futures executor, not {type(executor).__name__}")
        self._read(goal, timeout, {name: None for binding in listed for name in binding})
        if executor is None or not listed:
            return distribution.solve_each(self, goal, listed, timeout)
        return distribution.solve_many(self, goal, [dict(binding) for binding in listed], timeout, executor)

    def stable_models(
        self, goal: str, /, *, timeout: float | None = None, **bindings: object
    ) -> Iterator[frozenset[Any]]:
        """The stable models of the goal's residual program, lazily. This needs clingo.

        Each is the set of the goal's instances, and of the undefined goals behind them, that it makes true.
        """
        term, instance = self._read(goal, timeout, bindings), Var("the goal")
        call = Term(",", (Term("=", (instance, term)), instance))
        return stable_models(Search(self._session, call, bindings, timeout))

    def explain(self, goal: str, /, *, timeout: float | None = None, **bindings: object) -> Proof | None:
        """The proof of the first true answer, or else of the first undefined one, or else None."""
        proof: Proof | None = self._inspect("$best_explanation", goal, timeout, bindings)
        return proof

    def tables(self, limit: int | None = None) -> list[TableInfo]:
        """The tables that there are now, the largest first: all of them, or at most `limit`."""
        _require_number(limit, "limit", "tables")
        with self._entered() as session:
            return list_tables(session, limit)

    def dependencies(
        self, goal: str, /, *, timeout: float | None = None, **bindings: object
    ) -> DependencyGraph:
        """The graph of the tabled calls that a goal leads to."""
        graph: DependencyGraph = self._inspect("$dependencies", goal, timeout, bindings)
        return graph

    def cancel(self) -> None:
        """From any thread, end the query that is at work now, if there is one, in CancelledError."""
        for search in self._turns.searches()[-1:]:
            search.cancel()

    def __getstate__(self) -> dict[str, Any]:
        from tabled.pickling.saving import Saver  # seldom needed

        with self._entered() as session:
            return Saver(session).save()

    def __setstate__(self, data: dict[str, Any]) -> None:
        from tabled.pickling.restoring import Restorer, require_known_format

        require_known_format(data)
        Engine.__init__(self, **data["options"])
        with self._entered() as session:
            Restorer(session).restore(data)

    @contextmanager
    def _entered(self, timeout: float | None = None) -> Iterator[Session]:
        _require_number(timeout, "timeout", "seconds")
        session = self._session
        with self._turns, session.errors_in_python():
            outer = session.deadline
            session.deadline = outer if timeout is None else min(outer, time.monotonic() + timeout)
            try:
                yield session
            except OutOfTime:
                if session.deadline == outer:
                    raise  # it is for the query that called back to say that its time is up
                raise iso_error("resource_error", "time") from None
            finally:
                session.deadline = outer

    def _inspect(self, name: str, goal: str, timeout: float | None, bindings: Mapping[str, object]) -> Any:
        """The Result of the library's name(Goal, Result), or None if that fails."""
        result = Var("the result")  # no goal's text has a variable of this name
        call = Term(":", ("system", Term(name, (self._read(goal, timeout, bindings), result))))
        with Query(Search(self._session, call, bindings, timeout)) as answers:
            return next((answer[result.name] for answer in answers), None)

    def _read(self, goal: str, timeout: float | None, bindings: Mapping[str, object]) -> Value:
        """Parse a goal, and check the keywords that came with it."""
        _require_text(goal, "a goal")
        _require_number(timeout, "timeout", "seconds")
        read = read_term(goal, self._session.operators, self._session.flags, file="<query>")
        for name in sorted(bindings.keys() - {variable.name for variable in read.variables}):
            problem = "an option" if name[:1].islower() else "a variable of the goal"
            raise TypeError(f"{name} is not {problem}")
        return read.term


def _require_number(value: Any, name: str, unit: str, least: int = 0) -> None:
    if value is None:
        return
    if not isinstance(value, Real):
        raise TypeError(f"{name} is a number of {unit}, not {type(value).__name__}")
    if value < least or value != value:  # or it is NaN
        raise ValueError(f"{name} is in {unit}, and must be at least {least:,}, not {value!r}")


def _require_text(value: object, what: str) -> None:
    if not isinstance(value, str):
        raise TypeError(f"{what} is a str, not {type(value).__name__}")


def solve(
    goal: str,
    /,
    *,
    program: str | None = None,
    files: Iterable[StrPath] = (),
    timeout: float | None = None,
    **bindings: object,
) -> Query:
    """`Engine.solve` on a new engine, which first consults the files and then the program text."""
    engine = Engine()
    for file in [files] if isinstance(files, str | bytes | os.PathLike) else files:
        engine.consult(file, timeout=timeout)
    if program is not None:
        engine.consult_text(program, timeout=timeout)
    return engine.solve(goal, timeout=timeout, **bindings)
