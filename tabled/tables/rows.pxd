cimport cython

from wam.access cimport claim
from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.probing cimport *
from wam.vector cimport Budget, Vector

@cython.final
@cython.no_gc
cdef class RowSet:
    cdef Index width, stride, count
    cdef Vector rows
    cdef HashTable table
    cdef Index add(self, Cells source, Index start) except -1
    cdef void close(self)
