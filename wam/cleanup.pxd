from wam.access cimport bind, cut, pop_choice, register
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.metacall cimport module_of, unqualified
from wam.procedures cimport Procedure
from wam.terms cimport callable_functor

cdef class Guard(Procedure):
    cpdef Index run(self, Machine m) except -1
    cpdef Index redo(self, Machine m) except -1

cdef class DropGuard(Procedure):
    cpdef Index run(self, Machine m) except -1

cdef void pop_guard(Machine m)
cpdef void cut_guarded(Machine m, Index choice, Flag quietly)
