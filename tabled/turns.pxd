cimport cython

from wam.cells cimport *

@cython.final
cdef class Turns:
    cdef object acquire, release
    cdef Index depth
    cdef object innermost
    cdef list chores
    cdef Flag try_to_enter(self) except -1
    cpdef void enter(self, object while_waiting)
    cpdef void leave(self)
