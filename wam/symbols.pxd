from wam.cells cimport *
from wam.hashing cimport HashTable
from wam.probing cimport first_probe, is_vacant, make_room, next_probe, occupy, value_at
from wam.vector cimport Budget

cdef class Symbols:
    cdef Budget budget
    cdef HashTable table
    cdef readonly list names, unused
    cdef readonly Index added
    cdef Index probe(self, object name) except -1
    cdef void rehash(self)
