cimport cython

from tabled.tables.conditions cimport Atom, Rule
from wam.cells cimport *

@cython.final
cdef class Simplifier:
    cdef list open, decided
    cdef dict uses, support
    cdef void run(self)
    cdef void watch(self, Rule rule)
    cdef void review(self, Rule rule)
    cdef void decide(self, Atom atom, Flag value)
    cdef void propagate(self)
    cdef list unfounded(self)
