from wam.access cimport bind, claim, register
from wam.cells cimport *
from wam.copying cimport copy_back, copy_to
from wam.layout cimport *
from wam.machine cimport Machine
from wam.procedures cimport Procedure
from wam.unify cimport unify

cdef class OpenBag(Procedure):
    cpdef Index run(self, Machine m) except -1

cdef class AddToBag(Procedure):
    cpdef Index run(self, Machine m) except -1

cdef class CloseBag(Procedure):
    cpdef Index run(self, Machine m) except -1
