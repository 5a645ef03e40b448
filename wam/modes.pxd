cimport cython

from wam.access cimport argument, functor_of, push, register
from wam.cells cimport *
from wam.clauses cimport Clauses
from wam.hashing cimport HashTable
from wam.indexing cimport ClauseIndex
from wam.layout cimport *
from wam.machine cimport Machine
from wam.probing cimport first_probe, make_room, occupy, value_at

@cython.final
cdef class Modes:
    cdef Clauses clauses
    cdef HashTable plans
    cdef Cell last_mode
    cdef Index last_plan, expiry
    cdef Index index_for(self, Machine m) except -1
    cdef Index plan(self, Machine m, Cell mode, Flag deep) except -1
    cdef Index new_plan(self, Machine m, Flag deep) except -1

cdef Cell walk_bound_parts(Machine m, Index arity, Index limit) except? -1
cdef Cell add_part(Machine m, Cell mode, Cell term, Index parent, Index position) except? -1
