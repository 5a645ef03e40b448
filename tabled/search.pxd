cimport cython

from tabled.conversion cimport convert, to_cell
from tabled.turns cimport Turns
from wam.access cimport argument
from wam.cells cimport *
from wam.emulator cimport run
from wam.layout cimport *
from wam.machine cimport Machine
from wam.tabling cimport Tabling
from wam.terms cimport new_compound, new_list

cdef double NEVER
cdef Index TIDYING_INTERVAL

@cython.final
cdef class Search:
    cdef readonly Machine m
    cdef readonly object session, goal, root
    cdef readonly Turns turns
    cdef readonly Search outer
    cdef Tabling evaluator
    cdef object free
    cdef readonly list names, shown
    cdef readonly double time_left
    cdef double started
    cdef Index steps
    cdef readonly Flag running, cancelled
    cdef void take_turn(self)
    cdef object row(self, Machine m)
    cdef Flag step(self) except -1
    cdef double outer_deadline(self, double deadline) except? -1
    cpdef Flag is_cancelled(self) except -1
    cdef Flag run(self, Machine m) except -1
