"""The term store: one shared copy of each compound term in a clause, call or answer."""

import cython

if not cython.compiled:
    from wam.cells import (
        CONSTANT,
        Cell,
        Cells,
        Index,
        finish,
        functor,
        functor_arity,
        has_arguments,
        is_atom,
        mix,
        tagged,
        untag,
    )
    from wam.hashing import HashTable
    from wam.probing import (
        first_probe,
        is_vacant,
        make_room,
        next_probe,
        occupy,
        same_row,
        value_at,
    )
    from wam.vector import Budget, Vector


class TermStore:
    """Hash-consed terms, so that two stored terms are variants only if they are the same cell.

    A stored term is a constant, a SLOT, or a *skeleton*: a pointer without the CONSTANT bit, to a
    term in this store that holds slots. Every entry starts with its functor, a list cell too.
    """

    def __init__(self, budget: Budget) -> None:
        self.terms = Vector(budget, 64)
        self.table = HashTable(budget)
        self.gaps = Vector(budget)  # pairs of start and end, left by the collector of constants
        self.gap: Index = 0  # what remains of the gap that is being filled
        self.gap_end: Index = 0
        self.added: Index = 0  # cells since the last collection

    def intern(self, source: Cells, start: Index, tag: Cell) -> Cell:
        """The stored term whose functor and stored arguments are at `source[start:]`."""
        width = functor_arity(source[start]) + 1
        ground: Cell = CONSTANT
        code = mix(0, source[start])
        for i in range(start + 1, start + width):
            ground &= source[i]
            code = mix(code, source[i])
        code = finish(code)  # `hash_row`, which the collector uses, fused with the test for groundness

        table = self.table
        make_room(table)
        at = first_probe(table, code)
        while not is_vacant(table, at):
            address = value_at(table, at)
            if same_row(self.terms.cells, address, source, start, width):
                return tagged(address + 1, tag | ground)
            at = next_probe(table, code, at)

        address = self.place(width)
        for i in range(width):
            self.terms.cells[address + i] = source[start + i]
        occupy(table, at, code, address)
        return tagged(address + 1, tag | ground)

    def place(self, width: Index) -> Index:
        self.added += width
        while self.gap_end - self.gap < width and self.gaps.size:
            self.gaps.size -= 2
            self.gap = self.gaps.cells[self.gaps.size]
            self.gap_end = self.gaps.cells[self.gaps.size + 1]
        if self.gap_end - self.gap < width:
            self.terms.reserve(width)
            self.terms.size += width
            return self.terms.size - width
        self.gap += width
        return self.gap - width

    def functor_of(self, term: Cell) -> Cell:
        """The functor of a stored term, name/0 for an atom, or 0 if it has none."""
        if is_atom(term):
            return functor(term, 0)
        return self.terms.cells[untag(term) - 1] if has_arguments(term) else 0

    def arguments(self, term: Cell) -> list[Cell]:
        start = untag(term)
        return [self.terms.cells[start + i] for i in range(functor_arity(self.functor_of(term)))]
