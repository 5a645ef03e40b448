from wam.access cimport allocate, argument, deref, functor_of, new_variable
from wam.cells cimport *
from wam.machine cimport Machine

cpdef Cell callable_functor(Machine m, Cell term) except -1
cpdef void require_acyclic(Machine m, Cell term)
cpdef Cell new_skeleton(Machine m, Cell key) except -1
cpdef Cell new_compound(Machine m, Cell name, object parts) except -1
cpdef Cell new_list(Machine m, object items, Cell tail=*) except? -1
