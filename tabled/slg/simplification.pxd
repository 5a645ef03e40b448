cimport cython

from tabled.tables.conditions cimport Conditions, stack_literals
from tabled.tables.fields cimport *
from tabled.tables.space cimport TableSpace
from wam.access cimport claim, pop, push
from wam.cells cimport *
from wam.store cimport TermStore
from wam.vector cimport Vector

@cython.final
cdef class Simplifier:
    cdef TableSpace space
    cdef Conditions conditions
    cdef Vector open, rules, uses, stack, literals
    cdef void settle(self, TermStore store, Vector tables)
    cdef inline Index field(self, Index atom, Index offset) noexcept
    cdef void take_atoms(self, Index table)
    cdef void watch(self, TermStore store, Index atom)
    cdef Index watch_literals(self, TermStore store, Index rule) except? -1
    cdef void review(self, Index rule)
    cdef void decide(self, Index atom, Index value)
    cdef void propagate(self)
    cdef Flag refute_unfounded(self) except -1
    cdef void mark_if_derived(self, Index rule)
    cdef void leave_undefined(self)
