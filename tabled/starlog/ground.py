"""The incremental interpreter for ground programs (Cleary, Utting and Clayton, figures 5 and 8).

Delta holds what has been derived, and Gamma what has been selected from it. Selecting a tuple
triggers the rules that mention it, which add to Delta. The subclasses are the selection operators.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush

from tabled.starlog.compiler import CompiledProgram, Waiting
from tabled.starlog.definition import Definition
from tabled.starlog.gamma import Row, next_collection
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

    def run(self, feed: Feed) -> Iterator[Tuple]:
        for key, atom in self._definition.facts:
            self.add(key, (self.gamma.numbers[atom.predicate], *atom.args))
        for axiom in self._program.axioms:
            axiom()
        return self._run(feed)

    @abstractmethod
    def add(self, key: Key, row: Row) -> None: ...

    @abstractmethod
    def defer(self, release: Key, instance: Waiting) -> None: ...

    @abstractmethod
    def _run(self, feed: Feed) -> Iterator[Tuple]: ...

    @abstractmethod
    def _waiting(self) -> Iterable[Waiting]: ...

    def _read(self, feed: Feed) -> None:
        key, name, args = feed.take()
        self.add(key, (self.gamma.numbers[name, len(args)], *args))

    def _select(self, row: Row) -> None:
        if relation := self._relations[row[0]]:
            relation.add(row)
        for trigger in self._triggers[row[0]]:
            trigger(row)

    def _collect(self, now: Key) -> None:
        if self._collects and now[0] == IN_TIME:
            # The paper tests waiting instances whenever a tuple arrives. Before one leaves is enough.
            waiting = list(self._waiting())
            for instance in waiting:
                instance.refuted = instance.monotone and not instance.holds()
            for relation in self.gamma.overgrown:
                relation.collect(now[1:-1])
                relation.limit = next_collection(len(relation.rows) + len(waiting))
        self.gamma.overgrown.clear()


class Ev(Interpreter):
    """Selects the earliest tuples, like the event list of a simulation."""

    in_order = True

    def __init__(
        self, definition: Definition, shown: Collection[Predicate], until: Number | None, collect: bool
    ) -> None:
        super().__init__(definition, shown, until, collect)
        self._keys: list[Key] = []  # A heap of the keys of `_rows`, less the one being selected.
        self._rows: dict[Key, list[Row]] = {}
        self._instances: dict[Key, list[Waiting]] = {}
        self._now: Key = ()

    def add(self, key: Key, row: Row) -> None:
        if row not in self._derived:
            self._derived.add(row)
            if (rows := self._rows.get(key)) is None:
                self._rows[key] = [row]
                heappush(self._keys, key)
            else:
                rows.append(row)

    def defer(self, release: Key, instance: Waiting) -> None:
        if release == self._now:
            if instance.holds():
                self.add(release, instance.row)
            return
        if release not in self._rows:
            self._rows[release] = []
            heappush(self._keys, release)
        self._instances.setdefault(release, []).append(instance)

    def _waiting(self) -> Iterable[Waiting]:
        return itertools.chain.from_iterable(self._instances.values())

    def _run(self, feed: Feed) -> Iterator[Tuple]:
        keys, names, limit, select = self._keys, self._names, self._limit, self._select
        while True:
            while feed.time and feed.time < limit and (not keys or feed.time < keys[0]):
                self._read(feed)
            if not keys or keys[0] >= limit:
                return
            self._now = now = heappop(keys)
            if self.gamma.overgrown:
                self._collect(now)
            for instance in self._instances.pop(now, ()):
                if instance.holds():
                    self.add(now, instance.row)
            rows = self._rows[now]
            for row in rows:  # The list grows as rules derive more at the same key.
                if (name := names[row[0]]) is not None:
                    yield Tuple(name, row[1:])
                select(row)
            self._derived.difference_update(rows)
            del self._rows[now]


class Pi(Interpreter):
    """Selects every tuple that no negation can take back, however far ahead it lies."""

    in_order = False

    def __init__(
        self, definition: Definition, shown: Collection[Predicate], until: Number | None, collect: bool
    ) -> None:
        super().__init__(definition, shown, until, collect)
        self._serials = itertools.count()  # To break ties in the heaps.
        self._safe: list[tuple[Key, Row]] = []
        self._least_safe: Key | None = None
        self._by_release: list[tuple[Key, int, Waiting]] = []
        self._by_head: list[tuple[Key, int]] = []  # It may also hold instances that are in `_released`.
        self._released: set[int] = set()
        self._unreported: list[tuple[Key, int, Row]] = []  # Selected ahead of their time.
        self._reported: deque[tuple[Key, Row]] = deque()

    def add(self, key: Key, row: Row) -> None:
        if row not in self._derived and key < self._limit:
            self._derived.add(row)
            self._safe.append((key, row))
            self._least_safe = min(self._least_safe or key, key)

    def defer(self, release: Key, instance: Waiting) -> None:
        if instance.key < self._limit:
            serial = next(self._serials)
            heappush(self._by_release, (release, serial, instance))
            heappush(self._by_head, (instance.key, serial))

    def _waiting(self) -> Iterable[Waiting]:
        return (instance for _, _, instance in self._by_release)

    def _earliest(self) -> Key | None:
        while self._by_head and self._by_head[0][1] in self._released:
            self._released.remove(heappop(self._by_head)[1])
        waiting = self._by_head[0][0] if self._by_head else None
        return min(filter(None, (self._least_safe, waiting)), default=None)

    def _run(self, feed: Feed) -> Iterator[Tuple]:
        while True:
            while feed.time and feed.time < self._limit and feed.time < (self._earliest() or self._limit):
                self._read(feed)
            now = self._earliest()
            yield from self._report(now)
            if now is None:
                return
            if self.gamma.overgrown:
                self._collect(now)
            while self._by_release and self._by_release[0][0] <= now:
                _, serial, instance = heappop(self._by_release)
                self._released.add(serial)
                if instance.holds():
                    self.add(instance.key, instance.row)
            new, self._safe, self._least_safe = self._safe, [], None
            for key, row in new:
                heappush(self._unreported, (key, next(self._serials), row))
                self._select(row)

    def _report(self, now: Key | None) -> Iterator[Tuple]:
        """The tuples that nothing can now precede."""
        while self._unreported and (now is None or self._unreported[0][0] <= now):
            key, _, row = heappop(self._unreported)
            self._reported.append((key, row))
            if (name := self._names[row[0]]) is not None:
                yield Tuple(name, row[1:])
        while self._reported and now and self._reported[0][0] < now:
            self._derived.remove(self._reported.popleft()[1])
