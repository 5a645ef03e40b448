cimport cython

from wam.access cimport deref, push
from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.probing cimport first_probe, make_room, occupy, value_at
from wam.vector cimport Budget, Vector

@cython.final
cdef class ClauseIndex:
    cdef readonly object paths
    cdef Vector steps, links
    cdef HashTable table
    cdef Index last_wild
    cdef void clear(self, Index count)
    cdef Cell key(self, Cells row, Index start, Cells loose, Cells ground) noexcept
    cdef int reserve(self) except -1
    cdef int add(self, Cell key, Flag in_front) except -1
    cdef Index link(self, Index last, Flag in_front) except -1
    cdef Index last_keyed(self, Cell key) noexcept
