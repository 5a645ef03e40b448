"""What can be proved about the order of a rule's atoms, and the checks for what cannot.

A rule is causal if no positive atom comes after its head and every negated atom comes before it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import attrs

from tabled.starlog.errors import CausalityError, causality_error, starlog_error
from tabled.starlog.facts import Fact, facts_of, simplified
from tabled.starlog.goals import (
    Atom,
    Compare,
    Goal,
    Goals,
    Not,
    Predicate,
    atoms_of,
    constraints_of,
    negations_of,
)
from tabled.starlog.notation import fact_text
from tabled.starlog.ordering import Ordering, precedes
from tabled.starlog.patterns import is_ground
from tabled.starlog.rules import Rule
from tabled.starlog.store import Store, satisfiable


@attrs.frozen
class Occurrence:
    """An atom in the body of a rule."""

    atom: Atom
    negated: bool
    context: Goals  # Some of what holds in every instance of the rule that reaches this atom.
    local: Goals  # All that the negations around the atom demand, short of tuples.

    def allows(self, goals: Iterable[Goal]) -> bool:
        """False if `goals` are proved to hold in no instance."""
        return satisfiable([*self.context, *goals])


def premises(goals: Goals, ordering: Ordering) -> Goals:
    """What follows from a conjunction, for use in proofs. Disequalities would only multiply the cases."""
    return tuple(
        goal
        for goal in demands(goals, ordering)
        if not isinstance(goal, Not) and not (isinstance(goal, Compare) and goal.relation == "=\\=")
    )


def demands(goals: Goals, ordering: Ordering) -> Goals:
    """All that a conjunction asks of its variables, short of looking at tuples."""
    return (*(goal for atom in atoms_of(goals) for goal in ordering.validity(atom)), *constraints_of(goals))


def occurrences_in(rule: Rule, ordering: Ordering) -> Iterator[Occurrence]:
    pending: list[tuple[Goals, Goals, Goals]] = [(rule.goals, (*ordering.validity(rule.head),), ())]
    for goals, outer, local in pending:
        context = (*outer, *premises(goals, ordering))
        for atom in atoms_of(goals):
            yield Occurrence(atom, goals is not rule.goals, context, local)
        pending += [(n.goals, context, (*local, *demands(n.goals, ordering))) for n in negations_of(goals)]


def is_dominated(occurrence: Occurrence, atom: Atom, ordering: Ordering) -> bool:
    """Whether the occurrence comes strictly before `atom` in every instance (definition 41)."""
    cases = precedes(ordering.key(atom), ordering.key(occurrence.atom), or_equal=True)
    return not any(map(occurrence.allows, cases))


@attrs.frozen
class Hazard:
    """A way in which an instance of a rule might not be causal."""

    occurrence: Occurrence
    violation: Goals
    loop: Rule | None  # The rule whose negation is on a loop with this occurrence.


@attrs.frozen
class Checks:
    """What is left to check of each instance of a rule, once its positive atoms are matched."""

    rule: Rule
    ordering: Ordering
    time_is_valid: bool  # Whether the head is proved to have a key.
    hazards: list[Hazard]

    @staticmethod
    def of(rule: Rule, ordering: Ordering, loops: Mapping[tuple[Predicate, Predicate], Rule]) -> Checks:
        invalid = Not((), tuple(ordering.validity(rule.head)))
        head = ordering.key(rule.head)
        hazards = [
            Hazard(occurrence, case, loops.get((rule.head.predicate, occurrence.atom.predicate)))
            for occurrence in occurrences_in(rule, ordering)
            for case in precedes(head, ordering.key(occurrence.atom), or_equal=occurrence.negated)
            if occurrence.allows(case)
        ]
        return Checks(rule, ordering, not satisfiable([*premises(rule.goals, ordering), invalid]), hazards)

    @property
    def proved(self) -> bool:
        return self.time_is_valid and not self.hazards

    def apply(self, instance: Store) -> list[Store]:
        """The part of the instance whose head has a key. Raises an error if it is not causal."""
        head = self.rule.head
        positions = self.ordering.timestamps[head.predicate].positions
        stores = [instance] if self.time_is_valid else list(instance.conjoin(self.ordering.validity(head)))
        if not stores and all(is_ground(instance.resolve(head.args[position])) for position in positions):
            complaint = self.ordering.complaint(head.substitute(instance.bindings))
            raise starlog_error(f"{complaint}\n    {self.rule}")
        for store in stores:
            for hazard in self.hazards:
                for violating in store.conjoin([*hazard.occurrence.local, *hazard.violation]):
                    raise self._error(hazard, violating)
        return stores

    def _error(self, hazard: Hazard, store: Store) -> CausalityError:
        atom = hazard.occurrence.atom
        head, goal = describe(self.rule.head, store), describe(atom, store)
        if hazard.occurrence.negated:
            goal = f"not({goal})"
        times = (self.ordering.key(self.rule.head)[:-1], self.ordering.key(atom)[:-1])
        if hazard.loop is None or any(map(store.admits, precedes(*times, or_equal=False))):
            return causality_error(f"a rule goes back in time: {head} depends on {goal}\n    {self.rule}")
        rules = "".join(f"\n    {rule}" for rule in dict.fromkeys((self.rule, hazard.loop)))
        return causality_error(f"zero-delay loop through negation: {head} depends on {goal}{rules}")


def describe(atom: Atom, store: Store) -> str:
    return fact_text(simplified(next(facts_of(atom, store), Fact(atom.substitute(store.bindings)))))
