from wam.access cimport allocate, assign, claim, deref, functor_of, new_variable, pop, push
from wam.cells cimport *
from wam.copying cimport unmark_variables
from wam.layout cimport *
from wam.machine cimport Machine
from wam.terms cimport require_acyclic

cdef Flag intern_terms(Machine m, Cells terms, Index start, Index count) except -1
cdef int intern_row(Machine m) except -1
cdef int intern_from(Machine m, Index first) except -1
cdef Cell intern_leaf(Machine m, Cell term) except -1
cdef Cell intern_compound(Machine m, Cell root) except -1
cpdef Cell intern(Machine m, Cell term) except? -1
cdef Cell load(Machine m, Cell stored) except? -1
cdef Cell load_top(Machine m, Cell skeleton) except -1
cdef Cell binding(Machine m, Index slot) except? -1
cpdef Cell instantiate(Machine m, Cell stored) except? -1
