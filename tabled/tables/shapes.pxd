cimport cython

from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from wam.access cimport pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.probing cimport same_row
from wam.store cimport TermStore
from wam.vector cimport Budget, Vector

@cython.final
cdef class Shape:
    cdef Vector steps, key, pending, wild
    cdef RowSet keys
    cdef Index filed
    cdef Index project(self, TermStore store, Cells row, Index start, Index width) except -1

@cython.final
cdef class Shapes:
    cdef list all
    cdef Vector steps, pending
    cdef Shape of(self, TermStore store, Cells row, Index start, Index width)

cdef int stack_terms(Vector pending, Cells row, Index start, Index width) except -1
cdef Flag subsumes(Machine m, Cells general, Index start, Index width, Vector values) except -1
