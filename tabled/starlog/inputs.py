"""Input tuples, from text or from Python values, taken as evaluation reaches them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sized
from typing import Any, TypeAlias

from tabled.errors import PrologError
from tabled.starlog.conversion import from_value
from tabled.starlog.errors import placed, starlog_error
from tabled.starlog.files import read_lines
from tabled.starlog.goals import variables_of
from tabled.starlog.notation import atom_text
from tabled.starlog.ordering import Key, Ordering
from tabled.starlog.parser import parse
from tabled.starlog.patterns import Pattern
from tabled.starlog.rules import normalise
from tabled.starlog.tuples import Tuple, fact_of
from tabled.terms import Term

Input: TypeAlias = str | os.PathLike[str] | Iterable[str | Term | Tuple | tuple[object, ...]]
Event: TypeAlias = tuple[Key, str, tuple[Pattern, ...]]  # A tuple's key, name and arguments.
_Entry: TypeAlias = tuple[str, tuple[Pattern, ...]]

# Most lines are a name and some integers and names, which need no parser.
_SIMPLE_ARGUMENT = r" *(?:-?[0-9]{1,99}|[a-z]\w*) *"
_SIMPLE_LINE = re.compile(rf"([a-z]\w*)\(({_SIMPLE_ARGUMENT}(?:,{_SIMPLE_ARGUMENT})*)\)\.?\s*", re.ASCII)


class Feed:
    """The input, one tuple ahead of the evaluator. `time` is the era and time of that tuple."""

    def __init__(self, source: Input, ordering: Ordering) -> None:
        if isinstance(source, str | os.PathLike):
            self.may_block = not os.path.isfile(source)
            self._events = _events(read_lines(source), os.fspath(source), ordering)
        else:
            self.may_block = not isinstance(source, Sized)
            self._events = _events(source, str(getattr(source, "name", "<input>")), ordering)
        self._next = next(self._events, None)
        self.time: Key | None = self._next and self._next[0][:2]

    def take(self) -> Event:
        event = self._next
        assert event is not None
        self._next = following = next(self._events, None)
        self.time = following and following[0][:2]
        return event


def _events(items: Iterable[object], file: str, ordering: Ordering) -> Iterator[Event]:
    latest: Key = ()
    for line, item in enumerate(items, 1):
        try:
            for name, args in _from_text(item, file, line) if isinstance(item, str) else [_from_python(item)]:
                key = ordering.ground_key(name, args)
                if key < latest:
                    raise starlog_error(f"input must be in time order, and {atom_text(name, args)} goes back")
                latest = key[:2]
                yield key, name, args
        except (PrologError, RecursionError) as error:
            raise placed(error, f"{file}:{line}") from None


def _from_python(item: object) -> _Entry:
    if isinstance(item, tuple) and item and isinstance(item[0], str):
        return item[0], _arguments(item[1:])
    if isinstance(item, Term):
        return item.name, _arguments(item.args)
    if isinstance(item, Tuple) and not variables_of(fact_of(item).atom) and not item.constraints:
        return item.name, fact_of(item).atom.args
    raise starlog_error(f"expected a line of text, a Term or (name, time, ...), found {item!r}")


def _arguments(values: tuple[Any, ...]) -> tuple[Pattern, ...]:
    for value in values:
        if type(value) is not int and type(value) is not str:
            return tuple(map(from_value, values))
    return values


def _from_text(text: str, file: str, line: int) -> list[_Entry]:
    if simple := _SIMPLE_LINE.fullmatch(text):
        words = simple[2].replace(" ", "").split(",")
        return [(simple[1], tuple([word if word[0].isalpha() else int(word) for word in words]))]
    entries = []
    for clause in parse(text.rstrip("\r\n"), file, line, needs_full_stop=False):
        rules = [] if clause.head is None else list(normalise(clause.head, clause.body))
        if len(rules) != 1 or rules[0][1] or variables_of(rules[0][0]):
            raise starlog_error("input is ground tuples: no variables, rules or directives")
        entries.append((rules[0][0].name, rules[0][0].args))
    return entries
