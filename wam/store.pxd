from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.probing cimport *
from wam.vector cimport Budget, Vector

cdef class TermStore:
    cdef readonly Vector terms
    cdef HashTable table
    cdef Cell intern(self, Vector source, Index start, Cell tag) except -1
    cpdef Cell functor_of(self, Cell term) except -1
