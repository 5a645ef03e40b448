"""Putting released tuples in order of their start, and joining the pieces of an interval."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from heapq import heappop, heappush

import attrs

from tabled.starlog.database import Entry
from tabled.starlog.facts import Fact, simplified
from tabled.starlog.goals import Atom, Goals, HasType, within
from tabled.starlog.instances import Position
from tabled.starlog.intervals import Bound, Interval, hull, just_after, start
from tabled.starlog.ordering import Ordering
from tabled.starlog.patterns import Variable

# An interval that is still growing holds back all that starts after it, so in an infinite model it
# cannot be waited for without end. After this many steps, what is known of it is reported.
PATIENCE = 5000


@attrs.define(eq=False)
class _Piece:
    fact: Fact
    time: Interval
    shape: tuple[Atom, frozenset[object]] | None  # What it says at each time. None if it cannot be joined.
    timeless: Fact  # The fact without the bounds on its time.
    deadline: int
    absorbed: bool = False


class Coalescer:
    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self._queue: list[tuple[Position, int, _Piece]] = []
        self._starts: dict[tuple[object, Bound], _Piece] = {}  # By shape and start.
        self._serials = itertools.count()
        self._steps = 0

    def add(self, entry: Entry, position: Position) -> None:
        fact = simplified(entry.fact)
        piece = _Piece(fact, entry.time, None, fact, self._steps + PATIENCE)
        if (index := self._ordering.timestamps[fact.atom.predicate].time_position) is not None:
            piece.timeless = _without_time(fact, index)
            piece.shape = piece.timeless.atom, frozenset(piece.timeless.goals)
            self._starts[piece.shape, start(entry.time)] = piece
        heappush(self._queue, (position, next(self._serials), piece))

    def step(self, frontier: Position | None) -> Iterator[Fact]:
        """The facts that are finished, given that all to come start at `frontier` or later."""
        self._steps += 1
        while self._queue:
            position, _, piece = self._queue[0]
            if not piece.absorbed:
                if frontier and position > frontier:
                    return
                self._absorb_successors(piece)
                if frontier and self._may_grow(piece, position, frontier):
                    return
                self._starts.pop((piece.shape, start(piece.time)), None)
                yield piece.fact
            heappop(self._queue)

    def _may_grow(self, piece: _Piece, position: Position, frontier: Position) -> bool:
        if piece.shape is None or isinstance(piece.time.high, float) or self._steps > piece.deadline:
            return False
        return frontier[:3] <= (position[0], *just_after(piece.time))

    def _absorb_successors(self, piece: _Piece) -> None:
        while successor := self._starts.pop((piece.shape, just_after(piece.time)), None):
            successor.absorbed = True
            piece.time = hull(piece.time, successor.time)
            atom, goals = piece.timeless
            time = self._ordering.key(atom)[1]
            bounds: Goals = (HasType("real", time.variables[0]), *within(time, piece.time))
            piece.fact = Fact(atom, (*bounds, *goals))


def _without_time(fact: Fact, index: int) -> Fact:
    name, args = fact.atom.name, fact.atom.args
    time = args[index]
    if isinstance(time, Variable):
        return Fact(fact.atom, fact.range_of(time)[1]).canonical()
    return Fact(Atom(name, (*args[:index], Variable(), *args[index + 1 :])), fact.goals).canonical()
