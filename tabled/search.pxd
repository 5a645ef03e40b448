cimport cython

from tabled.conversion cimport convert, to_cell
from tabled.turns cimport Turns
from wam.access cimport argument
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.terms cimport new_compound, new_list

@cython.final
cdef class Search:
    cdef readonly Machine m
    cdef readonly object session, goal, root
    cdef readonly Turns turns
    cdef readonly list names, shown
    cdef readonly double time_left
    cdef double started
    cdef readonly Flag running, cancelled
    cdef void take_turn(self)
    cdef object row(self, Machine m)
    cdef object variable_names(self, Machine m, Cell root)
    cdef Flag step(self) except -1
    cdef double outer_deadline(self) except? -1
    cdef Flag run(self, Machine m) except -1
