"""Terms as the evaluators hold them: exact numbers, atoms, variables and hashed structures.

They differ from `tabled.terms` where evaluation needs it. Numbers are rational, every term is
hashable in constant time, and a variable is its own identity, so renaming apart needs no names.
A program can grow terms of any depth, so nothing here recurses.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

Number: TypeAlias = int | Fraction
Pattern: TypeAlias = "Number | str | Variable | Struct"
Bindings: TypeAlias = "Mapping[Variable, Pattern]"

NUMBERS = (int, Fraction)
NIL = "[]"
CONS = "."

_serials = itertools.count()


class Variable:
    """A logic variable. Its name is only for show; variables are ordered by age."""

    __slots__ = ("name", "serial")

    def __init__(self, name: str = "_") -> None:
        self.name = name
        self.serial = next(_serials)

    def __lt__(self, other: Variable) -> bool:
        return self.serial < other.serial

    def __repr__(self) -> str:
        return f"{self.name}_{self.serial}"


class Struct:
    """A compound term. A list is a chain of `CONS` cells."""

    __slots__ = ("_hash", "args", "ground", "name")

    def __init__(self, name: str, args: tuple[Pattern, ...]) -> None:
        self.name = name
        self.args = args
        self.ground: bool = all(map(is_ground, args))
        self._hash = hash((name, args))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        pairs: list[tuple[object, object]] = [(self, other)]
        while pairs:
            left, right = pairs.pop()
            if left is right:
                continue
            if not isinstance(left, Struct):
                if isinstance(right, Struct) or left != right:
                    return False
            elif isinstance(right, Struct) and left._hash == right._hash and left.is_like(right):
                pairs += zip(left.args, right.args, strict=True)
            else:
                return False
        return True

    def is_like(self, other: Struct) -> bool:
        """Whether the two have the same name and arity."""
        return self.name == other.name and len(self.args) == len(other.args)


def list_of(items: list[Pattern], tail: Pattern = NIL) -> Pattern:
    for item in reversed(items):
        tail = Struct(CONS, (item, tail))
    return tail


def is_ground(pattern: Pattern) -> bool:
    return pattern.ground if isinstance(pattern, Struct) else not isinstance(pattern, Variable)


def exact(number: Number) -> Number:
    """`number`, as an int if it is whole."""
    return number.numerator if number.denominator == 1 else number


def divide(dividend: Number, divisor: Number) -> Number:
    quotient, remainder = divmod(dividend, divisor)
    return Fraction(dividend, divisor) if remainder else quotient


def occurrences(patterns: Iterable[Pattern]) -> list[Variable]:
    """Every occurrence of a variable, left to right."""
    found = []
    pending = list(patterns)[::-1]
    while pending:
        pattern = pending.pop()
        if isinstance(pattern, Variable):
            found.append(pattern)
        elif isinstance(pattern, Struct) and not pattern.ground:
            pending += reversed(pattern.args)
    return found


def renaming(variables: Iterable[Variable]) -> dict[Variable, Variable]:
    """A new variable for each of `variables`, of the same relative age."""
    return {variable: Variable(variable.name) for variable in sorted(set(variables))}


def substitute(pattern: Pattern, bindings: Bindings) -> Pattern:
    """`pattern` with each bound variable replaced, once: the values are not searched in turn."""
    if isinstance(pattern, Variable):
        return bindings.get(pattern, pattern)
    if not isinstance(pattern, Struct) or pattern.ground:
        return pattern
    stack: list[tuple[Struct, list[Pattern]]] = [(pattern, [])]
    while True:
        struct, done = stack[-1]
        if len(done) == len(struct.args):
            stack.pop()
            rebuilt = Struct(struct.name, tuple(done))
            if not stack:
                return rebuilt
            stack[-1][1].append(rebuilt)
        elif isinstance(argument := struct.args[len(done)], Struct) and not argument.ground:
            stack.append((argument, []))
        else:
            done.append(substitute(argument, bindings))
