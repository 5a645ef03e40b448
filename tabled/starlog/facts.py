"""Constrained tuples: an atom, and the constraints on its variables."""

from __future__ import annotations

import string
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tabled.starlog import elimination
from tabled.starlog.goals import Atom, Compare, Goal, Goals, HasType, Not, Unify, substitute_all, variables_of
from tabled.starlog.intervals import REALS, Interval, intersection
from tabled.starlog.narrowing import integers
from tabled.starlog.patterns import Pattern, Variable, divide, occurrences, renaming
from tabled.starlog.store import Store, satisfiable

_GUESSES = 200  # How many values to try for variables that only have to exist.


class Fact(NamedTuple):
    """It stands for every instance of `atom` that satisfies `goals`, which have no `Unify` among them."""

    atom: Atom
    goals: Goals = ()

    def equated(self, atom: Atom) -> list[Goal]:
        """The constraints that make `atom` an instance of this fact, over new variables."""
        own, goals = self
        if fresh := renaming(variables_of(own, *goals)):
            own, goals = own.substitute(fresh), substitute_all(goals, fresh)
        return [*map(Unify, atom.args, own.args), *goals]

    def canonical(self) -> Fact:
        """The same fact over the variables A, B and so on, in order of appearance."""
        variables = dict.fromkeys([*occurrences(self.atom.args), *sorted(variables_of(*self.goals))])
        names = {variable: letter(index) for index, variable in enumerate(variables)}
        goals = substitute_all(self.goals, names)
        scaled = tuple(elimination.normal_form(g) if isinstance(g, Compare) else g for g in goals)
        return Fact(self.atom.substitute(names), scaled)

    def range_of(self, variable: Variable) -> tuple[Interval, Goals]:
        """The interval that the simple bounds on `variable` give, and the goals other than those."""
        interval, others = REALS, []
        for goal in self.goals:
            if isinstance(goal, Compare) and goal.polynomial.degree == 1 and variables_of(goal) == {variable}:
                interval = intersection(interval, elimination.solutions(goal, variable))
            elif goal != HasType("real", variable):
                others.append(goal)
        return interval, tuple(others)


@cache
def letter(index: int) -> Variable:
    cycle, position = divmod(index, 26)
    return Variable(f"{string.ascii_uppercase[position]}{cycle or ''}")


def facts_of(atom: Atom, store: Store) -> Iterator[Fact]:
    """The facts that hold of `atom` in `store`, with every other variable projected away."""
    atom = atom.substitute(store.bindings)
    goals = store.answer(variables_of(atom))
    if not goals:
        yield Fact(atom).canonical()
        return
    for projected in Store().conjoin(goals):
        instance = atom.substitute(projected.bindings)
        visible = variables_of(instance)
        yield Fact(instance, _without_side_conditions(projected.answer(visible), visible)).canonical()


def simplified(fact: Fact) -> Fact:
    """The fact without the comparisons that its other constraints imply."""
    compares = [goal for goal in fact.goals if isinstance(goal, Compare)]
    if all(len(variables_of(compare)) == 1 and compare.polynomial.degree == 1 for compare in compares):
        return fact
    equations = [c for c in compares if c.relation == "=:=" and c.polynomial.degree == 1]
    goals = [
        elimination.normal_form(elimination.reduced(goal, equations))
        if isinstance(goal, Compare) and goal.polynomial.degree > 1
        else goal
        for goal in fact.goals
    ]
    # Later variables are described in terms of earlier ones, so their bounds are the first to go.
    for goal in sorted(goals, key=lambda g: sorted(variables_of(g), reverse=True), reverse=True):
        if isinstance(goal, Compare) and goal.relation != "=:=":
            others = [other for other in goals if other is not goal]
            if not satisfiable([*others, goal.opposite()]):
                goals = others
    return Fact(fact.atom, tuple(goals))


def _without_side_conditions(goals: Goals, visible: set[Variable]) -> Goals:
    """Drop the goals that have no bearing on `visible`, if a solution to them can be found."""
    connected, detached = set(visible), list(goals)
    while joined := [goal for goal in detached if variables_of(goal) & connected]:
        connected |= variables_of(*joined)
        detached = [goal for goal in detached if goal not in joined]
    if detached and _has_solution(detached):
        return tuple(goal for goal in goals if goal not in detached)
    return goals


def _has_solution(goals: list[Goal]) -> bool:
    variables = variables_of(*goals)
    stores = list(Store().conjoin(goals))
    for _ in range(_GUESSES):
        if not stores:
            break
        store = stores.pop()
        unbound = occurrences(store.resolve(variable) for variable in sorted(variables))
        if not unbound:
            return not any(isinstance(goal, Not) for goal in store.answer(variables))
        for guess in _guesses(unbound[0], store):
            stores += store.conjoin([Unify(unbound[0], guess)])
    return False


def _guesses(variable: Variable, store: Store) -> list[Pattern]:
    if variable not in store.box:
        return [0, repr(variable)]  # A number, and an atom unlike any other.
    interval = store.box[variable]
    whole = integers(interval)
    anchor = next((end for end in (whole.low, whole.high) if not isinstance(end, float)), 0)
    guesses: list[Pattern] = [anchor + divide(halves, 2) for halves in range(-8, 9)]
    if not isinstance(interval.low, float) and not isinstance(interval.high, float):
        guesses.append(divide(interval.low + interval.high, 2))
    return guesses
