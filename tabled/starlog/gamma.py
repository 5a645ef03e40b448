"""Gamma: the ground tuples that rules may still look up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any, TypeAlias

from tabled.starlog.goals import Predicate

Row: TypeAlias = tuple[Any, ...]  # The number of a predicate, and then the arguments.
Rows: TypeAlias = dict[Row, None]  # A set that keeps its order, so that runs are repeatable.
Index: TypeAlias = defaultdict[object, Rows]

SLACK = 16
GROWTH = 2
_RARITY = 4  # Full collections are about this much less work than the others.


def next_collection(cost: int) -> int:
    """The size at which to collect again. Growing by as much as a collection cost keeps the total linear."""
    return GROWTH * cost + SLACK


class Relation:
    def __init__(self, overgrown: dict[Relation, None]) -> None:
        self.rows: Rows = {}
        self.limit = next_collection(0)  # The size at which it is next collected.
        self.keep: list[Callable[..., bool]] = []  # A row stays if any passes, given it and the time.
        self._by_columns: dict[tuple[int, ...], Index] = {}
        self._indexes: list[tuple[Callable[[Row], object], Index]] = []
        self._overgrown = overgrown

    def index(self, positions: Iterable[int]) -> Index:
        """The rows by the arguments at `positions`. Indexes are made before there are any rows."""
        columns = tuple(position + 1 for position in positions)
        if columns not in self._by_columns:
            self._by_columns[columns] = defaultdict(dict)
            self._indexes.append((itemgetter(*columns), self._by_columns[columns]))
        return self._by_columns[columns]

    def add(self, row: Row) -> None:
        self.rows[row] = None
        for select, index in self._indexes:
            index[select(row)][row] = None
        if len(self.rows) > self.limit:
            self._overgrown[self] = None

    def collect(self, now: Row) -> None:
        """Oldest first and one at a time, so a row kept only to refute an older one goes with it."""
        for row in list(self.rows):
            for is_needed in self.keep:
                if is_needed(row, now):
                    break
            else:
                self._remove(row)

    def _remove(self, row: Row) -> None:
        del self.rows[row]
        for select, index in self._indexes:
            value = select(row)
            if len(bucket := index[value]) == 1:
                del index[value]
            else:
                del bucket[row]


class Gamma:
    def __init__(self, predicates: Iterable[Predicate]) -> None:
        self.numbers: dict[tuple[str, int], int] = {p: number for number, p in enumerate(predicates)}
        # Only a predicate that some rule looks up has a relation.
        self.relations: dict[Predicate, Relation] = {}
        self.overgrown: dict[Relation, None] = {}
        self._credit = 0  # How many rows are to be looked at before the next full collection.

    def collect(self, now: Row, other_cost: int) -> None:
        """Collect the overgrown relations, and now and then all of them.

        A relation that has stopped growing would otherwise keep its garbage, and slow every join on it.
        """
        self._credit -= sum(len(relation.rows) for relation in self.overgrown)
        for relation in self.relations.values() if self._credit <= 0 else self.overgrown:
            relation.collect(now)
            relation.limit = next_collection(len(relation.rows) + other_cost)
        if self._credit <= 0:
            self._credit = _RARITY * sum(relation.limit for relation in self.relations.values())

    def relation(self, predicate: Predicate) -> Relation:
        return self.relations.setdefault(predicate, Relation(self.overgrown))
