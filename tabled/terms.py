"""Prolog terms as Python values.

An atom is a `str`, a number an `int` or a `float`, and a proper list a `list`. Every other compound
is a `Term`, so a partial list is a chain of `Term(".", (head, tail))`. The atom "[]" is the empty list.
In a term that the host gives or gets, any other Python object is an opaque constant.

Terms may be a million deep, so nothing here recurses.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from numbers import Integral, Rational, Real
from typing import Any, NamedTuple, TypeAlias

import attrs

from tabled.opaque import Opaque

Value: TypeAlias = "str | int | float | list[Value] | Term | Var"


@attrs.frozen(repr=False)
class Var:
    """A variable, identified by its name. To Prolog, every occurrence of `Var("_")` is a new one."""

    name: str

    def __repr__(self) -> str:
        return f"Var({self.name!r})"

    def __str__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[type[Var], tuple[str]]:
        return Var, (self.name,)  # Stored pickles must not depend on how attrs saves its classes.


@attrs.frozen(init=False, eq=False, repr=False)
class Term:
    """A compound term. Equality is Prolog's `==`, which tells 1 from 1.0."""

    name: str
    args: tuple[Value, ...]

    def __init__(self, name: str, args: Iterable[Value]) -> None:
        if type(args) is not tuple:
            if isinstance(args, str):
                raise TypeError(f"the arguments of a Term are a sequence: write ({args!r},), not {args!r}")
            args = tuple(args)
        _set_name(self, name)
        _set_args(self, args)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return self is other or all(a == b for a, b in zip_longest(_symbols(self), _symbols(other)))

    def __hash__(self) -> int:
        return hash(tuple(_symbols(self)))

    def __str__(self) -> str:
        from tabled.syntax.writer import write_term  # The writer imports this module.

        is_plain = all(type(part) in _PLAIN for part in subterms(self))
        plain = self if is_plain else _with_leaves(self, plain_constant)
        return write_term(plain, quoted=True, numbervars=True)

    def __repr__(self) -> str:
        return "".join(_repr_pieces(self))

    def __reduce__(self) -> tuple[Callable[..., Value], tuple[object, ...]]:
        # pickle and copy recurse, so they are given a flat list. Stored pickles name `_unflatten`.
        return _unflatten, ([_shape(term) for term in subterms(self)],)


# The slots' own setters are the quickest way into a frozen class, and a reader builds millions of terms.
_set_name = vars(Term)["name"].__set__
_set_args = vars(Term)["args"].__set__

_PLAIN = frozenset({str, int, float, list, Term, Var})


def plain_constant(value: Any) -> Any:
    """The plain value that an engine takes this for, such as `true` for True; or else the value."""
    if isinstance(value, bool) or type(value) is getattr(sys.modules.get("numpy"), "bool_", None):
        return "true" if value else "false"
    # NumPy calls a time span an integer, though its unit is part of it.
    if isinstance(value, Integral) and hasattr(value, "__index__"):
        return int(value)
    if isinstance(value, Real) and not isinstance(value, Rational):  # a Fraction would lose digits
        return float(value)
    return value


def make_list(items: list[Value], tail: Value) -> Value:
    """The list `[Items|Tail]`: a Python list if it is proper."""
    if isinstance(tail, list):
        return items + tail
    if _is_nil(tail):
        return items
    for item in reversed(items):
        tail = Term(".", (item, tail))
    return tail


def split_list(value: Value) -> tuple[list[Value], Value]:
    """The leading elements of `value` and the tail after them, which is `[]` for a proper list."""
    items: list[Value] = []
    while isinstance(value, Term) and value.name == "." and len(value.args) == 2:
        items.append(value.args[0])
        value = value.args[1]
    if isinstance(value, list):
        return items + value, []
    return items, [] if _is_nil(value) else value


def _is_nil(value: object) -> bool:
    return isinstance(value, str) and value == "[]"


def subterms(value: Value) -> Iterator[Value]:
    """`value` and every argument and list element within it, depth first, left to right."""
    pending = [value]
    while pending:
        value = pending.pop()
        yield value
        if isinstance(value, Term):
            pending.extend(reversed(value.args))
        elif isinstance(value, list):
            pending.extend(reversed(value))


class _Mark(NamedTuple):
    """What a walk puts among terms. A plain tuple there could be an opaque constant."""

    text: str
    size: int = 0


def _symbols(term: Term) -> Iterator[object]:
    """The term in Polish notation, which is the same however its lists are spelled."""
    cons = _Mark(".", 2)
    pending: list[object] = [term]
    while pending:
        item = pending.pop()
        if type(item) not in _PLAIN and item is not cons:
            item = plain_constant(item)
        if isinstance(item, Term):
            yield item.name, len(item.args)
            pending.extend(reversed(item.args))
        elif isinstance(item, list):
            pending.append("[]")
            for element in reversed(item):
                pending += element, cons
        elif isinstance(item, float):
            yield float, item.hex()  # Unlike the number, this tells -0.0 from 0.0 and equates NaNs.
        elif isinstance(item, str | int | Var | _Mark):
            yield item
        else:
            yield Opaque(item)


def _repr_pieces(term: Term) -> Iterator[str]:
    pending: list[Value | _Mark] = [term]
    while pending:
        item = pending.pop()
        if isinstance(item, _Mark):
            yield item.text
        elif isinstance(item, Term | list):
            if isinstance(item, Term):
                yield f"Term({item.name!r}, ("
                pending.append(_Mark(",))" if len(item.args) == 1 else "))"))
            else:
                yield "["
                pending.append(_Mark("]"))
            for index, child in enumerate(reversed(item.args if isinstance(item, Term) else item)):
                pending += [_Mark(", "), child] if index else [child]
        elif isinstance(item, int) and item.bit_length() > 2000:
            yield hex(item)  # Python limits the length of decimal text, but not of hexadecimal.
        else:
            yield repr(item)


# A compound as (name, arity); a list as (None, length); a tuple in a list; anything else as it is.
_Shape: TypeAlias = "Value | tuple[str | None, int]"


def _shape(value: Value) -> _Shape:
    if isinstance(value, Term):
        return value.name, len(value.args)
    if isinstance(value, list):
        return None, len(value)
    return [value] if isinstance(value, tuple) else value


def _unflatten(shapes: list[_Shape]) -> Value:
    built: list[Value] = []
    for shape in reversed(shapes):
        if isinstance(shape, tuple):
            name, size = shape
            children = [built.pop() for _ in range(size)]
            built.append(children if name is None else Term(name, children))
        else:
            built.append(shape[0] if isinstance(shape, list) else shape)
    return built[0]


def rebuild(
    root: object, take_apart: Callable[[Any], tuple[Sequence[Any], Callable[[list[Any]], Any]]]
) -> Any:
    """Translate nested data from the leaves up.

    `take_apart(node)` gives a node's parts, and a function from their translations to its own.
    """
    results: list[Any] = []
    done: dict[int, tuple[object, Any]] = {}  # by id, and holding the node so that its id stays its own
    ancestors: set[int] = set()
    pending: list[tuple[object, int, Any]] = [(root, 0, None)]
    while pending:
        node, count, build = pending.pop()
        if build is not None:
            results[-count:] = [build(results[-count:])]
            ancestors.remove(id(node))
            done[id(node)] = node, results[-1]
        elif id(node) in done:
            results.append(done[id(node)][1])
        elif id(node) in ancestors:
            raise ValueError(f"a {type(node).__name__} that contains itself has no Prolog form")
        else:
            parts, build = take_apart(node)
            if parts:
                ancestors.add(id(node))
                pending.append((node, len(parts), build))
                pending += [(part, 0, None) for part in reversed(parts)]
            else:
                results.append(build([]))
    return results[0]


def with_objects(value: Value) -> Any:
    """A term as the host should see it: with each opaque constant's object in its place."""
    return _with_leaves(value, lambda leaf: leaf.value if isinstance(leaf, Opaque) else leaf)


def _with_leaves(value: Value, replace: Callable[[Any], Any]) -> Any:
    def take_apart(part: Any) -> tuple[Sequence[Any], Callable[[list[Any]], Any]]:
        if isinstance(part, Term):
            return part.args, lambda parts: Term(part.name, parts)
        if isinstance(part, list):
            return part, list
        return (), lambda _: replace(part)

    return rebuild(value, take_apart)
