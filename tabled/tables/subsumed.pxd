from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from tabled.tables.space cimport Policy
from wam.access cimport new_variable, pop_choice, register
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.procedures cimport Procedure
from wam.terms cimport new_compound

cdef class SubsumptiveCall(Procedure):
    cdef Evaluator evaluator
    cdef Policy policy
    cdef Index sign, clauses, feed
    cdef list modes, abstracted
    cpdef Index run(self, Machine m) except -1
    cdef Flag is_current(self, Index table) noexcept
    cdef Index fresh_table(self, Machine m) except -1
    cdef void require_mode(self, Machine m)
    cdef Index generate(self, Machine m, Index sign) except -1
    cdef Index generalise(self, Machine m) except -1
    cpdef Index redo(self, Machine m) except -1

cdef class Feed(Procedure):
    cdef Evaluator evaluator
    cpdef Index run(self, Machine m) except -1

cdef Index read_general(Evaluator evaluator, Machine m, Index general) except -1
