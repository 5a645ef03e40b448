from tabled.candidates cimport candidates
from tabled.conversion cimport to_cell
from wam.access cimport push
from wam.cells cimport *
from wam.clauses cimport Clauses
from wam.interning cimport intern_row, load
from wam.machine cimport Machine
from wam.selection cimport Selection

cdef class Batch:
    cdef Machine m
    cdef readonly Index count, arity
    cdef void stage(self, Machine m, object row)
