"""The keep set (Cleary, Utting and Clayton, section 7): the tuples that can still affect the future.

The paper computes it by matching rules against Gamma. Here each way of being needed is worked out
once, before the program runs, as a *reason*: a pattern, and a test on a tuple and the present time.
The unknown future tuples are projected out of the test, which can only make it pass more often.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tabled.starlog.causality import Checks, Occurrence, occurrences_in, premises
from tabled.starlog.goals import (
    FALSE,
    Atom,
    Goal,
    Goals,
    Not,
    atoms_of,
    atoms_within,
    constraints_of,
    is_monotone,
    negations_of,
    none_of,
    variables_of,
)
from tabled.starlog.optimisations import Schedule, occurrences_within
from tabled.starlog.ordering import IN_TIME, Ordering, precedes
from tabled.starlog.patterns import Variable
from tabled.starlog.planner import plan, relaxations
from tabled.starlog.polynomials import Polynomial


class Reason(NamedTuple):
    """A tuple that matches `atom` is kept if `goals` then hold."""

    atom: Atom
    goals: Goals


class KeepSet:
    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self.now = [Variable("Now") for _ in range(ordering.width)]  # No tuple to come is earlier.

    def in_future(self, atom: Atom) -> list[Goals]:
        """The cases in which `atom` may be a tuple that is yet to come."""
        now = [Polynomial.of(IN_TIME), *map(Polynomial.of, self.now)]
        return precedes(now, self._ordering.key(atom)[:-1], or_equal=True)

    def reasons(self, checks: Checks, schedule: Schedule, *, supersede: bool) -> Iterator[Reason]:
        """Why a tuple may be needed by an instance of the rule that has not been made yet.

        With `supersede`, a positive atom is not kept for instances that Gamma already refutes.
        """
        rule = checks.rule
        occurrences = list(occurrences_in(rule, self._ordering))
        # An instance that is refuted must still be made if it might be an error.
        negations = negations_of(rule.goals) if supersede and checks.proved else []
        for trigger in schedule.triggers:
            for future in self.in_future(trigger):
                superseded: dict[Not, Atom] = {}
                for positive in occurrences:
                    if positive.negated or positive.atom is trigger:
                        continue
                    unrefuted = {n: test for n in negations if (test := self._unrefuted(positive, n, future))}
                    superseded |= dict.fromkeys(unrefuted, positive.atom)
                    for reason in self._needed(positive, future):
                        yield Reason(reason.atom, (*reason.goals, *unrefuted.values()))
                for negation in negations_of(rule.goals):
                    for witness in occurrences_within(negation, occurrences):
                        yield from self._refuting(witness, future, superseded.get(negation))

    def reasons_to_wait(self, checks: Checks, schedule: Schedule) -> Iterator[Reason]:
        """Why a tuple may be needed by an instance that is already waiting in Delta.

        If one tuple is enough to refute it, the collector tests the instance instead.
        """
        occurrences = list(occurrences_in(checks.rule, self._ordering))
        for negation in schedule.deferred:
            if len([*atoms_within(negation)]) > 1 or not all(map(is_monotone, schedule.deferred)):
                for witness in occurrences_within(negation, occurrences):
                    for future in self.in_future(checks.rule.head):
                        yield from self._needed(witness, future)

    def _needed(self, occurrence: Occurrence, future: Goals, *joined: Atom) -> Iterator[Reason]:
        visible = {*self.now, *variables_of(occurrence.atom, *joined)}
        given = [goal for atom in (occurrence.atom, *joined) for goal in self._ordering.validity(atom)]
        for tests in relaxations([*occurrence.context, *future], visible):
            yield Reason(occurrence.atom, (*joined, *(test for test in tests if test not in given)))

    def _refuting(self, witness: Occurrence, future: Goals, positive: Atom | None) -> Iterator[Reason]:
        """A tuple that supersedes `positive` is needed only while one it can supersede is kept or to come."""
        if positive is None:
            yield from self._needed(witness, future)
            return
        for case in self.in_future(positive):
            yield from self._needed(witness, (*future, *case))
        yield from self._needed(witness, future, positive)

    def _unrefuted(self, positive: Occurrence, negation: Not, future: Goals) -> Not | None:
        """A test that fails only if Gamma refutes every future instance that uses the positive tuple."""
        given = {*self.now, *variables_of(positive.atom)}
        visible = given.union(negation.locals)
        atoms = atoms_of(negation.goals)
        if not is_monotone(negation) or not variables_of(*atoms) <= visible:
            return None
        goals: list[Goal] = [goal for goal in negation.goals if variables_of(goal) <= visible]
        context = (*positive.context, *future, *premises(tuple(goals), self._ordering))
        for constraint in constraints_of(negation.goals):
            if constraint not in goals:
                # It mentions the future, so the future must have no way of making it false.
                ways = relaxations([*context, Not((), (constraint,))], visible)
                goals += [none_of(way, visible) for way in ways]
        return None if FALSE in goals or plan(goals, given).stuck else none_of(goals, given)
