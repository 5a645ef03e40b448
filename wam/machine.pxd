cimport cython

from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.layout cimport *
from wam.probing cimport first_probe, make_room, occupy, value_at
from wam.store cimport TermStore
from wam.vector cimport Vector

@cython.final
cdef class Machine:
    cdef readonly Vector heap, frames, choices, trail, code, registers, bags
    cdef readonly Vector work, row, variables, bindings
    cdef readonly Index E, CP, B, B0, HB
    cdef Index heap_limit, next_collection, fuel
    cdef public Index table_floor
    cdef public double deadline
    cdef readonly TermStore store
    cdef readonly object program, host, symbols
    cdef readonly list procedures, iterators, guards
    cdef object tabling
    cdef HashTable user_blocks
    cdef dict user_dynamics
    cdef Index guard, P, last_call
    cdef public object fault
    cdef object __weakref__

    cdef Index frames_top(self) noexcept
    cdef Index choices_top(self) noexcept
    cdef Index push_frame(self, Index size) except -1
    cdef Index push_choice(self, Index alternative, Index size) except -1
    cdef Index backtrack(self) noexcept
    cdef Index block(self, Cell module, Cell key) except -1
    cpdef void reset(self)
    cdef void trim(self)
