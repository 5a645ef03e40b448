cimport cython

from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from wam.access cimport claim
from wam.cells cimport *
from wam.interning cimport intern_row, load
from wam.machine cimport Machine
from wam.probing cimport same_row
from wam.terms cimport new_compound
from wam.vector cimport Budget, Vector

@cython.final
cdef class TableSpace:
    cdef Budget budget
    cdef Vector records, arena
    cdef Index unused
    cdef list large, calls
    cdef Index lookup(self, Machine m, Index predicate, Index arity) except -1
    cdef Index new_table(self, Index width) except -1
    cdef Index add(self, Index table, Cells row) except -1
    cdef void enlarge(self, Index table)
    cdef Cells answer_cells(self, Index table) except NULL
    cdef Index answer_start(self, Index table, Index number) noexcept
    cdef void complete(self, Index table)
    cdef void remove(self, Index table)
    cdef Index adopt(self, TableSpace old, Index table) except -1
    cdef RowSet calls_of(self, Index arity)
    cdef Index call_start(self, Index table) noexcept
    cdef Cell goal(self, Machine m, Index table) except -1
