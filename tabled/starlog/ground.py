"""The incremental interpreter for ground programs (Cleary, Utting and Clayton, figures 5 and 8).

Delta holds what has been derived, and Gamma what has been selected from it. Selecting a tuple
triggers the rules that mention it, which add to Delta. The subclasses are the selection operators.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Iterator
from heapq import heappop, heappush

from tabled.starlog.compiler import CompiledProgram, Waiting
from tabled.starlog.definition import Definition
from tabled.starlog.gamma import Row
from tabled.starlog.goals import Predicate
from tabled.starlog.inputs import Feed
from tabled.starlog.ordering import IN_TIME, Key, limit_for
from tabled.starlog.patterns import Number
from tabled.starlog.tuples import Tuple


class Interpreter(ABC):
    in_order: bool

    def __init__(
        self, definition: Definition, shown: Collection[Predicate], until: Number | None, collect: bool
    ) -> None:
        self._definition = definition
        self._limit = limit_for(until)
        self._collects = collect
        self._program = CompiledProgram(definition, self, shown)
        self.gamma = self._program.gamma
        if collect:
            self._program.compile_keep_set()
        # These three are indexed by the number that starts a row.
        self._names = [p.name if p in shown else None for p in definition.predicates]
        self._relations = [self.gamma.relations.get(p) for p in definition.predicates]
        self._triggers = [self._program.triggers[p] for p in definition.predicates]
        # Causality keeps new keys from falling below the least in Delta, so no older row can recur.
        self._derived: set[Row] = set()
        self._waiting: set[Waiting] = set()
        self._serials = itertools.count()  # Among equal keys, what is derived first comes first.
        self._start_delta()

    def run(self, feed: Feed) -> Iterator[Tuple]:
        for key, atom in self._definition.facts:
            self.add(key, (self.gamma.numbers[atom.predicate], *atom.args))
        for axiom in self._program.axioms:
            axiom()
        yield from self._run(feed)

    @abstractmethod
    def add(self, key: Key, row: Row) -> None: ...

    @abstractmethod
    def defer(self, release: Key, instance: Waiting) -> None: ...

    @abstractmethod
    def _start_delta(self) -> None: ...

    @abstractmethod
    def _run(self, feed: Feed) -> Iterator[Tuple]: ...

    def _read(self, feed: Feed) -> None:
        key, name, args = feed.take()
        self.add(key, (self.gamma.numbers[name, len(args)], *args))

    def _decide(self, instance: Waiting) -> None:
        self._waiting.remove(instance)
        if instance.holds():
            self.add(instance.key, instance.row)

    def _select(self, row: Row) -> None:
        if relation := self._relations[row[0]]:
            relation.add(row)
        for trigger in self._triggers[row[0]]:
            trigger(row)

    def _collect(self, now: Key) -> None:
        if self._collects and now[0] == IN_TIME:
            # The paper tests waiting instances whenever a tuple arrives. Before one leaves is enough.
            for instance in self._waiting:
                instance.refuted = instance.monotone and not instance.holds()
            self.gamma.collect(now[1:-1], other_cost=len(self._waiting))
        self.gamma.overgrown.clear()


class Ev(Interpreter):
    """Selects the earliest tuple, like the event list of a simulation."""

    in_order = True

    def _start_delta(self) -> None:
        self._events: list[tuple[Key, int, Row | Waiting]] = []  # A heap.

    def add(self, key: Key, row: Row) -> None:
        if row not in self._derived:
            self._derived.add(row)
            heappush(self._events, (key, next(self._serials), row))

    def defer(self, release: Key, instance: Waiting) -> None:
        self._waiting.add(instance)
        heappush(self._events, (release, next(self._serials), instance))

    def _run(self, feed: Feed) -> Iterator[Tuple]:
        events, names, limit, overgrown = self._events, self._names, self._limit, self.gamma.overgrown
        now: Key = ()
        selected: list[Row] = []  # At the key `now`.
        while True:
            while (arrival := feed.time) and (not events or arrival < events[0][0]) and arrival < limit:
                self._read(feed)
            if not events:
                return
            key, _, event = heappop(events)
            if key != now:
                if key >= limit:
                    return
                now = key
                while selected:
                    self._derived.remove(selected.pop())
                if overgrown:
                    self._collect(now)
            if not isinstance(event, tuple):
                self._decide(event)
                continue
            if (name := names[event[0]]) is not None:
                yield Tuple(name, event[1:])
            selected.append(event)
            self._select(event)


class Pi(Interpreter):
    """Selects every tuple that no negation can take back, however far ahead it lies."""

    in_order = False

    def _start_delta(self) -> None:
        self._safe: list[tuple[Key, Row]] = []
        self._least_safe: Key = self._limit
        # Two heaps of the waiting instances. The second drops those that are decided lazily.
        self._by_release: list[tuple[Key, int, Waiting]] = []
        self._by_head: list[tuple[Key, int, Waiting]] = []
        self._unreported: list[tuple[Key, int, Row]] = []  # A heap of what was selected ahead of its time.
        self._reported: deque[tuple[Key, Row]] = deque()

    def add(self, key: Key, row: Row) -> None:
        if row not in self._derived and key < self._limit:
            self._derived.add(row)
            self._safe.append((key, row))
            self._least_safe = min(self._least_safe, key)

    def defer(self, release: Key, instance: Waiting) -> None:
        if instance.key < self._limit:
            self._waiting.add(instance)
            heappush(self._by_release, (release, next(self._serials), instance))
            heappush(self._by_head, (instance.key, next(self._serials), instance))

    def _earliest(self) -> Key:
        """The least key in Delta, or the limit if Delta is empty."""
        while self._by_head and self._by_head[0][2] not in self._waiting:
            heappop(self._by_head)
        return min(self._least_safe, self._by_head[0][0]) if self._by_head else self._least_safe

    def _run(self, feed: Feed) -> Iterator[Tuple]:
        while True:
            while feed.time and feed.time < self._earliest():
                self._read(feed)
            now = self._earliest()
            yield from self._report(now)
            if now == self._limit:
                return
            if self.gamma.overgrown:
                self._collect(now)
            while self._by_release and self._by_release[0][0] <= now:
                self._decide(heappop(self._by_release)[2])
            new, self._safe, self._least_safe = self._safe, [], self._limit
            for key, row in new:
                heappush(self._unreported, (key, next(self._serials), row))
                self._select(row)

    def _report(self, now: Key) -> Iterator[Tuple]:
        """The tuples that nothing can now precede."""
        while self._unreported and self._unreported[0][0] <= now:
            key, _, row = heappop(self._unreported)
            self._reported.append((key, row))
            if (name := self._names[row[0]]) is not None:
                yield Tuple(name, row[1:])
        while self._reported and self._reported[0][0] < now:
            self._derived.remove(self._reported.popleft()[1])
