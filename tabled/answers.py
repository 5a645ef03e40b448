"""What a query gives to Python: its answers and their truth."""

import enum
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

from tabled.display import html_table
from tabled.extras import optional_module
from tabled.residual import residual_program
from tabled.search import Search
from tabled.terms import Term, with_objects
from tabled.turns import Turns
from wam.machine import Machine

if TYPE_CHECKING:
    import pandas

    from tabled.session import Session

SHOWN_ANSWERS = 20  # of a query, in a notebook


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

    def _repr_html_(self) -> str:
        return _table(list(self), [self])

    def __reduce__(self) -> tuple[type["Answer"], tuple[object, ...]]:
        return Answer, (self._values, None if self._residual is None else partial(tuple, self.residual))


class Residual:
    """The residual program of one answer, which is written out only if somebody asks for it."""

    def __init__(self, session: "Session", atoms: list[int]) -> None:
        self.session = session
        self.atoms = atoms
        session.tabling.answers.conditions.holders.add(self)

    def __call__(self) -> tuple[Term, ...]:
        with self.session.state(Turns):
            return tuple(map(with_objects, residual_program(self.session, self.atoms)))


class Query(Iterator[Answer]):
    """A goal's answers, each computed when it is asked for. Its memory goes when it ends or is dropped."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._names = tuple(search.names[position] for position in search.shown)
        self._undefined = partial(_undefined_answer, search.session, self._names)
        self._ahead: deque[Answer | Exception] = deque()  # found for display, and not yet handed out

    @property
    def variables(self) -> tuple[str, ...]:
        """The names in each answer, in order of their first appearance in the goal."""
        return self._names

    def __next__(self) -> Answer:
        answer = self._ahead.popleft() if self._ahead else self._find()
        if not isinstance(answer, Answer):
            raise answer or StopIteration
        return answer

    def _find(self) -> Answer | None:
        found: tuple[Any, ...] | Answer | None = self._search.next_row(self._undefined)
        return Answer(dict(zip(self._names, found, strict=True))) if isinstance(found, tuple) else found

    def rows(self, *, truth: bool = False) -> Iterator[tuple[Any, ...]]:
        """The remaining answers as plain tuples, lazily, in the order of `variables`.

        With `truth`, each ends in its Truth. Without, an undefined answer raises ValueError, since it
        would pass for a true one.
        """
        if truth:
            return ((*answer.values(), answer.truth) for answer in self)
        if self._ahead:
            return map(_true_row, self)
        undefined = self._undefined
        next_row = partial(self._search.next_row, lambda m, row: _true_row(undefined(m, row)))
        return iter(next_row, None)  # with no Python code between two rows

    def to_pandas(self, *, truth: bool = False) -> "pandas.DataFrame":
        """The remaining `rows` as a data frame, with a column for each variable."""
        columns = [*self._names, "truth"] if truth else list(self._names)
        frame: pandas.DataFrame = optional_module("pandas").DataFrame(
            list(self.rows(truth=truth)), columns=columns
        )
        return frame

    def cancel(self) -> None:
        """From any thread, make the search for the next answer end in CancelledError."""
        self._search.cancel()

    def close(self) -> None:
        """Give up the remaining answers."""
        self._ahead.clear()
        self._search.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def _repr_html_(self) -> str:
        try:
            while len(self._ahead) <= SHOWN_ANSWERS and (answer := self._find()) is not None:
                self._ahead.append(answer)
        except Exception as error:
            self._ahead.append(error)  # or else the answers before it would later pass for all
            raise
        answers = [answer for answer in self._ahead if isinstance(answer, Answer)]
        table = _table(list(self._names), answers[:SHOWN_ANSWERS])
        return table + "<p>and more</p>" * (len(self._ahead) > SHOWN_ANSWERS)


def _undefined_answer(session: "Session", names: tuple[str, ...], m: Machine, row: tuple[Any, ...]) -> Answer:
    atoms = [atom for atom, _, _ in session.tabling.answers.conditions.delayed(m) or ()]
    return Answer(dict(zip(names, row, strict=True)), Residual(session, atoms))


def _true_row(answer: Answer) -> tuple[Any, ...]:
    if answer.truth is not Truth.TRUE:
        raise ValueError(f"{answer!r} is not known to be true: pass truth=True to get each row's truth")
    return tuple(answer.values())


def _table(names: list[str], answers: list[Answer]) -> str:
    if not answers:
        return "<p>false</p>"
    if names and all(answer.truth is Truth.TRUE for answer in answers):
        return html_table(names, [list(answer.values()) for answer in answers])
    return html_table([*names, "truth"], [[*answer.values(), answer.truth.value] for answer in answers])
