cimport cython

from wam.access cimport claim
from wam.cells cimport *
from wam.indexing cimport ClauseIndex
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marking cimport Marker
from wam.store cimport TermStore
from wam.vector cimport Vector

cdef class Observer:
    cdef void reading(self, Machine m)
    cdef void changing(self, Vector row, Index start)

@cython.final
cdef class Clauses:
    cdef TermStore store
    cdef Vector rows
    cdef Flag only_rows
    cdef public Observer observer
    cdef readonly list indexes
    cdef readonly Index arity, stride, count, erased, generation
    cpdef void add(self, Vector row, Index start, Flag in_front, Index origin)
    cpdef void erase(self, Index clause)
    cpdef Cell field(self, Index clause, Index offset) noexcept
    cdef Cell key(self, ClauseIndex index, Index clause) noexcept
    cdef void fill(self, ClauseIndex index)
    cdef inline Index first(self, ClauseIndex index, Index last) noexcept
    cdef Index visible_from(self, ClauseIndex index, Index clause, Index generation) noexcept
    cdef Vector compact(self, Index oldest, Index newest)
