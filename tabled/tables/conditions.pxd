cimport cython

from wam.access cimport argument, assign
from wam.cells cimport *
from wam.interning cimport intern
from wam.layout cimport *
from wam.machine cimport Machine
from wam.terms cimport new_compound, new_list

@cython.final
cdef class Atom:
    cdef readonly Index number
    cdef readonly object value
    cdef readonly dict rules
    cdef Flag settled
    cdef void decide(self, Flag value)

@cython.final
cdef class Rule:
    cdef readonly Atom head
    cdef readonly list literals
    cdef readonly Cell terms
    cdef Index pending

@cython.final
cdef class Conditions:
    cdef Index next_number
    cdef readonly dict by_number, by_table
    cpdef Atom find(self, Index table, Index answer)
    cdef Atom create(self, Index table, Index answer)
    cpdef list atoms(self, Index table)
    cdef int delay(self, Machine m, Atom atom, Flag positive, Cell goal) except -1
    cpdef list delayed(self, Machine m)
    cdef int add_rule(self, Machine m, Atom atom, Cell head, object delayed) except -1
