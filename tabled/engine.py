"""The Python interface."""

import os
from collections.abc import Iterable
from typing import Literal

from tabled.answers import Answer, Query, Truth
from tabled.loader import consult_file, consult_text
from tabled.search import Search
from tabled.session import STRATEGIES, Session, default_memory_limit
from tabled.syntax.parser import read_term

StrPath = str | os.PathLike[str]
SMALLEST_MEMORY_LIMIT = 1 << 20


class Engine:
    """A program and its tables. Engines share nothing.

    `strategy` is how tables are evaluated. `memory_limit` is in bytes, and defaults to 4 GiB or half
    of the machine's memory, whichever is less. In a `sandbox`, Prolog code cannot reach files or the
    process.
    """

    def __init__(
        self,
        *,
        strategy: Literal["slg", "sltnf"] = "slg",
        tabling: Literal["variant", "subsumptive"] = "variant",
        memory_limit: int | None = None,
        sandbox: bool = False,
    ) -> None:
        if strategy not in STRATEGIES:
            raise ValueError(f"strategy must be 'slg' or 'sltnf', not {strategy!r}")
        if tabling not in ("variant", "subsumptive"):
            raise ValueError(f"tabling must be 'variant' or 'subsumptive', not {tabling!r}")
        if memory_limit is None:
            memory_limit = default_memory_limit()
        if not memory_limit >= SMALLEST_MEMORY_LIMIT:
            raise ValueError(f"memory_limit is in bytes, and must be at least {SMALLEST_MEMORY_LIMIT:,}")
        self._session = Session(strategy, int(min(memory_limit, 1 << 60)), sandbox)
        self._session.tabling_default = tabling

    def consult(self, file: StrPath) -> None:
        """Load a file, in place of whatever it gave before. ".P" or ".pl" may be left off.

        A faulty clause does not stop the rest from loading. The first error is raised at the end,
        with the others as its notes.
        """
        with self._session.errors_in_python():
            consult_file(self._session, os.fspath(file))

    def consult_text(self, text: str) -> None:
        """Load Prolog text, in addition to what is there."""
        with self._session.errors_in_python():
            consult_text(self._session, text)

    def add_facts(self, name: str, rows: Iterable[Iterable[object]]) -> None:
        """Add the fact `name(*row)` for each row. If any row is bad, none is added."""
        if not isinstance(name, str):
            raise TypeError(f"a predicate's name is a str, not {type(name).__name__}")
        with self._session.errors_in_python():
            self._session.add_facts(name, rows)

    def solve(self, goal: str, /, *, timeout: float | None = None, **bindings: object) -> Query:
        """The answers to a goal, lazily. Keywords such as `X="a"` bind its variables, as data.

        `timeout` limits the seconds spent finding answers, over all of them.
        """
        if not isinstance(goal, str):
            raise TypeError(f"a goal is Prolog text, not {type(goal).__name__}")
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"timeout is in seconds, and cannot be {timeout!r}")
        read = read_term(goal, self._session.operators, self._session.flags, file="<query>")
        for name in bindings.keys() - {variable.name for variable in read.variables}:
            problem = "an option" if name[:1].islower() else "a variable of the goal"
            raise TypeError(f"{name} is not {problem}")
        return Query(Search(self._session, read.term, bindings, timeout))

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
    for file in [files] if isinstance(files, str | os.PathLike) else files:
        engine.consult(file)
    if program is not None:
        engine.consult_text(program)
    return engine.solve(goal, timeout=timeout, **bindings)
