"""Finding the atoms and stored terms that are still in use.

Marking is conservative: any word that looks like an atom or a stored term keeps it. So whole vectors
can be scanned, whatever else they hold, and nothing needs to move.
"""

import cython

if not cython.compiled:
    from wam.access import pop, push
    from wam.cells import (
        FUNCTOR,
        Cell,
        Index,
        functor_arity,
        functor_name,
        has_arguments,
        is_atom,
        is_small,
        untag,
    )
    from wam.machine import Machine
    from wam.marks import add_mark, count_marks, is_marked, new_marks, rank
    from wam.probing import first_probe, hash_row, is_vacant, make_room, next_probe, occupy, value_at
    from wam.store import TermStore
    from wam.vector import Budget, Vector


class Marker:
    def __init__(self, store: TermStore, atoms: Index) -> None:
        budget = Budget()  # this runs when memory is short
        self.store = store
        self.atom_count = atoms
        self.atoms = new_marks(budget, atoms)
        self.entries = new_marks(budget, store.terms.size)  # where the store's entries start
        self.live = new_marks(budget, store.terms.size)
        self.pending = Vector(budget)
        self.scanned: Index = 0
        for at in range(store.table.buckets.size):
            if not is_vacant(store.table, at):
                add_mark(self.entries, value_at(store.table, at))

    def scan(self, vector: Vector, size: Index) -> None:
        self.scanned += size
        for i in range(size):
            if not is_small(vector.cells[i]):
                self.mark(vector.cells[i])

    def scan_machine(self, m: Machine) -> None:
        self.scan(m.heap, m.heap.size)
        self.scan(m.frames, m.frames_top())
        self.scan(m.choices, m.choices_top())
        self.scan(m.trail, m.trail.size)
        self.scan(m.bags, m.bags.size)

    def mark(self, word: Cell) -> None:
        terms = self.store.terms
        while True:
            if word & 15 == FUNCTOR:
                word = functor_name(word)
            if is_atom(word):
                if 0 <= untag(word) < self.atom_count:
                    add_mark(self.atoms, untag(word))
            elif has_arguments(word):
                entry = untag(word) - 1
                if 0 <= entry < terms.size and is_marked(self.entries, entry) and add_mark(self.live, entry):
                    self.scanned += 1
                    for i in range(functor_arity(terms.cells[entry]), -1, -1):
                        push(self.pending, terms.cells[entry + i])
            if self.pending.size == 0:
                return
            word = pop(self.pending)

    def sweep_store(self) -> None:
        """Rebuild the store's hash table from the live entries, and list the gaps between them."""
        store = self.store
        count_marks(self.live)
        store.table.clear(rank(self.live, store.terms.size))
        store.gaps.size = store.gap = store.gap_end = 0
        end: Index = 0  # of the last live entry
        for entry in range(store.terms.size):
            if is_marked(self.live, entry):
                if entry > end:
                    push(store.gaps, end)
                    push(store.gaps, entry)
                end = entry + 1 + functor_arity(store.terms.cells[entry])
                make_room(store.table)
                code = hash_row(store.terms.cells, entry, end - entry)
                at = first_probe(store.table, code)
                while not is_vacant(store.table, at):
                    at = next_probe(store.table, code, at)
                occupy(store.table, at, code, entry)
        store.terms.size = end
        store.terms.trim(2 * end + 64)
        store.added = 0

    def dead_atoms(self) -> list[int]:
        return [number for number in range(self.atom_count) if not is_marked(self.atoms, number)]
