"""What a query gives to Python: its answers and their truth."""

import enum
import itertools
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import TracebackType
from typing import Any, Self

from tabled.conversion import to_value
from tabled.residual import residual_program
from tabled.search import Search
from tabled.terms import Term, Var
from wam.cells import NIL, Cell, is_ref
from wam.layout import DELAY_LIST
from wam.terms import arguments


class Truth(enum.Enum):
    """A value of the well-founded semantics. UNDEFINED is neither true nor false, so `bool` refuses it."""

    FALSE = "false"
    UNDEFINED = "undefined"
    TRUE = "true"

    def __bool__(self) -> bool:
        if self is Truth.UNDEFINED:
            raise ValueError("an undefined result is neither true nor false: compare it with Truth.TRUE")
        return self is Truth.TRUE


class Answer(Mapping[str, Any]):
    """One solution: the values of the goal's variables. It is truthy even when there are none."""

    __slots__ = ("_residual", "_values")

    def __init__(
        self, values: dict[str, Any], residual: Callable[[], tuple[Term, ...]] | None = None
    ) -> None:
        self._values = values
        self._residual = residual

    @property
    def truth(self) -> Truth:
        """TRUE or UNDEFINED."""
        return Truth.TRUE if self._residual is None else Truth.UNDEFINED

    @property
    def residual(self) -> tuple[Term, ...]:
        """The clauses that leave an undefined answer undefined. A true answer has none."""
        return () if self._residual is None else self._residual()

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"Answer({self._values!r}{'' if self._residual is None else ', undefined'})"

    def __reduce__(self) -> tuple[type["Answer"], tuple[object, ...]]:
        return Answer, (self._values, None if self._residual is None else partial(tuple, self.residual))


class Query(Iterator[Answer]):
    """A goal's answers, each computed when it is asked for. Its memory goes when it ends or is dropped."""

    def __init__(self, search: Search) -> None:
        self._search = search

    def __next__(self) -> Answer:
        search = self._search
        if not search.advance():
            raise StopIteration
        with search.session.errors_in_python():
            return _current_answer(search)

    def close(self) -> None:
        """Give up the remaining answers."""
        self._search.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()


def _current_answer(search: Search) -> Answer:
    m = search.m
    assert m is not None
    terms = dict(zip(search.names, arguments(m, m.root()), strict=True))
    shown = {name: term for name, term in terms.items() if not name.startswith("_")}
    # A variable that is still free goes by the first name that the goal has for it.
    free = {term: Var(name) for name, term in reversed([*shown.items(), *terms.items()]) if is_ref(term)}
    fresh = (Var(name) for number in itertools.count(1) if (name := f"_G{number}") not in terms)

    def name_variable(variable: Cell) -> Var:
        if variable not in free:
            free[variable] = next(fresh)
        return free[variable]

    values = {name: to_value(m, term, name_variable) for name, term in shown.items()}
    if m.heap[DELAY_LIST] == NIL:
        return Answer(values)
    atoms = [atom for atom, _, _ in search.session.tabling.answers.conditions.delayed(m) or ()]
    return Answer(values, partial(residual_program, search.session, atoms))
