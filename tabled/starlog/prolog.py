"""Loading a model into a Prolog engine. A constrained tuple becomes a clause that tests its arguments."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tabled.starlog.conversion import as_prolog, to_value
from tabled.starlog.errors import starlog_error
from tabled.starlog.facts import Fact
from tabled.starlog.goals import Apply, Compare, Goal, Goals, HasType, Not, Unify, variables_of
from tabled.starlog.notation import expression, sides
from tabled.starlog.patterns import Number, Pattern, Struct, Variable, occurrences
from tabled.starlog.planner import plan
from tabled.starlog.tuples import Tuple, fact_of
from tabled.terms import Term, Value, Var

if TYPE_CHECKING:
    from tabled import Engine

_BATCH = 1000


def load(engine: Engine, tuples: Iterable[Tuple]) -> None:
    """Add a finite model, or a prefix of one, to `engine` as dynamic clauses.

    An interval tuple is queried with its time given, as in `val(2.5, a, Value)`.
    """
    clauses = map(_clause, tuples)
    while batch := list(itertools.islice(clauses, _BATCH)):
        # One goal, built from control constructs alone, so that no predicate of the model can get in its way.
        goal: Value = "true"
        for clause in reversed(batch):
            goal = Term(",", (Term("assertz", (clause,)), goal))
        engine.once("Goal", Goal=goal)


def _clause(item: Tuple) -> Value:
    fact = fact_of(item)
    head: Pattern = Struct(fact.atom.name, fact.atom.args) if fact.atom.args else fact.atom.name
    if not fact.goals:
        return to_value(head, _leaf)
    return to_value(Struct(":-", (head, _conjunction(_body(fact, item)))), _leaf)


def _leaf(leaf: Number | Variable) -> Value:
    return Var(f"V{leaf.serial}") if isinstance(leaf, Variable) else as_prolog(leaf)


def _body(fact: Fact, item: Tuple) -> Iterator[Pattern]:
    """Each constrained argument must be given, unless it follows from those to its left."""
    known: set[Variable] = set()
    goals = fact.goals
    for variable in occurrences(fact.atom.args):
        if variable not in known and variable in variables_of(*goals):
            error = Struct("throw", (Struct("error", ("instantiation_error", Variable())),))
            yield _if(Struct("ground", (variable,)), "true", error)
            known.add(variable)
            steps, goals = plan(goals, known)
            yield from _steps(steps, known)
    if goals:
        raise starlog_error(f"Prolog cannot test the constraints of {item}")


def _steps(steps: Goals, known: set[Variable]) -> Iterator[Pattern]:
    for step in steps:
        yield _step(step, known)
        known |= variables_of(step)


def _step(goal: Goal, known: set[Variable]) -> Pattern:
    match goal:
        case Compare(polynomial) if unknown := variables_of(goal) - known:
            rest, factor = polynomial.in_powers_of(variable := unknown.pop())
            root = polynomial.root(variable)
            quotient = Struct("/", (expression(-rest), expression(factor)))
            return _equate(variable, quotient if root is None else expression(root))
        case Compare():
            left, operator, right = sides(goal)
            return Struct(operator, (left, right))
        case Apply(function, (x, y), result):
            # Only `//` and `mod` are ever left over. Prolog's own take nothing but integers.
            whole = Struct("truncate" if function == "//" else "floor", (Struct("/", (x, y)),))
            return _equate(result, whole if function == "//" else Struct("-", (x, Struct("*", (y, whole)))))
        case HasType("real", term):
            return Struct("number", (term,))
        case HasType("int", term):
            return Struct("=:=", (term, Struct("truncate", (term,))))
        case Unify(left, right):
            return Struct("=", (left, right))
        case Not(_, goals):
            return Struct("\\+", (_conjunction(_steps(plan(goals, known).steps, set(known))),))
    raise AssertionError("an atom is not a constraint")


def _equate(term: Pattern, value: Pattern) -> Pattern:
    """Compute `term`, or compare it if the caller gave it."""
    return _if(Struct("var", (term,)), Struct("is", (term, value)), Struct("=:=", (term, value)))


def _if(condition: Pattern, then: Pattern, otherwise: Pattern) -> Pattern:
    return Struct(";", (Struct("->", (condition, then)), otherwise))


def _conjunction(goals: Iterable[Pattern]) -> Pattern:
    *first, body = [*goals] or ["true"]
    for goal in reversed(first):
        body = Struct(",", (goal, body))
    return body
