"""Reading a program and running it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Literal

from tabled.starlog.compiler import is_ground
from tabled.starlog.constrained import ConstrainedInterpreter
from tabled.starlog.conversion import to_number
from tabled.starlog.definition import Definition, define
from tabled.starlog.errors import starlog_error
from tabled.starlog.goals import Predicate
from tabled.starlog.ground import Ev, Pi
from tabled.starlog.inputs import Feed, Input
from tabled.starlog.tuples import Tuple
from tabled.syntax.source import read_source

_SELECTIONS: dict[str, type[Ev | Pi]] = {"ev": Ev, "pi": Pi}


class Program:
    """A Starlog program. It can be run any number of times, and runs share nothing."""

    def __init__(self, text: str, *, file: str = "<text>") -> None:
        """`file` is the name that error messages use."""
        self._definition = define(text, file)

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Program:
        return cls(read_source(path), file=os.fspath(path))

    def run(
        self,
        *,
        until: float | Fraction | None = None,
        input: Input = (),
        show: str | Iterable[str] | None = None,
        selection: Literal["ev", "pi"] = "ev",
        collect: bool = True,
    ) -> Iterator[Tuple]:
        """The tuples of the model, lazily and in order.

        `until` is the last time wanted. `input` is the path of a file of tuples, or an iterable of
        them, in time order: each a line of text, a `Term` or a tuple `(name, time, ...)`. `show`
        picks predicates by "name" or "name/arity". `selection` and `collect` (garbage) affect
        only how the model is computed.
        """
        return evaluate(self._definition, until, input, show, selection, collect)


def evaluate(
    definition: Definition,
    until: float | Fraction | None,
    input: Input,
    show: str | Iterable[str] | None,
    selection: str,
    collect: bool,
) -> Iterator[Tuple]:
    if selection not in _SELECTIONS:
        raise ValueError(f'selection is "ev" or "pi", not {selection!r}')
    limit = None if until in (None, float("inf")) else to_number(until)
    if limit is None and until not in (None, float("inf")):
        raise ValueError(f"until is a number, not {until!r}")
    kind = _SELECTIONS[selection] if is_ground(definition) else ConstrainedInterpreter
    interpreter = kind(definition, _shown(definition, show), limit, collect)
    return interpreter.run(Feed(input, definition.ordering))


def _shown(definition: Definition, show: str | Iterable[str] | None) -> set[Predicate]:
    if show is None:
        return set(definition.predicates)
    shown = set()
    for name in [show] if isinstance(show, str) else show:
        if not (named := {p for p in definition.predicates if name in (p.name, str(p))}):
            known = ", ".join(map(str, definition.predicates)) or "none"
            raise starlog_error(f"there is no predicate {name} to show (the program has {known})")
        shown |= named
    return shown
