from wam.access cimport allocate, claim, deref, functor_of, new_variable, pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.terms cimport require_acyclic
from wam.vector cimport Vector

cdef void copy_to(Machine m, Cell term, Vector target, Index place)
cdef void copy_marking_variables(Machine m, Cell root, Vector target, Index place)
cdef void unmark_variables(Machine m) noexcept
cpdef Cell copy_term(Machine m, Cell term) except? -1
cdef Cell copy_back(Machine m, Vector source, Index start) except? -1
