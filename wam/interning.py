"""Moving terms between a query's heap and the term store."""

import cython

if not cython.compiled:
    from wam.access import allocate, assign, claim, deref, functor_of, new_variable, pop, push
    from wam.cells import (
        LIST,
        SLOT,
        Cell,
        Cells,
        Flag,
        Index,
        functor_arity,
        has_arguments,
        is_barrier,
        is_constant,
        is_ref,
        is_slot,
        kind,
        tagged,
        untag,
    )
    from wam.copying import unmark_variables
    from wam.layout import SCRATCH_SIZE
    from wam.machine import Machine
    from wam.terms import require_acyclic


class BarrierInTerm(Exception):
    """A barrier means nothing outside the stacks that it points into, so it cannot be stored."""


def intern_terms(m: Machine, terms: Cells, start: Index, count: Index) -> Flag:
    """Put the stored form of each of `terms[start:]` in `m.row`, and their variables in `m.variables`.

    Constants and a few variables are the common case, which needs no walk. Return whether it was not.
    """
    if count > m.row.capacity:
        m.row.reserve(count - m.row.size)
    m.row.size = count
    heap = m.heap.cells
    row = m.row.cells
    variables = m.variables.cells
    known: Index = 0
    for i in range(count):
        term = deref(heap, terms[start + i])
        if not is_constant(term):
            if not is_ref(term) or known == SCRATCH_SIZE:
                for rest in range(i, count):
                    row[rest] = terms[start + rest]
                m.variables.size = known
                intern_from(m, i)
                return True
            variables[known] = term
            slot: Index = 0
            while variables[slot] != term:
                slot += 1
            known = max(known, slot + 1)
            term = tagged(slot, SLOT)
        row[i] = term
    m.variables.size = known
    return False


def intern_row(m: Machine) -> None:
    """Replace each term in `m.row` by its stored form, and list their variables in `m.variables`."""
    intern_terms(m, m.row.cells, 0, m.row.size)


def intern_from(m: Machine, first: Index) -> None:
    """Intern the rest of `m.row`. Meanwhile each variable is bound to its slot."""
    for slot in range(m.variables.size):
        m.heap.cells[untag(m.variables.cells[slot])] = tagged(slot, SLOT)
    try:
        for i in range(first, m.row.size):
            term = deref(m.heap.cells, m.row.cells[i])
            if not is_constant(term):
                term = intern_compound(m, term) if has_arguments(term) else intern_leaf(m, term)
            m.row.cells[i] = term
    finally:
        if m.variables.size:
            unmark_variables(m)


def intern_leaf(m: Machine, term: Cell) -> Cell:
    if is_barrier(term):
        raise BarrierInTerm
    if is_slot(term):
        return term
    slot = tagged(m.variables.size, SLOT)
    push(m.variables, term)
    m.heap.cells[untag(term)] = slot
    return slot


def intern_compound(m: Machine, root: Cell) -> Cell:
    """Store a term from the leaves up.

    Each open compound has its functor and arguments on top of `m.row`, and `m.work` says where each
    outer one had got to. A ground argument is replaced on the heap by its constant, so that interning
    the term again, or any part of it, does not walk it again.
    """
    heap = m.heap.cells
    row, work, store = m.row, m.work, m.store
    work.size = 0
    steps_left = m.heap.size
    term = root
    while True:
        key = functor_of(m, term)
        start = claim(row, 1 + functor_arity(key))
        row.cells[start] = key
        position: Index = 0
        while True:
            if start + 1 + position < row.size:
                part = deref(heap, heap[untag(term) + position])
                if not is_constant(part):
                    if has_arguments(part):
                        break
                    part = intern_leaf(m, part)
            else:
                part = store.intern(row.cells, start, kind(term))
                row.size = start
                if work.size == 0:
                    return part
                position = pop(work)
                start = pop(work)
                term = pop(work)
                if is_constant(part):
                    assign(m, untag(term) + position, part)
            position += 1
            row.cells[start + position] = part

        steps_left -= 1
        if steps_left == 0:
            require_acyclic(m, root)
        outer = claim(work, 3)
        work.cells[outer] = term
        work.cells[outer + 1] = start
        work.cells[outer + 2] = position
        term = part


def intern(m: Machine, term: Cell) -> Cell:
    m.row.size = 0
    push(m.row, term)
    intern_row(m)
    return m.row.cells[0]


def load(m: Machine, stored: Cell) -> Cell:
    """A stored term as a heap term. Slots stand for `m.bindings`, which grows by fresh variables."""
    if is_constant(stored):
        return stored
    if is_slot(stored):
        return binding(m, untag(stored))
    m.work.size = 0
    root = load_top(m, stored)
    while m.work.size:
        place: Index = pop(m.work)
        part = load_top(m, m.heap.cells[place])
        m.heap.cells[place] = part
    return root


def load_top(m: Machine, skeleton: Cell) -> Cell:
    """Copy one level of a skeleton, and stack the addresses of the skeletons left in the copy."""
    source = untag(skeleton)
    key: Cell = m.store.terms.cells[source - 1]
    arity = functor_arity(key)
    if kind(skeleton) == LIST:
        first = allocate(m, arity)
    else:
        first = allocate(m, arity + 1) + 1
        m.heap.cells[first - 1] = key
    for i in range(arity):
        part: Cell = m.store.terms.cells[source + i]
        if is_slot(part):
            part = binding(m, untag(part))
        elif not is_constant(part):
            push(m.work, first + i)
        m.heap.cells[first + i] = part
    return tagged(first, kind(skeleton))


def binding(m: Machine, slot: Index) -> Cell:
    while m.bindings.size <= slot:
        push(m.bindings, new_variable(m))
    return m.bindings.cells[slot]


def instantiate(m: Machine, stored: Cell) -> Cell:
    """A stored term as a heap term with fresh variables."""
    m.bindings.size = 0
    return load(m, stored)
