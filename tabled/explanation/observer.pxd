from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.tabling cimport Tabling

cdef class Observer(Tabling):
    cdef Evaluator evaluator
    cdef object report
    cdef Index use(self, Machine m, Index block, Index sign, Index clauses) except -1
