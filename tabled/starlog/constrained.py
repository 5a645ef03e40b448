"""The interpreter for programs whose tuples hold over intervals, or have other constraints.

It is the loop of `ground`, with constrained tuples in Gamma and rule instances in Delta. The instance
that starts earliest is selected. Inversion removes the parts that Gamma refutes. Partitioning
releases the part that nothing still to come can refute, and the rest goes back into Delta.
What is released is final, so Gamma never has to be corrected.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush

from tabled.starlog.causality import describe
from tabled.starlog.coalescing import Coalescer
from tabled.starlog.collector import Collector
from tabled.starlog.database import Database, Entry
from tabled.starlog.definition import Definition
from tabled.starlog.dependencies import dependency_graph, sources
from tabled.starlog.errors import CausalityError, causality_error, starlog_error
from tabled.starlog.facts import Fact
from tabled.starlog.forecast import Forecast
from tabled.starlog.goals import Atom, Predicate, is_product, variables_of
from tabled.starlog.inputs import Feed
from tabled.starlog.instances import Instance, OpenRule, Pending, Position
from tabled.starlog.intervals import EMPTY, REALS, Bound, End, before, end, since, start
from tabled.starlog.ordering import BEFORE_TIME, IN_TIME, Key, limit_for
from tabled.starlog.patterns import Number
from tabled.starlog.store import Store
from tabled.starlog.tuples import Tuple

# Input that is at hand is taken this many tuples at a time. The horizon is then far enough off for
# most intervals to be released whole.
_READ_AHEAD = 512

# Unsolved products may have no solution, and recursion would pile them up for ever. A tuple may
# carry this many variables that occur in them and are not its own.
_MAX_UNSOLVED = 3


class ConstrainedInterpreter:
    def __init__(
        self, definition: Definition, shown: Collection[Predicate], until: Number | None, collect: bool
    ) -> None:
        self._definition = definition
        self._ordering = definition.ordering
        self._shown = shown
        self._until = until
        self._limit = limit_for(until)
        self._rules = [OpenRule(checks) for checks in definition.rules.values()]
        self._triggers: dict[Predicate, list[tuple[OpenRule, Atom]]] = {p: [] for p in definition.predicates}
        for rule in self._rules:
            for atom in rule.atoms:
                self._triggers[atom.predicate].append((rule, atom))
        self._graph = dependency_graph(definition.predicates, [*definition.rules])
        self._collector = Collector(definition) if collect else None

        self.gamma = Database(self._ordering)
        self._delta: list[Pending] = []  # A heap.
        self._blocked: list[Pending] = []  # Instances that must let others with the same start go first.
        self._stalled = False  # Whether nothing has changed since the blocked ones were last retried.
        self._now: Position = ()
        self._released = 0
        self._serials = itertools.count()
        self._forecasts: dict[frozenset[Predicate], Forecast] = {}  # Made at the present time.
        self._output = Coalescer(self._ordering)

    def run(self, feed: Feed) -> Iterator[Tuple]:
        for key, atom in self._definition.facts:
            self._assert(key, atom)
        for rule in self._rules:
            if not rule.atoms:
                self._fire(rule, None)
        while True:
            self._retry_blocked()
            arrival = (*feed.time, 0) if feed.time and feed.time < self._limit else None
            earliest = [pending.position for pending in (*self._delta[:1], *self._blocked)]
            frontier = min([*earliest, arrival] if arrival else earliest, default=None)
            for fact in self._output.step(frontier):
                yield Tuple(fact.atom.name, fact.atom.args, fact.goals)
            if frontier is None:
                return
            if frontier[:2] != self._now[:2]:
                self._forecasts.clear()
            self._now = frontier
            if self._collector:
                self._collector.collect(self.gamma, frontier, itertools.chain(self._delta, self._blocked))
            if frontier is arrival:
                self._read(feed)
            else:
                self._select(heappop(self._delta), arrival[1] if arrival else None)

    def _read(self, feed: Feed) -> None:
        for _ in range(1 if feed.may_block else _READ_AHEAD):
            if feed.time and feed.time < self._limit:
                key, name, args = feed.take()
                self._assert(key, Atom(name, args))

    # Into Gamma

    def _assert(self, key: Key, atom: Atom) -> None:
        if key < self._limit:
            self._release(atom, Store(), key[2:])

    def _release(self, atom: Atom, store: Store, tiebreak: Position) -> None:
        for entry in self.gamma.novelties(atom, store):
            _require_tractable(entry.fact)
            self.gamma.add(entry)
            self._released += 1
            if atom.predicate in self._shown:
                self._output.add(entry, (self._ordering.eras[atom.predicate], *start(entry.time), *tiebreak))
            for rule, trigger in self._triggers[atom.predicate]:
                self._fire(rule, (trigger, entry))

    # Into Delta

    def _fire(self, rule: OpenRule, trigger: tuple[Atom, Entry] | None) -> None:
        era = self._ordering.eras[rule.head.predicate]
        wanted = REALS
        if self._until is not None and era != BEFORE_TIME:
            wanted = before((self._until, 1)) if era == IN_TIME else EMPTY
        for fired in rule.fire(self.gamma, trigger):
            for store in rule.checks.apply(fired):
                self._postpone(Instance(rule, store).during(wanted), None)

    def _postpone(self, instances: Iterable[Instance], inverted_at: int | None) -> None:
        for instance in instances:
            if (position := instance.position()) is None:
                continue
            if position[:3] < self._now[:3]:
                # Narrowing can underestimate a start. Causality says that it is not in the past.
                self._postpone(instance.during(since((self._now[1], int(self._now[2])))), inverted_at)
            else:
                heappush(self._delta, Pending(position, next(self._serials), instance, inverted_at))

    # Out of Delta

    def _select(self, pending: Pending, next_input: End | None) -> None:
        instance, rule = pending.instance, pending.instance.rule
        if rule.monotone and pending.inverted_at != self._released:
            pieces = list(instance.without_refuted(rule.monotone, self.gamma))
            if len(pieces) != 1 or pieces[0] is not instance:
                self._stalled = False
                self._postpone(pieces, self._released)
                return
        cut = self._safe_until(pending, next_input)
        if cut == pending.begins:
            self._blocked.append(pending)
            return
        self._stalled = False
        if cut:
            self._postpone(instance.during(since(cut)), None)
        for safe in instance.during(before(cut) if cut else REALS):
            for piece in safe.without_refuted(rule.nested, self.gamma):
                self._release(rule.head, piece.store, pending.position[3:])

    def _safe_until(self, pending: Pending, next_input: End | None) -> Bound | None:
        """Where the part of the instance that may yet be refuted starts. None if there is no such part."""
        instance, begins = pending.instance, pending.begins
        now, rule = begins[0], instance.rule
        if not rule.negations or end(instance.time()) == begins:
            return None  # By causality, all that can refute the first instant of an instance is in Gamma.
        if (forecast := self._forecasts.get(rule.negated)) is not None:
            cut = forecast.first_threat(instance)
            if cut is None or cut[0] > now:
                return cut
        reach = {predicate: sources(predicate, self._graph) for predicate in rule.negated}
        others = (pending, *self._delta, *self._blocked)
        forecast = Forecast(now, self.gamma, self._triggers, reach, others, next_input)
        self._forecasts[rule.negated] = forecast
        cut = forecast.first_threat(instance)
        return cut and max(cut, (now, 1))

    def _retry_blocked(self) -> None:
        if not self._blocked or (self._delta and self._delta[0].begins == self._blocked[0].begins):
            return
        if self._stalled:
            raise _deadlock(self._blocked)
        self._stalled = True
        while self._blocked:
            heappush(self._delta, self._blocked.pop())


def _require_tractable(fact: Fact) -> None:
    products = filter(is_product, fact.goals)
    if len(variables_of(*products) - variables_of(fact.atom)) > _MAX_UNSOLVED:
        raise starlog_error(
            f"the products that define {fact.atom.predicate} cannot be solved exactly"
            " (the usual cause is a value that is irrational)"
        )


def _deadlock(blocked: list[Pending]) -> CausalityError:
    instances = [pending.instance for pending in blocked]
    heads = dict.fromkeys(describe(instance.rule.head, instance.store) for instance in instances)
    rules = dict.fromkeys(f"\n    {instance.rule.checks.rule}" for instance in instances)
    return causality_error(
        f"zero-delay loop through negation: there is no first moment at which to decide {', '.join(heads)}"
        + "".join(rules)
    )
