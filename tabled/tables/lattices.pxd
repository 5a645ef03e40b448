from tabled.tables.fields cimport *
from tabled.tables.space cimport TableSpace
from wam.access cimport bind, push, register
from wam.cells cimport *
from wam.interning cimport intern_row, load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.probing cimport same_row
from wam.procedures cimport Procedure

cdef Flag supersede(TableSpace space, Index table, Cells answer) except -1

cdef class Best(Procedure):
    cdef TableSpace space
    cpdef Index run(self, Machine m) except -1
