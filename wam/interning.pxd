from wam.access cimport allocate, assign, deref, functor_of, new_variable, pop, push
from wam.cells cimport *
from wam.copying cimport unmark_variables
from wam.machine cimport Machine
from wam.terms cimport require_acyclic

cdef void intern_row(Machine m)
cdef void intern_from(Machine m, Index start)
cdef Cell intern_term(Machine m, Cell root) except? -1
cpdef Cell intern(Machine m, Cell term) except? -1
cdef Cell load(Machine m, Cell stored) except? -1
cdef Cell load_top(Machine m, Cell skeleton) except -1
cdef Cell binding(Machine m, Index slot) except? -1
cpdef Cell instantiate(Machine m, Cell stored) except? -1
