"""Moving terms between a query's heap and the term store."""

import cython

if not cython.compiled:
    from wam.access import allocate, assign, deref, functor_of, new_variable, pop, push
    from wam.cells import (
        LIST,
        SLOT,
        Cell,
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
    from wam.machine import Machine
    from wam.terms import require_acyclic


class BarrierInTerm(Exception):
    """A barrier means nothing outside the stacks that it points into, so it cannot be stored."""


def intern_row(m: Machine) -> None:
    """Replace each term in `m.row` by its stored form, and list their variables in `m.variables`."""
    m.variables.size = 0
    for i in range(m.row.size):
        term = deref(m.heap.cells, m.row.cells[i])
        if not is_constant(term):
            intern_from(m, i)
            return
        m.row.cells[i] = term


def intern_from(m: Machine, start: Index) -> None:
    try:
        for i in range(start, m.row.size):
            stored = intern_term(m, m.row.cells[i])
            m.row.cells[i] = stored
    finally:
        unmark_variables(m)


def intern_term(m: Machine, root: Cell) -> Cell:
    """Store a term from the leaves up, leaving each variable bound to its slot.

    `m.work` holds the open compounds. Each has its functor and its finished arguments on top of
    `m.row`. A ground argument is replaced on the heap by its constant, so that interning the term
    again, or any part of it, does not walk it again.
    """
    m.work.size = 0
    steps_left = m.heap.size
    parent: Cell = 0  # the innermost open compound
    start: Index = 0  # where its functor is in m.row
    term = root
    while True:
        term = deref(m.heap.cells, term)
        if is_ref(term):
            slot = tagged(m.variables.size, SLOT)
            push(m.variables, term)
            m.heap.cells[untag(term)] = slot
            term = slot
        elif has_arguments(term) and not is_constant(term):
            steps_left -= 1
            if steps_left == 0:
                require_acyclic(m, root)
            push(m.work, parent)
            push(m.work, start)
            parent = term
            start = m.row.size
            push(m.row, functor_of(m, term))
            term = m.heap.cells[untag(term)]
            continue
        elif is_barrier(term):
            raise BarrierInTerm

        while True:
            if m.work.size == 0:
                return term
            push(m.row, term)
            finished = m.row.size - start - 1
            if finished < functor_arity(m.row.cells[start]):
                term = m.heap.cells[untag(parent) + finished]
                break
            term = m.store.intern(m.row, start, kind(parent))
            m.row.size = start
            start = pop(m.work)
            parent = pop(m.work)
            if m.work.size and is_constant(term):
                assign(m, untag(parent) + m.row.size - start - 1, term)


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
