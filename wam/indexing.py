"""A hash index over a predicate's clauses.

An index looks at some *paths*: argument numbers that lead from the head down to a subterm. Clauses
with the same constants and functors there form a chain, in clause order. A clause with a variable on
any of the paths is *wild*, and goes on a chain of its own that every call must try as well.
"""

import cython

if not cython.compiled:
    from wam.access import deref, push
    from wam.cells import (
        BOX,
        DOT,
        LANES,
        LIST,
        Cell,
        Cells,
        Flag,
        Index,
        finish,
        functor,
        functor_arity,
        has_arguments,
        is_constant,
        is_ref,
        is_slot,
        kind,
        mix,
        untag,
    )
    from wam.hashing import HashTable
    from wam.probing import first_probe, make_room, occupy, value_at
    from wam.vector import Budget, Vector

Path = tuple[int, ...]


class ClauseIndex:
    """Chains may hold clauses that do not match, since keys are compared by hash code alone.

    A chain is known by its last clause. `links` leads from each clause to the next, and from the
    last to `~first`, so a negative number always means that there are no more.
    """

    def __init__(self, budget: Budget, paths: tuple[Path, ...]) -> None:
        self.paths = paths
        self.steps = Vector(budget)  # each path's length, then the path
        self.steps.extend([step for path in paths for step in (len(path), *path)])
        self.table = HashTable(budget, True)
        self.links = Vector(budget)
        self.last_wild: Index = -1

    def clear(self, count: Index) -> None:
        """Empty the index, keeping room for `count` of the clauses that it had."""
        self.table.clear(count)
        self.links.size = 0
        self.links.trim(2 * count + 64)
        self.last_wild = -1

    def key(self, row: Cells, start: Index, loose: Cells, ground: Cells) -> Cell:
        """The hash code of the arguments at `row[start:]`, or -1 if they are wild.

        Constants are in `ground`, other terms in `loose`: the heap for a call, the store for a clause.
        Neighbouring keys get neighbouring codes, as in `hash_key`.
        """
        steps = self.steps.cells
        code: Cell = 0
        lanes: Cell = LANES
        lane: Cell = 0
        at: Index = 0
        while at < self.steps.size:
            end: Index = at + steps[at]
            term: Cell = row[start + steps[at + 1]]
            for step in range(at + 1, end + 1):
                term = deref(loose, term)
                if is_ref(term) or is_slot(term):
                    return -1
                if not has_arguments(term):
                    lane |= term & lanes
                    code = mix(code, term & ~lanes)
                    lanes = 0
                    break
                cells = ground if is_constant(term) else loose
                first = untag(term)
                if kind(term) == BOX:
                    code = mix(mix(code, cells[first]), cells[first + 1])
                    break
                top: Cell = functor(DOT, 2) if kind(term) == LIST else cells[first - 1]
                code = mix(code, top)
                if step == end or steps[step + 1] >= functor_arity(top):
                    break
                term = cells[first + steps[step + 1]]
            at = end + 1
        return finish(code) ^ untag(lane)

    def reserve(self) -> None:
        """After this, one `add` cannot run out of memory."""
        self.links.reserve(1)
        make_room(self.table)

    def add(self, key: Cell, in_front: Flag) -> None:
        """Chain the next clause number."""
        if key < 0:
            self.last_wild = self.link(self.last_wild, in_front)
        else:
            at = first_probe(self.table, key)
            occupy(self.table, at, key, self.link(value_at(self.table, at), in_front))

    def link(self, last: Index, in_front: Flag) -> Index:
        """Add the next clause number to the chain that ends in `last`, and return its new end."""
        clause = self.links.size
        push(self.links, ~clause)
        links = self.links.cells
        if last < 0:
            return clause
        links[clause] = ~links[last] if in_front else links[last]
        links[last] = ~clause if in_front else clause
        return last if in_front else clause

    def last_keyed(self, key: Cell) -> Index:
        table = self.table
        return value_at(table, first_probe(table, key))
