"""Copying terms: on the heap, and off it and back for findall/3 and throw/1. Constants are shared."""

import cython

if not cython.compiled:
    from wam.access import allocate, claim, deref, functor_of, new_variable, pop, push
    from wam.cells import (
        LIST,
        REF,
        SLOT,
        Cell,
        Index,
        functor_arity,
        has_arguments,
        is_constant,
        is_heap_pointer,
        is_ref,
        is_slot,
        kind,
        tagged,
        untag,
    )
    from wam.machine import Machine
    from wam.terms import require_acyclic
    from wam.vector import Vector


def copy_to(m: Machine, term: Cell, target: Vector, place: Index) -> None:
    """Set `target[place]` to a copy of the term, appending its parts to `target`."""
    m.variables.size = 0
    try:
        copy_marking_variables(m, term, target, place)
    finally:
        unmark_variables(m)


def copy_marking_variables(m: Machine, root: Cell, target: Vector, place: Index) -> None:
    """A variable that has been copied is left as a SLOT holding the address of its copy."""
    m.work.size = 0
    steps_left = m.heap.size
    term = root
    while True:
        term = deref(m.heap.cells, term)
        if is_ref(term):
            push(m.variables, term)
            m.heap.cells[untag(term)] = tagged(place, SLOT)
            term = tagged(place, REF)
        elif is_slot(term):
            term = tagged(untag(term), REF)
        elif has_arguments(term) and not is_constant(term):
            steps_left -= 1
            if steps_left == 0:
                require_acyclic(m, root)
            key = functor_of(m, term)
            if kind(term) != LIST:
                push(target, key)
            first = claim(target, functor_arity(key))
            for i in range(functor_arity(key) - 1, -1, -1):
                push(m.work, m.heap.cells[untag(term) + i])
                push(m.work, first + i)
            term = tagged(first, kind(term))
        target.cells[place] = term
        if m.work.size == 0:
            return
        place = pop(m.work)
        term = pop(m.work)


def unmark_variables(m: Machine) -> None:
    for i in range(m.variables.size):
        variable: Cell = m.variables.cells[i]
        m.heap.cells[untag(variable)] = variable


def copy_term(m: Machine, term: Cell) -> Cell:
    place = untag(new_variable(m))
    copy_to(m, term, m.heap, place)
    allocate(m, 0)
    return m.heap.cells[place]


def copy_back(m: Machine, source: Vector, start: Index) -> Cell:
    """Move `source[start:]` to the heap, and return the term in its first cell."""
    first = allocate(m, source.size - start)
    shift = tagged(first - start, 0)
    for i in range(source.size - start):
        cell: Cell = source.cells[start + i]
        m.heap.cells[first + i] = cell + shift if is_heap_pointer(cell) else cell
    source.size = start
    return deref(m.heap.cells, m.heap.cells[first])
