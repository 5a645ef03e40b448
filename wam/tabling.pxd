from wam.cells cimport *
from wam.machine cimport Machine

cdef class Tabling:
    cdef Index call(self, Machine m, Index predicate, Index arity, Index clauses) except -1
    cdef Index negative_call(self, Machine m, Index predicate, Index arity, Index clauses) except -1
    cdef Index new_answer(self, Machine m) except -1
    cdef Index next_answer(self, Machine m) except -1
    cdef Index exhausted(self, Machine m) except -1
    cdef Flag takes_rows(self, Machine m, Cells columns, Index start, Index count) except -1
    cdef int new_row(self, Machine m, Cells row, Index start) except -1
    cpdef Index depth(self) except -1
    cpdef Flag can_discard(self, Machine m, Index depth, Index choice) except -1
    cpdef void discard(self, Index depth)
