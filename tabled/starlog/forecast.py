"""How far ahead a negation is safe: the partitioning of Kaushik's thesis.

An instance that starts now may hold for an interval, but only until a tuple that has not been
derived yet could refute it. A forecast is a superset of those tuples. It takes every pending
instance that starts now as true and follows the consequences. Past the first consequence or pending
instance that starts later, the *horizon*, it assumes that anything can happen.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from tabled.starlog.causality import demands
from tabled.starlog.database import Database, Entry, Match, extend
from tabled.starlog.facts import Fact
from tabled.starlog.goals import Atom, Goals, Not, Predicate, atoms_of, negations_of, within
from tabled.starlog.instances import Instance, OpenRule, Pending
from tabled.starlog.intervals import Bound, End, is_empty, since, start
from tabled.starlog.ordering import IN_TIME
from tabled.starlog.patterns import Variable

Triggers: TypeAlias = Mapping[Predicate, list[tuple[OpenRule, Atom]]]

_BUDGET = 1000  # Consequences to follow, beyond ten for each pending instance, before giving up.


class Forecast:
    def __init__(
        self,
        now: End,
        gamma: Database,
        triggers: Triggers,
        sources: Mapping[Predicate, frozenset[Predicate]],
        pending: Iterable[Pending],
        next_input: End | None,
    ) -> None:
        """`sources` gives each predicate to be forecast, with all the predicates that it depends on."""
        self._now = now
        self._ordering = gamma.ordering
        self._possible = Database(gamma.ordering, gamma)
        self._relevant = {p for found in sources.values() for p in found if gamma.ordering.eras[p] == IN_TIME}
        self._horizons: dict[Predicate, Bound] = {}
        self._present: deque[Instance] = deque()
        if next_input is not None:
            self._horizons = dict.fromkeys(self._relevant, (next_input, 0))
        for each in pending:
            self._expect(each.begins, each.instance)
        self._follow(gamma, triggers)
        for predicate, found in sources.items():
            horizons = [self._horizons[source] for source in found if source in self._horizons]
            if horizons and predicate in self._relevant:
                self._allow_anything(predicate, min(horizons))

    def first_threat(self, instance: Instance) -> Bound | None:
        """The earliest time of the head at which a tuple yet to come could affect a negation."""
        threats = (
            Instance(instance.rule, threat.store).time()
            for negation in instance.rule.negations
            for threat in self._threats(negation, (), instance)
        )
        return min((start(threat) for threat in threats if not is_empty(threat)), default=None)

    def _threats(self, negation: Not, around: Goals, instance: Instance) -> Iterator[Match]:
        atoms = atoms_of((*around, *negation.goals))
        constraints = demands((*around, *negation.goals), self._ordering)
        for store in instance.store.conjoin(constraints):
            for atom in atoms_of(negation.goals):
                others = [other for other in atoms if other is not atom]
                for entry in self._possible.own_candidates(atom, store):
                    for match in extend(Match(store), atom, entry):
                        yield from self._possible.join(others, match)
        for nested in negations_of(negation.goals):
            yield from self._threats(nested, (*atoms, *constraints), instance)

    def _expect(self, begins: Bound, instance: Instance) -> None:
        predicate = instance.rule.head.predicate
        if predicate in self._relevant:
            if begins[0] <= self._now:
                self._present.append(instance)
            else:
                self._lower_horizon(predicate, begins)

    def _lower_horizon(self, predicate: Predicate, horizon: Bound) -> None:
        self._horizons[predicate] = min(horizon, self._horizons.get(predicate, horizon))

    def _follow(self, gamma: Database, triggers: Triggers) -> None:
        for _ in range(_BUDGET + 10 * len(self._present)):
            if not self._present:
                return
            instance = self._present.popleft()
            for piece in instance.without_refuted(instance.rule.monotone, gamma):
                for entry in self._possible.novelties(instance.rule.head, piece.store):
                    self._suppose(entry, triggers)
        for instance in self._present:
            self._lower_horizon(instance.rule.head.predicate, (self._now, 0))

    def _suppose(self, entry: Entry, triggers: Triggers) -> None:
        predicate = entry.fact.atom.predicate
        if entry.time.low > self._now:
            self._lower_horizon(predicate, start(entry.time))
            return
        self._possible.add(entry)
        for rule, atom in triggers[predicate]:
            if rule.head.predicate in self._relevant:
                for fired in rule.fire(self._possible, (atom, entry)):
                    for store in fired.conjoin(self._ordering.validity(rule.head)):
                        instance = Instance(rule, store)
                        self._expect(start(instance.time()), instance)

    def _allow_anything(self, predicate: Predicate, horizon: Bound) -> None:
        atom = Atom(predicate.name, tuple(Variable() for _ in range(predicate.arity)))
        goals = within(self._ordering.key(atom)[1], since(horizon))
        self._possible.add(Entry(Fact(atom, tuple(goals)), since(horizon)))
