from wam.access cimport register
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.metacall cimport module_of, spread_arguments, unqualified
from wam.procedures cimport Procedure
from wam.terms cimport callable_functor

cdef class Negation(Procedure):
    cdef Cell key, module
    cpdef Index run(self, Machine m) except -1
    cpdef Index negate(self, Machine m, Cell module, Cell goal) except -1
