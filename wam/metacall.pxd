from wam.access cimport argument, deref, functor_of, new_variable, pop, push, register
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.procedures cimport Procedure
from wam.terms cimport callable_functor, new_compound, new_skeleton, require_acyclic

cdef class Call(Procedure):
    cdef Index extra
    cpdef Index run(self, Machine m) except -1

cdef class CallBody(Procedure):
    cpdef Index run(self, Machine m) except -1

cdef class Qualify(Procedure):
    cdef Cell module
    cdef Index target
    cdef tuple positions
    cpdef Index run(self, Machine m) except -1

cdef Index call_body(Machine m, Cell body) except -1
cdef Index dispatch(Machine m, Cell module, Cell goal, Cell key, Index extra) except -1
cdef Flag is_qualified(Machine m, Cell term) noexcept
cpdef Cell module_of(Machine m, Cell term, Cell default) except -1
cpdef Cell unqualified(Machine m, Cell term) noexcept
cpdef void spread_arguments(Machine m, Cell goal, Index arity, Index extra)
cdef Flag is_control(Cell key) noexcept
cdef Cell to_body(Machine m, Cell root, Cell cut_to, Cell module, Cell home) except -1
