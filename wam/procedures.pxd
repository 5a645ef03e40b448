from wam.access cimport pop_choice, register
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.unify cimport unify

cdef class Procedure:
    cdef public Index entry, retry
    cpdef Index run(self, Machine m) except -1
    cpdef Index redo(self, Machine m) except -1

cdef class Deterministic(Procedure):
    cdef Cell key
    cdef object function
    cpdef Index run(self, Machine m) except -1

cdef class Nondeterministic(Procedure):
    cdef Cell key
    cdef object function
    cpdef Index run(self, Machine m) except -1
    cpdef Index redo(self, Machine m) except -1

cdef void drop_iterators(Machine m, Index choice)
