from wam cimport opcodes as op
from wam.access cimport area, bind, cut, deref, functor_of, pop_choice
from wam.arithmetic cimport apply_small, apply_to_expressions, compare_values, evaluate
from wam.cells cimport *
from wam.cleanup cimport cut_guarded
from wam.collector cimport make_heap_room
from wam.layout cimport *
from wam.machine cimport Machine
from wam.procedures cimport Procedure
from wam.tabling cimport Tabling
from wam.unify cimport compare, type_of, unify

cpdef Flag run(Machine m, Tabling tabling, Index P) except -1
cdef Flag emulate(Machine m, Tabling tabling, Index P) except -1
cdef void pause(Machine m, Index arity)
cdef int refuel(Machine m) except -1
cdef Flag quick_unify(Machine m, Cell left, Cell right) except -1
