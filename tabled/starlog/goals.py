"""The goals that a rule body is made of, once disjunction and nested arithmetic are gone.

An `Atom` refers to tuples. A goal with no atom anywhere inside it is a *constraint*.
Arithmetic on anything but numbers is false rather than an error, so goals can run in any order.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

import attrs

from tabled.starlog.intervals import Interval
from tabled.starlog.patterns import Bindings, Number, Pattern, Variable, divide, occurrences, substitute
from tabled.starlog.polynomials import Polynomial

Relation: TypeAlias = Literal["=:=", "=\\=", "<", "=<"]

RELATIONS: dict[Relation, Callable[[Number, Number], bool]] = {
    "=:=": operator.eq,
    "=\\=": operator.ne,
    "<": operator.lt,
    "=<": operator.le,
}


def _quotient(dividend: Number, divisor: Number) -> Number | None:
    return divide(dividend, divisor) if divisor else None


def _truncated_quotient(dividend: Number, divisor: Number) -> Number | None:
    if not divisor:
        return None
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def _modulo(dividend: Number, divisor: Number) -> Number | None:
    return dividend % divisor if divisor else None


# The functions that are not polynomials, by name and arity. Each gives None where it is undefined.
FUNCTIONS: dict[tuple[str, int], Callable[..., Number | None]] = {
    ("/", 2): _quotient,
    ("//", 2): _truncated_quotient,
    ("mod", 2): _modulo,
    ("abs", 1): abs,
    ("min", 2): min,
    ("max", 2): max,
}


class Predicate(NamedTuple):
    name: str
    arity: int

    def __str__(self) -> str:
        return f"{self.name}/{self.arity}"


@attrs.frozen
class Atom:
    name: str
    args: tuple[Pattern, ...]

    @property
    def predicate(self) -> Predicate:
        return Predicate(self.name, len(self.args))

    def substitute(self, bindings: Bindings) -> Atom:
        return Atom(self.name, tuple(substitute(arg, bindings) for arg in self.args))


@attrs.frozen
class Unify:
    left: Pattern
    right: Pattern

    def substitute(self, bindings: Bindings) -> Unify:
        return Unify(substitute(self.left, bindings), substitute(self.right, bindings))


@attrs.frozen
class Compare:
    """`polynomial relation 0`."""

    polynomial: Polynomial
    relation: Relation

    def substitute(self, bindings: Bindings) -> Goal:
        variables = {variable for monomial in self.polynomial.terms for variable in monomial}
        if variables.isdisjoint(bindings):
            return self
        polynomial = self.polynomial.substitute(bindings)
        if polynomial is None:
            return FALSE
        compare = Compare(polynomial, self.relation)
        # A variable that cancels out, as X does in X - X or 0 * X, must still be a number.
        lost = set(occurrences(bindings.get(v, v) for v in variables)).difference(polynomial.variables)
        return conjunction([compare, *(HasType("real", v) for v in sorted(lost))]) if lost else compare

    def opposite(self) -> Compare:
        """The comparison that holds of exactly the other numbers."""
        if self.relation in ("<", "=<"):
            return Compare(-self.polynomial, "=<" if self.relation == "<" else "<")
        return Compare(self.polynomial, "=\\=" if self.relation == "=:=" else "=:=")


@attrs.frozen
class HasType:
    type: Literal["real", "int"]
    term: Pattern

    def substitute(self, bindings: Bindings) -> HasType:
        return HasType(self.type, substitute(self.term, bindings))


@attrs.frozen
class Apply:
    """`result` is one of the `FUNCTIONS` of `args`."""

    function: str
    args: tuple[Pattern, ...]
    result: Pattern

    def substitute(self, bindings: Bindings) -> Apply:
        args = tuple(substitute(arg, bindings) for arg in self.args)
        return Apply(self.function, args, substitute(self.result, bindings))


@attrs.frozen
class Not:
    """There are no values of `locals` for which all of `goals` hold."""

    locals: tuple[Variable, ...]
    goals: tuple[Goal, ...]

    def substitute(self, bindings: Bindings) -> Not:
        """No binding may mention the locals, which belong to this negation alone."""
        return Not(self.locals, substitute_all(self.goals, bindings))


Goal: TypeAlias = Atom | Unify | Compare | HasType | Apply | Not
Goals: TypeAlias = tuple[Goal, ...]

FALSE = Not((), ())


def conjunction(goals: Iterable[Goal]) -> Goal:
    """Several goals as one, by double negation."""
    return Not((), (Not((), tuple(goals)),))


def none_of(goals: Sequence[Goal], outer: set[Variable]) -> Not:
    """The negation of a conjunction, in which every variable but those of `outer` is local."""
    return Not(tuple(sorted(variables_of(*goals) - outer)), tuple(goals))


def substitute_all(goals: Iterable[Goal], bindings: Bindings) -> Goals:
    return tuple(goal.substitute(bindings) for goal in goals)


def variables_of(*goals: Goal) -> set[Variable]:
    """The free variables: all but the locals of negations."""
    found: set[Variable] = set()
    for goal in goals:
        match goal:
            case Compare():
                found.update(*goal.polynomial.terms)
            case Atom():
                found.update(occurrences(goal.args))
            case Unify():
                found.update(occurrences((goal.left, goal.right)))
            case HasType():
                found.update(occurrences((goal.term,)))
            case Apply():
                found.update(occurrences((*goal.args, goal.result)))
            case Not():
                found.update(variables_of(*goal.goals).difference(goal.locals))
    return found


def atoms_within(*goals: Goal) -> Iterator[Atom]:
    """Every atom, under however many negations."""
    for goal in goals:
        if isinstance(goal, Atom):
            yield goal
        elif isinstance(goal, Not):
            yield from atoms_within(*goal.goals)


def atoms_of(goals: Iterable[Goal]) -> list[Atom]:
    """The positive atoms."""
    return [goal for goal in goals if isinstance(goal, Atom)]


def negations_of(goals: Iterable[Goal]) -> list[Not]:
    """The negations that refer to tuples."""
    return [goal for goal in goals if isinstance(goal, Not) and any(atoms_within(goal))]


def constraints_of(goals: Iterable[Goal]) -> Goals:
    return tuple(goal for goal in goals if not any(atoms_within(goal)))


def is_monotone(negation: Not) -> bool:
    """Whether it stays false, once it is false, as tuples are added: it has no negated atom inside."""
    return not negations_of(negation.goals)


def is_product(goal: Goal) -> bool:
    """Whether it is a comparison in which variables multiply each other."""
    return isinstance(goal, Compare) and goal.polynomial.degree > 1


def within(polynomial: Polynomial, interval: Interval) -> list[Compare]:
    """The comparisons that put `polynomial` inside `interval`."""
    bounds = []
    if not isinstance(interval.low, float):
        bounds.append(Compare(Polynomial.of(interval.low) - polynomial, "=<" if interval.low_closed else "<"))
    if not isinstance(interval.high, float):
        bounds.append(
            Compare(polynomial - Polynomial.of(interval.high), "=<" if interval.high_closed else "<")
        )
    return bounds
