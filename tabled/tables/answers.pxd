cimport cython

from tabled.tables.conditions cimport Conditions
from tabled.tables.fields cimport *
from tabled.tables.lattices cimport supersede
from tabled.tables.space cimport TableSpace
from wam.access cimport bind, push
from wam.cells cimport *
from wam.interning cimport intern_terms, load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.unify cimport unify
from wam.vector cimport Budget

@cython.final
cdef class Answers:
    cdef readonly TableSpace space
    cdef readonly Conditions conditions
    cdef Flag record(self, Machine m, Index table) except -1
    cdef Flag record_conditions(self, Machine m, Index table, Index number, Flag is_new, Cell doubts) except -1
    cdef Index new_atom(self, Index table, Index number) except -1
    cdef Flag is_true(self, Index table) except -1
    cdef Cell goal(self, Machine m, Index table, Cells variables, Index start) except -1
    cdef Index read(self, Machine m, Index table) except -1
    cdef int push_reader(self, Machine m, Index table, Index first, Index consumer) except -1
    cdef Index give_any(self, Machine m, Index table, Index number, Cells variables, Index start, Flag filtering) except -1
    cdef inline Index give(self, Machine m, Index table, Index number, Cells variables, Index start, Flag filtering) except -1
    cdef Index negate(self, Machine m, Index table) except -1
