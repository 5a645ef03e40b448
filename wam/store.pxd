cimport cython

from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.probing cimport *
from wam.vector cimport Budget, Vector

@cython.final
cdef class TermStore:
    cdef readonly Vector terms
    cdef HashTable table
    cdef Vector gaps
    cdef Index gap, gap_end
    cdef readonly Index added
    cdef Index place(self, Index width) except -1
    cdef Cell intern(self, Cells source, Index start, Cell tag) except -1
    cpdef Cell functor_of(self, Cell term) except -1
