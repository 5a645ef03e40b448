cimport cython

from wam.cells cimport *

cdef Index LARGE

cdef class Budget:
    cdef public Index limit, used
    cpdef void require(self, Index size)

@cython.no_gc
cdef class Vector:
    cdef Cells cells
    cdef Index size, capacity
    cdef Budget budget
    cdef object storage, mapping
    cdef void remap(self, Index capacity)
    cdef void resize(self, Index capacity)
    cpdef void reserve(self, Index extra)
    cdef void trim(self, Index keep)
    cdef void fill(self, Index size, Cell cell)
    cpdef Index extend(self, object cells) except -1
