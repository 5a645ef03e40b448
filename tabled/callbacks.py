"""Python functions as predicates."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tabled.conversion import to_cell, to_python
from tabled.exceptions import call_python
from wam.cells import USER, Cell, is_ref
from wam.errors import indicator, instantiation_error, permission_error
from wam.machine import Machine
from wam.procedures import Deterministic, Nondeterministic
from wam.terms import fresh_variable
from wam.unify import unify

if TYPE_CHECKING:
    from tabled.session import Session

_END = object()


class Callbacks(dict[tuple[str, int], "Callback"]):
    """An engine's registered predicates, by name and arity."""


@frozen
class Callback:
    """A predicate whose first `inputs` arguments go to a function, which supplies the other `outputs`."""

    name: str
    inputs: int
    outputs: int
    function: Callable[..., Any]

    def install(self, session: "Session") -> None:
        program = session.program
        arity = self.inputs + self.outputs
        key = program.key(self.name, arity)
        predicate = program.definition(USER, key)
        if predicate.selection is not None or program.is_protected(predicate):
            reason = "it is built in" if predicate.selection is None else "it is defined in Prolog"
            raise permission_error("modify", "static_procedure", indicator(key), reason)
        session.abolish_all_tables()
        if is_kind(self.function, inspect.isgeneratorfunction):
            predicate.procedure = Nondeterministic(key, self.solutions)
        else:
            predicate.procedure = Deterministic(key, self.solution)
        program.unlink(key)
        session.state(Callbacks)[self.name, arity] = self

    def solution(self, m: Machine, *arguments: Cell) -> bool:
        results = call_python(m, self.apply, m, self.given(m, arguments))
        return results is not None and all(map(unify, [m] * self.outputs, arguments[self.inputs :], results))

    def apply(self, m: Machine, values: list[object]) -> list[Cell] | None:
        result = self.function(*values)
        if inspect.isgenerator(result):
            raise TypeError(f"{self.name} returned a generator: for several solutions, use `yield from`")
        return self.cells(m, result) if self.outputs or result else None

    def solutions(self, m: Machine, *arguments: Cell) -> Iterator[Sequence[Cell]]:
        results = call_python(m, self.function, *self.given(m, arguments))
        while (result := call_python(m, next, results, _END)) is not _END:
            yield [fresh_variable(m) for _ in range(self.inputs)] + call_python(m, self.cells, m, result)

    def given(self, m: Machine, arguments: Sequence[Cell]) -> list[object]:
        if any(map(is_ref, arguments[: self.inputs])):
            raise instantiation_error()
        return [to_python(m, argument) for argument in arguments[: self.inputs]]

    def cells(self, m: Machine, result: object) -> list[Cell]:
        if self.outputs < 2:
            return [to_cell(m, result)] if self.outputs else []
        if not isinstance(result, tuple | list) or len(result) != self.outputs:
            raise TypeError(f"{self.name} must give a tuple of {self.outputs} values, not {result!r:.200}")
        variables: dict[str, Cell] = {}
        return [to_cell(m, value, variables) for value in result]


def is_kind(function: Callable[..., Any], test: Callable[[object], bool]) -> bool:
    """Apply one of `inspect`'s tests to a function, to what it wraps, and to a callable object's method."""
    return any(map(test, (function, inspect.unwrap(function), type(function).__call__)))
