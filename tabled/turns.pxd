cimport cython

from wam.cells cimport *

@cython.final
cdef class Turns:
    cdef object acquire, release
    cdef Index depth
    cdef readonly list running, chores
    cpdef void enter(self, object while_waiting)
    cpdef void leave(self)
