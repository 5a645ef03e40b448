cimport cython

from wam.cells cimport *
from wam.vector cimport Budget, Vector

@cython.no_gc
cdef class HashTable:
    cdef Vector buckets
    cdef Index mask, room, step
    cdef void clear(self, Index count)
    cdef void grow(self)
