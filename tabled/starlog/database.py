"""Sets of constrained tuples, and joins over them."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import attrs

from tabled.starlog.facts import Fact, facts_of
from tabled.starlog.goals import Atom, Goals, Predicate, none_of, variables_of, within
from tabled.starlog.intervals import REALS, Interval, before, just_after, overlap, point, since, start
from tabled.starlog.ordering import Ordering
from tabled.starlog.patterns import NUMBERS, Pattern, Variable, is_ground
from tabled.starlog.polynomials import Polynomial
from tabled.starlog.store import Store


@attrs.frozen(eq=False)
class Entry:
    fact: Fact
    time: Interval  # It holds every time at which the fact is true.


_Entries: TypeAlias = dict[Entry, None]


class Match(NamedTuple):
    """One way to satisfy some atoms."""

    store: Store
    entries: frozenset[tuple[Atom, Entry]] = frozenset()
    equations: Goals = ()  # What the entries added to the store.


class Database:
    """A database that is made over a `base` sees the entries of both, and changes only its own."""

    def __init__(self, ordering: Ordering, base: Database | None = None) -> None:
        self.ordering = ordering
        self.entries: _Entries = {}
        self._base = base
        self._by_predicate: defaultdict[Predicate, _Entries] = defaultdict(dict)
        # By position and argument. None stands for every argument that is not ground.
        self._by_argument: defaultdict[tuple[Predicate, int, Pattern | None], _Entries] = defaultdict(dict)

    def add(self, entry: Entry) -> None:
        self.entries[entry] = self._by_predicate[entry.fact.atom.predicate][entry] = None
        for key in _index_keys(entry.fact.atom):
            self._by_argument[key][entry] = None

    def remove(self, entry: Entry) -> None:
        del self.entries[entry], self._by_predicate[entry.fact.atom.predicate][entry]
        for key in _index_keys(entry.fact.atom):
            del self._by_argument[key][entry]
            if not self._by_argument[key]:
                del self._by_argument[key]

    def own_candidates(self, atom: Atom, store: Store) -> Iterator[Entry]:
        """The entries that may match, going by their times and ground arguments alone."""
        atom = atom.substitute(store.bindings)
        predicate = atom.predicate
        ground = [(position, arg) for position, arg in enumerate(atom.args) if is_ground(arg)]
        choices = [
            [self._by_argument.get((predicate, position, value), {}) for value in (arg, None)]
            for position, arg in ground
        ]
        buckets = min(choices, key=lambda pair: sum(map(len, pair)), default=[self._by_predicate[predicate]])
        position = self.ordering.timestamps[predicate].time_position
        time = None if position is None else atom.args[position]
        window = point(time) if isinstance(time, NUMBERS) else REALS
        if isinstance(time, Variable):
            window = store.box.get(time, REALS)
        for entry in itertools.chain(*buckets):
            args = entry.fact.atom.args
            if overlap(entry.time, window) and all(args[p] == a or not is_ground(args[p]) for p, a in ground):
                yield entry

    def candidates(self, atom: Atom, store: Store) -> Iterator[Entry]:
        if self._base:
            yield from self._base.candidates(atom, store)
        yield from self.own_candidates(atom, store)

    def join(self, atoms: Sequence[Atom], match: Match) -> Iterator[Match]:
        """Every way to extend `match` so that it satisfies `atoms` too."""
        if not atoms:
            yield match
            return
        store = match.store
        atom = max(atoms, key=lambda each: sum(is_ground(store.resolve(arg)) for arg in each.args))
        rest = list(atoms)
        rest.remove(atom)
        for entry in self.candidates(atom, store):
            for extended in extend(match, atom, entry):
                yield from self.join(rest, extended)

    def novelties(self, atom: Atom, store: Store) -> list[Entry]:
        """Entries for what `store` says of `atom`, less the times at which one entry says it already."""
        return [entry for fact in facts_of(atom, store) for entry in self._unknown_parts(fact)]

    def _unknown_parts(self, fact: Fact) -> Iterator[Entry]:
        time = self.ordering.key(fact.atom)[1]
        stores = list(Store().conjoin(fact.goals))
        for whole in stores:
            pieces = [whole]
            for entry in self.candidates(fact.atom, whole):
                if entry.fact.atom == fact.atom and set(entry.fact.goals) == set(fact.goals):
                    return
                pieces = [part for piece in pieces for part in _uncovered(fact.atom, time, piece, entry)]
            for piece in pieces:
                for part in [fact] if stores == [piece] else facts_of(fact.atom, piece):
                    yield Entry(part, piece.range_of(time))


def _uncovered(atom: Atom, time: Polynomial, piece: Store, entry: Entry) -> list[Store]:
    """`piece` less the times of `entry`, if the entry says all that the piece does about those times."""
    if not overlap(piece.range_of(time), entry.time):
        return [piece]
    if piece.admits([*within(time, entry.time), none_of(entry.fact.equated(atom), variables_of(atom))]):
        return [piece]
    return [part for side in _sides(entry.time) for part in piece.conjoin(within(time, side))]


def extend(match: Match, atom: Atom, entry: Entry) -> Iterator[Match]:
    equations = entry.fact.equated(atom)
    for store in match.store.conjoin(equations):
        yield Match(store, match.entries | {(atom, entry)}, (*match.equations, *equations))


def _index_keys(atom: Atom) -> list[tuple[Predicate, int, Pattern | None]]:
    return [(atom.predicate, p, arg if is_ground(arg) else None) for p, arg in enumerate(atom.args)]


def _sides(interval: Interval) -> list[Interval]:
    """What lies before the interval, and what lies after it."""
    sides = [] if isinstance(interval.low, float) else [before(start(interval))]
    return sides if isinstance(interval.high, float) else [*sides, since(just_after(interval))]
