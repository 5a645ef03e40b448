from wam.access cimport argument, push, register
from wam.cells cimport *
from wam.interning cimport intern_row
from wam.layout cimport *
from wam.machine cimport Machine
from wam.metacall cimport module_of, spread_arguments, to_body, unqualified
from wam.procedures cimport Procedure
from wam.selection cimport Selection
from wam.terms cimport callable_functor

cpdef void intern_clause(Machine m, Cell head, Cell body, Cell module, Cell home)
cdef Selection plain_dynamic(Machine m, Cell term)
cpdef void assert_clause(Machine m, Cell clause, Flag in_front)

cdef class Assert(Procedure):
    cdef Cell key
    cdef Flag in_front
    cpdef Index run(self, Machine m) except -1

cdef class Inspect(Procedure):
    cdef Cell key
    cpdef Index run(self, Machine m) except -1
    cdef Index inspect(self, Machine m, Flag retracting) except -1
