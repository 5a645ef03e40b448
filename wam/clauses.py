"""The clauses of one predicate, as rows of stored terms, and their indexes."""

import cython

if not cython.compiled:
    from wam.access import claim
    from wam.cells import TRUE, Cell, Flag, Index, is_constant
    from wam.indexing import ClauseIndex
    from wam.layout import CLAUSE_CODE, CLAUSE_ERASED, CLAUSE_HEAD, CLAUSE_ORIGIN, CLAUSE_RANK
    from wam.machine import Machine
    from wam.marking import Marker
    from wam.store import TermStore
    from wam.vector import Vector


class Observer:
    """Hears of each use of a predicate's clauses and each change to them, and may refuse by raising."""

    def reading(self, m: Machine) -> None:
        """The head's arguments are in the registers."""

    def changing(self, row: Vector, start: Index) -> None:
        """A clause whose head has the stored arguments at `row[start:]` is about to come or go."""

    def mark(self, marker: Marker) -> None:
        """Show the collector of constants what this holds."""


class Clauses:
    """Clauses are numbered in order of arrival, and an erased one keeps its place until `compact`.

    Every change starts a new generation. A call sees the clauses of the generation that it started
    in, which is ISO's logical update view.
    """

    def __init__(self, store: TermStore, arity: Index) -> None:
        self.store = store
        self.arity = arity
        self.stride = CLAUSE_HEAD + arity + 1
        self.rows = Vector(store.terms.budget)
        self.observer: Observer | None = None
        self.count: Index = 0
        self.erased: Index = 0
        self.only_rows: Flag = True  # every clause has been a ground fact
        self.generation: Index = 0
        # The first index has no paths, so its one chain holds every clause.
        self.indexes = [ClauseIndex(store.terms.budget, ())]

    def add(self, row: Vector, start: Index, in_front: Flag, origin: Index) -> None:
        """Add the clause whose head arguments and body are at `row[start:]`."""
        if self.observer is not None:
            self.observer.changing(row, start)
        index: ClauseIndex
        for index in self.indexes:
            index.reserve()
        clause = claim(self.rows, self.stride)
        rows = self.rows.cells
        self.generation += 1
        rows[clause + CLAUSE_RANK] = -self.generation if in_front else self.generation
        rows[clause + CLAUSE_ERASED] = rows[clause + CLAUSE_CODE] = 0
        rows[clause + CLAUSE_ORIGIN] = origin
        for i in range(self.arity + 1):
            rows[clause + CLAUSE_HEAD + i] = row.cells[start + i]
            self.only_rows &= is_constant(row.cells[start + i])
        self.only_rows &= row.cells[start + self.arity] == TRUE
        for index in self.indexes:
            index.add(self.key(index, self.count), in_front)
        self.count += 1

    def erase(self, clause: Index) -> None:
        if not self.field(clause, CLAUSE_ERASED):
            if self.observer is not None:
                self.observer.changing(self.rows, clause * self.stride + CLAUSE_HEAD)
            self.generation += 1
            self.rows.cells[clause * self.stride + CLAUSE_ERASED] = self.generation
            self.erased += 1

    def field(self, clause: Index, offset: Index) -> Cell:
        return self.rows.cells[clause * self.stride + offset]

    def terms(self, clause: Index) -> list[Cell]:
        """The head's arguments, then the body."""
        return [self.field(clause, CLAUSE_HEAD + i) for i in range(self.arity + 1)]

    def set_code(self, clause: Index, address: Index) -> None:
        self.rows.cells[clause * self.stride + CLAUSE_CODE] = address

    def current(self) -> list[Index]:
        """The clauses that are not erased, in order."""
        index: ClauseIndex = self.indexes[0]
        numbers = []
        clause = self.first(index, index.last_keyed(0))
        while clause >= 0:
            numbers.append(clause)
            clause = self.visible_from(index, index.links.cells[clause], self.generation)
        return numbers

    def mark(self, marker: Marker) -> None:
        marker.scan(self.rows, self.rows.size)
        if self.observer is not None:
            self.observer.mark(marker)

    def key(self, index: ClauseIndex, clause: Index) -> Cell:
        terms = self.store.terms.cells
        return index.key(self.rows.cells, clause * self.stride + CLAUSE_HEAD, terms, terms)

    def fill(self, index: ClauseIndex) -> None:
        for clause in range(self.count):
            index.reserve()
            index.add(self.key(index, clause), self.field(clause, CLAUSE_RANK) < 0)

    def first(self, index: ClauseIndex, last: Index) -> Index:
        """The first current clause of a chain. Erased ones before it leave the chain for good."""
        if last < 0:
            return -1
        links = index.links.cells
        clause: Index = ~links[last]
        while self.field(clause, CLAUSE_ERASED):
            if clause == last:
                return -1
            clause = links[clause]
            links[last] = ~clause
        return clause

    def visible_from(self, index: ClauseIndex, clause: Index, generation: Index) -> Index:
        """The first clause from this one on that a generation sees, or a negative number."""
        while clause >= 0:
            if self.field(clause, CLAUSE_RANK) > generation:
                return -1  # the rest of the chain was appended later still
            if not 0 < self.field(clause, CLAUSE_ERASED) <= generation:
                break
            clause = index.links.cells[clause]
        return clause

    def compact(self, oldest: Index, newest: Index) -> Vector:
        """Drop the erased clauses that no generation in this range sees, and return the new numbers."""
        numbers = Vector(self.rows.budget)
        numbers.fill(self.count, -1)
        rows = self.rows.cells
        count: Index = 0
        self.erased = 0
        for clause in range(self.count):
            erased = self.field(clause, CLAUSE_ERASED)
            if not erased or (erased > oldest and -newest <= self.field(clause, CLAUSE_RANK) <= newest):
                for i in range(self.stride):
                    rows[count * self.stride + i] = rows[clause * self.stride + i]
                numbers.cells[clause] = count
                count += 1
                self.erased += erased != 0
        self.count = count
        self.rows.size = count * self.stride
        self.rows.trim(2 * self.rows.size + 256)
        # Each index is rebuilt within the room that it has, so this cannot fail halfway.
        index: ClauseIndex
        for index in self.indexes:
            index.clear(count)
            self.fill(index)
        return numbers
