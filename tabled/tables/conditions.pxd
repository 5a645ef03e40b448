cimport cython

from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from wam.access cimport allocate, argument, assign, claim, push
from wam.cells cimport *
from wam.interning cimport intern
from wam.layout cimport *
from wam.machine cimport Machine
from wam.store cimport TermStore
from wam.terms cimport new_skeleton
from wam.vector cimport Budget, Vector

@cython.final
cdef class Conditions:
    cdef readonly Vector records
    cdef Vector pair
    cdef Index unused, sweeps
    cdef RowSet atoms, rules
    cdef readonly object holders

    cdef inline Index record(self, Index atom) noexcept
    cdef Index find(self, Index table, Index answer) noexcept
    cdef Index create(self, Index table, Index answer) except -1
    cdef int enter(self, Index table, Index answer, Index atom) except -1
    cdef Index value(self, Index literal) noexcept
    cdef void decide(self, Index atom, Index value) noexcept

    cdef Index last_rule(self, Index atom) noexcept
    cdef Index previous_rule(self, Index rule) noexcept
    cdef Cell rule_term(self, Index rule) noexcept
    cdef Flag has_rules(self, Index atom) noexcept
    cdef int add_rule(self, Index atom, Cell term) except -1
    cdef void drop_rules(self, Index atom) noexcept

    cdef int delay(self, Machine m, Index literal, Cell goal) except -1
    cdef Cell doubts(self, Machine m) except -1
    cdef int derive(self, Machine m, Index atom, Cell head, Cell doubts) except -1

cdef Cell cons(Machine m, Cell head, Cell tail) except -1
cdef int stack_literals(Vector literals, TermStore store, Cell rule) except -1
