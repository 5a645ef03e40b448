"""Garbage collection of constrained tuples. The solver tries each reason of the keep set."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from tabled.starlog.causality import occurrences_in
from tabled.starlog.database import Database, Entry
from tabled.starlog.definition import Definition
from tabled.starlog.gamma import next_collection
from tabled.starlog.goals import Predicate, Unify
from tabled.starlog.instances import Instance, Pending, Position
from tabled.starlog.keep import KeepSet, Reason
from tabled.starlog.optimisations import schedule
from tabled.starlog.ordering import IN_TIME
from tabled.starlog.store import satisfiable


class Collector:
    def __init__(self, definition: Definition) -> None:
        self._ordering = ordering = definition.ordering
        self._keep_set = KeepSet(ordering)
        self._reasons: defaultdict[Predicate, dict[Reason, None]] = defaultdict(dict)
        self._negated = {r: [o for o in occurrences_in(r, ordering) if o.negated] for r in definition.rules}
        self._limit = next_collection(0)
        for rule, checks in definition.rules.items():
            unoptimised = schedule(rule, ordering, in_order=False)
            for reason in self._keep_set.reasons(checks, unoptimised, supersede=False):
                self._reasons[reason.atom.predicate][reason] = None

    def collect(self, gamma: Database, now: Position, delta: Iterable[Pending]) -> None:
        """Remove the garbage, if Gamma has grown enough to pay for looking."""
        if len(gamma.entries) <= self._limit or now[0] != IN_TIME or isinstance(now[1], float):
            return
        instances = [pending.instance for pending in delta]
        witnesses = {entry for instance in instances for entry in self._witnesses(instance, gamma)}
        # A position is short when it is that of the input. The rest of the key is then left unknown.
        key = [component for component in (now[1], *now[3:-1]) if not isinstance(component, float)]
        present = [Unify(variable, value) for variable, value in zip(self._keep_set.now, key, strict=False)]
        for entry in list(gamma.entries):
            predicate = entry.fact.atom.predicate
            # A tuple that reaches the present stops a rule from deriving it again.
            if entry in witnesses or (self._ordering.eras[predicate], entry.time.high) >= now[:2]:
                continue
            reasons = self._reasons[predicate]
            if not any(satisfiable([*present, *entry.fact.equated(atom), *goals]) for atom, goals in reasons):
                gamma.remove(entry)
        self._limit = next_collection(len(gamma.entries) + len(instances))

    def _witnesses(self, instance: Instance, gamma: Database) -> Iterable[Entry]:
        """The entries that may take part in refuting an instance that is waiting."""
        for occurrence in self._negated[instance.rule.checks.rule]:
            for store in instance.store.conjoin(occurrence.context):
                yield from gamma.candidates(occurrence.atom, store)
