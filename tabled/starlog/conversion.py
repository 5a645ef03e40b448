"""Between the evaluators' patterns and the values of `tabled.terms`."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias, TypeVar

from tabled.starlog.errors import starlog_error
from tabled.starlog.numerals import numeral, rational
from tabled.starlog.patterns import CONS, NIL, NUMBERS, Number, Pattern, Struct, Variable, exact, list_of
from tabled.syntax.operators import ARGUMENT_PRIORITY
from tabled.syntax.writer import write_term
from tabled.terms import Term, Value, Var, make_list

_Node = TypeVar("_Node")
_Result = TypeVar("_Result")

Leaf: TypeAlias = Callable[[Number | Variable], Value]


def fold(
    root: _Node,
    children: Callable[[_Node], Sequence[_Node]],
    combine: Callable[[_Node, list[_Result]], _Result],
) -> _Result:
    """Combine each node of a tree with the results of its children, without recursion."""
    stack: list[tuple[_Node, Sequence[_Node], list[_Result]]] = [(root, children(root), [])]
    while True:
        node, below, results = stack[-1]
        if len(results) < len(below):
            child = below[len(results)]
            stack.append((child, children(child), []))
            continue
        stack.pop()
        result = combine(node, results)
        if not stack:
            return result
        stack[-1][2].append(result)


def to_value(pattern: Pattern, leaf: Leaf) -> Value:
    """`pattern` as a Prolog term, with `leaf` converting its numbers and variables."""

    def combine(node: Pattern, parts: list[Value]) -> Value:
        if isinstance(node, Struct):
            return make_list(parts[:-1], parts[-1]) if _is_cons(node) else Term(node.name, parts)
        if isinstance(node, str):
            return [] if node == NIL else node
        return leaf(node)

    return fold(pattern, _parts, combine)


def _is_cons(struct: Struct) -> bool:
    return struct.name == CONS and len(struct.args) == 2


def _parts(pattern: Pattern) -> Sequence[Pattern]:
    """The arguments of a compound; for a list, its elements and then its tail."""
    if not isinstance(pattern, Struct):
        return ()
    if not _is_cons(pattern):
        return pattern.args
    items = []
    while isinstance(pattern, Struct) and _is_cons(pattern):
        item, pattern = pattern.args
        items.append(item)
    return [*items, pattern]


def as_prolog(leaf: Number | Variable) -> Value:
    """Prolog has no rationals, so a fraction becomes the nearest float."""
    if isinstance(leaf, Variable):
        return Var(leaf.name)
    if leaf.denominator == 1:
        return leaf.numerator
    try:
        return float(leaf)
    except OverflowError:
        raise starlog_error("a fraction in the model is too large for a float") from None


def as_text(leaf: Number | Variable) -> Value:
    """The writer prints a variable's name as it stands, which is how an exact numeral gets through."""
    return Var(leaf.name if isinstance(leaf, Variable) else numeral(leaf))


def written(pattern: Pattern, *, quoted: bool = True) -> str:
    if isinstance(pattern, str):
        return _quoted_name(pattern) if quoted else pattern
    if isinstance(pattern, NUMBERS):
        return numeral(pattern)
    return write_term(to_value(pattern, as_text), quoted=quoted, priority=ARGUMENT_PRIORITY)


@lru_cache(maxsize=1024)
def _quoted_name(name: str) -> str:
    return write_term(name, quoted=True)


def to_number(value: object) -> Number | None:
    """The exact number for a Python one, reading a float as it prints. None for anything else."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        return exact(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return exact(Fraction(value)) if value.is_finite() else None
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return rational(repr(float(value)))
    return None


def from_value(value: object) -> Pattern:
    """The ground pattern for a Python value."""
    if type(value) is int or type(value) is str:
        return value
    return fold(value, _elements, _ground_pattern)


def _elements(value: object) -> Sequence[object]:
    if isinstance(value, Term):
        return value.args
    return value if isinstance(value, list) else ()


def _ground_pattern(value: object, parts: list[Pattern]) -> Pattern:
    if isinstance(value, Term):
        return Struct(value.name, tuple(parts)) if parts else value.name
    if isinstance(value, list):
        return list_of(parts)
    if isinstance(value, str):
        return str.__str__(value)
    if (number := to_number(value)) is None:
        raise starlog_error(f"{value!r} is not a finite number, a str, a list or a ground Term")
    return number
