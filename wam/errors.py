"""Prolog exceptions in flight, and the ISO error terms."""

from typing import TypeAlias

from wam.cells import Cell, functor_arity, functor_name, small

# A term that can be written down without a heap: a cell, an atom's name,
# a tuple (name, *arguments), or None for a fresh variable.
Sketch: TypeAlias = "Cell | str | tuple[Sketch, ...] | None"


class Thrown(Exception):
    """A ball on its way to catch/3."""

    def __init__(self, term: Sketch) -> None:
        self.term = term

    def ball(self) -> Sketch:
        return self.term


class Error(Thrown):
    """The ball error(Term, context(Where, Message)). A built-in that it leaves fills in `where`."""

    def __init__(self, term: Sketch, message: str | None = None) -> None:
        super().__init__(term)
        self.message = message
        self.where: Sketch = None

    def ball(self) -> Sketch:
        known = self.where is not None or self.message is not None
        return "error", self.term, ("context", self.where, self.message) if known else None


class OutOfTime(Exception):
    """A query passed its deadline. It is no ball, so that catch/3 cannot keep the query going."""


def indicator(key: Cell) -> Sketch:
    """Name/Arity for a functor."""
    return "/", functor_name(key), small(functor_arity(key))


def instantiation_error() -> Error:
    return Error("instantiation_error")


def type_error(expected: str, culprit: Sketch) -> Error:
    return Error(("type_error", expected, culprit))


def domain_error(domain: str, culprit: Sketch, message: str | None = None) -> Error:
    return Error(("domain_error", domain, culprit), message)


def existence_error(what: str, culprit: Sketch, message: str | None = None) -> Error:
    return Error(("existence_error", what, culprit), message)


def permission_error(action: str, what: str, culprit: Sketch, message: str | None = None) -> Error:
    return Error(("permission_error", action, what, culprit), message)


def representation_error(limit: str) -> Error:
    return Error(("representation_error", limit))


def evaluation_error(reason: str) -> Error:
    return Error(("evaluation_error", reason))


def out_of_memory(message: str | None = None) -> Error:
    return Error(("resource_error", "memory"), message)
