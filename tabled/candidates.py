"""The clauses that may match a call, by number: the machine runs them without telling which."""

from typing import Any

import cython

if not cython.compiled:
    from wam.cells import Cell, functor_name, small
    from wam.indexing import ClauseIndex
    from wam.interning import load
    from wam.layout import CLAUSE_ORIGIN
    from wam.machine import Machine
    from wam.metacall import spread_arguments
    from wam.selection import Selection
    from wam.terms import callable_functor, new_compound, new_list


def candidates(m: Machine, selection: Selection) -> Any:
    """In order, the clauses that an index offers for the arguments in the registers. Not all may match."""
    clauses = selection.clauses
    number = selection.modes.index_for(m)
    index: ClauseIndex = clauses.indexes[number]
    key = index.key(m.registers.cells, 0, m.heap.cells, m.store.terms.cells)
    if key < 0:
        return clauses.current()
    keyed = clauses.first(index, index.last_keyed(key))
    wild = clauses.first(index, index.last_wild)
    numbers = []
    while keyed >= 0 or wild >= 0:
        clause = selection.earlier(keyed, wild)
        numbers.append(clause)
        following = clauses.visible_from(index, index.links.cells[clause], clauses.generation)
        if clause == keyed:
            keyed = following
        else:
            wild = following
    return numbers


def candidate_clauses(m: Machine, selection: Selection, goal: Cell) -> Cell:
    """The list of clause(Head, Body, Origin) for a goal's candidates, with fresh variables."""
    clauses = selection.clauses
    name = functor_name(callable_functor(m, goal))
    wrapper = m.symbols["clause"]
    spread_arguments(m, goal, clauses.arity, 0)
    found = []
    for clause in candidates(m, selection):
        m.bindings.size = 0
        parts = []
        for stored in clauses.terms(clause):
            parts.append(load(m, stored))
        body = parts.pop()
        origin = small(clauses.field(clause, CLAUSE_ORIGIN))
        found.append(new_compound(m, wrapper, [new_compound(m, name, parts), body, origin]))
    return new_list(m, found)
