"""Compiling a ground program: a function for each trigger of each rule, and for each reason to keep."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import Protocol

import attrs

from tabled.starlog.causality import Checks, premises
from tabled.starlog.codegen import MAX_LOOPS, Function
from tabled.starlog.definition import Definition, located
from tabled.starlog.gamma import Gamma, Row
from tabled.starlog.goals import (
    Atom,
    Not,
    Predicate,
    Unify,
    atoms_of,
    atoms_within,
    is_monotone,
    negations_of,
    variables_of,
)
from tabled.starlog.keep import KeepSet, Reason
from tabled.starlog.optimisations import Schedule, release_keys, schedule
from tabled.starlog.ordering import Key
from tabled.starlog.patterns import Pattern, Variable
from tabled.starlog.planner import plan, relaxations
from tabled.starlog.store import Store


@attrs.define(eq=False)
class Waiting:
    """A rule instance whose positive goals hold and whose negations are still open."""

    key: Key
    row: Row
    negations: Callable[..., bool]  # Given `values`, tells whether Gamma refutes the instance.
    values: Row
    monotone: bool  # Whether a refutation found early is final.
    refuted: bool = False

    def holds(self) -> bool:
        return not self.refuted and not self.negations(*self.values)


class Delta(Protocol):
    """Where compiled rules put what they derive."""

    in_order: bool

    def add(self, key: Key, row: Row) -> None: ...

    def defer(self, release: Key, instance: Waiting) -> None:
        """The negations are decided once nothing earlier than `release` can be derived."""


def is_ground(definition: Definition) -> bool:
    """Whether matching the atoms of each rule is enough to give every one of its variables a value."""
    for rule in definition.rules:
        steps, stuck = plan(rule.goals, (), premises(rule.goals, definition.ordering))
        if stuck or not variables_of(rule.head) <= variables_of(*steps):
            return False
        if len([*atoms_within(*rule.goals)]) > MAX_LOOPS:
            return False
    return True


class CompiledProgram:
    def __init__(self, definition: Definition, delta: Delta, shown: Collection[Predicate]) -> None:
        self.gamma = Gamma(definition.predicates)
        self.axioms: list[Callable[[], bool]] = []  # The rules that have no positive atom.
        self.triggers: dict[Predicate, list[Callable[[Row], bool]]] = {p: [] for p in definition.predicates}
        self._definition = definition
        self._ordering = definition.ordering
        self._delta = delta
        self._schedules = {r: schedule(r, self._ordering, in_order=delta.in_order) for r in definition.rules}
        # The fifth optimisation: a tuple that triggers nothing and is not shown can skip Delta.
        triggering = {atom.predicate for each in self._schedules.values() for atom in each.triggers}
        self._passive = set(definition.predicates) - triggering - set(shown)
        for rule, checks in definition.rules.items():
            with located(rule.place):
                for trigger in self._schedules[rule].triggers:
                    self.triggers[trigger.predicate].append(self._rule(checks, trigger))
                if not atoms_of(rule.goals):
                    self.axioms.append(self._rule(checks, None))

    def _rule(self, checks: Checks, trigger: Atom | None) -> Callable[..., bool]:
        rule, row = checks.rule, Variable()
        function = Function(self.gamma, self._ordering, [row] if trigger else [])
        function.assume(rule.goals)
        if trigger:
            function.match_row(trigger, row)
        negations = negations_of(rule.goals)
        function.solve(tuple(goal for goal in rule.goals if goal is not trigger and goal not in negations))
        self._check(function, checks)
        function.solve(tuple(self._schedules[rule].at_lookup))
        self._derive(function, checks, self._schedules[rule])
        return function.compile()

    def _check(self, function: Function, checks: Checks) -> None:
        """Quick tests pick out the suspect instances, and the solver then decides and words the error."""
        variables = sorted(function.bound & variables_of(*checks.rule.goals))
        suspects = [
            tests
            for hazard in checks.hazards
            for tests in relaxations([*hazard.occurrence.context, *hazard.violation], set(variables))
        ]
        if not checks.time_is_valid:
            suspects.append((Not((), tuple(self._ordering.validity(checks.rule.head))),))
        check = function.call(partial(_check_instance, checks, variables), *map(function.term, variables))
        for tests in dict.fromkeys(suspects):
            function.emit(f"if {function.test(tests)}: {check}")

    def _derive(self, function: Function, checks: Checks, schedule: Schedule) -> None:
        rule, delta = checks.rule, self._delta
        predicate = rule.head.predicate
        key, row = function.key(self._ordering.key(rule.head)), function.row(rule.head)
        if schedule.deferred:
            release = key
            if not delta.in_order:
                keys = "".join(f"{function.key(each)}, " for each in release_keys(rule, self._ordering))
                release = f"min({key}, max(({keys})))"
            negations, parameters = function.exists(*(negation.goals for negation in schedule.deferred))
            monotone = all(map(is_monotone, schedule.deferred))
            fields = key, row, function.constant(negations), function.terms(parameters), str(monotone)
            function.emit(function.call(delta.defer, release, function.call(Waiting, *fields)))
        elif predicate in self._passive - {atom.predicate for atom in atoms_of(rule.goals)}:
            # Not if the rule reads the same relation, which must not change under its loop.
            function.emit(function.call(self.gamma.relation(predicate).add, row))
        else:
            function.emit(function.call(delta.add, key, row))

    def compile_keep_set(self) -> None:
        keep_set = KeepSet(self._ordering)
        reasons: list[Reason] = []
        for rule, checks in self._definition.rules.items():
            reasons += keep_set.reasons(checks, self._schedules[rule], supersede=True)
            reasons += keep_set.reasons_to_wait(checks, self._schedules[rule])
        for atom, goals in dict.fromkeys(reasons):
            row, now = Variable(), Variable()
            function = Function(self.gamma, self._ordering, [row, now])
            function.unpack_numbers(keep_set.now, now)
            function.match_row(atom, row)
            function.solve(goals)
            function.emit("return True")
            self.gamma.relation(atom.predicate).keep.append(function.compile())


def _check_instance(checks: Checks, variables: list[Variable], *values: Pattern) -> None:
    for instance in Store().conjoin(map(Unify, variables, values)):
        checks.apply(instance)
