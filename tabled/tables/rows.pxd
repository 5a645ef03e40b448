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
    cdef Cell prefetched
    cdef Vector rows
    cdef HashTable table
    cdef inline Cell hash(self, Cells source, Index start) noexcept
    cdef inline Index probe(self, HashTable table, Cell code, Cells source, Index start) noexcept
    cdef Index find(self, Cells source, Index start) noexcept
    cdef int reserve(self, Index count) except -1
    cdef int add_all(self, Cells source, Index start, Index count) except -1
    cdef Index add_again(self, Cells source, Index start) except -1
    cdef inline Index append(self, Cells source, Index start) except -1
    cdef Index extra(self, Index number) noexcept
    cdef Index add(self, Cells source, Index start) except -1
    cdef int close(self) except -1
