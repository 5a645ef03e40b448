cimport cython

from wam.access cimport pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.marks cimport add_mark, count_marks, is_marked, new_marks, rank
from wam.probing cimport first_probe, hash_row, is_vacant, make_room, next_probe, occupy, value_at
from wam.store cimport TermStore
from wam.vector cimport Budget, Vector

@cython.final
cdef class Marker:
    cdef TermStore store
    cdef Index atom_count
    cdef readonly Index scanned
    cdef Vector atoms, entries, live
    cdef Vector pending
    cpdef void scan(self, Vector vector, Index size)
    cpdef void mark(self, Cell word)
