cimport cython

from tabled.tables.fields cimport *
from wam.access cimport assign, claim, push
from wam.cells cimport *
from wam.continuations cimport reinstate
from wam.interning cimport load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.vector cimport Budget, Vector

@cython.final
cdef class Consumers:
    cdef Vector records
    cdef Index last
    cdef Index create(self, Vector row, Index width, Index table, Index owner, Index first) except -1
    cdef int restore(self, Machine m, Index consumer) except -1
    cdef void enqueue(self, Index consumer) noexcept
    cdef Index dequeue(self, Index mark) noexcept
    cdef int truncate(self, Index size, Index mark) except -1
