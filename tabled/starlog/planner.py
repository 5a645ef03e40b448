"""Ordering goals so that each can run on ground values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tabled.starlog.goals import (
    Apply,
    Atom,
    Compare,
    Goal,
    Goals,
    Not,
    Unify,
    atoms_of,
    constraints_of,
    is_product,
    negations_of,
    variables_of,
)
from tabled.starlog.patterns import Variable, occurrences
from tabled.starlog.store import Store, satisfiable


class Plan(NamedTuple):
    steps: Goals
    stuck: Goals  # The goals that never have enough of their variables bound.


def plan(goals: Iterable[Goal], bound: Iterable[Variable], context: Goals = ()) -> Plan:
    """Constraints run as early as they can, and negated atoms last. `context` is known to hold.

    Every step leaves all of its variables bound.
    """
    remaining, known = list(goals), set(bound)
    context = (*context, *(goal for goal in constraints_of(remaining) if isinstance(goal, Compare)))
    steps = []
    while step := _next_step(remaining, known, context):
        remaining.remove(step)
        steps.append(step)
        known |= variables_of(step)
    return Plan(tuple(steps), tuple(remaining))


def relaxations(goals: Iterable[Goal], visible: set[Variable]) -> Iterator[Goals]:
    """Tests on `visible`, one of which passes whenever the constraints `goals` have a solution."""
    for store in Store().conjoin(goals):
        # A product that computes a value relies on other goals for its divisor, and they may be dropped.
        answer = [g for g in store.answer(visible) if variables_of(g) <= visible or not is_product(g)]
        yield plan(answer, visible).steps


def _next_step(goals: list[Goal], known: set[Variable], context: Goals) -> Goal | None:
    def is_known(goal: Goal) -> bool:
        return variables_of(goal) <= known

    # Tests come before the constraints that compute.
    for constraint in sorted(constraints_of(goals), key=is_known, reverse=True):
        if _is_ready(constraint, known, context):
            return constraint
    if atoms := atoms_of(goals):
        return max(atoms, key=lambda atom: (is_known(atom), len(bound_positions(atom, known))))
    return next((negation for negation in negations_of(goals) if _is_ready(negation, known, context)), None)


def bound_positions(atom: Atom, known: set[Variable]) -> list[int]:
    return [position for position, arg in enumerate(atom.args) if known.issuperset(occurrences([arg]))]


def _is_ready(goal: Goal, known: set[Variable], context: Goals) -> bool:
    unknown = variables_of(goal) - known
    match goal:
        case Not(_, goals):
            return not unknown and not plan(goals, known, context).stuck
        case Unify(left, right):
            return known.issuperset(occurrences([left])) or known.issuperset(occurrences([right]))
        case Apply(_, args):
            return known.issuperset(occurrences(args))
        case Compare(polynomial, "=:=") if len(unknown) == 1:
            # A * X + B = 0 has one solution for X, provided that A cannot be zero.
            _, *factors = polynomial.in_powers_of(*unknown)
            if len(factors) != 1:
                return False
            return not factors[0].degree or not satisfiable([Compare(factors[0], "=:="), *context])
    return not unknown
